"""Saying which limit cannot be kept, where, and the nearest bound that can be met."""

import math
from collections.abc import Callable, Iterable
from functools import partial

import numpy as np

from ..errors import BattenError
from ..numerals import rounded
from ..spline.limits import LIMITS, bound_key
from .conflicts import Conflict, check_nodes, is_possible, solve_run
from .problem import Problem
from .program import FREE
from .requirements import Axes
from .windows import ConstrainedSpline

_PRECISION = 5e-4  # of the nearest bound
_MOST_ROUNDS = 8
_MOST_CHECKED = 300  # on more segments, the nearest bound is tried only round the conflict


class Refusal(BattenError):
    """`key` is the limit at fault, and `nearest` one that could take its place, in true values."""

    key: str | None = None
    nearest: tuple[str, float] | None = None


def refusal(problem: Problem, conflict: Conflict) -> Refusal:
    """The error for a conflict. Finding the nearest bound takes a few dozen small solves."""
    axes = problem.requirements.axes
    limits, keys = problem.requirements.limits, _limits_at_fault(problem, conflict)
    place, others = _place(problem, conflict, axes), _conditions(problem, conflict)
    if not keys:
        return Refusal(
            f"No smooth curve {place} can meet {_listed(others)}. Move a node, or make it a corner."
        )
    titles = {key: _title(key, limits[key], axes) for key in keys}
    key, text = keys[0], f"{titles[keys[0]]} cannot be kept {place}"
    if conflict.need:
        text += _reason(problem, conflict, axes)
    elif others := [titles[other] for other in keys[1:]] + others:
        text += f", together with {_listed(others)}"
    nearest = _nearest(problem, conflict, key, axes) if LIMITS[key].sign else None
    if nearest:
        there = " there" * (not nearest[2])
        bound = f"{LIMITS[nearest[0]].title} {rounded(nearest[1], 15)}"
        text += f". The nearest bound that can be met{there} is {bound}"
    error = Refusal(f"{text}.")
    error.key, error.nearest = key, nearest and nearest[:2]
    return error


def _listed(items: Iterable[str]) -> str:
    *most, last = list(items) or ["what is asked"]
    return f"{', '.join(most)} and {last}" if most else last


def _title(key: str, bound: float, axes: Axes) -> str:
    limit = LIMITS[key]
    bound = axes.true_y(bound) if limit.derivative == 0 else bound
    return f"{limit.title} {rounded(bound, 12)}" if limit.valued else limit.title


def _place(problem: Problem, conflict: Conflict, axes: Axes) -> str:
    ends = sorted({conflict.first, conflict.last})
    nodes = [i if 0 <= i <= problem.count else i % problem.count for i in ends]
    where = "at node" if len(nodes) == 1 else "between nodes"
    text = f"{where} {' and '.join(map(str, nodes))}"
    if axes.x_text is None:
        return text
    return f"{text} (x = {' to '.join(axes.x_text(problem.ordinary.x[i]) for i in nodes)})"


def _reason(problem: Problem, conflict: Conflict, axes: Axes) -> str:
    assert conflict.need is not None
    k, _, value = conflict.need
    if k == 0:
        return f", where y is {rounded(axes.true_y(value), 12)}"
    if k > 1:
        return f": the nodes alone need an {LIMITS[bound_key(k, 1)].title[:2]} of {rounded(value)}"
    run = problem.ordinary.widths(np.array([conflict.first])).item()
    way = f"{'fall' if value < 0 else 'climb'} {rounded(abs(value) * run)} in {rounded(run)}"
    return f": they {way}, which needs a slope of {rounded(value)}"


def _conditions(problem: Problem, conflict: Conflict) -> list[str]:
    """What else binds the curve there."""
    n, run = problem.count, _run(problem, conflict)
    around = range(run.start - 1, run.stop + 1)
    near = {i % n for i in around if problem.periodic or 0 <= i < n}
    straight, inside = sorted(near & problem.requirements.straight), np.array(run) % n
    found = [f"straight segment{'s' * (len(straight) > 1)} {_listed(map(str, straight))}"] * bool(
        straight
    )
    for given, name in ((problem.slope, "slope"), (problem.second, "S″")):
        side, i = np.nonzero(~np.isnan(given[:, inside]))
        found += [f"the {name} given at node {node}" for node in np.unique(inside[i] + side)]
    return found + ["periodic ends"] * (problem.periodic and (run.stop > n or len(run) == n))


