import numpy as np
import pytest

from core import BattenError
from core.splines.interpolation.rules import CORNER
from tests.core.importing.tables.tables import D, as_text, nodes, pairs, question, read

REPEATED = "0,1\n2,3\n2,4\n5,0"


def arc(start, stop, count):
    angles = np.radians(np.linspace(start, stop, count))
    return list(zip(np.cos(angles), np.sin(angles), strict=True))


def airfoil():
    x = (1 + np.cos(np.linspace(0, np.pi, 15))) / 2
    y = 0.2 * np.sqrt(x) * (1 - x)
    return list(zip([*x, *x[-2::-1]], [*y, *-y[-2::-1]], strict=True))


@pytest.mark.parametrize("order", [[2, 0, 3, 1], [3, 2, 1, 0]])
def test_x_is_sorted_with_its_y(order):
    imported = read(as_text(D[i] for i in order))
    assert imported.document.solve()(3) == pytest.approx(2.652173913043, abs=1e-12)
    assert "sorted" in imported.notices[0]


def test_a_row_with_nan_does_not_spoil_the_curve():
    assert read("0,1\n1,2\n2,NaN\n3,4\n4,3").document.solve()(2) == pytest.approx(3.375)


@pytest.mark.parametrize(("shift", "scale"), [(1_700_000_000, 60), (0, 1e-12)])
def test_unix_times_and_tiny_scales_are_read_as_they_are(shift, scale):
    document, notices, _ = read(as_text((shift + scale * x, y) for x, y in D))
    assert document.solve()(shift + scale / 2) == pytest.approx(2.334239130435, abs=1e-12)
    assert notices == ()


def test_an_almost_equal_pair_of_x_is_named():
    document, (notice,), _ = read("0,0\n1,1\n1.000000001,2\n2,3")
    assert document.solve()(0.5) == pytest.approx(-1.875e8, rel=1e-5)
    assert "lines 2 and 3: x = 1 and 1.000000001" in notice


@pytest.mark.parametrize("x", [np.logspace(-9, 9, 19), [0, 1, 2, 1e6, 1e6 + 1, 1e6 + 2]])
def test_decades_and_gaps_are_not_close_pairs(x):
    assert read(as_text(zip(x, range(99), strict=False))).notices == ()


def test_one_x_with_two_values_names_both_lines():
    error = question(REPEATED)
    assert error.option == "repeats"
    assert "lines 2 and 3: x = 2 has two values, 3 and 4" in str(error)


@pytest.mark.parametrize(("repeats", "y"), [("mean", 3.5), ("first", 3), ("last", 4)])
def test_repeats_follow_the_option(repeats, y):
    imported = read(REPEATED, repeats=repeats)
    assert nodes(imported) == [(0, 1), (2, y), (5, 0)]
    assert repeats in imported.notices[0]


def test_identical_points_merge_exactly():
    imported = read("0,1\n1,0.1\n1,0.1\n1,0.1\n2,0")
    assert nodes(imported) == [(0, 1), (1, 0.1), (2, 0)]
    assert "lines 3 and 4" in imported.notices[0]


def test_a_fit_keeps_every_point_as_data():
    curve = read("5,0\n2,3\n2,4\n0,1", fitting=True).document.curve
    assert pairs(curve.fit.data) == [(0, 1), (2, 3), (2, 4), (5, 0)]
    assert pairs(curve.nodes) == [(0, 1), (2, 3.5), (5, 0)]


def test_a_log_axis_names_the_line_of_a_value_without_a_logarithm():
    text = "f,g\n1,10\n10,0\n100,1"
    assert read(text, log="x").document.x_axis.scale == "log"
    assert "line 3: y = 0" in str(question(text, log="xy"))
    assert question("2024-01-01,1", log="x").option == "log"


@pytest.mark.parametrize(
    ("points", "kind", "count"),
    [
        (arc(0, 360, 25), "loop", 24),
        (arc(0, 345, 24), "loop", 24),
        (arc(0, 300, 6), "loop", 6),
        (arc(0, 270, 20), "path", 20),
        (arc(-80, 80, 20), "path", 20),
        (airfoil(), "path", 29),
        ([(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)], "loop", 4),
        ([(x, x) for x in range(10)] + [(x, x + 0.01) for x in range(8, 2, -1)], "path", 16),
    ],
)
def test_an_outline_keeps_its_order(points, kind, count):
    imported = read(as_text(points))
    assert (imported.document.curve.kind, nodes(imported)) == (kind, points[:count])
    assert "--as" in imported.notices[0]


def test_shuffled_graphs_are_never_outlines():
    random = np.random.default_rng(0)
    for count in [*range(4, 12)] * 10 + [500]:
        x = random.permutation(count)
        assert read(as_text(zip(x, np.sqrt(x), strict=True))).document.curve.kind == "graph"


@pytest.mark.parametrize(
    "x", [[*range(10), *range(19, 9, -1)], [*range(10), *range(-1, -10, -1)], [0, 1, 2, 3, 4, 0]]
)
def test_pieces_of_one_graph_end_to_end_are_sorted(x):
    assert nodes(read(as_text((v, v * v) for v in x))) == [(v, v * v) for v in sorted({*x})]


def test_the_kind_can_be_given():
    shuffled = [D[i] for i in (2, 0, 3, 1)]
    imported = read(as_text(shuffled), kind="loop")
    assert (nodes(imported), imported.notices) == (shuffled, ())
    assert question(as_text(airfoil()), kind="graph").option == "repeats"


def test_an_airfoil_as_a_loop_has_a_corner_at_its_trailing_edge():
    curve = read(as_text(airfoil()), kind="loop").document.curve
    assert (pairs(curve.nodes), curve.pins) == (airfoil()[:-1], {0: CORNER})


def test_a_path_drops_a_point_that_repeats_its_neighbour():
    imported = read("0,0\n1,1\n1,1\n0,2", kind="path")
    assert nodes(imported) == [(0, 0), (1, 1), (0, 2)]
    assert "line 3" in imported.notices[0]


def test_an_unknown_choice_is_refused():
    with pytest.raises(BattenError, match="graph, path or loop"):
        read(REPEATED, kind="ring")
