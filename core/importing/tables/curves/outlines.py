"""Telling a graph from an outline, such as an airfoil, a track or a hysteresis loop."""

import numpy as np

from ....arrays import Complexes, Floats
from ....splines.interpolation.path import ends_meet

_LONG_RUN = 3  # steps in one direction of x
_SHORT_RETURN, _UNSEEN = 0.1, 0.004  # of a plot's width
_SHARP = np.radians(130)


def detect_kind(x: Floats, y: Floats) -> str:
    """The key of `KINDS` for points in this order, of which no two neighbours are the same."""
    if len(x) < 4 or (x[1:] >= x[:-1]).all() or (x[1:] <= x[:-1]).all():
        return "graph"
    closed = ends_meet(x, y)
    if not (_turns_between_long_runs(x) or _is_shorter_unsorted(x, y, closed)):
        return "graph"
    if has_sharp_seam(x, y):
        return "path"
    steps = step_lengths(x, y)
    gap = abs(np.diff(_in_unit_square(x, y)[[0, -1]])[0])
    return "loop" if gap <= 1.5 * max(steps[0], steps[-1], np.median(steps)) else "path"


def only_wavers(x: Floats, y: Floats) -> bool:
    """Whether x goes back so little that the points still make one line across a plot.

    That holds for jitter in x, and for a short return along the line, but not for an overhang.
    """
    z = _in_unit_square(x, y)
    return _keeps_to_line(z) or _keeps_to_line(z[::-1])


def _keeps_to_line(z: Complexes) -> bool:
    """Whether the points that go back lie on the line through those that advance."""
    across = z.real if z[-1].real > z[0].real else -z.real
    back = np.maximum.accumulate(across) - across
    beside = np.abs(z.imag - np.interp(across, across[back == 0], z.imag[back == 0]))
    overhang = np.minimum(back - _scatter(across), beside - _scatter(z.imag))
    return bool(back.max() < _SHORT_RETURN and overhang.max() < _UNSEEN)


def _scatter(values: Floats) -> float:
    """About the largest difference that noise makes between two of the values."""
    return 2 * float(np.median(np.abs(np.diff(values, 3)))) if len(values) > 20 else 0.0


def has_sharp_seam(x: Floats, y: Floats) -> bool:
    """Whether the outline ends by doubling back along its start, as at a trailing edge."""
    if len(x) < 7:
        return False
    z = (x + 1j * y)[[-3, -2, -1, 0, 1, 2]]
    before, arriving, _, leaving, after = np.angle(np.diff(z))
    turns = np.abs(np.angle(np.exp(1j * np.diff([before, arriving, leaving, after]))))
    return bool(turns[1] > _SHARP and turns[1] > 3 * max(turns[0], turns[2]))


def step_lengths(x: Floats, y: Floats) -> Floats:
    """The distances from point to point, as they look in a square plot."""
    return np.abs(np.diff(_in_unit_square(x, y)))


def _in_unit_square(x: Floats, y: Floats) -> Complexes:
    across, up = ((values - values.min()) / (np.ptp(values) or 1) for values in (x, y))
    return np.asarray(across + 1j * up, complex)


def _runs(x: Floats) -> tuple[Floats, Floats]:
    """The steps in x that are not zero, and the number in each run of one sign, signed."""
    steps = np.diff(x)
    steps = steps[steps != 0]
    starts = np.flatnonzero(np.diff(np.sign(steps), prepend=0))
    return steps, np.add.reduceat(np.sign(steps), starts)


def _turns_between_long_runs(x: Floats) -> bool:
    """Whether x goes far both ways, and turns round without the leap of two tables end to end."""
    steps, runs = _runs(x)
    sizes = np.abs(runs)
    if min(runs.max(), -runs.min()) < _LONG_RUN or len(steps) < 8:
        return False
    if sizes[sizes >= _LONG_RUN].sum() < 0.8 * len(steps):
        return False
    turns = np.cumsum(sizes[:-1]).astype(np.intp)
    at_turn = np.zeros(len(steps), bool)
    at_turn[turns] = at_turn[turns - 1] = True
    return bool(np.abs(steps[at_turn]).max() <= 3 * np.abs(steps[~at_turn]).max())


def _is_shorter_unsorted(x: Floats, y: Floats, closed: bool) -> bool:
    """Sorting shortens the line through a shuffled graph, but makes an outline zigzag."""
    if closed:
        x, y = x[:-1], y[:-1]
    else:
        _, runs = _runs(x)
        retreat = min((np.maximum.accumulate(v) - v).max() for v in (x, -x))
        wanders = min(runs.max(), -runs.min()) >= 2 and np.abs(runs).mean() >= 2
        if len(x) < 6 or not wanders or retreat < 0.3 * np.ptp(x):
            return False
    order = np.lexsort((y, x))
    return bool(step_lengths(x, y).sum() < 0.99 * step_lengths(x[order], y[order]).sum())
