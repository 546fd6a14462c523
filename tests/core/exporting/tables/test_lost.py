import re

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from core.exporting.formats import export_file
from core.exporting.options import ExportOptions
from core.splines.axes import Axis
from core.splines.interpolation.ends import clamped
from core.splines.interpolation.rules import CORNER
from core.splines.limits.limit import Limit
from tests.core.exporting.cases import X, Y, graph, outline


def told(document, folder):
    return " ".join(map(str, export_file(document, folder / "n.csv", ExportOptions(table="nodes"))))


def test_a_table_of_nodes_says_how_far_off_it_would_open_and_what_to_use(tmp_path):
    text = told(graph(y_axis=Axis(unit="dB"), start=clamped(40)), tmp_path)
    x, peers = np.linspace(1, 7, 9999), (((1, 40), "natural"), "natural")
    gap = np.abs(np.subtract(*(CubicSpline(X, Y, bc_type=ends)(x) for ends in peers))).max()
    assert float(re.search(r"ends\. .* up to (\S+) dB off", text)[1]) == pytest.approx(gap, 0.01)
    assert ".batten" in text and told(graph(), tmp_path) == ""


@pytest.mark.parametrize(
    ("document", "lost"),
    [
        (outline("path", pins={2: CORNER}), "corners"),
        (graph(limits=(Limit("y_max", 9),)), "limits"),
        (graph(method="pchip"), "method"),
    ],
)
def test_it_names_what_is_lost(tmp_path, document, lost):
    assert f"loses the curve's {lost}." in told(document, tmp_path)
