"""Edits to the nodes as the rows of a spreadsheet, in true values."""

import numpy as np

from ...arrays import Floats
from ...splines.axes import Axis
from ...splines.points import Points
from ..model import Document
from .node_edits import Edited, arranged, insert_nodes, place_nodes


def write_cells(document: Document, row: int, x: Floats | None, y: Floats | None) -> Edited:
    """Writes one column or both, from a row down. Rows past the last become new nodes.

    On a graph, a node outside those rows gives way to a written pair that has its x.
    """
    curve, old = document.curve, document.curve.nodes
    rows = row + np.arange(len(next(column for column in (x, y) if column is not None)))
    added = max(int(rows[-1]) + 1 - len(old), 0)
    new = _beyond(document, old, added)
    nodes = [np.append(old.x, new.x), np.append(old.y, new.y)]
    for column, written in zip(nodes, (x, y), strict=True):
        column[rows] = column[rows] if written is None else written
    kept = np.arange(len(old) + added)
    if y is None:
        nodes[1][len(old) :] = curve.geometry.heights_at(old, Points(nodes[0][len(old) :], new.y))
    elif x is not None:
        kept = np.flatnonzero(np.isin(kept, rows) | ~curve.geometry.displaced(nodes[0], x))
    if not added and len(kept) == len(old):
        return place_nodes(document, rows, nodes[0][rows], nodes[1][rows])
    curve = curve.with_nodes(Points(*nodes).take(kept), np.where(kept < len(old), kept, -1))
    return arranged(document, curve, kept.searchsorted(rows))


def extend(document: Document, at_start: bool) -> Edited:
    """Adds a node before the first, or after the last."""
    nodes = document.curve.nodes
    new = _beyond(document, nodes.take(slice(None, None, -1 if at_start else 1)), 1)
    return insert_nodes(document, new, 0 if at_start else None)


def _beyond(document: Document, nodes: Points, count: int) -> Points:
    """Stand-ins for so many nodes after the last: level on a graph, straight on along a path."""
    x, y = _continued(document.x_axis, nodes.x, count), _continued(document.y_axis, nodes.y, count)
    return Points(x, document.curve.geometry.heights_beyond(nodes, y, document.curve.limits))


def _continued(axis: Axis, values: Floats, count: int) -> Floats:
    """So many more values, at the step between the last two, or 1 apart if there is none."""
    last = axis.splined(values[-2:]) if len(values) else np.array([-1.0])
    with np.errstate(over="ignore"):
        return axis.true(last[-1] + (last[-1] - last[0] or 1.0) * np.arange(1, count + 1))
