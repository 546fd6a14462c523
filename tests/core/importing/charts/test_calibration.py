from dataclasses import replace

import numpy as np
import pytest

from core.document.backdrop import Backdrop, Calibration
from core.document.curve import Curve
from core.document.invariants import check_document
from core.document.model import Document
from core.errors import BattenError
from core.importing.charts.edits import calibrate
from core.splines.axes import Axis
from core.splines.interpolation.ends import NATURAL, clamped
from core.splines.points import DataPoints, Points
from tests.documents import curve_of

LINEAR, LOG = Axis(), Axis(scale="log")
MARKS = (100 + 400j, 500 + 400j, 50 + 350j, 50 + 50j)  # the axes need not meet at a mark


def pictured(*curves, values=(0, 8, 10, 40)):
    backdrop = Backdrop(b"\xff\xd8\xff", 600, 450, Calibration(MARKS, values), True)
    return Document(curves or (Curve(),), backdrop=backdrop)


@pytest.mark.parametrize("turn", [1, np.exp(0.03j)])
def test_a_pixel_reads_the_same_however_the_scan_is_turned(turn):
    calibration = Calibration(tuple(mark * turn for mark in MARKS), (0, 8, 1, 1000))
    place = calibration.placement(LINEAR, LOG)
    pixel = np.array((200 + 150j) * turn)
    assert place(pixel) == pytest.approx(2 + 2j)
    assert place.inverse(np.array(2 + 2j)) == pytest.approx(pixel)


@pytest.mark.parametrize(
    ("marks", "values", "message"),
    [
        (MARKS, (3, 3, 1, 2), "x marks different values"),
        (MARKS, (0, 1, 0, 2), "above 0 at the picture's y marks"),
        ((*MARKS[:3], MARKS[2] + 1), (0, 1, 1, 2), "y marks apart"),
        ((*MARKS[:3], MARKS[2] + 99 + 9j), (0, 1, 1, 2), "nearly parallel"),
    ],
)
def test_marks_that_place_nothing_are_refused(marks, values, message):
    with pytest.raises(BattenError, match=message):
        calibrate(pictured(), Calibration(marks, values), LINEAR, LOG, carry=False)


def test_a_mended_value_carries_the_curves_along_if_asked():
    before = pictured(Curve(Points([0, 3, 8], [10, 30, 20]), start=clamped(2)))
    mended = Calibration(MARKS, (0, 80, 10, 70))
    after = calibrate(before, mended, LINEAR, LINEAR, carry=True)
    x = np.linspace(0, 8, 9)
    assert after.solve()(10 * x) == pytest.approx(2 * before.solve()(x) - 10)
    assert calibrate(before, mended, LINEAR, LINEAR, carry=False).curves == before.curves


def test_a_document_holds_only_a_png_or_a_jpeg_within_the_limit():
    document = pictured()
    for change, message in (({"content": b"GIF89a"}, "neither"), ({"width": 10**6}, "limit of")):
        with pytest.raises(BattenError, match=message):
            check_document(replace(document, backdrop=replace(document.backdrop, **change)))


def test_uncertainties_the_range_of_the_fit_and_former_ends_are_carried_too():
    data = DataPoints([0, 2, 4, 6, 8], [10, 20, 30, 25, 20], np.full(5, 0.1))
    curve = curve_of(Points([0, 8], [10, 20]), data=data, fit_range=(2, np.inf), start=clamped(5))
    before = pictured(curve.with_ends(NATURAL, NATURAL))
    after = calibrate(before, Calibration(MARKS, (0, 80, 10, 70)), LINEAR, LINEAR, True).curve
    assert after.fit.data.sigma == pytest.approx(0.2) and after.former_starts[
        0
    ].value == pytest.approx(1)
    assert after.used.tolist() == [False, True, True, True, True]
    after = calibrate(before, Calibration(MARKS, (0, 8, 1, 1000)), LINEAR, LOG, True).curve
    assert after.fit.data.sigma / after.fit.data.y == pytest.approx(0.01 * np.log(10))
