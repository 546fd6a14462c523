"""What can be asked of a curve besides its nodes and rules."""

import operator
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from ...errors import BattenError, quoted
from ..axes import Axes
from .limit import Limits

LEAST = {"bending": "Least bending", "jerk": "Least jerk"}
"""What a curve can have the least of: ∫S″² or ∫S‴²."""

Watch = Callable[[int], None]
"""It is told the number of unknowns before each step of a solve, and may raise to stop it."""


def unwatched(unknowns: int) -> None:
    """The watch on a solve that nothing will stop."""


@dataclass(frozen=True)
class Requirements:
    """Limits to keep, in splined values; straight segments; and what the curve has least of.

    It is false if nothing is asked beyond the ordinary spline.
    """

    limits: Limits = ()
    straight: frozenset[int] = frozenset()
    least: str = "bending"
    axes: Axes | None = field(default=Axes(), compare=False)  # for messages; None on a path
    watch: Watch = field(default=unwatched, compare=False)

    def __bool__(self) -> bool:
        return bool(self.limits or self.straight) or self.least != "bending"

    def true_y(self, splined: float) -> float:
        """A splined y as the user knows it, for a refusal to cite."""
        return float(self.axes.y.true(splined) if self.axes else splined)


def straight_segments(given: Iterable[int], count: int) -> frozenset[int]:
    """A caller's choice among so many segments, checked."""
    try:
        items = list(given)
        if any(isinstance(item, bool) for item in items):
            raise TypeError
        chosen = frozenset(map(operator.index, items))
    except TypeError:
        raise BattenError(
            f"straight must list the numbers of segments, as in [0, 2], not {quoted(given)}."
        ) from None
    for i in sorted(chosen):
        if not 0 <= i < count:
            raise BattenError(
                f"There is no segment {i} to make straight. They run from 0 to {count - 1}, "
                "each from its node to the next."
            )
    return chosen
