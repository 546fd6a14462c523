"""A graph's least radius R, which asks that R·|g″| ≤ (1 + g′²)^(3/2).

That is not convex. But the right side is convex in g′, so it lies above its tangent at any slope,
and a curve that keeps below the tangent keeps the radius. The tangents are taken at the last
curve's slopes, and the program is solved again until it converges. This is the convex-concave
procedure. It finds a curve nearby, so where it fails, one of another kind may yet exist.
"""

import numpy as np

from ...arrays import Floats
from ...errors import BattenError
from ...numerals import rounded
from .elements import SegmentRows, joined
from .program import Program, Solution
from .rows import control_values

_PARTS = 3  # of a piece, each with a tangent of its own
_MOST_ROUNDS = 60
_CONVERGED = 1e-6  # the change in a round, as a share of the range of y


def with_radius(program: Program, solution: Solution) -> Solution:
    """The best curve near a solution that keeps the limits on the radius too."""
    radius = program.problem.radius
    linear, factor, reached = program.limits, np.inf, False
    for _ in range(_MOST_ROUNDS):
        tangents = _Tangents(program, solution)
        now = tangents.radii.min()
        if now >= radius and program.limits is linear:
            return solution
        target = min(radius, now * factor)  # what cannot be had at once may be had in steps
        program.limits = joined([linear, tangents.rows(target)])
        better = program.solve(solution.refined)
        if better is None:
            factor = np.sqrt(target / now)
            if reached or factor < 1.001:
                break
            continue
        change = np.abs(better.cubics[0] - solution.cubics[0]).max()
        solution, reached = better, target == radius
        if reached and change < _CONVERGED:
            break
    if reached:
        return solution
    tightest = np.unravel_index(tangents.radii.argmin(), tangents.radii.shape)
    i, share = program.segments[tightest[0]], tangents.shares[tightest]
    raise BattenError(
        f"No curve was found that keeps a radius of at least {rounded(radius * share)} between "
        f"nodes {i} and {i + 1}. The largest that could be kept is "
        f"{rounded(now * share * 0.995, 3)}."
    )


def _radii_at(program: Program, places: Floats) -> Floats:
    """The least radius that is asked for at these t. A stretch of no length counts round itself."""
    x, radii = program.problem.ordinary.x, np.zeros(places.shape)
    u = places * program.problem.ordinary.widths(program.segments)[:, None]
    for limit in program.problem.requirements.limits:
        for inside, first, last in (
            limit.parts(x, program.segments) if limit.key == "radius" else ()
        ):
            away = np.maximum(first[:, None] - u, u - last[:, None]).clip(0)
            held = inside[:, None] & (away <= 2 * away.min(axis=1, keepdims=True))
            radii[held] = np.maximum(radii[held], limit.bound)
    return radii


class _Tangents:
    """Control values of g′ and g″ on short parts of the segments, and a tangent for each part.

    `shares` has the radius that each part must keep, over the largest. `radii` are divided by it.
    """

    def __init__(self, program: Program, solution: Solution) -> None:
        elements, units = program.elements, program.problem.units
        widths = np.diff(elements.t).repeat(_PARTS, axis=1) / _PARTS
        steps = np.arange(widths.shape[1]) % _PARTS
        starts = elements.t[:, :-1].repeat(_PARTS, axis=1) + steps * widths
        self._places = starts + widths / 2
        self.shares = _radii_at(program, self._places) / program.problem.radius
        basis, h = elements.basis_at(starts), elements.h[:, None, None]
        slopes = control_values(basis, widths, 1) * (units[1] / h)
        left, right = control_values(basis, widths, 2) * (units[2] / h**2 * self.shares[..., None])
        self._seconds = np.array([left, (left + right) / 2, right])

        self._rise = program.problem.rise[program.segments, None]
        known = np.hstack([2 * solution.cubics[2], self._rise])[..., None]
        present = (slopes @ known)[..., 0]
        p = np.clip(0, present.min(axis=0), present.max(axis=0))  # where it is tightest
        speed = np.hypot(1, p)
        # The tangent, over its value at p, is 1 − 3p²/(1 + p²) + 3p/(1 + p²)·g′.
        self._seconds /= speed[..., None] ** 3
        self._slopes = slopes * (3 * p / speed**2)[..., None]
        self._offset = 1 - 3 * (p / speed) ** 2
        room = self._offset + (self._slopes @ known)[..., 0]
        self.radii: Floats = (room / (np.abs(self._seconds @ known)[..., 0] + 1e-300)).min(axis=0)

    def rows(self, radius: float) -> SegmentRows:
        parts = []
        for sign in (-1, 1):
            for values in sign * radius * self._seconds - self._slopes:
                high = self._offset - values[..., -1] * self._rise - 1e-9
                high[self.shares == 0] = np.inf
                parts.append(
                    SegmentRows(values[..., :-1], np.full_like(high, -np.inf), high, self._places)
                )
        return joined(parts)
