"""The worked solution of a curve, from its nodes to its curvature integral."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import BattenError, one_of
from ...numerals import counted, listed, rounded
from ...splines.interpolation.methods import METHODS
from ...splines.interpolation.rules import Rules
from ...splines.limits.requirements import Requirements
from ...splines.shapes.path import Shape
from ...splines.shapes.spline import Spline
from .exact import exact_rows, why_not_exact
from .forms import DEFAULT_FORM, FORMS, SLOPES, Form, SolvedRun, solve_run
from .notations import DEFAULT_NOTATION, NOTATIONS, Segment, equation, segment_of
from .numbers import DIGITS, Number, as_typed, indexed, show, show_position
from .report import DOTS_DOWN, Block, Report, ReportTable, Text, Title
from .runs import NodeRun, cut_run, run_holding
from .shown_rows import ShownRows
from .steps import solving

_SUMMED_UP_TO = 10_000  # segments whose curvature integral costs less than the rest of a report
_MOST_ROWS = 12  # of the table of added knots


@dataclass(frozen=True)
class _Curve:
    """The curve, in the report's kind of number, and the letters that it goes by."""

    run: NodeRun
    x: NDArray[Any]
    rows: NDArray[Any]
    name: str
    variable: str

    @property
    def segments(self) -> ShownRows:
        """The segments on show. A focus on the last node marks the segment that it ends."""
        focus, starts = self.run.focus, self.run.nodes[:-1]
        return ShownRows(starts, None if focus is None else min(focus, len(starts) - 1))

    def segment(self, place: int) -> Segment:
        return segment_of(self.x, self.rows, self.run.nodes[place])

    def lettered(self, formula: str) -> str:
        """A formula about S(x), with this curve's letters for S, x, y and the unit step t."""
        letters = {"S": self.name, "x": self.variable, "y": "y" if self.name == "S" else self.name}
        letters["t"] = "τ" if self.variable == "t" else "t"
        return re.sub(r"(?<![A-Za-z])[Sxyt](?![A-Za-z])", lambda m: letters[m[0]], formula)


def explain(
    spline: Spline,
    rules: Rules,
    form: str = DEFAULT_FORM,
    style: str = "auto",
    focus: int | None = None,
    notation: str = DEFAULT_NOTATION,
    name: str = "S",
    variable: str = "x",
    energy: float | None = None,
) -> Report:
    """The working of a spline solved by these rules, with the `focus` node's rows marked.

    The cost does not grow with the curve. So above 10,000 segments the total of the curvature
    integral is given only if the caller passes it as `energy`.
    """
    n, chosen = len(spline.x) - 1, FORMS[one_of(form, FORMS, "a form of the system")]
    if focus is not None and not 0 <= focus <= n:
        raise BattenError(f"There is no node {focus}. They run from 0 to {n}.")
    exact = exact_rows(spline, rules, style)
    run = cut_run(spline, run_holding(n, rules, focus or 0), as_typed if exact else float, focus)
    x, rows = exact or (spline.x, spline.rows)
    curve = _Curve(run, x, rows, name, variable)

    blocks: list[Block] = [Title("Nodes")]
    if style == "fraction" and not exact:
        blocks.append(Text(why_not_exact(spline, rules)))
    blocks += _nodes(curve, rules)
    if rules.method == "spline":
        blocks += _system(curve, chosen)
    else:
        blocks += _local_slopes(curve, rules)
    blocks += _coefficients(curve, rules, chosen, one_of(notation, NOTATIONS, "a notation"))
    total: Number | None = energy
    if exact:
        total = sum(_bending(segment_of(*exact, i))[-1] for i in range(n))
    elif energy is None and n <= _SUMMED_UP_TO:
        total = spline.bending_energy()
    return (*blocks, *_curvature_integral(curve, total))


def additions(ordinary: Shape, solved: Shape, requirements: Requirements) -> Iterator[Block]:
    """The section on the added knots, which goes ahead of the ordinary spline's working."""
    jerk, t = requirements.least == "jerk", ordinary.variable
    duties = ["keeps its limits"] * bool(requirements.limits)
    duties += ["has straight segments"] * bool(requirements.straight)
    duties += ["has the least jerk"] * jerk
    added = np.diff(solved.knots.searchsorted(ordinary.knots)) - 1
    yield Title("Added knots")
    yield Text(
        f"The curve {listed(duties)}, for which {counted(int(added.sum()), 'knot')} "
        f"{'was' if added.sum() == 1 else 'were'} added to the ordinary spline S. Of the cubic "
        "splines g on those knots that pass through the nodes and do so, it has the least"
    )
    yield Text(f"∫g‴² d{t}" if jerk else f"∫(g″ − S″)² d{t}", formula=True)
    segments = np.flatnonzero(added)
    rows = [
        (str(i), *(rounded(place, 10) for place in ordinary.knots[i : i + 2]), str(added[i]))
        for i in segments[:_MOST_ROWS]
    ]
    if rows:
        more = [(DOTS_DOWN,) * 4] * (len(segments) > _MOST_ROWS)
        yield ReportTable(("i", f"{t}ᵢ", f"{t}ᵢ₊₁", "added"), (*rows, *more))
    yield Text(
        f"Its curvature integral is {rounded(solved.bending_energy())}, against "
        f"{rounded(ordinary.bending_energy())} for S. The rest is the working of S."
    )


