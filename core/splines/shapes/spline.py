"""The piecewise cubic in which every method ends."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import EPSILON, Complexes, Floats, finite_number, paired, read_only, real_array
from ...errors import BattenError, quoted
from ...numerals import rounded
from ...numerics import polynomials
from ...numerics.roots import Crossings, SignChart, derivative_noise
from ...numerics.search import bracketed_root
from .evaluation import evaluate, evaluate_one
from .segments import CubicSegments, Segments

OUTSIDE = {
    "cubic": "The first and last segments carry on curving",
    "linear": "A straight line carries on at the slope of each end",
    "constant": "The curve stays level at the value of each end node",
    "nan": "The curve has no value there, and exports give NaN",
}
"""How a curve can go on beyond its end nodes."""

_RIPPLE = 1e-9  # of the range of S. A curve that keeps a limit may pass it by so much


class Extrema(NamedTuple):
    """The x of each local minimum and maximum."""

    minima: Floats
    maxima: Floats


@dataclass(frozen=True, eq=False, repr=False)
class Spline(CubicSegments):
    """S(x) = a + b·u + c·u² + d·u³ on each segment, with u = x − xᵢ. `interpolate` makes one.

    `rows` holds a, b, c and d as four rows with one column a segment.
    """

    x: Floats
    y: Floats
    rows: Floats
    periodic: bool = False
    outside: str = "cubic"

    variable, coordinates, symbols = "x", ("y",), ("S",)

    def __post_init__(self) -> None:
        vars(self).update(x=read_only(self.x), y=read_only(self.y), rows=read_only(self.rows))

    def __repr__(self) -> str:
        title = self._title("Spline")
        return f"<{title} of {len(self.x)} nodes from x = {self.x[0]:g} to {self.x[-1]:g}>"

    def __setstate__(self, state: dict[str, Any]) -> None:
        """An unpickled curve's arrays are read-only again."""
        vars(self).update(state)
        self.__post_init__()

    @property
    def coefficients(self) -> Floats:
        """Shape (nodes − 1, 4): a, b, c, d of each segment."""
        return self.rows.T

    def __call__(self, x: ArrayLike, derivative: int = 0) -> Any:
        """S or its first, second or third derivative: a number for a number, else an array.

        Where a derivative jumps at a node, this is its value to the right.
        """
        if not isinstance(derivative, (int, np.integer)) or not 0 <= derivative <= 3:
            raise BattenError(f"derivative must be 0, 1, 2 or 3, not {quoted(derivative)}.")
        if isinstance(x, float) and self.x.item(0) <= x < self.x.item(-1):
            return evaluate_one(self.x, self.rows, x, int(derivative))
        given = real_array(x, "x")
        points = given.ravel()
        with np.errstate(all="ignore"):
            if self.periodic:
                points = self._wrapped(points)
            values = evaluate(self.x, self.rows, points, int(derivative))
            if derivative == 0:
                values[points == self.x[-1]] = self.y[-1]  # exact, like every other node
            if self.outside != "cubic" and not self.periodic:
                for end, beyond in ((0, points < self.x[0]), (-1, points > self.x[-1])):
                    values[beyond] = self._values_beyond(end, points[beyond], derivative)
        return values.reshape(given.shape) if given.ndim else float(values[0])

    def to_scipy(self) -> Any:
        """The curve as a `scipy.interpolate.PPoly`, which goes on beyond its ends in the same way.

        For an `outside` that is linear or constant, it has one more piece at each end.
        """
        from scipy.interpolate import PPoly

        x, rows = self.x, self.rows
        if self.outside in ("linear", "constant") and not self.periodic:
            x = np.concatenate([[2 * x[0] - x[-1]], x, [2 * x[-1] - x[0]]])
            lines = (
                [self(start), self(beyond, 1), 0, 0] for start, beyond in (x[[0, 0]], x[[-2, -1]])
            )
            rows = np.column_stack([next(lines), rows, next(lines)])
        beyond = "periodic" if self.periodic else self.outside != "nan"
        return PPoly(rows[::-1].copy(), x.copy(), extrapolate=beyond)

    def bending_energy(self) -> float:
        """The curvature integral ∫S″² dx between the end nodes, in closed form."""
        with np.errstate(over="ignore", invalid="ignore"):
            total = float(polynomials.bending_energies(self.rows, self.widths()).sum())
        return np.inf if np.isnan(total) else total

    def integral(self, a: float, b: float) -> float:
        """The signed integral of S from a to b, which may lie outside the nodes."""
        a, b = finite_number(a, "The limit a"), finite_number(b, "The limit b")
        if b < a:
            return -self.integral(b, a)
        first, last = float(self.x[0]), float(self.x[-1])
        with np.errstate(all="ignore"):
            if self.periodic and (a < first or b > last):
                turns_a, rest_a = divmod(a - first, last - first)
                turns_b, rest_b = divmod(b - first, last - first)
                rest = self.integral(min(first + rest_a, last), min(first + rest_b, last))
                return (turns_b - turns_a) * self.integral(first, last) + rest
            total = 0.0
            for low, high in ((a, min(b, first)), (max(a, last), b)):
                if low < high:
                    total += self._integral_beyond(low, high)
            low, high = max(a, first), min(b, last)
            return total + (self._integral_within(low, high) if low < high else 0.0)

    def solve(self, y: float) -> Floats:
        """Every x between the end nodes where S(x) = y, ascending, each once.

        Where S equals y along a whole stretch, the stretch is given by its nodes.
        """
        level = finite_number(y, "y")
        rows = self.rows.copy()
        with np.errstate(all="ignore"):
            rows[0] -= level
            return SignChart(self.x, rows, EPSILON * abs(level)).zeros()

    def inverse(self, y: ArrayLike) -> Any:
        """The x at which S(x) = y: a number for a number, else an array. S must not turn.

        It is NaN for a y that S does not take between its end nodes. Where S equals y along a
        whole stretch, it is the start of that stretch.
        """
        given = real_array(y, "y")
        way = np.sign(self.y[-1] - self.y[0])
        if len(turns := np.concatenate(replace(self, periodic=False).turns())) or not way:
            cause = f"turns back at x = {rounded(turns.min())}" if len(turns) else "is level"
            raise BattenError(
                f"The curve {cause}, so one y has more than one x. solve(y) gives them all."
            )
        heights, x = np.maximum.accumulate(way * self.y), np.full(given.shape, np.nan)
        within = (heights[0] <= way * given) & (way * given <= heights[-1])
        level = way * given[within]
        i = heights[1:-1].searchsorted(level)
        rows, h = way * self.rows[:, i], self.widths(i)
        rows[0] -= level
        slopes = polynomials.differentiate(rows)

        def rising(u: Floats) -> tuple[Floats, Floats]:
            return polynomials.horner(rows, u), polynomials.horner(slopes, u)

        u = bracketed_root(rising, h / 2, 0 * h, h, 2 * EPSILON * h)
        at_knots = [level == heights[i], level == heights[i + 1]]
        x[within] = np.select(at_knots, [self.x[i], self.x[i + 1]], self.x[i] + u)
        return x if given.ndim else float(x)

    def extrema(self) -> Extrema:
        """Where S′ changes sign. The ends count only on a periodic curve."""
        turns = self._sign_changes(1)
        return Extrema(turns.at[turns.sign > 0], turns.at[turns.sign < 0])

    def turns(self) -> Extrema:
        """The extrema without those of ripples too small to count, as along a level stretch."""
        extrema = self.extrema()
        x = np.concatenate([self.x[:1], np.sort(np.concatenate(extrema)), self.x[-1:]])
        y = self(x)
        rises = np.diff(y)
        moves = np.flatnonzero(np.abs(rises) > _RIPPLE * np.ptp(y) + 8 * EPSILON * np.abs(y).max())
        if self.periodic and len(moves):  # the first move comes again after the last
            moves = np.append(moves, moves[0])
        before, after = moves[:-1], moves[1:]
        turned = (rises[before] > 0) != (rises[after] > 0)
        middle = x[before + 1] + (x[after] - x[before + 1]) / 2
        at = np.where(before < after, middle, x[after])
        return Extrema(*(np.sort(at[turned & (way * rises[after] > 0)]) for way in (1, -1)))

    def inflections(self) -> Floats:
        """The x at which S″ changes sign."""
        return self._sign_changes(2).at

    @property
    def knots(self) -> Floats:
        return self.x

    @property
    def components(self) -> tuple["Spline", ...]:
        return (self,)

    @staticmethod
    def tangent(slope: tuple[float, ...]) -> complex:
        return complex(1, slope[0])

    @staticmethod
    def slope(tangent: complex) -> tuple[float, ...]:
        return (tangent.imag / tangent.real,) if tangent.real else ()

    def in_plane(self, segments: Segments = slice(None)) -> Complexes:
        h = self.widths(segments)
        z = np.zeros((4, len(h)), complex)
        z.real[0], z.real[1] = self.x[:-1][segments], h
        z.imag = polynomials.stretched(self.rows[:, segments], h)
        return z

    def position(self, t: ArrayLike, derivative: int = 0) -> Any:
        return paired((t, 1, 0, 0)[derivative], self(t, derivative))

    def between(self, first: int, last: int) -> "Spline":
        """The part from one node to another, sharing this spline's arrays."""
        nodes, whole = slice(first, last + 1), first == 0 and last >= len(self.x) - 1
        rows, periodic = self.rows[:, first:last], self.periodic and whole
        return replace(self, x=self.x[nodes], y=self.y[nodes], rows=rows, periodic=periodic)

    def on_knots(self, x: Floats) -> "Spline":
        """The same curve, cut at further knots."""
        if len(x) == len(self.x):
            return self
        rows = [self(x[:-1], k) / factorial for k, factorial in enumerate(polynomials.FACTORIALS)]
        return replace(self, x=x, y=self(x), rows=np.array(rows))

    def beyond(self, end: int) -> Floats:
        """The coefficients with which it goes on past node 0 or −1, in the distance from there."""
        kept = {"cubic": 4, "linear": 2, "constant": 1, "nan": 0}[self.outside]
        taylor = [self(self.x[end], k) / polynomials.FACTORIALS[k] for k in range(kept)]
        return np.array(taylor or [np.nan])

    def _sign_changes(self, derivative: int) -> Crossings:
        noise = derivative_noise(self.rows, self.widths(), derivative)
        with np.errstate(all="ignore"):
            rows = polynomials.differentiate(self.rows, derivative)
            return SignChart(self.x, rows, noise).crossings(self.periodic)

    def _wrapped(self, points: Floats) -> Floats:
        first, last = self.x[0], self.x[-1]
        beyond = (points < first) | (points > last)
        if not beyond.any():
            return points
        return np.where(beyond, first + (points - first) % (last - first), points)

    def _values_beyond(self, end: int, points: Floats, derivative: int) -> Floats | float:
        if self.outside == "nan":
            return np.nan
        slope = evaluate(self.x, self.rows, self.x[[end]], 1)[0] if self.outside == "linear" else 0
        if derivative == 0:
            return self.y[end] + (slope * (points - self.x[end]) if slope else 0)
        return slope if derivative == 1 else 0.0

    def _integral_within(self, low: float, high: float) -> float:
        first, last = self.segment_at([low, high])
        starts, stops = self.x[first : last + 1], self.x[first + 1 : last + 2]
        u0, u1 = np.maximum(starts, low) - starts, np.minimum(stops, high) - starts
        return float(_gauss(self.rows[:, first : last + 1], u0, u1).sum())

    def _integral_beyond(self, low: float, high: float) -> float:
        end = 0 if low < self.x[0] else -1
        return float(_gauss(self.beyond(end), low - self.x[end], high - self.x[end]))


def _gauss(rows: Floats, u0: Any, u1: Any) -> Any:
    """The integral from u0 to u1, by Gauss's two-point rule, which is exact for a cubic.

    Unlike a difference of antiderivatives, it loses no digits over a short interval.
    """
    middle, half = (u0 + u1) / 2, (u1 - u0) / 2
    offset = half / np.sqrt(3)
    return half * sum(polynomials.horner(rows, middle + side * offset) for side in (-1, 1))
