"""What every goal needs of a kind of curve. `GraphFitter` and `PathFitter` provide it."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Generic, TypeVar

import numpy as np

from ...arrays import Floats, Mask
from ...notices import Part
from ...progress import Progress
from ..interpolation.rules import Rules
from ..limits.checking import broken_segments
from ..limits.limit import Limits, splined_limits
from ..points import DataPoints, Points
from ..shapes.path import Shape
from .band import Band
from .goals import Goal, NodeCount, Smooth, Tolerance
from .requirements import FitRequirements
from .residuals import point_residuals

R = TypeVar("R", bound=FitRequirements)


@dataclass(frozen=True)
class FittedCurve:
    """Ordinary nodes in true values, the rules that join them, and the shape that those give."""

    nodes: Points
    rules: Rules
    shape: Shape
    parameter: str = "chord"  # of a path
    lam: float | None = None  # the λ of a smoothing spline
    freedom: int = 0  # its degrees of freedom, which are fewer than its nodes


@dataclass(frozen=True)
class Fitter(ABC, Generic[R]):
    """Meets each goal for these points, which are in true values and are all to be followed."""

    points: DataPoints
    requirements: R
    memo: dict[object, Any] = field(default_factory=dict)  # what is known of the points so far

    @abstractmethod
    def allowed(self, goal: Tolerance) -> Floats:
        """The largest error that each point may have, in true units."""

    @abstractmethod
    def automatic(self, progress: Progress) -> FittedCurve: ...

    @abstractmethod
    def within(self, goal: Tolerance, progress: Progress) -> FittedCurve: ...

    @abstractmethod
    def with_count(self, goal: NodeCount, progress: Progress) -> FittedCurve: ...

    @abstractmethod
    def refitted(self) -> FittedCurve: ...

    @abstractmethod
    def smoothed(self, goal: Smooth, progress: Progress) -> FittedCurve: ...

    @abstractmethod
    def lam_range(self) -> Floats:
        """The λ that nearly interpolates, and the λ that leaves nearly no shape."""

    @abstractmethod
    def outliers(self, progress: Progress) -> Mask: ...

    @abstractmethod
    def band(self, curve: FittedCurve, goal: Goal, progress: Progress) -> Band:
        """How sure a curve fitted to the points is. Raises `BattenError` if that is unknown."""

    @abstractmethod
    def other_ways(self) -> list[Part]:
        """What else may help a fit that misses these points, as the ends of a sentence "Try …"."""

    @abstractmethod
    def excess_between(self, original: Shape, fitted: Shape, goal: Tolerance) -> Floats:
        """Where the points are samples of `original`: the errors ÷ allowed that they may miss."""

    @cached_property
    def splined(self) -> tuple[Floats, Floats]:
        return self.requirements.axes.splined(self.points)

    @cached_property
    def limits(self) -> Limits:
        """The limits to keep, in splined values."""
        return splined_limits(self.requirements.limits, self.requirements.axes, self.period)

    @property
    def period(self) -> tuple[float, float] | None:
        """The first and the last splined x of a graph that repeats."""
        return None

    @cached_property
    def sigma_unit(self) -> float:
        """A usual uncertainty, in splined values."""
        return 1.0 if self.points.sigma is None else float(np.median(self._splined_sigma))

    @cached_property
    def sigma(self) -> Floats:
        """Each point's uncertainty, in units of `sigma_unit`."""
        if self.points.sigma is None:
            return np.ones(len(self.points))
        return (self._splined_sigma / self.sigma_unit).clip(1e-6, 1e30)

    @property
    def _splined_sigma(self) -> Floats:
        return self.points.sigma / self.requirements.axes.y.rate(self.splined[1])

    def with_fixed_points(self) -> "Fitter[R]":
        """The fitter that has the fixed points among its own, so that the curve reaches them."""
        return self

    def keeps_limits(self, curve: FittedCurve) -> bool:
        return not broken_segments(curve.shape, self.limits).any()

    def sampled(self, shape: Shape, t: Floats) -> "Fitter[R]":
        """The fitter for the points of a shape at these parameters."""
        z = shape.position(t)
        points = self.requirements.axes.true(z.real, z.imag)
        return replace(self, points=DataPoints(points.x, points.y), memo={})

    def errors(self, shape: Shape) -> Floats:
        return np.abs(point_residuals(shape, self.points, self.requirements.axes).error)


def subdivided(knots: Floats, each: int) -> Floats:
    """The knots, with every segment cut into so many equal parts."""
    return np.append(knots[:-1, None] + np.diff(knots)[:, None] * np.arange(each) / each, knots[-1])


def binary_unit(values: Floats) -> float:
    """A power of two near the largest magnitude. Dividing by it rounds nothing."""
    return float(np.ldexp(0.5, np.frexp(np.abs(values).max())[1]))
