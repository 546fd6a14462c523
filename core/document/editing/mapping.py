"""Applying formulas to a curve's points, such as y → 4095 y / (y + 10)."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Floats
from ...errors import BattenError, placed
from ...notices import Option
from ...numerals import rounded
from ...numerics.formulas.parser import Steps, parse
from ...numerics.formulas.postfix import evaluate
from ...splines.axes import Axes
from ...splines.interpolation.ends import NATURAL
from ...splines.interpolation.rules import CORNER
from ...splines.points import DataPoints, P
from ..curve import Curve, Fit
from ..model import Document
from .edits import with_ends_in_order


@dataclass(frozen=True)
class PointMap:
    """The new x and the new y, each as a formula in the old x and y. None leaves one as it is."""

    x: Steps | None
    y: Steps | None

    @classmethod
    def parse(cls, x: str | None, y: str | None) -> "PointMap":
        def steps(text: str | None, letter: str) -> Steps | None:
            if text is None or text.strip() in ("", letter):
                return None
            with placed(Option(f"map_{letter}")):
                return parse(text, "xy")

        return cls(steps(x, "x"), steps(y, "y"))

    def __bool__(self) -> bool:
        return bool(self.x or self.y)

    def __call__(self, points: P) -> P:
        """The points at their new places, which may not be finite. σ grows by |∂y′/∂y|."""
        x, y = np.array([points.x, 0 * points.x]), np.array([points.y, 0 * points.y + 1])
        new_x, new_y = (
            old if steps is None else evaluate(steps, x, y).series
            for old, steps in ((x, self.x), (y, self.y))
        )
        changes: dict[str, Floats] = {"x": new_x[0], "y": new_y[0]}
        if isinstance(points, DataPoints) and points.sigma is not None:
            sigma = points.sigma * np.abs(new_y[1])
            sound = np.isfinite(sigma) & (sigma > 0)  # elsewhere, the formula is level or upright
            usual = np.median(sigma[sound] if sound.any() else points.sigma)
            changes["sigma"] = np.where(sound, sigma, usual)
        return replace(points, **changes)

    def axes(self, axes: Axes, sample: DataPoints) -> Axes:
        """A mapped axis has lost its unit. It holds dates only if they were merely shifted."""
        new, changed = self(sample), []
        for letter, axis in zip("xy", axes, strict=True):
            steps = (np.diff(getattr(points, letter)) for points in (sample, new))
            scale = "linear" if axis.is_date and not np.allclose(*steps) else axis.scale
            changed.append(replace(axis, unit="", scale=scale) if getattr(self, letter) else axis)
        return Axes(*changed)


def map_curves(document: Document, formulas: PointMap, indices: Iterable[int]) -> Document:
    """Maps the nodes and the data of these curves. If that is all of them, the axes follow."""
    mapped, chosen = document, list(indices)
    for i in chosen:
        mapped = mapped.with_curve(_mapped(document.curves[i], formulas), i)
    if len(chosen) < len(document.curves):
        return mapped
    sample = document.curve.points_to_fit
    x, y = formulas.axes(Axes(document.x_axis, document.y_axis), sample)
    return replace(mapped, x_axis=x, y_axis=y, span=None if formulas.x else document.span)


def loses_settings(curve: Curve) -> bool:
    """Whether the curve has values that a formula cannot convert, which mapping it drops."""
    has_slopes = any(pin != CORNER for pin in curve.pins.values())
    has_slopes |= any(end and end.values for end in (curve.start, curve.end))
    return has_slopes or bool(curve.limits) or curve.fit != _kept(curve.fit, curve.fit.data)


def _mapped(curve: Curve, formulas: PointMap) -> Curve:
    nodes = _finite(curve.nodes, formulas)
    data = curve.fit.data and _finite(curve.fit.data, formulas)
    if curve.ends_tied and curve.solvable and not np.isclose(nodes.y[0], nodes.y[-1]):
        curve = replace(curve, start=NATURAL, end=NATURAL)
    curve = replace(
        curve,
        nodes=nodes,
        start=NATURAL if curve.start.values else curve.start,
        end=NATURAL if curve.end.values else curve.end,
        pins={i: pin for i, pin in curve.pins.items() if pin == CORNER},
        limits=(),
        fit=_kept(curve.fit, data and curve.geometry.in_order(data)),
    )
    if curve.is_graph:
        curve = curve.reordered(np.argsort(nodes.x, kind="stable"))
        if (same := np.diff(curve.nodes.x) == 0).any():
            raise BattenError(
                f"The formula puts two nodes at x = {rounded(curve.nodes.x[same.argmax()])}, and a "
                "graph has one y for each x. Change it, or make the curve an open path first."
            )
    return with_ends_in_order(curve)


def _kept(fit: Fit, data: DataPoints | None) -> Fit:
    """The settings of a fit that hold in any unit."""
    return Fit(data, fit.goal, fit.absolute_sigma, fit.robust, freedom=fit.freedom)


def _finite(points: P, formulas: PointMap) -> P:
    new = formulas(points)
    if not (sound := np.isfinite(new.x) & np.isfinite(new.y)).all():
        x, y = (rounded(values[sound.argmin()]) for values in (points.x, points.y))
        raise BattenError(
            f"The formula has no finite value at x = {x}, y = {y}. Change it, or delete that point."
        )
    return new
