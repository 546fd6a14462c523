"""Several curves in one file."""

import ctypes
import io
import re
import shutil
import subprocess
from dataclasses import replace

import numpy as np
import openpyxl
import pytest

import main
from core.exporting.formats import export_file
from core.exporting.options import ExportOptions
from core.splines.axes import Axis
from tests.core.exporting.cases import (
    C_FLAGS,
    HOSTILE,
    X,
    Y,
    columns,
    exported,
    graph,
    outline,
    reference,
    refused,
    rows,
)

EACH = {
    "red": graph(name="red"),
    "green": graph(X[1:-1], Y[1:-1] ** 2, name="green", outside="constant"),
    "blue": graph(X + 1, -Y, name="blue", outside="linear"),
}


def together(*documents):
    return replace(documents[0], curves=tuple(each.curve for each in documents))


TONES = together(*EACH.values(), graph(name="hidden", visible=False))


def test_a_csv_has_a_column_for_each_visible_curve_which_follows_its_outside():
    assert rows(TONES, all_curves=True)[0] == ["x", *EACH]
    x, *found = columns(TONES, all_curves=True, step=0.5)
    assert x.tolist() == np.arange(1, 8.1, 0.5).tolist()
    np.testing.assert_allclose(found, [reference(each)[0](x) for each in EACH.values()])


def test_names_stay_apart_and_stay_text():
    document = together(*(graph(name=name) for name in ("x", "Low", "low", "=1+1")))
    assert rows(document, all_curves=True)[0] == ["x", "x (2)", "Low", "low (2)", "'=1+1"]
    named = replace(TONES, y_axis=Axis("Out", "V"))
    header = rows(named, all_curves=True, names=True, columns=("x", "blue"))[0]
    assert header == ["x", "blue (V)"]


@pytest.mark.parametrize("even", [False, True])
def test_one_lookup_table_is_within_the_error_of_every_curve(even):
    each = [graph(), graph(X, Y[::-1] ** 2)] if even else list(EACH.values())
    x, *found = columns(together(*each), all_curves=True, max_error=0.01, even=even)
    for document, y in zip(each, found, strict=True):
        true, first, last = reference(document)
        at = np.linspace(first, last, 5000)
        assert np.abs(np.interp(at, x, y) - true(at)).max() <= 0.01


def test_paths_and_other_tables_stand_one_under_another():
    mixed = together(graph(name="=a"), outline(name="b"))
    header, *found = rows(mixed, all_curves=True, table="nodes")
    assert header == ["curve", "x", "y"] and [row[0] for row in found] == ["'=a"] * 6 + ["b"] * 6
    header, *found = rows(mixed, all_curves=True, samples=2)
    assert [row[header.index("t")] for row in found[:3]] == ["", "", "0"]


def test_decimals_are_fixed_and_never_a_negative_zero():
    line = graph([0, 1], [-0.004, 254.6])
    assert rows(line, samples=2, decimals=0, columns=("y",))[1:] == [["0"], ["255"]]
    assert rows(line, samples=2, decimals=2, columns=("y",))[1:] == [["0.00"], ["254.60"]]
    x, y = columns(graph(), max_error=0.01, decimals=3)[:2]
    at = np.linspace(1, 7, 5000)
    assert np.abs(np.interp(at, x, y) - reference(graph())[0](at)).max() <= 0.01
    with refused("either --digits or --decimals"):
        exported(line, digits=3, decimals=0)


def test_python_has_a_function_for_each():
    exec(exported(TONES, ".py", all_curves=True, name="tones"), found := {})
    for name, document in EACH.items():
        at = [0.5, 3.3, 9.0]
        assert list(map(found[f"tones_{name}"], at)) == pytest.approx(reference(document)[0](at))


