"""What the scatter of points says of their noise, before any curve is fitted.

Its size is taken from differences of near neighbours, and from points that share an x. Medians of
those are not misled by peaks or outliers.
"""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ...arrays import Floats, Mask
from .differences import correlated_run, difference_sizes
from .growth import noise_growth

MEDIAN_SIZE = 0.6745  # the median of |z|, for a standard normal z
FEWEST_POINTS = 6  # among which noise shows

_NEGLIGIBLE = 2e-5  # of the data's range
_WINDOW = 21  # the fewest points over which the level of noise is judged
_JUNK = 10  # times the usual noise
_ROUNDING_MARKS = 16  # uneven steps from point to point, before they are put down to rounding
_GROWTH_SHOWN = 7  # the evidence for it, which chance gives about once in 200 times
_BLIP = 0.005  # of the data's range


class Noise(NamedTuple):
    """Each point's standard deviation, and how many points in a row share their noise.

    `step` is that to which y was rounded, or 0. No σ is under `least`: the noise of that rounding,
    or a negligible share of the `spread` of y.
    """

    sigma: Floats
    run: int
    spread: float
    least: float
    step: float
    grows: bool = False  # whether it was found to grow with y


def estimate_noise(x: Floats, y: Floats, relative: Floats, curve: Floats | None = None) -> Noise:
    """For ascending x. The `relative` uncertainties count only in proportion to each other.

    A `curve` through the points, if there is one yet, keeps their shape out of the differences,
    and shows whether the noise grows with y.
    """
    spread = float(np.ptp(np.quantile(y, [0.02, 0.98])) or np.ptp(y) or 1)
    step = rounding_step(y)
    least = max(_NEGLIGIBLE * spread, step / 12**0.5)  # the σ of a uniform error
    if len(x) < FEWEST_POINTS:
        return Noise(least * relative / np.median(relative), 1, spread, least, step)
    relative, given, y = relative / np.median(relative), y, y if curve is None else y - curve
    run, grows = correlated_run(x, y, relative), False

    def level_at(lag: int) -> Floats:
        sizes = np.pad(difference_sizes(x, y, relative, lag), 2 * lag, "reflect")
        return local_level(
            _by_repeats(x, y, relative, sizes) if lag == 1 else sizes, least / relative.max()
        )

    level = level_at(1)
    if curve is not None:
        usual = level <= _JUNK * np.median(level)
        growth = noise_growth(curve, y / relative, usual)
        # A peak that was missed leaves large residuals too, but not large steps between them.
        steps = noise_growth(curve[1:], np.diff(y / relative), usual[1:])
        if grows := min(growth.evidence, steps.evidence) > _GROWTH_SHOWN * run:
            relative = relative * growth.relative
            level = level_at(1)
    # Among few points, a kink or a step spoils most fourth differences, but few second ones.
    seconds = np.median(difference_sizes(x, given, relative * level, 1, order=2)) / MEDIAN_SIZE
    level = np.maximum(level * min(1.2 * seconds, 1), least / relative.max())
    if run > 1:  # neighbours show where the noise is greater, but understate it everywhere
        level *= np.median(difference_sizes(x, y, relative * level, run)) / MEDIAN_SIZE
        level = np.minimum(level, 2 * level_at(run))
    # A median overlooks blips on a quiet stretch. They are noise if that is as large elsewhere.
    blips = roughness(x, y, relative)
    elsewhere = min(np.quantile(level, 0.8), _BLIP * spread)
    level = np.where(blips > 3 * level, np.maximum(level, np.minimum(blips, elsewhere)), level)
    if step:  # readings that stay on one level share their error of rounding
        dwell = np.median(np.diff(np.flatnonzero(np.diff(given, prepend=np.nan, append=np.nan))))
        run = max(run, min(int(dwell), len(x) // 16))
    return Noise(np.maximum(relative * level, least), run, spread, least, step, grows)


def local_level(sizes: Floats, least: float) -> Floats:
    """The σ behind absolute errors: one for all, except where they plainly differ from it."""
    sizes = np.maximum(sizes / MEDIAN_SIZE, least)
    level = np.full(len(sizes), np.median(sizes))
    for window in (len(sizes) // 6, _WINDOW):
        if _WINDOW <= window <= len(sizes) / 4:
            ratio = np.log(running_median(sizes, window, window // 4) / level)
            chance = 4 / np.sqrt(window)  # 2.5 standard errors of such a median's logarithm
            level *= np.exp(ratio * (1 - (chance / ratio) ** 2).clip(0))
    return level


def junk_at_the_ends(x: Floats, y: Floats, relative: Floats) -> Mask:
    """The points at either end whose noise dwarfs that of the rest, and hides their own shape."""
    junk = np.zeros(len(x), bool)
    if len(x) < 5 * _WINDOW:
        return junk
    sizes = np.pad(difference_sizes(x, y, relative, 1), 2, "reflect")
    level = running_median(sizes, _WINDOW, _WINDOW // 4)
    least = max(_NEGLIGIBLE * np.ptp(y) / 100, rounding_step(y) / 4)
    usual = max(np.median(sizes), least / np.median(relative))
    for end in (np.s_[:], np.s_[::-1]):
        count = int(np.argmax(level[end] <= _JUNK * usual))
        scatter = (level * relative)[end][:count]
        if _WINDOW / 2 < count < len(x) / 4 and scatter.max() > np.ptp(y[end][:count]) / 20:
            junk[end][: count + _WINDOW // 4] = True  # its last points are outvoted in a median
    return junk


def running_median(values: Floats, window: int, step: int = 1) -> Floats:
    """Found at every `step` values, and held level near the ends."""
    window = min(window, len(values))
    medians = np.median(sliding_window_view(values, window)[::step], axis=1)
    centres = np.arange(len(medians)) * step + (window - 1) / 2
    return np.interp(np.arange(len(values)), centres, medians)


def _by_repeats(x: Floats, y: Floats, relative: Floats, otherwise: Floats) -> Floats:
    """The size of each point's noise, from its distance to the mean of those that share its x."""
    group, weights = np.append(0, np.cumsum(np.diff(x) > 0)), relative**-2.0
    totals = np.bincount(group, weights)[group]
    off = np.abs(y - np.bincount(group, weights * y)[group] / totals)
    repeated = weights < 0.999 * totals
    return np.where(repeated, off / np.sqrt(np.abs(1 / weights - 1 / totals) + 1e-300), otherwise)


def roughness(x: Floats, y: Floats, relative: Floats) -> Floats:
    """The noise round each point by the RMS of its differences, which blips and wiggles raise."""
    squares = np.pad(difference_sizes(x, y, relative, 1) ** 2, _WINDOW + 2, "reflect")
    return np.sqrt(np.convolve(squares, np.ones(2 * _WINDOW + 1), "valid") / (2 * _WINDOW + 1))


def bends_smoothly(x: Floats, y: Floats) -> bool:
    """Whether distinct points change the way that they bend too seldom for noise to show."""
    turns = np.sign(np.diff(np.diff(y) / np.diff(x)))
    return bool(np.count_nonzero(np.diff(turns[turns != 0])) <= (len(x) - 3) / 3)


def looks_noisy(x: Floats, y: Floats) -> bool:
    """Whether points in order are too many, or zigzag too much, for each to be a node."""
    if not 25 <= len(x) <= 300:
        return len(x) > 300
    with np.errstate(all="ignore"):
        dx, dy = np.diff(x), np.diff(y)
        turns = np.sign(dx[:-1] * dy[1:] - dy[:-1] * dx[1:])
        return bool(np.mean(turns[1:] * turns[:-1] < 0) > 0.3)


def rounding_step(y: Floats) -> float:
    """The step to which y was rounded, or 0 if that does not show.

    Exact values on a straight ramp lie on even levels too. But rounding leaves its mark, an uneven
    step from point to point, at about every level.
    """
    steps = np.diff(np.unique(y))
    if not len(steps) or np.ptp(y) > 1e5 * (step := float(steps.min())):
        return 0.0
    marks = np.count_nonzero(np.abs(np.diff(y, 2)) > step / 2)
    on_levels = np.abs(steps / step - np.round(steps / step)).max() < 0.02
    return step if on_levels and marks >= max(len(steps) / 2, _ROUNDING_MARKS) else 0.0
