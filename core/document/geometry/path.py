"""A path (x(t), y(t)), open or closed into a loop, with its nodes in the order it visits them."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats
from ...errors import BattenError, one_of, placed
from ...splines.axes import Axes
from ...splines.interpolation.ends import NATURAL, PERIODIC, End
from ...splines.interpolation.path import PARAMETERS, solve_path
from ...splines.interpolation.rules import Rules
from ...splines.limits.limit import Limits
from ...splines.live.curve import LivePath
from ...splines.points import Points
from ...splines.shapes.path import Path
from ...splines.shapes.spline import Spline
from .base import ColumnNames, Geometry, LinearMap


@dataclass(frozen=True)
class PathGeometry(Geometry):
    parameter: str = "chord"  # a key of `PARAMETERS`
    closed: bool = False

    shape_type, carries_data = Path, True
    columns = ColumnNames(
        ("t", "x", "y", "curvature"),
        ("t0", "t1", *(term + axis for axis in "xy" for term in "abcd")),
        {"x": "fit_x", "y": "fit_y"},
    )

    @property
    def kind(self) -> str:
        return "loop" if self.closed else "path"

    def check(self, nodes: Points, start: End, place: str) -> None:
        with placed(f"{place}.parameter"):
            one_of(self.parameter, PARAMETERS, "known")
        if start == PERIODIC:
            raise BattenError(f"{place}.start and end: only a graph has periodic ends.")

    def solve(self, x: Floats, y: Floats, rules: Rules) -> Path:
        return solve_path(x, y, rules, self.parameter)

    def live(self, x: Floats, y: Floats, rules: Rules) -> LivePath:
        return LivePath(x, y, rules, self.parameter)

    def applicable(self, limits: Limits) -> Limits:
        return tuple(limit for limit in limits if limit.key == "radius" and limit.is_everywhere)

    def enforceable(self, limits: Limits) -> Limits:
        """A path keeps its radius only when easing or a fit moves its nodes."""
        return ()

    def why_not_periodic(self, nodes: Points) -> str | None:
        return (
            None
            if self.closed
            else "A path that repeats is a closed loop. Choose that kind instead."
        )

    def clear_of(self, nodes: Points, new: Points, axes: Axes) -> Points:
        """Points that coincide with a node move up and right, by a twentieth of the path's size."""
        (x, y), (own_x, own_y) = axes.splined(new), axes.splined(nodes)
        if not np.isin(x + 1j * y, own_x + 1j * own_y).any():
            return new
        dx, dy = (np.ptp(values) / 20 or 1.0 for values in (own_x, own_y))
        return axes.true(x + dx, y + dy)

    def converted(self, end: End) -> End:
        """A slope dy/dx becomes the unit tangent (x′, y′), which suits the chord parameter."""
        if end.kind != "slope":
            return NATURAL if end.values or end == PERIODIC else end
        tangent = Spline.tangent(end.values)
        return End("slope", Path.slope(tangent / abs(tangent)))

    def transformed(
        self, derivative: complex, order: int, chord: complex, step: LinearMap, scale: complex
    ) -> complex:
        """The parameter stretches with the chord, by the rule that sets it."""
        stretch: float = abs(step(chord or 1) / (chord or 1)) ** PARAMETERS[self.parameter]
        return step(derivative) / stretch**order


PATH, LOOP = PathGeometry(), PathGeometry(closed=True)
