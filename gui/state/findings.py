"""A place on the curve, as the panels' tables show it."""

from core.document.model import Document


def place_cell(document: Document, place: float) -> float | str:
    """A graph's true x, which may be a date, or a path's t, as a table's cell."""
    axis = document.parameter_axis
    return axis.short_text(place) if axis.scale == "date" else float(place)
