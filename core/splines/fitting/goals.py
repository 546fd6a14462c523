"""What a fit can be asked for, and how a document spells it."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import ROUND_CEILING, Context

import numpy as np

from ...arrays import finite_number
from ...errors import BattenError, one_of, quoted
from ...numerals import parse_count, parse_number, rounded, shortest


@dataclass(frozen=True)
class Automatic:
    """As few nodes as the noise justifies."""

    spelling = "auto"


@dataclass(frozen=True)
class Refit:
    """The nodes keep their x, and take the heights with the least sum of squared errors."""

    spelling = "refit"


@dataclass(frozen=True)
class Tolerance:
    """Few nodes, with the error at every point within the tolerance.

    A relative tolerance is a fraction of |y|, or for a path, of its bounding box's diagonal.
    """

    tolerance: float
    relative: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "tolerance", finite_number(self.tolerance, "The tolerance"))
        if self.tolerance <= 0:
            raise BattenError(f"The tolerance must be above 0, and this is {self}.")

    def __str__(self) -> str:
        return f"{rounded(100 * self.tolerance)}%" if self.relative else rounded(self.tolerance)

    @property
    def spelling(self) -> str:
        share = f"{100 * self.tolerance:.15g}%"
        return f"tolerance {share if self.relative else shortest(self.tolerance)}"

    def rounded_up(self, least: float) -> "Tolerance":
        """A tolerance of the same kind and four digits, no less than `least` but for rounding."""
        figure = Context(4, ROUND_CEILING).create_decimal_from_float(least * (1 - 1e-12))
        return Tolerance(float(figure), self.relative)


@dataclass(frozen=True)
class NodeCount:
    """So many nodes, placed for the least sum of squared errors."""

    count: int

    def __post_init__(self) -> None:
        if not isinstance(self.count, int | np.integer) or self.count < 2:
            raise BattenError(
                f"The number of nodes must be a whole number from 2 up, not {quoted(self.count)}."
            )

    @property
    def spelling(self) -> str:
        return f"nodes {self.count}"


@dataclass(frozen=True)
class Smooth:
    """The least Σ((y − S)/σ)² + λ∫S″². With no λ given, cross-validation chooses it."""

    lam: float | None = None

    def __post_init__(self) -> None:
        if self.lam is not None and finite_number(self.lam, "The amount of smoothing") < 0:
            raise BattenError(
                f"The amount of smoothing must be 0 or more, and this is {rounded(self.lam)}."
            )

    @property
    def spelling(self) -> str:
        return f"smooth {'auto' if self.lam is None else shortest(float(self.lam))}"


Goal = Automatic | Tolerance | NodeCount | Smooth | Refit


def parse_tolerance(text: str) -> Tolerance:
    """A typed tolerance: `0.5`, or `1%`."""
    plain = text.strip()
    try:
        value = parse_number(plain.removesuffix("%"))
    except BattenError:
        raise BattenError(
            f"{quoted(text)} is not a tolerance. Type a number such as 0.5, or a share such as 1%."
        ) from None
    return Tolerance(value / 100, relative=True) if plain.endswith("%") else Tolerance(value)


def parse_smoothing(text: str) -> Smooth:
    """A typed amount of smoothing: `auto`, or λ."""
    if text.strip().lower() == "auto":
        return Smooth()
    try:
        lam = parse_number(text)
    except BattenError:
        raise BattenError(
            f"{quoted(text)} is not an amount of smoothing. Type auto, or a number such as 0.3."
        ) from None
    return Smooth(lam)


_PARSERS: dict[str, Callable[[str], Goal]] = {
    "auto": lambda _: Automatic(),
    "tolerance": parse_tolerance,
    "nodes": lambda text: NodeCount(parse_count(text, "The number of nodes")),
    "smooth": parse_smoothing,
    "refit": lambda _: Refit(),
}


def parse_goal(spelling: str) -> Goal:
    """A goal from its `spelling`: a name, and then any value."""
    name, _, value = spelling.partition(" ")
    return _PARSERS[one_of(name, _PARSERS, "a goal")](value)
