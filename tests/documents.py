"""Small documents for tests."""

from dataclasses import fields

import numpy as np

from core.document.curve import Curve, Fit
from core.document.geometry.graph import GraphGeometry
from core.document.geometry.path import PathGeometry
from core.document.model import Document
from core.splines.limits.limit import Limit
from core.splines.points import NO_POINTS, Points

WORKED = [1, 2, 3, 4, 5, 6], [5, 6, 6.5, 5.5, 5.5, 7]
KITE = [0, 4, 6, 3, -1], [0, -1, 2, 5, 3]


def points(x, y):
    return Points(np.array(x, float), np.array(y, float))


def limits_of(bounds):
    """`Limit` values from a mapping of their keys to their bounds."""
    return tuple(Limit(key, bound) for key, bound in bounds.items())


def bounds_of(curve):
    """A curve's limits, as a mapping of their keys to their bounds."""
    return {limit.key: limit.bound for limit in curve.limits}


def curve_of(nodes=NO_POINTS, kind="graph", limits=(), **settings):
    """A curve from flat settings: its own, its geometries' and its fit's. Limits may be a dict."""
    if "fit_range" in settings:
        settings["x_range"] = settings.pop("fit_range")
    settings["closed"] = kind == "loop"
    ends = {side: settings.pop(side) for side in ("start", "end") if side in settings}
    graph, path, fit = (
        part(**{f.name: settings.pop(f.name) for f in fields(part) if f.name in settings})
        for part in (GraphGeometry, PathGeometry, Fit)
    )
    limits = limits_of(limits) if isinstance(limits, dict) else limits
    curve = Curve(
        nodes, graph, former_geometry=path, limits=limits, **{"fit": fit, **ends, **settings}
    )
    return curve.with_geometry(graph if kind == "graph" else path)


def document_of(x=WORKED[0], y=WORKED[1], **settings):
    return Document((curve_of(points(x, y), **settings),))


def nodes_of(document):
    return document.curve.nodes.x.tolist(), document.curve.nodes.y.tolist()
