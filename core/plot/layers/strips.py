"""The table of the low plots under the main one, all over the active curve's parameter."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from ...analysis.terms import SYMBOLS, meaning_of, title_of, unit_of, word_for
from ...arrays import Floats
from ...colours import DATA_POINTS, RULE, Stroke
from ...document.model import Document
from ...document.overlays import is_comparing
from ...errors import BattenError
from ...numerals import rounded
from ...splines.live.curve import LiveCurve
from ...splines.shapes.path import Path, Shape
from ...splines.shapes.spline import Spline
from ..items import Item, Label, horizontals
from ..state import PlotState
from ..view.viewport import Range, Viewport, padded
from .data_points import DataCloud, MissedStretches
from .quantities import BoundLine, Cubic, ErrorLines, Quantity, Sampled
from .walls import Wall, walls

_WORDS = 18.0  # the pixels that a caption takes
_LETTER = 6.4  # about as many as a letter is wide
_FUNCTION = Stroke(DATA_POINTS, (3, 2), 1.2)
_ERROR_BOUND = Stroke(DATA_POINTS, (4, 3), 1.0)
_ERRORS_AGAINST = {
    "function": "how far each curve is from the known function",
    "data": "how far each curve is from the data, or their local means",
    "points": "how far each curve is from the points",
    "nodes": "how far each curve misses a node that is left out",
}


@dataclass(frozen=True)
class Strip:
    """A row of the table. `caption` names its quantity, and `note` says more in small print."""

    title: Callable[[Document], str]
    meaning: Callable[[Document], str]
    quantities: Callable[[PlotState, LiveCurve], list[Quantity]]
    caption: Callable[[PlotState], str]
    note: Callable[[PlotState], str] = lambda plot: ""
    needs: Callable[[PlotState], object] = lambda plot: True
    kinds: tuple[type[Shape], ...] = Spline, Path
    order: int | None = None  # it is shown only where this derivative is asked for
    dot: Callable[[LiveCurve, float], float] | None = None  # its height at a marked parameter

    def applies(self, plot: PlotState) -> bool:
        return plot.document.curve.shape_type in self.kinds and bool(self.needs(plot))

    def value_range(self, plot: PlotState, across: Range) -> Range | None:
        with np.errstate(all="ignore"):
            values = np.concatenate([[], *(q.extent(*across) for q in self._plotted(plot))])
        values = values[np.isfinite(values)]
        return (float(values.min()), float(values.max())) if len(values) else None

    def items(self, plot: PlotState, view: Viewport) -> Iterator[Item]:
        yield horizontals(view, [0.0], RULE)
        for quantity in self._plotted(plot):
            yield from quantity.items(view)
        if words := self.words(plot, view.height):
            if plot.in_editor and len(words) * _LETTER > view.width:
                words = self.caption(plot)
            yield Item(complex(view.left + 6, view.top + _WORDS / 2), Label(words))

    def words(self, plot: PlotState, height: float) -> str:
        """The text inside a strip of this height. A figure has the caption beside the axis."""
        if plot.in_editor:
            return ": ".join(filter(None, [self.caption(plot), self.note(plot)]))
        return self.note(plot) if height > 2.7 * _WORDS else ""

    def walls(self, plot: PlotState) -> list[Wall]:
        return [each for each in self._plotted(plot) if isinstance(each, Wall)]

    def _plotted(self, plot: PlotState) -> list[Quantity]:
        live = plot.live
        return self.quantities(plot, live) if live and self.applies(plot) else []


def with_headroom(values: Range, height: float, has_words: bool = True) -> Range:
    """A range to show these values in, in a plot so high, clear of any words at its top."""
    words = _WORDS / max(0.9 * height - _WORDS, _WORDS) * has_words
    return padded(*values, 0.1)[0], padded(*values, max(words, 0.1))[1]


def wanted_strips(plot: PlotState, derivatives: Collection[int]) -> list[str]:
    """The names of the strips that apply. Of those with an order, only these are taken."""
    return [
        name
        for name, strip in STRIPS.items()
        if (strip.order is None or strip.order in derivatives) and strip.applies(plot)
        if plot.live or plot.in_editor
    ]


def strips_by_need(plot: PlotState) -> list[str]:
    """The strips to show unasked, the most needed first, for a window that has room for few.

    Those of a fit or a comparison lead, and then those with a limit's wall.
    """
    limits = plot.document.curve.limits
    bounded = {limit.kind.derivative or 0 for limit in limits if limit.kind.valued}

    def rank(name: str) -> int:
        if name == "difference" and not is_comparing(plot.document):
            return 3
        return 0 if STRIPS[name].order is None else 1 if STRIPS[name].order in bounded else 2

    return sorted(wanted_strips(plot, {*plot.plotter.usual_orders, *bounded}), key=rank)


def references(plot: PlotState, live: LiveCurve, k: int) -> list[Quantity]:
    """What a graph's kth derivative is held against: its bounds, and the known function's."""
    found: list[Quantity] = [*walls(plot, k)]
    if formula := plot.formula:
        name = f"f = {formula.text}"
        found.append(Sampled(lambda x: formula.derivatives(x, k)[-1], live, _FUNCTION, name))
    return found


def _stroke(plot: PlotState) -> Stroke:
    assert plot.active is not None
    return Stroke(plot.active.stroke.colour, width=1.6)


def _differences(plot: PlotState, live: LiveCurve) -> list[Quantity]:
    """Each curve's error, or else each overlay less the active curve.

    The polynomial dwarfs the rest, so it shows only alone.
    """
    overlays = plot.overlays
    overlays = {overlay: curve for overlay, curve in overlays.items() if curve.exact} or overlays
    if plot.comparison and (errors := plot.comparison.errors):
        strokes = {plot.comparison.active: _stroke(plot)}
        strokes |= {overlay: curve.stroke for overlay, curve in overlays.items()}
        lines = [(errors[row], stroke) for row, stroke in strokes.items()]
        return [ErrorLines(lines, parted=plot.in_editor)]
    if plot.document.curve.is_graph:
        return [Cubic(overlay.difference, curve.stroke) for overlay, curve in overlays.items()]
    return [Sampled(overlay.distance, live, curve.stroke) for overlay, curve in overlays.items()]


def _residuals(plot: PlotState, live: LiveCurve) -> list[Quantity]:
    found, data = plot.residuals, plot.data
    if not (found and data):
        return []
    bars = None if data.sigma is None else found.error + np.outer([-1, 1], data.sigma)
    missed = MissedStretches(np.array([miss[:2] for miss in plot.misses]).reshape(-1, 2))
    return [missed, DataCloud(found.t, found.error, found.used, data.outlier, bars)]


def _residuals_note(plot: PlotState) -> str:
    found = plot.residuals
    if found is None:
        return ""
    if plot.in_editor:  # whose Results have the figures
        return "how far each data point is from the curve"
    chi2 = "" if found.chi2 is None else f", reduced χ² {rounded(found.chi2, 3)}"
    return f"largest error {rounded(found.largest, 4)}, RMS {rounded(found.rms, 4)}{chi2}"


def _errors(plot: PlotState, live: LiveCurve) -> list[Quantity]:
    formula, k = plot.formula, plot.error_derivative

    def error(x: Floats) -> Floats:
        assert formula is not None
        return live.shape.components[0](x, k) - formula.derivatives(x, k)[-1]

    try:
        bound = plot.assessment.errors[k].bound
    except BattenError:
        bound = None
    bounds = [bound, -bound] if bound and np.isfinite(bound) else []
    levels = [BoundLine(value, _ERROR_BOUND, "Error bound") for value in bounds]
    return [*levels, Sampled(error, live, _stroke(plot))]


def _coordinates(plot: PlotState, live: LiveCurve) -> list[Quantity]:
    stroke = _stroke(plot)
    return [Cubic(live, stroke), Cubic(live, stroke._replace(dashes=(5, 2)), axis=1)]


def _curvature(plot: PlotState, live: LiveCurve) -> list[Quantity]:
    return [
        *walls(plot, None),
        Sampled(live.shape.curvature, live, _stroke(plot), limits=plot.checks),
        *(Sampled(c.cached.shape.curvature, live, c.stroke) for c in plot.overlays.values()),
    ]


def _derivative(k: int) -> Strip:
    def quantities(plot: PlotState, live: LiveCurve) -> list[Quantity]:
        limits = [check for check in plot.checks if check.limit.kind.derivative == k]
        own = Cubic(live, _stroke(plot), k, limits=limits)
        overlays = [(overlay, curve.stroke) for overlay, curve in plot.overlays.items()]
        if plot.in_editor:
            return [*references(plot, live, k), own._replace(overlays=overlays)]
        whole = (Cubic(overlay.cached, stroke, k) for overlay, stroke in overlays)
        return [*references(plot, live, k), own, *whole]

    def caption(plot: PlotState) -> str:
        return _with_unit(title_of(plot.document, k), unit_of(plot.document, k))

    def dot(live: LiveCurve, x: float) -> float:
        return float(live.shape.components[0](x, k))

    title, meaning = partial(title_of, derivative=k), partial(meaning_of, derivative=k)
    return Strip(
        title, meaning, quantities, caption, _of_logarithms, kinds=(Spline,), order=k, dot=dot
    )


def _with_unit(title: str, unit: str) -> str:
    return f"{title} ({unit})" if unit else title


def _residuals_caption(plot: PlotState) -> str:
    unit = unit_of(plot.document, 0 if plot.document.curve.is_graph else None)
    return _with_unit(plot.plotter.residual_caption, unit)


def _error_caption(plot: PlotState) -> str:
    k = plot.error_derivative
    symbols = f"{SYMBOLS[k]} − f{SYMBOLS[k][1:]}"
    return f"Error of the {word_for(plot.document, k)}, {symbols}" if plot.in_editor else symbols


def _of_logarithms(plot: PlotState) -> str:
    logs = [f"log₁₀ {name}" for name, axis in plot.document.axes.items() if axis.is_log]
    return f"taken of {' and '.join(logs)}" if logs else ""


def _difference_caption(plot: PlotState) -> str:
    measured = plot.comparison and plot.comparison.errors
    return "Error" if measured else plot.plotter.difference_caption


def _has_own_error(plot: PlotState) -> bool:
    """Whether there is a known f, and the plot of the overlays' errors does not show it already."""
    shown = plot.overlays and plot.scene.evidence == "function" and not plot.error_derivative
    return bool(plot.formula) and not shown


