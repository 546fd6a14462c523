"""Undo and redo: a stack of earlier documents, which share what did not change."""

from dataclasses import dataclass, replace
from itertools import count
from typing import NamedTuple

import numpy as np

from ..arrays import NO_INDICES, Floats, Indices, with_values
from ..splines.points import NO_POINTS, Points
from .model import Document

_SMALL = 2048  # up to so many nodes are simply kept


class _Patch(NamedTuple):
    """What turns some nodes into others: values to put at indices, or in place of a slice."""

    where: Indices | slice
    x: Floats
    y: Floats

    @classmethod
    def between(cls, source: Points, target: Points) -> "_Patch":
        if len(source) == len(target):
            where = source.moved_in(target)
            return cls(where, target.x[where], target.y[where])
        gone, new = source.splice_to(target)
        return cls(slice(gone.start, gone.stop), target.x[new].copy(), target.y[new].copy())

    def applied(self, source: Points) -> Points:
        where, pairs = self.where, ((source.x, self.x), (source.y, self.y))
        if isinstance(where, slice):
            return Points(*(np.r_[a[: where.start], new, a[where.stop :]] for a, new in pairs))
        return Points(*(with_values(a, where, new) for a, new in pairs)) if len(where) else source


@dataclass(frozen=True)
class _Step:
    """A state next to the present one. Its long curves are patches on that one's."""

    label: str
    serial: int
    selection: Indices
    document: Document
    patches: dict[int, _Patch]


class History:
    """The present document, and the way to those before and after it."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self._serials = count()
        self.serial = next(self._serials)  # names the present state, and returns with it
        self._past: list[_Step] = []
        self._future: list[_Step] = []

    @property
    def undo_label(self) -> str | None:
        return self._past[-1].label if self._past else None

    @property
    def redo_label(self) -> str | None:
        return self._future[-1].label if self._future else None

    def push(self, document: Document, label: str, selection: Indices = NO_INDICES) -> None:
        """Makes an edit the present. `selection` is what undoing it brings back."""
        self._past.append(self._leave_for(document, label, selection))
        self._future.clear()
        self.document, self.serial = document, next(self._serials)

    def activate(self, index: int) -> None:
        """Turns to another curve, which is no edit."""
        self.document = replace(self.document, active=index)

    def undo(self, selection: Indices = NO_INDICES) -> Indices:
        """Steps back, and gives the selection that went with that state."""
        return self._travel(self._past, self._future, selection)

    def redo(self, selection: Indices = NO_INDICES) -> Indices:
        return self._travel(self._future, self._past, selection)

    def _travel(self, towards: list[_Step], behind: list[_Step], selection: Indices) -> Indices:
        step = towards.pop()
        document = step.document
        for i, patch in step.patches.items():
            nodes = patch.applied(self.document.curves[i].nodes)
            document = document.with_curve(replace(document.curves[i], nodes=nodes), i)
        behind.append(self._leave_for(document, step.label, selection))
        self.document, self.serial = document, step.serial
        return step.selection

    def _leave_for(self, following: Document, label: str, selection: Indices) -> _Step:
        document, patches = self.document, {}
        for i, (own, other) in enumerate(zip(document.curves, following.curves, strict=False)):
            if len(own.nodes) > _SMALL and len(document.curves) == len(following.curves):
                patches[i] = _Patch.between(other.nodes, own.nodes)
                document = document.with_curve(replace(own, nodes=NO_POINTS), i)
        return _Step(label, self.serial, selection, document, patches)
