"""The integrals and peaks of a curve, kept up to date as it changes."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce

import numpy as np

from ..arrays import Floats
from ..numerics import polynomials
from ..splines.live.cached_shape import CachedShape, Extreme
from ..splines.live.segment_cache import SegmentCache
from ..splines.shapes import planar
from ..splines.shapes.path import Path, Shape
from ..splines.shapes.spline import Spline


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
    sweep, rise = curve.cache(_sweeps).total(0), y.y[-1] - y.y[0]
    # The cache is ∫x dy, whose terms do not depend on any one node. The chord back adds its own.
    return abs(sweep - rise * (x.y[0] + x.y[-1]) / 2)


def largest(curve: CachedShape, derivative: int) -> float:
    return max(map(abs, curve.value_range(derivative)))


@dataclass(frozen=True)
class Measure:
    """A row of the table of measures. `slow` is a cache that takes seconds on a huge curve."""

    title: str
    meaning: str
    read: Callable[[CachedShape], float]
    slow: Callable[[CachedShape], SegmentCache] | None = None


_TRUE_BENDING = Measure(
    "∫κ² ds", "The true bending energy, along the curve", lambda c: arcs(c).total(1), arcs
)
_LENGTH = Measure("Length", "The arc length", lambda c: arcs(c).total(0), arcs)

_GRAPH_MEASURES = (
    Measure(
        "∫S″² dx", "The curvature integral, which a natural spline makes least", bending_energy
    ),
    _TRUE_BENDING,
    _LENGTH,
    Measure(
        "∫S dx",
        "The signed area from the first node to the last",
        lambda c: c.cache(_integrals).total(),
    ),
    Measure("max |S′|", "The steepest slope", lambda c: largest(c, 1)),
    Measure("max |S″|", "The largest second derivative", lambda c: largest(c, 2)),
)
_PATH_MEASURES = (
    Measure("∫(x″² + y″²) dt", "The curvature integral of x(t) and y(t)", bending_energy),
    _TRUE_BENDING,
    _LENGTH,
    Measure("Area", "The area enclosed. A straight line closes an open path", enclosed_area),
    Measure(
        "Least radius",
        "The tightest radius of curvature, corners aside",
        lambda c: tightest_radius(c).value,
        curvature_peaks,
    ),
    Measure("Width", "From the leftmost point to the rightmost", lambda c: _extent(c, 0)),
    Measure("Height", "From the lowest point to the highest", lambda c: _extent(c, 1)),
)
MEASURES = {Spline: _GRAPH_MEASURES, Path: _PATH_MEASURES}


def _extent(curve: CachedShape, axis: int) -> float:
    low, high = curve.value_range(0, axis)
    return high - low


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
