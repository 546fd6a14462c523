"""Nodes on their way through the clipboard."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from ..arrays import Indices
from ..spline.rules import Pin
from .axis import Axis
from .edits import add_curves, set_kind, with_ends_in_order
from .model import Document, Points
from .node_edits import Edited, insert_nodes


@dataclass(frozen=True)
class Clip:
    points: Points
    pins: Mapping[int, Pin] = field(default_factory=dict)


def copy_nodes(document: Document, nodes: Indices) -> Clip:
    part = document.curve.reordered(nodes)
    return Clip(part.nodes, part.pins)


def paste_nodes(document: Document, clip: Clip, selection: Indices) -> Edited:
    """Adds the nodes where they were copied from, or if others are in the way, beside that.

    On a graph they then follow the last node. On a path they go after the selection.
    """
    curve = document.curve
    pins = {i: pin for i, pin in clip.pins.items() if pin.suits(curve.dimensions)}
    (x, y), (own_x, own_y) = document.splined(clip.points), document.splined(curve.nodes)
    points = clip.points
    if curve.is_graph and np.isin(x, own_x).any():
        gap = (own_x[-1] - own_x[0]) / (len(own_x) - 1) if len(own_x) > 1 else 1.0
        points = Points(document.x_axis.true(x - x.min() + own_x[-1] + gap), points.y)
    elif np.isin(x + 1j * y, own_x + 1j * own_y).any():
        dx, dy = (np.ptp(values) / 20 or 1.0 for values in (own_x, own_y))
        points = document.true(x + dx, y + dy)
    return insert_nodes(document, points, int(selection[-1]) + 1 if len(selection) else None, pins)


def take_table(document: Document, table: Document) -> Document:
    """Adds a table's curves. The first fills the active curve if that is empty, under its settings.

    An axis that is bare, and has nothing on it yet, becomes the table's.
    """
    if not document.point_count:
        bare = (f"{name}_axis" for name, axis in document.axes.items() if axis == Axis())
        document = replace(document, **{name: getattr(table, name) for name in bare})
    if document.curve.nodes:
        return add_curves(document, *table.curves)
    first, *others = table.curves
    own = set_kind(document, first.kind).curve
    name = first.name if re.fullmatch(r"Curve \d+", own.name) else own.name
    filled = replace(own.with_nodes(first.nodes), name=name, pins=first.pins, data=first.data)
    added = add_curves(document.with_curve(with_ends_in_order(filled)), *others)
    return replace(added, active=document.active)
