"""The public way to fit a graph y(x)."""

from numpy.typing import ArrayLike

from ..arrays import finite_pairs
from ..errors import BattenError
from ..spline.piecewise import Spline


def fit(
    x: ArrayLike,
    y: ArrayLike,
    tolerance: float | None = None,
    *,
    nodes: int | None = None,
    smooth: float | str | None = None,
) -> Spline:
    """A spline near the points (x, y), which may be in any order and may repeat an x.

    Give one goal. With `tolerance`, |S(x) − y| is within it at every point, on few nodes. With
    `nodes`, so many are placed for the least squared error. With `smooth`, which is λ or "auto",
    S minimises Σ(y − S)² + λ∫S″².

    >>> fit(range(100), [x**3 for x in range(100)], tolerance=0.001).x.tolist()
    [0.0, 99.0]
    """
    # Imported here so that a program which only interpolates does not wait for them.
    from ..document.model import Curve, DataPoints, Document
    from .curves import fit_curve
    from .goals import Goal, NodeCount, Smooth, Tolerance, parse_smoothing

    if sum(option is not None for option in (tolerance, nodes, smooth)) != 1:
        raise BattenError("A fit takes one goal. Give just one of tolerance, nodes and smooth.")
    goal: Goal
    if tolerance is not None:
        goal = Tolerance(tolerance)
    elif nodes is not None:
        goal = NodeCount(nodes)
    else:
        goal = parse_smoothing(smooth) if isinstance(smooth, str) else Smooth(smooth)
    document = Document((Curve(data=DataPoints(*finite_pairs(x, y))),))
    return fit_curve(document, goal).document.solve().components[0]
