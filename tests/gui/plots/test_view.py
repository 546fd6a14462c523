"""Panning, zooming and typed ranges, and the room that the plots get."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QNativeGestureEvent, QPointingDevice, QWheelEvent
from PySide6.QtWidgets import QApplication

from tests.documents import document_of
from tests.gui.user import NONE, settle

_Phase = Qt.ScrollPhase
AT = QPointF(300, 150)


def send(plot, event):
    QApplication.sendEvent(plot.viewport(), event)
    settle()


def scroll(plot, pixels, angle, phase):
    button = Qt.MouseButton.NoButton
    send(plot, QWheelEvent(AT, AT, QPoint(*pixels), QPoint(*angle), button, NONE, phase, False))


def on_axis(user, plot, which):
    area = plot.getViewBox().geometry()
    x, y = (area.center().x(), area.bottom() + 12) if which == "x" else (20, area.center().y())
    return plot.viewport().mapTo(user.window, QPoint(int(x), int(y)))


@pytest.mark.parametrize(
    ("pixels", "angle", "phase", "moved"),
    [
        ((30, -60), (60, -120), _Phase.ScrollUpdate, (30, -60)),
        ((0, 60), (0, 120), _Phase.ScrollMomentum, (0, 60)),
        ((0, 7), (0, 14), _Phase.NoScrollPhase, (0, 7)),
        ((0, 0), (-120, 0), _Phase.NoScrollPhase, (-40, 0)),
    ],
)
def test_a_swipe_moves_the_curve_with_the_fingers(user, pixels, angle, phase, moved):
    before = [user.node(i) for i in (0, 5)]
    scroll(user.canvas, pixels, angle, phase)
    assert [user.node(i) - QPoint(*moved) for i in (0, 5)] == before


@pytest.mark.parametrize("pixels", [(0, 0), (0, 20), (0, 120)])
def test_a_wheel_zooms_even_where_it_reports_pixels(user, pixels):
    width = np.ptp(user.view()[:2])
    scroll(user.canvas, pixels, (0, 120), _Phase.NoScrollPhase)
    assert np.ptp(user.view()[:2]) == pytest.approx(width / 1.25)


def test_a_pinch_zooms_about_the_fingers(user):
    def under_the_fingers():
        return user.canvas.getViewBox().mapSceneToView(AT).toTuple()

    before, place = np.diff(user.view())[::2], under_the_fingers()
    kind, device = Qt.NativeGestureType.ZoomNativeGesture, QPointingDevice.primaryPointingDevice()
    send(user.canvas, QNativeGestureEvent(kind, device, 2, AT, AT, AT, 0.5, QPointF()))
    assert np.diff(user.view())[::2] == pytest.approx(before / 1.5)
    assert under_the_fingers() == pytest.approx(place, abs=0.01)


def test_a_double_click_on_an_axis_edits_its_name_and_unit(user):
    for which in "yx":
        user.double_click(on_axis(user, user.canvas, which))
        assert QApplication.activeModalWidget().focusWidget() is user.find(f"{which} name")
        user.type(f"{which} name", which.upper(), enter=False)
        user.type(f"{which} unit", "mm")
    document = user.editor.document
    assert [axis.label("") for axis in (document.x_axis, document.y_axis)] == ["X (mm)", "Y (mm)"]
    assert len(document.curve.nodes) == 6


def test_a_typed_range_is_shown_exactly_and_is_no_edit(user):
    before = user.view()
    user.keys("Ctrl+G")
    user.type("x from", 9, enter=False)
    user.type("x to", -20)
    assert "lower to a higher" in " ".join(user.texts())
    user.type("x from", -20, enter=False)
    user.type("x to", 120, enter=False)
    user.type("y to", 100)
    assert user.view() == [-20, 120, before[2], 100]
    assert not user.editor.history.undo_label


def test_a_range_is_typed_in_true_values_along_with_a_log_scale(user):
    user.keys("Ctrl+G")
    user.choose("y scale", "Logarithmic")
    user.type("y from", 0.1, enter=False)
    user.type("y to", 1000)
    assert user.view()[2:] == pytest.approx([-1, 3])


def test_both_ranges_can_be_typed_on_a_path(start):
    user = start(document_of([0, 4, 4, 0], [0, 0, 3, 3], kind="loop"))
    user.keys("Ctrl+G")
    for name, value in (("x from", 0), ("x to", 1), ("y from", 0), ("y to", 50)):
        user.type(name, value, enter=name == "y to")
    assert user.view() == [0, 1, 0, 50]
