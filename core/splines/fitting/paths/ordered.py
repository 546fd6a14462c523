"""A path's points in their order, with the ones that must be nodes, scaled to about 1."""

from dataclasses import replace

import numpy as np

from ....arrays import Complexes, Indices, paired
from ....errors import BattenError
from ...interpolation.ends import PERIODIC, clamped
from ...interpolation.path import PARAMETERS, solve_path
from ...interpolation.rules import CORNER, Rules
from ...points import Points
from ..fitter import FittedCurve, Fitter, binary_unit
from ..requirements import PathRequirements
from ..residuals import ALIKE, axis_weights
from .parameters import PathParameters

_SAME = 1e-12  # of the path's size: points so close together differ by rounding only
_GRID = 2.0**36


class OrderedData:
    """`points` are x + i·y, with no two neighbours alike; `source` has their first indices.

    `corners` index the points that are nearest to the curve's corners. A loop starts at one.
    """

    def __init__(self, fitter: Fitter[PathRequirements]) -> None:
        self.fitter, self.closed = fitter, fitter.requirements.periodic
        self.weights = axis_weights(fitter.points, fitter.requirements.axes)
        # Chords in unlike units mean nothing. Only the uniform parameter does not measure them.
        self.parameter = fitter.requirements.parameter if self.weights == ALIKE else "uniform"
        z = self._weighted(fitter.points)
        self.source = _distinct(z, self.closed)
        least, kind = (3, "loop") if self.closed else (2, "path")
        if len(self.source) < least:
            raise BattenError(
                f"A fit of a {kind} needs at least {least} different points, "
                f"and this has {len(self.source)}. Add some points."
            )
        self.origin = z[0]
        size = np.abs(z - self.origin).max()
        self.unit = binary_unit(size) if self.weights == ALIKE else float(size)
        self.corners = self._corners(z[self.source])
        if self.closed and len(self.corners):
            self.source = np.roll(self.source, -self.corners[0])
            self.corners = self.corners - self.corners[0]
        self.points = (z[self.source] - self.origin) / self.unit
        if self.weights != ALIKE:  # the search magnifies the rounding that a change of unit brings
            self.points = np.round(self.points * _GRID) / _GRID
        self.sigma = fitter.sigma[self.source]

    @property
    def fixed_points(self) -> Indices:
        """The points that must be nodes: the corners, and the ends of an open path."""
        return self.corners if self.closed else np.union1d(self.corners, [0, len(self.points) - 1])

    def separated(self, nodes: Indices) -> Indices:
        """These points, and others until there are enough for a path and no neighbours coincide."""
        z, n, nodes = self.points, len(self.points), np.union1d(nodes, [0])
        while True:
            stops = np.append(nodes, n) if self.closed else nodes
            coincide = np.abs(np.diff(z[stops % n])) <= _SAME
            if not coincide.any() and len(nodes) >= 2 + self.closed:
                return nodes
            i = coincide.argmax() if coincide.any() else np.diff(stops).argmax()
            between = z[stops[i] + 1 : stops[i + 1]]
            away = np.minimum(abs(between - z[stops[i]]), abs(between - z[stops[i + 1] % n]))
            if not len(between) or away.max() <= _SAME:
                return np.arange(n)
            nodes = np.union1d(nodes, [stops[i] + 1 + away.argmax()])

    def through(self, nodes: Indices) -> PathParameters:
        """The path through these of the points."""
        fixed = np.isin(nodes, self.fixed_points)
        params = PathParameters(self.points[nodes], fixed, self.closed, self.parameter)
        return replace(params, tangents=params.end_tangents)

    def curve(self, params: PathParameters) -> FittedCurve:
        """The path with these parameters, as ordinary nodes in true values."""
        z = self._unweighted(params.nodes * self.unit + self.origin)
        scale = self.unit ** (1 - PARAMETERS[self.parameter])
        tangents = self._unweighted(params.end_tangents * scale)
        start, end = (PERIODIC if self.closed else clamped(v.real, v.imag) for v in tangents)
        rules = Rules("spline", start, end, dict.fromkeys(params.corners.tolist(), CORNER))
        return self.solved(self.fitter.requirements.axes.true(z.real, z.imag), rules)

    def solved(self, nodes: Points, rules: Rules) -> FittedCurve:
        x, y = self.fitter.requirements.axes.splined(nodes)
        return FittedCurve(nodes, rules, solve_path(x, y, rules, self.parameter), self.parameter)

    def _weighted(self, points: Points) -> Complexes:
        x, y = self.fitter.requirements.axes.splined(points)
        return paired(x * self.weights[0], y * self.weights[1])

    def _unweighted(self, z: Complexes) -> Complexes:
        return paired(z.real / self.weights[0], z.imag / self.weights[1])

    def _corners(self, z: Complexes) -> Indices:
        corners = self._weighted(self.fitter.requirements.corners)
        nearest = np.unique([np.abs(z - corner).argmin() for corner in corners]).astype(int)
        return nearest if self.closed else nearest[(nearest > 0) & (nearest < len(z) - 1)]


def _distinct(z: Complexes, closed: bool) -> Indices:
    """The points that differ by more than rounding from the one before."""
    if not len(z):
        return np.empty(0, np.intp)
    size = np.abs(z - z[0]).max()
    if not np.isfinite(size):
        raise BattenError("The path overflows: its points are too far apart. Rescale them.")
    if 0 < size < 1e-280:
        raise BattenError("The path underflows: its points are too close together. Rescale them.")
    kept = np.flatnonzero(np.append(True, np.abs(np.diff(z)) > _SAME * size))
    repeats_start = closed and len(kept) > 1 and abs(z[kept[-1]] - z[0]) <= _SAME * size
    return kept[:-1] if repeats_start else kept
