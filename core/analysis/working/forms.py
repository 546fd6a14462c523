"""One spline, five ways to write its system: people check against their own textbook."""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from .elimination import ShermanMorrison, Sweep, System, eliminate
from .end_rows import EndRow, end_row, run_ends
from .numbers import Number
from .runs import NodeRun

Cubic = tuple[Number, Number, Number, Number]


@dataclass(frozen=True)
class Unknown:
    """What a form solves for. In `meaning`, {S} and {x} stand for the curve's own letters."""

    symbol: str
    meaning: str
    row: str
    coefficients: tuple[str, ...]
    slopes: bool = False
    halved: bool = False


_MOMENTS = Unknown(
    "M",
    "Mᵢ = {S}″({x}ᵢ)",
    "hᵢ₋₁ Mᵢ₋₁ + 2 (hᵢ₋₁ + hᵢ) Mᵢ + hᵢ Mᵢ₊₁ = 6 (sᵢ − sᵢ₋₁)",
    ("bᵢ = sᵢ − hᵢ (2 Mᵢ + Mᵢ₊₁)/6", "cᵢ = Mᵢ/2", "dᵢ = (Mᵢ₊₁ − Mᵢ)/(6 hᵢ)"),
)
_HALVES = Unknown(
    "c",
    "cᵢ = {S}″({x}ᵢ)/2",
    "hᵢ₋₁ cᵢ₋₁ + 2 (hᵢ₋₁ + hᵢ) cᵢ + hᵢ cᵢ₊₁ = 3 (sᵢ − sᵢ₋₁)",
    ("bᵢ = sᵢ − hᵢ (2 cᵢ + cᵢ₊₁)/3", "dᵢ = (cᵢ₊₁ − cᵢ)/(3 hᵢ)"),
    halved=True,
)
SLOPES = Unknown(
    "D",
    "Dᵢ = {S}′({x}ᵢ)",
    "hᵢ Dᵢ₋₁ + 2 (hᵢ₋₁ + hᵢ) Dᵢ + hᵢ₋₁ Dᵢ₊₁ = 3 (hᵢ sᵢ₋₁ + hᵢ₋₁ sᵢ)",
    ("bᵢ = Dᵢ", "cᵢ = (3 sᵢ − 2 Dᵢ − Dᵢ₊₁)/hᵢ", "dᵢ = (Dᵢ + Dᵢ₊₁ − 2 sᵢ)/hᵢ²"),
    slopes=True,
)


@dataclass(frozen=True)
class Form:
    """A row of the table of forms. A reduced one leaves the two end unknowns out of its system."""

    title: str
    unknown: Unknown
    reduced: bool = False


FORMS = {
    "second-reduced": Form("Second derivatives, reduced", _MOMENTS, reduced=True),
    "second-full": Form("Second derivatives, full", _MOMENTS),
    "c-reduced": Form("c coefficients, reduced", _HALVES, reduced=True),
    "c-full": Form("c coefficients, full", _HALVES),
    "slopes": Form("Slopes", SLOPES),
}
DEFAULT_FORM = "second-reduced"


class SolvedRun(NamedTuple):
    """A run, solved in one form."""

    run: NodeRun
    unknown: Unknown
    reduced: bool  # whether row k belongs to place k + 1
    system: System
    steps: Sweep | ShermanMorrison
    values: list[Number]  # the unknown at every place, both ends too

    def cubic(self, place: int) -> Cubic:
        """a, b, c, d of the segment that begins at a place."""
        y, h, s = self.run.y[place], self.run.h[place], self.run.s[place]
        z0, z1 = self.values[place : place + 2]
        if self.unknown.slopes:
            return y, z0, (3 * s - 2 * z0 - z1) / h, (z0 + z1 - 2 * s) / h / h
        c0, c1 = (z0, z1) if self.unknown.halved else (z0 / 2, z1 / 2)
        return y, s - h * (2 * c0 + c1) / 3, c0, (c1 - c0) / (3 * h)


def solve_run(run: NodeRun, form: Form) -> SolvedRun:
    """Builds and solves a run's system in a form.

    Two nodes leave a reduced form no unknown, and a periodic run has no ends to leave out.
    """
    unknown = form.unknown
    reduced = form.reduced and len(run.h) > 1 and not run.periodic
    system = _inner_rows(run, unknown)
    if not run.periodic:
        first, last = _end_rows(run, unknown, reduced)
        system = (_with_rules_put_in if reduced else _with_end_rows)(system, first, last)
    for place, (b, c) in run.by_gaps.items():  # the row holds the known value
        k, known = place - reduced, b if unknown.slopes else c if unknown.halved else 2 * c
        system.lower[k] = system.upper[k] = 0.0
        system.right[k] = system.diagonal[k] * known
    steps = eliminate(system)
    z = steps.solution
    if run.periodic:
        z = [*z, z[0]]
    elif reduced:
        z = [_end_value(first, z), *z, _end_value(last, z[::-1])]
    return SolvedRun(run, unknown, reduced, system, steps, z)


def _inner_rows(run: NodeRun, unknown: Unknown) -> System:
    """A row for each node with a segment on both sides, which on a periodic run node 0 has."""
    h, s = ([v[-1], *v] if run.periodic else v for v in (run.h, run.s))
    before, after = h[:-1], h[1:]
    right: list[Number]
    diagonal: list[Number] = [2 * (h0 + h1) for h0, h1 in pairwise(h)]
    if unknown.slopes:
        right = [3 * (h[i + 1] * s[i] + h[i] * s[i + 1]) for i in range(len(before))]
        return System(after, diagonal, before, right, cyclic=run.periodic)
    factor = 3 if unknown.halved else 6
    right = [factor * (s1 - s0) for s0, s1 in pairwise(s)]
    return System(before, diagonal, after, right, cyclic=run.periodic)


def _end_rows(run: NodeRun, unknown: Unknown, reduced: bool) -> tuple[EndRow, EndRow]:
    rows = (end_row(run, side, unknown.slopes, reduced) for side in run_ends(run))
    first, last = (row._replace(right=row.right / 2) if unknown.halved else row for row in rows)
    if reduced and len(run.h) == 2:
        return _without_far(first, last), _without_far(last, first)
    return first, last


def _without_far(rule: EndRow, other: EndRow) -> EndRow:
    """An end's row on three nodes, where z₂ is the other end and is replaced by that end's rule."""
    near, right = rule.near - rule.far * other.near, rule.right - rule.far * other.right
    return EndRow(rule.own, near, 0, right)


def _with_end_rows(inner: System, first: EndRow, last: EndRow) -> System:
    return System(
        lower=[0, *inner.lower, last.near],
        diagonal=[first.own, *inner.diagonal, last.own],
        upper=[first.near, *inner.upper, 0],
        right=[first.right, *inner.right, last.right],
        top=first.far,
        bottom=last.far,
    )


def _with_rules_put_in(inner: System, first: EndRow, last: EndRow) -> System:
    lower, upper = inner.lower, inner.upper
    for k, rule, h, inwards in ((0, first, lower[0], upper), (-1, last, upper[-1], lower)):
        inner.diagonal[k] -= h * rule.near
        inwards[k] -= h * rule.far
        inner.right[k] -= h * rule.right
    return inner


def _end_value(rule: EndRow, inwards: list[Number]) -> Number:
    return rule.right - rule.near * inwards[0] - (rule.far * inwards[1] if rule.far else 0)
