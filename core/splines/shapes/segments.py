"""What a graph and a path have in common: both are cubic segments in the plane."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from copy import copy
from typing import Any, ClassVar, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import Complexes, Floats, Indices
from . import planar

Segments = slice | Indices
"""A choice of segments, by their indices."""

_CHUNK = 4096
_Self = TypeVar("_Self", bound="CubicSegments")


class CubicSegments(ABC):
    """A curve over a parameter. Its `components` are the splines that were solved for."""

    variable: ClassVar[str]  # the parameter's name
    coordinates: ClassVar[tuple[str, ...]]  # those that the components give
    symbols: ClassVar[tuple[str, ...]]  # the components' own names
    periodic: bool
    name = ""  # of a curve from a file or the window
    origin: object = None  # what `edit` and `save` need to know besides the cubics, if anything

    @property
    @abstractmethod
    def knots(self) -> Floats:
        """The parameter at which each segment starts, and at which the last one ends."""

    @staticmethod
    @abstractmethod
    def tangent(slope: tuple[float, ...]) -> complex:
        """The direction in the plane that the components' slopes give."""

    @staticmethod
    @abstractmethod
    def slope(tangent: complex) -> tuple[float, ...]:
        """The components' slopes along a direction, or none if they cannot take it."""

    @abstractmethod
    def in_plane(self, segments: Segments = slice(None)) -> Complexes:
        """The segments in the form that `planar` works on."""

    @abstractmethod
    def position(self, t: ArrayLike, derivative: int = 0) -> Any:
        """The point x + i·y at this parameter, or a derivative of it."""

    def named(self: _Self, name: str) -> _Self:
        """The same curve under this name, which `save` and `edit` then use."""
        return self._with(name=str(name))

    def made_from(self: _Self, origin: object) -> _Self:
        return self._with(origin=origin)

    def _with(self: _Self, **labels: object) -> _Self:
        """A copy with these labels. They are not fields, so any changed curve is without them."""
        vars(same := copy(self)).update(labels)
        return same

    def _title(self, kind: str) -> str:
        return f"{kind} {self.name!r}" if self.name else kind

    def _repr_svg_(self) -> str:
        """The picture that a notebook shows."""
        return self._thumbnail(np.empty(0, complex))

    def _thumbnail(self, data: Complexes) -> str:
        from .thumbnail import thumbnail

        knots = self.knots[:: len(self.knots) // 300 + 1]
        line = self.position(np.union1d(np.linspace(knots[0], self.knots[-1], 300), knots))
        nodes, title = self.position(self.knots), repr(self)[1:-1]
        return thumbnail(line, nodes, data, title, to_scale=len(self.coordinates) > 1)

    def widths(self, segments: Segments = slice(None)) -> Floats:
        return self.knots[1:][segments] - self.knots[:-1][segments]

    def segment_at(self, t: ArrayLike) -> Any:
        """The index of the segment that holds t, or of the end segment beyond which it lies."""
        return np.searchsorted(self.knots[1:-1], t, side="right")

    def curvature(self, t: ArrayLike) -> Any:
        """The signed curvature κ, positive where the curve turns left."""
        return planar.curvature(self.position(t, 1), self.position(t, 2))

    def length(self) -> float:
        """The arc length from the first node to the last, or once round a loop."""
        return float(sum(planar.arc_integrals(z).length.sum() for z in self._chunks()))

    def true_bending_energy(self) -> float:
        """∫κ² ds, for which ∫S″² dx stands in where slopes are small. Corners add nothing."""
        return float(sum(planar.arc_integrals(z).bending.sum() for z in self._chunks()))

    def _chunks(self) -> Iterator[Complexes]:
        for first in range(0, len(self.knots) - 1, _CHUNK):
            yield self.in_plane(slice(first, first + _CHUNK))
