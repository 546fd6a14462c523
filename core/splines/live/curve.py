"""The one mutable copy of a curve, on which a drag works."""

from abc import ABC, abstractmethod
from dataclasses import replace

import numpy as np

from ...arrays import Floats, Indices
from ...errors import BattenError
from ...numerals import shortest
from ..interpolation.graph import solve_graph
from ..interpolation.path import check_parameter, parameter_steps, solve_path
from ..interpolation.rules import Rules
from ..shapes.path import Shape, from_components
from .cached_shape import CachedShape
from .segment_cache import runs
from .splicing import roomy_copy, spliced
from .window import resolve

_TOGETHER = 512  # changed nodes so close share a window
_MOST_WINDOWS = 64


class LiveCurve(CachedShape, ABC):
    """A curve in splined values, with its nodes in `x` and `y`.

    `shape` always shows the present state. A change that cannot be solved raises `BattenError`
    and leaves that state as it was.
    """

    x: Floats
    y: Floats
    rules: Rules
    refused = False  # whether its requirements cannot be met, so that `shape` is the ordinary one

    @property
    @abstractmethod
    def ordinary(self) -> "OrdinaryCurve":
        """The curve without its requirements, whose knots are the nodes."""

    @property
    def refusal(self) -> BattenError | None:
        """Why its requirements cannot be met, if so. That may take a moment to find."""
        return None

    @property
    def parameters(self) -> Floats:
        """The parameter at each node, and on a loop at the first again."""
        return self.ordinary.shape.knots

    @property
    def shape_differs(self) -> bool:
        """Whether its requirements have changed its shape."""
        return False

    def segment_at(self, t: float) -> int:
        """The segment from node to node that holds t. `shape` may have several pieces there."""
        return int(self.ordinary.shape.segment_at(t))

    def snapshot(self) -> Shape:
        """The present shape as a value, which later moves leave alone."""
        knots = self.shape.knots.copy()
        parts = [
            replace(s, x=knots, y=s.y.copy(), rows=s.rows.copy()) for s in self.shape.components
        ]
        return from_components(parts)

    @abstractmethod
    def move(self, nodes: Indices, x: Floats, y: Floats) -> list[range]:
        """Puts the nodes, in ascending order, at new places. Gives what changed in `ordinary`."""

    @abstractmethod
    def change_rules(self, rules: Rules) -> list[range]:
        """Takes other pins or ends, under the same method and periodicity."""

    def settle(self) -> bool:
        """Does in full what moves did roughly. Gives whether the shape may have changed."""
        return False


class OrdinaryCurve(LiveCurve):
    def __init__(self, solved: Shape, rules: Rules) -> None:
        self.rules, self._knots = rules, roomy_copy(solved.knots)
        self._values = [roomy_copy(part.y) for part in solved.components]
        self._rows = [roomy_copy(part.rows) for part in solved.components]
        super().__init__(self._on_own_arrays(solved))

    @property
    def ordinary(self) -> "OrdinaryCurve":
        return self

    def move(self, nodes: Indices, x: Floats, y: Floats) -> list[range]:
        before = self.x[nodes], self.y[nodes]
        try:
            self._place(nodes, x, y)
            return self._resolve(nodes)
        except BattenError:
            self._place(nodes, *before)
            self._resolve(nodes)
            raise

    def change_rules(self, rules: Rules) -> list[range]:
        old, changed = self.rules, differing_nodes(self.rules, rules, len(self.x) - 1)
        self.rules = rules
        try:
            return self._resolve(changed)
        except BattenError:
            self.rules = old
            self._resolve(changed)
            raise

    def splice(self, gone: range, x: Floats, y: Floats) -> None:
        """Puts other nodes, with no pins, in place of these. An error leaves the curve spoilt."""
        count, shift, total = len(x), len(x) - len(gone), len(self._knots) - 1
        first = max(min(gone.start, total - len(gone)), 0)
        segments = range(first, min(first + len(gone), total))
        self._knots = spliced(self._knots, gone, count)
        self._values = [spliced(values, gone, count) for values in self._values]
        self._rows = [spliced(rows, segments, len(segments) + shift) for rows in self._rows]
        self._splice_caches(self._on_own_arrays(self.shape), segments, len(segments) + shift)
        pins = {
            i + shift * (i >= gone.stop): p for i, p in self.rules.pins.items() if i not in gone
        }
        self.rules = replace(self.rules, pins=pins)
        self.x[gone.start : gone.start + count], self.y[gone.start : gone.start + count] = x, y
        nodes = np.arange(max(gone.start - 1, 0), min(gone.start + count + 1, len(self.x)))
        self._place(nodes, self.x[nodes], self.y[nodes])
        self._resolve(nodes)

    def _on_own_arrays(self, like: Shape) -> Shape:
        """A shape like the given one, on this curve's own arrays. Sets `x` and `y` too."""
        self.x, self.y = self._node_arrays()
        arrays = zip(like.components, self._values, self._rows, strict=True)
        return from_components([replace(s, x=self._knots, y=y, rows=r) for s, y, r in arrays])

    @abstractmethod
    def _node_arrays(self) -> tuple[Floats, Floats]: ...

    @abstractmethod
    def _place(self, nodes: Indices, x: Floats, y: Floats) -> None:
        """Moves the nodes and the knots, but leaves the coefficients."""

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
                rules = self.rules.component(axis)
                for group in groups:
                    changed += resolve(self._knots, values, rows, rules, group)
        finally:
            self.invalidate(changed)
        return changed


