"""What every vector format is read into: contours of cubic Béziers, in one unit of length."""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from itertools import accumulate
from typing import Any

import numpy as np

from ...arrays import Complexes, Floats, paired
from ...errors import BattenError
from ...notices import Part
from ...numerics import polynomials

MAX_BYTES = 64 * 2**20
MAX_ELEMENTS = 200_000  # counting each use of a block or a symbol
MAX_PIECES = 1_000_000
MAX_DEPTH = 100  # of groups and blocks within each other

_THIRDS = np.linspace(0, 1, 4)[:, None]
_POWERS = np.array([[1, 0, 0, 0], [-3, 3, 0, 0], [3, -6, 3, 0], [-1, 3, -3, 1]])
_THROUGH_THIRDS = np.array([[6, 0, 0, 0], [-5, 18, -9, 2], [2, -9, 18, -5], [0, 0, 0, 6]]) / 6
_ARC_STEP = np.pi / 12  # a cubic follows this much of a circle to 1e-8 of its radius


@dataclass(frozen=True, eq=False)
class Contour:
    """Béziers end to end. `control` has four rows of points x + i·y, and a column for each piece.

    Open contours that share a `chain`, such as a layer's name, are joined where their ends meet.
    """

    control: Complexes
    closed: bool = False
    name: str = ""
    chain: str | None = None
    painted: bool = True  # those that leave no mark are opened only if there are no others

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


@dataclass
class Contents:
    """What a reader has found in a file, or in a part of it that may be used many times.

    Copies of a part are only counted, until `contours` builds them. So a small file that
    multiplies beyond the limits is refused at once. Coordinates are in `unit`, with y upwards.
    """

    source: str
    unit: str = "mm"
    left_out: Counter[str] = field(default_factory=Counter)  # by a noun, such as "text"
    notices: dict[Part, None] = field(default_factory=dict)  # each once, in order
    _found: list["Contour | tuple[Contents, Floats]"] = field(default_factory=list)
    _elements: int = 0
    _pieces: int = 0

    def __bool__(self) -> bool:
        return self._pieces > 0

    def note(self, notice: Part) -> None:
        self.notices[notice] = None

    def add(self, contour: Contour) -> None:
        self.count(pieces=contour.control.shape[1])
        if contour.control.size:
            self._found.append(contour)

    def include(self, part: "Contents", matrices: Floats) -> None:
        """Adds a copy of a part under each of these affine maps."""
        copies = len(matrices)
        self.count(copies * part._elements, copies * part._pieces)
        self.left_out.update({noun: copies * count for noun, count in part.left_out.items()})
        self.notices |= part.notices
        if part:
            self._found.append((part, matrices))

    def count(self, elements: int = 0, pieces: int = 0, depth: int = 0) -> None:
        """Counts more elements and pieces, which lie inside `depth` others."""
        self._elements, self._pieces = self._elements + elements, self._pieces + pieces
        self._keep_within(self._elements, MAX_ELEMENTS, "elements")
        self._keep_within(self._pieces, MAX_PIECES, "lines and curve pieces")
        self._keep_within(depth, MAX_DEPTH, "levels of nesting")

    def contours(self) -> Iterator[Contour]:
        for each in self._found:
            if isinstance(each, Contour):
                yield each
                continue
            inner, (a, b, c) = (
                list(each[0].contours()),
                (each[1][:, 0] + 1j * each[1][:, 1]).T[..., None, None],
            )
            z, edges = side_by_side(inner)
            for copy in a * z.real + b * z.imag + c:
                for one, start, stop in zip(inner, edges, edges[1:], strict=False):
                    yield Contour(copy[:, start:stop], one.closed, one.name, one.chain, one.painted)

    def _keep_within(self, count: int, limit: int, things: str) -> None:
        if count > limit:
            raise BattenError(
                f"{self.source} has more than the limit of {limit:,} {things}. "
                "Save the shapes that you need in a file of their own."
            )


def power_rows(control: Any) -> Any:
    """The pieces as polynomials in t from 0 to 1, lowest power first."""
    rows = _POWERS @ (control - control[0])
    rows[0] = control[0]
    return rows


def lines(points: Any) -> Complexes:
    """The control points of straight lines from each point to the next."""
    z = np.asarray(points, complex)
    return np.asarray(z[:-1] * (1 - _THIRDS) + z[1:] * _THIRDS, complex)


def arc(centre: complex, major: complex, minor: complex, start: float, sweep: float) -> Complexes:
    """The control points of centre + major·cos θ + minor·sin θ, from θ = start on by `sweep`."""
    count = arc_pieces(sweep)
    angles = start + sweep * np.linspace(0, 1, count + 1)
    z = centre + major * np.cos(angles) + minor * np.sin(angles)
    handles = (minor * np.cos(angles) - major * np.sin(angles)) * 4 / 3 * np.tan(sweep / count / 4)
    return np.array([z[:-1], z[:-1] + handles[:-1], z[1:] - handles[1:], z[1:]])


def arc_pieces(sweep: float) -> int:
    return max(math.ceil(abs(sweep) / _ARC_STEP - 1e-9), 1)


def following(curve: Callable[[Floats], Complexes], breaks: Floats) -> Complexes:
    """The control points of the cubics through four points of a curve between each two breaks."""
    t = breaks[:-1] * (1 - _THIRDS) + breaks[1:] * _THIRDS
    z = curve(t.ravel()).reshape(t.shape)
    return z[0] + _THROUGH_THIRDS @ (z - z[0])


def side_by_side(contours: list[Contour]) -> tuple[Complexes, list[int]]:
    """All their control points, and the column at which each begins, and lastly their count."""
    counts = (contour.control.shape[1] for contour in contours)
    return np.hstack([contour.control for contour in contours]), [0, *accumulate(counts)]


def boxes(contours: list[Contour]) -> tuple[Complexes, Complexes]:
    """The lower left and the upper right corner of the box round each."""
    control, edges = side_by_side(contours)
    low, high = [], []
    for part in (control.real, control.imag):
        least, most = np.minimum(part[0], part[3]), np.maximum(part[0], part[3])
        bulges = ((part[1:3] < least) | (part[1:3] > most)).any(axis=0)
        rows = power_rows(part[:, bulges])
        least[bulges], most[bulges] = polynomials.bounds(rows, np.ones(rows.shape[1]))
        low.append(np.minimum.reduceat(least, edges[:-1]))
        high.append(np.maximum.reduceat(most, edges[:-1]))
    return paired(*low), paired(*high)


def box(contours: list[Contour]) -> tuple[complex, complex]:
    """The lower left corner of the box round them all, and its width + i·height."""
    low, high = boxes(contours) if contours else (np.zeros(1), np.zeros(1))
    corner = complex(low.real.min(), low.imag.min())
    return corner, complex(high.real.max(), high.imag.max()) - corner
