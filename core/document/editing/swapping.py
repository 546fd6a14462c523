"""Swapping x and y, which turns a sensor's response into the curve that reads the sensor."""

import math
from dataclasses import replace

import numpy as np

from ...errors import BattenError, quoted
from ...splines.interpolation.ends import NATURAL, End
from ...splines.interpolation.rules import Slope
from ...splines.limits.limit import Limit
from ...splines.points import DataPoints, Points
from ..curve import Curve
from ..model import Document

_SYMMETRIC_LIMITS = {"rising", "falling", "no_overshoot", "radius"}


def swap_axes(document: Document) -> Document:
    """Swaps x and y of the axes and of every curve. A graph is splined anew through its nodes."""
    if backdrop := document.backdrop:
        marks, values = backdrop.calibration.marks, backdrop.calibration.values
        calibration = replace(
            backdrop.calibration, marks=marks[2:] + marks[:2], values=values[2:] + values[:2]
        )
        backdrop = replace(backdrop, calibration=calibration)
    return replace(
        document,
        curves=tuple((_swapped_graph if c.is_graph else _swapped_path)(c) for c in document.curves),
        x_axis=document.y_axis,
        y_axis=document.x_axis,
        grid=document.grid[::-1],
        span=None,
        backdrop=backdrop,
    )


def lost_in_swap(document: Document) -> list[str]:
    """The names of the graphs' settings that have no meaning once x and y are swapped."""
    lost = (
        name
        for curve in document.curves
        if curve.is_graph
        for name, has in {
            "limits on S and its derivatives": {limit.key for limit in curve.limits}
            - _SYMMETRIC_LIMITS,
            "the given S″": any(map(_gives_second_derivative, (curve.start, curve.end))),
            "the uncertainties": curve.fit.data and curve.fit.data.sigma is not None,
            "the goal of the fit": curve.fit.goal,
            "f(x)": curve.graph.function,
        }.items()
        if has
    )
    return list(dict.fromkeys(lost))


def _swapped_path(curve: Curve) -> Curve:
    starts, ends = ([End(e.kind, e.values[::-1]) for e in known] for known in curve.known_ends)
    data = curve.fit.data
    return replace(
        curve.with_known_ends(starts, ends),
        nodes=Points(curve.nodes.y, curve.nodes.x),
        pins={i: pin.mapped(lambda slope: slope[::-1]) for i, pin in curve.pins.items()},
    ).with_fit(data=data and replace(data, x=data.y, y=data.x))


def _swapped_graph(curve: Curve) -> Curve:
    def reciprocal(slope: Slope) -> Slope:
        if not (slope[0] and math.isfinite(1 / slope[0])):
            raise BattenError(
                f"{quoted(curve.name)} is given a slope of 0, which would become infinite. "
                "Change that slope first."
            )
        return (1 / slope[0],)

    def swapped(end: End) -> End:
        if end.kind == "slope":
            return End(end.kind, reciprocal((end.value,)))
        return NATURAL if _gives_second_derivative(end) else end

    falls = _falls(curve)
    start, end = (swapped(end) if curve.has_ends else NATURAL for end in (curve.start, curve.end))
    pins = {i: pin.mapped(reciprocal) for i, pin in curve.pins.items()}
    if falls:
        start, end, pins = end, start, {i: pin.reversed() for i, pin in pins.items()}
    data = curve.fit.data
    inverse = replace(
        curve.without_data().with_known_ends([start], [end]),
        nodes=Points(curve.nodes.y, curve.nodes.x),
        geometry=replace(curve.graph, function=""),
        pins=pins,
        limits=tuple(limit for limit in curve.limits if limit.key in _SYMMETRIC_LIMITS),
    ).with_fit(data=data and DataPoints(data.y, data.x).flagged("used", curve.used))
    if curve.solvable:  # an inverse runs one way, but a spline through its nodes need not
        inverse = inverse.with_limits(Limit("falling" if falls else "rising"))
    return inverse.reordered(np.arange(len(curve.nodes))[::-1]) if falls else inverse


def _falls(curve: Curve) -> bool:
    """Whether the nodes fall, not rise. They must do one or the other throughout."""
    ways = np.sign(np.diff(curve.nodes.y))
    if (turns := (ways == 0) | (ways != ways[:1])).any():
        i = int(turns.argmax())
        raise BattenError(
            f"{quoted(curve.name)} {'turns back' if ways[i] else 'is level'} at node {i}, so one y "
            "has more than one x. Make it rise or fall throughout, or make it a path."
        )
    return bool((ways < 0).any())


def _gives_second_derivative(end: End) -> bool:
    return bool(end.values) and end.kind != "slope"