class LiveGraph(OrdinaryCurve):
    def __init__(self, x: Floats, y: Floats, rules: Rules, outside: str = "cubic") -> None:
        super().__init__(solve_graph(x, y, rules, outside), rules)

    def _node_arrays(self) -> tuple[Floats, Floats]:
        return self._knots, self._values[0]

    def _place(self, nodes: Indices, x: Floats, y: Floats) -> None:
        self.x[nodes], self.y[nodes] = x, y
        if self.rules.periodic:
            self.y[-1] = self.y[0]
        near = self.x[max(nodes[0] - 1, 0) : nodes[-1] + 2]
        rising = near[1:] > near[:-1]
        if np.count_nonzero(rising) < len(rising):
            raise BattenError(
                f"Two nodes would meet or cross at x = {shortest(near[rising.argmin()])}, "
                "and a graph has one y for each x."
            )


class LivePath(OrdinaryCurve):
    def __init__(self, x: Floats, y: Floats, rules: Rules, parameter: str = "chord") -> None:
        self._parameter = parameter
        super().__init__(solve_path(x, y, rules, parameter), rules)

    def _on_own_arrays(self, like: Shape) -> Shape:
        x, y = self._values
        with np.errstate(all="ignore"):
            self._steps = parameter_steps(x, y, self._parameter)
        return super()._on_own_arrays(like)

    def _node_arrays(self) -> tuple[Floats, Floats]:
        x, y = self._values
        return (x[:-1], y[:-1]) if self.rules.periodic else (x, y)

    def _place(self, nodes: Indices, x: Floats, y: Floats) -> None:
        self.x[nodes], self.y[nodes] = x, y
        x, y = self._values  # on a loop these end with the first node again
        if self.rules.periodic:
            x[-1], y[-1] = x[0], y[0]
        first, stop = max(nodes[0] - 1, 0), nodes[-1] + 2 if nodes[0] else len(x)
        with np.errstate(all="ignore"):
            steps = parameter_steps(x[first:stop], y[first:stop], self._parameter)
            self._steps[first : first + len(steps)] = steps
            # The parameter of every later node shifts, though their segments keep their shapes.
            later = np.append(self._knots[first] if first else 0, self._steps[first:])
            np.cumsum(later, out=self._knots[first:])
        check_parameter(self._knots, x, y, self.rules.periodic)


def differing_nodes(old: Rules, new: Rules, last: int) -> Indices:
    """The nodes at which two sets of rules have different pins or end conditions."""
    before, after = ({*r.pins.items(), (0, r.start), (last, r.end)} for r in (old, new))
    return np.array(sorted({node for node, _ in before ^ after}), np.intp)
