"""Paths and loops: two splines, x(t) and y(t), over one parameter."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import EPSILON, Complexes, Floats, paired
from ...numerics import polynomials
from ...numerics.roots import SignChart
from . import planar
from .segments import CubicSegments, Segments
from .spline import Spline


@dataclass(frozen=True, eq=False, repr=False)
class Path(CubicSegments):
    """A curve (x(t), y(t)), open or closed. `interpolate_path` makes one."""

    x: Spline
    y: Spline
    periodic: bool = False

    variable, coordinates, symbols = "t", ("x", "y"), ("x", "y")

    def __repr__(self) -> str:
        title = self._title("Closed Path" if self.closed else "Open Path")
        return f"<{title} of {len(self.points)} nodes>"

    @property
    def closed(self) -> bool:
        return self.periodic

    @property
    def t(self) -> Floats:
        """The parameter at each node, from 0. A closed path has one more, for the return."""
        return self.x.x

    @property
    def points(self) -> Floats:
        """The nodes, with shape (nodes, 2)."""
        return np.column_stack([self.x.y, self.y.y])[: -1 if self.closed else None]

    def __call__(self, t: ArrayLike, derivative: int = 0) -> Floats:
        """The points at t, or a derivative by t, with shape (len(t), 2)."""
        return np.stack([self.x(t, derivative), self.y(t, derivative)], axis=-1)

    def to_scipy(self) -> Any:
        """The path as a `scipy.interpolate.PPoly` over t, whose values are pairs of x and y."""
        x, y = self.x.to_scipy(), self.y.to_scipy()
        return type(x)(np.stack([x.c, y.c], axis=-1), x.x, x.extrapolate)

    def bending_energy(self) -> float:
        """∫(x″² + y″²) dt, in closed form."""
        return self.x.bending_energy() + self.y.bending_energy()

    def area(self) -> float:
        """The area enclosed, positive anticlockwise. A straight line closes an open path."""
        with np.errstate(all="ignore"):
            return float(planar.swept_areas(self.in_plane(), self.position(self.t[0])).sum())

    def inflections(self) -> Floats:
        """The t at which the curvature changes sign."""
        with np.errstate(all="ignore"):
            z = self.in_plane()
            z /= np.abs(z[1:]).max()  # so that the products do not overflow
            noise = 64 * EPSILON * np.abs(z).sum(axis=0) * np.abs(z[1:]).sum(axis=0)
            rows = polynomials.stretched(planar.turning(z), 1 / self.widths())
            return SignChart(self.t, rows, noise).crossings(self.closed).at

    @property
    def knots(self) -> Floats:
        return self.t

    @property
    def components(self) -> tuple[Spline, ...]:
        return self.x, self.y

    @staticmethod
    def tangent(slope: tuple[float, ...]) -> complex:
        return complex(slope[0], slope[-1])

    @staticmethod
    def slope(tangent: complex) -> tuple[float, ...]:
        return tangent.real, tangent.imag

    def in_plane(self, segments: Segments = slice(None)) -> Complexes:
        rows = self.x.rows[:, segments] + 1j * self.y.rows[:, segments]
        return polynomials.stretched(rows, self.widths(segments))

    def position(self, t: ArrayLike, derivative: int = 0) -> Any:
        return paired(self.x(t, derivative), self.y(t, derivative))

    def between(self, first: int, last: int) -> "Path":
        """The part from one node to another, sharing this path's arrays."""
        x, y = self.x.between(first, last), self.y.between(first, last)
        return Path(x, y, x.periodic)


Shape = Spline | Path
"""A solved curve: a graph y(x), or a path (x(t), y(t))."""


def from_components(components: Sequence[Spline]) -> Shape:
    """The graph that is one spline, or the path whose coordinates are two."""
    first, *others = components
    return Path(first, others[0], first.periodic) if others else first
