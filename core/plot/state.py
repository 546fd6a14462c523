"""One state of the plot: the curves that are shown, and the numbers that go with them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from ..analysis.limit_checks import LimitCheck
from ..analysis.overlay_curves import OverlayCurve
from ..analysis.rounding import rounding_levels
from ..analysis.scene import Scene, exported_scene
from ..arrays import Complexes, Floats
from ..colours import BROKEN_LIMIT, OVERLAY_STROKES, Stroke
from ..document.model import Document
from ..document.overlays import is_comparing
from ..errors import BattenError
from ..splines.interpolation.rules import rules_title
from ..splines.live.curve import LiveCurve
from ..splines.live.segment_cache import SegmentCache
from ..splines.points import DataPoints
from .items import NamedCurve
from .view.plotters import Plotter, plotter_of

if TYPE_CHECKING:  # most starts need none of these, so each is imported where it is used
    from ..analysis.known.error_bounds import Assessment
    from ..analysis.known.formula import Formula
    from ..analysis.ranking import Comparison
    from ..splines.fitting.misses import Miss
    from ..splines.fitting.residuals import Residuals

CURVE_WIDTH = 2.0
_WIDTH_IN_BAND = 1.2  # in a figure, so that a narrow band shows beside the line


@dataclass
class Held:
    """What one state of a plot hands on to the next, to keep a drag steady and quick."""

    comb_scale: float | None = None
    rounding: Floats | None = None
    outside: tuple[object, Complexes] | None = (
        None  # what the line beyond the ends rests on, and it
    )
    sample: tuple[DataPoints, DataPoints] | None = None  # the data, and a sample of them
    misses: list[Miss] = field(default_factory=list)  # as they were before a drag


@dataclass(eq=False)
class PlotState:
    """A scene's curves and numbers, each worked out once. After a change, make a new one.

    In the editor, the active curve stands out and the others fade. A figure shows them all alike.
    """

    scene: Scene
    in_editor: bool = False
    error_derivative: int = 0  # whose error against a known function is plotted
    ready: Callable[[SegmentCache], bool] = lambda cache: True  # whether reading it is quick
    dragging: bool = False
    held: Held = field(default_factory=Held)
    fit_nodes: bool = True  # whether the nodes of a fit are marked

    @property
    def document(self) -> Document:
        return self.scene.document

    @cached_property
    def plotter(self) -> Plotter:
        """The plotter for the active curve's kind."""
        return plotter_of(self.document.curve.shape_type)

    @cached_property
    def live(self) -> LiveCurve | None:
        """The active curve, if it is on show."""
        return self.scene.active if self.document.curve.visible else None

    @cached_property
    def in_front(self) -> list[int]:
        """The visible curves that are drawn in full, with their nodes and data."""
        curves = self.document.curves
        indices = [self.document.active] if self.in_editor else range(len(curves))
        return [i for i in indices if curves[i].visible]

    def curve(self, index: int) -> NamedCurve | None:
        """A curve with its name and stroke. Among overlays, the active one is styled as one."""
        document, live = self.document, self.scene.curves[index]
        curve = document.curves[index]
        if live is None or not curve.visible:
            return None
        name, colour = curve.name, curve.colour
        if curve.fit.goal and curve.fit.data and len(document.curves) == 1:
            name = "Fit"  # beside "Data"
        if index == document.active and self.scene.overlays and is_comparing(document):
            own, title = self.scene.active_overlay, curve_title(live)
            name = f"{name}: {title}" if sum(c.visible for c in document.curves) > 1 else title
            colour = OVERLAY_STROKES[own.key].colour if own else colour
        colour = BROKEN_LIMIT if live.refused else colour
        faded = index not in self.in_front or self.scene.is_pending(index)
        width = CURVE_WIDTH if self.fit_nodes or not curve.fit.band else _WIDTH_IN_BAND
        stroke = Stroke(colour, opacity=0.7) if faded else Stroke(colour, width=width)
        return NamedCurve(name, live, stroke)

    @cached_property
    def active(self) -> NamedCurve | None:
        return self.curve(self.document.active)

    @cached_property
    def overlays(self) -> dict[OverlayCurve, NamedCurve]:
        """The overlays that differ from the active curve."""
        return {o: _named(o) for o in self.scene.overlays if self.live and not o.is_active}

    @cached_property
    def curves(self) -> list[NamedCurve]:
        """The curves in front, and then the overlays."""
        return [*filter(None, map(self.curve, self.in_front)), *self.overlays.values()]

    @cached_property
    def comparison(self) -> Comparison | None:
        """The overlays, if there are any, measured against their evidence."""
        if not self.scene.overlays:
            return None
        from ..analysis.ranking import Comparison

        return Comparison(self.scene, self.dragging)

    @cached_property
    def checks(self) -> list[LimitCheck]:
        is_solved = self.live and not self.scene.is_pending(self.document.active)
        return [c for c in self.scene.limit_checks() if is_solved and self.ready(c.cache)]

    @cached_property
    def rounding(self) -> Floats:
        """The active curve's `rounding_levels`. A drag keeps those from before it."""
        if self.held.rounding is None or not self.dragging:
            live = self.scene.active
            self.held.rounding = rounding_levels(live) if live else np.zeros(4)
        return self.held.rounding

    @cached_property
    def area(self) -> float:
        """∫y dx over the document's span, in true values."""
        from ..analysis.lookups import true_area

        assert self.scene.active is not None and self.document.span is not None
        return true_area(self.scene.active, self.document, *self.document.span)

    @cached_property
    def formula(self) -> Formula | None:
        """The active curve's f(x), if it has one that it can be held against."""
        curve = self.document.curve
        plain = curve.is_graph and not self.document.has_log
        if not (curve.graph.function and plain and self.scene.active):
            return None
        from ..analysis.known.formula import parse_formula

        try:
            return parse_formula(curve.graph.function)
        except BattenError:
            return None

    @cached_property
    def assessment(self) -> Assessment:
        from ..analysis.known.error_bounds import assess

        live = self.scene.active
        assert self.formula is not None and live is not None
        return assess(self.formula, live.shape.components[0], live.rules, live.shape_differs)

    @property
    def is_sampled(self) -> bool:
        """Whether `residuals` are those of a sample only, as in a drag over very many points."""
        count = len(self.document.curve.fit.data or ())
        return self.dragging and count > 2 * self.plotter.residual_sample

    @cached_property
    def data(self) -> DataPoints | None:
        """The active curve's data points, or the sample of them that has residuals."""
        data, held = self.document.curve.fit.data, self.held
        if not (data and self.is_sampled):
            return data
        if held.sample is None or held.sample[0] is not data:
            chosen = np.random.default_rng(0).choice(len(data), self.plotter.residual_sample, False)
            held.sample = data, data.take(np.sort(chosen))
        return held.sample[1]

    @cached_property
    def residuals(self) -> Residuals | None:
        from ..document.residuals import residuals

        document, data, live = self.document, self.data, self.scene.active
        if not (data and live):
            return None
        if self.is_sampled:
            document = document.with_curve(document.curve.with_fit(data=data))
        return residuals(document, live.shape, data)

    @cached_property
    def misses(self) -> list[Miss]:
        """Where a fit misses its data, or an even sample of very many, by more than their noise.

        It is too slow for each frame of a drag.
        """
        document, data, live = self.document, self.document.curve.fit.data, self.scene.active
        if not (data and live and document.curve.fit.goal):
            return []
        if not self.dragging:
            from ..document.residuals import missed_stretches, residuals

            step = len(data) // (2 * self.plotter.residual_sample) + 1
            data = data.take(slice(None, None, step))
            document = document.with_curve(document.curve.with_fit(data=data))
            found = missed_stretches(document, residuals(document, live.shape, data))
            self.held.misses = [miss._replace(worst=miss.worst * step) for miss in found]
        return self.held.misses


def exported_plot(document: Document, fit_nodes: bool = True) -> PlotState:
    plot = PlotState(exported_scene(document), fit_nodes=fit_nodes)
    if not plot.curves:
        if document.curve.visible:
            document.solve()  # which says how many nodes it needs
        raise BattenError("There is no curve to draw. Make one visible.")
    plot.scene.check_met()
    return plot


def curve_title(live: LiveCurve) -> str:
    return rules_title(live.rules) + ", with limits" * (live is not live.ordinary)


def _named(overlay: OverlayCurve) -> NamedCurve:
    cached, stroke = overlay.cached, OVERLAY_STROKES[overlay.key]
    if isinstance(cached, LiveCurve):
        title = overlay.title if overlay.key == "ordinary" else rules_title(cached.rules)
        return NamedCurve(title, cached, stroke)
    return NamedCurve(overlay.title, cached, stroke, exact=False)
