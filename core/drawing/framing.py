"""The range in which a scene is shown."""

import numpy as np

from ..analysis.scene import Scene
from ..spline.path import Path

Range = tuple[float, float]

_EMPTY = (0.0, 10.0)
_SWING = 1.0  # an overlay or a limit widens the range by at most so many times the curves' own


def bounds(scene: Scene) -> tuple[Range, Range]:
    """The x and y of the visible curves, with the active one's data, overlays and bounds."""
    document = scene.document
    xs: list[float] = []
    ys: list[float] = []
    for i, (curve, live) in enumerate(zip(document.curves, scene.curves, strict=True)):
        if not curve.visible:
            continue
        if live is None:
            xs, ys = [*xs, *scene.nodes(i)[0]], [*ys, *scene.nodes(i)[1]]
        elif isinstance(live.shape, Path):
            xs, ys = [*xs, *live.value_range(0, 0)], [*ys, *live.value_range(0, 1)]
        else:
            xs, ys = [*xs, *live.x[[0, -1]]], [*ys, *live.value_range()]
    if not xs:
        return _EMPTY, _EMPTY
    if data := document.curve.data:
        xs += list(document.x_axis.splined(np.array([data.x.min(), data.x.max()])))
        ys += list(document.y_axis.splined(np.array([data.y.min(), data.y.max()])))
    low, high = float(min(ys)), float(max(ys))
    extra = [check.level for check in scene.limit_checks() if check.limit.derivative == 0]
    for overlay in scene.overlays:
        extra += overlay.cached.value_range(0, len(overlay.cached.shape.components) - 1)
    reach = _SWING * (high - low)
    ys += [min(max(value, low - reach), high + reach) for value in extra if np.isfinite(value)]
    return (float(min(xs)), float(max(xs))), (float(min(ys)), float(max(ys)))


def suits_equal_scale(scene: Scene) -> bool:
    """A path does, unless its x and y are such unlike things that it would become a sliver."""
    document = scene.document
    if document.curve.kind == "graph" or {document.x_axis.scale, document.y_axis.scale} != {
        "linear"
    }:
        return False
    units = {document.x_axis.unit, document.y_axis.unit}
    if len(units - {""}) > 1:
        return False
    (x0, x1), (y0, y1) = bounds(scene)
    return x0 == x1 or y0 == y1 or 1 / 60 < (y1 - y0) / (x1 - x0) < 8


def alike(one: tuple[Range, Range], other: tuple[Range, Range]) -> bool:
    """Whether a view that suits the one will do for the other: x mostly shared, y not apart."""
    ((a0, a1), (low, high)), ((b0, b1), (other_low, other_high)) = one, other
    shared = min(a1, b1) - max(a0, b0) >= 0.25 * (max(a1, b1) - min(a0, b0))
    return shared and low <= other_high and other_low <= high
