"""The places at which a curve turns or changes its bend: minima, maxima and inflections."""

import math
from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..document.model import Document
from ..numerals import rounded
from ..splines.axes import Axis
from ..splines.fitting.band import Band
from ..splines.shapes.path import Shape
from .bands import find_band, true_edges


class Feature(NamedTuple):
    """One such place: its kind, its parameter, and its true x and y.

    A fit's extreme has the ± of each: the distance to the further of its two limits. It is
    infinite if the data do not show that the curve turns there, and NaN for any other feature.
    """

    kind: str
    t: float
    x: float
    y: float
    x_error: float = np.nan
    y_error: float = np.nan

    def in_words(self, document: Document) -> str:
        x = _with_error(document.x_axis, self.x, self.x_error)
        y = _with_error(document.y_axis, self.y, self.y_error)
        return f"{self.kind.title()}: x = {x}, y = {y}"


def feature_places(shape: Shape) -> dict[str, Floats]:
    """The parameters of each kind of feature. A path has extremes of x too."""
    *across, up = (component.turns() for component in shape.components)
    places = {"minimum": up.minima, "maximum": up.maxima}
    for turns in across:
        places |= {"leftmost": turns.minima, "rightmost": turns.maxima}
    return places | {"inflection": shape.inflections()}


def features(document: Document, shape: Shape) -> list[Feature]:
    """Those of the active curve's solved shape, in order along it."""
    return features_at(document, shape, feature_places(shape))


def features_at(document: Document, shape: Shape, places: dict[str, Floats]) -> list[Feature]:
    found: list[Feature] = []
    band = find_band(document)
    for kind, t in places.items():
        z = shape.position(t)
        points = document.true(z.real, z.imag)
        columns = [t, points.x, points.y]
        if kind != "inflection" and len(t) and isinstance(band, Band):
            limits = np.array(band.extreme(t, document.level))
            across = np.abs(document.x_axis.true(limits) - points.x).max(axis=0)
            across[np.isinf(limits).any(axis=0)] = np.inf
            up = np.abs(true_edges(document, t) - points.y).max(axis=0)
            # Without limits, it is no extreme of the fit: nodes have been dragged.
            columns += list(np.where(across > 0, [across, up], np.nan))
        found += (Feature(kind, *row) for row in np.column_stack(columns).tolist())
    return sorted(found, key=lambda feature: feature.t)


def digits_for(value: float, error: float) -> int:
    """The significant digits that give a value to the second digit of its ±, or 7 without one."""
    if not (0 < error < math.inf and 0 < abs(value) < math.inf):
        return 7
    size = math.floor(math.log10(abs(value)))
    return min(max(size - math.floor(math.log10(error)) + 2, size + 1 if size < 6 else 1, 1), 15)


def error_text(axis: Axis, error: float) -> str:
    """A ± to two digits. That of a date is in the largest unit of time that suits it."""
    units = (("d", 86_400), ("h", 3600), ("min", 60)) if axis.is_date else ()
    unit, size = next((u for u in units if error >= u[1]), ("s" * axis.is_date, 1))
    return "" if math.isnan(error) else f"{rounded(float(f'{error / size:.2g}'))} {unit}".strip()


def _with_error(axis: Axis, value: float, error: float) -> str:
    text = axis.short_text(value, digits_for(value, error))
    return text if math.isnan(error) else f"{text} ± {error_text(axis, error)}"
