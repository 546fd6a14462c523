"""Calls to the painter, kept as data so that two frames can be compared."""

from itertools import zip_longest
from typing import Any, NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRect, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPixmap
from shiboken6 import Shiboken

from pyqtgraph import functions  # isort: skip (after PySide6, which it then uses)

from core.arrays import Complexes

_SMOOTH = QPainter.RenderHint.Antialiasing
_BLEED = 6  # pixels by which the widest pen reaches beyond its line
_FEW_LINES = 150  # are drawn in less time than it takes to choose among them

# Two complex numbers lie in memory as a QLineF does, so Qt can read lines from this array.
_BUFFER = np.empty(8192, complex)
_LINES: Any = Shiboken.wrapInstance(_BUFFER.ctypes.data, QLineF)


class Batch(NamedTuple):
    """Things that are painted with one tool. Each row of `places` holds the pixels of one.

    A pen joins them in pairs, a pixmap lies between two corners, and a colour fills a polygon.
    """

    places: Complexes
    tool: QPen | QPixmap | QColor
    smooth: bool = False


def paint(painter: QPainter, batches: list[Batch], area: QRect) -> None:
    """Things that lie well to the left or the right of the area are left out."""
    left, right = area.left() - _BLEED, area.right() + _BLEED
    hinted = None
    for places, tool, smooth in batches:
        if not len(places):
            continue
        if smooth != hinted and not isinstance(tool, QPixmap):
            painter.setRenderHint(_SMOOTH, hinted := smooth)
        if isinstance(tool, QPen):  # Qt draws separate lines many times faster than a polyline
            if len(places) > _FEW_LINES:
                a, b = places[:, 0].real, places[:, 1].real
                near = (np.maximum(a, b) > left) & (np.minimum(a, b) < right)
                places = places.compress(near, axis=0)
            painter.setPen(tool)
            for first in range(0, places.size, len(_BUFFER)):
                ends = places.ravel()[first : first + len(_BUFFER)]
                _BUFFER[: len(ends)] = ends
                painter.drawLines(_LINES, len(ends) // 2)
        elif isinstance(tool, QPixmap):
            for corner, opposite in places.tolist():
                if corner.real < right and opposite.real > left:
                    painter.drawPixmap(QPointF(corner.real, corner.imag), tool)
        else:
            polygon = functions.create_qpolygonf(places.size)
            functions.ndarray_from_qpolygonf(polygon).view(complex)[:] = places.T
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(tool)
            painter.drawPolygon(polygon)


def changed_area(before: list[Batch], after: list[Batch]) -> QRect:
    """A rectangle outside which the two frames are the same."""
    parts: list[Complexes] = []
    for old, new in zip_longest(before, after):
        if old is new:
            continue
        if old and new and old.tool is new.tool and old.smooth == new.smooth:
            parts += _unlike_rows(old.places, new.places)
        else:
            parts += [batch.places for batch in (old, new) if batch]
    if not parts or not (points := np.concatenate(parts, axis=None)).size:
        return QRect()
    x, y = points.real, points.imag
    edges = x.item(x.argmin()), y.item(y.argmin()), x.item(x.argmax()), y.item(y.argmax())
    left, top, right, bottom = [int(min(max(edge, -1e5), 1e5)) for edge in edges]
    return QRect(left - _BLEED, top - _BLEED, right - left + 2 * _BLEED, bottom - top + 2 * _BLEED)


def _unlike_rows(old: Complexes, new: Complexes) -> list[Complexes]:
    """What is left of each, without the rows with which both begin and end."""
    rows, width = min(len(old), len(new)), old.shape[1]
    if rows < 8 or width != new.shape[1]:
        return [old, new]
    a, b = old.view(float).ravel(), new.view(float).ravel()  # which compare faster
    size, row = 2 * rows * width, 2 * width
    first = int((a[:size] != b[:size]).argmax()) // row
    last = min(int((a[-size:] != b[-size:])[::-1].argmax()) // row, rows - first)
    return [old[first : len(old) - last], new[first : len(new) - last]]