@pytest.mark.skipif(not shutil.which("gcc"), reason="needs gcc")
def test_c_has_a_function_for_each(tmp_path):
    document = together(*EACH.values(), outline(name=HOSTILE), graph(name="red"))
    for name, precision in (("tones.c", "double"), ("steps.h", "integer")):
        export_file(document, tmp_path / name, ExportOptions(all_curves=True, precision=precision))
    (tmp_path / "use.c").write_text(
        '#include "steps.h"\n#include "steps.h"\nint use(void);\n'
        "int use(void) { return steps_red_2(7) + 100 * steps_blue(2); }\n"
    )
    command = ["gcc", *C_FLAGS, "-shared", "-fPIC", "tones.c", "use.c", "-lm", "-o", "all.so"]
    subprocess.run(command, cwd=tmp_path, check=True)
    library = ctypes.CDLL(str(tmp_path / "all.so"))
    assert library.use() == 7 - 500
    for name, each in EACH.items():
        (function := library[f"tones_{name}"]).restype = ctypes.c_double
        assert function(ctypes.c_double(6.5)) == pytest.approx(reference(each)[0](6.5))


def test_a_workbook_evaluates_each_from_its_own_sheet():
    more = [graph(name=f"a'[]/ very long name {i}") for i in range(5)]
    content = exported(together(*EACH.values(), *more, outline()), ".xlsx", all_curves=True)
    book = openpyxl.load_workbook(io.BytesIO(content), data_only=True)
    header, *found = book["Evaluate"].values
    x, *y = np.array([row[:4] for row in found]).T
    assert header[:4] == ("x", *EACH) and "Evaluate paths" in book
    np.testing.assert_allclose(y, [reference(each)[0](x) for each in EACH.values()])
    assert max(map(len, book.sheetnames)) <= 31
    sheet = openpyxl.load_workbook(io.BytesIO(content))["Evaluate"]
    assert set(re.findall("'(.*?)'!", sheet["C2"].value)) == {"green coefficients"}
    steps = {sheet[f"{c}1"].value for c in re.findall(r"(?<!\$)\b([A-Z]+)2\b", sheet["C2"].value)}
    assert steps == {"green segment", "green u"}


def test_the_command_writes_each_column_that_it_reads(tmp_path, capfd):
    (tmp_path / "t.csv").write_text("in,red,green\n0,0,10\n100,90,120\n255,255,240\n")
    flags = "-o - --y red --y green --all-curves --decimals 0 --at 0,100"
    assert main.main(["export", str(tmp_path / "t.csv"), *flags.split()]) == 0
    assert capfd.readouterr().out == "x,red,green\n0,0,10\n100,90,120\n"


@pytest.mark.parametrize(("count", "too_large"), [(2, False), (3, True)])
def test_tables_that_together_pass_64_kb_are_refused_on_avr(tmp_path, count, too_large):
    """Each has 1,200 rows of five 4-byte numbers."""
    long = graph(np.arange(1201), np.sin(np.arange(1201) / 5))
    options = ExportOptions(all_curves=True)
    notices = export_file(together(*[long] * count), tmp_path / "f.h", options)
    assert ("72,000 bytes are too large for an AVR" in str(notices)) == too_large
    assert ("#ifdef __AVR__\n#error" in (tmp_path / "f.h").read_text()) == too_large


@pytest.mark.skipif(not shutil.which("avr-gcc"), reason="needs avr-gcc")
@pytest.mark.parametrize("linking", [[], ["-flto"]])
@pytest.mark.parametrize(("used", "too_large"), [("aab", False), ("abc", True)])
def test_so_are_those_of_several_headers(tmp_path, used, too_large, linking):
    long = graph(np.arange(1201), np.sin(np.arange(1201) / 5))
    for name in "abc":
        export_file(long, tmp_path / f"{name}.h", ExportOptions())
    source = "".join(f'#include "{name}.h"\n' for name in "abc")
    source += f"volatile double v; int main(void) {{ {''.join(f'v = {n}(v);' for n in used)} }}"
    (tmp_path / "use.c").write_text(source)
    command = ["avr-gcc", "-mmcu=atmega2560", "-std=c99", "-Os", *linking, "use.c", "-lm"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode != 0, "64 KB" in done.stderr) == (too_large, too_large), done.stderr
