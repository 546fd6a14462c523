"""Everything besides the nodes that decides a curve, and the solve that follows from it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Indices
from ...numerals import rounded
from .ends import END_KINDS, NATURAL, End, clamped
from .methods import METHODS, STENCIL, hermite_coefficients
from .moments import spline_coefficients

Slope = tuple[float, ...]


@dataclass(frozen=True)
class Pin:
    """A node's own condition: its slope (on a path, x′ and y′), or with none, a corner.

    A corner may have a slope for the segment before it, and one for the segment after it.
    """

    slope: Slope = ()
    sides: tuple[Slope, Slope] = ((), ())

    @property
    def is_corner(self) -> bool:
        return not self.slope

    def side(self, after: bool) -> Slope:
        """The slope on one side of the node. It is empty where the curve ends freely."""
        return self.slope or self.sides[after]

    def as_end(self, after: bool) -> End:
        """How the spline ends on one side of the node."""
        return clamped(*self.side(after)) if self.side(after) else NATURAL

    def with_side(self, after: bool, slope: Slope) -> "Pin":
        """A corner keeps its other side. At a smooth node, both sides take the slope."""
        if not self.is_corner:
            return Pin(slope)
        return Pin(sides=(self.sides[0], slope) if after else (slope, self.sides[1]))

    def mapped(self, convert: Callable[[Slope], Slope]) -> "Pin":
        own, before, after = (slope and convert(slope) for slope in (self.slope, *self.sides))
        return Pin(own, (before, after))

    def reversed(self) -> "Pin":
        """For a graph whose nodes now come in the opposite order."""
        return Pin(self.slope, (self.sides[1], self.sides[0]))

    def suits(self, dimensions: int) -> bool:
        return all(len(slope) in (0, dimensions) for slope in (self.slope, *self.sides))


CORNER = Pin()


@dataclass(frozen=True)
class Rules:
    """A method, the ends, and pins by node index. A pin at an end overrides the end condition.

    Local methods ignore the ends, except that periodic ones make them wrap round.
    """

    method: str = "spline"
    start: End = NATURAL
    end: End = NATURAL
    pins: Mapping[int, Pin] = field(default_factory=dict)

    @property
    def periodic(self) -> bool:
        return self.start.kind == "periodic"

    def component(self, axis: int) -> "Rules":
        """The rules for one coordinate of a path."""
        if not (self.pins or self.start.values or self.end.values):
            return self
        pins = {i: pin.mapped(lambda slope: (slope[axis],)) for i, pin in self.pins.items()}
        return Rules(self.method, self.start.component(axis), self.end.component(axis), pins)


class RunBounds(NamedTuple):
    """Where a run lies, and how it ends. On a periodic curve `last` may lie past the seam."""

    first: int
    last: int
    start: End
    end: End


def run_bounds(segments: int, rules: Rules) -> list[RunBounds]:
    """The runs into which a spline's pins cut it. Other methods have no system to cut."""
    if not rules.pins or rules.method != "spline":
        return [RunBounds(0, segments, rules.start, rules.end)]
    pins = dict(rules.pins)
    if rules.periodic:
        if segments in pins:
            pins.setdefault(0, pins.pop(segments))
        pins[min(pins) + segments] = pins[min(pins)]
    starts = {0: rules.start} | {i: pin.as_end(after=True) for i, pin in pins.items()}
    ends = {segments: rules.end} | {i: pin.as_end(after=False) for i, pin in pins.items()}
    cuts = sorted(pins if rules.periodic else {0, segments, *pins})
    return [RunBounds(i, j, starts[i], ends[j]) for i, j in pairwise(cuts)]


def rules_title(rules: Rules) -> str:
    """A method or its ends, such as "Clamped slope 1 and −2"."""

    def values(end: End) -> str:
        return "; ".join(rounded(value, 4) for value in end.values)

    if rules.method != "spline":
        return METHODS[rules.method].title
    start, end = (
        f"{END_KINDS[e.kind].title} {values(e)}".strip() for e in (rules.start, rules.end)
    )
    if start == end:
        return start
    same_kind = rules.start.kind == rules.end.kind
    return f"{start} and {values(rules.end)}" if same_kind else f"{start} / {end}"


def solve(h: Floats, y: Floats, rules: Rules) -> Floats:
    """The rows a, b, c, d of the curve through values y that lie widths h apart."""
    if rules.method == "linear":
        return np.array([y[:-1], np.diff(y) / h, np.zeros(len(h)), np.zeros(len(h))])
    if rules.method == "spline" and not rules.pins:
        return spline_coefficients(h, y, rules.start, rules.end)
    if rules.periodic:
        return _solve_unrolled(h, y, rules)
    # A corner cuts any curve into runs that know nothing of each other. So does a spline's pin.
    cuts = [i for i, pin in rules.pins.items() if rules.method == "spline" or pin.is_corner]
    runs = pairwise(sorted({0, len(h), *cuts}))
    return np.hstack([_solve_run(h, y, rules, first, last) for first, last in runs])


def _solve_run(h: Floats, y: Floats, rules: Rules, first: int, last: int) -> Floats:
    h, y, pins = h[first:last], y[first : last + 1], rules.pins
    find_slopes = METHODS[rules.method].slopes
    if find_slopes is None:
        start = pins[first].as_end(after=True) if first in pins else rules.start
        end = pins[last].as_end(after=False) if last in pins else rules.end
        return spline_coefficients(h, y, start, end)
    s = np.diff(y) / h
    slopes = find_slopes(h, s) if len(h) > 1 else np.repeat(s, 2)
    for i in pins if len(pins) < len(y) else range(first, last + 1):
        if first <= i <= last and (slope := pins.get(i, CORNER).side(after=i < last)):
            slopes[i - first] = slope[0]
    return hermite_coefficients(h, y, slopes)


def _solve_unrolled(h: Floats, y: Floats, rules: Rules) -> Floats:
    """A periodic curve as an open one, from which one period is kept.

    A spline is cut open at a pin. A local method is given its neighbours from across the seam.
    """
    n = len(h)
    first, margin = (min(rules.pins), 0) if rules.method == "spline" else (0, STENCIL + 1)
    nodes = np.arange(first - margin, first + n + margin + 1) % n
    pins = pins_along(nodes, rules.pins, n)
    rows = solve(h[nodes[:-1]], y[nodes], replace(rules, start=NATURAL, end=NATURAL, pins=pins))
    return np.roll(rows[:, margin : margin + n], first, axis=1)


def pins_along(nodes: Indices, pins: Mapping[int, Pin], period: int | None) -> dict[int, Pin]:
    """The pins of a run of node indices, numbered by their places in the run.

    With a period, the node of that index is the same as node 0.
    """
    if not pins:
        return {}
    if period is not None:
        nodes, pins = nodes % period, {0: pins[period], **pins} if period in pins else pins
    return {place: pins[i] for place, i in enumerate(nodes.tolist()) if i in pins}
