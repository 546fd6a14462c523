from functools import partial

import numpy as np
import pytest

from core import BattenError
from core.importing.tables.importer import read_text
from core.importing.tables.options import ImportOptions, keeping_repeats
from tests.core.importing.tables.tables import as_text, curves, nodes, question, read

A, B = [(0, 1), (1, 2), (2, 4)], [(0, 5), (1, 6), (3, 9)]


@pytest.mark.parametrize(
    "text",
    [
        f"x,low\n{as_text(A)}\nx,high\n{as_text(B)}",
        f"x,low\n{as_text(A)}x,high\n{as_text(B)}",
        f"low\nx,y\n{as_text(A)}\nhigh\nx,y\n{as_text(B)}",
        f"# low\n{as_text(A, ' ')}\n\n# high\n{as_text(B, ' ')}",
        "low,,high,\nX,Y,X,Y\n0,1,0,5\n1,2,1,6\n2,4,3,9",
        "t1,low,t2,high\n0,1,0,5\n1,2,1,6\n2,4,3,9",
        "a,low,,b,high\n0,1,,0,5\n1,2,,1,6\n2,4,,3,9",
    ],
)
def test_stacked_and_side_by_side_curves_open_under_their_names(text):
    imported = read(text)
    assert (curves(imported), imported.notices) == ({"low": A, "high": B}, ())
    assert len({curve.colour for curve in imported.document.curves}) == 2
    assert curves(read(text, curve="2")) == curves(read(text, curve="High")) == {"high": B}


def test_a_blank_line_parts_curves_only_where_x_starts_again():
    assert list(curves(read(f"{as_text(A)}\n{as_text(B)}")).values()) == [A, B]
    assert list(curves(read(f"{as_text(A)}\n3,0\n4,0")).values()) == [[*A, (3, 0), (4, 0)]]


def test_a_new_name_parts_curves_even_where_x_carries_on():
    assert list(curves(read(f"x,7\n{as_text(A)}x,8\n3,0\n4,0"))) == ["7", "8"]


def test_a_blank_line_anywhere_leaves_an_outline_whole():
    angles = np.linspace(0, 2 * np.pi, 12, endpoint=False)
    points = list(zip(np.cos(angles), np.sin(angles), strict=True))
    for cut in range(1, 12):
        assert nodes(read(f"{as_text(points[:cut])}\n{as_text(points[cut:])}")) == points


def test_a_short_curve_beside_a_long_one_skips_nothing():
    imported = read("X,Y,X,Y\n0,1,0,5\n1,2,1,6\n,,3,9")
    assert (list(curves(imported).values()), imported.notices) == ([A[:2], B], ())


def test_a_faulty_later_curve_is_left_out_unless_it_is_asked_for():
    text = f"x,low\n{as_text(A)}\nx,high\n0,1\n0,2\n1,3"
    imported = read(text)
    assert curves(imported) == {"low": A}
    assert "“high” was left out" in imported.notices[0]
    assert question(text, curve="high").option == "repeats"


def test_an_unknown_curve_lists_the_known_ones():
    error = question(f"x,low\n{as_text(A)}\nx,high\n{as_text(B)}", curve="3")
    assert error.option == "curve"
    assert "1 “low”, 2 “high”" in str(error)


def test_the_surfaces_of_a_lednicer_airfoil_join_at_the_leading_edge():
    text = "Thin\n3. 3.\n\n0 0\n0.4 0.1\n1 0\n\n0 0\n0.5 -0.05\n1 0\n"
    imported = read(text)
    assert imported.document.curve.kind == "path"
    assert nodes(imported) == [(1, 0), (0.4, 0.1), (0, 0), (0.5, -0.05), (1, 0)]


def test_a_first_point_that_happens_to_count_the_rows_is_a_point():
    points = [(2, 2), (3, 1), (4, 5), (5, 2), (6, 0)]
    assert nodes(read(as_text(points))) == points


def test_a_file_of_countless_blocks_is_refused_before_they_are_made():
    with pytest.raises(BattenError, match="limit of 10,000 curves"):
        read("0,1\n1,2\n\n" * 10_001, curve="1")


def test_comments_part_curves_whose_x_is_out_of_order():
    low, high = [(3, 1), (4, 1), (0, 1), (1, 1), (2, 1)], [(5, 9), (6, 9), (1, 9), (2, 9)]
    imported = read(f"# low\n{as_text(low)}\n# high\n{as_text(high)}")
    assert curves(imported) == {"low": sorted(low), "high": sorted(high)}


def test_the_editor_keeps_a_later_curve_whose_x_repeats():
    text = f"x,low\n{as_text(A)}\nx,high\n0,1\n0,2\n1,3"
    document = keeping_repeats(partial(read_text, text), ImportOptions()).document
    assert document.curves[1].fit.data.y.tolist() == [1, 2, 3]


def test_a_short_piece_after_an_outline_keeps_its_order():
    square, piece = [(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)], [(9, 9), (10, 10), (8, 9.5)]
    assert list(curves(read(f"{as_text(square)}\n{as_text(piece)}")).values())[1] == piece
