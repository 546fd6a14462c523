"""A frame repaints only what differs from the one before."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint

from core.colours import Stroke
from core.plot.items import Item
from core.plot.view.viewport import Viewport
from core.splines.points import DataPoints
from gui.plots.plot import Plot
from gui.plots.renderer import Renderer
from tests.documents import curve_of, document_of

X = np.arange(400.0)
PLAIN = document_of(X, np.sin(X / 30))
FEW = document_of(X[:40], np.sin(X[:40] / 3))
DATA = DataPoints(X[:390] / 10, np.sin(X[:390] / 30))
BUSY = replace(
    FEW.with_curve(
        curve_of(FEW.curve.nodes, function="sin(x/3)", limits={"y_max": 0.9}, data=DATA)
    ),
    overlays=("not-a-knot", "pchip"),
    aids=frozenset({"comb", "marks"}),
    span=(3.0, 30.0),
)
LOOP = document_of(np.cos(X[:60] / 10), np.sin(X[:60] / 10), kind="loop", limits={"radius": 0.5})


def on_the_screen(user):
    return user.window.screen().grabWindow(user.window.winId()).toImage()


@pytest.mark.parametrize("document", [PLAIN, BUSY, LOOP], ids=["plain", "busy", "loop"])
def test_repainting_only_what_changed_gives_the_whole_picture(start, document):
    user = start(document)
    node, frames = user.node(len(document.curve.nodes) // 2), []
    user.press(node)
    for step in (20, -40, 35):
        user.move(node + QPoint(step // 4, step))
        frames.append(on_the_screen(user))
        user.window.repaint()
        assert frames[-1] == on_the_screen(user)
    user.release(node)
    assert frames[0] != frames[1]


def test_dashes_go_on_round_a_corner_and_across_a_lifted_pen(start):
    renderer = Renderer(Viewport(0, 1, 0, 1, 0, 0, 100, 100), start(FEW).canvas)
    line = np.array([0, 11, 11, 11 + 5j, np.nan, 50, 60])
    pieces = renderer.batch(Item(line, Stroke("#000000", (2, 1), 3.0))).places
    assert pieces.tolist() == [[0, 6], [9, 11], [11, 11 + 4j], [52, 58]]


def test_a_drag_repaints_a_narrow_part_and_leaves_the_background_alone(start, monkeypatch):
    backgrounds, widths, paint = [], [], Plot.paintEvent
    monkeypatch.setattr("gui.plots.canvas.BACKGROUND", [lambda *_: backgrounds.append(1) or []])
    monkeypatch.setattr(
        Plot, "paintEvent", lambda p, e: widths.append(e.rect().width()) or paint(p, e)
    )
    user = start(PLAIN)
    node = user.node(200)
    user.press(node)
    user.move(node + QPoint(0, 10))
    backgrounds.clear()
    widths.clear()
    user.move(node + QPoint(0, 30))
    assert widths and max(widths) < user.canvas.width() / 3
    user.release(node + QPoint(0, 30))
    assert not backgrounds
