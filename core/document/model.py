"""The document and its curves, as immutable values."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import reduce
from typing import Any, TypeVar

import numpy as np

from ..arrays import NO_INDICES, Floats, Indices, Mask, read_only
from ..colours import CURVE_COLOURS
from ..splines.interpolation.ends import NATURAL, PERIODIC, End
from ..splines.interpolation.graph import solve_graph
from ..splines.interpolation.path import solve_path
from ..splines.interpolation.rules import Pin, Rules
from ..splines.limits.limit import LIMITS
from ..splines.limits.requirements import Axes, Requirements
from ..splines.limits.solving import constrain
from ..splines.shapes.path import Path, Shape
from ..splines.shapes.spline import Spline
from .axis import Axis
from .backdrop import Backdrop

P = TypeVar("P", bound="Points")

KINDS = {"graph": "Graph y(x)", "path": "Open path", "loop": "Closed loop"}
FLAGS = {"used": True, "outlier": False, "trusted": False}
"""The flags of a data point, with their usual values."""
MAX_CURVES = 1000
AIDS = {"comb": "Curvature comb", "marks": "Extrema, inflections and tightest radius"}


@dataclass(frozen=True, eq=False)
class Points:
    """Finite points in true values. Compared by identity, since there may be millions."""

    x: Floats
    y: Floats

    def __post_init__(self) -> None:
        for name, given in vars(self).items():
            if given is not None:
                array = np.asarray(given, bool if name in FLAGS else float)
                vars(self)[name] = read_only(array) if array.flags.writeable else array

    def __len__(self) -> int:
        return len(self.x)

    def moved_in(self, other: "Points") -> Indices:
        """The points that lie elsewhere in another set of as many."""
        pairs = (self.x, other.x), (self.y, other.y)
        differ = [own != theirs for own, theirs in pairs if own is not theirs]
        return np.flatnonzero(reduce(np.logical_or, differ)) if differ else NO_INDICES

    def splice_to(self, other: "Points") -> tuple[range, slice]:
        """The run of these points, and the run of the other's, outside which the two agree."""
        count = min(len(self), len(other))

        def shared(way: int) -> int:
            own, theirs = (
                slice(count) if way > 0 else slice(len(p) - count, None) for p in (self, other)
            )
            differ = (self.x[own] != other.x[theirs]) | (self.y[own] != other.y[theirs])
            return int(np.append(differ[::way], True).argmax())

        head = shared(+1)
        tail = min(shared(-1), count - head)
        return range(head, len(self) - tail), slice(head, len(other) - tail)

    def take(self: P, which: Indices | Mask | slice) -> P:
        """Some of the points, with all that is known of them."""
        return replace(self, **{k: v[which] for k, v in vars(self).items() if v is not None})


@dataclass(frozen=True, eq=False)
class DataPoints(Points):
    """The measured points that a curve is fitted to."""

    sigma: Floats | None = None  # the uncertainty of each y
    used: Mask | None = None  # False where a point is left out of the fit; None if none is
    outlier: Mask | None = None  # True where the last fit saw an outlier
    trusted: Mask | None = None  # True where the user has ruled that a point is no outlier

    def flags(self, name: str) -> Mask:
        """One of the `FLAGS`, for every point."""
        own = getattr(self, name)
        return np.full(len(self), FLAGS[name]) if own is None else own

    def flagged(self, name: str, flags: Mask | bool) -> "DataPoints":
        """With other values of a flag: the same points if that changes nothing."""
        if (self.flags(name) == flags).all():
            return self
        own: Any = None if np.all(flags == FLAGS[name]) else np.full(len(self), flags)
        return replace(self, **{name: own})


NO_POINTS = Points(np.empty(0), np.empty(0))


