"""Smoothing a path's x and y over the distance along it."""

from itertools import pairwise

import numpy as np

from ....arrays import Complexes, Floats
from ....errors import BattenError
from ....progress import Progress
from ...interpolation.path import parameter_steps
from ..basis import end_slopes, knot_values
from ..estimation import checked_estimate
from ..smoother import Smoothed, Smoother
from .ordered import OrderedData
from .parameters import PathParameters

_LONG_CHORD = 7  # times a point's usual offset from its neighbours: noise hardly lengthens it
_STANDARD_ERRORS = 1.5  # the tolerance of an automatic fit
_LEAST_TOLERANCE = 3e-4  # of the diagonal: that for points that have no noise
_FEWEST = 12  # points, among which noise can be told


def denoised(ordered: OrderedData, progress: Progress) -> tuple[Complexes, Floats]:
    """The points without their noise, and how closely each is worth following.

    x and y are each estimated over the distance along the path, from corner to corner.
    """
    z, t, n = ordered.points.copy(), lengths_along(ordered), len(ordered.points)
    least = _LEAST_TOLERANCE * float(np.hypot(np.ptp(z.real), np.ptp(z.imag)))
    errors, periodic = np.zeros(n), ordered.closed and not len(ordered.corners)
    stops = np.union1d(ordered.fixed_points, [0, n] if ordered.closed else [0]).tolist()
    for first, last in pairwise(stops):
        run = np.arange(first, last + (not periodic))
        along = t[run] % t[-1] if periodic else t[run]
        run, along = run[np.argsort(along, kind="stable")] % n, np.sort(along)
        if len(run) < _FEWEST:
            continue
        ends = np.array([0, t[-1]]) if periodic else along[[0, -1]]
        (x, across), (y, up) = (
            checked_estimate(along, v, ordered.sigma[run], 0, ends, periodic, progress).estimate.at(
                along
            )
            for v in (ordered.points.real[run], ordered.points.imag[run])
        )
        z[run], errors[run] = x + 1j * y, np.hypot(across, up)
    return z, np.maximum(_STANDARD_ERRORS * errors, least)


def lengths_along(ordered: OrderedData) -> Floats:
    """How far along the path each point lies, and then, on a loop, the first point again.

    The chords between noisy points zigzag, and their lengths would pass the noise off as shape.
    So each point is projected onto a moving average, over enough points to outrun the noise.
    """
    z, n = ordered.points, len(ordered.points)
    across = np.abs((np.diff(z, 2) * np.exp(-1j * np.angle(z[2:] - z[:-2]))).imag)
    half = 0  # the points on either side of an average
    while 32 * (half + 1) <= n:
        if np.median(np.abs(z[2 * half + 1 :] - z[: -2 * half - 1])) >= _LONG_CHORD * np.median(
            across
        ):
            break
        half = 2 * half or 1
    fixed = ordered.fixed_points.tolist()
    if ordered.closed and fixed:
        fixed.append(n)  # the corner at which the loop starts, again
    z = np.append(z, z[0]) if ordered.closed else z
    if not half:
        return np.append(0, np.abs(np.diff(z)).cumsum())
    if not fixed:  # a smooth loop
        t = _projected(np.pad(z[:-1], (half + 1, half + 2), "wrap"), half)
        return t - t[0]
    t = np.zeros(len(z))
    for first, last in pairwise(fixed):
        run = _projected(np.pad(z[first : last + 1], half + 1, "reflect", reflect_type="odd"), half)
        t[first : last + 1] = t[first] + (run - run[0]).clip(0, max(run[-1] - run[0], 1e-12))
    return t


def _projected(z: Complexes, half: int) -> Floats:
    """The places along their moving average of all but the first and last `half` + 1 points."""
    sums = np.append(0, z.cumsum())
    average = (sums[2 * half + 1 :] - sums[: -2 * half - 1]) / (2 * half + 1)
    direction = np.exp(-1j * np.angle(z[2 * half + 2 :] - z[: -2 * half - 2]))
    steps, offsets = np.diff(average)[:-1], z[half + 1 : -half - 1] - average[1:-1]
    return np.abs((steps * direction).real).cumsum() + (offsets * direction).real


def path_smoother(ordered: OrderedData, t: Floats) -> Smoother:
    z, weights, n = ordered.points, ordered.sigma**-2.0, len(ordered.points)
    if ordered.closed:
        z, weights = np.append(z, z[0]), np.append(weights, weights[0])
        t = np.append(t[:-1] % t[-1], t[-1])
        weights[[0, -1]] /= 2
    order = np.argsort(t, kind="stable")
    corners = np.setdiff1d(np.argsort(order)[ordered.corners], [n])
    y = np.array([z.real, z.imag])[:, order]
    units = ordered.unit, ordered.fitter.sigma_unit
    return Smoother(t[order], y, weights[order], n, 0.0, ordered.closed, corners, *units)


def smoothed_path(ordered: OrderedData, found: Smoothed) -> PathParameters:
    bezier = found.bezier[0] + 1j * found.bezier[1]
    nodes = knot_values(bezier)
    if np.abs(np.diff(nodes)).min() <= 1e-14 or len(nodes) < 2 + 2 * ordered.closed:
        raise BattenError("So much smoothing shrinks the path to a point. Use less.")
    tangents = end_slopes(bezier, parameter_steps(nodes.real, nodes.imag, ordered.parameter))
    nodes = nodes[: len(nodes) - ordered.closed]
    fixed = np.isin(np.arange(len(nodes)), found.corners)
    return PathParameters(nodes, fixed, ordered.closed, ordered.parameter, tangents)
