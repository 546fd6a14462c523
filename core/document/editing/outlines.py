"""How far an edit has moved a curve that was to keep its shape, and the nodes that put it back."""

from dataclasses import replace

import numpy as np

from ...arrays import Complexes, Floats, paired
from ...progress import Progress, silent
from ...splines.limits.standing import Design
from ...splines.shapes.distances import path_distances
from ...splines.shapes.path import Path, Shape
from ...splines.shapes.spline import Spline
from ..model import Document

UNSEEN = 1e-3
"""A curve that has moved by less than this share of its size has kept its shape."""

MAX_NODES = 2000  # of a curve whose outline is worth taking
_EACH = 64  # points of an outline in each segment


def standing_shape(document: Document, progress: Progress = silent) -> Shape:
    """The active curve as it is drawn: without any requirements that cannot be met."""
    curve = document.curve
    design = Design(document.requirements(curve))
    return design.solve(document.ordinary(), curve.rules, False, lambda _: progress(0.0)).shape


def outline(shape: Shape, parameters: Floats) -> Complexes:
    """Points along a curve whose nodes lie at these parameters, as x + i·y in splined values."""
    places = np.arange(_EACH * (len(parameters) - 1) + 1) / _EACH
    return shape.position(np.interp(places, np.arange(len(parameters)), parameters))  # type: ignore[no-any-return]


def distance_moved(before: Complexes, document: Document, shape: Shape) -> float:
    """How far the active curve lies from the outline that it had, as a share of its size."""
    return float(_misses(_remaining(before, document), document, shape).max())


def with_outline(document: Document, before: Complexes, progress: Progress = silent) -> Document:
    """The active curve with nodes added on the outline that it had, until it follows that again."""
    curve, points = document.curve, _remaining(before, document)
    chosen = np.arange(0, len(points), _EACH)
    while True:
        misses = _misses(points, document, standing_shape(document, progress))
        strays = (np.maximum.reduceat(misses, chosen[:-1]) > UNSEEN / 2) & (np.diff(chosen) > 1)
        if not strays.any():
            return document
        progress(min(len(chosen) / len(points) * 8, 1))
        chosen = np.union1d(chosen, (chosen[:-1] + chosen[1:])[strays] // 2)
        kept = chosen[chosen < _EACH * len(curve.nodes)]  # a loop does not repeat its first node
        origins = np.where(kept % _EACH, -1, kept // _EACH)
        true = document.true(points.real[kept], points.imag[kept])
        x, y = (
            np.where(origins < 0, new, old[origins])
            for new, old in ((true.x, curve.nodes.x), (true.y, curve.nodes.y))
        )
        document = document.with_curve(curve.with_nodes(replace(true, x=x, y=y), origins))


def _remaining(points: Complexes, document: Document) -> Complexes:
    """The outline less any segment that the curve has lost, in the order of its nodes."""
    points = points[: _EACH * document.curve.segment_count + 1]
    return points[::-1] if document.curve.is_graph and points[-1].real < points[0].real else points


def _misses(points: Complexes, document: Document, shape: Shape) -> Floats:
    """Each point's distance from the shape. Axes that differ each count by their range."""
    sizes = np.array([np.ptp(points.real), np.ptp(points.imag)])
    are_alike = document.x_axis.unit == document.y_axis.unit and not document.curve.is_graph
    sizes = np.where(are_alike | (sizes == 0), sizes.max(), sizes)
    if isinstance(shape, Spline):
        line = np.array([shape.x[:-1], *np.outer([1, 0, 0], np.ones(len(shape.x) - 1))])
        shape = Path(replace(shape, y=shape.x, rows=line), shape)
    x, y = (
        replace(part, y=part.y / size, rows=part.rows / size)
        for part, size in zip(shape.components, sizes, strict=True)
    )
    scaled = paired(points.real / sizes[0], points.imag / sizes[1])
    return np.abs(path_distances(Path(x, y, shape.periodic), scaled.real, scaled.imag).distance)
