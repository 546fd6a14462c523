"""Points that lie too far from the rest for the noise to explain, and junk at the ends.

A running median names the suspects, since it ignores spikes and keeps steps. The function is then
estimated without them. Those that it explains after all, such as the top of a peak, are taken back.
"""

import numpy as np

from ...arrays import Floats, Mask
from ...progress import Progress
from .estimation import checked_estimate
from .growth import noise_growth
from .noise import (
    FEWEST_POINTS,
    estimate_noise,
    junk_at_the_ends,
    local_level,
    roughness,
    running_median,
)

_WINDOW = 7  # so up to three outliers in a row are seen
_SMALL = np.array([0.003, 0.04])  # of the data's range: a spike that never matters, and may not
_FEWEST = 10  # points, among which an outlier can be told


def find_outliers(
    x: Floats, y: Floats, relative: Floats, thorough: bool, progress: Progress, known: float = 0
) -> Mask:
    """For ascending x, and `relative` uncertainties. Unless `thorough`, mild spikes may be let go.

    If the noise is `known`, as a multiple of those, no point within three times that is an outlier.
    """
    found = junk_at_the_ends(x, y, relative)
    found[~found] = _isolated(x[~found], y[~found], relative[~found], thorough, progress, known)
    return found


def _isolated(
    x: Floats, y: Floats, relative: Floats, thorough: bool, progress: Progress, known: float
) -> Mask:
    n, none = len(x), np.zeros(len(x), bool)
    if n < _FEWEST:
        return none
    noise = estimate_noise(x, y, relative)
    # The largest of n normal errors, with a margin, and more where σ itself is uncertain.
    bound = (np.sqrt(2 * np.log(n)) + 1) * (1 + 5 / n)
    spike, step = _spikes(x, y)
    ends = [0, -1]
    for inwards in (np.s_[:], np.s_[::-1]):
        spike[inwards][: _steep_end(y[inwards], np.median(noise.sigma))] = 0
    # A small spike does no harm if it would pass for noise elsewhere, or has others like it nearby.
    usual = np.maximum(np.quantile(noise.sigma, 0.8), roughness(x, y, x**0))
    harmless = np.clip(4 * usual, *noise.spread * _SMALL).clip(1.5 * noise.step)
    spike = np.where(spike < np.maximum(3 * known * relative, harmless), 0, spike)
    if not (thorough or (spike > np.maximum(bound * noise.sigma, 3 * step)).any()):
        return none
    outliers = suspects = spike > np.maximum(0.6 * bound * noise.sigma, 1.5 * step)
    for _ in range(5):
        kept = ~outliers
        if np.count_nonzero(kept) < FEWEST_POINTS or len(np.unique(x[kept])) < 3:
            return none
        best, noise, _ = checked_estimate(
            x[kept], y[kept], relative[kept], 0, x[ends], False, progress
        )
        values, error = best.at(x)
        sigma = (
            np.interp(np.arange(n), np.flatnonzero(kept), noise.sigma / relative[kept]) * relative
        )
        # A point that was fitted has drawn the curve to it, and one that was not adds its error.
        variance = np.where(kept, (sigma**2 - error**2).clip(sigma**2 / 4), sigma**2 + error**2)
        sizes = np.abs(y - values) / np.sqrt(variance)
        level = np.maximum(local_level(sizes, 0.7), 0.9)
        # A point has the benefit of the doubt that noise grows with y, or has long tails.
        growth = noise_growth(values, np.minimum(sizes, bound)).relative
        level = np.maximum(level, growth * np.sqrt(np.mean((sizes / growth)[kept] ** 2)))
        found = suspects & (sizes > bound * level) & (2 * spike > np.abs(y - values))
        found &= ~_in_long_runs(found * np.sign(y - values))
        if (found == outliers).all():
            break
        outliers = found
    return outliers


def _steep_end(y: Floats, sigma: float) -> int:
    """How many of the first points only carry on a climb or a fall that is already steepening.

    A square root or a fast decay ends so, far from where its other points seem to lead.
    """
    way, count = np.sign(y[0] - y[1]), 0
    for reach in (1, 2, 4, 8, 16):
        if 3 * reach < len(y) // 2:
            near, middle, far = way * y[1 : 1 + 3 * reach].reshape(3, reach).mean(axis=1)
            if near - middle > max(1.3 * (middle - far), 0) + 3 * sigma / reach**0.5:
                count = 1 + int(np.cumprod(way * np.diff(y[1:4]) < 0).sum())
    return count


def _in_long_runs(signs: Floats) -> Mask:
    """The points in runs of one sign that are too long for outliers, and so are signal."""
    run = np.append(0, np.cumsum(np.diff(signs) != 0))
    return np.bincount(run)[run] > _WINDOW // 2


def _spikes(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """How far each point is from the running median, and the lesser step beyond its neighbours.

    The trend is taken out first. Near the ends the window is shorter, and Tukey's rule ends it.
    """
    gaps = np.diff(x)
    slopes = running_median(np.divide(np.diff(y), gaps, out=0 * gaps, where=gaps > 0), _WINDOW)
    y = y - np.append(0, (slopes * gaps).cumsum())
    medians = running_median(y, _WINDOW)
    for values, own in ((y, medians), (y[::-1], medians[::-1])):
        own[1:3] = np.median(values[:3]), np.median(values[:5])
        own[0] = np.median([values[0], own[1], 3 * own[1] - 2 * own[2]])
    steps = np.pad(np.abs(np.diff(y)), 2, "median", stat_length=_WINDOW)
    steps[[0, -1]] = np.inf  # an end has only one side
    return np.abs(y - medians), np.minimum(steps[:-3], steps[3:])
