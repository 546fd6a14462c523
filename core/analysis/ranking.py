"""Each overlay and the active curve, measured against the best truth at hand and ranked."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import EPSILON, Floats
from ..document.overlays import left_out_count
from ..errors import BattenError
from ..numerals import counted
from ..progress import Progress, silent
from ..splines.axes import Axes
from ..splines.points import Points
from .evidence import Errors, P, errors_against_function, errors_at, misses_at, thinned
from .matching import Reference, splined_reference
from .measures import bending_energy
from .overlay_curves import ActiveCurve, Figures, OverlayCurve
from .scene import Scene

# RMS errors within this share of the least are a tie. Leaving out is the weakest evidence.
_TIE = {"function": 0.05, "data": 0.01, "points": 0.05, "nodes": 0.1}
_CHANCE = 6.0  # two more unknowns lower χ² by more than this in only 5% of fits


class ComparisonRow(NamedTuple):
    title: str
    name: str  # as the command line spells it
    figures: Figures  # with its place as a true value
    errors: Errors | None
    active: bool
    least_bent: bool
    closest: bool


class Comparison:
    """One state of a scene's overlays. Each of its numbers is worked out when it is first read.

    `curves` are the rows. In a drag, a sample stands in for very many points.
    """

    def __init__(self, scene: Scene, dragging: bool = False, as_it_is: bool = True) -> None:
        """With `as_it_is`, the active curve has a row even beside its own ends fitted anew."""
        assert scene.active is not None
        self.scene, self.live, self.dragging = scene, scene.active, dragging
        self.document, self.evidence, self.curves = scene.document, scene.evidence, scene.overlays
        own = (o for o in self.curves if (o.is_active if as_it_is else o.is_chosen))
        self.active = next(own, None) or ActiveCurve(self.document.curve, self.live, self.curves)
        if self.active not in self.curves:
            self.curves.append(self.active)
        self.problem = ""  # why there are no errors, though there is evidence
        self.notes: list[str] = []  # on how the errors were found

    @cached_property
    def errors(self) -> dict[OverlayCurve, Errors]:
        """Each row's errors. There are none if the rows are only held against the active curve."""
        measure = {
            "function": self._against_function,
            "data": self._against_data,
            "points": self._against_points,
            "nodes": self._leaving_out,
        }.get(self.evidence)
        try:
            with np.errstate(all="ignore"):
                return dict(zip(self.curves, measure(), strict=True)) if measure else {}
        except BattenError as error:
            self.problem = str(error)
            return {}

    @cached_property
    def ranked(self) -> list[OverlayCurve]:
        """The rows by their RMS error, the closest first. The active curve wins an exact tie."""

        def place(row: OverlayCurve) -> tuple[float, bool]:
            rms = self.errors[row].rms
            return math.inf if math.isnan(rms) else rms, row is not self.active

        return sorted(self.errors, key=place)

    @cached_property
    def tie(self) -> float:
        """The share by which an RMS error may exceed the least, and still tie with it."""
        share = _TIE[self.evidence]
        if self.evidence == "data" and self.scene.refitter:
            spare = len(self.scene.refitter.points) - (
                self.document.curve.fit.freedom or len(self.live.x)
            )
            share = min(max(share, math.sqrt(1 + _CHANCE / max(spare, 1)) - 1), 0.25)
        return share

    @cached_property
    def tied(self) -> list[OverlayCurve]:
        """The closest row, and those that the evidence cannot tell from it."""
        if not self.errors:
            return []
        closest, *others = self.ranked
        most = self.errors[closest].rms * (1 + self.tie) + self.rounding
        return [closest, *(row for row in others if self.errors[row].rms <= most)]

    @cached_property
    def height(self) -> float:
        """The range of the active curve's values. For a path, the larger of the two."""
        ranges = (self.live.value_range(0, k) for k in range(len(self.live.shape.components)))
        return max(high - low for low, high in ranges)

    @cached_property
    def rounding(self) -> float:
        """An error below this is only rounding."""
        size = max(abs(part.y.item(0)) for part in self.live.shape.components)
        return 1e-13 * self.height + 16 * EPSILON * size

    @cached_property
    def least_bent(self) -> list[OverlayCurve]:
        """The rows with the least ∫S″². That leaves out a corner, so smooth curves go first."""
        running = [row for row in self.curves if row.smooth] or self.curves
        energies = [bending_energy(row.cached) for row in running]
        least = min(energies) * (1 + 1e-12)
        return [row for row, energy in zip(running, energies, strict=True) if energy <= least]

    @cached_property
    def reference(self) -> Reference:
        """The points to compare with, but for those beyond a graph's end nodes."""
        document, curve, knots = self.document, self.document.curve, self.live.shape.knots
        found = splined_reference(curve.reference, Axes(*document.axes.values()), curve.is_graph)
        if curve.is_graph:
            x, slack = found.points.x, 4 * EPSILON * max(abs(knots[0]), abs(knots[-1]))
            inside = (x >= knots[0] - slack) & (x <= knots[-1] + slack)
            found = found if inside.all() else found.take(inside)
        if not found.points:
            raise BattenError(
                f"None of the {counted(len(curve.reference), 'point')} lies between the end nodes. "
                "Give x and y for places on this curve."
            )
        if beyond := len(curve.reference) - len(found.points):
            self.notes.append(
                f"Left out {counted(beyond, 'point')} beyond the end nodes, where each program "
                "goes on in its own way."
            )
        return found

    def rows(self, progress: Progress = silent) -> list[ComparisonRow]:
        """Every figure of every row, which takes longer than their errors alone."""
        axis, rows = self.document.parameter_axis, []
        for done, row in enumerate(self.curves):
            progress(done / len(self.curves))
            figures = row.figures()
            figures = figures._replace(at=float(axis.true(figures.at)))
            marks = row is self.active, row in self.least_bent, row in self.ranked[:1]
            rows.append(ComparisonRow(row.title, row.name, figures, self.errors.get(row), *marks))
        return rows

    def _against_function(self) -> list[Errors]:
        from .known.error_bounds import MOST_SEGMENTS

        document, knots = self.document, self.live.shape.knots
        if len(knots) > MOST_SEGMENTS + 1:
            self.notes.append(f"The errors are estimated from about {MOST_SEGMENTS:,} segments.")
        graphs, axes = [row.values for row in self.curves], Axes(*document.axes.values())
        return errors_against_function(graphs, knots, document.curve.graph.function, axes)

    def _against_data(self) -> list[Errors]:
        assert self.scene.refitter is not None
        curve, data, x = self.document.curve, self.scene.refitter.points, self.live.x
        if curve.is_graph and curve.graph.outside == "nan":
            data = data.take((data.x >= x[0]) & (data.x <= x[-1]))
        if not data:
            raise BattenError("No data point in use lies between the end nodes.")
        if data.sigma is not None:
            self.notes.append(
                "In the RMS error, a point with a smaller uncertainty σ counts more, by 1/σ²."
            )
        if self.scene.refitter.is_smoothing:
            self.notes.append(
                "Each choice is fitted to the smoothed values, so that all are equally smooth."
            )
        if curve.kept_limits:
            self.notes.append("Only the active curve keeps the limits.")
        data = self._in_a_frame(data)
        return [errors_at(*self._misses(row, data), data.sigma, noisy=True) for row in self.curves]

    def _against_points(self) -> list[Errors]:
        points = self._in_a_frame(self.reference.points)
        return [errors_at(*self._misses(row, points)) for row in self.curves]

    def _leaving_out(self) -> list[Errors]:
        if self.document.curve.is_constrained:
            self.notes.append("This test ignores limits, straight segments and least jerk.")
        count = left_out_count(self.document.curve)
        return [row.errors_leaving_out(count) for row in self.curves]

    def _in_a_frame(self, points: P) -> P:
        sample = thinned(points, self.live.shape) if self.dragging else points
        if sample is not points:
            self.notes.append(f"During the drag, the errors are those of {len(sample):,} points.")
        return sample

    @staticmethod
    def _misses(row: OverlayCurve, points: Points) -> tuple[Floats, Floats]:
        return misses_at(row.cached.shape, row.values, points)
