"""The geometry of cubic segments in the plane: length, curvature, area and Bézier form.

A segment is z(t) = x(t) + i·y(t) for t from 0 to 1, as four rows of complex coefficients. A graph
is the case in which x(t) is linear, so all of this serves graphs and paths alike.
"""

from functools import cache, partial
from typing import NamedTuple

import numpy as np

from ...arrays import Complexes, Floats, count_off
from ...numerics.polynomials import FACTORIALS, Rows, differentiate, horner, stretched
from ...numerics.search import bracketed_root, grid_minimum


class _Quadrature(NamedTuple):
    """Gauss's rule from 0 to 1, with its points in a column."""

    points: Floats
    weights: Floats
    powers: Complexes  # 1, t and t² at each point, which turn a quadratic's rows into its values
    slopes: Complexes  # 0, 1 and 2t, which turn them into its derivative's


@cache
def _quadrature(count: int) -> _Quadrature:
    points, weights = np.polynomial.legendre.leggauss(count)
    t = (points[:, None] + 1) / 2
    powers, slopes = np.hstack([t**0, t, t * t]), np.hstack([0 * t, t**0, 2 * t])
    return _Quadrature(t, weights / 2, powers.astype(complex), slopes.astype(complex))


# So many points are exact to about 1e-13: the first two on a whole segment whose poles are at
# least so far from it, and the third on a panel of up to `_PANEL` after the substitution.
_FOR_MANY, _FOR_FEW = (32, 0.3), (64, 0.15)
_PANEL_POINTS, _PANEL = 12, 1.5
_NEAR_POLE = 4.0  # one further from the middle of a segment makes no peak that a grid could miss
_FEW = 128  # on up to so many segments, more points cost less than a second pass does


class ArcIntegrals(NamedTuple):
    """∫ds and ∫κ² ds over each segment."""

    length: Floats
    bending: Floats


class PeakCurvature(NamedTuple):
    """The largest |κ| on each segment, and the t at which it lies."""

    curvature: Floats
    t: Floats


def curvature(velocity: Complexes, acceleration: Complexes) -> Floats:
    """Signed curvature, positive where the curve turns left."""
    with np.errstate(all="ignore"):
        speed = np.abs(velocity)
        return _cross(velocity, acceleration) / speed / speed / speed


def turning(z: Complexes) -> Floats:
    """Rows of the quadratic x′y″ − y′x″, which has the sign of the curvature."""
    _, b, c, d = z
    return np.array([2 * _cross(b, c), 6 * _cross(b, d), 6 * _cross(c, d)])


def bezier_points(z: Complexes) -> Complexes:
    """The four control points of each segment, as rows."""
    a, b, c, d = z
    return np.array([a, a + b / 3, a + (2 * b + c) / 3, a + (b + c + d)])


def pieces(z: Rows, start: Floats, stop: Floats) -> Rows:
    """The part of each segment from t = start to stop, as a segment in its own right."""
    taylor = [horner(differentiate(z, k), start) / factor for k, factor in enumerate(FACTORIALS)]
    return stretched(np.array(taylor), stop - start)


def swept_areas(z: Complexes, origin: Complexes | complex) -> Floats:
    """½∫(x dy − y dx) about the origin. Round a loop these add up to its signed area."""
    a, b, c, d = z
    bulge = _cross(b, c) / 3 + _cross(b, d) / 2 + _cross(c, d) / 5
    return (_cross(a - origin, b + c + d) + bulge) / 2


def arc_integrals(z: Complexes) -> ArcIntegrals:
    """Length and ∫κ² ds, by quadrature that adapts to the peaks of curvature.

    Both integrands are singular only where the velocity z′(t) is zero: at two complex t, the
    poles. Far from them, Gauss's rule is exact to rounding. Near a pole p + iq, which makes a
    peak of width q, the substitution t = p + q·sinh(w) spreads the peak out, and Gauss's rule is
    applied to panels of w. No peak can be missed, however narrow.
    """
    with np.errstate(all="ignore"):
        v, size = _unit_velocity(z)
        poles, slopes = _poles(v)
        gaps = np.abs(poles - np.minimum(np.maximum(poles.real, 0), 1))
        points, far = _FOR_FEW if len(size) <= _FEW else _FOR_MANY
        rule = _quadrature(points)
        near = (np.minimum(gaps[0], gaps[1]) < far).nonzero()[0]
        totals = _gauss(rule, rule.powers @ v, rule.slopes @ v)
        if len(near):
            totals[:, near] = _integrate_near_poles(
                v[2].take(near), poles.take(near, 1), slopes.take(near, 1)
            )
        return ArcIntegrals(totals[0] * size, totals[1] / size)


def t_at_length(z: Complexes, wanted: Floats, whole: Floats) -> Floats:
    """The t at which each segment, of length `whole`, has covered the length `wanted`."""

    def excess(t: Floats) -> tuple[Floats, Floats]:
        over = arc_integrals(stretched(z, t)).length - wanted
        return np.where(np.abs(over) <= 1e-12 * whole, 0, over), np.abs(horner(differentiate(z), t))

    start = (wanted / whole).clip(1e-30, 1)
    return bracketed_root(excess, start, 0 * start, 0 * start + 1, 0.0)


