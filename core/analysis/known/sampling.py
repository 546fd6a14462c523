"""The edits that put a graph's nodes on a known function, and clamp its ends to it."""

import math
from dataclasses import replace

import numpy as np

from ...arrays import Floats
from ...document.curve import Curve
from ...document.model import Document
from ...errors import BattenError, quoted
from ...numerals import counted, rounded, shortest
from ...splines.interpolation.ends import NATURAL, PERIODIC, clamped
from ...splines.interpolation.graph import ends_match
from ...splines.points import Points
from .formula import parse_formula
from .regularity import checked_range, regularity

MAX_NODES = 5_000_000


def sample_function(
    document: Document,
    text: str,
    span: tuple[float, float] | None = None,
    count: int | None = None,
) -> Document:
    """The active graph with its nodes on f, without its pins.

    With neither `span` nor `count` the nodes keep their x. Otherwise they are evenly spaced, and
    the one that is not given stays as it is. Periodic ends become natural unless f's ends match.
    """
    curve, formula = _graph(document), parse_formula(text)
    x = curve.nodes.x
    if (span is None or count is None) and not curve.solvable:
        raise BattenError("The curve has too few nodes to keep. Give a range and a node count.")
    if span is not None or count is not None:
        low, high = span or (x[0], x[-1])
        x = evenly_spaced(low, high, len(x) if count is None else count)
    regularity(formula, float(x[0]), float(x[-1]))
    y = formula(x)
    if curve.start == PERIODIC and ends_match(y):
        y[-1] = y[0]
    elif curve.start == PERIODIC:
        curve = replace(curve, start=NATURAL, end=NATURAL)
    return _solvable(document, _with_function(curve.with_nodes(Points(x, y)), formula.text))


def set_function(document: Document, text: str) -> Document:
    """The active graph with f as its known function, and its nodes as they are."""
    return document.with_curve(_with_function(_graph(document), parse_formula(text).text))


def clamp_to_function(document: Document) -> Document:
    """The active graph with both ends at the true slopes of its function."""
    curve = _graph(document)
    if not curve.graph.function or not curve.solvable:
        raise BattenError(
            "The curve has no known function f(x) to take its end slopes from. Give one first."
        )
    if not curve.has_ends:
        raise BattenError(
            f"The {curve.method} method chooses its own end slopes. Use the cubic spline."
        )
    ends = curve.nodes.x[[0, -1]].tolist()
    slopes = parse_formula(curve.graph.function).end_slopes(*ends)
    for x, slope in zip(ends, slopes, strict=True):
        if not math.isfinite(slope):
            raise BattenError(
                f"f has no finite slope at x = {rounded(x)} to clamp to. "
                "Move that end, or choose another end condition."
            )
    # A pin on an end node would override the clamp.
    pins = {i: pin for i, pin in curve.pins.items() if 0 < i < len(curve.nodes) - 1}
    start, end = map(clamped, slopes)
    return _solvable(document, replace(curve, start=start, end=end, pins=pins))


def evenly_spaced(low: float, high: float, count: int) -> Floats:
    """So many x from low to high. Weighted means make tenths 0.3, not 0.30000000000000004."""
    low, high = checked_range(low, high)
    if not isinstance(count, int | np.integer) or not 2 <= count <= MAX_NODES:
        raise BattenError(f"{quoted(count)} is not a node count. Give one from 2 to {MAX_NODES:,}.")
    steps = np.arange(float(count))
    with np.errstate(all="ignore"):
        x = (low * steps[::-1] + high * steps) / (count - 1)
        x[0], x[-1] = low, high
        if (x[1:] > x[:-1]).all():
            return x
    raise BattenError(
        f"The range from {shortest(low)} to {shortest(high)} is too narrow to tell "
        f"{counted(count, 'node')} apart. Use fewer nodes, or another range."
    )


def _graph(document: Document) -> Curve:
    if not document.curve.is_graph:
        raise BattenError("A known function f(x) needs a graph. Convert this path to one first.")
    if document.has_log:
        raise BattenError(
            "A known function f(x) needs linear axes, since on a logarithmic one the curve is "
            "built from the logarithms."
        )
    return document.curve


def _with_function(curve: Curve, text: str) -> Curve:
    return replace(curve, geometry=replace(curve.graph, function=text), against="")


def _solvable(document: Document, curve: Curve) -> Document:
    document.ordinary(curve)  # refuses a curve that overflows
    return document.with_curve(curve)
