"""A solved curve is one of two shapes: a graph y(x), or a path (x(t), y(t))."""

from collections.abc import Sequence

from .path import Path
from .piecewise import Spline

Shape = Spline | Path


def from_components(components: Sequence[Spline]) -> Shape:
    first, *others = components
    return Path(first, others[0], first.periodic) if others else first
