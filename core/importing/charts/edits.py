"""Edits that concern the backdrop, a scanned chart: adding it, and calibrating it."""

from dataclasses import replace

import numpy as np

from ...arrays import Floats, paired
from ...document.backdrop import Backdrop, Calibration
from ...document.curve import Curve, Fit
from ...document.model import Document
from ...errors import BattenError
from ...plot.view.viewport import Range
from ...splines.axes import Axis
from ...splines.interpolation.ends import End
from ...splines.interpolation.rules import Slope
from ...splines.points import DataPoints, P
from .marks import guess_marks
from .raster import Pixels
from .tracing import placement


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


def _carried(curve: Curve, old: Document, new: Document) -> Curve:
    """The curve in the new calibration's values, so that it stays on the same pixels."""
    before, after = placement(old), placement(new)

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
