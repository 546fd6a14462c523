"""What a fit must heed besides its points and its goal. All values are true ones."""

from dataclasses import dataclass, field

from ..axes import Axes
from ..interpolation.ends import End
from ..limits.limit import Limits
from ..points import NO_POINTS, Points


@dataclass(frozen=True)
class FitRequirements:
    """What is asked of a graph and of a path alike."""

    axes: Axes = field(default_factory=Axes)
    limits: Limits = ()  # those that the curve must keep
    start: End | None = None  # an end condition that is given; without one the fit finds the slope
    end: End | None = None
    through: Points = NO_POINTS  # the fixed points, which the curve must pass through
    periodic: bool = False  # a graph that repeats, or a closed path
    robust: bool = False  # whether outliers are left out
    absolute_sigma: bool = False  # the uncertainties are the noise itself, not only in proportion


@dataclass(frozen=True)
class GraphRequirements(FitRequirements):
    """For a graph. A refit keeps the x of the present `nodes`, and a periodic fit their period."""

    nodes: Points = NO_POINTS


@dataclass(frozen=True)
class PathRequirements(FitRequirements):
    """For a path, which stays sharp at the points that are nearest to its `corners`."""

    parameter: str = "chord"
    corners: Points = NO_POINTS
