"""What the public `fit` gives: a `Spline` that knows how it stands to its points."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from numpy.typing import ArrayLike

from ...arrays import Floats, Mask, paired, read_only, real_array
from ...errors import BattenError
from ...numerals import counted
from ...progress import Progress, silent
from ..points import DataPoints
from ..shapes.spline import Spline
from .band import Band
from .fit import FitResult
from .fitter import FittedCurve
from .goals import Goal
from .requirements import FitRequirements

_LazyBand = Band | str | Callable[[Progress], Band]  # a band, why there is none, or how to find it


@dataclass(frozen=True)
class FitRecipe:
    """How a fit was made, so that the editor can make it again."""

    curve: FittedCurve
    goal: Goal
    requirements: FitRequirements


@dataclass(frozen=True, eq=False, repr=False)
class FittedSpline(Spline):
    data: DataPoints = field(kw_only=True)
    _errors: Floats = field(kw_only=True)
    _warnings: Sequence[str] = field(kw_only=True)
    _bands: list[_LazyBand] = field(kw_only=True)  # just one, which copies of the curve share

    @classmethod
    def near(
        cls, s: Spline, data: DataPoints, errors: Floats, warnings: Sequence[str], band: _LazyBand
    ) -> "FittedSpline":
        known: dict[str, Any] = {"_errors": errors, "_warnings": warnings, "_bands": [band]}
        return cls(s.x, s.y, s.rows, s.periodic, s.outside, data=data, **known)

    @classmethod
    def of(
        cls, result: FitResult, data: DataPoints, goal: Goal, requirements: FitRequirements
    ) -> "FittedSpline":
        data, told = data.flagged("outlier", result.outliers), list(map(str, result.warnings))
        shape = result.curve.shape.components[0]
        fitted = cls.near(shape, data, result.residuals.error, told, result.band)
        return fitted.made_from(FitRecipe(result.curve, goal, requirements))

    def __repr__(self) -> str:
        return f"{super().__repr__()[:-1]}, fitted to {counted(len(self.data), 'point')}>"

    def _repr_svg_(self) -> str:
        return self._thumbnail(paired(self.data.x, self.data.y))

    def __copy__(self) -> "FittedSpline":
        """Unlike pickling, this leaves the band to be found when it is needed."""
        vars(same := object.__new__(type(self))).update(vars(self))
        return same

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_bands": [self.band_or_reason]}

    @property
    def residuals(self) -> Floats:
        """y − S(x) at each point, in the order given."""
        return read_only(self._errors)

    @property
    def outliers(self) -> Mask:
        """Which points look like outliers. A robust fit has left them out."""
        return read_only(self.data.flags("outlier"))

    @property
    def warnings(self) -> list[str]:
        """What the fit's own check has found wrong. A sound fit has none."""
        return list(self._warnings)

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

    @property
    def band_or_reason(self) -> Band | str:
        if callable(band := self._bands[0]):
            try:
                band = band(silent)
            except BattenError as error:
                band = str(error)
            self._bands[0] = band
        return band

    @property
    def _band(self) -> Band:
        if isinstance(band := self.band_or_reason, str):
            raise BattenError(band)
        return band


def _like(given: Floats, edges: tuple[Floats, Floats]) -> tuple[Any, Any]:
    """Two numbers for a number, and else two arrays of its shape."""
    low, high = (edge.reshape(given.shape) if given.ndim else float(edge[0]) for edge in edges)
    return low, high
