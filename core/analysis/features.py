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

_TIMES = ("d", 86_400), ("h", 3600), ("min", 60), ("s", 1)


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
        x = " ± ".join(filter(None, with_error(document.x_axis, self.x, self.x_error)))
        y = " ± ".join(filter(None, with_error(document.y_axis, self.y, self.y_error)))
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


def with_error(axis: Axis, value: float, error: float, digits: int = 7) -> tuple[str, str]:
    """A value and its ± as texts that both end at the second digit of the ±.

    Without a ±, the value has so many significant `digits`. That of a date is in a unit of time.
    """
    if not 0 < error < math.inf:
        return axis.short_text(value, digits), "" if math.isnan(error) else rounded(error)
    if axis.is_date:
        unit, size = next((each for each in _TIMES if error >= each[1]), _TIMES[-1])
        return axis.short_text(value), f"{rounded(float(f'{error / size:.2g}'))} {unit}"
    place = math.floor(math.log10(float(f"{error:.2g}"))) - 1
    if -7 < place < 4:
        fixed = (f"{round(each, -place) + 0.0:.{max(-place, 0)}f}" for each in (value, error))
        shown, spread = (text.replace("-", "−") for text in fixed)
        return shown, spread
    sure = math.floor(math.log10(max(abs(value), error))) - place + 1
    return rounded(value, min(sure, 15)), rounded(error, 2)
