"""What the public `fit` gives: a `Spline` that knows how it stands to its points."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from numpy.typing import ArrayLike

from ...arrays import Floats, Mask, read_only, real_array
from ...progress import silent
from ..shapes.spline import Spline
from .band import Band
from .fit import FitResult


@dataclass(frozen=True, eq=False, repr=False)
class FittedSpline(Spline):
    _result: FitResult = field(kw_only=True)

    @classmethod
    def of(cls, result: FitResult) -> "FittedSpline":
        s = result.curve.shape.components[0]
        return cls(s.x, s.y, s.rows, s.periodic, s.outside, _result=result)

    @property
    def residuals(self) -> Floats:
        """y − S(x) at each point, in the order given."""
        return read_only(self._result.residuals.error)

    @property
    def outliers(self) -> Mask:
        """Which points look like outliers. A robust fit has left them out."""
        return read_only(self._result.outliers)

    @property
    def warnings(self) -> list[str]:
        """What the fit's own check has found wrong. A sound fit has none."""
        return list(map(str, self._result.warnings))

    def band(self, x: ArrayLike, level: float = 0.95, of: str = "curve") -> tuple[Any, Any]:
        """The low and the high edge at x, between which the true curve lies with this confidence.

        With `of="points"`, they are the edges between which a new point will fall. Both are NaN
        beyond the data. A fit to a tolerance, or to exact data, has no band and says why.
        """
        given = real_array(x, "x")
        return _like(given, self._band.edges(given.ravel(), level, of))

    def inverse_band(self, y: ArrayLike, level: float = 0.95, repeats: int = 1) -> tuple[Any, Any]:
        """The least and the greatest x for a new measured y, or for a mean of so many `repeats`.

        One is infinite if the data end before it is reached. Both are NaN for a y far out of range.
        """
        given = real_array(y, "y")
        return _like(given, self._band.read_back(given.ravel(), level, repeats))

    @cached_property
    def _band(self) -> Band:
        return self._result.band(silent)


def _like(given: Floats, edges: tuple[Floats, Floats]) -> tuple[Any, Any]:
    """Two numbers for a number, and else two arrays of its shape."""
    low, high = (edge.reshape(given.shape) if given.ndim else float(edge[0]) for edge in edges)
    return low, high
