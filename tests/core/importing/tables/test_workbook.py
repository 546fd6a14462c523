import zipfile
from datetime import datetime

import openpyxl
import pytest

from core import BattenError
from core.importing.tables.formats.hidden_columns import hidden_columns
from core.importing.tables.opening import open_file
from core.importing.tables.options import ImportOptions, NeedsOption
from core.progress import Cancelled
from tests.core.importing.tables.tables import D, nodes, read_file
from tests.shared import ROOT


@pytest.fixture
def saved(tmp_path):
    def save(**sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        book.save(tmp_path / "book.xlsx")
        return tmp_path / "book.xlsx"

    return save


def test_the_first_sheet_with_a_table_is_read(saved):
    path = saved(
        notes=[["Made in", 2024]],
        data=[[], [None, 'Bore "d"\n(mm)', "y"]] + [[None, *p] for p in D],
    )
    imported = read_file(path)
    assert (nodes(imported), imported.notices) == (D, ())
    assert imported.document.x_axis.label("") == 'Bore "d" (mm)'
    assert open_file(path, ImportOptions())[0].sheets == ("notes", "data")


def test_a_sheet_is_chosen_by_name_or_number(saved):
    path = saved(a=D, b=D[:2])
    assert "--sheet" in read_file(path).notices[0]
    for sheet in ("b", "2"):
        assert nodes(read_file(path, ImportOptions(sheet=sheet))) == D[:2]
    with pytest.raises(NeedsOption, match="1 “a”, 2 “b”"):
        read_file(path, ImportOptions(sheet="c"))


def test_a_cells_number_is_never_in_doubt(saved):
    points = [(1, 1.125), (2, 750), (3, 1e-7)]
    assert nodes(read_file(saved(a=points), ImportOptions(decimal="comma"))) == points
    assert nodes(read_file(saved(a=points))) == points


def test_dates_numbers_as_text_and_errors(saved):
    days = [datetime(1970, 1, day, 12) for day in (1, 2, 3)]
    imported = read_file(saved(a=zip(days, ["1,5", "#N/A", 4], strict=True)))
    assert nodes(imported) == [(43_200, 1.5), (216_000, 4)]
    assert "row 2" in imported.notices[0]


def test_formulas_without_values_are_explained(saved):
    with pytest.raises(BattenError, match="formulas"):
        read_file(saved(a=[[1, "=A1*2"], [2, "=A2*2"]]))


def rewritten(path, *replacements):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, text in parts.items():
            for old, new in replacements:
                text = text.replace(old, new)
            archive.writestr(name, text)
    return path


@pytest.mark.parametrize("suffix", [".xls", ".xlsb", ".ods"])
def test_other_workbooks(suffix):
    imported = read_file(ROOT / "tests" / "samples" / f"points{suffix}")
    assert (nodes(imported), imported.notices) == ([(0, 1.5), (1, 3), (2, 2), (4, 5)], ())
    assert imported.document.x_axis.label("") == "Time (s)"


def test_a_strict_workbook_with_an_escaped_return_in_its_header(saved):
    usual, strict = "http://schemas.openxmlformats.org/", "http://purl.oclc.org/ooxml/"
    path = rewritten(
        saved(a=[["Time_x000D_\n(s)", "y"], *D]),
        (f"{usual}spreadsheetml/2006/main", f"{strict}spreadsheetml/main"),
        (f"{usual}officeDocument/2006/relationships", f"{strict}officeDocument/relationships"),
    )
    imported = read_file(path)
    assert (nodes(imported), imported.document.x_axis.label("")) == (D, "Time (s)")


@pytest.mark.parametrize(
    ("style", "days"), [("h:mm", [0.5, 1, 1.25, 40]), ("[h]:mm:ss", [-1.25, -0.25, 0, 2])]
)
def test_times_past_midnight_and_negative_durations(tmp_path, style, days):
    book = openpyxl.Workbook()
    for row, day in enumerate(days, 2):
        book.active.cell(row, 3, day).number_format = style
        book.active.cell(row, 4, row)
    book.save(tmp_path / "book.xlsx")
    imported = read_file(tmp_path / "book.xlsx", ImportOptions(x="3", y=("4",)))
    assert imported.document.curve.nodes.x.tolist() == [day * 86_400 for day in days]


def test_a_sheet_with_its_points_along_the_rows(saved):
    assert nodes(read_file(saved(a=zip(("x", "y"), *D, strict=True)))) == D


def test_reading_a_workbook_can_be_cancelled(saved):
    def cancel(fraction):
        raise Cancelled

    with pytest.raises(Cancelled):
        read_file(saved(a=D), progress=cancel)


def test_the_sheet_with_the_curve_comes_before_one_of_settings(saved):
    settings = [["stroke", 12, 12], ["base", 50, 50], ["rise", 0, 0]]
    points = [(5 * i, i * i) for i in range(30)]
    assert nodes(read_file(saved(settings=settings, lift=[["angle", "lift"], *points]))) == points


def test_a_hidden_column_is_not_y(tmp_path):
    book = openpyxl.Workbook()
    for x, y in D:
        book.active.append([x, 7 * y - x, y])
    book.active.column_dimensions["B"].hidden = True
    book.save(tmp_path / "book.xlsx")
    imported = read_file(tmp_path / "book.xlsx")
    assert (nodes(imported), "(hidden)" in imported.notices[0]) == (D, True)


def test_dates_before_1900_are_named_and_the_first_of_1900_and_1904_are_kept(tmp_path):
    book = openpyxl.Workbook()
    for row, serial in enumerate([-363, -10, 1, 367, 1462, 1828], 1):
        book.active.cell(row, 1, serial).number_format = "yyyy-mm-dd"
        book.active.cell(row, 2, row)
    book.save(tmp_path / "book.xlsx")
    imported = read_file(tmp_path / "book.xlsx")
    years = imported.document.curve.nodes.x.astype("datetime64[s]").astype(str).tolist()
    assert years == [f"{year}-01-01T00:00:00" for year in (1900, 1901, 1904, 1905)]
    assert "rows 1 and 2: dates before 1900" in imported.notices[0]


def test_a_hidden_column_of_an_ods_sheet_is_known(tmp_path):
    column = '<table:table-column table:number-columns-repeated="2"{}/>'.format
    hidden = ' table:visibility="collapse"'
    with zipfile.ZipFile(tmp_path / "book.ods", "w") as archive:
        sheets = {"a": column(hidden), "b &amp; c": column("") + column(hidden)}
        tables = (f'<table:table table:name="{name}">{tags}' for name, tags in sheets.items())
        archive.writestr("content.xml", "".join(tables))
    assert hidden_columns(tmp_path / "book.ods", "b & c") == {2, 3}


@pytest.mark.parametrize(
    ("end", "said"), [("os.abort()", "more memory"), ("os._exit(7)", "stopped with the status 7")]
)
def test_only_an_abort_of_the_reader_is_put_down_to_memory(saved, monkeypatch, end, said):
    monkeypatch.setattr("core.importing.tables.formats.workbook._START", f"import os; {end}")
    with pytest.raises(BattenError, match=said):
        read_file(saved(Data=[[0, 1], [1, 2]]))
