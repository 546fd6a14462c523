"""Swapping x and y, which turns a sensor's response into the curve that reads the sensor."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...errors import BattenError, quoted
from ...notices import Notice, Option
from ...numerals import counted, listed, rounded
from ...progress import Progress, silent, stage
from ...splines.axes import Axes
from ...splines.interpolation.ends import End
from ...splines.interpolation.inverse import TOLERANCE, inverse_spline
from ...splines.interpolation.rules import Pin
from ...splines.limits.limit import Limit
from ...splines.points import NO_POINTS, DataPoints, Points
from ...splines.shapes.spline import Spline
from ..curve import Curve, Fit
from ..model import Document

_ONE_WAY = ("rising", "falling", "no_overshoot")  # the limits that an inverse keeps by itself


class Swapped(NamedTuple):
    """The new document, and some sentences on what became of its graphs."""

    document: Document
    summary: str


class TurnsBack(BattenError):
    """The curve at `index` has no inverse. With the `limit`, and perhaps a fit, it would have."""

    def __init__(self, cause: str, index: int, limit: str, needs_fit: bool) -> None:
        fit = Notice(Option("fit", "auto"), " and ") if needs_fit else ""
        super().__init__(cause, " Give ", fit, Option("limit", limit), f" to make it {limit}.")
        self.cause, self.index, self.limit, self.needs_fit = cause, index, limit, needs_fit


def swap_axes(document: Document, progress: Progress = silent) -> Swapped:
    """Swaps x and y of the axes and of every curve. A graph becomes its inverse."""
    if backdrop := document.backdrop:
        marks, values = backdrop.calibration.marks, backdrop.calibration.values
        calibration = replace(
            backdrop.calibration, marks=marks[2:] + marks[:2], values=values[2:] + values[:2]
        )
        backdrop = replace(backdrop, calibration=calibration)
    count = len(document.curves)
    curves = (
        _inverted(document, i, stage(progress, i / count, (i + 1) / count))
        if curve.is_graph
        else _mirrored(curve)
        for i, curve in enumerate(document.curves)
    )
    swapped = replace(
        document,
        curves=tuple(curves),
        x_axis=document.y_axis,
        y_axis=document.x_axis,
        grid=document.grid[::-1],
        span=None,
        backdrop=backdrop,
    )
    return Swapped(swapped, " ".join(filter(None, [_accuracy(document, swapped), _lost(document)])))


def _mirrored(path: Curve) -> Curve:
    def mirrored(end: End) -> End:
        return End(end.kind, end.values[::-1])

    fit, (starts, ends) = path.fit, (list(map(mirrored, known)) for known in path.known_ends)
    return replace(
        path.with_known_ends(starts, ends),
        nodes=_swapped(path.nodes),
        reference=_swapped(path.reference),
        pins={i: pin.mapped(lambda slope: slope[::-1]) for i, pin in path.pins.items()},
    ).with_fit(
        data=fit.data and replace(fit.data, x=fit.data.y, y=fit.data.x),
        start=fit.start and mirrored(fit.start),
        end=fit.end and mirrored(fit.end),
        through=_swapped(fit.through),
    )


def _inverted(document: Document, index: int, progress: Progress) -> Curve:
    curve, axes = document.curves[index], Axes(document.x_axis, document.y_axis)
    data = curve.fit.data and DataPoints(curve.fit.data.y, curve.fit.data.x)
    fit = Fit(data and data.flagged("used", curve.used), through=_swapped(curve.fit.through))
    plain = Curve(_swapped(curve.nodes), name=curve.name, colour=curve.colour, fit=fit)
    plain = replace(plain, geometry=replace(curve.graph, function=""), visible=curve.visible)
    plain = replace(plain, reference=_swapped(curve.reference))
    if not curve.solvable:
        return plain
    (shape,) = document.solve(curve).components
    _check_one_way(document, index, shape)
    ends_of_straights = (i + k for i in curve.straight for k in (0, 1))
    held = {i: Pin((0.0,)) for i in ends_of_straights} | {**curve.pins}
    x, y = axes.splined(curve.nodes)
    spline, rules, worst = inverse_spline(shape, x, replace(curve.rules, pins=held), axes, progress)
    nodes = _swapped(axes.true(spline.y, spline.x))
    own = np.isin(spline.y, x)  # these keep their values exactly, which 10^log₁₀ would not do
    former = curve.nodes.take(x.searchsorted(spline.y[own]))
    new_x, new_y = nodes.x.copy(), nodes.y.copy()
    new_x[own], new_y[own] = former.y, former.x
    checked = np.unique(np.concatenate([worst, spline.y, shape.x]))
    outside = "linear" if curve.graph.outside == "cubic" else curve.graph.outside  # a cubic turns
    exact = axes.true(checked, shape(checked).clip(spline.x[0], spline.x[-1]))
    return replace(
        plain.with_fit(true_inverse=_swapped(exact)),
        geometry=replace(plain.graph, outside=outside),
        nodes=Points(new_x, new_y),
        method=rules.method,
        start=rules.start,
        end=rules.end,
        pins=rules.pins,
        limits=(Limit("rising" if y[-1] > y[0] else "falling"),),
    )


def _check_one_way(document: Document, index: int, shape: Spline) -> None:
    curve, turns = document.curves[index], np.concatenate(shape.turns())
    name = quoted(curve.name) if len(document.curves) > 1 else "The curve"
    rises = np.diff(curve.nodes.y)
    if not (len(turns) or rises.any()):
        raise BattenError(
            f"{name} is level, so its one y belongs to every x, and it cannot be swapped."
        )
    if len(turns):
        x, y = (
            axis.with_unit(axis.true(value), 4)
            for axis, value in (
                (document.x_axis, turns.min()),
                (document.y_axis, shape(turns.min())),
            )
        )
        way = 1 if rises.sum() >= 0 else -1
        raise TurnsBack(
            f"{name} turns back at x = {x}, y = {y}, so some y have more than one x, and it "
            "cannot be swapped.",
            index,
            "rising" if way > 0 else "falling",
            needs_fit=bool((way * rises < 0).any()) and not curve.fit.goal,
        )


def _accuracy(before: Document, after: Document) -> str:
    """How closely the active curve follows the true inverse, if it is a graph."""
    exact = after.curve.fit.true_inverse
    if not (after.curve.is_graph and exact):
        return ""
    count, axis = len(after.curve.nodes), after.y_axis
    added = np.count_nonzero(~np.isin(after.curve.nodes.y, before.curve.nodes.x))
    found = after.solve().components[0](after.x_axis.splined(exact.x))
    errors = np.abs(axis.true(found) - exact.y)
    text = (
        f"The swapped curve has {counted(count, 'node')}, {added or 'none'} of them new. It "
        f"undoes the old curve to within {TOLERANCE:.2%} of its range."
    )
    if errors.max() > TOLERANCE * np.ptp(exact.y):
        near = after.x_axis.with_unit(exact.x[errors.argmax()], 4)
        unit = "s" if axis.is_date else axis.unit
        error = f"{rounded(errors.max(), 2)} {unit}".strip()
        text += f" Near x = {near} it is almost vertical, and its y may be off by {error}."
    return text


def _lost(document: Document) -> str:
    """A sentence on the graphs' settings that have no meaning once x and y are swapped."""
    lost = dict.fromkeys(
        name
        for curve in document.curves
        if curve.is_graph
        for name, has in {
            "its limits": any(limit.key not in _ONE_WAY for limit in curve.applicable_limits),
            "the uncertainties of y": curve.fit.data and curve.fit.data.sigma is not None,
            "the fit's confidence band": curve.fit.band,
            "the known function f(x)": curve.graph.function,
        }.items()
        if has
    )
    return f"Swapping drops {listed(lost)}, which applied only to the old y." if lost else ""


def _swapped(points: Points) -> Points:
    return Points(points.y, points.x) if points else NO_POINTS
