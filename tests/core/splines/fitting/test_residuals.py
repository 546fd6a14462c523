import re

import numpy as np
import pytest

from core.document.editing.fitting import fit_curve
from core.document.model import Document
from core.document.residuals import residuals
from core.splines.axes import Axis
from core.splines.fitting.goals import Smooth
from core.splines.points import Points
from tests.documents import curve_of

LOG = Axis(scale="log")


def test_a_graphs_residuals_are_in_true_values():
    document = Document((curve_of(Points([1, 100], [1, 100])),), x_axis=LOG, y_axis=LOG)
    found = residuals(document, document.solve(), Points([10, 20], [13, 16]))
    assert (*found.error, found.largest, found.rms) == pytest.approx((3, -4, 4, np.sqrt(12.5)))


def test_a_paths_residuals_are_in_true_values():
    document = Document((curve_of(Points([1, 100], [50, 50]), "path"),), x_axis=LOG, y_axis=LOG)
    found = residuals(document, document.solve(), Points([10, 20], [53, 46]))
    assert found.error == pytest.approx([3, -4])


@pytest.mark.parametrize("kind", ["graph", "path"])
def test_a_summary_gives_the_errors_that_panels_and_exports_show(kind):
    x = np.geomspace(1, 1000, 9)
    before = Document((curve_of(Points(x, 900 + 500 * np.sin(np.log(x))), kind),), 0, LOG, LOG)
    after, summary, *_ = fit_curve(before, Smooth(0.01))
    found = residuals(after, after.solve(), after.curve.fit.data)
    said = [float(figure) for figure in re.findall(r"error ([\d.]*\d)", summary)]
    assert said == pytest.approx([found.largest, found.rms], rel=0.01)
