"""The places at which a curve turns or changes its bend: minima, maxima and inflections."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..document.model import Document
from ..splines.shapes.path import Shape


class Feature(NamedTuple):
    """One such place: its kind, its parameter, and its true x and y."""

    kind: str
    t: float
    x: float
    y: float

    def in_words(self, document: Document) -> str:
        x, y = document.x_axis.short_text(self.x, 7), document.y_axis.short_text(self.y, 7)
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
    for kind, t in places.items():
        z = shape.position(t)
        points = document.true(z.real, z.imag)
        found += (Feature(kind, *row) for row in np.column_stack([t, points.x, points.y]).tolist())
    return sorted(found, key=lambda feature: feature.t)
