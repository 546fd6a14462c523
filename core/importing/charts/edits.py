"""Edits that concern the backdrop, a scanned chart: placing it, and tracing one of its lines."""

from dataclasses import replace
from functools import partial

import numpy as np

from ...arrays import Complexes, Floats, paired
from ...document.backdrop import Affine, Backdrop, Calibration
from ...document.curve import GEOMETRIES, Curve, Fit
from ...document.editing.edits import add_curves
from ...document.editing.fitting import Fitted, fit_curve
from ...document.model import Document
from ...errors import BattenError
from ...plot.view.viewport import Range
from ...progress import Progress, silent, stage
from ...splines.axes import Axis
from ...splines.fitting.goals import Automatic
from ...splines.interpolation.ends import End
from ...splines.interpolation.rules import Slope
from ...splines.points import DataPoints, P
from .centre_line import centre_line
from .marks import guess_marks
from .raster import Pixels

_RIPPLE = 0.15  # pixels: a smoothed line wavers by up to this, which no fit should follow


def add_backdrop(
    document: Document, content: bytes, pixels: Pixels, across: Range, up: Range
) -> Document:
    """Adds an image as the backdrop: over these ranges, or if there are no points, in pixels."""
    height, width = pixels.shape[:2]
    marks = np.array(guess_marks(pixels))
    x, y = marks[:2].real, height - marks[2:].imag
    if document.point_count or document.has_log:
        x = document.x_axis.true(np.interp(x, (0, width), across))
        y = document.y_axis.true(np.interp(y, (0, height), up))
    calibration = Calibration(tuple(marks.tolist()), (*x.tolist(), *y.tolist()))
    return replace(document, backdrop=Backdrop(content, width, height, calibration))


def calibrate(
    document: Document, calibration: Calibration, x_axis: Axis, y_axis: Axis, carry: bool
) -> Document:
    """Sets the backdrop's scale. With `carry`, the curves move too, and so stay on its lines."""
    assert document.backdrop is not None
    calibration.check(x_axis, y_axis)
    backdrop = replace(document.backdrop, calibration=calibration, calibrated=True, visible=True)
    placed = replace(document, backdrop=backdrop, x_axis=x_axis, y_axis=y_axis)
    if not carry:
        return placed
    return replace(placed, curves=tuple(_carried(c, document, placed) for c in document.curves))


def trace_line(
    document: Document,
    pixels: Pixels,
    click: complex,
    reach: float,
    join: bool = False,
    progress: Progress = silent,
) -> Fitted:
    """Fits a curve to the line at a click, which is in the backdrop's pixels as `reach` is.

    That is the active curve if it is empty or the points are to `join` its own, or else a new one.
    """
    assert document.backdrop is not None
    frame, place = document.backdrop.calibration.frame, _placement(document)
    if document.curve.nodes and not join:
        document = add_curves(document, Curve(geometry=GEOMETRIES[document.curve.kind]))
    curve, data = document.curve, document.curve.fit.data
    earlier = [paired(*document.splined(data.take(data.flags("used"))))] if join and data else []
    follow = partial(centre_line, pixels, click, reach, frame, progress=stage(progress, 0, 0.7))
    if curve.is_graph:
        data = _graph_data(document, np.hstack([*earlier, place(follow(graph=True))]))
    elif earlier:
        raise BattenError("Only a graph can take in a second stretch of a line.")
    else:
        z = place(follow(graph=False))
        found = document.true(z.real, z.imag)
        data = DataPoints(found.x, found.y)
    curve = replace(curve.with_fit(data=data, absolute_sigma=True), visible=True)
    return fit_curve(document.with_curve(curve), Automatic(), stage(progress, 0.7, 1))


def _graph_data(document: Document, z: Complexes) -> DataPoints:
    """Traced points in order of x, each with an uncertainty that grows where the line is steep."""
    z, place = z[np.argsort(z.real)], _placement(document)
    width = np.hypot(place.across.real, place.up.real)  # of a pixel, in splined values
    height = np.hypot(place.across.imag, place.up.imag)
    in_pixels = paired(z.real / width, z.imag / height)
    direction = np.exp(1j * np.angle(np.gradient(in_pixels)))
    scatter = np.median(np.abs((np.diff(in_pixels, 2) / direction[1:-1]).imag))
    sigma = max(_RIPPLE, scatter) * height / direction.real.clip(0.05)
    found = document.true(z.real, z.imag)
    assert document.backdrop is not None
    x = found.x
    for value in document.backdrop.calibration.values[:2]:  # an end on an axis is at 0, not 1e-15
        x = np.where(np.abs(z.real - document.x_axis.splined(value)) < 1e-3 * width, value, x)
    return DataPoints(x, found.y, sigma * document.y_axis.rate(z.imag))


def _placement(document: Document) -> Affine:
    assert document.backdrop is not None
    return document.backdrop.calibration.placement(document.x_axis, document.y_axis)


def _carried(curve: Curve, old: Document, new: Document) -> Curve:
    """The curve in the new calibration's values, so that it stays on the same pixels."""
    before, after = _placement(old), _placement(new)

    def step(way: complex) -> complex:
        return complex(after.linear()(before.linear().inverse(np.array(way))))

    def points(given: P) -> P:
        z = after(before.inverse(paired(*old.splined(given))))
        return replace(given, x=new.x_axis.true(z.real), y=new.y_axis.true(z.imag))

    def slope(given: Slope) -> Slope:
        way = curve.shape_type.tangent(given)
        return curve.shape_type.slope(step(way) * abs(way) / (abs(step(way)) or 1)) or given

    def end(given: End) -> End:
        return End(given.kind, slope(given.values)) if given.kind == "slope" else given

    def data(given: DataPoints) -> DataPoints:
        moved = points(given)
        if given.sigma is None:
            return moved
        was, now = (d.y_axis.rate(d.splined(p)[1]) for d, p in ((old, given), (new, moved)))
        return replace(moved, sigma=given.sigma * (abs(step(1j).imag) or 1) * now / was)

    nodes = points(curve.nodes)
    if curve.is_graph and (np.diff(nodes.x) <= 0).any():
        raise BattenError(
            f"{curve.name} would run backwards if it moved with the picture. Check the x values, "
            "or leave the curves where they are."
        )
    carried = replace(
        curve.with_known_ends(*(list(map(end, known)) for known in curve.known_ends)),
        nodes=nodes,
        pins={i: pin.mapped(slope) for i, pin in curve.pins.items()},
    ).with_fit(data=curve.fit.data and data(curve.fit.data))
    return carried.with_fit(x_range=_carried_range(curve, carried.points_to_fit.x))


def _carried_range(curve: Curve, moved: Floats) -> tuple[float, float]:
    """The range of x that holds the same points, once they have moved to these x."""
    (low, high), x = curve.fit.x_range, curve.points_to_fit.x
    within = np.unique(moved[(low <= x) & (x <= high)]).tolist()
    if len(within) < 2:
        return Fit.x_range
    return within[0] if low > -np.inf else low, within[-1] if high < np.inf else high
