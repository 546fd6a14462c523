"""The words in which requirements that cannot be met are refused."""

from dataclasses import replace
from typing import NamedTuple, Protocol

import numpy as np

from ...errors import BattenError
from ...numerals import listed, rounded
from ..axes import Axes, Axis
from .conflicts import Conflict, check_nodes
from .limit import WHOLE_CURVE, Limit
from .nearest import Nearest, limits_at_fault, nearest_bound
from .problem import Problem


class Wording(Protocol):
    """How a refusal writes its parts. An amount gets digits enough to differ from `bound`."""

    def limit(self, limit: Limit, digits: int = 12) -> str: ...
    def bound(self, limit: Limit) -> str: ...  # of a limit whose kind has just been named
    def x(self, x: float) -> str: ...
    def quantity(self, derivative: int) -> str: ...
    def amount(self, value: float, derivative: int, bound: float) -> str: ...
    def chord(self, rise: float, run: float) -> str: ...


class _InSymbols(NamedTuple):
    """The wording for a program's user, who gave the limits without names or units."""

    x_axis: Axis

    def limit(self, limit: Limit, digits: int = 12) -> str:
        return limit.title(digits, self.x_axis)

    def bound(self, limit: Limit) -> str:
        return self.limit(limit, 15)

    def x(self, x: float) -> str:
        return self.x_axis.short_text(x, 12)

    def quantity(self, derivative: int) -> str:
        return ("y", "slope", "S″", "S‴")[derivative]

    def amount(self, value: float, derivative: int, bound: float) -> str:
        return rounded(value, 6 if derivative else 12)

    def chord(self, rise: float, run: float) -> str:
        return f"{rounded(rise)} in {rounded(run)}"


class _Demand(NamedTuple):
    """The value of a derivative that the nodes alone ask for, and the width of its segment."""

    derivative: int
    value: float
    width: float


class Refusal(BattenError):
    """`limit` is the one at fault, and `nearest` one that could take its place.

    Both are in true values. `index` is that limit's place among those that were required.
    """

    limit: Limit | None = None
    index: int | None = None
    nearest: Nearest | None = None
    corner: int | None = None  # a node at which a corner would mend it
    nodes: tuple[int, ...] = ()  # the one at which it fails, or the two between which it does
    places: tuple[float, ...] = ()  # their true x, on a graph
    demand: _Demand | None = None
    others: tuple[Limit, ...] = ()  # the limits that it conflicts with
    conditions: tuple[str, ...] = ()  # what else binds the curve there

    def worded(self, words: Wording) -> str:
        place, corner = self._place(words), self.corner
        if self.limit is None:
            what = listed(self.conditions or ["what is asked"])
            advice = "Change one of those" if corner is None else f"Make node {corner} a corner"
            return f"No smooth curve {place} can have {what}. {advice}."
        text = f"{words.limit(self.limit)} cannot be kept {place}"
        if self.demand:
            text += _reason(self.demand, self.limit.bound, words)
        elif together := [*map(words.limit, self.others), *self.conditions]:
            text += f", together with {listed(together)}"
        if corner is not None:
            text += f": both sides of node {corner} must be straight, which needs a corner there"
        if nearest := self.nearest:
            text += f". The nearest bound that can be met{'' if nearest.everywhere else ' there'}"
            met = replace(nearest.limit, stretch=WHOLE_CURVE)
            text += f" is {words.bound(met) if met.key == self.limit.key else words.limit(met, 15)}"
        return f"{text}."

    def _place(self, words: Wording) -> str:
        nodes = self.nodes
        text = f"{'at node' if len(nodes) == 1 else 'between nodes'} {listed(map(str, nodes))}"
        text += " across the joined ends" * (nodes[-1] < nodes[0] or len(set(nodes)) < len(nodes))
        return f"{text} (x = {' to '.join(map(words.x, self.places))})" if self.places else text


