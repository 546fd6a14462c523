"""A fit's band as the plots and the tables use it: at the document's level, and in true values."""

from dataclasses import replace

import numpy as np

from ..arrays import Floats
from ..document.model import Document
from ..errors import BattenError, quoted
from ..numerals import parse_number, rounded
from ..splines.fitting.band import Band

SHOWN = {"none": (), "curve": ("curve",), "both": ("points", "curve")}
"""The bands that each key of the document's `BANDS` draws, from the back."""

_TITLES = {"curve": "confidence band", "points": "prediction band"}


def find_band(document: Document, index: int | None = None) -> Band | BattenError:
    """The band of a curve, the active one unless given, or the reason why it has none."""
    if not document.curves[document.active if index is None else index].fit.goal:
        return BattenError("The curve has no confidence band, since it is not a fit.")
    from ..document.residuals import band_of  # the fits are left out of the editor's start-up

    try:
        return band_of(document if index is None else replace(document, active=index))
    except BattenError as reason:
        return reason


def has_band(document: Document) -> bool:
    return isinstance(find_band(document), Band)


def shown_bands(document: Document, index: int) -> list[tuple[Band, str]]:
    """A curve's band with each kind that the document draws of it."""
    band = document.curves[index].fit.band and find_band(document, index)
    return [(band, of) for of in SHOWN[document.bands]] if isinstance(band, Band) else []


def true_edges(document: Document, s: Floats, of: str = "curve") -> Floats:
    """The active curve's lower and upper edge at these splined x, as rows. NaN if it has none."""
    if not isinstance(band := find_band(document), Band):
        return np.full((2, len(s)), np.nan)
    return document.y_axis.true(np.array(band.edges(s, document.level, of)))


def percentage(level: float) -> str:
    return f"{rounded(100 * level, 10)}%"


def band_title(document: Document, of: str) -> str:
    return f"{percentage(document.level)} {_TITLES[of]}"


def parse_level(text: str) -> float:
    """A typed confidence level: 0.95, 95% or 95."""
    plain = text.strip()
    value = parse_number(plain.removesuffix("%"))
    level = float(f"{value / 100:.15g}") if plain.endswith("%") or value >= 50 else value
    if not 0 < level < 1:
        raise BattenError(
            f"{quoted(text)} is not a confidence level. Type one such as 0.95, or 95%."
        )
    return level
