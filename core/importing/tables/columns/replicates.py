"""Columns that are repeats of one measurement, such as OD1, OD2 and OD3."""

import re

import numpy as np

from ..table.layout import Layout

_LABEL = re.compile(
    r"[\W_]*(?:(?<![^\W_])(?:rep(?:licate|eat)?|trial|run)[\W_]*)?(?:\d{1,2}|(?<=[\W_])[a-h])\W*$",
    re.IGNORECASE,
)
_MOST_SPREAD = 0.25  # of the range of y: repeats differ by less on a typical row


def shared_name(name: str) -> str:
    """A column's name without the number or the letter that tells it from its repeats."""
    return _LABEL.sub("", name) or name.rstrip("0123456789 ")


def named_alike(layout: Layout, x: int, y: int) -> list[int]:
    """The columns that have y's unit and its name but for a number or a letter, y among them."""

    def key(column: int) -> tuple[str, str]:
        heading = layout.header.at(column)
        return shared_name(heading.name).lower(), heading.unit

    numbers = [c for c in layout.value_columns if c != x and layout.kind(c) == "number"]
    return [c for c in numbers if key(c) == key(y)] if layout.name(y) and y in numbers else [y]


def look_like_repeats(layout: Layout, columns: list[int]) -> bool:
    """Whether several columns differ from one another far less than they vary down the rows."""
    values = np.array([layout.sampled(column) for column in columns])
    values = values[:, np.isfinite(values).all(axis=0)]
    if min(values.shape) < 2:
        return False
    return bool(np.median(values.std(axis=0)) < _MOST_SPREAD * np.ptp(values.mean(axis=0)))
