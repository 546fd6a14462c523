"""What every vector format is read into: contours of cubic Béziers, in one unit of length."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ...arrays import Complexes, Floats, all_finite
from ...errors import BattenError
from ...numerics import polynomials

MAX_BYTES = 64 * 2**20
MAX_ELEMENTS = 200_000  # counting each use of a block or a symbol
MAX_PIECES = 1_000_000
MAX_DEPTH = 100  # of groups and blocks within each other

_THIRDS = np.linspace(0, 1, 4)[:, None]
_POWERS = np.array([[1, 0, 0, 0], [-3, 3, 0, 0], [3, -6, 3, 0], [-1, 3, -3, 1]])
_THROUGH_THIRDS = np.array([[6, 0, 0, 0], [-5, 18, -9, 2], [2, -9, 18, -5], [0, 0, 0, 6]]) / 6
_ARC_STEP = np.pi / 12  # a cubic follows this much of a circle to 1e-8 of its radius
_LARGEST = 1e100  # of a coordinate, so that no product of them overflows


@dataclass(frozen=True, eq=False)
class Contour:
    """Béziers end to end. `control` has four rows of points x + i·y, and a column for each piece.

    Open contours that share a `chain`, such as a layer's name, are joined where their ends meet.
    """

    control: Complexes
    closed: bool = False
    name: str = ""
    chain: str | None = None

    @property
    def start(self) -> complex:
        return self.control[0, 0]

    @property
    def end(self) -> complex:
        return self.control[3, -1]

    def reversed(self) -> "Contour":
        return replace(self, control=self.control[::-1, ::-1])

    def transformed(self, matrix: Floats) -> "Contour":
        """Under the affine map whose first two rows act on (x, y, 1)."""
        a, b, c = matrix[0] + 1j * matrix[1]
        return replace(self, control=a * self.control.real + b * self.control.imag + c)

    def bounds(self) -> Complexes:
        """The lower left and the upper right corner of the box round it."""
        rows = power_rows(self.control)
        x, y = (polynomials.bounds(part, np.ones(rows.shape[1])) for part in (rows.real, rows.imag))
        return np.array([complex(x.low.min(), y.low.min()), complex(x.high.max(), y.high.max())])


@dataclass
class Contents:
    """What a reader has found in a file. Its coordinates are in `unit`, with y upwards."""

    source: str
    unit: str = "mm"
    contours: list[Contour] = field(default_factory=list)
    left_out: Counter[str] = field(default_factory=Counter)  # by a noun, such as "text"
    notices: list[str] = field(default_factory=list)
    _elements: int = 0
    _pieces: int = 0

    def add(self, contour: Contour) -> None:
        self._pieces += contour.control.shape[1]
        self._keep_within(self._pieces, MAX_PIECES, "lines and curve pieces")
        if not all_finite(contour.control) or np.abs(contour.control).max(initial=0) > _LARGEST:
            self.left_out["faulty shape"] += 1
        elif contour.control.size:
            self.contours.append(contour)

    def visit(self, depth: int, count: int = 1) -> None:
        """Counts more elements, which lie inside `depth` others."""
        self._elements += count
        self._keep_within(self._elements, MAX_ELEMENTS, "elements")
        self._keep_within(depth, MAX_DEPTH, "levels of nesting")

    def _keep_within(self, count: int, limit: int, things: str) -> None:
        if count > limit:
            raise BattenError(
                f"{self.source} has more than the limit of {limit:,} {things}. "
                "Save the shapes that you need in a file of their own."
            )


def power_rows(control: Complexes) -> Complexes:
    """The pieces as polynomials in t from 0 to 1, lowest power first."""
    rows = _POWERS @ (control - control[0])
    rows[0] = control[0]
    return rows


def lines(points: Any) -> Complexes:
    """The control points of straight lines from each point to the next."""
    z = np.asarray(points, complex)
    return z[:-1] * (1 - _THIRDS) + z[1:] * _THIRDS


def arc(centre: complex, major: complex, minor: complex, start: float, sweep: float) -> Complexes:
    """The control points of centre + major·cos θ + minor·sin θ, from θ = start on by `sweep`."""
    count = max(int(np.ceil(abs(sweep) / _ARC_STEP - 1e-9)), 1)
    angles = start + sweep * np.linspace(0, 1, count + 1)
    z = centre + major * np.cos(angles) + minor * np.sin(angles)
    handles = (minor * np.cos(angles) - major * np.sin(angles)) * 4 / 3 * np.tan(sweep / count / 4)
    return np.array([z[:-1], z[:-1] + handles[:-1], z[1:] - handles[1:], z[1:]])


def following(curve: Callable[[Floats], Complexes], breaks: Floats) -> Complexes:
    """The control points of the cubics through four points of a curve between each two breaks."""
    t = breaks[:-1] * (1 - _THIRDS) + breaks[1:] * _THIRDS
    z = curve(t.ravel()).reshape(t.shape)
    return z[0] + _THROUGH_THIRDS @ (z - z[0])


def extent(contours: list[Contour]) -> complex:
    """The width + i·height of the box round them all."""
    low, high = Contour(np.hstack([contour.control for contour in contours])).bounds()
    return high - low
