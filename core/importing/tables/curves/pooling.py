"""Pooling the curves of replicate columns into one."""

from collections import Counter, defaultdict
from dataclasses import replace

import numpy as np

from ..columns.replicates import shared_name
from .raw_curve import RawCurve


def pooled(curves: list[RawCurve], by_name: bool) -> list[RawCurve]:
    """One curve for each name, or for each stacked block, with the points of every y column."""
    repeats: dict[str | int, list[RawCurve]] = defaultdict(list)
    blocks = Counter[int]()
    for points in curves:
        blocks[points.columns.y] += 1
        repeats[points.name if by_name else blocks[points.columns.y]].append(points)
    return [_joined(parts) for parts in repeats.values()]


def _joined(parts: list[RawCurve]) -> RawCurve:
    """The points in the order of their rows, under the name that the columns share."""
    first, y = parts[0], parts[0].columns.y
    arrays = {
        name: np.concatenate([getattr(part, name) for part in parts])
        for name in ("x", "y", "lines", "sigma")
        if all(getattr(part, name) is not None for part in parts)
    }
    headings = list(first.header.headings)
    if y < len(headings):
        names = {shared_name(part.heading("y").name) for part in parts}
        headings[y] = headings[y]._replace(name=names.pop() if len(names) == 1 else "")
    header = first.header._replace(headings=tuple(headings))
    points = replace(first, header=header, **arrays)  # type: ignore[arg-type]
    return points[np.argsort(points.lines, kind="stable")]
