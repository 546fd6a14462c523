"""The single polynomial through all the nodes, whose oscillation splines avoid."""

import numpy as np

from ..arrays import Floats
from ..splines.interpolation.methods import hermite_coefficients
from ..splines.shapes.spline import Spline

_PIECES = 48  # to a segment, which keeps the cubic stand-in within about 1e-6 of the swing


class Polynomial:
    """In barycentric form: p(x) = ℓ(x) Σ wⱼ yⱼ / (x − xⱼ), with ℓ(x) = Π (x − xⱼ)."""

    def __init__(self, x: Floats, y: Floats) -> None:
        self.x, self.y = x.copy(), y.copy()
        self._unit = (x[-1] - x[0]) / 4  # an interval of length 4 keeps the products near 1
        gaps = (x[:, None] - x) / self._unit + np.eye(len(x))
        with np.errstate(all="ignore"):
            self._weights = 1 / gaps.prod(axis=1)
            # This matrix takes a polynomial's values at the nodes to its slopes there.
            self._slopes = self._weights / self._weights[:, None] / gaps / self._unit
            self._slopes -= np.diag(self._slopes.sum(axis=1))

    def __call__(self, x: Floats, derivative: int = 0) -> Floats:
        with np.errstate(all="ignore"):
            values = self.y - self.y[0]
            for _ in range(derivative):
                values = self._slopes @ values
            gaps = (x[:, None] - self.x) / self._unit
            result = gaps.prod(axis=1) * ((1 / gaps) @ (self._weights * values))
        point, node = np.nonzero(gaps == 0)
        if derivative == 0:
            result, values = result + self.y[0], self.y
        result[point] = values[node]
        return result

    def left_out_misses(self) -> Floats:
        """At each node, the polynomial through the others less that node's y."""
        with np.errstate(all="ignore"):
            return -(self._weights @ (self.y - self.y[0])) / self._weights

    def bending_energy(self) -> float:
        """∫p″² dx, by a Gauss rule that is exact for its degree."""
        points, weights = np.polynomial.legendre.leggauss(len(self.x))
        half = 2 * self._unit
        with np.errstate(all="ignore"):
            return float(half * weights @ self(self.x[0] + half * (points + 1), 2) ** 2)

    def as_spline(self) -> Spline:
        """Many short cubics that follow it, so that it is drawn and measured like any curve."""
        steps = np.arange(_PIECES) / _PIECES
        x = np.unique(np.append(self.x[:-1, None] + np.diff(self.x)[:, None] * steps, self.x[-1]))
        y = self(x)
        with np.errstate(all="ignore"):
            return Spline(x, y, hermite_coefficients(np.diff(x), y, self(x, 1)))
