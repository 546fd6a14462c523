import pytest

from core import BattenError
from core.importing.tables.pasted import read_cells
from core.splines.axes import Axis


@pytest.mark.parametrize(
    ("text", "column", "decimal", "x", "y"),
    [
        ("30\t20\r\n10\t45.5\r\n", 1, "point", [30, 10], [20, 45.5]),
        ("T (°C)\tDuty\n30\t20%\n45 °C\t40%\n", 0, "point", [30, 45], [20, 40]),
        ("Duty\n20\n35\n", 1, "point", None, [20, 35]),
        ("1,5\n2,25\n", 1, "point", None, [1.5, 2.25]),
        ("1,200\n950\n", 0, "point", [1200, 950], None),
        ("1,200\n2,400\n", 0, "comma", [1.2, 2.4], None),
        ("1,5\n2,25\n", 0, "point", [1, 2], [5, 25]),
        ("0.5,1.5\n2,3\n", 1, "comma", [0.5, 2], [1.5, 3]),
        ("0,5;1\n2;3,5\n", 0, "point", [0.5, 2], [1, 3.5]),
        (" 1   2\n 3  400\n", 0, "point", [1, 3], [2, 400]),
        ("i\tx\ty\tS′\n0\t7\t8\t1→2\n", 0, "point", [7], [8]),
        ("1/4\n", 1, "point", None, [0.25]),
    ],
)
def test_cells_are_read_in_their_order(text, column, decimal, x, y):
    found = read_cells(text, (Axis(), Axis()), column, decimal)
    assert [None if values is None else values.tolist() for values in found[:2]] == [x, y]


def test_dates_go_on_a_date_axis():
    found = read_cells("1970-01-02 00:01\t5\n", (Axis(scale="date"), Axis()), 0, "point")
    assert found.x.tolist() == [86_460]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("words\n", "no numbers"),
        ("1\t2\n3\t\n4\t5\n", "line 2: .* lacks a cell"),
        ("1\n#N/A\n", "line 2: .* not a number"),
        ("2024-03-15\t1\n", "line 1: .* not a number"),
    ],
)
def test_a_bad_cell_is_named(text, message):
    with pytest.raises(BattenError, match=message):
        read_cells(text, (Axis(), Axis()), 0, "point")


@pytest.mark.parametrize(
    "text",
    [
        "(3, 1.125), (2, 4)",
        "y = [1.125 4]\nx = [3 2]",
        "| a | b |\n|-|-|\n| 3 | 1,125 |\n| 2 | 4,0 |",
    ],
)
def test_code_and_markup_are_pasted_in_their_order(text):
    x, y, unused = read_cells(text, (Axis(), Axis()), 0, "comma")
    assert (x.tolist(), y.tolist(), unused) == ([3, 2], [1.125, 4], 0)
