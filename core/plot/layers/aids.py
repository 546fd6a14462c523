"""Aids for judging a curve's fairness: the curvature comb, and marks at its turning places."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...analysis.features import feature_places
from ...analysis.measures import curvature_peaks, tightest_radius
from ...arrays import Complexes, Floats
from ...colours import FAINT, PAPER, TEXT, Stroke
from ...numerals import rounded
from ...splines.shapes import planar
from ...splines.shapes.path import Shape
from ..items import Item, Label, Marker
from ..state import PlotState
from ..view.viewport import Viewport, chained

_MOST_SEGMENTS = 1500  # with more in view, teeth and marks would only hide the curve
_MOST_TEETH, _MOST_MARKS = 1500, 300
_TOOTH = 36.0  # pixels, for all but the sharpest tenth of the curve
_LONGEST = 64.0
_FULL_HEIGHT = 280.0  # in a lower plot the teeth are shorter
_SPACING = 7.0  # pixels between teeth
_MARKS = {  # for each kind of feature. An extreme's triangle points the way that the curve does
    "maximum": "triangle",
    "minimum": "triangle down",
    "leftmost": "triangle left",
    "rightmost": "triangle right",
    "inflection": "diamond",
}


class Comb(NamedTuple):
    """Teeth from roots to tips in pixels, on the outside of each bend."""

    roots: Complexes
    tips: Complexes
    scale: float  # pixels of tooth for a curvature of 1


def comb(shape: Shape, view: Viewport, scale: float | None = None) -> Comb:
    size = min(view.height / _FULL_HEIGHT, 1)
    control = view.pixel_step(np.diff(planar.bezier_points(shape.in_plane()), axis=0))
    with np.errstate(all="ignore"):
        passed = np.append(0, np.cumsum(np.nan_to_num(np.abs(control).sum(axis=0), posinf=1e9)))
        count = int(np.clip(passed[-1] / _SPACING, 2, _MOST_TEETH))
        t = np.interp(np.linspace(0, passed[-1], count), passed, shape.knots)
        curvature = np.nan_to_num(shape.curvature(t), posinf=0, neginf=0)
        if scale is None:
            usual = np.quantile(np.abs(curvature), 0.9)
            bent = usual * abs(shape.position(t[count // 2]) - shape.position(t[0])) > 1e-12
            scale = _TOOTH * size / usual if bent else 0.0
        roots, along = view.at(shape.position(t)), view.pixel_step(shape.position(t, 1))
        length = np.clip(curvature * scale, -_LONGEST * size, _LONGEST * size)
        return Comb(roots, roots + np.nan_to_num(1j * along / np.abs(along)) * length, scale)


def with_room_for_comb(
    plot: PlotState, view: Viewport, equal_scale: bool, above: float = 0.0
) -> Viewport:
    """The view, widened to hold the teeth of any comb, with so many pixels free above them."""
    for _ in range(5):  # the teeth keep their length in pixels as the view widens
        part = _part_with("comb", plot, view)
        tips = comb(part, view).tips if part else np.empty(0, complex)
        if not len(tips := tips[np.isfinite(tips)]):
            break
        left, right = min(tips.real.min() - 4, view.left), max(tips.real.max() + 4, view.right)
        top = min(tips.imag.min() - 4 - above, view.top)
        bottom = max(tips.imag.max() + 4, view.bottom)
        (x0, y0), (x1, y1) = view.data(complex(left, bottom)), view.data(complex(right, top))
        view = replace(view, x0=x0, x1=x1, y0=y0, y1=y1)
        view = view.equalised() if equal_scale else view
    return view


def curvature_comb(plot: PlotState, view: Viewport) -> Iterator[Item]:
    """The active curve's comb. Its scale is held through a drag, so that a change shows."""
    if plot.active and (part := _part_with("comb", plot, view)):
        held = plot.held.comb_scale if plot.dragging else None
        roots, tips, plot.held.comb_scale = comb(part, view, held)
        shown, colour = view.shows(roots, 150), plot.active.stroke.colour
        yield Item(chained(roots[shown], tips[shown]), Stroke(colour, (), 1.0, 0.35))
        yield Item(np.where(shown, tips, np.nan), Stroke(colour, (), 1.0, 0.6))
    elif plot.in_editor and plot.live and plot.document.aids:
        crowded = len(plot.plotter.segments_shown(plot.live, view)) > _MOST_SEGMENTS
        hint = Label("Zoom in to see the comb and marks", FAINT)
        if crowded:
            yield Item(complex(view.left + 6, view.bottom - 12), hint)


def marked_places(plot: PlotState, view: Viewport) -> dict[str, Floats]:
    """The parameters of each kind of feature that has its marks shown."""
    part = _part_with("marks", plot, view)
    places = feature_places(part) if part else {}
    return {kind: t for kind, t in places.items() if len(t) <= _MOST_MARKS}


def turning_marks(plot: PlotState, view: Viewport) -> Iterator[Item]:
    """Marks at the extrema of each component, the inflections and the tightest radius."""
    live, part = plot.live, _part_with("marks", plot, view)
    if live is None or part is None:
        return
    for kind, t in marked_places(plot, view).items():
        yield Item(view.at(part.position(t)), Marker(TEXT, TEXT, 3.8, _MARKS[kind]), kind.title())
    if not plot.ready(curvature_peaks(live)):
        return
    radius, at = tightest_radius(live)
    point, along = live.shape.position(at), live.shape.position(at, 1)
    if np.isfinite(radius):
        arm = along / np.abs(along) / live.shape.curvature(at) * 1j  # not finite at a cusp
        round_here = abs(view.pixel_width / view.pixel_height - 1) < 1e-3
        if round_here and abs(arm) < view.x1 - view.x0 and view.shows(view.at(point)):
            circle = point + arm * (1 - np.exp(1j * np.linspace(0, 2 * np.pi, 73)))
            yield Item(view.at(circle), Stroke(FAINT, (2, 2), 1.0))
        ring = Marker(TEXT, PAPER, 8, opacity=0.0)
        yield Item(view.at(point), ring, f"Tightest radius {rounded(radius, 4)}")


def _part_with(aid: str, plot: PlotState, view: Viewport) -> Shape | None:
    """The part of the active curve in view, if it has this aid and is not too long for it."""
    if plot.live is None or aid not in plot.document.aids:
        return None
    shown = plot.plotter.segments_shown(plot.live, view)
    fits = 0 < len(shown) <= _MOST_SEGMENTS
    return plot.live.shape.between(shown.start, shown.stop) if fits else None
