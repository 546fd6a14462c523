"""What measured data bring: jitter in x, replicate columns, and a blank on a logarithmic axis."""

import numpy as np
import pytest

from core.document.editing.blanks import blanks_notice, make_x_logarithmic
from core.errors import BattenError
from core.importing.loading import load
from core.importing.shaping import Request
from core.splines.fitting.goals import NodeCount
from tests.core.importing.tables.tables import as_text, curves, nodes, pairs, read, read_file
from tests.shared import outside_file

PLATE = "c,OD1,OD2,OD3\n0,1,2,3\n1,10,12,14\n10,20,21,25\n100,30,33,30\n"


def stalling():
    """x stalls and creeps back every 20 rows, while y goes on."""
    steps = np.where(np.arange(200) % 20 < 3, -0.01, 1.0)
    steps[50] = 0
    return list(zip(np.cumsum(steps), np.sqrt(np.arange(200.0)), strict=True))


def returning():
    x = np.array([*range(101), 99.5, 98, 97.5, 96, 95.5])
    return list(zip(x, x**2 + np.random.default_rng(0).normal(0, 50, len(x)), strict=True))


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize("points", [stalling(), returning()])
def test_jitter_and_a_short_return_are_a_graph_with_all_its_points(points, way):
    curve = read(as_text(points[::way])).document.curve
    assert curve.kind == "graph"
    assert sorted(pairs(curve.fit.data)) == sorted(points)


def test_an_overhang_is_a_path():
    angles = np.radians(np.linspace(-12, 192, 100))
    points = zip(np.cos(angles), np.sin(angles), strict=True)
    assert read(as_text(points)).document.curve.kind == "path"


def test_what_only_a_path_has_keeps_a_wavering_table_a_path(tmp_path):
    (tmp_path / "t.csv").write_text(as_text(returning()))
    assert load(tmp_path / "t.csv", Request(parameter="uniform")).document.curve.kind == "path"


@pytest.mark.parametrize("name", ["stress-strain-jitter.csv", "iv-short-return.dat"])
def test_outside_tables_that_waver(name):
    path = outside_file(f"corpus/fits/{name}")
    curve = read_file(path).document.curve
    rows = sum(not line[0].isalpha() for line in path.read_text().splitlines())
    assert (curve.kind, len(curve.fit.data)) == ("graph", rows)


@pytest.mark.parametrize("y", [(), ("OD1", "OD2", "OD3")])
def test_replicates_are_pooled_under_the_name_that_they_share(y):
    imported = read(PLATE, replicates=True, y=y)
    assert (nodes(imported), imported.notices) == ([(0, 2), (1, 12), (10, 22), (100, 31)], ())
    assert pairs(imported.document.curve.fit.data)[3:6] == [(1, 10), (1, 12), (1, 14)]
    assert imported.document.y_axis.name == "OD"


def test_columns_that_look_like_repeats_are_offered():
    assert "--replicates." in read(PLATE).notices[0]
    unlike = read("t,ch1,ch2\n0,1,900\n1,2,500\n2,4,100")
    assert not any("--replicates" in notice for notice in unlike.notices)


def test_replicates_are_pooled_within_each_named_curve():
    text = "who,t,a,b\np,0,1,3\np,1,5,7\nq,0,2,4\nq,1,8,\nq,2,1,1"
    imported = read(text, x="t", y=("a", "b"), group=("who",), replicates=True)
    assert curves(imported) == {"p": [(0, 2), (1, 6)], "q": [(0, 3), (1, 8), (2, 1)]}


def test_a_blank_is_set_aside_on_a_logarithmic_x():
    imported = read(PLATE, log="x", replicates=True)
    assert nodes(imported) == [(1, 12), (10, 22), (100, 31)]
    assert "line 2: 3 points at x = 0 were set aside" in imported.notices[0]
    with pytest.raises(BattenError, match="x = -1 has no logarithm"):
        read(PLATE + "-1,1,1,1", log="x")


def test_a_blank_is_set_aside_when_x_becomes_logarithmic():
    before = read(PLATE, replicates=True).document
    after = make_x_logarithmic(before)
    assert (after.curve.nodes.x.tolist(), len(after.curve.fit.data)) == ([1, 10, 100], 9)
    assert blanks_notice(before, after).startswith("3 points at x = 0")


def test_a_fits_first_node_moves_from_the_blank_to_the_first_data(tmp_path):
    (tmp_path / "t.csv").write_text(as_text((x, 3 + 2 * x) for x in (0, 1, 10, 100)))
    after = make_x_logarithmic(load(tmp_path / "t.csv", Request(goal=NodeCount(2))).document)
    assert np.array(pairs(after.curve.nodes)) == pytest.approx(np.array([(1, 5), (100, 203)]))
