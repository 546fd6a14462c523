"""How far a spline is from a known f, beside the bounds that theory gives where they hold."""

import math
from typing import NamedTuple

import numpy as np

from ...arrays import EPSILON, Floats, Indices
from ...numerals import rounded
from ...numerics.polynomials import differentiate, horner
from ...splines.interpolation.rules import Rules
from ...splines.shapes.spline import Spline
from .formula import NAMES, Formula
from .identity import CONSTRAINED, Identity, is_slope_at, why_no_identity
from .regularity import regularity

MOST_SEGMENTS = 2000
"""Of a curve with more, about so many are sampled: those at the ends, and an even spread."""

_PANELS = 256  # the range is cut at the nodes, and also into so many equal parts
_GAUSS_NODES, _GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(6)
_POINTS = np.concatenate([[0], (_GAUSS_NODES + 1) / 2, [1]])
_WEIGHTS = np.pad(_GAUSS_WEIGHTS / 2, 1)
_SIDES = np.where(_POINTS < 1, 1, -1)  # each panel sees a kink at its edge from within


class Bound(NamedTuple):
    """A row of the table of bounds: factor · h^power · max|f⁽ⁿᵉᵉᵈˢ⁾|, h being the largest width."""

    formula: str
    derivative: int
    factor: float
    power: int
    needs: int
    at_nodes: bool = False  # such a bound needs equal widths too


BOUNDS = (
    Bound("5/384 h⁴ max|f⁗|", 0, 5 / 384, 4, 4),
    Bound("1/24 h³ max|f⁗|", 1, 1 / 24, 3, 4),
    Bound("3/8 h² max|f⁗|", 2, 3 / 8, 2, 4),
    Bound("1/60 h⁴ max|f⁽⁵⁾|", 1, 1 / 60, 4, 5, at_nodes=True),
)


class MeasuredError(NamedTuple):
    """The largest size of one error, and its bound or else the reason that there is none."""

    largest: float
    at: float
    formula: str
    bound: float | None
    reason: str


class Assessment(NamedTuple):
    errors: tuple[MeasuredError, ...]  # one for each row of `BOUNDS`
    identity: Identity
    note: str = ""  # says so where the figures are only estimates


def assess(formula: Formula, spline: Spline, rules: Rules, constrained: bool = False) -> Assessment:
    """Refuses a curve over whose range f is not finite."""
    with np.errstate(all="ignore"):
        samples = _Samples(formula, spline, rules, constrained)
        identity = samples.identity()
        errors = tuple(map(samples.error, BOUNDS))
    return Assessment(errors, identity, samples.note(identity))


def rounding_of(x: Floats, f: Floats, slopes: Floats) -> float:
    """The rounding in values of f, counting that of the arguments within the formula."""
    moved = np.abs(x * slopes)
    return EPSILON * float(np.abs(f).max() + moved[np.isfinite(moved)].max(initial=0))


def panels(nodes: Floats, kinks: Floats) -> tuple[Indices, Floats, Floats]:
    """The parts in which f is sampled: each one's segment, its row of x, and their weights."""
    n = len(nodes) - 1
    if n <= MOST_SEGMENTS:
        even = np.linspace(nodes[0], nodes[-1], _PANELS + 1)
        edges = np.unique(np.concatenate([nodes, even, kinks.clip(nodes[0], nodes[-1])]))
        low, high = edges[:-1], edges[1:]
        segments, stands_for = nodes.searchsorted(low, "right") - 1, np.ones(len(low))
    else:
        spread = np.linspace(0, n - 1, MOST_SEGMENTS - 32).astype(np.intp)
        segments = np.union1d(spread, np.arange(-16, 16) % n)
        low, high, stands_for = nodes[segments], nodes[segments + 1], np.gradient(segments)
    x = low[:, None] + np.outer(high - low, _POINTS)
    x[:, -1] = high
    return segments, x, np.outer((high - low) * stands_for, _WEIGHTS)


