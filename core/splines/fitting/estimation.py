"""The estimate that a fit rests on: made, checked against its points, and made again if need be."""

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Mask
from ...progress import Progress
from .adaptive import Estimate, estimate
from .lost_signal import lost_signal
from .noise import Noise, bends_smoothly, estimate_noise, junk_at_the_ends

NEGLIGIBLE = 1e-3
"""A miss of this share of the range of y is no lost signal, however exact the points are."""

_SHORT, _MISSED = 40, 0.01  # points, and a share of their range
_RETRIES = 4
_BESIDE = 2  # points on each side of a miss, which gain weight with it
_EMPHASIS = 3  # what each retry divides their σ by
_GAIN = 0.5  # of the lost signal: the most that a retry may leave, to be kept


class CheckedEstimate(NamedTuple):
    """An estimate, with the noise that it took the points to have."""

    estimate: Estimate
    noise: Noise
    exact: bool = False  # the points are a short table of exact values, which it fails to follow


def checked_estimate(
    x: Floats,
    y: Floats,
    relative: Floats,
    known: float,
    ends: Floats,
    periodic: bool,
    progress: Progress,
) -> CheckedEstimate:
    """From 6 or more points at ascending x. The noise may be `known`, as a multiple of `relative`.

    The first estimate may put a sharp feature down to noise. If it has, the next ones take the
    noise as the differences show it, and weigh the points that were missed ever more.
    """

    def noise_of(curve: Floats | None = None) -> Noise:
        noise = estimate_noise(x, y, relative, curve)
        return noise._replace(sigma=known * relative, run=1, grows=False) if known else noise

    def loss(found: Estimate) -> tuple[float, Mask]:
        residuals = y - found.at(x)[0]
        missed, negligible = np.zeros(len(x), bool), NEGLIGIBLE * noise.spread
        judged = lost_signal(x[sound], y[sound], residuals[sound], relative[sound], negligible)
        missed[sound] = judged.missed
        missed &= np.abs(residuals) > 3 * known * relative
        return float(residuals[missed] @ residuals[missed]), missed

    noise, sound = noise_of(), ~junk_at_the_ends(x, y, relative)
    best = estimate(x, y, noise, ends, periodic, progress)
    if best.total_freedom < len(x) / 2 and (growing := noise_of(best.at(x)[0])).grows:
        noise = growing
        best = estimate(x, y, noise, ends, periodic, progress)
    least, missed = loss(best)
    sigma = noise.sigma
    for _ in range(_RETRIES):
        if not missed.any():
            break
        near = np.convolve(missed, np.ones(2 * _BESIDE + 1))[_BESIDE:-_BESIDE] > 0
        sigma = np.where(near, sigma / _EMPHASIS, sigma)
        other = estimate(
            x, y, noise._replace(sigma=sigma), ends, periodic, progress, sigma < noise.sigma
        )
        lost, missed = loss(other)
        if lost < _GAIN * least:
            # The points that were weighed more are no surer for that.
            middles = (other.knots[:-1] + other.knots[1:]) / 2
            gain = np.interp(middles, x, noise.sigma / sigma)[:, None, None]
            best, least = other._replace(covariance=other.covariance * gain**2), lost
    is_off = np.std(y - best.at(x)[0]) > _MISSED * noise.spread
    exact = is_off and len(x) <= _SHORT and np.diff(x).all() and bends_smoothly(x, y)
    return CheckedEstimate(best, noise, bool(exact))
