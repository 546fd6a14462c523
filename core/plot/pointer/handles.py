"""Tangent handles: on clamped ends, on pinned nodes, and on each side of a corner."""

import cmath
from typing import NamedTuple

import numpy as np

from ...analysis.scene import Scene
from ...arrays import Indices
from ...document.node_edits import all_pins
from ...splines.interpolation.rules import Slope
from ..view.viewport import Viewport
from .grid import snapped, tidied

_LENGTH = 52.0  # pixels, on a graph
_CLEARANCE = 12.0  # pixels between a tip on a path and the nodes of its segment
_MOST = 200


class Handle(NamedTuple):
    """`reach` is the step of the parameter, forwards or back, whose tangent leads to the tip.

    On a path the tip is the Bézier control point, but on a segment so short that its node would
    hide that. On a graph only the direction counts.
    """

    node: int
    reach: float
    root: complex
    tip: complex

    def slope_towards(self, pixel: complex, view: Viewport, graph: bool, snap: bool) -> Slope:
        """The slope that brings the tip to this pixel. Snapping goes by 15° on the screen."""
        arm = pixel - self.root
        if snap:
            arm = abs(arm) * np.exp(1j * np.radians(snapped(float(np.angle(arm, deg=True)), 15.0)))
        rise = -arm.imag * view.pixel_height
        if graph:
            run = max(arm.real * np.sign(self.reach), 1) * np.sign(self.reach) * view.pixel_width
            return (tidied(float(rise / run), abs(view.pixel_height / run)),)
        steps = (arm.real * view.pixel_width, view.pixel_width), (rise, view.pixel_height)
        return tuple(tidied(float(s / self.reach), abs(p / self.reach)) for s, p in steps)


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
    shown = view.shows(roots, _LENGTH) & (free | given)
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
            reach, step = float(other - knots[at]), complex(view.pixel_step(tangent))
            if curve.is_graph:
                arm = cmath.rect(_LENGTH, cmath.phase(step * reach))
            else:
                chord = abs(view.at(live.shape.position(other)) - root)
                clear = _CLEARANCE / max(float(chord), 1e-9)  # as a share of the segment
                reach *= max(1 / 3, clear) if clear < 0.5 else 1 + 2 * clear
                arm = step * reach
            found.append(Handle(node, reach, root, root + arm))
    return found
