"""Limits as walls on the plots, and what of a wall the pointer can take hold of."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...arrays import Floats
from ...colours import BROKEN_LIMIT, Stroke
from ...document.model import Document
from ...splines.axes import Axes, Axis
from ...splines.limits.limit import Limit, splined_limits
from ..items import Fill, Item, Marker
from ..state import PlotState
from ..view.snapping import landing
from ..view.viewport import Viewport

_LINE = Stroke(BROKEN_LIMIT, (4, 3), 1.0)
_BODY = Fill(BROKEN_LIMIT, 0.16)
_END = Marker(BROKEN_LIMIT, BROKEN_LIMIT, 3.6, "diamond")
_THICKNESS, _REACH = 6.0, 5.0  # pixels


class Wall(NamedTuple):
    """The active curve's limit of this `number`, in the splined values of one plot.

    The curve must stay under it if `side` is +1, and over it if −1. With 0 the limit has no height
    on any plot, and a line along the foot of the canvas shows its stretch.
    """

    number: int
    level: float
    side: int
    spans: tuple[tuple[float, float], ...]
    ends: tuple[float, float]  # of its stretch
    is_movable: bool  # whether its level is a bound that the user gives

    def extent(self, low: float, high: float) -> Floats:
        shown = any(start <= high and low <= stop for start, stop in self.spans)
        return np.array([self.level] * (shown and self.side != 0))

    def items(self, view: Viewport) -> Iterator[Item]:
        row = self.row(view)
        if not view.top <= row <= view.bottom:
            return
        for start, stop in self.spans:
            if start <= view.x1 and view.x0 <= stop:
                line = view.column(np.array([max(start, view.x0), min(stop, view.x1)])) + 1j * row
                yield Item(np.append(line, line[::-1] - 1j * self.side * _THICKNESS), _BODY)
                yield Item(line, _LINE, "Limit")
        if ends := [complex(view.column(x), row) for x in self.ends if view.x0 <= x <= view.x1]:
            yield Item(ends, _END)

    def row(self, view: Viewport) -> float:
        return float(view.row(self.level)) if self.side else view.bottom - 8 - 7 * (self.number % 3)


class Grip(NamedTuple):
    """A wall, held by its start (0) or its end (1), or with None by its height."""

    wall: Wall
    end: int | None


def walls(plot: PlotState, derivative: int | None) -> list[Wall]:
    """Those on the plot of a graph's derivative, or with None, on that of a path's curvature."""
    document, curve, found = plot.document, plot.document.curve, []
    if plot.live is None or not curve.limits or curve.is_graph == (derivative is None):
        return []
    first, last = plot.live.parameters[[0, -1]].tolist()
    period = (first, last) if curve.ends_tied else None
    limits = splined_limits(curve.limits, Axes(document.x_axis, document.y_axis), period)
    for i, limit in enumerate(limits):
        kind, spans = limit.kind, limit.spans
        if period and not limit.is_everywhere:
            spans = tuple((max(start, first), min(stop, last)) for start, stop in spans)
        if derivative is None:
            sides = (1, -1) if curve.geometry.applicable((limit,)) else ()
            found += [
                Wall(i, side / limit.bound, side, spans, limit.stretch, True) for side in sides
            ]
        elif kind.derivative is None or not kind.sign:
            found += [Wall(i, 0.0, 0, spans, limit.stretch, False)] * (
                derivative == 0 and not limit.is_everywhere
            )
        elif kind.derivative == derivative:
            found.append(Wall(i, limit.bound, kind.sign, spans, limit.stretch, kind.valued))
    return found


def grip_at(shown: list[Wall], view: Viewport, pixel: complex) -> Grip | None:
    """The nearest end of a wall within reach of a pixel, or else the nearest wall."""
    ends, heights = [], []
    for wall in shown:
        row, x = wall.row(view), view.data(pixel)[0]
        for end, at in enumerate(wall.ends):
            if (away := abs(complex(view.column(at), row) - pixel)) <= 1.5 * _REACH:
                ends.append((away, Grip(wall, end)))
        away = abs(row - pixel.imag)
        if wall.is_movable and away <= _REACH and any(a <= x <= b for a, b in wall.spans):
            heights.append((away, Grip(wall, None)))
    return min(ends or heights, key=lambda each: each[0], default=(0, None))[1]


def dragged(document: Document, grip: Grip, view: Viewport, by: complex, snap: bool) -> Limit:
    """The wall's limit after a drag by so many pixels. An end stops at the other one."""
    wall, limit = grip.wall, document.curve.limits[grip.wall.number]
    if grip.end is None:
        level, is_value = wall.level - by.imag * view.pixel_height, limit.kind.derivative == 0
        if limit.kind.derivative is None:
            level = max(wall.side * level, view.pixel_height)
            precision = view.pixel_height / level**2
            bound = landing(1 / level, min(precision, 0.1 / level), Axis(), 0.0 if snap else None)
            return replace(limit, bound=bound or 1 / level)
        axis, step = (document.y_axis, document.grid[1]) if is_value else (Axis(), 0.0)
        return replace(limit, bound=landing(level, view.pixel_height, axis, step if snap else None))
    at, nodes = wall.ends[grip.end] + by.real * view.pixel_width, document.curve.nodes.x
    x = landing(at, view.pixel_width, document.x_axis, document.grid[0] if snap else None)
    start, stop = limit.stretch
    if document.curve.ends_tied:  # it stays in the period, and on its own side of the other end
        start, stop = limit.in_period(nodes.item(0), nodes.item(-1)).stretch
        x = min(max(x, nodes.item(0)), nodes.item(-1))
    if start > stop:
        beside = np.nextafter((stop, start)[grip.end], (np.inf, -np.inf)[grip.end]).item()
        stretch = (start, min(x, beside)) if grip.end else (max(x, beside), stop)
    else:
        stretch = (start, max(x, start)) if grip.end else (min(x, stop), stop)
    return replace(limit, stretch=stretch)
