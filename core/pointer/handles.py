"""Tangent handles, on clamped ends and on nodes whose slope is pinned."""

from typing import NamedTuple

import numpy as np

from ..analysis.scene import Scene
from ..document.node_edits import all_pins
from ..drawing.viewport import Viewport
from ..spline.rules import Pin
from .grid import snapped, tidied

_LENGTH = 52.0  # pixels, on a graph
_MOST = 200


class Handle(NamedTuple):
    """`reach` is the step of the parameter, forwards or back, whose tangent leads to the tip.

    On a path the tip is the Bézier control point. On a graph only the direction counts.
    """

    node: int
    reach: float
    root: complex
    tip: complex

    def pin_towards(self, pixel: complex, view: Viewport, graph: bool, snap: bool) -> Pin:
        """The pin that brings the tip to this pixel. Snapping goes by 15° on the screen."""
        arm = pixel - self.root
        if snap:
            arm = abs(arm) * np.exp(1j * np.radians(snapped(float(np.angle(arm, deg=True)), 15.0)))
        rise = -arm.imag * view.pixel_height
        if graph:
            run = max(arm.real * np.sign(self.reach), 1) * np.sign(self.reach) * view.pixel_width
            return Pin((tidied(float(rise / run), abs(view.pixel_height / run)),))
        steps = (arm.real * view.pixel_width, view.pixel_width), (rise, view.pixel_height)
        return Pin(tuple(tidied(float(s / self.reach), abs(p / self.reach)) for s, p in steps))


def handles(scene: Scene, view: Viewport) -> list[Handle]:
    """The active curve's handles in or near the view."""
    curve, live = scene.document.curve, scene.active
    slopes = {i: pin.slope for i, pin in all_pins(curve).items() if pin.slope}
    if live is None or not slopes:
        return []
    nodes = np.array(list(slopes))
    roots = view.pixel(live.x[nodes], live.y[nodes])
    shown = view.shows(roots, _LENGTH)
    knots, found = live.parameters, []
    for node, root in zip(nodes[shown][:_MOST].tolist(), roots[shown].tolist(), strict=False):
        tangent = complex(view.pixel_step(live.shape.tangent(slopes[node])))
        reaches = [
            (knots[i] - knots[node]) / 3 for i in (node - 1, node + 1) if 0 <= i < len(knots)
        ]
        if curve.closed and node == 0:
            reaches.append((knots[-2] - knots[-1]) / 3)
        for reach in reaches:
            arm = tangent * reach
            if curve.is_graph:
                arm = tangent / abs(tangent) * _LENGTH * np.sign(reach)
            found.append(Handle(node, float(reach), root, complex(root + arm)))
    return found
