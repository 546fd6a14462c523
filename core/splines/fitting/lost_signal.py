"""The check that ends every fit: has the curve lost something that the points plainly show?

Noise averages out over a run of points, and lost signal does not. So the residuals are summed over
runs of every length, and each sum is held against the noise that differences of near neighbours
show (the multiresolution test of Davies and Kovac, 2001). An outlier or two cannot fail it.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Mask
from .noise import FEWEST_POINTS, MEDIAN_SIZE, estimate_noise, running_median

_MARGIN = 1.7  # standard deviations, beyond the largest that chance gives
_LEAST_MEAN = 0.7  # of σ: a run that is nearer than this to the curve is not worth a word
_MOST = 0.65  # of the bound: all that one point can add, so that it takes three to pass it
_FEW = 60  # points
_NEARBY = 9  # points, whose own scatter may show a burst of noise


class LostSignal(NamedTuple):
    """The points that the curve misses, and the noise against which they were judged."""

    missed: Mask
    sigma: Floats


def lost_signal(
    x: Floats, y: Floats, residuals: Floats, relative: Floats, negligible: Floats | float
) -> LostSignal:
    """For points in order along a curve, with the `relative` uncertainties.

    A residual counts only for what it exceeds the `negligible`, and half of any rounding of y.
    """
    n, missed = len(x), np.zeros(len(x), bool)
    noise = estimate_noise(x, y, relative, y - residuals)
    if n < FEWEST_POINTS:
        return LostSignal(missed, noise.sigma)
    # The points' own bends show their shape too, and the residuals' show the curve's.
    bends = (np.pad(np.abs(np.diff(values, 2)), 1, "edge") for values in (y, residuals))
    scatter = np.minimum(*(running_median(each, _NEARBY, 1 + n // 5000) for each in bends))
    sigma = np.maximum(noise.sigma, 0.6 * scatter / MEDIAN_SIZE / 6**0.5)
    group = np.append(0, np.cumsum(np.diff(x) > 0))  # a curve can meet only the mean of repeats
    residuals = (np.bincount(group, residuals / relative**2) / np.bincount(group, relative**-2))[
        group
    ]
    beyond = np.maximum(np.abs(residuals) - np.maximum(negligible, noise.step / 2), 0)
    bound = np.sqrt(2 * np.log(n)) + _MARGIN
    sizes = beyond / sigma / (1 + 5 / n) / np.sqrt(noise.run)
    tamed = 2 * np.arcsinh(sizes / 2)  # real noise has longer tails than the normal kind
    z = np.copysign(np.minimum(tamed, _MOST * bound), residuals)
    sums, length = np.append(0, z.cumsum()), 3
    while length <= n:
        least = max(bound * np.sqrt(length), _LEAST_MEAN * length / np.sqrt(noise.run))
        for sign in (1, -1):
            starts = sign * (sums[length:] - sums[:-length]) > least
            if starts.any():
                begun = np.pad(starts, length).cumsum()
                missed |= ((begun[length:-1] - begun[: -length - 1]) > 0) & (sign * z > 0)
        length = max(length + 1, round(length * 2**0.5))
    if n <= _FEW and np.quantile(beyond / noise.sigma, 0.68) > 2 + 4 / n:
        missed |= (
            beyond > 2 * noise.sigma
        )  # the runs are short, but a third of the points are far off
        sigma = noise.sigma
    return LostSignal(missed, sigma)
