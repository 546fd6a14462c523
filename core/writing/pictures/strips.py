"""The low plots under the main one: differences, derivatives and a path's curvature."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ...analysis.scene import Scene
from ...arrays import Floats
from ...document.model import Document
from ...drawing.viewport import Viewport, padded
from ...live.cached_shape import CachedShape
from ...spline.shape import Shape
from ..drawn import Drawn
from . import svg
from .axes import Frame, Scale
from .layers import bound_lines
from .lines import line_style, spread, traced

_HEIGHT = 112.0
_SAMPLES = 3000


class Strip(NamedTuple):
    frame: Frame
    draw: Callable[[Viewport], Iterator[str]]


def strips(scene: Scene, curves: list[Drawn], x: Scale, derivatives: bool) -> Iterator[Strip]:
    """They show the active curve and its overlays. A graph's share the main plot's `x`."""
    document = scene.document
    overlays = [(curve, curve.overlay.difference) for curve in curves if curve.overlay]
    own = [(c, c.cached) for c in curves if c.cached is scene.active or c.overlay]
    if document.curve.kind == "graph":
        if overlays:  # the polynomial's difference dwarfs all others, so it is plotted only alone
            overlays = [pair for pair in overlays if not pair[0].is_polynomial] or overlays
            log = " in log y" if document.y_axis.scale == "log" else ""
            yield _graph_strip(scene, overlays, x, 0, f"Difference{log}")
        for order in (1, 2) if derivatives else ():
            yield _graph_strip(scene, own, x, order, _derivative_caption(document, order))
        return
    if overlays:
        yield _path_strip(overlays, lambda shape, t: np.abs(shape.position(t)), "Distance")
    if derivatives:
        yield _path_strip(own, lambda shape, t: shape.curvature(t), "Curvature")


def _graph_strip(
    scene: Scene, lines: list[tuple[Drawn, CachedShape]], x: Scale, order: int, caption: str
) -> Strip:
    ranges = np.array([cached.value_range(order) for _, cached in lines])
    y = Scale(*padded(*spread([curve for curve, _ in lines], ranges), 0.1), caption)

    def draw(view: Viewport) -> Iterator[str]:
        if order:
            yield from bound_lines(scene, view, order)
        for curve, cached in lines:
            yield from svg.polyline(traced(cached, view, order), **line_style(curve, 0.85))

    return Strip(Frame(x, y, _HEIGHT), draw)


def _path_strip(
    lines: list[tuple[Drawn, CachedShape]], measure: Callable[[Shape, Floats], Floats], caption: str
) -> Strip:
    knots = lines[0][1].shape.knots
    t = np.linspace(knots[0], knots[-1], _SAMPLES)
    if len(knots) < _SAMPLES:  # both sides of each node, where the curvature peaks or jumps
        t = np.unique(np.concatenate([t, knots, np.nextafter(knots[1:], -np.inf)]))
    values = np.array([measure(cached.shape, t) for _, cached in lines])
    finite = values[np.isfinite(values)]
    y = Scale(*padded(finite.min(initial=0), finite.max(initial=0), 0.1), caption)

    def draw(view: Viewport) -> Iterator[str]:
        for (curve, _), own in zip(lines, values, strict=True):
            yield from svg.polyline(view.pixel(t, own), **line_style(curve, 0.85))

    return Strip(Frame(Scale(*padded(t[0], t[-1], 0.02), "Parameter t"), y, _HEIGHT), draw)


def _derivative_caption(document: Document, order: int) -> str:
    """As on the screen, the derivatives are those of the curve that is splined."""
    x, y = document.x_axis, document.y_axis
    name, power = ("S′", "") if order == 1 else ("S″", "²")
    if "log" in (x.scale, y.scale):
        over, of = "(log x)" if x.scale == "log" else "x", " log y" if y.scale == "log" else "y"
        return f"d{power}{of} / d{over}{power}"
    per = "s" if x.scale == "date" else x.unit
    if not (y.unit and per):
        return name
    return f"{name} ({y.unit}/{per if per.isalpha() or len(per) < 3 else f'({per})'}{power})"
