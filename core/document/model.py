"""The document: curves on shared axes, as one immutable value."""

from dataclasses import dataclass, field, replace

from ..arrays import Floats
from ..splines.axes import Axes, Axis
from ..splines.limits.limit import splined_limits
from ..splines.limits.requirements import Requirements
from ..splines.limits.solving import constrain
from ..splines.points import Points
from ..splines.shapes.path import Shape
from .backdrop import Backdrop
from .curve import Curve

MAX_CURVES = 1000
AIDS = {"comb": "Curvature comb", "marks": "Peaks, dips, inflections and tightest bend"}
BANDS = {"curve": "For the curve", "both": "For new points too", "none": "None"}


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
    bands: str = "curve"  # a key of `BANDS`: which bands are drawn round a fit
    level: float = 0.95  # the confidence level of the bands, and of every limit read from them

    @property
    def curve(self) -> Curve:
        return self.curves[self.active]

    @property
    def axes(self) -> dict[str, Axis]:
        return {"x": self.x_axis, "y": self.y_axis}

    @property
    def parameter_axis(self) -> Axis:
        """The axis of the active curve's parameter: a graph's x, or a plain one for a path's t."""
        return self.axes.get(self.curve.shape_type.variable, Axis())

    @property
    def value_axes(self) -> tuple[Axis, ...]:
        """The axes of the active curve's values: y for a graph, and x and y for a path."""
        return tuple(self.axes[name] for name in self.curve.shape_type.coordinates)

    @property
    def logs(self) -> tuple[bool, bool]:
        return self.x_axis.is_log, self.y_axis.is_log

    @property
    def has_log(self) -> bool:
        return any(self.logs)

    @property
    def point_count(self) -> int:
        """How many nodes and data points all the curves have together."""
        return sum(len(curve.nodes) + len(curve.fit.data or ()) for curve in self.curves)

    def with_curve(self, curve: Curve, index: int | None = None) -> "Document":
        """The document with another curve in place of the active one, or of the one at `index`."""
        i = self.active if index is None else index
        return replace(self, curves=(*self.curves[:i], curve, *self.curves[i + 1 :]))

    def alone(self, curve: Curve, overlays: tuple[str, ...] = ()) -> "Document":
        """A document of just this curve, visible, on the same axes."""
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
        """What the solver must meet besides the curve's nodes and rules, in splined values."""
        limits = splined_limits(curve.kept_limits, Axes(self.x_axis, self.y_axis))
        axes = Axes(self.x_axis, self.y_axis) if curve.is_graph else None
        return Requirements(limits, curve.straight, curve.least, axes)

    def ordinary(self, curve: Curve | None = None) -> Shape:
        """The shape of a curve without its requirements, on which the nodes are the only knots."""
        curve = curve or self.curve
        return curve.geometry.solve(*self.splined(curve.nodes), curve.rules)
