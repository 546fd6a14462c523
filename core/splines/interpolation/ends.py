"""End conditions: their table, their spellings, and the rule that each puts into the system."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from ...arrays import finite_number
from ...errors import BattenError, quoted
from ...numerals import parse_number, shortest
from .programs import USUAL


class EndRule(NamedTuple):
    """An end's second derivative in terms of the next two: M0 = near·M1 + far·M2 + offset."""

    near: float = 0.0
    far: float = 0.0
    offset: float = 0.0


class Edge(NamedTuple):
    """The widths and chord slopes of up to three segments at an end, looking inwards.

    Below, p is the polynomial through their nodes: a cubic, unless the nodes are too few.
    """

    h: list[float]
    s: list[float]
    direction: int  # +1 at the start, −1 at the far end

    @property
    def slope_change(self) -> float:
        """How much the chord slope grows from the one on the left to the one on the right."""
        return self.direction * (self.s[1] - self.s[0])

    def second_difference(self, k: int = 0) -> float:
        """The divided difference over segments k and k + 1, or 0 if there are not so many."""
        if len(self.h) < k + 2:
            return 0 * self.h[0]
        return self.direction * (self.s[k + 1] - self.s[k]) / (self.h[k] + self.h[k + 1])

    @property
    def third_difference(self) -> float:
        """The divided difference over all three segments, which is p‴/6."""
        if len(self.h) < 3:
            return 0 * self.h[0]
        change = self.second_difference(1) - self.second_difference(0)
        return self.direction * change / sum(self.h)

    @property
    def lag(self) -> float:
        """How far p′ at the end lags the chord, per unit of width: p′ = s0 − direction·h0·lag."""
        return self.second_difference() - self.direction * sum(self.h[:2]) * self.third_difference


@dataclass(frozen=True)
class EndKind:
    """A row of the table of end conditions."""

    title: str
    meaning: str  # in plain words
    definition: str  # in the textbook's words, for the working
    rule: Callable[[Edge, float], EndRule] | None  # None: periodic ends change the whole system
    valued: bool = False
    reach: int = 0  # how many inner nodes the condition itself speaks of


END_KINDS = {
    "natural": EndKind(
        "Natural",
        "The curve runs out straight, like the free end of a strip: its bend S″ is 0 there.",
        "S″ = 0 at the end, as on a strip left free. It bends least of all.",
        lambda edge, _: EndRule(),
    ),
    "not-a-knot": EndKind(
        "Not-a-knot",
        "The curve carries its shape on to the end: the two end segments are one cubic.",
        "The two end segments are one cubic. That is the same as extrapolating S″ linearly.",
        lambda edge, _: EndRule(near=1 + edge.h[0] / edge.h[1], far=-edge.h[0] / edge.h[1]),
        reach=2,
    ),
    "parabolic": EndKind(
        "Parabolic",
        "The end segment is a parabola, so its bend S″ is the same all along it.",
        "The end segment is a parabola: S″ is constant along it.",
        lambda edge, _: EndRule(near=1),
        reach=1,
    ),
    "slope": EndKind(
        "Clamped slope",
        "You give the slope S′ at the end, which in a motion is the speed. 0 makes it level.",
        "S′ at the end is the value that you give.",
        lambda edge, v: EndRule(near=-0.5, offset=3 * edge.direction * (edge.s[0] - v) / edge.h[0]),
        valued=True,
    ),
    "second": EndKind(
        "Given bend S″",
        "You give the bend S″ at the end, which in a motion is the acceleration.",
        "S″ at the end is the value that you give.",
        lambda edge, v: EndRule(offset=v),
        valued=True,
    ),
    "periodic": EndKind(
        "Periodic",
        "The curve repeats smoothly: its value, slope and bend are the same at both ends.",
        "S, S′ and S″ agree at the two ends, so the curve repeats smoothly.",
        None,
    ),
    "lagrange": EndKind(
        "Lagrange",
        "The slope at the end is taken from the one cubic through the four end nodes.",
        "S′ at the end is that of the cubic through the four end nodes.",
        lambda edge, _: EndRule(near=-0.5, offset=3 * edge.lag),
        reach=3,
    ),
    "fmm": EndKind(
        "FMM",
        "The end segment's bend changes as fast as that of the one cubic through the four end "
        "nodes. This rule of Forsythe, Malcolm and Moler is R's default.",
        "S‴ on the end segment is that of the cubic through the four end nodes, "
        "as in Forsythe, Malcolm and Moler's program.",
        lambda edge, _: EndRule(
            near=1, offset=-6 * edge.direction * edge.h[0] * edge.third_difference
        ),
        reach=3,
    ),
}

