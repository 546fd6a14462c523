"""The words in which requirements that cannot be met are refused."""

from dataclasses import replace

import numpy as np

from ...errors import BattenError
from ...numerals import listed, rounded
from ..axes import Axes
from .conflicts import Conflict, check_nodes
from .limit import LIMITS, WHOLE_CURVE, Limit, bound_key
from .nearest import Nearest, limits_at_fault, nearest_bound
from .problem import Need, Problem


class Refusal(BattenError):
    """`limit` is the one at fault, and `nearest` one that could take its place.

    Both are in true values. `index` is that limit's place among those that were required.
    """

    limit: Limit | None = None
    index: int | None = None
    nearest: Nearest | None = None
    corner: int | None = None  # a node at which a corner would mend it


def refusal(problem: Problem, conflict: Conflict, with_nearest: bool = True) -> Refusal:
    """The error for a conflict. Finding the nearest bound takes dozens of solves."""
    at_fault, place = limits_at_fault(problem, conflict), _place(problem, conflict)
    conditions = _conditions(problem, conflict.run)
    corner = _corner(problem, conflict)
    if not at_fault:
        error = Refusal(
            f"No smooth curve {place} can have {listed(conditions or ['what is asked'])}. "
            + ("Change one of those." if corner is None else f"Make node {corner} a corner.")
        )
        error.corner = corner
        return error
    first, *others = (_title(problem, _in_true_values(problem, limit)) for limit in at_fault)
    text = f"{first} cannot be kept {place}"
    if conflict.need:
        text += _reason(problem, conflict.first, conflict.need)
    elif others or conditions:
        text += f", together with {listed(others + conditions)}"
    if corner is not None:
        text += f": both sides of node {corner} must be straight, which needs a corner there"
    with_nearest &= at_fault[0].kind.sign != 0
    nearest = nearest_bound(problem, conflict, at_fault[0]) if with_nearest else None
    if nearest:
        stretch = _in_true_values(problem, at_fault[0]).stretch
        nearest = nearest._replace(limit=replace(nearest.limit, stretch=stretch))
        text += f". The nearest bound that can be met{'' if nearest.everywhere else ' there'}"
        text += f" is {replace(nearest.limit, stretch=WHOLE_CURVE).title(15)}"
    error = Refusal(f"{text}.")
    error.limit, error.nearest = _in_true_values(problem, at_fault[0]), nearest
    error.index, error.corner = problem.requirements.limits.index(at_fault[0]), corner
    return error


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


def _title(problem: Problem, limit: Limit) -> str:
    return limit.title(12, (problem.requirements.axes or Axes()).x)


def _place(problem: Problem, conflict: Conflict) -> str:
    """Straight segments at its ends are left out, since they are named besides."""
    n, axes = problem.count, problem.requirements.axes
    ends = sorted({conflict.first, conflict.last})
    bent = [i for i in conflict.run if i % n not in problem.requirements.straight]
    if bent and not conflict.need:
        ends = [bent[0], bent[-1] + 1]
    if problem.periodic and not conflict.need:  # count from the period in which it starts
        ends = [end - ends[0] // n * n for end in ends]
    nodes = [end - n if end > n else end for end in ends]
    text = f"{'at node' if len(nodes) == 1 else 'between nodes'} {listed(map(str, nodes))}"
    text += " across the seam" * (nodes[-1] < nodes[0] or len(set(nodes)) < len(nodes))
    if axes is None:
        return text
    places = (axes.x.short_text(axes.x.true(problem.ordinary.x[i]), 12) for i in nodes)
    return f"{text} (x = {' to '.join(places)})"


def _corner(problem: Problem, conflict: Conflict) -> int | None:
    """The node between two segments that must be straight, if the limits allow it a corner."""
    segments = np.array(conflict.run, np.intp) % problem.count
    if conflict.need or len(segments) != 2 or not problem.straight[segments].all():
        return None
    (low, high), jump = problem.jump_bounds(1)[:, segments[0]], problem.slope_change[0, segments[1]]
    return int(segments[1]) if jump and low <= jump <= high else None


def _reason(problem: Problem, node: int, need: Need) -> str:
    k, value = need.limit.kind.derivative or 0, need.value
    if k == 0:
        return f", where y is {rounded(problem.requirements.true_y(value), 12)}"
    if k > 1:
        symbol = LIMITS[bound_key(k, 1)].title.split()[0]
        return f": the nodes alone need an {symbol} of {rounded(value)}"
    h = problem.ordinary.x[node + 1] - problem.ordinary.x[node]
    way = f"{'fall' if value < 0 else 'climb'} {rounded(abs(value) * h)} in {rounded(h)}"
    return f": they {way}, which needs a slope of {rounded(value)}"


def _conditions(problem: Problem, run: range) -> list[str]:
    """What binds the curve there besides its limits."""
    n, found = problem.count, []
    segments = np.array(run, np.intp) % n
    if straight := sorted(problem.requirements.straight.intersection(segments.tolist())):
        found.append(f"straight segment{'s' * (len(straight) > 1)} {listed(map(str, straight))}")
    for given, name in ((problem.slope, "slope"), (problem.second, "S″")):
        side, i = np.nonzero(~np.isnan(given[:, segments]))
        found += [f"the {name} given at node {node}" for node in np.unique(segments[i] + side)]
    wraps = problem.periodic and (0 in segments[1:] or len(run) == n)
    return found + ["periodic ends"] * (wraps and problem.requirements.axes is not None)
