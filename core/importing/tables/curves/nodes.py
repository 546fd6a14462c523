"""From a curve's points, as the file has them, to nodes that can be solved."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from ....arrays import Floats, Indices
from ....document.curve import GEOMETRIES, Curve, Fit
from ....document.editing.blanks import set_aside
from ....errors import BattenError
from ....notices import Notice, Option, Part
from ....numerals import counted, shortest
from ....splines.axes import Axis
from ....splines.interpolation.path import ends_meet
from ....splines.interpolation.rules import CORNER
from ....splines.points import DataPoints, Points
from ..cells.order import direction
from ..options import ImportOptions, NeedsOption
from ..table.source import Source
from .outlines import detect_kind, has_sharp_seam, only_wavers
from .raw_curve import RawCurve

_AS_PATH = Option("kind", "path")
_KEEP_ORDER = Notice(" Use ", _AS_PATH, " to keep their order.")
_OUTLINES = {
    "path": Notice("an open path. Use ", Option("kind", "loop"), " to close it"),
    "loop": Notice("a closed loop. Use ", _AS_PATH, " to leave it open"),
}


def _means(y: Floats, starts: Indices, counts: Indices) -> Floats:
    """Taken about each first value, so that equal values keep every digit."""
    halves = (y / 2 - np.repeat(y[starts], counts) / 2) / np.repeat(counts, counts)
    half = np.add.reduceat(halves, starts)
    return np.where(np.isfinite(2 * half), y[starts] + 2 * half, y[starts] + half + half)


_MERGES: dict[str, Callable[[Floats, Indices, Indices], Floats]] = {
    "mean": _means,
    "first": lambda y, starts, counts: y[starts],
    "last": lambda y, starts, counts: y[starts + counts - 1],
}


@dataclass
class CurveBuilder:
    """Makes curves, and notes each change to the points that the user should know of."""

    source: Source
    options: ImportOptions
    x_axis: Axis
    y_axis: Axis
    notices: list[Part] = field(default_factory=list)
    _has_outline: bool = False
    _keeps_all: bool = False  # every point of the present curve stays, as data for a fit

    def curve(self, points: RawCurve) -> Curve:
        points = self._without_blanks(points)
        self._check_positive(points)
        self._keeps_all = self.options.fitting or self.options.replicates
        kind = self.options.kind or self._detect_kind(points)
        return self._graph(points) if kind == "graph" else self._outline(points, kind)

    def _without_blanks(self, points: RawCurve) -> RawCurve:
        """A blank, measured at x = 0, has no place on a logarithmic axis."""
        blank = points.x == 0
        if not (self.x_axis.is_log and blank.any()) or len(np.unique(points.x)) < 3:
            return points
        place = self.source.place(np.unique(points.lines[blank]).tolist())
        self.notices.append(f"{place}: {set_aside(int(blank.sum()))}")
        return points[~blank]

    def _splined(self, points: RawCurve) -> tuple[Floats, Floats]:
        return self.x_axis.splined(points.x), self.y_axis.splined(points.y)

    def _check_positive(self, points: RawCurve) -> None:
        for name, axis, values in (("x", self.x_axis, points.x), ("y", self.y_axis, points.y)):
            if axis.is_log and (values <= 0).any():
                i = int((values <= 0).argmax())
                raise NeedsOption(
                    f"{self.source.place([points.lines[i]])}: {name} = {shortest(values[i])} has "
                    "no logarithm. ",
                    Notice(f"Remove that point, or leave {name} out of ", Option("log"), "."),
                    option="log",
                )

    def _detect_kind(self, points: RawCurve) -> str:
        if points.airfoil:
            self.notices.append(
                f"{self.source.name}: the airfoil's two surfaces were joined into one open path, "
                "from trailing edge to trailing edge."
            )
            return "path"
        if self.x_axis.is_date or self.options.replicates or (points.x[1:] > points.x[:-1]).all():
            return "graph"
        x, y = self._splined(_without_duplicates(points))
        kind = detect_kind(x, y)
        if kind != "graph" and only_wavers(x, y) and not self.options.wants_path:
            self._keeps_all = True
            return "graph"
        if kind == "graph" and self._has_outline and not direction(points.x, strictly=False):
            kind = "path"  # too short to tell by itself
        if kind != "graph":
            self._has_outline = True
            kept = (
                f"{self.label(points)}: x goes back and forth, so the points were joined in "
                "order, as "
            )
            self.notices.append(
                Notice(
                    kept, _OUTLINES[kind], ", or ", Option("kind", "graph"), " to sort them by x."
                )
            )
        return kind

    def label(self, points: RawCurve) -> str:
        return f"{self.source.name}, {points.name}" if points.name else self.source.name

    def _graph(self, points: RawCurve) -> Curve:
        x = points.x
        if (x[1:] < x[:-1]).any():
            how = "decreases" if (x[1:] <= x[:-1]).all() else "is out of order"
            hint = "" if how == "decreases" or self.x_axis.is_date else _KEEP_ORDER
            self.notices.append(
                Notice(f"{self.label(points)}: x {how}, so the points were sorted.", hint)
            )
            points = points[np.argsort(x, kind="stable")]
        nodes = self._merged(points) if (points.x[1:] == points.x[:-1]).any() else points
        if not self._keeps_all:
            self._note_close_pair(nodes)
        return Curve(Points(nodes.x, nodes.y), fit=Fit(self._data(points)))

    def _data(self, points: RawCurve) -> DataPoints | None:
        wanted = self._keeps_all or points.sigma is not None
        return DataPoints(points.x, points.y, points.sigma) if wanted else None

    def _merged(self, points: RawCurve) -> RawCurve:
        """One point for each x of sorted points."""
        x, y, repeats = points.x, points.y, self.options.repeats
        again = np.append(False, x[1:] == x[:-1])
        conflicts = np.flatnonzero(again[1:] & (y[1:] != y[:-1]))
        if not self._keeps_all:
            if not len(conflicts):
                self._note_identical(points.lines[again])
            elif repeats:
                what = counted(len(np.unique(x[conflicts])), "value")
                self.notices.append(
                    f"{self.label(points)}: several different y were given at {what} of x, and "
                    f"the {repeats} was taken."
                )
            else:
                raise self._conflict(points[conflicts[0] : conflicts[0] + 2])
        starts = np.flatnonzero(~again)
        merged = _MERGES[repeats or "mean"](y, starts, np.diff(np.append(starts, len(x))))
        return replace(points[starts], y=merged)

    def _conflict(self, pair: RawCurve) -> NeedsOption:
        x = self.x_axis.exact_text(pair.x[0])
        values = " and ".join(map(self.y_axis.exact_text, pair.y))
        return NeedsOption(
            f"{self.source.place(pair.lines.tolist())}: x = {x} has two values, {values}. ",
            Notice("Use ", Option("repeats", "mean"), " (or first, or last), or fit instead. "),
            Notice("For an outline use ", _AS_PATH, ", and for another column, ", Option("x"), "."),
            option="repeats",
        )

    def _note_identical(self, lines: Indices) -> None:
        if len(lines):
            place = self.source.place(np.sort(lines).tolist())
            self.notices.append(f"{place}: merged with an identical point.")

    def _note_close_pair(self, nodes: RawCurve) -> None:
        """Names two x so close that they are one to rounding, or that they fling the curve out."""
        if len(nodes) < 3:
            return
        x, y = self._splined(nodes)
        h = np.diff(x)
        if h.min() > 1e-3 * h.max():
            return
        beside = np.minimum(np.append(np.inf, h[:-1]), np.append(h[1:], np.inf))
        close = np.flatnonzero(h < 1e-3 * beside)
        ratios = beside[close] / h[close]
        swings = np.abs(y[close + 1] - y[close]) * ratios
        harmful = (ratios > 1e7) | (swings > 10 * np.ptp(y))
        if harmful.any():
            i = close[harmful][swings[harmful].argmax()]
            values = " and ".join(map(self.x_axis.exact_text, nodes.x[i : i + 2]))
            self.notices.append(
                f"{self.source.place(nodes.lines[i : i + 2].tolist())}: x = {values} are almost "
                "equal, which can swing the curve far from the points. Remove one, or fit instead."
            )

    def _outline(self, points: RawCurve, kind: str) -> Curve:
        nodes = _without_duplicates(points)
        if not (points.airfoil or self._keeps_all) and len(nodes) < len(points):
            self._note_identical(np.setdiff1d(points.lines, nodes.lines))
        pins = {}
        if kind == "loop" and len(nodes) > 1:
            sharp = has_sharp_seam(*self._splined(nodes))
            closed = ends_meet(*self._splined(nodes))
            while len(nodes) > 1 and ends_meet(*self._splined(nodes)):
                nodes = nodes[:-1]
            if sharp:
                pins = dict.fromkeys([0] if closed else [0, len(nodes) - 1], CORNER)
                self.notices.append(
                    f"{self.label(points)}: the loop has a corner at its sharp edge."
                )
        return Curve(
            Points(nodes.x, nodes.y), GEOMETRIES[kind], pins=pins, fit=Fit(self._data(points))
        )


def check_solvable(curve: Curve, label: str) -> None:
    if not curve.solvable:
        raise BattenError(
            f"{label} has only {counted(len(curve.nodes), 'distinct point')}, and a "
            f"{curve.kind} needs at least {curve.least_nodes}."
        )


def _without_duplicates(points: RawCurve) -> RawCurve:
    """The points without those that repeat the one before."""
    moves = (points.x[1:] != points.x[:-1]) | (points.y[1:] != points.y[:-1])
    return points if moves.all() else points[np.append(True, moves)]
