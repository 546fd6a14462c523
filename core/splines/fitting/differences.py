"""Differences of near neighbours, which show the noise of points and how far it is correlated.

A fourth divided difference cancels any cubic, so it leaves little but noise (Gasser, Sroka and
Jennen-Steinmetz, 1986).
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ...arrays import Floats

_LONGEST_RUN = 16
_LAGS = np.array([1, 2, 3, 4, 5, 6, 8, 10, 13, 16, 20, 25, 32, 40, 48])
_STEEPEST = 3  # times the lag: the most by which correlated noise makes the variance grow
_SAMPLE = 4000  # differences, which are enough to judge each lag by


def difference_sizes(
    x: Floats, y: Floats, relative: Floats, lag: int, order: int = 4, every: int = 1
) -> Floats:
    """Sizes of the divided differences of points `lag` apart, scaled to the noise of one point."""
    xs, ys, sigmas = (
        sliding_window_view(v, order * lag + 1)[::every, ::lag].T for v in (x, y, relative)
    )
    each = np.arange(order + 1)
    u = np.nan_to_num((xs - xs[0]) / (xs[-1] - xs[0])) + 1e-9 * each[:, None]  # parts ties
    weights = 1 / np.array([np.prod(np.delete(u, i, axis=0) - u[i], axis=0) for i in each])
    return np.abs((weights * (ys - ys[1])).sum(axis=0)) / np.linalg.norm(weights * sigmas, axis=0)


def correlated_run(x: Floats, y: Floats, relative: Floats) -> int:
    """Over how many points the noise is correlated, as the variogram shows it.

    Correlated noise makes the variance of differences grow about as the lag does, until it levels
    off. A smooth signal makes it grow far faster, and a wave makes it fall again.
    """

    chance, variances = 1.15 + 5 / np.sqrt(len(x)), []  # how far white noise may seem to grow
    for lag in _LAGS[: _LAGS.searchsorted(len(x) / 12, "right")].tolist():
        sizes = np.sort(difference_sizes(x, y, relative, lag, every=1 + len(x) // _SAMPLE))
        variances.append(np.mean(sizes[: 1 + 3 * len(sizes) // 4]) ** 2)
        if not variances[-1] < _STEEPEST * lag * variances[0]:  # it grows as a signal does
            variances.pop()
            break
        if lag == 4 and np.mean(variances[1:]) < chance**0.7 * variances[0]:
            return 1
    if len(variances) < 4:
        return 1
    lags, growth = _LAGS[: len(variances)], np.array(variances) / variances[0]
    for lag, own in zip(lags.tolist(), growth, strict=True):
        later = growth[(lag <= lags) & (lags <= 3 * lag)]
        is_level = later.max() < (1.4 + 10 * np.sqrt(lag / len(x))) * later.min()
        if len(later) > 2 and is_level and own > 0.85 * later.mean():
            return min(lag, _LONGEST_RUN) if later.mean() > max(chance, lag / 2) else 1
    # With no level part, only a long and steady rise is noise. A wave falls again.
    floor = np.maximum(0.7 * np.maximum.accumulate(growth), lags / 2)
    return min(int(lags[-1]), _LONGEST_RUN) if len(lags) > 6 and (growth > floor).all() else 1
