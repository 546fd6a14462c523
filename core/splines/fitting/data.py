"""The points to be fitted, in their document. `GraphData` and `PathData` hold what differs."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...arrays import Floats, Mask
from ...document.model import DataPoints, Document, Points
from ...progress import Progress
from ..interpolation.ends import End
from ..interpolation.rules import CORNER
from .goals import NodeCount, Smooth, Tolerance
from .residuals import residuals
from .smoother import Smoothed


@dataclass(frozen=True)
class FitData(ABC):
    """Points in true values, which the document's active curve is to follow within its limits."""

    document: Document
    points: DataPoints

    @abstractmethod
    def allowed(self, goal: Tolerance) -> Floats:
        """The largest error that each point may have, in true units."""

    @abstractmethod
    def automatic(self, progress: Progress) -> Document: ...

    @abstractmethod
    def within(self, goal: Tolerance, progress: Progress) -> Document: ...

    @abstractmethod
    def with_count(self, goal: NodeCount, progress: Progress) -> Document: ...

    @abstractmethod
    def refitted(self) -> Document: ...

    @abstractmethod
    def smoothed(self, goal: Smooth, progress: Progress) -> tuple[Document, Smoothed]: ...

    @abstractmethod
    def lam_range(self) -> Floats:
        """The λ that nearly interpolates, and the λ that leaves nearly no shape."""

    @abstractmethod
    def outliers(self, thorough: bool, progress: Progress) -> Mask: ...

    @abstractmethod
    def keeps_limits(self, fitted: Document) -> bool: ...

    @abstractmethod
    def excess_between(self, fitted: Document, goal: Tolerance) -> Floats:
        """For samples of the document's own curve: errors ÷ allowed that the samples may miss."""

    @cached_property
    def splined(self) -> tuple[Floats, Floats]:
        return self.document.splined(self.points)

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
        return self.points.sigma / self.document.y_axis.rate(self.splined[1])

    def sampled(self, t: Floats) -> "FitData":
        """The points of the document's own curve at these parameters."""
        z = self.document.solve().position(t)
        points = self.document.true(z.real, z.imag)
        return replace(self, points=DataPoints(points.x, points.y))

    def errors(self, fitted: Document) -> Floats:
        return np.abs(residuals(fitted, fitted.solve(), self.points).error)

    def with_nodes(
        self, nodes: Points, start: End, end: End, corners: Sequence[int] = ()
    ) -> Document:
        curve, pins = self.document.curve.with_nodes(nodes), dict.fromkeys(corners, CORNER)
        fitted = replace(curve, method="spline", least="bending", start=start, end=end, pins=pins)
        return self.document.with_curve(fitted)


def subdivided(knots: Floats, each: int) -> Floats:
    """The knots, with every segment cut into so many equal parts."""
    return np.append(knots[:-1, None] + np.diff(knots)[:, None] * np.arange(each) / each, knots[-1])


def binary_unit(values: Floats) -> float:
    """A power of two near the largest magnitude. Dividing by it rounds nothing."""
    return float(np.ldexp(0.5, np.frexp(np.abs(values).max())[1]))
