from datetime import datetime, timezone

import numpy as np
import pytest

from core import BattenError
from core.importing.tables.options import ImportOptions, NeedsOption
from core.importing.tables.table import scanning
from core.numerals import iso_date, shortest
from core.progress import Cancelled
from tests.core.importing.tables.tables import D, as_text, nodes, read, read_file
from tests.shared import outside_file, outside_json

TEXT = "Température (°C),Débit\n" + as_text(D)


@pytest.fixture
def saved(tmp_path):
    def save(content):
        path = tmp_path / "fan.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save


def test_awkward_tables_give_the_right_nodes_or_name_the_trouble():
    for case in outside_json("tables/expected.json"):
        flags = dict(zip(*[iter(case.get("options", ()))] * 2, strict=True))
        y = (flags["--y"],) if "--y" in flags else ()
        options = ImportOptions(y=y, curve=flags.get("--curve"))
        imported = read_file(outside_file(f"tables/{case['file']}"), options)
        if nodes(imported) != list(map(tuple, case.get("nodes", ()))):
            assert case.get("or_a_message_naming", "\0") in " ".join(imported.notices), case


def test_real_files_open_as_expected():
    for case in outside_json("real/expected.json"):
        flags = dict(zip(case["options"][::2], case["options"][1::2], strict=True))
        y = (flags["--y"],) if "--y" in flags else ()
        options = ImportOptions(flags.get("--x"), y, flags.get("--curve"))
        imported = read_file(outside_file(f"real/{case['file']}"), options)
        points = set(nodes(imported))
        assert (imported.document.curve.kind == "graph") == (case["kind"] == "graph"), case
        assert len(points) == case["points"], case
        for x, y in case["has"]:
            if isinstance(x, str):
                x = datetime.fromisoformat(x).replace(tzinfo=timezone.utc).timestamp()
            assert (x, y) in points, case
        assert not any("skipped" in notice for notice in imported.notices), case


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_and_line_ends_change_nothing(saved, encoding, end):
    imported = read_file(saved(TEXT.replace("\n", end).encode(encoding)))
    assert nodes(imported) == D
    assert imported.document.x_axis.label("") == "Température (°C)"
    assert imported.document.curve.name == "fan"
    assert len(imported.notices) == (encoding == "cp1252")


def test_a_code_page_is_guessed_or_given(saved):
    path = saved(f"Время,Ток\n{as_text(D)}".encode("cp1251"))
    assert read_file(path).document.x_axis.name == "Время"
    path = saved(f"時間,電流\n{as_text(D)}".encode("cp932"))
    assert read_file(path, ImportOptions(encoding="cp932")).document.x_axis.name == "時間"


@pytest.mark.parametrize("encoding", ["ascii", "zlib", "no-such", "undefined", "a\0"])
def test_a_wrong_encoding_asks_for_another(saved, encoding):
    with pytest.raises(NeedsOption) as caught:
        read_file(saved(TEXT), ImportOptions(encoding=encoding))
    assert caught.value.option == "encoding"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"\1\0\0\0" + bytes(range(256)), "binary"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "damaged"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"x,y\n1,2\n1,2\n", "only 1 distinct point"),
    ],
)
def test_a_file_that_gives_no_curve_says_why(saved, content, cause):
    with pytest.raises(BattenError, match=cause):
        read_file(saved(content))


def test_a_single_pasted_point_is_a_draft():
    imported = read("1.5\t2")
    assert (nodes(imported), imported.document.curve.solvable) == ([(1.5, 2)], False)


@pytest.mark.parametrize("marks", [",.", ";,"])
def test_full_precision_reads_back_exactly(marks):
    random = np.random.default_rng(1)
    x = 2_500_000 + np.arange(5000) / 10
    y = random.normal(size=5000) * 10.0 ** random.integers(-30, 30, 5000)
    points = list(zip(x, y, strict=True))
    text = "x,y,dy\n" + "".join(f"{shortest(a)},{shortest(b)},nan\n" for a, b in points)
    imported = read(text.translate(str.maketrans(",.", marks)))
    assert (nodes(imported), imported.notices) == (points, ())


def test_exported_dates_read_back_exactly():
    points = [(-86_400.5, 1), (0, 2), (1_700_000_000.123456, 3), (1_700_006_400, 4)]
    assert nodes(read("x,y\n" + "".join(f"{iso_date(x)},{y}\n" for x, y in points))) == points


@pytest.mark.parametrize(
    "row", ["{i},{v}", "{i}  {v} 7", 'a,"{i}",{v},', "{i};{c}", "{t}Z\t{v}", "{t},{v},b"]
)
def test_the_quick_reader_agrees_with_the_careful_one(row, monkeypatch):
    values = np.random.default_rng(2).normal(size=12_000).astype(str)
    values[[5, 7000]] = "nan"
    lines = [
        row.format(i=i, v=v, c=v.replace(".", ","), t=iso_date(1e9 + i / 8))
        for i, v in enumerate(values)
    ]
    lines[6000], lines[11_000] = "", "#" + lines[11_000]
    quick = read("\n".join(lines))
    monkeypatch.setattr(scanning, "read_fast", lambda *arguments: None)
    careful = read("\n".join(lines))
    assert (nodes(quick), quick.notices) == (nodes(careful), careful.notices)
    assert len(nodes(quick)) == 11_996
    assert "lines 6 and 7001" in quick.notices[0]


def test_a_long_read_reports_progress_and_can_be_cancelled(saved):
    path = saved(as_text((i, i / 7) for i in range(40_000)))
    reports = []
    read_file(path, progress=reports.append)
    assert reports == sorted(reports)
    assert np.diff([0, *reports, 1]).max() < 0.2

    def cancel(fraction):
        if fraction > 0.5:
            raise Cancelled

    with pytest.raises(Cancelled):
        read_file(path, progress=cancel)
