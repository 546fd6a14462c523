"""A graph y(x): one y for each x, with its nodes in order of x."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Indices, Mask, paired
from ...errors import BattenError, one_of, placed
from ...splines.axes import Axes, Axis
from ...splines.interpolation.ends import NATURAL, End
from ...splines.interpolation.graph import ends_match, solve_graph
from ...splines.interpolation.rules import Rules
from ...splines.limits.limit import Limits, derivative_bounds
from ...splines.live.curve import LiveGraph
from ...splines.points import P, Points
from ...splines.shapes.path import Path
from ...splines.shapes.spline import OUTSIDE, Spline
from .base import ColumnNames, Geometry, LinearMap


@dataclass(frozen=True)
class GraphGeometry(Geometry):
    outside: str = "cubic"  # a key of `OUTSIDE`
    function: str = ""  # the formula of a known f(x) to hold the curve against

    kind, closed, shape_type = "graph", False, Spline
    carries_data = False  # measurements stay where they were measured
    columns = ColumnNames(("x", "y", "dy", "d2y", "curvature"), ("x0", "x1", *"abcd"), {"y": "fit"})

    def check(self, nodes: Points, start: End, place: str) -> None:
        with placed(f"{place}.outside"):
            one_of(self.outside, OUTSIDE, "known")
        if not (rising := nodes.x[1:] > nodes.x[:-1]).all():
            i = int(rising.argmin()) + 1
            raise BattenError(f"{place}.nodes.x[{i}] must be greater than the x before it.")

    def solve(self, x: Floats, y: Floats, rules: Rules) -> Spline:
        return solve_graph(x, y, rules, self.outside)

    def live(self, x: Floats, y: Floats, rules: Rules) -> LiveGraph:
        return LiveGraph(x, y, rules, self.outside)

    def applicable(self, limits: Limits) -> Limits:
        return limits

    def enforceable(self, limits: Limits) -> Limits:
        return limits

    def outside_range(self, points: Points, x_range: tuple[float, float]) -> Mask:
        return (points.x < x_range[0]) | (points.x > x_range[1])

    def why_not_periodic(self, nodes: Points) -> str | None:
        return (
            None
            if ends_match(nodes.y)
            else "Periodic ends need the same y at the first and last nodes."
        )

    def insertion_index(self, nodes: Points, new: Points, before: int | None) -> int:
        return int(nodes.x.searchsorted(new.x[0]))

    def reordering(self, nodes: Points, changed: Indices, x_axis: Axis) -> Indices | None:
        near = nodes.x[max(changed[0] - 1, 0) : changed[-1] + 2]
        if (near[1:] > near[:-1]).all():
            return None
        order = np.argsort(nodes.x, kind="stable")
        x = nodes.x[order]
        if (repeated := x[1:] == x[:-1]).any():
            place = x_axis.exact_text(x[repeated.argmax()])
            raise BattenError(
                f"There is already a node at x = {place}, and a graph has one y for each x. "
                "Choose another x, or make the curve a path."
            )
        return order

    def clear_of(self, nodes: Points, new: Points, axes: Axes) -> Points:
        """Points that share an x with a node go after the last node, an average gap from it."""
        (x, _), own = axes.splined(new), axes.x.splined(nodes.x)
        if not np.isin(x, own).any():
            return new
        gap = (own[-1] - own[0]) / (len(own) - 1) if len(own) > 1 else 1.0
        return Points(axes.x.true(x - x.min() + own[-1] + gap), new.y)

    def heights_beyond(self, nodes: Points, onward: Floats, limits: Limits) -> Floats:
        """New nodes are level with the last. The very first node lies within the limits on y."""
        everywhere = tuple(limit for limit in limits if limit.is_everywhere)
        low, high = derivative_bounds(everywhere).get(0, (-np.inf, np.inf))
        return np.repeat(nodes.y[-1:] if nodes else onward[:1].clip(low, high), len(onward))

    def displaced(self, x: Floats, written: Floats) -> Mask:
        return np.isin(x, written)

    def heights_at(self, nodes: Points, new: Points) -> Floats:
        return np.interp(new.x, nodes.x, nodes.y) if nodes else new.y

    def resumed(self, former: Geometry | None) -> Geometry:
        return former or self

    def direction(self, nodes: Points) -> int:
        way = -1 if len(nodes) > 1 and nodes.x[1] < nodes.x[0] else 1
        if not (onward := way * np.diff(nodes.x) > 0).all():
            raise BattenError(
                "This path is not a graph: x turns back or stands still after node "
                f"{onward.argmin()}, and a graph has one y for each x."
            )
        return way

    def in_order(self, data: P) -> P:
        return data.take(np.argsort(data.x, kind="stable"))

    def converted(self, end: End) -> End:
        if not end.values:
            return end
        tangent = Path.tangent(end.values)
        upright = abs(tangent.real) <= 1e-12 * abs(tangent.imag)
        return NATURAL if upright or end.kind != "slope" else End("slope", Spline.slope(tangent))

    def check_turned(self, nodes: Points) -> None:
        onward = np.diff(nodes.x) > 0
        if onward.any() and not onward.all():
            raise BattenError(
                "Turned that far, the nodes would double back, and a graph has one y for each x. "
                "Make the curve a path first."
            )

    def reverses(self, first: complex, last: complex) -> bool:
        return last.real < first.real

    def transformed(
        self, derivative: complex, order: int, chord: complex, step: LinearMap, scale: complex
    ) -> complex:
        """A given S″ is scaled, but not turned."""
        scaled = paired(derivative.real * scale.real, derivative.imag * scale.imag)
        new = step(derivative) if order == 1 else scaled
        return new / new.real**order


GRAPH = GraphGeometry()
