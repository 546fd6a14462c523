"""Giving a fitted path its given ends and fixed points, with as little change as it can."""

from dataclasses import replace

import numpy as np

from ....arrays import paired
from ...interpolation.path import solve_path
from ...shapes.distances import path_distances
from ...shapes.path import Path
from ..fitter import FittedCurve
from ..requirements import PathRequirements

_ROUNDS = 8
_NEAR = 0.3  # of a segment: a fixed point so near to a node takes its place


def conformed(curve: FittedCurve, asked: PathRequirements, stray: float | None) -> FittedCurve:
    """The path with those ends, and with a node at each fixed point.

    Where that takes it further than `stray` from where it was, it gains nodes from its old shape,
    so that the change stays local. With None it gains none: a fixed point moves the nearest node.
    """
    old, axes, rules = curve.shape, asked.axes, curve.rules
    if not rules.periodic:
        rules = replace(rules, start=asked.start or rules.start, end=asked.end or rules.end)
    if rules == curve.rules and not asked.through:
        return curve
    assert isinstance(old, Path)
    count, fixed = len(curve.nodes), axes.splined(asked.through)
    nodes = dict(zip(old.t[:count].tolist(), paired(*axes.splined(curve.nodes)), strict=True))
    corners, free = old.t[list(rules.pins)], dict.fromkeys(nodes)
    feet = path_distances(old, *fixed)
    furthest = np.abs(feet.distance).max(initial=0)
    for t, place in zip(feet.t, paired(*fixed), strict=True):
        nearest = min(free, key=lambda own: abs(own - t), default=np.inf)
        width = old.widths()[old.segment_at(t)]
        if free and (stray is None or abs(nearest - t) <= _NEAR * width):
            t = nearest
            del free[t]
        nodes[t] = place
    for _ in range(_ROUNDS):
        ts = np.array(sorted(nodes))
        z = np.array([nodes[t] for t in ts])
        pins = dict(zip(ts.searchsorted(corners).tolist(), curve.rules.pins.values(), strict=True))
        new = solve_path(z.real, z.imag, replace(rules, pins=pins), curve.parameter)
        samples = new.position(new.t[:-1, None] + new.widths()[:, None] * [0.25, 0.5, 0.75])
        away = path_distances(old, samples.real.ravel(), samples.imag.ravel()).distance
        strays = np.abs(away).reshape(-1, 3).max(axis=1) > (np.inf if stray is None else stray)
        # Beside a fixed point that is far from the old path, a short segment would make a kink.
        strays &= np.abs(np.diff(new.position(new.t))) > 3 * furthest
        edges = np.append(ts, old.t[-1])[: len(strays) + 1]
        if not strays.any():
            break
        middles = (edges[:-1] + edges[1:])[strays] / 2
        nodes |= dict(zip(middles.tolist(), old.position(middles), strict=True))
    true = axes.true(z.real, z.imag)
    return replace(curve, nodes=true, rules=replace(rules, pins=pins), shape=new)
