"""The range in which a scene is shown."""

import numpy as np

from ...analysis.bands import shown_bands
from ...analysis.scene import Scene
from ...arrays import Floats
from ...document.curve import Curve
from ...document.model import Document
from ...splines.live.cached_shape import CachedShape
from .plotters import plotter_of
from .viewport import Range, Viewport, padded

_EMPTY = (0.0, 10.0)


def curve_bounds(curve: CachedShape) -> tuple[Range, Range]:
    return plotter_of(curve.shape).bounds(curve)


def spanning(values: list[float], lesser: list[float]) -> Range:
    """The range of the values, widened by at most its own size on each side for the lesser ones."""
    low, high = float(min(values)), float(max(values))
    reach = high - low
    near = np.clip(lesser, low - reach, high + reach)
    return float(np.fmin.reduce(near, initial=low)), float(np.fmax.reduce(near, initial=high))


def bounds(scene: Scene, bare: bool = False, left_out: bool = True) -> tuple[Range, Range]:
    """The x and y of the visible curves and overlays; unless `bare`, of data, limits and span too.

    The single polynomial, a band, a limit and the span count for less: they may dwarf the curves.
    Data points that are left out of the fit count only with `left_out`.
    """
    document, active = scene.document, scene.active
    boxes: list[tuple[Range, Range]] = []
    lesser_x: list[float] = []
    lesser_y: list[float] = []
    for i, (curve, live) in enumerate(zip(document.curves, scene.curves, strict=True)):
        if curve.visible and len(curve.nodes):
            boxes.append(curve_bounds(live) if live else _corners(*scene.nodes(i)))
            if curve.fit.data and not bare:
                boxes.append(_data_bounds(document, curve, left_out))
                for band, of in shown_bands(document, i)[:1]:
                    _, low, high = band.outline(document.level, of)
                    lesser_y += [low.min(), high.max()]
    if not boxes:
        return _EMPTY, _EMPTY
    if active and document.curve.visible:
        for overlay in scene.overlays:
            if overlay.key == "polynomial":
                lesser_y += overlay.cached.value_range()
            else:
                boxes.append(curve_bounds(overlay.cached))
        if not bare:
            lesser_x = span_edges(scene)
            lesser_y += [active.shape.position(x).imag for x in lesser_x]
            lesser_y += [c.level for c in scene.limit_checks() if c.limit.kind.derivative == 0]
    xs, ys = ([value for box in boxes for value in box[axis]] for axis in (0, 1))
    return spanning(xs, lesser_x), spanning(ys, lesser_y)


def framed(scene: Scene, across: float, up: float, left_out: bool = True) -> tuple[Range, Range]:
    """The bounds with these shares of them as margins."""
    x, y = bounds(scene, left_out=left_out)
    return padded(*x, across), padded(*y, up)


def with_backdrop(document: Document, x: Range, y: Range) -> tuple[Range, Range]:
    """These ranges, widened to take in the chart behind the curves."""
    if not (document.backdrop and document.backdrop.visible):
        return x, y
    z = document.backdrop.corners(document.x_axis, document.y_axis)
    if document.point_count:
        z = np.append(z, [complex(x[0], y[0]), complex(x[1], y[1])])
    return _corners(z.real, z.imag)


def span_edges(scene: Scene) -> list[float]:
    """The two splined x between which an area is shown, if one is."""
    document, axis = scene.document, scene.document.x_axis
    if document.span is None or scene.active is None or not axis.shows(document.span):
        return []
    return plotter_of(scene.active.shape).uprights([float(axis.splined(x)) for x in document.span])


def suits_equal_scale(scene: Scene) -> bool:
    """Whether x and y should have one scale: for a path, unless units differ or it is a sliver."""
    document = scene.document
    x, y = document.x_axis, document.y_axis
    shown = (plotter_of(curve.shape_type) for curve in document.curves if curve.visible)
    if (
        not any(plotter.keeps_proportions for plotter in shown)
        or not x.scale == y.scale == "linear"
    ):
        return False
    if x.unit and y.unit:
        return x.unit == y.unit
    (x0, x1), (y0, y1) = bounds(scene, bare=True)
    return x0 == x1 or y0 == y1 or 1 / 60 < (y1 - y0) / (x1 - x0) < 8


def still_serves(view: Viewport, old: tuple[Range, Range], new: tuple[Range, Range]) -> bool:
    """Whether a view of the old bounds will do for the new: alike, and as much in sight."""

    def shows(box: tuple[Range, Range]) -> bool:
        return bool(view.shows(view.pixel(*np.array(box)), 1).all())

    alike = (
        min(a1, b1) - max(a0, b0) >= 0.25 * (max(a1, b1) - min(a0, b0))
        for (a0, a1), (b0, b1) in zip(old, new, strict=True)
    )
    return all(alike) and (shows(new) or not shows(old))


def _data_bounds(document: Document, curve: Curve, left_out: bool) -> tuple[Range, Range]:
    """The data's bounds. Points left out count for less in y, and only within the others' x."""
    data, used = curve.points_to_fit, curve.used
    x, y = document.splined(data)
    if used.all() or not used.any():
        return _corners(x, y)
    across, up = _corners(x[used], y[used])
    if not left_out:
        return across, up
    in_range = y[(x >= across[0]) & (x <= across[1])]
    return (x.min(), x.max()), spanning(list(up), [in_range.min(), in_range.max()])


def _corners(x: Floats, y: Floats) -> tuple[Range, Range]:
    return (x.min(), x.max()), (y.min(), y.max())
