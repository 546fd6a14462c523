"""The window as docs/python.md has released it, reached by nothing but what that page lists."""

import numpy as np
import pyqtgraph
import pytest
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel, QWidget

import core
from gui import open_window


@pytest.fixture
def opened(qapp, tmp_path):
    windows = []

    def open_one(name=None, text=None):
        if text:
            (tmp_path / name).write_text(text)
        windows.append(open_window(path=str(tmp_path / name)) if name else open_window())
        QTest.qWait(20)
        return windows[-1]

    yield open_one
    for window in windows:
        window.close()
        window.deleteLater()
    qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def test_the_spline_follows_a_drag_on_the_canvas(opened):
    window = opened("points.csv", "0,1\n1,3\n2,2\n4,5\n")
    canvas = window.findChild(QWidget, "canvas")
    assert window.isVisible() and isinstance(canvas, pyqtgraph.PlotWidget)
    assert isinstance(window.spline, core.Spline) and window.spline.y.tolist() == [1, 3, 2, 5]
    start, stop = (
        canvas.mapFromScene(canvas.getViewBox().mapViewToScene(QPointF(2, y))) for y in (2, 4)
    )
    QTest.mousePress(canvas.viewport(), Qt.MouseButton.LeftButton, pos=start)
    QTest.mouseMove(canvas.viewport(), stop)
    QTest.qWait(50)
    in_mid_drag = window.spline.y[2]
    QTest.keyClick(canvas, Qt.Key.Key_Escape)
    QTest.mouseRelease(canvas.viewport(), Qt.MouseButton.LeftButton, pos=stop)
    assert in_mid_drag == pytest.approx(4, abs=0.1)


def test_a_loop_on_a_log_axis_is_a_path_in_logarithms(opened):
    window = opened(
        "loop.batten",
        '{"format": "batten", "version": 1, "y_axis": {"scale": "log"}, "curves": '
        '[{"kind": "loop", "nodes": {"x": [0, 4, 2], "y": [1, 10, 1000]}}]}',
    )
    assert isinstance(window.spline, core.Path)
    np.testing.assert_allclose(window.spline.points, [(0, 0), (4, 1), (2, 3)])


def test_too_few_nodes_give_no_spline(opened):
    text = '{"format": "batten", "version": 1, "curves": [{"nodes": {"x": [0], "y": [1]}}]}'
    assert opened("one.batten", text).spline is None


def test_a_file_that_cannot_be_read_gets_a_message_in_the_window(opened):
    labels = opened("missing.csv").findChildren(QLabel)
    assert any("missing.csv" in label.text() and label.isVisible() for label in labels)
