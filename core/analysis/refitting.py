"""Fitting a curve's data anew on its present knots, under other ends or another method."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from ..arrays import Floats, all_finite
from ..document.curve import Curve
from ..document.model import Document
from ..errors import BattenError
from ..splines.fitting.basis import DesignMatrix, NormalEquations
from ..splines.fitting.heights import fitted_heights
from ..splines.fitting.regression import WeightedPoints, run_means
from ..splines.interpolation.rules import Rules
from ..splines.live.curve import LiveCurve
from ..splines.points import DataPoints
from ..splines.shapes.distances import path_distances
from ..splines.shapes.path import Path, Shape
from .evidence import misses_at, point_weights, thinned
from .polynomial import Polynomial

_FIXED = 1e5  # the weight of a fixed point, against all the data together
_ROUNDS = 6  # on a path, where each fit moves the feet of the points
_MEANS = 20_000  # of runs of points, to which the single polynomial is fitted


class Refitter:
    """Finds the nodes with which each overlay fits the active curve's data best.

    `points` are the data in use, in splined values. While `roughly` is set, as in a drag, a sample
    stands in for very many of them. A smoothing fit has so many knots that least squares would
    chase the noise, so there the overlays are fitted to the smoothed values.
    """

    def __init__(self, document: Document, active: LiveCurve) -> None:
        curve, self._active, self.roughly = document.curve, active, False
        self._fit, self.is_smoothing = curve.fit, bool(curve.fit.freedom)
        used = curve.points_to_fit.take(curve.used)
        x, y = document.splined(used)
        sigma = None if used.sigma is None else used.sigma / document.y_axis.rate(y)
        self.points = curve.geometry.in_order(DataPoints(x, y, sigma))
        self._fixed = document.splined(curve.fit.through)
        self._origin = [float(part.y.mean()) for part in active.shape.components]
        self._shared: tuple[object, DataPoints, list[NormalEquations]] = None, self.points, []
        self._weight = 0.0  # of the points in those sums

    def serves(self, curve: Curve, active: LiveCurve) -> bool:
        """Whether it was made for this curve, with its data as they now are."""
        return active is self._active and curve.fit == self._fit

    @property
    def state(self) -> object:
        """All that the fits depend on. For most graphs that is the knots, and not the heights."""
        active = self._active
        by_knots = not (isinstance(active.shape, Path) or self.is_smoothing)
        return self.roughly, active.x.tobytes() if by_knots else active.version

    def settle(self) -> bool:
        """Ends a drag. Gives whether the fits were rough, and so must be made again."""
        rough, self.roughly = self.roughly, False
        return rough

    @np.errstate(all="ignore")
    def nodes(self, curve: Curve) -> tuple[Floats, Floats]:
        """The nodes for a curve's rules. A graph's keep their x."""
        rules, active, (targets, sums) = curve.rules, self._active, self._on_active_knots()
        heights, count = self._heights(active.ordinary.shape, rules, sums), len(active.x)
        if curve.is_graph:
            return active.x, heights[0]
        for _ in range(0 if self.roughly else _ROUNDS - 1):
            with suppress(BattenError):  # two nodes have met, so the last heights stand
                shape = curve.geometry.solve(heights[0][:count], heights[1][:count], rules)
                heights = self._heights(shape, rules, self._sums(shape, targets))
        return heights[0][:count], heights[1][:count]

    @np.errstate(all="ignore")
    def polynomial_heights(self) -> Floats:
        """The heights at the nodes of the least squares polynomial with as many unknowns."""
        x, y, (targets, _) = self._active.x, self._active.y, self._on_active_knots()
        weighted = WeightedPoints(targets.x, targets.y, point_weights(targets.sigma, len(targets)))
        starts = np.arange(0, len(targets), 1 + len(targets) // _MEANS)
        at, means, weights = run_means(weighted, starts)
        design = np.array([Polynomial(x, unit)(at) * np.sqrt(weights) for unit in np.eye(len(x))]).T
        if not all_finite(design):
            return y
        return y + np.linalg.lstsq(design, np.sqrt(weights) * means - design @ y, rcond=None)[0]

    def _on_active_knots(self) -> tuple[DataPoints, list[NormalEquations]]:
        """The points to fit, and their sums on the active curve's knots, which all rows share."""
        if self._shared[0] != self.state:
            shape = self._active.shape
            targets = thinned(self.points, shape) if self.roughly else self.points
            if self.is_smoothing:
                t, _ = misses_at(shape, shape.components[0], targets)
                smooth = shape.position(t.clip(shape.knots[0], shape.knots[-1]))
                targets = replace(targets, x=smooth.real, y=smooth.imag)
            self._weight = float(point_weights(targets.sigma, len(targets)).sum())
            self._shared = self.state, targets, self._sums(self._active.ordinary.shape, targets)
        return self._shared[1:]

    def _heights(self, shape: Shape, rules: Rules, sums: list[NormalEquations]) -> list[Floats]:
        h, found = shape.widths(), []
        for axis, (part, origin) in enumerate(zip(shape.components, self._origin, strict=True)):
            start = part.y - origin
            start[-1] = start[0] if rules.periodic else start[-1]
            own = rules.component(axis), sums[axis], self._weight
            found.append(origin + fitted_heights(h, start, *own, self.roughly))
        return found

    def _sums(self, shape: Shape, points: DataPoints) -> list[NormalEquations]:
        """The squared errors on a shape's knots, for each of its components less its origin."""
        x, y, weights = points.x, points.y, point_weights(points.sigma, len(points))
        if count := len(self._fixed[0]):
            x, y = np.append(x, self._fixed[0]), np.append(y, self._fixed[1])
            weights = np.append(weights, [_FIXED * weights.sum()] * count)
        t, values = (path_distances(shape, x, y).t, [x, y]) if isinstance(shape, Path) else (x, [y])
        order = np.argsort(t, kind="stable")
        design = DesignMatrix(t[order], shape.knots)
        return [
            design.normal_equations(weights[order], own[order] - origin)
            for own, origin in zip(values, self._origin, strict=True)
        ]
