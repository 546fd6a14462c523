"""The middle of the working: the end conditions, the system, and the steps that solve it."""

from collections.abc import Iterator

from ...splines.interpolation.ends import END_KINDS
from .elimination import ShermanMorrison, Sweep
from .end_rows import END_ROWS, estimate_steps, run_ends, spell
from .forms import Form, SolvedRun
from .numbers import indexed, show
from .report import Block, Equation, Text, Title
from .shown_rows import ShownRows

_ESTIMATES = (  # by the number of segments that the end has
    "With only 2 nodes, the line through them stands in for that cubic. Its slope is",
    "With only 3 nodes, the parabola through them stands in for that cubic. Its slope v is found "
    "by a divided difference:",
    "That value v is found by divided differences:",
)


def solving(solution: SolvedRun, form: Form, name: str, variable: str) -> Iterator[Block]:
    run, steps, symbol = solution.run, solution.steps, solution.unknown.symbol
    skipped, size = int(solution.reduced), len(solution.system.diagonal)
    focus = None if run.focus is None else run.focus % size if run.periodic else run.focus - skipped
    shown = ShownRows(run.nodes[skipped : skipped + size], focus)

    yield Title("End conditions")
    yield Text(f"The unknowns are {solution.unknown.meaning.format(S=name, x=variable)}.")
    yield from _end_conditions(solution, name)
    yield from _system(solution, form, shown)
    if isinstance(steps, ShermanMorrison):
        yield from _sherman_morrison(steps, shown, symbol)
        return
    yield from _sweep(shown, steps)
    yield from _factors(shown, steps, "A")
    yield from _back_substitution(shown, steps, symbol, "r")
    if solution.reduced:
        first, last = (
            f"{indexed(symbol, run.nodes[k])} = {show(solution.values[k])}" for k in (0, -1)
        )
        yield Text("The end conditions then give")
        yield Text(f"{first},  {last}", formula=True)


def _end_conditions(solution: SolvedRun, name: str) -> Iterator[Block]:
    run, unknown = solution.run, solution.unknown
    if run.remark:
        yield Text(run.remark)
    if run.periodic:
        first, last = (indexed(unknown.symbol, run.nodes[k]) for k in (0, -1))
        yield Text("Periodic. " + END_KINDS["periodic"].definition.replace("S", name))
        yield Text(f"{last} = {first}", formula=True)
        return
    for side, where, node in zip(run_ends(run), ("Start", "End"), (0, -1), strict=True):
        kind, rows = END_KINDS[side.kind], END_ROWS[side.kind]
        title = kind.title.replace("bend S″", "S″")  # the working speaks in symbols
        title += f", v = {show(side.v)}" if kind.valued else ""
        definition = kind.definition.replace("S", name)
        yield Text(f"{where}, node {run.nodes[node]}: {title}. {definition}")
        if steps := estimate_steps(run, side):
            yield Text(_ESTIMATES[len(side.edge.h) - 1])
            yield from (Text(step, formula=True) for step in steps)
        template = rows.slopes if unknown.slopes else rows.rule if solution.reduced else rows.full
        yield Text(spell(template, run, side, unknown.symbol, unknown.halved), formula=True)


def _system(solution: SolvedRun, form: Form, shown: ShownRows) -> Iterator[Block]:
    system, unknown = solution.system, solution.unknown
    yield Title(f"The system: {form.title[0].lower()}{form.title[1:]}")
    if len(solution.run.h) > 1 or system.cyclic:
        yield Text("The two cubics that meet at node i must join smoothly:")
        yield Text(unknown.row, formula=True)
    yield Text(_how_the_ends_enter(solution))
    unknowns = shown.unknowns(unknown.symbol)
    yield Equation((shown.matrix(system), unknowns, "=", shown.vector(system.right)))


def _how_the_ends_enter(solution: SolvedRun) -> str:
    if solution.system.cyclic:
        return "Before node 0 comes the last segment, so the rows wrap round: the matrix is cyclic."
    if len(solution.run.h) == 1:
        return "There is no inner node, so the two end conditions are the whole system."
    if solution.reduced:
        return "Each end's rule is put into the nearest row, in place of that end's unknown."
    return "The end conditions are the first and the last row."


