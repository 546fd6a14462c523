"""The two axes together: from points in true values to the values that are splined, and back."""

from typing import NamedTuple

from ..arrays import Floats
from ..document.axis import Axis
from ..document.points import Points


class Axes(NamedTuple):
    """The x axis and the y axis."""

    x: Axis = Axis()
    y: Axis = Axis()

    def splined(self, points: Points) -> tuple[Floats, Floats]:
        return self.x.splined(points.x), self.y.splined(points.y)

    def true(self, x: Floats, y: Floats) -> Points:
        return Points(self.x.true(x), self.y.true(y))
