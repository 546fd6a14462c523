"""Tracing a graph's overlays on the screen only where they part from the active curve.

An end's effect dies away, so most of an overlay would only cover that curve, and slow a drag.
"""

from functools import lru_cache

import numpy as np

from ...analysis.overlay_curves import OverlayCurve
from ...arrays import Complexes
from ...splines.live.cached_shape import CachedShape
from ..view.graph_trace import segments_between, trace_graph
from ..view.viewport import Viewport

_UNSEEN = 0.5  # pixels: two traces of one curve may lie so far apart
_LIFT = np.array([np.nan], complex)


def trace_overlay(
    overlay: OverlayCurve, active: Complexes, view: Viewport, derivative: int = 0
) -> Complexes:
    """The line of an overlay's derivative, given the active curve's."""
    if tips := overlay.tips():
        first, last = (_traced(tip, view, derivative) for tip in tips)
        return np.concatenate([first, _LIFT, last])
    return parted_from(active, trace_graph(overlay.cached, view, derivative))


def parted_from(active: Complexes, line: Complexes) -> Complexes:
    """A line without its longest stretch along the active one. Both run from left to right."""
    if min(len(active), len(line)) < 2:
        return line
    alike = len(line) == len(active) and (line.real == active.real).all()
    rows = active.imag if alike else np.interp(line.real, active.real, active.imag)
    apart = np.abs(line.imag - rows) > _UNSEEN
    apart[[0, -1]] = True
    places = apart.nonzero()[0]
    longest = (places[1:] - places[:-1]).argmax()
    first, stop = places[longest] + 2, places[longest + 1] - 1
    return line if stop - first < 3 else np.concatenate([line[:first], _LIFT, line[stop:]])


@lru_cache(maxsize=64)
def _traced(tip: CachedShape, view: Viewport, derivative: int) -> Complexes:
    if not segments_between(tip.shape, view.x0, view.x1):
        return _LIFT
    return trace_graph(tip, view, derivative)