@dataclass(frozen=True)
class Curve:
    """Nodes, and all that decides the curve through them. `invariants` says what must hold.

    A loop does not repeat its first node. A curve that is just being started may have too few
    nodes to be solved.
    """

    nodes: Points = NO_POINTS
    kind: str = "graph"
    name: str = "Curve 1"
    colour: str = CURVE_COLOURS[0]
    visible: bool = True
    method: str = "spline"
    start: End = NATURAL
    end: End = NATURAL
    former_starts: tuple[End, ...] = ()  # ends of other kinds, kept for the values typed there
    former_ends: tuple[End, ...] = ()
    outside: str = "cubic"
    parameter: str = "chord"
    pins: Mapping[int, Pin] = field(default_factory=dict)
    straight: frozenset[int] = frozenset()  # segment i runs from node i to the next
    limits: Mapping[str, float] = field(default_factory=dict)  # by the keys of `LIMITS`
    keep_limits: bool = False  # whether a graph is made to keep them, or they are only checked
    least: str = "bending"  # a key of `LEAST`
    data: DataPoints | None = None
    goal: str = ""  # of the last fit, which is made again when the data change
    absolute_sigma: bool = False  # the automatic fit takes the uncertainties as the noise itself
    robust: bool = False  # whether a fit leaves outliers out
    fit_range: tuple[float, float] = (-np.inf, np.inf)  # of the x that a graph's fit uses
    freedom: int = 0  # the degrees of freedom of a smoothing fit, which are fewer than its nodes
    function: str = ""  # the formula of a known f(x) to hold the curve against

    @property
    def is_graph(self) -> bool:
        return self.kind == "graph"

    @property
    def shape_type(self) -> type[Shape]:
        return Spline if self.is_graph else Path

    @property
    def dimensions(self) -> int:
        """How many splines it is solved as, and so how many numbers a slope has."""
        return len(self.shape_type.coordinates)

    @property
    def closed(self) -> bool:
        return self.kind == "loop"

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
        """At the start and at the end: the present condition, then the former ones."""
        return (self.start, *self.former_starts), (self.end, *self.former_ends)

    @property
    def points_to_fit(self) -> DataPoints:
        return self.data or DataPoints(self.nodes.x, self.nodes.y)

    @property
    def used(self) -> Mask:
        """Which of the `points_to_fit` a fit follows."""
        data, (low, high) = self.points_to_fit, self.fit_range
        rejected = data.flags("outlier") & self.robust
        if self.is_graph:
            rejected |= (data.x < low) | (data.x > high)
        return data.flags("used") & ~rejected

    @property
    def unknowns(self) -> int:
        """How many numbers a fit chooses: the nodes' heights, and the slopes at open ends."""
        count = len(self.nodes) + (-self.ends_tied if self.rules.periodic else 2)
        return min(count, self.freedom or count)

    @property
    def rules(self) -> Rules:
        if self.has_ends:
            return Rules(self.method, self.start, self.end, self.pins)
        ends = PERIODIC if self.closed else NATURAL
        return Rules(self.method, ends, ends, self.pins)

    @property
    def is_constrained(self) -> bool:
        """Whether more is required of it than the ordinary spline may give."""
        keeps = self.keep_limits and self.is_graph and self.limits
        return bool(keeps or self.straight) or self.least != "bending"

    def unconstrained(self) -> "Curve":
        return replace(self, keep_limits=False, straight=frozenset(), least="bending")

    def without_data(self) -> "Curve":
        """The curve alone, without the points that it was fitted to or anything about them."""
        return replace(
            self, data=None, goal="", absolute_sigma=False, fit_range=Curve.fit_range, freedom=0
        )

    def with_ends(self, start: End, end: End) -> "Curve":
        starts, ends = self.known_ends
        return self.with_known_ends((start, *starts), (end, *ends))

    def with_known_ends(self, starts: Sequence[End], ends: Sequence[End]) -> "Curve":
        former = {"former_starts": _worth_keeping(starts), "former_ends": _worth_keeping(ends)}
        return replace(self, start=starts[0], end=ends[0], **former)  # type: ignore[arg-type]

    def with_nodes(self, nodes: Points, origins: Indices | None = None) -> "Curve":
        """Other nodes. `origins` gives the index that each had, or −1 for a new one.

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
    """The latest of each kind that has values, but for the kind in use."""
    latest = {end.kind: end for end in reversed(ends) if end.values and end.kind != ends[0].kind}
    return tuple(latest.values())


def _places(indices: Indices, wanted: Iterable[int]) -> list[int]:
    return np.flatnonzero(np.isin(indices, list(wanted))).tolist()


@dataclass(frozen=True)
class Document:
    """Curves on shared axes. Edits, panels and most exports concern the active one."""

    curves: tuple[Curve, ...] = (Curve(),)
    active: int = 0
    x_axis: Axis = field(default_factory=Axis)
    y_axis: Axis = field(default_factory=Axis)
    overlays: tuple[str, ...] = ()  # keys of `OVERLAYS`, drawn over the active curve
    aids: frozenset[str] = frozenset()  # keys of `AIDS`, likewise
    span: tuple[float, float] | None = None  # the two x between which the area is shown
    grid: tuple[float, float] = (0.0, 0.0)  # the snap steps in x and y; 0 follows the zoom
    note: str = ""  # a line about the document, shown when it opens
    backdrop: Backdrop | None = None

    @property
    def curve(self) -> Curve:
        return self.curves[self.active]

    @property
    def axes(self) -> dict[str, Axis]:
        return {"x": self.x_axis, "y": self.y_axis}

    @property
    def parameter_axis(self) -> Axis:
        """That of the active curve's parameter: a graph's x, or a plain one for a path's t."""
        return self.axes.get(self.curve.shape_type.variable, Axis())

    @property
    def value_axes(self) -> tuple[Axis, ...]:
        """Those of the active curve's components."""
        return tuple(self.axes[name] for name in self.curve.shape_type.coordinates)

    @property
    def logs(self) -> tuple[bool, bool]:
        return self.x_axis.is_log, self.y_axis.is_log

    @property
    def has_log(self) -> bool:
        return any(self.logs)

    @property
    def point_count(self) -> int:
        """The nodes and data points of all the curves."""
        return sum(len(curve.nodes) + len(curve.data or ()) for curve in self.curves)

    def with_curve(self, curve: Curve, index: int | None = None) -> "Document":
        """The document with another curve in place of the active one, or of the one at `index`."""
        i = self.active if index is None else index
        return replace(self, curves=(*self.curves[:i], curve, *self.curves[i + 1 :]))

    def alone(self, curve: Curve, overlays: tuple[str, ...] = ()) -> "Document":
        """Just this curve, visible, on the same axes."""
        return Document((replace(curve, visible=True),), 0, self.x_axis, self.y_axis, overlays)

    def splined(self, points: Points) -> tuple[Floats, Floats]:
        return self.x_axis.splined(points.x), self.y_axis.splined(points.y)

    def true(self, x: Floats, y: Floats) -> Points:
        return Points(self.x_axis.true(x), self.y_axis.true(y))

    def solve(self, curve: Curve | None = None) -> Shape:
        """The shape of a curve, the active one unless given, in splined values."""
        curve = curve or self.curve
        return constrain(self.ordinary(curve), curve.rules, self.requirements(curve))

    def requirements(self, curve: Curve) -> Requirements:
        def x_text(x: float) -> str:
            return self.x_axis.short_text(self.x_axis.true(x), 12)

        if not curve.is_graph:
            return Requirements({}, curve.straight, curve.least, Axes(None))
        limits = {
            key: self.y_axis.level(bound) if LIMITS[key].derivative == 0 else bound
            for key, bound in curve.limits.items()
            if curve.keep_limits
        }
        return Requirements(limits, curve.straight, curve.least, Axes(x_text, self.y_axis.true))

    def ordinary(self, curve: Curve | None = None) -> Shape:
        """Its shape without its requirements, on which the nodes are the only knots."""
        curve = curve or self.curve
        x, y = self.splined(curve.nodes)
        if curve.is_graph:
            return solve_graph(x, y, curve.rules, curve.outside)
        return solve_path(x, y, curve.rules, curve.parameter)