def _difference_note(plot: PlotState) -> str:
    own = f"how far each curve is from “{plot.active.name}”" if plot.active else ""
    if plot.comparison and plot.comparison.errors:
        own = _ERRORS_AGAINST[plot.comparison.evidence]
    return ", ".join(filter(None, [own, _of_logarithms(plot)]))


STRIPS = {
    "difference": Strip(
        lambda d: "Comparison",
        lambda d: "How far each compared curve lies from what it is measured against",
        _differences,
        _difference_caption,
        _difference_note,
        needs=lambda p: p.overlays,
    ),
    "residuals": Strip(
        lambda d: "Residuals",
        lambda d: "How far each data point lies above the curve, or beside a path",
        _residuals,
        _residuals_caption,
        _residuals_note,
        needs=lambda p: p.document.curve.fit.data,
    ),
    "error": Strip(
        lambda d: "Error",
        lambda d: "How far the curve lies from the known function f, and any bounds on that",
        _errors,
        _error_caption,
        needs=_has_own_error,
    ),
    "slope": _derivative(1),
    "second": _derivative(2),
    "jerk": _derivative(3),
    "coordinates": Strip(
        lambda d: "x and y",
        lambda d: "The two coordinates, as the parameter t runs along the path",
        _coordinates,
        lambda p: "x(t), y(t)",
        lambda p: "along the path. y is dashed",
        kinds=(Path,),
        order=1,
    ),
    "curvature": Strip(
        lambda d: "Curvature",
        lambda d: "How sharply the path turns: 1 over its radius, and positive in a left turn",
        _curvature,
        lambda p: "Curvature κ",
        lambda p: "along the path, from its first node" * p.in_editor,
        kinds=(Path,),
        order=2,
    ),
}
