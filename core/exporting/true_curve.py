"""A curve in the true values of its axes, which differ from the splined ones on a log axis."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from typing import ClassVar, NamedTuple

import numpy as np

from ..analysis.overlay_curves import OverlayCurve
from ..arrays import Floats
from ..document.model import Document
from ..errors import BattenError
from ..numerics.polynomials import horner
from ..progress import Progress
from ..splines.axes import Axis
from ..splines.points import Points
from ..splines.shapes import planar
from ..splines.shapes.path import Path, Shape, from_components
from ..splines.shapes.spline import Spline
from .job import blocks

Convert = Callable[[Floats], Floats]

_LN10 = float(np.log(10))
_PROBES = np.arange(1, 6)[:, None] / 6
_MOST_PIECES = 8_000_000


class Derivatives(NamedTuple):
    """A value with its first and second derivatives."""

    value: Floats
    first: Floats
    second: Floats


class TrueCurve(ABC):
    """A solved curve over its *places*: true x for a graph, t for a path.

    What an export does differently for the two is in the subclasses, which `true_curve` picks from.
    """

    closed = False
    suffixes: ClassVar[tuple[str, ...]]  # after an overlay's name, for each of its columns
    _formula: ClassVar[str]

    def __init__(self, document: Document, shape: Shape) -> None:
        self.shape, self.logarithmic, self._document = shape, document.has_log, document
        self.parameter_axis = document.axes.get(shape.variable, Axis())
        self.value_axes = [document.axes[name] for name in shape.coordinates]
        self.outside = "periodic" if shape.periodic else shape.components[0].outside
        self.places: Floats = np.array(self.parameter_axis.true(shape.knots))

    @abstractmethod
    def samples(self, places: Floats) -> list[Floats]:
        """The columns of the table of samples, in the order that the geometry names them."""

    @abstractmethod
    def overlay_values(self, overlay: OverlayCurve, s: Floats) -> Iterable[Floats]:
        """An overlay's splined coordinates at these values of the shape's parameter."""

    @abstractmethod
    def even_measure(self, progress: Progress) -> tuple[Convert, float]:
        """For evenly spaced samples: the place as a function of what is even, and its end value."""

    def convention(self) -> str:
        """What the coefficients mean, in a sentence of plain ASCII."""
        axes = self._document.axes
        x, y = (f"log10({name})" if axis.is_log else name for name, axis in axes.items())
        dates = " Dates count as Unix seconds." if axes["x"].is_date else ""
        return f"On each segment {self._formula.format(x=x, y=y)}.{dates}"

    def splined(self, places: Floats) -> Floats:
        """The shape's parameter. Rounding in a logarithm never carries a place past an end."""
        if not self.parameter_axis.is_log:
            return places
        s, within = np.log10(places), (self.places[0] <= places) & (places <= self.places[-1])
        return np.where(within, s.clip(self.shape.knots[0], self.shape.knots[-1]), s)

    def derivatives(self, places: Floats) -> list[Derivatives]:
        """The value and derivatives of each coordinate: y over x, or x and y over t."""
        return self._derivatives(self.splined(places))

    def values(self, places: Floats) -> list[Floats]:
        return [each.value for each in self.derivatives(places)]

    def as_cubics(self, absolute: float, relative: float, progress: Progress) -> Shape:
        """The curve as cubics in true values: itself, or on a log axis, pieces that follow it."""
        if not self.logarithmic:
            return self.shape
        s = self.shape.knots
        while True:
            parts = [
                self._pieces(s[part.start : part.stop + 1], absolute, relative)
                for part in blocks(len(s) - 1, lambda _: progress(0.0))
            ]
            rows, strays = (np.concatenate(field, axis=-1) for field in zip(*parts, strict=True))
            if not strays.any():
                break
            finer = np.union1d(s, (s[:-1] + np.diff(s) / 2)[strays])
            if not len(s) < len(finer) <= _MOST_PIECES:
                raise BattenError("The true values cannot be followed so closely on a log axis.")
            s = finer
        places, derivatives = self.parameter_axis.true(s), self._derivatives(s)
        pairs = zip(derivatives, rows, strict=True)
        return from_components([Spline(places, each.value, own) for each, own in pairs])

    def _pieces(self, s: Floats, absolute: float, relative: float) -> tuple[Floats, Floats]:
        """Hermite cubics between these knots for each component, and which of them stray."""
        places, probes = self.parameter_axis.true(s), s[:-1] + _PROBES * np.diff(s)
        h, u = np.diff(places), self.parameter_axis.true(probes) - places[:-1]
        # The slopes just short of each knot are a piece's own, at a corner too.
        samples = map(self._derivatives, (s, np.nextafter(s[1:], -np.inf), probes))
        rows, strays = [], np.zeros(len(h), bool)
        with np.errstate(all="ignore"):
            for knot, arriving, probe in zip(*samples, strict=True):
                chord, b, e = np.diff(knot.value) / h, knot.first[:-1], arriving.first
                c, d = (3 * chord - 2 * b - e) / h, (b + e - 2 * chord) / h / h
                rows.append(np.array([knot.value[:-1], b, c, d]))
                if not np.isfinite(rows[-1]).all():
                    raise BattenError("The curve's true values overflow. Rescale x or y.")
                allowed = absolute + relative * np.abs(probe.value).max(axis=0)
                strays |= np.abs(horner(rows[-1], u) - probe.value).max(axis=0) > allowed
        return np.array(rows), strays

    def _derivatives(self, s: Floats) -> list[Derivatives]:
        found = []
        with np.errstate(all="ignore"):
            for spline, axis in zip(self.shape.components, self.value_axes, strict=True):
                value, first, second = (spline(s, k) for k in range(3))
                if self.parameter_axis.is_log:  # s = log₁₀ x, so ds/dx = 1/(x ln 10)
                    rate = 1 / self.parameter_axis.rate(s)
                    first, second = first * rate, (second - _LN10 * first) * rate * rate
                if axis.is_log:  # y = 10^S, so y′ = y S′ ln 10
                    value, growth = axis.true(value), _LN10 * first
                    first, second = value * growth, value * (_LN10 * second + growth * growth)
                found.append(Derivatives(value, first, second))
        return found


