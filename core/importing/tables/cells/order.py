"""Whether values are in order, which is the best sign of x."""

import numpy as np

from ....arrays import Floats
from .detection import estimates


def direction(values: Floats, strictly: bool = True) -> int:
    """1 if the values rise and −1 if they fall, or else 0. NaN is passed over."""
    values = values[np.isfinite(values)]
    rises, falls = int((values[1:] > values[:-1]).sum()), int((values[1:] < values[:-1]).sum())
    if (rises and falls) or (strictly and rises + falls < len(values) - 1):
        return 0
    return (rises > 0) - (falls > 0)


def in_order(cells: list[str]) -> bool:
    """Whether the values in some cells only rise, or only fall."""
    return direction(estimates(cells)) != 0
