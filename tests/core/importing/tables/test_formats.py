import bz2
import gzip
import io
import zipfile

import numpy as np
import pytest

from core import BattenError
from core.importing.tables.importer import read_table
from tests.core.importing.tables.tables import D, curves, nodes, question, read

JCAMP = (
    "##TITLE=t\n##JCAMP-DX=4.24\n##XUNITS=1/CM\n##YFACTOR=0.1\n##FIRSTX=10\n##LASTX=17\n"
    "##NPOINTS=8\n##XYDATA=(X++(Y..Y))\n{}\n##END="
)


@pytest.mark.parametrize(
    "text",
    [
        "(0, 1), (1, 3), (2, 2), (4, 5)",
        "It passes through (0,1) (1,3), (2,2) and (4,5).",
        "(0; 1,0), (1|3), (2; 2), (4; 5)",
        "A = (0, 1)\nB = (1, 3)\nC = (2, 2)\nD = (4, 5)",
        "1. (0, 1)\n2. (1, 3)\n3. (2, 2)\n4. (4, 5)",
        "0,1; 1,3; 2,2; 4,5",
        "0,1 1,3 2,2 4,5",
        "x=0 y=1\nx=1 y=3\nx=2 y=2\nx=4 y=5",
        "- x: 0\n  y: 1\n- x: 1\n  y: 3\n- x: 2\n  y: 2\n- x: 4\n  y: 5",
        "- [0, 1]\n- [1, 3]\n- [2, 2]\n- [4, 5]",
        '{"v": 2, "range": [0, 9], "size": [3, 4], "p": [\n[\n0,\n1\n],[1,3],[2,2],[4,5]]}',
        '[{"x":0,"y":1},{"x":1,"y":3},{"x":2,"y":2},{"y":5,"x":4}]',
        '{"y": [1, 3, 2, 5], "x": [0, 1, 2, 4]}',
        '{"x":{"0":0,"1":1,"2":2,"3":4},"y":{"0":1,"1":3,"2":2,"3":5}}',
        "0: 1\n1: 3\n2: 2\n4: 5",
        "f\ta\tb\n0\t(1dB,7°)\t(8dB,9°)\n1\t(3dB,7°)\t(8dB,9°)\n2\t(2dB,7°)\t(8dB,9°)\n4\t(5dB,7°)",
        "f\tV\n0\t1.0,-7.0\n1\t3.0,-8.0\n2\t2.0,1.0e-1\n4\t5.0,0.5",
        "{0: 1, 1: 3, 2: 2, 4: 5}",
        "# 7, 7\nt = np.array([0., 1.,\n 2., 4.], float)\nv: list = [1, 3,\n 2, 5]\nplt.xlim(0, 5)",
        "[[0. 1.]\n [1. 3.]\n [2. 2.]\n [4. 5.]]",
        "[[np.float64(0), 1, 2, 4], [1, 3, 2, 5]]",
        "x = [0 1 2 4];\ny = [1 3 ...\n 2 5]';",
        "A = [0 1; 1 3; 2 2; 4 5];",
        "A = [ ... % t v\n0 1\n1 3 % 7\n2 2\n4 5];",
        "x <- c(0, 1, 2, 4)\ny <- c(1, 3, 2, 5)",
        "const float t[N] PROGMEM = {0.f, 1.0f, 2.0f, 4e0f}; /* 7, 7 */\nint v[4] = {1u, 3, 2, 5};",
        "int t[] = {\n 0, 1,\n 1, 3,\n 2, 2,\n 4, 5,\n};",
        "p t[] = {{.x = 0, .y = 1}, {.x = 1, .y = 3}, {.x = 2, .y = 2}, {.x = 4, .y = 5}};",
        "new[] { new Vec(0f, 1f), new Vec(1f, 3f), new Vec(2f, 2f), new Vec(4f, 5f) }",
        "#define T {{0, 1}, \\\n {1, 3}, \\\n {2, 2}, {4, 5}}",
        "def f():\n  y = [1, 3, 2, 5]\n  x = [0, 1, 2, 4]",
        "LINESTRING (0 1, 1 3, 2 2, 4 5)",
        "Run 3.\n\n| **t** | $v$ |\n|:--|--:|\n| 0 | **1** |\n| 1 | `3` |\n| 2 | $2$ |\n| 4 | 5 |",
        "┌───┬───┐\n│ 0 │ 1 │\n│ 1 │ 3 │\n│ 2 │ 2 │\n│ 4 │ 5 │\n└───┴───┘",
        "0 & 1 \\\\\n1 & 3 \\\\ % 7 & 7 \\\\\n2 & 2 \\\\ 4 & 5",
        "<table><tr><th colspan=2>R3<tr><td>0<td>1<tr><td>1<td>&#51;<tr><td>2<td>2<tr><td>4<td>5",
        't,v,note\n0,1,"[7, 7]"\n1,3,"[8, 8]"\n2,2,"[9, 9]"\n4,5,',
        "Range: [0, 9]\nSize: [3, 4]\n0 1\n1 3\n2 2\n4 5",
    ],
)
def test_points_as_they_are_typed_or_copied(text):
    imported = read(text)
    assert (list(curves(imported).values()), imported.notices) == ([D], ())


def test_a_single_point_in_brackets():
    assert nodes(read("(1, 2)")) == nodes(read("[1, 2]")) == [(1, 2)]