def refusal(problem: Problem, conflict: Conflict, with_nearest: bool = True) -> Refusal:
    """The error for a conflict. Finding the nearest bound takes dozens of solves."""
    facts, axes, x = Refusal(), problem.requirements.axes, problem.ordinary.x
    facts.nodes, facts.corner = _nodes(problem, conflict), _corner(problem, conflict)
    facts.places = tuple(float(axes.x.true(x[i])) for i in facts.nodes) if axes else ()
    facts.conditions = _conditions(problem, conflict.run)
    if at_fault := limits_at_fault(problem, conflict):
        limit, *others = (_in_true_values(problem, each) for each in at_fault)
        facts.limit, facts.others = limit, tuple(others)
        facts.index = problem.requirements.limits.index(at_fault[0])
        if need := conflict.need:
            k, i = need.limit.kind.derivative or 0, conflict.first
            value = need.value if k else problem.requirements.true_y(need.value)
            facts.demand = _Demand(k, value, x[i + 1] - x[i] if k == 1 else 0.0)
        with_nearest &= limit.kind.sign != 0
        if with_nearest and (nearest := nearest_bound(problem, conflict, at_fault[0])):
            facts.nearest = nearest._replace(limit=replace(nearest.limit, stretch=limit.stretch))
    BattenError.__init__(facts, facts.worded(_InSymbols((axes or Axes()).x)))
    return facts


def evident_refusal(problem: Problem) -> Refusal | None:
    """The error that the nodes show by themselves, if any, which takes no solve."""
    try:
        check_nodes(problem)
    except Conflict as conflict:
        return refusal(problem, conflict, with_nearest=False)
    return None


def _in_true_values(problem: Problem, limit: Limit) -> Limit:
    true = problem.requirements.true_y if limit.kind.derivative == 0 else float
    x_axis = (problem.requirements.axes or Axes()).x
    start, stop = (float(x_axis.true(x)) if np.isfinite(x) else x for x in limit.stretch)
    return Limit(limit.key, float(true(limit.bound)), (start, stop))


def _nodes(problem: Problem, conflict: Conflict) -> tuple[int, ...]:
    """The nodes at a conflict's ends, less any straight segments there, which are named besides."""
    n = problem.count
    ends = sorted({conflict.first, conflict.last})
    bent = [i for i in conflict.run if i % n not in problem.requirements.straight]
    if bent and not conflict.need:
        ends = [bent[0], bent[-1] + 1]
    if problem.periodic and not conflict.need:  # count from the period in which it starts
        ends = [end - ends[0] // n * n for end in ends]
    return tuple(end - n if end > n else end for end in ends)


def _corner(problem: Problem, conflict: Conflict) -> int | None:
    """The node between two segments that must be straight, if the limits allow it a corner."""
    segments = np.array(conflict.run, np.intp) % problem.count
    if conflict.need or len(segments) != 2 or not problem.straight[segments].all():
        return None
    (low, high), jump = problem.jump_bounds(1)[:, segments[0]], problem.slope_change[0, segments[1]]
    return int(segments[1]) if jump and low <= jump <= high else None


def _reason(demand: _Demand, bound: float, words: Wording) -> str:
    k, value, width = demand
    name, amount = words.quantity(k), words.amount(value, k, bound)
    if k == 0:
        return f", where y is {amount}"
    if k > 1:
        return f": to pass through the nodes, {name} must reach {amount}"
    way = f"{'fall' if value < 0 else 'climb'} {words.chord(abs(value) * width, width)}"
    return f": they {way}, which needs a {name} of {amount}"


def _conditions(problem: Problem, run: range) -> tuple[str, ...]:
    """What binds the curve there besides its limits."""
    n, found = problem.count, []
    segments = np.array(run, np.intp) % n
    if straight := sorted(problem.requirements.straight.intersection(segments.tolist())):
        found.append(f"straight segment{'s' * (len(straight) > 1)} {listed(map(str, straight))}")
    for given, name in ((problem.slope, "slope"), (problem.second, "bend S″")):
        side, i = np.nonzero(~np.isnan(given[:, segments]))
        found += [f"the {name} given at node {node}" for node in np.unique(segments[i] + side)]
    wraps = problem.periodic and (0 in segments[1:] or len(run) == n)
    return tuple(found + ["periodic ends"] * (wraps and problem.requirements.axes is not None))
