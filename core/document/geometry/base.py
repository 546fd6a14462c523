"""The interface that a graph's geometry and a path's share."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import ClassVar, NamedTuple

import numpy as np

from ...arrays import Floats, Indices, Mask
from ...splines.axes import Axes, Axis
from ...splines.interpolation.ends import End
from ...splines.interpolation.rules import Rules
from ...splines.limits.limit import Limits
from ...splines.live.curve import OrdinaryCurve
from ...splines.points import P, Points
from ...splines.shapes.path import Shape

LinearMap = Callable[[complex], complex]


class ColumnNames(NamedTuple):
    """The names of the columns in a curve's tables."""

    samples: tuple[str, ...]
    coefficients: tuple[str, ...]
    fitted: dict[str, str]  # for the coordinates of the place on the curve that a point faces


class Geometry(ABC):
    """How nodes become a curve, with the settings that only this kind of curve has.

    `Points` are in true values. A shape, and the x and y that it is solved from, are splined.
    """

    shape_type: ClassVar[type[Shape]]
    columns: ClassVar[ColumnNames]
    carries_data: ClassVar[bool]  # whether its data follow when all its nodes are transformed
    closed: bool

    @property
    @abstractmethod
    def kind(self) -> str:
        """Its key in `KINDS`, which is also the word for it in messages and files."""

    @abstractmethod
    def check(self, nodes: Points, start: End, place: str) -> None:
        """Refuses settings, nodes or a start that it cannot have, naming their place in a file."""

    @abstractmethod
    def solve(self, x: Floats, y: Floats, rules: Rules) -> Shape:
        """The ordinary curve through the nodes."""

    @abstractmethod
    def live(self, x: Floats, y: Floats, rules: Rules) -> OrdinaryCurve:
        """The ordinary curve through the nodes, in the form that follows a drag."""

    @abstractmethod
    def applicable(self, limits: Limits) -> Limits:
        """Those of the limits that have a meaning for this kind of curve."""

    @abstractmethod
    def enforceable(self, limits: Limits) -> Limits:
        """Those of the limits that the solver can keep without moving a node."""

    @abstractmethod
    def why_not_periodic(self, nodes: Points) -> str | None:
        """Why periodic ends cannot be tried on these nodes as they are, or None if they can."""

    @abstractmethod
    def clear_of(self, nodes: Points, new: Points, axes: Axes) -> Points:
        """The new points, shifted together if any of them would collide with a node."""

    @abstractmethod
    def converted(self, end: End) -> End:
        """The other kind's end condition as this kind's, or natural if it has no counterpart."""

    @abstractmethod
    def transformed(
        self, derivative: complex, order: int, chord: complex, step: LinearMap, scale: complex
    ) -> complex:
        """A first or second derivative, as x + i·y, after the plane has been scaled and turned.

        `step` does both to a vector, and `scale` holds the factors in x and y alone. `chord` joins
        the nodes between which the derivative is taken.
        """

    # The rest are as for points that may stand anywhere. A graph overrides them, to keep x rising.

    def insertion_index(self, nodes: Points, new: Points, before: int | None) -> int:
        """The index at which new nodes go in, when they are asked for before a node, or last."""
        return len(nodes) if before is None else before

    def reordering(self, nodes: Points, changed: Indices, x_axis: Axis) -> Indices | None:
        """The order in which the nodes must stand now that some have changed, or None if as is."""
        return None

    def displaced(self, x: Floats, written: Floats) -> Mask:
        """Which nodes, at these true x, must give way to nodes that are typed in at `written`."""
        return np.zeros(len(x), bool)

    def heights_beyond(self, nodes: Points, onward: Floats, limits: Limits) -> Floats:
        """The y of nodes added after the last. `onward` is the y of going straight on."""
        return onward

    def heights_at(self, nodes: Points, new: Points) -> Floats:
        """The y of new nodes whose x was typed, and whose y so far is only a stand-in."""
        return new.y

    def outside_range(self, points: Points, x_range: tuple[float, float]) -> Mask:
        """Which points a fit leaves out because of its range of x."""
        return np.zeros(len(points), bool)

    def resumed(self, former: "Geometry | None") -> "Geometry":
        """The geometry of a curve that is converted to this kind, given the one it once had."""
        return self

    def direction(self, nodes: Points) -> int:
        """+1 if it takes another kind's nodes in their order, and −1 if in reverse."""
        return 1

    def in_order(self, data: P) -> P:
        """Another kind's data points, in the order that this kind holds them in."""
        return data

    def check_turned(self, nodes: Points) -> None:
        """Refuses nodes that a rotation has left in an order that this kind cannot have."""
        return

    def reverses(self, first: complex, last: complex) -> bool:
        """Whether nodes that run from the first place to the last will be put in reverse order."""
        return False
