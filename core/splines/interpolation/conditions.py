"""End conditions as linear equations on a spline's Bézier values, which is how a fit meets them."""

from typing import Any, NamedTuple

import numpy as np

from ...arrays import Floats
from .ends import END_KINDS, Edge, End, deciding_ends

_SECOND = np.array([6.0, -12.0, 6.0, 0.0])  # h²·S″ at a segment's start, from its Bézier values


class EndEquation(NamedTuple):
    """(weights · bezier[segments]).sum() = value, where `bezier` has a row of 4 for each segment.

    Both sides are in units of y.
    """

    segments: slice
    weights: Floats
    value: float


def end_equations(h: Floats, start: End, end: End) -> tuple[EndEquation, EndEquation]:
    """What two ends, which are not periodic, ask of a C² spline on segments of these widths."""
    start, end = deciding_ends(start, end, len(h))
    first, first_value = _looking_inwards(start, h[:3].tolist(), +1)
    last, last_value = _looking_inwards(end, h[:-4:-1].tolist(), -1)
    return (
        EndEquation(slice(len(first)), first, first_value),
        EndEquation(slice(len(h) - len(last), len(h)), last[::-1, ::-1], last_value),
    )


def _looking_inwards(end: End, h: list[float], direction: int) -> tuple[Floats, float]:
    """The rule M0 = near·M1 + far·M2 + offset, whose offset is linear in the chord slopes."""
    rule = END_KINDS[end.kind].rule
    assert rule is not None
    chords: Any = np.zeros((len(h), len(h), 4))  # each as its weights on the Bézier values
    for i, width in enumerate(h):
        chords[i, i, ::3] = -direction / width, direction / width
    near, far, offset = rule(Edge(h, chords, direction), 0.0)
    weights = np.zeros((len(h), 4)) - offset * h[0] ** 2
    weights[0] += _SECOND - near * _SECOND[::-1]
    if far:
        weights[1] -= far * (h[0] / h[1]) ** 2 * _SECOND[::-1]
    return weights, rule(Edge(h, [0.0] * len(h), direction), end.value).offset * h[0] ** 2
