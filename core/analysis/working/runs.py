"""A run: the nodes that share one system, from an end or a pin to the next.

A long run is kept short. A row's influence at least halves with each row, so only the segments
near those on show are needed to get every number there right to rounding.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ...splines.interpolation.rules import Rules, RunBounds, run_bounds
from ...splines.shapes.spline import Spline
from .numbers import Number

_KEPT = 70  # segments to either side of a place on show: 2⁻⁶⁴ is below rounding


class Condition(NamedTuple):
    kind: str
    value: Number


@dataclass(frozen=True)
class NodeRun:
    """The numbers of a run, all floats or all fractions.

    The lists are indexed by *place*, which counts only the nodes that are kept.
    """

    nodes: list[int]  # the node's index in the whole curve
    x: list[Number]
    y: list[Number]
    h: list[Number]
    s: list[Number]
    start: Condition
    end: Condition
    by_gaps: dict[int, list[float]]  # the solved b and c, next to segments that are left out
    focus: int | None
    number: Callable[[Number], Number]  # makes a constant the same kind of number
    remark: str = ""  # why the ends differ from the ones asked for

    @property
    def periodic(self) -> bool:
        return self.start.kind == "periodic"


def run_holding(segments: int, rules: Rules, node: int) -> RunBounds:
    """The run that holds a node: at a pin, the one that begins there."""
    every = run_bounds(segments, rules)
    if rules.periodic:
        node %= segments
    return next((each for each in every if each.first <= node < each.last), every[-1])


def cut_run(
    spline: Spline, bounds: RunBounds, number: Callable[[Number], Number], focus: int | None = None
) -> NodeRun:
    """A run of the spline, in floats or in fractions as `number` makes them."""
    n = len(spline.x) - 1
    if focus is not None and not bounds.first <= focus <= bounds.last:
        focus = (focus - bounds.first) % n + bounds.first
    centres = [bounds.first, bounds.last] + ([] if focus is None else [focus])
    kept = np.unique(np.add.outer(centres, np.arange(-_KEPT, _KEPT)))
    kept = kept[(kept >= bounds.first) & (kept < bounds.last)]
    segments, last = kept % n, (bounds.last - 1) % n + 1
    x0, x1, y0, y1 = (
        list(map(number, values[segments + side].tolist()))
        for values in (spline.x, spline.y)
        for side in (0, 1)
    )
    h = [right - left for left, right in zip(x0, x1, strict=True)]
    by_gaps = [int(k) + side for k in np.flatnonzero(np.diff(kept) > 1) for side in (0, 1)]
    run = NodeRun(
        nodes=[*segments.tolist(), last],
        x=[*x0, x1[-1]],
        y=[*y0, y1[-1]],
        h=h,
        s=[(right - left) / width for left, right, width in zip(y0, y1, h, strict=True)],
        start=Condition(bounds.start.kind, number(bounds.start.value)),
        end=Condition(bounds.end.kind, number(bounds.end.value)),
        by_gaps={k: spline.rows[1:3, segments[k]].tolist() for k in by_gaps},
        focus=None if focus is None else int(kept.searchsorted(focus)),
        number=number,
    )
    return _with_ends_that_decide(run)


def _with_ends_that_decide(run: NodeRun) -> NodeRun:
    """The run with stand-ins for ends that would not decide a curve on only 2 or 3 nodes."""
    kinds, zero = {run.start.kind, run.end.kind}, run.number(0)
    if len(run.h) < 3 and "fmm" in kinds:
        level = Condition("parabolic", zero)
        start, end = (level if each.kind == "fmm" else each for each in (run.start, run.end))
        run = _with_ends_that_decide(replace(run, start=start, end=end))
        remark = "On fewer than 4 nodes there is no cubic to follow, so an FMM end is parabolic."
        return replace(run, remark=f"{remark} {run.remark}".strip())
    if len(run.h) == 1 and kinds == {"parabolic"}:
        start = end = Condition("natural", zero)
        remark = "On 2 nodes any parabola has two parabolic ends. Natural ones choose the line."
    elif len(run.h) == 1 and "not-a-knot" in kinds:
        chord = Condition("slope", run.s[0])
        start, end = (chord if each.kind == "not-a-knot" else each for each in (run.start, run.end))
        remark = "On 2 nodes there is no knot to drop, so not-a-knot takes the chord's slope."
    elif len(run.h) == 2 and kinds == {"not-a-knot"}:
        start = end = Condition("parabolic", zero)
        remark = "On 3 nodes both not-a-knot ends drop one knot. Parabolic ones give the parabola."
    else:
        return run
    return replace(run, start=start, end=end, remark=remark)
