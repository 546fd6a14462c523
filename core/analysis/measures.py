"""The integrals and peaks of a curve, kept up to date as it changes."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial, reduce

import numpy as np

from ..arrays import Floats
from ..document.model import Document
from ..numerics import polynomials
from ..splines.live.cached_shape import CachedShape, Extreme
from ..splines.live.segment_cache import SegmentCache
from ..splines.shapes import planar
from ..splines.shapes.path import Path, Shape
from ..splines.shapes.spline import Spline
from .terms import SYMBOLS, product_unit, raised, unit_of


def quick_caches(curve: CachedShape) -> list[SegmentCache]:
    """The caches that the measures read at once, and so must be filled before the first frame."""
    if len(curve.shape.components) > 1:
        return [curve.cache(_energies), curve.cache(_sweeps)]
    return [curve.cache(_energies), curve.cache(_integrals), curve.envelope(1), curve.envelope(2)]


def bending_energy(curve: CachedShape) -> float:
    """∫S″² dx, or on a path ∫(x″² + y″²) dt."""
    total = curve.cache(_energies).total()
    return np.inf if np.isnan(total) else total


def arcs(curve: CachedShape) -> SegmentCache:
    """Each segment's length (row 0) and ∫κ² ds (row 1)."""
    return curve.cache(_arcs)


def curvature_peaks(curve: CachedShape) -> SegmentCache:
    """Each segment's largest |κ| (row 0), and how far along its parameter that lies (row 1)."""
    return curve.cache(_curvature_peaks)


def tightest_radius(curve: CachedShape, peaks: SegmentCache | None = None) -> Extreme:
    """The least radius of curvature within the segments, which leaves corners out."""
    peaks = peaks or curvature_peaks(curve)
    curvature, segment = peaks.greatest()
    start, stop = curve.shape.knots[segment : segment + 2]
    at = start + peaks.values[1, segment] * (stop - start)
    return Extreme(1 / curvature if curvature else np.inf, float(at))


def area_under(curve: CachedShape, low: float, high: float) -> float:
    """The signed integral of a graph, in a time that does not grow with the span."""
    (spline,) = curve.shape.components
    if high < low:
        return -area_under(curve, high, low)
    first, last = int(spline.x.searchsorted(low)), int(spline.x.searchsorted(high, "right")) - 1
    if last <= first:
        return spline.integral(low, high)
    whole = float(curve.cache(_integrals).values[0, first:last].sum())
    return spline.integral(low, spline.x[first]) + whole + spline.integral(spline.x[last], high)


def enclosed_area(curve: CachedShape) -> float:
    """The size of the area within a path, which a straight line closes if it is open."""
    x, y = curve.shape.components
    sweep, rise = curve.cache(_sweeps).total(0), y.y.item(-1) - y.y.item(0)
    # The cache is ∫x dy, whose terms do not depend on any one node. The chord back adds its own.
    return abs(float(sweep) - rise * (x.y.item(0) + x.y.item(-1)) / 2)


def largest(curve: CachedShape, derivative: int) -> float:
    return max(map(abs, curve.value_range(derivative)))


def _extent(curve: CachedShape, axis: int) -> float:
    low, high = curve.value_range(0, axis)
    return high - low


@dataclass(frozen=True)
class Measure:
    """A row of the table of measures. Its texts may name the kth derivative's word as {k}."""

    title: str
    meaning: str
    read: Callable[[CachedShape], float]
    unit: Callable[[Document], str] = lambda document: ""
    rounding: Callable[[list[float], float], float] = lambda levels, span: (
        0.0
    )  # see `rounding_levels`
    slow: Callable[[CachedShape], SegmentCache] | None = None  # takes seconds on a huge curve
    leads: bool = False  # it is shown without being asked for
    judged_by: Callable[[CachedShape], float] | None = None  # is held to `rounding` in its place
    digits: int = 4  # those that are shown


