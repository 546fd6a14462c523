"""Noise that grows with y, as that of most instruments does."""

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Mask

_GROWTH = np.geomspace(0.003, 10, 15)  # the noise where y is least, over what it gains across y
_SAMPLE = 2000  # points, which are enough to show it


class Growth(NamedTuple):
    """How noise grows with the size of y: each point's σ in proportion, and the evidence for it.

    The `evidence` is twice the log of the likelihood ratio against noise that is the same for all.
    """

    relative: Floats
    evidence: float
    likely: Floats  # the mean of every model's σ, constant noise too, weighed by its likelihood


def noise_growth(curve: Floats, residuals: Floats, counted: Mask | None = None) -> Growth:
    """The best of the models σ ∝ c + |y − y₀|, for residuals from a curve's values at the points.

    y₀ is the least y, or the one nearest to 0. Only the `counted` points are evidence.
    """
    bases = np.unique([curve.min(), np.clip(0, curve.min(), curve.max())])
    sizes = np.abs(curve - bases[:, None])
    sizes /= sizes.max(axis=1, keepdims=True) + 1e-300
    sample = np.arange(len(curve)) if counted is None else np.flatnonzero(counted)
    sample = sample[:: 1 + len(sample) // _SAMPLE]
    shapes = (_GROWTH[:, None, None] + sizes[:, sample]).reshape(-1, len(sample))
    shapes = np.vstack([shapes, np.ones(len(sample))])
    squares = (residuals[sample] / shapes) ** 2
    variance = squares.mean(axis=1, keepdims=True) + 1e-300
    for _ in range(8):  # Student's t with 6 degrees of freedom, so that no one point decides
        variance = (squares * 7 / (6 + squares / variance)).mean(axis=1, keepdims=True) + 1e-300
    costs = (7 * np.log1p(squares / variance / 6) + np.log(variance * shapes**2)).sum(axis=1)
    offset, base = divmod(int(costs[:-1].argmin()), len(bases))
    best = _GROWTH[offset] + sizes[base]
    odds = np.exp((costs.min() - costs) / 2) * np.append(np.ones(len(costs) - 1), len(costs) / 2)
    scales = odds * np.sqrt(variance[:, 0])
    growing = scales[:-1].reshape(len(_GROWTH), -1)
    likely = scales[-1] + _GROWTH @ growing.sum(axis=1) + growing.sum(axis=0) @ sizes
    evidence = float(costs[-1] - costs[:-1].min())
    return Growth(best / np.median(best), evidence, likely / np.median(likely))
