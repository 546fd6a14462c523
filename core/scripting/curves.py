"""Between the curves that Python holds and the documents that the editor and the exports take.

A curve that came from a document remembers it, and a fit its data. For any other, the nodes, method
and ends are found again from its cubics.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import EPSILON, Floats, Mask, real_array
from ..colours import CURVE_COLOURS
from ..document.curve import Curve, Fit
from ..document.geometry.graph import GraphGeometry
from ..document.geometry.path import PathGeometry
from ..document.invariants import check_document
from ..document.model import Document
from ..document.residuals import band_of, missed_stretches, residuals
from ..errors import BattenError, placed, quoted
from ..exporting.true_curve import TrueCurve, active_curve
from ..numerics import polynomials
from ..progress import silent
from ..splines.axes import Axes, Axis
from ..splines.fitting.doubts import misses_in_words
from ..splines.fitting.fitted_spline import FitRecipe, FittedSpline
from ..splines.interpolation.ends import END_KINDS, NATURAL, PERIODIC, End, clamped
from ..splines.interpolation.methods import METHODS
from ..splines.interpolation.path import PARAMETERS, parameter_steps
from ..splines.interpolation.rules import Pin, Rules
from ..splines.points import Points
from ..splines.shapes.path import Path, Shape
from ..splines.shapes.spline import Spline

_LOG_ERROR = 1e-9  # the relative error of the cubics that stand for a curve on a log axis
_SAME = 1e-11  # of the range of the values


class LogSpline(Spline):
    """A graph that was splined in logarithms. Its own cubics follow the true values closely."""

    def __call__(self, x: ArrayLike, derivative: int = 0) -> Any:
        """Exact, and beyond the ends as in the editor, but for the third derivative."""
        close = super().__call__(x, derivative)
        if derivative == 3 or self._true is None:
            return close
        with np.errstate(all="ignore"):
            values = self._true.derivatives(real_array(x, "x").ravel())[0][derivative]
        return values.reshape(close.shape) if np.ndim(close) else float(values[0])

    @cached_property
    def _true(self) -> TrueCurve | None:
        return active_curve(self.origin) if isinstance(self.origin, Document) else None


def curve_of(document: Document, index: int) -> Shape:
    """One of a document's curves in true values, with its name. A fit keeps its data and band."""
    curve = replace(document.curves[index], visible=True)
    own = replace(document, curves=(curve,), active=0, backdrop=None)
    with placed(quoted(curve.name)):
        true = active_curve(own)
    shape = true.as_cubics(0.0, _LOG_ERROR, silent)
    if isinstance(shape, Spline) and own.has_log:
        shape = LogSpline(shape.x, shape.y, shape.rows, outside=curve.graph.outside)
    elif isinstance(shape, Spline) and curve.fit.goal and (data := curve.fit.data):
        found = residuals(own, shape, data)
        misses = missed_stretches(own, found)
        told = [misses_in_words(misses, data, Axes(*own.axes.values()), True)] if misses else []
        try:
            band: Any = band_of(own)
        except BattenError as error:
            band = str(error)
        shape = FittedSpline.near(shape, data, found.error, told, band)
    return shape.named(curve.name).made_from(own)


def document_of(given: Sequence[Any]) -> Document:
    """A document of curves, which may come in lists. The first with axes lends them to all."""
    shapes = [s for each in given for s in (each if isinstance(each, list | tuple) else [each])]
    wrong = [type(each).__name__ for each in shapes if not isinstance(each, Spline | Path)]
    if wrong or not shapes:
        found = wrong[0] if wrong else "nothing"
        raise BattenError(f"Give a curve from interpolate, fit, load or edit, not {found}.")
    sources = [shape.origin for shape in shapes if isinstance(shape.origin, Document)]
    document = sources[0] if sources else Document()
    if len({getattr(shape.origin, "logs", (False, False)) for shape in shapes}) > 1:
        x, y = (Axis(axis.name, axis.unit) for axis in document.axes.values())
        document = Document(x_axis=x, y_axis=y)  # only linear axes suit them all
    curves: list[Curve] = []
    for i, shape in enumerate(shapes):
        curve = _curve(shape, document.logs)
        if curve.colour in (each.colour for each in curves):
            curve = replace(curve, colour=CURVE_COLOURS[i % len(CURVE_COLOURS)])
        curves.append(replace(curve, name=shape.name or f"Curve {i + 1}"))
    check_document(document := replace(document, curves=tuple(curves)))
    return document


