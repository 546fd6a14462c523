"""The one mutable copy of a curve, on which a drag works."""

from dataclasses import replace

import numpy as np

from ..arrays import Floats, Indices
from ..errors import BattenError
from ..numerals import shortest
from ..spline.graph import solve_graph
from ..spline.path import Path, check_parameter, parameter_steps, solve_path
from ..spline.piecewise import Spline
from ..spline.rules import Rules
from .cached_shape import CachedShape
from .segment_cache import runs
from .window import resolve

_TOGETHER = 512  # changed nodes so close share a window
_MOST_WINDOWS = 64


class LiveCurve(CachedShape):
    """A graph, or given a `parameter` rule a path, in splined values.

    `shape` always shows the present state. A change that cannot be solved raises `BattenError`
    and leaves that state as it was.
    """

    def __init__(
        self, x: Floats, y: Floats, rules: Rules, parameter: str | None, outside: str = "cubic"
    ) -> None:
        self.rules, self.parameter, self.outside = rules, parameter, outside
        if parameter is None:
            solved: Spline | Path = solve_graph(x, y, rules, outside)
        else:
            solved = solve_path(x, y, rules, parameter)
        self._knots = solved.knots.copy()
        self._values = [part.y.copy() for part in solved.components]
        self._rows = [part.rows.copy() for part in solved.components]
        # On a loop these two end with the first node again.
        self._x, self._y = self._values if parameter else (self._knots, self._values[0])
        self.x, self.y = self._x[: len(x)], self._y[: len(x)]
        parts = [
            replace(part, x=self._knots, y=values, rows=rows)
            for part, values, rows in zip(solved.components, self._values, self._rows, strict=True)
        ]
        super().__init__(Path(parts[0], parts[1], rules.periodic) if parameter else parts[0])

    def snapshot(self) -> Spline | Path:
        """The present shape as a value, which later moves leave alone."""
        knots = self._knots.copy()
        parts = [
            replace(part, x=knots, y=part.y.copy(), rows=part.rows.copy())
            for part in self.shape.components
        ]
        return Path(parts[0], parts[1], self.shape.periodic) if self.parameter else parts[0]

    def move(self, nodes: Indices, x: Floats, y: Floats) -> list[range]:
        """Puts the nodes, in ascending order, at new places. Gives the segments that changed."""
        before = self.x[nodes], self.y[nodes]
        try:
            self._place(nodes, x, y)
            return self._resolve(nodes)
        except BattenError:
            self._place(nodes, *before)
            self._resolve(nodes)
            raise

    def change_rules(self, rules: Rules) -> list[range]:
        """Takes other pins or ends, under the same method and periodicity."""
        old, last = self.rules, len(self.x) - 1
        nodes = {i for i, _ in old.pins.items() ^ rules.pins.items()}
        nodes |= {
            i for i, new in ((0, rules.start != old.start), (last, rules.end != old.end)) if new
        }
        changed = np.array(sorted(nodes), np.intp)
        self.rules = rules
        try:
            return self._resolve(changed)
        except BattenError:
            self.rules = old
            self._resolve(changed)
            raise

    def _place(self, nodes: Indices, x: Floats, y: Floats) -> None:
        self._x[nodes], self._y[nodes] = x, y
        if self.parameter is None:
            if self.rules.periodic:
                self._y[-1] = self._y[0]
            near = self._x[max(nodes[0] - 1, 0) : nodes[-1] + 2]
            rising = near[1:] > near[:-1]
            if np.count_nonzero(rising) < len(rising):
                raise BattenError(
                    f"Two nodes would meet or cross at x = {shortest(near[rising.argmin()])}, "
                    "and a graph has one y for each x."
                )
            return
        if self.rules.periodic:
            self._x[-1], self._y[-1] = self._x[0], self._y[0]
        # The parameter of every later node shifts, though their segments keep their shapes.
        first = max(nodes[0] - 1, 0)
        with np.errstate(all="ignore"):
            steps = parameter_steps(self._x[first:], self._y[first:], self.parameter)
            steps[0] += self._knots[first]
            np.cumsum(steps, out=self._knots[first + 1 :])
        check_parameter(self._knots, self._x, self._y, self.rules.periodic)

    def _resolve(self, nodes: Indices) -> list[range]:
        groups = runs(nodes, _TOGETHER)
        # On a periodic curve, the first and the last group may be neighbours across the seam.
        count = len(self._knots) - 1
        if self.rules.periodic and len(groups) > 1 and nodes[0] + count - nodes[-1] <= _TOGETHER:
            groups = [range(groups[-1].start - count, groups[0].stop), *groups[1:-1]]
        if len(groups) > _MOST_WINDOWS:
            groups = [range(count + 1)]
        changed: list[range] = []
        try:
            for axis, (values, rows) in enumerate(zip(self._values, self._rows, strict=True)):
                rules = self.rules.component(axis) if self.parameter else self.rules
                for group in groups:
                    changed += resolve(self._knots, values, rows, rules, group)
        finally:
            self.invalidate(changed)
        return changed
