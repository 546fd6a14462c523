"""The points to be fitted, in their document. `GraphData` and `PathData` hold what differs."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import Floats
from ..document.model import Document, Points
from ..progress import Progress
from ..spline.ends import End
from ..spline.rules import CORNER
from .goals import NodeCount, Smooth, Tolerance
from .residuals import residuals


@dataclass(frozen=True)
class FitData(ABC):
    """Points in true values, which the document's active curve is to follow."""

    document: Document
    points: Points

    @abstractmethod
    def allowed(self, goal: Tolerance) -> Floats:
        """The largest error that each point may have, in true units."""

    @abstractmethod
    def within(self, goal: Tolerance, progress: Progress) -> Document: ...

    @abstractmethod
    def with_count(self, goal: NodeCount, progress: Progress) -> Document: ...

    @abstractmethod
    def smoothed(self, goal: Smooth) -> tuple[Document, float]:
        """The document with the smoothing spline, and its λ."""

    @abstractmethod
    def lam_range(self) -> Floats:
        """The λ that nearly interpolates, and the λ that leaves nearly no shape."""

    @abstractmethod
    def excess_between(self, fitted: Document, goal: Tolerance) -> Floats:
        """For samples of the document's own curve: errors ÷ allowed that the samples may miss."""

    @cached_property
    def splined(self) -> tuple[Floats, Floats]:
        return self.document.splined(self.points)

    def true(self, x: Floats, y: Floats) -> Points:
        return Points(self.document.x_axis.true(x), self.document.y_axis.true(y))

    def sampled(self, t: Floats) -> "FitData":
        """The points of the document's own curve at these parameters."""
        z = self.document.solve().position(t)
        return replace(self, points=self.true(z.real, z.imag))

    def errors(self, fitted: Document) -> Floats:
        return np.abs(residuals(fitted, fitted.solve(), self.points).error)

    def with_nodes(
        self, nodes: Points, start: End, end: End, corners: Sequence[int] = ()
    ) -> Document:
        pins = dict.fromkeys(corners, CORNER)
        return self.document.with_curve(
            replace(
                self.document.curve, nodes=nodes, method="spline", start=start, end=end, pins=pins
            )
        )


def subdivided(knots: Floats, each: int) -> Floats:
    return np.append(knots[:-1, None] + np.diff(knots)[:, None] * np.arange(each) / each, knots[-1])


def binary_unit(values: Floats) -> float:
    """A power of two near the largest magnitude. Dividing by it rounds nothing."""
    return float(np.ldexp(0.5, np.frexp(np.abs(values).max())[1]))
