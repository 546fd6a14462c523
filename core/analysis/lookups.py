"""Questions put to a curve in true values: y for an x, x for a y, and the area under it."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..document.model import Document
from ..errors import BattenError
from ..splines.axes import Axis
from ..splines.fitting.band import Band
from ..splines.live.cached_shape import CachedShape
from ..splines.live.segment_cache import runs
from .bands import find_band, true_edges
from .measures import area_under

MOST_CROSSINGS = 40
_FEW = 20  # values, for which it is not worth finding out whether the curve has an inverse
_GAUSS_POINTS, _GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(10)


class LevelCrossings(NamedTuple):
    """The parameters at which a curve crosses a line, and whether any were left out."""

    t: Floats
    more: bool


class Reading(NamedTuple):
    """One answer to a look-up, in true values, with the parameter at which the curve gives it.

    `found` and `t` are NaN where there is none. `remark` says so, or what else is amiss.
    `low` and `high` are its limits by a fit's band, and NaN without one.
    """

    given: float
    found: float
    t: float
    remark: str = ""
    low: float = np.nan
    high: float = np.nan


def parse_list(text: str, axis: Axis) -> tuple[float, ...]:
    """Typed or pasted values. With lines, tabs or semicolons between them, 1,5 is one number."""
    cells = [cell.strip() for cell in re.split(r"[;\t\r\n]", text) if cell.strip()]
    if len(cells) > 1 and not re.match(r"\W{0,2}(\d|pi\b|sqrt\()", cells[0]):
        del cells[0]  # a column's heading
    if len(cells) == 1:
        spaced = re.fullmatch(r"[-−+\d.,eE]*\d,?( +[-−+]?[\d.][-−+\d.,eE]*)+", cells[0])
        if spaced and not axis.is_date:
            cells = re.split(",? +", cells[0])
        elif not re.fullmatch(r"[^,.]*\d,\d[^,.]*", cells[0]):
            cells = cells[0].rstrip(",").split(",")
    return tuple(map(axis.parse, cells))


def look_up(
    document: Document,
    curve: CachedShape,
    coordinate: str,
    values: Sequence[float],
    repeats: int = 1,
) -> list[Reading]:
    """The active curve's other coordinate wherever its "x" or "y" has each of these true values.

    A value that the curve meets several times has a reading for each. The limits of a y are those
    of the curve. The limits of an x are those for a new measured y, or a mean of so many `repeats`.
    """
    shape, axis = curve.shape, document.axes[coordinate]
    other, part = (document.y_axis, np.imag) if coordinate == "x" else (document.x_axis, np.real)
    readings: list[Reading] = []
    for given, (t, more) in zip(
        values, _each_crossing(curve, coordinate, axis, values), strict=True
    ):
        found = other.true(part(shape.position(t)))
        if not len(t) or np.isnan(found[0]):
            readings.append(Reading(given, np.nan, np.nan, "out of range"))
            continue
        remark = ""
        if len(t) > 1:
            remark = f"one of {'over ' * more}{len(t)} answers"
        elif not (shape.knots[0] <= t[0] <= shape.knots[-1] or shape.periodic):
            remark = "beyond the nodes"
        readings += (
            Reading(given, *row, remark) for row in zip(found.tolist(), t.tolist(), strict=True)
        )
    if not (readings and isinstance(band := find_band(document), Band)):
        return readings
    if coordinate == "y":
        return _with_limits_of_x(document, band, readings, repeats)
    edges = true_edges(document, np.array([each.t for each in readings])).T.tolist()
    return [r._replace(low=low, high=high) for r, (low, high) in zip(readings, edges, strict=True)]


def _with_limits_of_x(
    document: Document, band: Band, readings: list[Reading], repeats: int
) -> list[Reading]:
    """The limits span every x that may give y, or if the curve meets it again, those nearby."""
    y, t = np.transpose([(document.y_axis.level(each.given), each.t) for each in readings])
    several = np.array([each.remark.startswith("one of") for each in readings])
    limits = np.array(band.read_back(y, document.level, repeats))
    limits[:, several] = band.read_back(y[several], document.level, repeats, t[several])
    limited = []
    for each, (low, high) in zip(readings, limits.T, strict=True):
        remarks = [each.remark]
        if np.isfinite(each.t):
            remarks += ["unbounded"] * bool(np.isinf([low, high]).any())
            remarks += ["outside the band"] * (not low <= each.t <= high)  # nodes have been dragged
        ends = (x if np.isinf(x) else document.x_axis.true(x) for x in (low, high))
        limited.append(Reading(*each[:3], ", ".join(filter(None, remarks)), *map(float, ends)))
    return limited


def _each_crossing(
    curve: CachedShape, coordinate: str, axis: Axis, values: Sequence[float]
) -> Iterator[LevelCrossings]:
    shape, levels = curve.shape, np.array([axis.level(value) for value in values])
    if coordinate != shape.variable and len(levels) > _FEW:
        spline = shape.components[shape.coordinates.index(coordinate)]
        with suppress(BattenError):
            t = spline.inverse(levels)
            for level, place in zip(levels, t[:, None], strict=True):
                plain = np.isfinite(place[0]) and place[0] not in spline.x  # no level stretch
                yield LevelCrossings(place, False) if plain else crossings(curve, coordinate, level)
            return
    for value, level in zip(values, levels, strict=True):
        shown = axis.shows(value)
        yield crossings(curve, coordinate, level) if shown else LevelCrossings(np.empty(0), False)


def crossings(curve: CachedShape, coordinate: str, level: float) -> LevelCrossings:
    """Where the curve's "x" or "y" has this splined value."""
    shape = curve.shape
    if coordinate == shape.variable:
        return LevelCrossings(np.array([level]), more=False)
    component = shape.coordinates.index(coordinate)
    low, high = curve.envelope(0, component).values
    slack = 1e-12 * max(map(abs, curve.value_range(0, component)))
    segments = np.flatnonzero((low <= level + slack) & (high >= level - slack))
    spline = shape.components[component]
    searched = segments[: 2 * MOST_CROSSINGS]
    found = [spline.between(run.start, run.stop).solve(level) for run in runs(searched, gap=200)]
    t = np.unique(np.concatenate([np.empty(0), *found]))
    if len(t) > 1 and shape.position(t[-1]) == shape.position(t[0]) and t[-1] == shape.knots[-1]:
        t = t[:-1]  # the first node again
    return LevelCrossings(
        t[:MOST_CROSSINGS], len(t) > MOST_CROSSINGS or len(searched) < len(segments)
    )


def true_area(curve: CachedShape, document: Document, low: float, high: float) -> float:
    """∫y dx between two true x. On a log axis that has no closed form, so Gauss's rule serves."""
    x_axis, y_axis = document.x_axis, document.y_axis
    if not document.has_log:
        return area_under(curve, low, high)
    (spline,) = curve.shape.components
    start, stop = sorted(x_axis.splined(np.array([low, high])))
    knots = spline.x[spline.x.searchsorted(start) : spline.x.searchsorted(stop)]
    cuts = np.union1d(knots, np.linspace(start, stop, 65))
    half = np.diff(cuts)[:, None] / 2
    u = cuts[:-1, None] + half * (_GAUSS_POINTS + 1)
    with np.errstate(all="ignore"):
        total = ((y_axis.true(spline(u)) * x_axis.rate(u) * half) @ _GAUSS_WEIGHTS).sum()
    return float(total if low <= high else -total)
