"""An SVG in each style: the figure, the bare curves, or the bare curves at true scale."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...document.curve import Curve
from ...document.model import Document
from ...errors import BattenError, quoted
from ...plot.layers.main import traced
from ...plot.state import CURVE_WIDTH, exported_plot
from ...plot.view.framing import bounds, suits_equal_scale
from ...plot.view.viewport import Range, Viewport, padded
from ...splines.axes import Axis
from ...units import LENGTH_UNITS
from ..job import Job
from . import svg
from .figure import DETAIL, WIDTH, Figure

_BARE_HEIGHT = 440.0
_SCALE_LINE = 1 / 400  # the width of a line at true scale, as a share of the longer side
_SIZES = 1e-3, 1e8  # in mm, of a drawing at true scale
_MOST_FOR_QT = 2000  # knots


def write_svg(job: Job, exact: bool = True) -> Iterator[str]:
    """The SVG's text. Unless `exact`, a curve of very many segments is a polyline, for Qt."""
    document = job.document
    if not job.options.view:
        document = replace(document, curves=tuple(map(_without_points_beyond, document.curves)))
    plot = exported_plot(document, job.options.fit_nodes or job.options.style != "figure")
    most_exact = np.inf if exact else _MOST_FOR_QT
    plot.error_derivative = job.options.error_derivative
    x, y = bounds(plot.scene, bare=True)
    if not np.abs([x, y]).max() < 1e305:
        raise BattenError("The curve's values are too large to draw. Rescale x or y.")
    if job.options.style == "figure":
        yield from Figure(job, plot).write(most_exact)
    else:
        if to_scale := job.options.style == "scale":
            view = _true_view(job.document, x, y)
        else:
            view = _bare_view(x, y, suits_equal_scale(plot.scene))
        pen = _SCALE_LINE * max(view.width, view.height) / CURVE_WIDTH if to_scale else 1.0
        curves = (c._replace(stroke=c.stroke.thicker(pen)) for c in plot.curves)
        yield svg.opening(view.width, view.height, "mm" * to_scale, 1.0, job.document.curve.name)
        yield from svg.draw([traced(c, view) for c in curves], view, most_exact, job.progress)
    yield svg.CLOSING


def _without_points_beyond(curve: Curve) -> Curve:
    """A graph less the points left out past its ends, of which the margins would show a sliver."""
    data = curve.fit.data
    if not (data and curve.is_graph and curve.nodes):
        return curve
    kept = curve.used | ((curve.nodes.x[0] <= data.x) & (data.x <= curve.nodes.x[-1]))
    return curve if kept.all() else curve.with_fit(data=data.take(kept))


def _bare_view(x: Range, y: Range, equal_scale: bool) -> Viewport:
    view = Viewport(*padded(*x, 0.02), *padded(*y, 0.03), 0, 0, WIDTH, _BARE_HEIGHT, DETAIL)
    height = min((view.y1 - view.y0) / view.pixel_width + 16, WIDTH)
    return replace(view, height=height).equalised() if equal_scale else view


def _true_view(document: Document, x: Range, y: Range) -> Viewport:
    """The page's own unit is the millimetre."""
    across, up = _millimetres(document.x_axis), _millimetres(document.y_axis)
    width, height = (x[1] - x[0]) * across, (y[1] - y[0]) * up
    if not _SIZES[0] <= max(width, height) <= _SIZES[1]:
        raise BattenError(
            "At true size the drawing must measure from 0.001 mm to 100 km. Rescale the curve, "
            "or give the axes their unit."
        )
    margin = 0.02 * max(width, height)
    dx, dy = margin / across, margin / up
    shown, detail = (
        (x[0] - dx, x[1] + dx, y[0] - dy, y[1] + dy),
        DETAIL * WIDTH / max(width, height),
    )
    return Viewport(*shown, 0, 0, width + 2 * margin, height + 2 * margin, detail)


def _millimetres(axis: Axis) -> float:
    """The length of one unit. An axis that names none is in mm."""
    if axis.scale != "linear":
        raise BattenError("True size needs linear axes. Choose another style.")
    if axis.unit and axis.unit not in LENGTH_UNITS:
        raise BattenError(
            f"True size needs axes in units of length, and {quoted(axis.unit)} is not one. "
            f"Use {', '.join(LENGTH_UNITS)} or none, or choose another style."
        )
    return LENGTH_UNITS[axis.unit or "mm"].millimetres