class _Samples:
    """f and S at a row of points `x` in each panel. `f` and `S` hold derivatives 0 to 2."""

    def __init__(self, formula: Formula, spline: Spline, rules: Rules, constrained: bool) -> None:
        self.formula, self.spline, self.rules = formula, spline, rules
        self.constrained = constrained
        nodes, n = spline.x, len(spline.x) - 1
        self.n, self.regularity = n, regularity(formula, float(nodes[0]), float(nodes[-1]))
        self.segments, self.x, self.weights = panels(nodes, np.array(self.regularity.kinks))
        self.f = formula.derivatives(self.x, 2, _SIDES)
        self.S = self._spline_at(self.segments, self.x)
        if not np.isfinite(self.f[0]).all():
            raise formula.not_finite(self.x.flat[np.isfinite(self.f[0]).argmin()])
        self.rounding = rounding_of(self.x, *self.f[:2])

    def error(self, row: Bound) -> MeasuredError:
        (largest, at), f = self._largest(row), self.regularity
        if f.order < row.derivative and not row.at_nodes:
            largest, at = math.inf, f.roughest
        reason = self._why_too_rough(row.needs) or self._why_no_bounds()
        if not reason:
            h, x = self.spline.widths(), self.spline.x
            bound = float(row.factor * h.max() ** row.power * (f.fourth, f.fifth)[row.needs - 4])
            if row.at_nodes and np.ptp(h) > 1e-9 * h.max() + 4 * EPSILON * np.abs(x).max():
                reason = "the nodes are not evenly spaced"
            elif largest <= bound < math.inf:
                return MeasuredError(largest, at, row.formula, bound, "")
            elif largest <= 256 * self.rounding / h.min() ** row.derivative:
                reason = "the error is too small to tell from rounding"
            else:
                reason = f"{NAMES[row.needs]} has a peak too sharp to measure"
        return MeasuredError(largest, at, row.formula, None, reason)

    def identity(self) -> Identity:
        f, S = self.f[2], self.S[2]
        other, own, difference = (float(np.nansum(self.weights * g * g)) for g in (f, S, f - S))
        if rough := self._why_too_rough(2):
            return Identity(math.nan, own, math.nan, rough)
        reason = self._why_not_on_f() or why_no_identity(self.spline, self.rules, self._slope, "f")
        return Identity(other, own, difference, reason)

    def note(self, identity: Identity) -> str:
        if self.n > MOST_SEGMENTS:
            return f"Estimated from {len(self.x):,} of the {self.n:,} segments."
        other, own, difference, _ = identity
        # What is left over is the quadrature's error in 2∫S″f″, a term of at most 2√(other·own).
        allowed = 1e-5 * math.sqrt(other * own) + 1e-12 * other
        if identity.applies and abs(other - own - difference) > allowed > 0:
            return "f varies faster than it is sampled, so these figures are rough."
        return ""

    def _spline_at(self, segments: Indices, x: Floats) -> Floats:
        """S, S′ and S″ by each row's own cubic, so that both sides of a jump are seen."""
        rows, u = self.spline.rows[:, segments, None], x - self.spline.x[segments, None]
        return np.array([horner(differentiate(rows, k), u) for k in range(3)])

    def _slope(self, node: int) -> float:
        side = -1 if node == self.n else 1
        return self.formula.derivatives(self.spline.x[[node]], 1, side).item(1)

    def _largest(self, row: Bound) -> tuple[float, float]:
        """The largest error and its x: the worst sample, then a closer look at the worst panels."""
        k, x = row.derivative, self.x
        sizes = np.fmax(np.abs(self.S[k] - self.f[k]), 0)
        if row.at_nodes:
            start, stop = (self.spline.x[self.segments + side, None] for side in (0, 1))
            sizes = np.where((x == start) | (x == stop), sizes, -1)
        else:
            worst = np.argpartition(-sizes.max(axis=1), min(8, len(x) - 1))[:8]
            x = np.linspace(x[worst, 0], x[worst, -1], 65, axis=1)
            f = self.formula.derivatives(x, k, np.where(np.arange(65) < 64, 1, -1))[k]
            sizes = np.fmax(np.abs(self._spline_at(self.segments[worst], x)[k] - f), 0)
        return float(sizes.max()), float(x.flat[sizes.argmax()])

    def _why_too_rough(self, needs: int) -> str:
        order, roughest, *_ = self.regularity
        return f"f is not smooth enough at x = {rounded(roughest)}" if order < needs else ""

    def _why_not_on_f(self) -> str:
        if self.constrained:
            return CONSTRAINED
        if self.n > MOST_SEGMENTS:
            return f"more than {MOST_SEGMENTS:,} segments are too many to check"
        starts = self.x[:, 0] == self.spline.x[self.segments]
        values = np.append(self.f[0, starts, 0], self.f[0, -1, -1])
        off = np.abs(values - self.spline.y) > 16 * self.rounding
        return f"node {off.argmax()} is not on f" if off.any() else ""

    def _why_no_bounds(self) -> str:
        if self.rules.method != "spline":
            return "the method is not the cubic spline"
        if any(0 < i < self.n for i in self.rules.pins):
            return "the curve has corners or pinned slopes"
        if off_f := self._why_not_on_f():
            return off_f
        clamped = all(is_slope_at(self.spline, end, self._slope(end)) for end in (0, self.n))
        return "" if clamped else "the curve's end slopes are not those of f"
