"""What the public `fit` gives: a `Spline` that knows how it stands to its points."""

from dataclasses import dataclass, field

from ...arrays import Floats, Mask, read_only
from ..shapes.spline import Spline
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
        return [str(warning) for warning in self._result.warnings]