def _lengths(power: int) -> Callable[[Document], str]:
    return lambda document: raised(unit_of(document, None), power)


def _peak(k: int, meaning: str) -> Measure:
    return Measure(
        f"Largest {{{k}}} {SYMBOLS[k]}",
        meaning,
        lambda curve: largest(curve, k),
        lambda document: unit_of(document, k),
        lambda levels, span: levels[k],
        leads=True,
    )


def _bending(title: str, meaning: str, unit: Callable[[Document], str]) -> Measure:
    return Measure(
        title, meaning, bending_energy, unit, lambda levels, span: levels[2] * levels[2] * span
    )


_TRUE_BENDING = Measure(
    "Bending energy ∫κ² ds",
    "The true curvature κ, squared and summed along the curve, as for a bent strip",
    lambda c: arcs(c).total(1),
    _lengths(-1),
    lambda levels, span: levels[2] * levels[2] * span,
    arcs,
    judged_by=bending_energy,
)
_LENGTH = Measure(
    "Length", "The length along the curve", lambda c: arcs(c).total(0), _lengths(1), slow=arcs
)

_GRAPH_MEASURES = (
    _bending(
        "Curvature integral (bending)",
        "How much it bends in all: the {2}, squared and summed, or ∫S″² dx. Less is smoother",
        lambda document: product_unit(document, 2, -3),
    ),
    _peak(1, "The largest {1} anywhere on the curve, upwards or downwards"),
    _peak(2, "The largest {2} anywhere on the curve, either way. It is the second derivative"),
    Measure(
        "Area under the curve",
        "The integral ∫S dx from the first node to the last. What lies below 0 counts as negative",
        lambda c: c.cache(_integrals).total(),
        lambda document: product_unit(document, 1, 1),
        lambda levels, span: levels[0] * span,
        leads=True,
    ),
    _LENGTH,
    _TRUE_BENDING,
)
_PATH_MEASURES = (
    _bending(
        "Curvature integral (bending)",
        "How much the path bends in all, corners aside: ∫(x″² + y″²) dt. Less is smoother",
        lambda document: "",
    ),
    *(
        Measure(title, meaning, partial(_extent, axis=axis), _lengths(1), leads=True, digits=5)
        for axis, title, meaning in (
            (0, "Width", "From the leftmost point to the rightmost"),
            (1, "Height", "From the lowest point to the highest"),
        )
    ),
    Measure(
        "Least radius",
        "The radius of the tightest bend, corners aside",
        lambda c: tightest_radius(c).value,
        _lengths(1),
        slow=curvature_peaks,
        leads=True,
    ),
    replace(_LENGTH, leads=True, digits=5),
    Measure(
        "Area", "The area enclosed. A straight line closes an open path", enclosed_area, _lengths(2)
    ),
    _TRUE_BENDING,
)
MEASURES = {Spline: _GRAPH_MEASURES, Path: _PATH_MEASURES}
"""The first of each kind is its curvature integral."""


def _energies(shape: Shape, part: slice) -> list[Floats]:
    h = shape.widths(part)
    each = (polynomials.bending_energies(spline.rows[:, part], h) for spline in shape.components)
    return [reduce(np.add, each)]


def _integrals(shape: Shape, part: slice) -> list[Floats]:
    return [polynomials.integrals(shape.components[0].rows[:, part], shape.widths(part))]


def _sweeps(shape: Shape, part: slice) -> list[Floats]:
    z = shape.in_plane(part)
    chord = z[1:].sum(axis=0)
    return [planar.swept_areas(z, z[0]) + (z[0].real + chord.real / 2) * chord.imag]


def _arcs(shape: Shape, part: slice) -> planar.ArcIntegrals:
    return planar.arc_integrals(shape.in_plane(part))


def _curvature_peaks(shape: Shape, part: slice) -> planar.PeakCurvature:
    return planar.peak_curvature(shape.in_plane(part))
