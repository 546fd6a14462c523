"""Student's t distribution."""

from functools import lru_cache

import numpy as np


@lru_cache(maxsize=64)
def student_t(level: float, freedom: float) -> float:
    """The t for which |T| ≤ t has this probability, with 1 or more degrees of freedom ν.

    With t = √ν·tan θ the density is in proportion to cos θ to the power ν − 1, which is summed.

    >>> round(student_t(0.95, 10), 3)
    2.228
    """
    angles = np.linspace(0, min(np.pi / 2, 9 / freedom**0.5), 20_001)
    density = np.cos(angles) ** (freedom - 1)
    below = np.append(0, np.cumsum(density[1:] + density[:-1]))
    return float(freedom**0.5 * np.tan(np.interp(level * below[-1], below, angles)))