def _nodes(curve: _Curve, rules: Rules) -> Iterator[Block]:
    run, last = curve.run, len(curve.run.h)
    if rules.pins and rules.method == "spline":
        first, final = run.nodes[0], run.nodes[-1]
        seam = ", across the seam" if rules.periodic and final <= first else ""
        yield Text(
            "Corners and pinned slopes cut the spline into runs, each with a system of its own. "
            "A corner is a natural end, and a pinned slope a clamped one. "
            f"This is the run from node {first} to node {final}{seam}."
        )
    yield Text(f"The curve has {counted(len(curve.x), 'node')}. The widths and chord slopes are")
    yield Text(curve.lettered("hᵢ = xᵢ₊₁ − xᵢ,  sᵢ = (yᵢ₊₁ − yᵢ)/hᵢ"), formula=True)

    def cells(k: int) -> list[str]:
        near = min(k, last - 1)
        h, s = run.h[near], run.s[near]
        chord = [show(h), show(s)] if k < last else ["", ""]
        return [show_position(run.x[k], h), show_position(run.y[k], h * s), *chord]

    yield ShownRows(run.nodes, run.focus).table(curve.lettered("xᵢ yᵢ hᵢ sᵢ").split(), cells)


def _system(curve: _Curve, form: Form) -> Iterator[Block]:
    """The steps of solving in a textbook's form, which can lose digits on very uneven widths."""
    try:
        solution = solve_run(curve.run, form)
    except ZeroDivisionError:
        yield Title("The system")
        yield Text("The widths are so uneven that a pivot of this form rounds to 0. Try another.")
    else:
        yield from solving(solution, form, curve.name, curve.variable)
        if not _agrees(curve, solution):
            yield Text(
                "Rounding has spoilt some digits of this form's solution, as it can on very uneven "
                "widths. The coefficients below are the editor's own."
            )


def _agrees(curve: _Curve, solution: SolvedRun) -> bool:
    """Whether a form gives the editor's curve, to the digits and on the segments that are shown."""
    unit, size, error = NOTATIONS["unit"].convert, 0, 0
    for place in curve.segments.places:
        own = curve.segment(place)
        for a, b in zip(unit(own), unit(Segment(*own[:2], *solution.cubic(place))), strict=True):
            size, error = size + abs(a), error + abs(a - b)
    return error * 10**DIGITS <= size


def _local_slopes(curve: _Curve, rules: Rules) -> Iterator[Block]:
    yield Title("Slopes")
    if rules.method == "linear":
        yield Text("The linear method has no system to solve: each segment is its own chord.")
        return
    yield Text(
        f"{METHODS[rules.method].title} has no system to solve. It takes the slope Dᵢ at each node "
        "from the chords nearby, unless the slope is pinned. Each segment is then the cubic with "
        "these slopes at its two ends."
    )

    def cells(k: int) -> list[str]:
        p = curve.segment(k)
        terms = p.b, 2 * p.c * p.h, 3 * p.d * p.h * p.h
        level = abs(sum(terms)) < 1e-15 * sum(map(abs, terms))  # 0, but for rounding
        return [show(curve.run.s[k]), show(p.b), "0" if level else show(sum(terms))]

    yield curve.segments.table(["sᵢ", "Dᵢ", "Dᵢ₊₁"], cells)


def _coefficients(curve: _Curve, rules: Rules, form: Form, key: str) -> Iterator[Block]:
    notation, usual, shown = NOTATIONS[key], NOTATIONS[DEFAULT_NOTATION], curve.segments
    unknown = form.unknown if rules.method == "spline" else SLOPES
    formulas = ("bᵢ = sᵢ", "cᵢ = dᵢ = 0") if rules.method == "linear" else unknown.coefficients
    yield Title("Coefficients")
    yield Text(f"On segment i, {curve.lettered(usual.convention)}.")
    yield Text(",  ".join([curve.lettered("aᵢ = yᵢ"), *formulas]), formula=True)
    yield shown.table(usual.columns, lambda k: map(show, curve.segment(k)[2:]))
    if notation is not usual:
        yield Text(f"Written another way: {curve.lettered(notation.convention)}.")
        columns = [curve.lettered(column) for column in notation.columns]
        yield shown.table(columns, lambda k: map(show, notation.convert(curve.segment(k))))
    place = shown.focus or 0
    name = indexed(curve.name, shown.nodes[place])
    lines = equation(curve.segment(place), key, name, curve.variable)
    yield Text(f"Segment {shown.nodes[place]} is")
    yield from (Text(line, formula=k < 2) for k, line in enumerate(lines))


def _bending(p: Segment) -> tuple[Number, ...]:
    """A segment's width, its S″ at both ends, and its ∫S″²."""
    _, _, M0, M1 = NOTATIONS["moments"].convert(p)
    return p.h, M0, M1, (p.h * M0 * (M0 + M1) + p.h * M1 * M1) / 3


def _curvature_integral(curve: _Curve, total: Number | None) -> Iterator[Block]:
    second = f"{curve.name}″"
    integral = f"∫{second}² d{curve.variable}"
    yield Title("The curvature integral")
    yield Text(f"Along segment i, {second} runs straight from Mᵢ to Mᵢ₊₁, so its share is")
    yield Text("Eᵢ = hᵢ (Mᵢ² + Mᵢ Mᵢ₊₁ + Mᵢ₊₁²)/3", formula=True)
    columns = ["hᵢ", "Mᵢ", "Mᵢ₊₁", "Eᵢ"]
    yield curve.segments.table(columns, lambda k: map(show, _bending(curve.segment(k))))
    yield Text(f"Over the whole curve, of {counted(len(curve.x) - 1, 'segment')},")
    value = "" if total is None else f" = {show(total)}"
    if total is not None and "/" in value:
        value += f" ≈ {show(float(total))}"
    yield Text(f"{integral} = Σ Eᵢ{value}", formula=True)
