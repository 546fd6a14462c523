"""The row that each end condition puts into each form, as numbers and as a formula."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from ...splines.interpolation.ends import END_KINDS, Edge
from .numbers import Number, indexed, show
from .runs import NodeRun


class RunEnd(NamedTuple):
    """An end of a run, looking inwards: two widths, two chord slopes, and the end's condition."""

    h0: Any
    h1: Any
    s0: Any
    s1: Any
    kind: str
    v: Any
    direction: int  # +1 at the start, −1 at the far end
    edge: Edge


class EndRow(NamedTuple):
    """own·z₀ + near·z₁ + far·z₂ = right, counting the unknowns inwards from the end."""

    own: Number
    near: Number
    far: Number
    right: Number


@dataclass(frozen=True)
class EndFormulas:
    """A row of the table. The formulas are templates, which `spell` fills in."""

    rule: str  # the end's unknown in terms of the next two, for the reduced forms
    full: str
    weight: Callable[[RunEnd], Number]  # the multiple of the rule that textbooks give as the row
    slopes: str
    slope_row: Callable[[RunEnd], EndRow]
    estimate: Callable[[Edge], Number] | None = None  # v, where it comes from the end nodes
    estimated_by: tuple[str, ...] = ()  # its formula on 1, 2 and 3 segments


def _second_in_slopes(e: RunEnd) -> EndRow:
    return EndRow(2, 1, 0, 3 * e.s0 - e.direction * e.v * e.h0 / 2)


def _not_a_knot_in_slopes(e: RunEnd) -> EndRow:
    both = e.h0 + e.h1
    right = (3 * e.h0 + 2 * e.h1) / both * e.h1 * e.s0 + e.h0 / both * e.h0 * e.s1
    return EndRow(e.h1, both, 0, right)


_CLAMPED = EndFormulas(
    "{z0} = ({six} ({gap})/{h0} − {z1})/2",
    "2 {h0} {z0} + {h0} {z1} = {six} ({gap})",
    lambda e: 2 * e.h0,
    "{z0} = v",
    lambda e: EndRow(1, 0, 0, e.v),
)

END_ROWS = {
    "natural": EndFormulas(
        "{z0} = 0", "{z0} = 0", lambda e: 1, "2 {z0} + {z1} = 3 {s0}", _second_in_slopes
    ),
    "not-a-knot": EndFormulas(
        "{z0} = (1 + {h0}/{h1}) {z1} − ({h0}/{h1}) {z2}",
        "{h1} {z0} − ({h0} + {h1}) {z1} + {h0} {z2} = 0",
        lambda e: e.h1,
        "{h1} {z0} + ({h0} + {h1}) {z1} = ((3 {h0} + 2 {h1}) {h1} {s0} + {h0}² {s1})/({h0} + {h1})",
        _not_a_knot_in_slopes,
    ),
    "parabolic": EndFormulas(
        "{z0} = {z1}",
        "{z0} − {z1} = 0",
        lambda e: 1,
        "{z0} + {z1} = 2 {s0}",
        lambda e: EndRow(1, 1, 0, 2 * e.s0),
    ),
    "slope": _CLAMPED,
    "second": EndFormulas(
        "{z0} = {v}",
        "{z0} = {v}",
        lambda e: 1,
        "2 {z0} + {z1} = 3 {s0} {minus} v {h0}/2",
        _second_in_slopes,
    ),
    "lagrange": replace(
        _CLAMPED,
        estimate=lambda edge: edge.s[0] - edge.direction * edge.h[0] * edge.lag,
        estimated_by=(
            "{s0}",
            "{s0} {minus} {h0} {q0}",
            "{s0} {minus} {h0} {q0} + {h0} ({h0} + {h1}) w",
        ),
    ),
    "fmm": EndFormulas(
        "{z0} = {z1} {minus} {h0} {v}",
        "{z0} − {z1} = {sign}{h0} {v}",
        lambda e: 1,
        "{z0} + {z1} = 2 {s0} + {h0}² v/6",
        lambda e: EndRow(1, 1, 0, 2 * e.s0 + e.h0 * e.h0 * e.v / 6),
        estimate=lambda edge: 6 * edge.third_difference,
        estimated_by=("0", "0", "6 w"),
    ),
}


def run_ends(run: NodeRun) -> tuple[RunEnd, RunEnd]:
    def run_end(kind: str, v: Number, direction: int) -> RunEnd:
        h: list[Any] = run.h[::direction][:3]
        s: list[Any] = run.s[::direction][:3]
        edge, estimate = Edge(h, s, direction), END_ROWS[kind].estimate
        v = estimate(edge) if estimate else v
        return RunEnd(h[0], h[:2][-1], s[0], s[:2][-1], kind, v, direction, edge)

    return run_end(*run.start, +1), run_end(*run.end, -1)


def estimate_steps(run: NodeRun, side: RunEnd) -> list[str]:
    """The formulas that find an end's v by divided differences, with their values."""
    templates, edge = END_ROWS[side.kind].estimated_by, side.edge
    if not templates:
        return []
    steps = {
        "{q0} = ({s01})/({h0} + {h1})": edge.second_difference(0),
        "{q1} = ({s12})/({h1} + {h2})": edge.second_difference(1),
        "w = ({q01})/({h0} + {h1} + {h2})": edge.third_difference,
    }
    needed = list(steps.items())[: (0, 1, 3)[len(edge.h) - 1]]
    needed.append((f"v = {templates[len(edge.h) - 1]}", side.v))
    return [f"{spell(formula, run, side)} = {show(value)}" for formula, value in needed]


def end_row(run: NodeRun, side: RunEnd, slopes: bool, reduced: bool) -> EndRow:
    """An end's row of the system. In second derivatives it is M₀ = α M₁ + β M₂ + γ."""
    formulas, rule = END_ROWS[side.kind], END_KINDS[side.kind].rule
    if slopes or rule is None:
        return EndRow(*map(run.number, formulas.slope_row(side)))
    near, far, offset = rule(side.edge, side.v)
    weight = 1 if reduced else formulas.weight(side)
    return EndRow(*(weight * run.number(entry) for entry in (1, -near, -far, offset)))


def spell(template: str, run: NodeRun, side: RunEnd, symbol: str = "", halved: bool = False) -> str:
    """An end's formula, with the subscripts of its nodes. `halved` is for unknowns c = M/2."""
    at_start = side.direction > 0
    nodes = run.nodes[:: side.direction]
    segments = run.nodes[:-1][:: side.direction]
    names = {f"z{k}": indexed(symbol, i) for k, i in enumerate(nodes[:3])}
    names |= {f"{name}{k}": indexed(name, i) for name in "hs" for k, i in enumerate(segments[:3])}
    names |= {f"q{k}": indexed("q", i) for k, i in enumerate(nodes[1:3])}
    for name, k in (("s", 0), ("s", 1), ("q", 0)):  # differences, right less left
        pair = [names.get(f"{name}{k + step}", "") for step in (1, 0)]
        names[f"{name}{k}{k + 1}"] = " − ".join(pair[:: side.direction])
    return template.format(
        **names,
        gap=f"{names['s0']} − v" if at_start else f"v − {names['s0']}",
        minus="−" if at_start else "+",
        sign="−" if at_start else "",
        six=3 if halved else 6,
        v="v/2" if halved else "v",
    )
