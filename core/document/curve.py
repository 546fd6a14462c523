"""A curve of a document: its nodes, and all that decides the spline through them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import numpy as np

from ..arrays import Indices, Mask
from ..colours import CURVE_COLOURS
from ..splines.fitting.band import Band
from ..splines.interpolation.ends import NATURAL, PERIODIC, End
from ..splines.interpolation.rules import Pin, Rules
from ..splines.limits.limit import Limit, Limits
from ..splines.points import NO_POINTS, DataPoints, Points
from ..splines.shapes.path import Shape
from .geometry.base import Geometry
from .geometry.graph import GRAPH, GraphGeometry
from .geometry.path import LOOP, PATH, PathGeometry

G = TypeVar("G", bound=Geometry)

KINDS = {"graph": "Graph y(x)", "path": "Open path", "loop": "Closed loop"}
GEOMETRIES: dict[str, Geometry] = {each.kind: each for each in (GRAPH, PATH, LOOP)}
"""The geometry that a new curve of each kind has."""


@dataclass(frozen=True)
class Fit:
    """The measured points that a curve is fitted to, and how it is fitted."""

    data: DataPoints | None = None
    goal: str = ""  # of the last fit, which is made again when the data change
    absolute_sigma: bool = False  # the automatic fit takes the uncertainties as the noise itself
    robust: bool = False  # whether outliers are left out
    x_range: tuple[float, float] = (-np.inf, np.inf)  # of the points that a graph's fit uses
    freedom: int = 0  # the degrees of freedom of a smoothing fit, which are fewer than its nodes
    start: End | None = None  # the end conditions that the user has given. The curve's own ends
    end: End | None = None  # cannot say that, since every fit leaves clamped ones there
    through: Points = NO_POINTS  # the fixed points, which a fit must pass through
    band: Band | None = None  # how sure the last fit was
    why_no_band: str = ""  # or why it could not tell
    true_inverse: Points = NO_POINTS  # after a swap: where the exact inverse is hardest to follow


@dataclass(frozen=True)
class Curve:
    """Nodes, and all that decides the curve through them. `invariants` says what must hold.

    A loop does not repeat its first node. A curve that is just being started may have too few
    nodes to be solved.
    """

    nodes: Points = NO_POINTS
    geometry: Geometry = GRAPH
    name: str = "Curve 1"
    colour: str = CURVE_COLOURS[0]
    visible: bool = True
    method: str = "spline"
    start: End = NATURAL
    end: End = NATURAL
    former_starts: tuple[End, ...] = ()  # ends of other kinds, kept for the values typed there
    former_ends: tuple[End, ...] = ()
    former_geometry: Geometry | None = None  # the other type's, kept for the settings made there
    pins: Mapping[int, Pin] = field(default_factory=dict)
    straight: frozenset[int] = frozenset()  # segment i runs from node i to the next
    limits: Limits = ()  # in true values
    keep_limits: bool = False  # whether solving and fitting keep them, or they are only checked
    least: str = "bending"  # a key of `LEAST`
    fit: Fit = Fit()
    against: str = ""  # the key of `EVIDENCE` that overlays are measured by; none takes the best
    reference: Points = NO_POINTS  # points to compare with, such as another program's output

    @property
    def kind(self) -> str:
        return self.geometry.kind

    @property
    def is_graph(self) -> bool:
        return self.kind == "graph"

    @property
    def graph(self) -> GraphGeometry:
        """The settings that the curve has as a graph. A path remembers them."""
        return self._geometry_like(GRAPH)

    @property
    def path(self) -> PathGeometry:
        """The settings that the curve has as a path. A graph remembers them."""
        return self._geometry_like(PATH)

    def _geometry_like(self, default: G) -> G:
        known = self.geometry, self.former_geometry
        return next((each for each in known if isinstance(each, type(default))), default)

    @property
    def shape_type(self) -> type[Shape]:
        return self.geometry.shape_type

    @property
    def dimensions(self) -> int:
        """How many splines it is solved as, and so how many numbers a slope has."""
        return len(self.shape_type.coordinates)

    @property
    def closed(self) -> bool:
        return self.geometry.closed

    @property
    def segment_count(self) -> int:
        return len(self.nodes) - (not self.closed) if self.solvable else 0

    @property
    def least_nodes(self) -> int:
        return 3 if self.closed else 2

    @property
    def solvable(self) -> bool:
        return len(self.nodes) >= self.least_nodes

    @property
    def has_ends(self) -> bool:
        """Whether `start` and `end` apply. They are remembered while they do not."""
        return self.method == "spline" and not self.closed

    @property
    def ends_tied(self) -> bool:
        """Whether the last node stands for the first again, as on a periodic graph."""
        return self.has_ends and self.start == PERIODIC

    @property
    def known_ends(self) -> tuple[tuple[End, ...], tuple[End, ...]]:
        """The conditions at the start, and those at the end: the present one, then former ones."""
        return (self.start, *self.former_starts), (self.end, *self.former_ends)

    @property
    def points_to_fit(self) -> DataPoints:
        """The data points, or if there are none, the nodes."""
        return self.fit.data or DataPoints(self.nodes.x, self.nodes.y)

    @property
    def used(self) -> Mask:
        """Which of the `points_to_fit` a fit follows."""
        data = self.points_to_fit
        rejected = data.flags("outlier") & self.fit.robust
        rejected |= self.geometry.outside_range(data, self.fit.x_range)
        return data.flags("used") & ~rejected

    @property
    def rules(self) -> Rules:
        if self.has_ends:
            return Rules(self.method, self.start, self.end, self.pins)
        ends = PERIODIC if self.closed else NATURAL
        return Rules(self.method, ends, ends, self.pins)

    @property
    def applicable_limits(self) -> Limits:
        """The limits that are checked on this kind of curve. Any others are only remembered."""
        return self.geometry.applicable(self.limits)

    @property
    def kept_limits(self) -> Limits:
        """The limits that the solver is to keep."""
        return self.geometry.enforceable(self.limits) if self.keep_limits else ()

    @property
    def is_constrained(self) -> bool:
        """Whether more is required of it than the ordinary spline may give."""
        return bool(self.kept_limits or self.straight) or self.least != "bending"

    def unconstrained(self) -> "Curve":
        return replace(self, keep_limits=False, straight=frozenset(), least="bending")

    def with_geometry(self, geometry: Geometry) -> "Curve":
        """The curve with this geometry, and nothing converted. `set_kind` does convert."""
        known = self.graph, replace(self.path, closed=False)
        (former,) = (each for each in known if type(each) is not type(geometry))
        changed = None if former in (GRAPH, PATH) else former
        return replace(self, geometry=geometry, former_geometry=changed)

    def with_limits(self, *limits: Limit) -> "Curve":
        """The curve with these limits too. Each replaces any of its key on the same stretch."""
        merged = {(limit.key, limit.stretch): limit for limit in (*self.limits, *limits)}
        return replace(self, limits=tuple(merged.values()))

    def with_fit(self, **changes: Any) -> "Curve":
        """The curve with these fields of its `Fit` changed."""
        return replace(self, fit=replace(self.fit, **changes))

    def without_data(self) -> "Curve":
        """The curve alone, without the points that it was fitted to or anything about them."""
        return replace(self, fit=Fit(robust=self.fit.robust))

    def with_ends(self, start: End, end: End) -> "Curve":
        starts, ends = self.known_ends
        return self.with_known_ends((start, *starts), (end, *ends))

    def with_known_ends(self, starts: Sequence[End], ends: Sequence[End]) -> "Curve":
        former = {"former_starts": _worth_keeping(starts), "former_ends": _worth_keeping(ends)}
        return replace(self, start=starts[0], end=ends[0], **former)  # type: ignore[arg-type]

    def with_nodes(self, nodes: Points, origins: Indices | None = None) -> "Curve":
        """The curve on other nodes. `origins` gives the index that each had, or −1 if it is new.

        A node keeps its pin, and a segment stays straight while its two nodes are neighbours.
        """
        if origins is None or not (self.pins or self.straight):
            return replace(self, nodes=nodes, pins={}, straight=frozenset())
        count, after = len(self.nodes), np.roll(origins, -1)
        if not self.closed:  # nothing follows the last node, of the old ones or the new
            count, after[-1:] = count + 1, -1
        segments = np.where((origins + 1) % count == after, origins, after)
        joined = np.isin((after - origins) % count, (1, count - 1))
        joined &= np.minimum(origins, after) >= 0
        straight = frozenset(_places(np.where(joined, segments, -1), self.straight))
        pins = {i: self.pins[origins.item(i)] for i in _places(origins, self.pins)}
        return replace(self, nodes=nodes, pins=pins, straight=straight)

    def reordered(self, order: Indices) -> "Curve":
        """The curve with these of its nodes, in this order."""
        return self.with_nodes(self.nodes.take(order), order)


def _worth_keeping(ends: Sequence[End]) -> tuple[End, ...]:
    """Of ends listed newest first, the newest with values of each kind that is not in use."""
    latest = {end.kind: end for end in reversed(ends) if end.values and end.kind != ends[0].kind}
    return tuple(latest.values())


def _places(indices: Indices, wanted: Iterable[int]) -> list[int]:
    return np.flatnonzero(np.isin(indices, list(wanted))).tolist()
