import numpy as np
import pytest

from core.document.storage.loading import load_document
from core.importing.loading import load
from core.importing.shaping import Request
from core.importing.tables.options import ImportOptions


@pytest.fixture(autouse=True)
def drawing(folder):
    (folder / "two.svg").write_text(
        '<svg width="90mm" height="90mm" viewBox="0 0 90 90">'
        '<circle id="rim" cx="45" cy="45" r="40"/>'
        '<path id="arch" d="M0 90Q30 30 60 90"/></svg>'
    )


def test_a_table_is_of_the_first_shape_and_says_so(batten):
    done = batten("export two.svg -o -")
    _, x, y = done.columns[:3]
    assert np.hypot(x - 45, y - 45) == pytest.approx(40, abs=0.045)
    assert "holds 2 curves" in done.err and "rim" in done.err


def test_a_drawing_keeps_every_shape_through_another_format(batten, folder):
    assert batten("export two.svg -o two.dxf").status == 0
    assert batten("export two.dxf -o two.batten").status == 0
    curves = load_document(folder / "two.batten").curves
    assert [(curve.name, curve.kind) for curve in curves] == [("rim", "loop"), ("arch", "path")]


@pytest.mark.parametrize(("goal", "counts"), [("--fit 1", (3, 5)), ("--nodes 6", (6, 6))])
def test_a_goal_sets_the_number_of_nodes(batten, folder, goal, counts):
    assert batten(f"export two.svg --curve rim {goal} -o out.batten").status == 0
    document = load_document(folder / "out.batten")
    assert counts[0] <= len(document.curve.nodes) <= counts[1]
    shape = document.solve()
    on_curve = shape.position(np.linspace(0, shape.knots[-1], 99))
    assert np.abs(on_curve - 45 - 45j) == pytest.approx(40, abs=1)


def test_as_a_graph_it_keeps_its_shape(batten):
    x, y = batten("export two.svg --curve arch --as graph -o -").columns[:2]
    assert y == pytest.approx(x * (60 - x) / 30, abs=0.03)


def test_an_option_for_tables_is_named(batten):
    assert "--sheet is for tables" in batten("export two.svg --sheet 2 -o -").err


def test_an_option_that_only_the_editor_sets_is_not_named(folder):
    assert load(folder / "two.svg", Request(ImportOptions(strict_repeats=True))).notices == ()
