"""Tangent handles: on clamped ends, on pinned nodes, and on each side of a corner."""

from typing import NamedTuple

import numpy as np

from ...analysis.scene import Scene
from ...arrays import Indices
from ...document.editing.node_edits import all_pins
from ...splines.interpolation.rules import Slope
from ..view.plotters import HANDLE, Plotter, plotter_of
from ..view.snapping import snapped
from ..view.viewport import Viewport

_MOST = 200


class Handle(NamedTuple):
    """A handle in pixels. `reach` is the step of the parameter whose tangent leads to the tip."""

    node: int
    reach: float
    root: complex
    tip: complex

    def slope_towards(self, pixel: complex, view: Viewport, plotter: Plotter, snap: bool) -> Slope:
        """The slope that brings the tip to this pixel. Snapping goes by 15° on the screen."""
        arm = pixel - self.root
        if snap:
            arm = abs(arm) * np.exp(1j * np.radians(snapped(float(np.angle(arm, deg=True)), 15.0)))
        return plotter.slope(arm, self.reach, view)


def handles(scene: Scene, view: Viewport, selection: Indices) -> list[Handle]:
    """The active curve's handles in or near the view. A corner's free sides show when selected."""
    curve, live = scene.document.curve, scene.active
    pins = all_pins(curve)
    if live is None or not pins:
        return []
    nodes = np.array(list(pins))
    roots = view.pixel(live.x[nodes], live.y[nodes])
    selected = selection.searchsorted(nodes, "right") > selection.searchsorted(nodes)
    free = selected & (curve.method != "linear")
    given = [bool(pin.slope) or any(pin.sides) for pin in pins.values()]
    shown = view.shows(roots, HANDLE) & (free | given)
    knots, found = live.parameters, []
    for i in np.flatnonzero(shown)[:_MOST].tolist():
        node, root = int(nodes[i]), complex(roots[i])
        for after in (False, True):
            at = len(knots) - 1 if curve.closed and node == 0 and not after else node
            segment, slope = at - (not after), pins[node].side(after)
            if not 0 <= segment < len(knots) - 1 or segment in curve.straight:
                continue
            if not (slope or free[i]):
                continue
            other = knots[segment + after]
            inside = np.nextafter(knots[at], other)
            tangent = live.shape.tangent(slope) if slope else live.shape.position(inside, 1)
            far = (segment + after) % len(live.x)
            chord = abs(complex(view.column(live.x[far]), view.row(live.y[far])) - root)
            step = complex(view.pixel_step(tangent))
            reach, arm = plotter_of(live.shape).handle(step, float(other - knots[at]), chord)
            found.append(Handle(node, reach, root, root + arm))
    return found