_ALIASES = {"extrapolated": "not-a-knot", "quadratic": "parabolic", "clamped": "slope=0"}
_ALIASES |= {f"as in {key}": each.choice for key, each in USUAL.items() if not each.parameter}


@dataclass(frozen=True)
class End:
    """An end condition: a kind from `END_KINDS`, with its value where it takes one.

    A path's end may have two values, for x(t) and y(t). One value serves both.
    """

    kind: str
    values: tuple[float, ...] = ()

    @property
    def value(self) -> float:
        return self.values[0] if self.values else 0.0

    def component(self, axis: int) -> "End":
        """The condition on one coordinate of a path."""
        return End(self.kind, (self.values[axis],)) if len(self.values) > 1 else self

    def __str__(self) -> str:
        """The spelling that `parse_end` reads back."""
        return f"{self.kind}={';'.join(map(shortest, self.values))}" if self.values else self.kind


_PLAIN = {key: End(key) for key, kind in END_KINDS.items() if not kind.valued}
NATURAL, NOT_A_KNOT, PARABOLIC, PERIODIC, LAGRANGE, FMM = (
    _PLAIN[key] for key in ("natural", "not-a-knot", "parabolic", "periodic", "lagrange", "fmm")
)


def deciding_ends(start: End, end: End, segments: int) -> tuple[End, End]:
    """The ends, or on 2 or 3 nodes, where some pairs leave the curve open, their stand-ins.

    The stand-ins choose the curve of the lowest degree.
    """
    if segments > 2:
        return start, end
    stand_ins = {FMM: PARABOLIC}  # there is no cubic, so p‴ = 0
    if segments == 1:  # with no knot to drop, not-a-knot takes the chord's slope
        stand_ins[NOT_A_KNOT] = LAGRANGE
    start, end = stand_ins.get(start, start), stand_ins.get(end, end)
    if {start, end} <= {NOT_A_KNOT, PARABOLIC}:
        return (NATURAL, NATURAL) if segments == 1 else (PARABOLIC, PARABOLIC)
    return start, end


def clamped(*slope: float) -> End:
    return End("slope", tuple(finite_number(v, "An end's slope") for v in slope))


def parse_end(spelling: str | End) -> End:
    """The end condition with this spelling: `natural`, `slope=1.5`, or for a path `slope=1;0`."""
    if isinstance(spelling, End):
        return spelling
    if not isinstance(spelling, str):
        spelling = repr(spelling)
    return _PLAIN.get(spelling) or _parse(spelling)


def _parse(spelling: str) -> End:
    text = spelling.strip().lower().replace("as-in-", "as in ")
    name, equals, values = _ALIASES.get(text, text).partition("=")
    name = "slope" if name.strip() == "clamped" else name.strip().replace("_", "-")
    if name.startswith("as in "):
        known = ", ".join(alias[6:] for alias in _ALIASES if alias.startswith("as in "))
        raise BattenError(f"{quoted(spelling)} names no program that Batten knows: {known}.")
    if name not in END_KINDS:
        known = ", ".join(f"{key}=V" if kind.valued else key for key, kind in END_KINDS.items())
        raise BattenError(f"{quoted(spelling)} is not an end condition. Use one of {known}.")
    if not END_KINDS[name].valued:
        if equals:
            raise BattenError(f"{quoted(spelling)}: a {name} end takes no value.")
        return End(name)
    if not values.strip() or values.count(";") > 1:
        raise BattenError(f"{quoted(spelling)} needs one value, as in {name}=0.5.")
    try:
        return End(name, tuple(map(parse_number, values.split(";"))))
    except BattenError as error:
        raise BattenError(f"In the end condition {quoted(spelling)}, {error}") from None


def parse_values(text: str, count: int) -> tuple[float, ...]:
    """A typed derivative: one number for a graph, or for a path x's and y's, as in `1; 0`."""
    parts = text.split(";")
    if len(parts) != count:
        wanted = "one number" if count == 1 else "two numbers, for x and y, as in 1; 0.5"
        raise BattenError(f"{quoted(text)} will not do here. Type {wanted}.")
    return tuple(map(parse_number, parts))


def parse_ends(start: str | End | None, end: str | End | None) -> tuple[End, End]:
    """Both ends. One that is not given is natural, or periodic if the other is."""
    first, last = (NATURAL if given is None else parse_end(given) for given in (start, end))
    if (first.kind == "periodic") != (last.kind == "periodic"):
        if start is None or end is None:
            return PERIODIC, PERIODIC
        raise BattenError(
            f"Periodic takes both ends, but these are {first} and {last}. "
            "Make both periodic, or neither."
        )
    return first, last