class TrueGraph(TrueCurve):
    suffixes = ("",)
    _formula = "{y} = a + b u + c u^2 + d u^3, with u = {x} - x0"

    def __init__(self, document: Document, shape: Shape, nodes: Points | None = None) -> None:
        """The `nodes` are given back exactly, which 10^log₁₀ would not do."""
        super().__init__(document, shape)
        self._nodes = nodes
        if nodes and self.parameter_axis.is_log:
            self.places[shape.knots.searchsorted(np.log10(nodes.x))] = nodes.x

    def derivatives(self, places: Floats) -> list[Derivatives]:
        (y,) = super().derivatives(places)
        if self.logarithmic and (nodes := self._nodes):
            node = nodes.x[:-1].searchsorted(places)
            hit = nodes.x[node] == places
            y.value[hit] = nodes.y[node[hit]]
        return [y]

    def samples(self, places: Floats) -> list[Floats]:
        (y,) = self.derivatives(places)
        speed = np.hypot(1, y.first)
        return [places, *y, y.second / speed / speed / speed]

    def overlay_values(self, overlay: OverlayCurve, s: Floats) -> Iterable[Floats]:
        return [overlay.values(s)]

    def even_measure(self, progress: Progress) -> tuple[Convert, float]:
        return np.asarray, float(self.places[-1])


class TruePath(TrueCurve):
    suffixes = (" x", " y")
    _formula = "{x} and {y} are each a + b u + c u^2 + d u^3, u = t - t0"

    def __init__(self, document: Document, shape: Path) -> None:
        super().__init__(document, shape)
        self.closed = shape.closed

    def samples(self, places: Floats) -> list[Floats]:
        x, y = self.derivatives(places)
        bend = planar.curvature(x.first + 1j * y.first, x.second + 1j * y.second)
        return [places, x.value, y.value, bend]

    def overlay_values(self, overlay: OverlayCurve, s: Floats) -> Iterable[Floats]:
        return overlay.cached.shape(s).T

    def even_measure(self, progress: Progress) -> tuple[Convert, float]:
        """A path's samples are even in the distance along it."""
        shape = self.shape
        parts = blocks(len(shape.knots) - 1, progress)
        lengths = np.concatenate([planar.arc_integrals(shape.in_plane(p))[0] for p in parts])
        passed = np.append(0, np.cumsum(lengths))

        def parameter(distance: Floats) -> Floats:
            i = passed[1:-1].searchsorted(distance, "right")
            rest = distance - passed[i]
            share = np.where(rest > 0, planar.t_at_length(shape.in_plane(i), rest, lengths[i]), 0)
            t = shape.knots[i] + share * shape.widths(i)
            return np.where(distance < passed[-1], t, shape.knots[-1])

        return parameter, float(passed[-1])


def true_curve(document: Document, shape: Shape, nodes: Points | None = None) -> TrueCurve:
    """A shape that was solved on the document's axes, perhaps with the nodes that it came from."""
    if isinstance(shape, Path):
        return TruePath(document, shape)
    return TrueGraph(document, shape, nodes)


def active_curve(document: Document) -> TrueCurve:
    return true_curve(document, document.solve(), document.curve.nodes)