def peak_curvature(z: Complexes) -> PeakCurvature:
    """The peak of |κ|, by closing in from the best of an even grid, and from each near pole."""
    with np.errstate(all="ignore"):
        v, size = _unit_velocity(z)
        bend = turning(np.array([v[0], v[0], v[1] / 2, v[2] / 3]))
        poles, count = _poles(v)[0], len(size)
        which, owner = np.nonzero(np.abs(poles - 0.5) < _NEAR_POLE)
        grid = np.linspace(0, 1, 17)
        peaks = grid[_negative_curvature(v, bend, grid[:, None]).argmin(axis=0)]
        poles, owner = poles[which, owner], np.append(np.arange(count), owner)
        starts = np.append(peaks, poles.real.clip(0, 1))
        reach = np.append(np.full(count, 1 / 16), np.minimum(2 * np.abs(poles.imag), 0.25))
        cost = partial(_negative_curvature, v[:, owner], bend[:, owner])
        t, least = grid_minimum(cost, starts, reach, (0, 1), points=9, rounds=8)
        best = np.lexsort((-least, owner))[np.bincount(owner).cumsum() - 1]
        return PeakCurvature(-least[best] / size, t[best])


def slowest_places(z: Complexes) -> Floats:
    """Two t on each segment, near which any narrow peak of curvature lies."""
    with np.errstate(all="ignore"):
        return _poles(_unit_velocity(z)[0])[0].real.clip(0, 1)


def _negative_curvature(velocity: Complexes, bend: Floats, t: Floats) -> Floats:
    """−|κ| at each t, which is least at a peak."""
    speed = np.abs(horner(velocity, t))
    return -np.fmax(np.abs(horner(bend, t)) / speed / speed / speed, 0)


def _cross(p: Complexes, q: Complexes) -> Floats:
    return p.real * q.imag - p.imag * q.real


def _unit_velocity(z: Complexes) -> tuple[Complexes, Floats]:
    """Rows of z′(t), scaled to about 1 so that nothing overflows, and the scale."""
    v = differentiate(z)
    size = np.maximum.reduce(np.abs(v))
    return v / size, size


def _poles(v: Complexes) -> tuple[Complexes, Complexes]:
    """The two roots of each quadratic, and its derivative there. A missing one is far away."""
    root = np.sqrt(v[1] * v[1] - 4 * v[2] * v[0])
    root = np.where((v[1].conj() * root).real < 0, -root, root)
    q = -(v[1] + root) / 2
    poles = np.array([v[0] / q, q / v[2]])
    return np.where(np.abs(poles) < 1e9, poles, 1e9j), np.array([root, -root])


def _gauss(
    rule: _Quadrature, velocity: Complexes, acceleration: Complexes, step: Floats | None = None
) -> Floats:
    """The sums for length and ∫κ² ds, from values at the Gauss points of each column."""
    speed = np.abs(velocity)
    turn_rate = _cross(velocity, acceleration) / speed / speed
    ds, turn = (speed, turn_rate) if step is None else (speed * step, turn_rate * step)
    return np.array([rule.weights @ ds, rule.weights @ (turn * turn_rate / speed)])


def _integrate_near_poles(leading: Complexes, poles: Complexes, slopes: Complexes) -> Floats:
    # Each pole takes the part of the segment that is nearer to it than to the other.
    count, (one, other) = len(leading), poles
    gap = other.real - one.real
    border = (other.real + one.real + (other.imag**2 - one.imag**2) / gap) / 2
    border = np.fmin(np.fmax(border, 0), 1)
    on_left = np.array([gap >= 0, gap < 0])
    start, stop = np.where(on_left, 0, border).ravel(), np.where(on_left, border, 1).ravel()

    pole = poles.ravel()
    q = np.where(pole.imag == 0, 1e-17, np.maximum(np.abs(pole.imag), 1e-150))  # 0 at a cusp
    w0, w1 = np.arcsinh((start - pole.real) / q), np.arcsinh((stop - pole.real) / q)
    panels = np.ceil((w1 - w0) / _PANEL).astype(np.intp)
    part, place = count_off(panels)
    width = (w1 - w0)[part] / panels[part]
    rule = _quadrature(_PANEL_POINTS)
    w = w0[part] + (place + rule.points) * width

    # Expanding the velocity about the pole avoids cancellation just where it is small.
    offset = np.empty(w.shape, complex)
    offset.real, offset.imag = q[part] * np.sinh(w), -pole.imag[part]
    segment = part % count
    curved = leading[segment] * offset
    secant = slopes.ravel()[part] + curved
    sums = _gauss(rule, offset * secant, secant + curved, (q[part] * width) * np.cosh(w))
    return np.array([np.bincount(segment, row, count) for row in sums])