def _run(problem: Problem, conflict: Conflict) -> range:
    first = min(conflict.first, problem.count - 1) if conflict.need else conflict.first
    return range(first, max(conflict.last, first + 1))


def _limits_at_fault(problem: Problem, conflict: Conflict) -> list[str]:
    """Limits that conflict, of which none can be left out. The best one to loosen comes first."""
    limits = dict(problem.requirements.limits)
    keys = sorted(
        limits, key=lambda k: (LIMITS[k].valued, abs(LIMITS[k].sign), LIMITS[k].derivative)
    )
    if need := conflict.need:
        sided = [key for key in keys if (LIMITS[key].derivative, LIMITS[key].sign) == need[:2]]
        return [min(sided, key=lambda key: need.sign * limits[key])]
    for key in keys:
        rest = {other: bound for other, bound in limits.items() if other != key}
        if not is_possible(problem.with_limits(rest), _run(problem, conflict)):
            limits = rest
    return [key for key in reversed(keys) if key in limits]


def _nearest(
    problem: Problem, conflict: Conflict, key: str, axes: Axes
) -> tuple[str, float, bool] | None:
    """A limit in place of one that fails, and whether the whole curve is then possible."""
    k, sign = LIMITS[key].derivative or 0, LIMITS[key].sign
    new, others = bound_key(k, sign), dict(problem.requirements.limits)
    bound = others.pop(key)
    others = {
        o: b for o, b in others.items() if (LIMITS[o].derivative, LIMITS[o].sign) != (k, sign)
    }
    size = problem.size[k].max() * problem.units[k]

    def loosened(bound: float) -> Problem:
        return problem.with_limits({**others, new: bound})

    def is_enough(run: range, bound: float) -> bool:
        return is_possible(loosened(bound), run)

    whole, found = False, False
    for _ in range(_MOST_ROUNDS):
        run, need = _run(problem, conflict), conflict.need
        if need and need[:2] == (k, sign):
            bound = need.value
        elif need or not is_possible(problem.with_limits(others), run):
            break  # this conflict is another limit's
        else:
            bound = _least(partial(is_enough, run), bound, sign, size)
        found = True
        try:
            whole = _try(loosened(bound), run)
            break
        except Conflict as further:
            conflict = further
    if not found:
        return None
    scale = min(abs(bound), size) if k == 0 else abs(bound)
    true = axes.true_y if k == 0 else float
    return new, _outwards(true(bound), true(bound + sign * _PRECISION * scale)), whole


def _least(is_enough: Callable[[float], bool], bound: float, sign: int, size: float) -> float:
    """The nearest bound that is enough, on the `sign` side of one that is not."""
    short, step = bound, _PRECISION / 4 * (min(abs(bound), size) or size)
    for _ in range(20):
        if is_enough(enough := bound + sign * step):
            break
        short, step = enough, 8 * step
    while abs(enough - short) > _PRECISION * min(max(abs(enough), 1e-6 * size), size):
        middle = (short + enough) / 2
        short, enough = (short, middle) if is_enough(middle) else (middle, enough)
    return enough


def _try(problem: Problem, run: range) -> bool:
    """Raises the next conflict. Gives whether the whole curve was tried."""
    if problem.count <= _MOST_CHECKED:
        ConstrainedSpline(problem, problem.broken()).mended(problem)
        return True
    check_nodes(problem)
    wider = [
        i for i in range(run.start - 8, run.stop + 8) if problem.periodic or 0 <= i < problem.count
    ]
    solve_run(problem, range(wider[0], wider[-1] + 1), FREE, np.ones(len(wider), bool))
    return False


def _outwards(value: float, furthest: float) -> float:
    """The value if it is short to write, or else the shortest number from there to `furthest`."""
    if math.isclose(short := float(f"{value:.6g}"), value, rel_tol=1e-13):
        return short
    whole = math.ceil if furthest > value else math.floor
    for digits in range(15):
        unit = 10.0 ** (math.floor(math.log10(abs(value))) - digits)
        if abs((short := whole(value / unit) * unit) - value) <= abs(furthest - value):
            return float(f"{short:.15g}")
    return value
