"""Figures for each segment of a curve, kept up to date at a cost that follows the change."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Indices
from .splicing import roomy, spliced

BLOCK = 32
"""So many segments go stale together, and have their sum, least and greatest kept."""

_CHUNK_BLOCKS = 256  # computed in one go, small enough for the processor's cache
_FEW = 2048  # up to so many segments are summed up directly


class Peak(NamedTuple):
    value: float
    segment: int


class SegmentCache:
    """Rows of figures with a column for each segment, computed only when they are read."""

    def __init__(self, count: int, compute: Callable[[slice], Floats]) -> None:
        self._count, self._compute = count, compute
        self._stale = set(range(-(-count // BLOCK)))
        self._values = np.empty((0, count))
        self._blocks: dict[np.ufunc, Floats] = {}

    def invalidate(self, first: int, stop: int) -> None:
        """Notes that these segments have changed."""
        self._stale.update(range(first // BLOCK, -(-stop // BLOCK)))

    def splice(self, gone: range, count: int, compute: Callable[[slice], Floats]) -> None:
        """Notes that these segments have given way to `count` others."""
        self._compute = compute
        if count != len(gone):
            self._shift(gone, count)
        self.invalidate(gone.start, gone.start + count)

    def _shift(self, gone: range, count: int) -> None:
        shift, seam = count - len(gone), gone.start // BLOCK
        stale = np.fromiter(self._stale, np.intp)
        later = stale[stale >= seam] * BLOCK + shift
        stale = np.concatenate([stale[stale <= seam], later // BLOCK, (later - 1) // BLOCK + 1])
        self._count += shift
        self._values = spliced(self._values, gone, count)
        self._stale = set(stale[(stale >= 0) & (stale * BLOCK < self._count)].tolist())
        with np.errstate(all="ignore"):
            for combine, blocks in self._blocks.items():
                shifted = _by_block(combine, self._values[:, seam * BLOCK :])
                self._blocks[combine] = np.hstack([blocks[:, :seam], shifted])

    @property
    def backlog(self) -> int:
        """About how many segments wait to be computed."""
        return BLOCK * len(self._stale)

    def refresh(self, budget: int | None = None) -> None:
        """Computes what is stale, or about `budget` segments of it."""
        due = sorted(self._stale)[: budget and max(budget // BLOCK, 1)]
        first = 0
        for i, block in enumerate(due, 1):
            if i == len(due) or due[i] != block + 1 or i - first == _CHUNK_BLOCKS:
                self._fill(due[first], block + 1)
                first = i

    @property
    def values(self) -> Floats:
        if self._stale:
            self.refresh()
        return self._values

    def by_block(self, combine: np.ufunc) -> Floats:
        """Each block's figures, combined by `np.add`, `np.minimum` or `np.maximum`."""
        values = self.values
        if combine not in self._blocks:
            with np.errstate(all="ignore"):
                self._blocks[combine] = _by_block(combine, values)
        return self._blocks[combine]

    def overall(self, combine: np.ufunc, row: int) -> float:
        values = self.values if self._count <= _FEW else self.by_block(combine)
        return float(combine.reduce(values[row]))

    def total(self, row: int = 0) -> float:
        with np.errstate(all="ignore"):
            return self.overall(np.add, row)

    def greatest(self, row: int = 0) -> Peak:
        return self._peak(row, np.maximum, np.ndarray.argmax)

    def least(self, row: int = 0) -> Peak:
        return self._peak(row, np.minimum, np.ndarray.argmin)

    def _peak(self, row: int, combine: np.ufunc, find: Callable[[Floats], np.intp]) -> Peak:
        values, first = self.values[row], 0
        if self._count > _FEW:
            first = BLOCK * int(find(self.by_block(combine)[row]))
            values = values[first : first + BLOCK]
        at = int(find(values))
        return Peak(float(values[at]), first + at)

    def _fill(self, first: int, stop: int) -> None:
        segments = slice(first * BLOCK, min(stop * BLOCK, self._count))
        with np.errstate(all="ignore"):
            figures = np.asarray(self._compute(segments))
            if not len(self._values):
                self._values = roomy((len(figures), self._count))
            self._values[:, segments] = figures
            for combine, blocks in self._blocks.items():
                blocks[:, first:stop] = _by_block(combine, figures)
        self._stale.difference_update(range(first, stop))
        if not self._stale:
            self._stale = set()  # an emptied set keeps its size, and is slow to go through


def _by_block(combine: np.ufunc, figures: Floats) -> Floats:
    return combine.reduceat(figures, np.arange(0, figures.shape[1], BLOCK), axis=1)


def runs(indices: Indices, gap: int = 1) -> list[range]:
    """Ascending indices as ranges. Those no more than `gap` apart share one."""
    if not len(indices):
        return []
    first, last = indices.item(0), indices.item(-1)
    if last - first < len(indices):  # one run, as most often
        return [range(first, last + 1)]
    breaks = np.flatnonzero(indices[1:] - indices[:-1] > gap)
    firsts, lasts = [indices[0], *indices[breaks + 1]], [*indices[breaks], indices[-1]]
    return [range(first, last + 1) for first, last in zip(firsts, lasts, strict=True)]
