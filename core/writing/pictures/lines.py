"""The curves of a picture: the range that holds them, and their lines."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...arrays import Complexes, Floats
from ...colours import Stroke
from ...drawing.graph_trace import trace_graph
from ...drawing.path_trace import trace_path
from ...drawing.viewport import Viewport
from ...errors import BattenError
from ...live.cached_shape import CachedShape
from ...progress import Progress, stage
from ...spline.path import Path
from ..drawn import Drawn
from . import svg

CURVE_WIDTH, OVERLAY_WIDTH = 2.0, 1.5

_DENSE = 2000  # segments, past which Qt is given a traced line, and the pen is thin
_FINE, _COARSE = 2560, 1024  # pixels across a plot for tracing: for print, and for a dense curve
_SWING = 1.0  # how many heights of the other curves the single polynomial may add on each side


class Box(NamedTuple):
    x0: float
    x1: float
    y0: float
    y1: float

    def joined(self, other: "Box") -> "Box":
        return Box(*(pick(a, b) for pick, a, b in zip((min, max) * 2, self, other, strict=True)))


def extent(curves: list[Drawn]) -> Box:
    boxes = np.array([_box(curve.cached) for curve in curves])
    box = Box(float(boxes[:, 0].min()), float(boxes[:, 1].max()), *spread(curves, boxes[:, 2:]))
    if not np.abs(box).max() < 1e305:
        raise BattenError("The curve's values are too large to draw. Rescale x or y.")
    return box


def spread(curves: list[Drawn], ranges: Floats) -> tuple[float, float]:
    """What holds each curve's range, but for swings of the polynomial that would dwarf them."""
    tame = ranges[[not curve.is_polynomial for curve in curves]]
    low, high = float(ranges.min()), float(ranges.max())
    if not tame.size or not np.ptp(tame) > 1e-9 * (high - low):
        return low, high
    reach = _SWING * float(np.ptp(tame))
    return max(low, float(tame.min()) - reach), min(high, float(tame.max()) + reach)


def curve_lines(
    curves: list[Drawn], view: Viewport, exact: bool, progress: Progress, pen: float = 1.0
) -> Iterator[str]:
    """Unless `exact`, a dense curve is traced. `pen` scales the widths of the lines."""
    for i, curve in enumerate(curves):
        shape, report = curve.cached.shape, stage(progress, i / len(curves), (i + 1) / len(curves))
        report(0.0)
        style = line_style(curve, pen)
        if curve.is_polynomial or (is_dense(curve.cached) and not exact):
            yield from svg.polyline(traced(curve.cached, view), **style)
        else:
            yield from svg.beziers(shape, view, curve.name, style, report)


def line_style(curve: Drawn, pen: float = 1.0) -> dict[str, object]:
    if is_dense(curve.cached):
        return svg.pen(Stroke(curve.stroke.colour), 0.75 * pen) | {"stroke_linejoin": "bevel"}
    return svg.pen(curve.stroke, pen * (OVERLAY_WIDTH if curve.overlay else CURVE_WIDTH))


def is_dense(curve: CachedShape) -> bool:
    return len(curve.shape.knots) > _DENSE


def traced(curve: CachedShape, view: Viewport, derivative: int = 0) -> Complexes:
    fine, scale = finer(view, _COARSE if is_dense(curve) else _FINE)
    if isinstance(curve.shape, Path):
        line = trace_path(curve, fine)
        cells = np.round(line)  # of the vertices that crowd into one, the first will do
        return line[np.append(True, cells[1:] != cells[:-1])] / scale
    return _cut_off(trace_graph(curve, fine, derivative) / scale, view)


def finer(view: Viewport, pixels: int = _FINE) -> tuple[Viewport, float]:
    """The view on a grid fine enough to trace on, and how many of its pixels make one."""
    scale = pixels / max(view.width, view.height)
    left, top, width, height = (scale * v for v in (view.left, view.top, view.width, view.height))
    return replace(view, left=left, top=top, width=width, height=height), scale


def _cut_off(line: Complexes, view: Viewport) -> Complexes:
    """A graph's line, left out where it runs above or below the view."""
    side = (line.imag > view.bottom).astype(int) - (line.imag < view.top)
    around = np.pad(side, 1, "edge")
    away = (side != 0) & (around[:-2] == side) & (around[2:] == side)
    return np.where(away, np.nan, line.real + 1j * line.imag.clip(view.top, view.bottom))


def _box(curve: CachedShape) -> Box:
    if isinstance(curve.shape, Path):
        return Box(*curve.value_range(0, 0), *curve.value_range(0, 1))
    first, last = curve.shape.knots[[0, -1]].tolist()
    return Box(first, last, *curve.value_range())
