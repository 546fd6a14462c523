"""What must hold of every document. The loader checks it, and so does every edit."""

import re
from collections.abc import Collection, Iterable

import numpy as np

from ..arrays import all_finite, finite_pairs
from ..errors import BattenError, one_of, placed, quoted
from ..splines.axes import SCALES
from ..splines.interpolation.ends import NATURAL, PERIODIC
from ..splines.interpolation.graph import check_periodic
from ..splines.interpolation.methods import METHODS
from ..splines.limits.limit import LIMITS
from ..splines.limits.requirements import LEAST
from ..splines.points import NO_POINTS, DataPoints, Points
from .curve import Curve
from .model import AIDS, BANDS, MAX_CURVES, Document
from .overlays import EVIDENCE, OVERLAYS


def check_document(document: Document, sound: Document | None = None) -> None:
    """Refuses a document that breaks a rule, naming the place as its file would.

    The curves that it shares with a `sound` document are not checked again.
    """
    count = len(document.curves)
    _require(1 <= count <= MAX_CURVES, f"curves must list from 1 to {MAX_CURVES:,} curves.")
    _require(0 <= document.active < count, f"active must be from 0 to {count - 1}.")
    _require(_finite(document.grid) and min(document.grid) >= 0, "grid must not be negative.")
    _require(_finite(document.span or ()), "span must be finite.")
    _check_keys(document.overlays, OVERLAYS, "overlays")
    _check_keys(document.aids, AIDS, "aids")
    _check_keys([document.bands], BANDS, "bands")
    _require(0 < document.level < 1, "level must lie between 0 and 1.")
    for name, axis in document.axes.items():
        _check_keys([axis.scale], SCALES, f"{name}_axis.scale")
    if document.backdrop:
        document.backdrop.check(document.x_axis, document.y_axis)
    checked = set(map(id, sound.curves)) if sound and sound.logs == document.logs else set()
    for i, curve in enumerate(document.curves):
        if id(curve) not in checked:
            _check_curve(curve, f"curves[{i}]")
            for points in filter(None, (curve.nodes, curve.fit.data, curve.fit.through)):
                document.x_axis.check(points.x)
                document.y_axis.check(points.y)


def _check_curve(curve: Curve, place: str) -> None:
    _check_keys([curve.method], METHODS, f"{place}.method")
    _check_keys((limit.key for limit in curve.limits), LIMITS, f"{place}.limits")
    _check_keys([curve.least], LEAST, f"{place}.least")
    _check_keys(filter(None, [curve.against]), EVIDENCE, f"{place}.against")
    _check_points(curve.reference, f"{place}.reference")
    is_colour = re.fullmatch("#[0-9a-fA-F]{6}", curve.colour)
    _require(is_colour, f"{place}.colour must be like #2a7fd4, not {quoted(curve.colour)}.")
    _check_points(curve.nodes, f"{place}.nodes")
    curve.geometry.check(curve.nodes, curve.start, place)
    if curve.former_geometry:
        curve.former_geometry.check(NO_POINTS, NATURAL, place)
    with placed(f"{place}.start and end"):
        _check_ends(curve)
    for i, pin in curve.pins.items():
        _require(0 <= i < len(curve.nodes), f"{place}.pins.{i} is not the index of a node.")
        fits = pin.suits(curve.dimensions) and _finite(sum(pin.sides, pin.slope))
        _require(fits, f"{place}.pins.{i} must hold 0 or {curve.dimensions} finite numbers.")
    for i in curve.straight:
        _require(0 <= i < curve.segment_count, f"{place}.straight: there is no segment {i}.")
    for limit in curve.limits:
        _require(_finite([limit.bound]), f"{place}.limits must be finite.")
        start, stop = limit.stretch
        _require(start < np.inf and stop > -np.inf, f"{place}.limits: a stretch must hold some x.")
        _require(limit.key != "radius" or limit.bound > 0, "The least radius must be above 0.")
    fit = curve.fit
    _require(fit.x_range[0] < fit.x_range[1], "The range of x must end above its start.")
    _require(fit.freedom >= 0, f"{place}.freedom must not be negative.")
    _check_points(fit.through, f"{place}.through")
    _check_points(fit.true_inverse, f"{place}.true_inverse")
    for end in filter(None, (fit.start, fit.end)):
        _require(end != PERIODIC, f"{place}: a periodic fit takes its ends from start and end.")
        _require(_finite(end.values), "an end's value must be finite.")
    if fit.band is not None:
        with placed(f"{place}.band"):
            fit.band.check()
    if fit.data is not None:
        _check_data(fit.data, f"{place}.data")


def _check_ends(curve: Curve) -> None:
    periodic = curve.start == PERIODIC
    _require(periodic == (curve.end == PERIODIC), "periodic takes both ends.")
    for end in sum(curve.known_ends, ()):
        _require(len(end.values) <= curve.dimensions, "a graph's end takes one value.")
        _require(_finite(end.values), "an end's value must be finite.")
    if curve.ends_tied and curve.solvable:
        check_periodic(curve.nodes.y)


def _check_points(points: Points, place: str) -> None:
    if not (len(points.x) == len(points.y) and all_finite(points.x) and all_finite(points.y)):
        with placed(place):
            finite_pairs(points.x, points.y)


def _check_data(data: DataPoints, place: str) -> None:
    _check_points(data, place)
    for name, values in vars(data).items():
        _require(values is None or len(values) == len(data), f"{place}.{name} must pair with x.")
    if data.sigma is not None:
        positive = all_finite(data.sigma) and (data.sigma > 0).all()
        _require(positive, f"{place}.sigma must be above 0, and finite.")


def _check_keys(keys: Iterable[str], table: Collection[str], place: str) -> None:
    with placed(place):
        for key in keys:
            one_of(key, table, "known")


def _finite(values: Iterable[float]) -> bool:
    return all(-np.inf < value < np.inf for value in values)


def _require(condition: object, otherwise: str) -> None:
    if not condition:
        raise BattenError(otherwise)
