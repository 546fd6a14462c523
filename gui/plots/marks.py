"""The mark under the pointer, and the label that reads its exact place."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from core.analysis.features import Feature, features_at
from core.plot.items import Item, Label
from core.plot.layers.aids import marked_places
from core.plot.pointer.picking import REACH
from core.plot.state import PlotState
from core.plot.view.viewport import Viewport


class Mark(NamedTuple):
    feature: Feature
    pixel: complex


def marks_in_view(plot: PlotState, view: Viewport) -> list[Mark]:
    if plot.live is None:
        return []
    shape = plot.live.shape
    found = features_at(plot.document, shape, marked_places(plot, view))
    pixels = view.at(shape.position(np.array([feature.t for feature in found])))
    return list(map(Mark, found, pixels.tolist()))


def mark_at(marks: list[Mark], pixel: complex) -> Mark | None:
    near = (mark for mark in marks if abs(mark.pixel - pixel) <= REACH)
    return min(near, key=lambda mark: abs(mark.pixel - pixel), default=None)


def label(mark: Mark, plot: PlotState, view: Viewport, measure: Callable[[str], float]) -> Item:
    """It stands on the outside of the turn, and within the view."""
    words = mark.feature.in_words(plot.document)
    width, below = measure(words), mark.feature.kind == "minimum"
    left = max(min(mark.pixel.real - width / 2, view.right - width - 4), view.left + 4)
    row = mark.pixel.imag + (20 if below else -20)
    if not view.top + 10 < row < view.bottom - 10:
        row = 2 * mark.pixel.imag - row
    return Item(complex(left, row), Label(words))
