"""Lengths in the plane of a document, in words. They are in splined values."""

from ...numerals import rounded
from ..model import Document


def length_unit(document: Document) -> str:
    """The unit that both axes are splined in, or nothing if they differ."""
    across, up = ("decades" if axis.is_log else axis.unit for axis in document.axes.values())
    return across if across == up else ""


def length_text(document: Document, length: float, digits: int = 6) -> str:
    return f"{rounded(length, digits)} {length_unit(document)}".rstrip()
