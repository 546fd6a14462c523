"""Which limits are at fault in a conflict, and the nearest bound that can be met."""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from ...errors import BattenError
from .conflicts import Conflict, check_nodes, is_feasible, solve_run
from .limit import Limit, bound_key
from .problem import Problem
from .program import FREE
from .windows import ConstrainedSpline

_PRECISION = 5e-4  # of the nearest bound
_MOST_ROUNDS = 8  # conflicts that are followed
_MOST_TRIED = 300  # on more segments, the nearest bound is tried only round the conflict
_AROUND = 8  # segments on each side of it


class Nearest(NamedTuple):
    """A limit that can take the place of one that cannot be kept."""

    limit: Limit  # with its bound as a true value
    everywhere: bool  # whether the whole curve is then known to be feasible


def limits_at_fault(problem: Problem, conflict: Conflict) -> list[Limit]:
    """Limits that conflict, of which none can be left out. The best one to loosen comes first."""
    limits = list(problem.requirements.limits)
    if need := conflict.need:
        return [need.limit]
    order = sorted(limits, key=lambda each: (each.kind.valued, abs(each.kind.sign), _side(each)))
    for limit in order:
        rest = [other for other in limits if other != limit]
        if not is_feasible(problem.with_limits(rest), conflict.run):
            limits = rest
    return [limit for limit in reversed(order) if limit in limits]


def nearest_bound(problem: Problem, conflict: Conflict, limit: Limit) -> Nearest | None:
    """The limit, loosened for this conflict and for each further one in which it has a part."""
    (k, sign), limits = _side(limit), problem.requirements.limits
    others = [
        other
        for other in limits
        if (_side(other), other.stretch) != ((k, sign), limit.stretch) and other.key != "radius"
    ]
    new, size = bound_key(k, sign), problem.size[k].max() * problem.units[k]

    def loosened(bound: float) -> Problem:
        return problem.with_limits([*others, Limit(new, bound, limit.stretch)])

    def is_enough(run: range, bound: float) -> bool:
        return is_feasible(loosened(bound), run)

    bound, everywhere = limit.bound, False
    for _ in range(_MOST_ROUNDS):
        run, need = conflict.run, conflict.need
        if need and need.limit not in others:
            bound = need.value
        elif need or not is_feasible(problem.with_limits(others), run):
            break  # this conflict is another limit's
        else:
            start = bound if k == 0 else min(max(bound, -1e12 * size), 1e12 * size)
            bound = _bisected(partial(is_enough, run), start, sign, size)
        try:
            everywhere = _check_rest(loosened(bound), run)
            break
        except Conflict as further:
            conflict = further
            if len(further.run) > _AROUND and not further.need:
                break  # following it would take too long
        except BattenError:  # the rest is too long and tight to try, or a radius fails
            break
    if bound == limit.bound:
        return None
    furthest = bound + sign * _PRECISION * (min(abs(bound), size) if k == 0 else abs(bound))
    true = problem.requirements.true_y if k == 0 else float
    exact = float(f"{true(bound):.6g}")
    is_short = math.isclose(exact, true(bound), rel_tol=1e-13)
    bound = exact if is_short else roundest(true(bound), true(furthest))
    return Nearest(Limit(new, bound, limit.stretch), everywhere)


def _side(limit: Limit) -> tuple[int, int]:
    """The derivative that it bounds, and +1 if from above or −1 if from below."""
    return -1 if limit.kind.derivative is None else limit.kind.derivative, limit.kind.sign


def _bisected(is_enough: Callable[[float], bool], bound: float, sign: int, size: float) -> float:
    """The nearest bound that is enough, on the `sign` side of one that is not."""
    failing, step = bound, _PRECISION / 4 * min(abs(bound), size) or _PRECISION * size
    for _ in range(20):
        if is_enough(enough := bound + sign * step):
            break
        failing, step = enough, 8 * step
    while (middle := (failing + enough) / 2) not in (failing, enough):
        scale = size if failing == 0 else np.clip(abs(enough), size / 1e3, size)
        if abs(enough - failing) <= _PRECISION * scale:
            break
        failing, enough = (failing, middle) if is_enough(middle) else (middle, enough)
    plain = roundest(failing, enough)
    return plain if plain != failing and is_enough(plain) else enough


def _check_rest(problem: Problem, run: range) -> bool:
    """Raises the next conflict, if any. Gives whether the whole curve was tried."""
    if problem.count <= _MOST_TRIED:
        ConstrainedSpline(problem, problem.broken()).updated(problem)
        return True
    check_nodes(problem)
    first, stop = run.start - _AROUND, run.stop + _AROUND
    if not problem.periodic:
        first, stop = max(first, 0), min(stop, problem.count)
    levels = np.zeros(problem.count, np.intp)
    solve_run(problem, range(first, stop), FREE, np.ones(stop - first, bool), levels)
    return False


def roundest(start: float, stop: float) -> float:
    """The number from `start` to `stop` that is written with the fewest digits."""
    whole = math.ceil if stop > start else math.floor
    for digits in range(15):
        unit = 10.0 ** (math.floor(math.log10(max(abs(start), abs(stop)))) - digits)
        if abs((short := whole(start / unit) * unit) - start) <= abs(stop - start):
            return float(f"{short:.15g}")
    return start