def _curve(shape: Shape, logs: tuple[bool, bool]) -> Curve:
    origin = shape.origin
    if isinstance(origin, Document) and origin.logs == logs:
        return origin.curve
    if isinstance(origin, FitRecipe) and isinstance(shape, FittedSpline):
        return _fitted(shape, origin)
    if isinstance(origin, tuple):  # the ordinary spline, and what `interpolate` required of it
        ordinary, rules, required = origin
        curve = _with_rules(_bare(ordinary), rules)
        kept = {"limits": required.limits, "keep_limits": bool(required.limits)}
        return replace(curve, straight=required.straight, least=required.least, **kept)
    bare = _bare(shape)
    for rules in _usual_rules(shape):
        with suppress(BattenError):
            if _are_alike(Document().solve(curve := _with_rules(bare, rules)), shape):
                return curve
    return _with_rules(bare, _pinned_rules(shape))


def _fitted(shape: FittedSpline, recipe: FitRecipe) -> Curve:
    required, band = recipe.requirements, shape.band_or_reason
    start, end = (None, None) if required.periodic else (required.start, required.end)
    fit = Fit(
        shape.data,
        recipe.goal.spelling,
        robust=required.robust,
        freedom=recipe.curve.freedom,
        start=start,
        end=end,
        through=required.through,
        band=None if isinstance(band, str) else band,
        why_no_band=band if isinstance(band, str) else "",
    )
    curve = _with_rules(Curve(recipe.curve.nodes), recipe.curve.rules)
    return replace(curve, limits=required.limits, keep_limits=bool(required.limits), fit=fit)


def _bare(shape: Shape) -> Curve:
    """The natural curve of the same kind through a shape's knots."""
    if isinstance(shape, Spline):
        return Curve(Points(shape.x, shape.y), GraphGeometry(shape.outside))
    steps = {key: parameter_steps(shape.x.y, shape.y.y, key) for key in PARAMETERS}
    parameter = min(steps, key=lambda key: np.abs(steps[key] - shape.widths()).max())
    return Curve(Points(*shape.points.T), PathGeometry(parameter, shape.closed))


def _with_rules(curve: Curve, rules: Rules) -> Curve:
    start, end = (NATURAL, NATURAL) if curve.closed else (rules.start, rules.end)
    return replace(curve, method=rules.method, start=start, end=end, pins=rules.pins)


def _usual_rules(shape: Shape) -> Iterator[Rules]:
    """The rules that `interpolate` can be given, simplest first, with the shape's own values."""
    plain = [End(key) for key, kind in END_KINDS.items() if kind.rule and not kind.valued]
    plain = [PERIODIC] if shape.periodic else plain
    yield from (Rules("spline", end, end) for end in plain)
    yield from (Rules(method, plain[0], plain[0]) for method in METHODS if method != "spline")
    if not shape.periodic:
        starts, ends = ((NATURAL, _end_slope(shape, i)) for i in (0, -1))
        yield from (Rules("spline", *pair) for pair in product(starts, ends))


def _end_slope(shape: Shape, end: int) -> End:
    return clamped(*(Spline.__call__(s, shape.knots[end], 1) for s in shape.components))


def _pinned_rules(shape: Shape) -> Rules:
    """Rules that give any chain of cubics: a pin wherever S′ or S″ jumps, and both end slopes."""
    h, pins = shape.widths(), {}
    steps = _steps(shape)
    before, after = polynomials.horner(polynomials.differentiate(steps), 1.0) / h, steps[1] / h
    bends = (2 * steps[2] + 6 * steps[3]) / h / h, 2 * steps[2] / h / h

    def jumps(arriving: Floats, leaving: Floats, order: int) -> Mask:
        gap = np.abs(np.roll(arriving, 1, axis=1) - leaving) * np.maximum(h, np.roll(h, 1)) ** order
        return (gap > _noise(shape)).any(axis=0)

    corners = jumps(before, after, 1)
    for i in np.flatnonzero(corners | jumps(*bends, 2)).tolist():
        sides = tuple(before[:, i - 1].tolist()), tuple(after[:, i].tolist())
        if i or shape.periodic:
            pins[i] = Pin(sides=sides) if corners[i] else Pin(sides[1])
    ends = [PERIODIC if shape.periodic else _end_slope(shape, i) for i in (0, -1)]
    return Rules("spline", ends[0], ends[1], pins)


def _steps(shape: Shape) -> Floats:
    """The coefficients over segments of width 1, indexed by term, component and segment."""
    return np.stack([polynomials.stretched(s.rows, shape.widths()) for s in shape.components], 1)


def _noise(shape: Shape) -> float:
    return max(_SAME * np.ptp(s.y) + 64 * EPSILON * np.abs(s.y).max() for s in shape.components)


def _are_alike(one: Shape, other: Shape) -> bool:
    return bool(np.abs(_steps(one) - _steps(other)).max() <= _noise(other))
