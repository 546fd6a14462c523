"""The ways to write one segment's cubic, for the table of coefficients and as an equation."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .numbers import digits_lost, digits_to_keep, show, show_position, show_sum

Four = tuple[Any, Any, Any, Any]

_NOTICED_LOSS = 3  # digits


class Segment(NamedTuple):
    """a + b·u + c·u² + d·u³ from x0 to x1: floats or fractions, or arrays of either."""

    x0: Any
    x1: Any
    a: Any
    b: Any
    c: Any
    d: Any

    @property
    def h(self) -> Any:
        return self.x1 - self.x0


def _in_unit_steps(p: Segment) -> Four:
    h = p.h
    return p.a, p.b * h, p.c * h * h, p.d * h * h * h


def _in_powers(p: Segment) -> Four:
    x, _, a, b, c, d = p
    return a - x * (b - x * (c - x * d)), b - x * (2 * c - 3 * x * d), c - 3 * x * d, d


def _by_moments(p: Segment) -> Four:
    far = 2 * p.c + 6 * p.d * p.h
    # A natural end's M is 0, and should not read as the rounding of these two terms.
    return p.a, sum(_in_unit_steps(p)), 2 * p.c, far * (abs(far) * 10**15 > abs(2 * p.c))


def _as_bezier(p: Segment) -> Four:
    a, b, c, d = _in_unit_steps(p)
    return a, a + b / 3, a + (2 * b + c) / 3, a + b + c + d


def _powers(symbol: str) -> tuple[str, ...]:
    return "", symbol, f"{symbol}²", f"{symbol}³"


def _offset(p: Segment, x: str) -> str:
    """x − x₀, with x₀ as a number."""
    return f"{x} {'+' if p.x0 < 0 else '−'} {show_position(abs(p.x0), p.h)}" if p.x0 else x


def _range(p: Segment, x: str) -> str:
    return f"{show_position(p.x0, p.h)} ≤ {x} ≤ {show_position(p.x1, p.h)}"


def _unit_step(x: str) -> str:
    return "τ" if x == "t" else "t"


def _unit_line(p: Segment, x: str) -> str:
    step, width = _offset(p, x), show(p.h)
    if width != "1":
        step = "/".join(f"({s})" if " " in s or "/" in s else s for s in (step, width))
    return f"{_unit_step(x)} = {step},  {_range(p, x)}"


def _write_in_u(p: Segment, x: str, order: int = 1) -> list[str]:
    terms = list(zip(p[2:], _powers("u"), strict=True))
    return [show_sum(terms[::order]), f"u = {_offset(p, x)},  {_range(p, x)}"]


def _write_unit(p: Segment, x: str) -> list[str]:
    return [show_sum(zip(_in_unit_steps(p), _powers(_unit_step(x)), strict=True)), _unit_line(p, x)]


def _write_powers(p: Segment, x: str) -> list[str]:
    """Large terms that cancel to a small value lose digits, so more are shown."""
    farthest, values = max(abs(p.x0), abs(p.x1)), _in_powers(p)
    a, b, c, d = map(abs, values)
    size = a + farthest * (b + farthest * (c + farthest * d))
    lost = digits_lost(size, sum(map(abs, _in_unit_steps(p))))
    lines = [show_sum(zip(values, _powers(x), strict=True), digits_to_keep(lost)), _range(p, x)]
    if lost >= _NOTICED_LOSS or not size < np.inf:
        amount = f"about {lost} of a float's 16" if 0 < lost < 16 else "all the"
        lines.append(f"Warning: powers of {x} lose {amount} digits here. Use powers of u.")
    return lines


def _write_moments(p: Segment, x: str) -> list[str]:
    t, (y0, y1, M0, M1) = _unit_step(x), _by_moments(p)
    line = show_sum([(y0, f"(1 − {t})"), (y1, t)])
    bend = show_sum([(M0, f"((1 − {t})³ − (1 − {t}))"), (M1, f"({t}³ − {t})")])
    if bend != "0":
        line += f" + {show_sum([(p.h * p.h / 6, f'[{bend}]')])}"
    return [line.removeprefix("0 + "), _unit_line(p, x)]


def _write_bezier(p: Segment, x: str) -> list[str]:
    t, heights = _unit_step(x), _as_bezier(p)
    basis = f"(1 − {t})³", f"· 3{t}(1 − {t})²", f"· 3{t}²(1 − {t})", f"{t}³"
    points = ", ".join(
        f"({show_position(p.x0 + k * p.h / 3, p.h)}, {show(y)})" for k, y in enumerate(heights)
    )
    line = show_sum(zip(heights, basis, strict=True))
    return [line, _unit_line(p, x), f"Control points: {points}"]


@dataclass(frozen=True)
class CubicNotation:
    """A row of the table of notations."""

    title: str
    convention: str
    columns: tuple[str, str, str, str]
    convert: Callable[[Segment], Four]
    write: Callable[[Segment, str], list[str]]  # the formula's right side, then lines about it

    def values(self, x0: Any, x1: Any, rows: NDArray[Any]) -> NDArray[Any]:
        """One row for each of `columns`, and one column a segment. Fractions stay fractions."""
        with np.errstate(all="ignore"):
            return np.array(self.convert(Segment(x0, x1, *rows)))


_LETTERS = ("a", "b", "c", "d")

NOTATIONS = {
    "ascending": CubicNotation(
        "Rising powers of u",
        "S = a + b u + c u² + d u³, with u = x − xᵢ",
        _LETTERS,
        lambda p: (p.a, p.b, p.c, p.d),
        _write_in_u,
    ),
    "descending": CubicNotation(
        "Falling powers of u",
        "S = a u³ + b u² + c u + d, with u = x − xᵢ",
        _LETTERS,
        lambda p: (p.d, p.c, p.b, p.a),
        lambda p, x: _write_in_u(p, x, order=-1),
    ),
    "unit": CubicNotation(
        "Powers of t, from 0 to 1",
        "S = a + b t + c t² + d t³, with t = (x − xᵢ)/hᵢ from 0 to 1",
        _LETTERS,
        _in_unit_steps,
        _write_unit,
    ),
    "powers": CubicNotation(
        "Powers of x",
        "S = a + b x + c x² + d x³, which loses digits far from x = 0",
        _LETTERS,
        _in_powers,
        _write_powers,
    ),
    "moments": CubicNotation(
        "End values and M",
        "S = yᵢ (1 − t) + yᵢ₊₁ t + (hᵢ²/6) [Mᵢ ((1 − t)³ − (1 − t)) + Mᵢ₊₁ (t³ − t)], "
        "with t = (x − xᵢ)/hᵢ",
        ("yᵢ", "yᵢ₊₁", "Mᵢ", "Mᵢ₊₁"),
        _by_moments,
        _write_moments,
    ),
    "bezier": CubicNotation(
        "Bézier control points",
        "The control points are (xᵢ + k hᵢ/3, Bₖ), for k from 0 to 3",
        ("B₀", "B₁", "B₂", "B₃"),
        _as_bezier,
        _write_bezier,
    ),
}
DEFAULT_NOTATION = "ascending"


def segment_of(x: NDArray[Any], rows: NDArray[Any], i: int) -> Segment:
    return Segment(*x[i : i + 2].tolist(), *rows[:, i].tolist())


def equation(p: Segment, notation: str, name: str = "S", variable: str = "x") -> list[str]:
    """A segment's equation and its range, as lines of text."""
    formula, *notes = NOTATIONS[notation].write(p, variable)
    return [f"{name}({variable}) = {formula}", *notes]