def _sweep(shown: ShownRows, steps: Sweep, second: Sweep | None = None) -> Iterator[Block]:
    """The forward sweep, which carries a second right side p along if there is one."""
    A, L, U, last = steps.system, steps.L, steps.U, len(steps.solution) - 1
    yield Title("The Thomas sweep")
    yield Text(
        "Row i has lᵢ, dᵢ and uᵢ below, on and above the diagonal, and rᵢ on the right. The first "
        "row stays as it is. From each later one, take mᵢ times the new row above it:"
    )
    yield Text("mᵢ = lᵢ/d′ᵢ₋₁,  d′ᵢ = dᵢ − mᵢ uᵢ₋₁,  r′ᵢ = rᵢ − mᵢ r′ᵢ₋₁", formula=True)
    yield from _third_entries(shown, steps)

    def cells(k: int) -> list[str]:
        given = [A.lower[k] if k else None, A.diagonal[k], A.upper[k] if k < last else None]
        row = [*given, A.right[k], L.lower[k] if k else None, U.diagonal[k], U.right[k]]
        row += [second.U.right[k]] if second else []
        return ["" if value is None else show(value) for value in row]

    columns = ["lᵢ", "dᵢ", "uᵢ", "rᵢ", "mᵢ", "d′ᵢ", "r′ᵢ"] + (["p′ᵢ"] if second else [])
    yield shown.table(columns, cells)


def _third_entries(shown: ShownRows, steps: Sweep) -> Iterator[Block]:
    """A not-a-knot row of a full form reaches past the three diagonals, which costs a step."""
    A, L, U, nodes = steps.system, steps.L, steps.U, shown.nodes
    if A.top:
        u, m = indexed("u", nodes[1]), indexed("m", nodes[1])
        yield Text(
            f"The first row has a third entry, e = {show(A.top)}. So {u} changes too, and from "
            f"then on it is {u} − {m} e = {show(U.upper[1])}."
        )
    if A.bottom:
        lower, right = A.lower[-1] - L.bottom * U.upper[-3], A.right[-1] - L.bottom * U.right[-3]
        yield Text(
            f"The last row has a third entry, {show(A.bottom)}. Before its step, take "
            f"{show(L.bottom)} times the new row {nodes[-3]} from it. That leaves "
            f"{indexed('l', nodes[-1])} = {show(lower)} and "
            f"{indexed('r', nodes[-1])} = {show(right)}."
        )


def _factors(shown: ShownRows, steps: Sweep, name: str) -> Iterator[Block]:
    yield Title("L and U")
    yield Text(f"The sweep has factored the matrix as {name} = L U. L holds mᵢ; U, d′ᵢ and uᵢ.")
    yield Equation(("L", "=", shown.matrix(steps.L)))
    yield Equation(("U", "=", shown.matrix(steps.U)))


def _back_substitution(shown: ShownRows, steps: Sweep, z: str, right: str) -> Iterator[Block]:
    U, values = steps.U, steps.solution
    yield Title(f"Back substitution for {z}")
    yield Text("Work upwards from the last row, which has only one unknown left:")
    yield Text(f"{z}ᵢ = ({right}′ᵢ − uᵢ {z}ᵢ₊₁)/d′ᵢ", formula=True)
    if U.top:
        yield Text(f"In the first row, take away e {indexed(z, shown.nodes[2])} as well.")

    def cells(k: int) -> list[str]:
        known = [show(U.upper[k]), show(values[k + 1])] if k + 1 < len(values) else ["", ""]
        return [show(U.right[k]), *known, show(U.diagonal[k]), show(values[k])]

    yield shown.table([f"{right}′ᵢ", "uᵢ", f"{z}ᵢ₊₁", "d′ᵢ", f"{z}ᵢ"], cells, upwards=True)


def _sherman_morrison(steps: ShermanMorrison, shown: ShownRows, symbol: str) -> Iterator[Block]:
    p, q, v, w, factor, solution = steps
    yield Title("Sherman–Morrison")
    yield Text(
        "Write the matrix as T + p qᵀ, where T is tridiagonal and p qᵀ holds the corners. "
        "Then solve T v = r and T w = p, with one sweep for both."
    )
    yield Equation(("T", "=", shown.matrix(v.system)))
    yield Equation(("p", "=", shown.vector(p), "q", "=", shown.vector(q)))
    yield from _sweep(shown, v, w)
    yield from _factors(shown, v, "T")
    yield from _back_substitution(shown, v, "v", "r")
    yield from _back_substitution(shown, w, "w", "p")
    yield Title("The correction")
    yield Text(f"f = qᵀv/(1 + qᵀw) = {show(factor)},  {symbol} = v − f w", formula=True)
    difference = shown.vector(v.solution), "− f", shown.vector(w.solution)
    yield Equation((shown.unknowns(symbol), "=", *difference, "=", shown.vector(solution)))