def test_several_lists_are_curves_under_their_names():
    text = (
        '{"data": [{"name": "a", "x": [0,1], "y": [1,3]}, {"name": "b", "x": [0,2], "y": [4,5]}]}'
    )
    assert curves(read(text)) == {"a": [(0, 1), (1, 3)], "b": [(0, 4), (2, 5)]}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x = np.array([0, 1, 2]) * 1e-3\ny = [1, 3, 2]", "“x” was read without the arithmetic"),
        ("x = np.log([1, 2, 3])\ny = [1, 3, 2]", "“x” was read without the arithmetic"),
        ("x = [0, 1/3, 2, sqrt(9)]\ny = [1, 3, 2, 4]", "such as “1/3,3”"),
        (
            "x = logspace(0, 1, 3)\na = [1, 2, 3]\nb = [4, 5, 7]",
            "“x” is not a plain list of numbers",
        ),
        ("x = [0, 1, 2]\ny = [1, 3]", "skipped"),
        ("t[] = {{OV(1), 7}, {OV(2), 5}, {OV(4), 3}}", "“t” was read without the arithmetic"),
        ("array([[0., 1.],\n  [1., 3.],\n  ...,\n  [9., 2.]])", "points are missing"),
    ],
)
def test_nothing_is_run_and_what_would_have_been_is_named(text, words):
    assert words in read(text).notices[0]


def test_a_computed_x_is_not_taken_for_a_list():
    assert question("x = np.logspace(0, 9, 3)\ny = [1, 3, 2]").option == "x_step"
    assert question("x = 0:9\ny = [1, 3, 2]").option == "x_step"


@pytest.mark.parametrize(
    ("written", "x"),
    [
        ("0.1:0.1:0.3", [0.1, 0.2, 0.3]),
        ("[2:4]", [2, 3, 4]),
        ("2:4", [2, 3, 4]),
        ("np.linspace(-1, 0, 3)", [-1, -0.5, 0]),
        ("list(range(3))", [0, 1, 2]),
        ("np.arange(0.1, 0.35, 0.1)", [0.1, 0.2, 0.3]),
        ("seq(0, 10, 5)", [0, 5, 10]),
    ],
)
def test_a_range_as_long_as_the_array_is_its_x(written, x):
    assert read(f"q = {written};\nv = [1 3 2];").document.curve.nodes.x.tolist() == x


def test_latex_tables_lose_their_markup_and_keep_their_own_units():
    text = r"""\caption{Run 3 of 4} \begin{tabular}{|c|S[table-format=1.2]|}\toprule
        $d$ / \si{\milli\meter} & \textbf{N} \\ \cmidrule(lr){1-2}
        $3{,}5$ & $1.2 \times 10^{3}$ \\[2pt] 5 & $-810 \pm 3$ \\ \end{tabular}
        \begin{tabular}{cc} d/um & N \\ 100 & \num{7} \\ 200 & 8 \end{tabular}"""
    first, second = read(text, curve="1"), read(text, curve="2")
    assert (nodes(first), first.document.x_axis.unit) == ([(3.5, 1200), (5, -810)], "mm")
    assert (nodes(second), second.document.x_axis.unit) == ([(100, 7), (200, 8)], "um")
    assert "“mm” and “um”" in read(text).notices[0]


def test_axis_labels_in_the_settings():
    document = read('@ xaxis label "Time (ns)"\n@ yaxis label "Size"\n@TYPE xy\n0 1\n1 2').document
    assert (document.x_axis.label(""), document.y_axis.label("")) == ("Time (ns)", "Size")


@pytest.mark.parametrize(
    "rows",
    [
        "10 10 12 14 16\n14 16 16 -3 0",
        "10+10+12+14+16\n14+16+16-3+0",
        "10A0A2A4A6U\n16c@",
        "10A0KU\n13A6%Tj9L",
    ],
)
def test_every_packing_of_jcamp_gives_the_same_spectrum(rows):
    expected = [1, 1.2, 1.4, 1.6, 1.6, 1.6, -0.3, 0]
    assert nodes(read(JCAMP.format(rows))) == list(enumerate(expected, 10))


def test_jcamp_with_points_missing_is_refused_by_name():
    with pytest.raises(BattenError, match="JCAMP-DX"):
        read(JCAMP.format("10 1 2 3"))


def archive(part):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as content:
        content.writestr(part, "0,1\n1,2")
    return file.getvalue()


def saved_by(save):
    file = io.BytesIO()
    save(file, np.eye(2))
    return file.getvalue()


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (gzip.compress(b"0,1"), "gzip"),
        (bz2.compress(b"0,1"), "bzip2"),
        (archive("points.csv"), "ZIP archive"),
        (archive("word/document.xml"), "Word"),
        (saved_by(np.save), "NumPy .npy"),
        (saved_by(np.savez), "NumPy .npz"),
        (b"MATLAB 5.0 MAT-file", "MATLAB"),
        (b"\x89HDF\r\n", "HDF5"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
        (b'<?xml version="1.0"?>\n<gpx>1 2', "GPX"),
        (b"%\nG21\nG1 X1 Y2\nG1 X2 Y3", "G-code"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_known_format_is_refused_by_name(tmp_path, content, name):
    (tmp_path / "file").write_bytes(content)
    with pytest.raises(BattenError, match=name):
        read_table(tmp_path / "file")
