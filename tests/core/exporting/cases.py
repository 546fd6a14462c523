"""Documents to export, and what SciPy makes of them."""

import csv
import io
import re
from contextlib import contextmanager

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from core.cli.parsing import flag
from core.document.model import Document
from core.errors import BattenError
from core.exporting.formats import export_chunks
from core.exporting.options import ExportOptions
from core.splines.axes import Axis
from core.splines.interpolation.ends import PERIODIC
from core.splines.points import Points
from tests.documents import curve_of

X, Y = np.array([1, 2, 3.5, 4, 5.5, 7]), np.array([5, 6, 6.5, 5.5, 5.5, 7])
TRACK = np.array([(0, 0), (40, -5), (80, 5), (90, 40), (45, 25), (10, 50)], float)
LOG, DATE = Axis(scale="log"), Axis(scale="date")
HOSTILE = '=1+1 */ /* ??/ <b>&"x"\n\x00 coding: rot13 _x0041_ \ud800\\'


def graph(x=X, y=Y, x_axis=None, y_axis=None, **settings):
    curve = curve_of(Points(np.array(x, float), np.array(y, float)), **settings)
    return Document((curve,), 0, x_axis or Axis(), y_axis or Axis())


def outline(kind="loop", **settings):
    return graph(*TRACK.T, kind=kind, **settings)


CASES = {
    **{outside: graph(outside=outside) for outside in ("cubic", "linear", "constant", "nan")},
    "periodic": graph(X - 3, [*Y[:-1], Y[0]], start=PERIODIC, end=PERIODIC),
    "two_nodes": graph([-1, 2], [3, -4]),
    "log_x": graph(X**3, x_axis=LOG, outside="nan"),
    "log_y": graph(y_axis=LOG, outside="constant"),
    "log_xy": graph(X**3, Y**4, LOG, LOG, outside="linear"),
    "dates": graph(1.7e9 + 3600 * X, x_axis=DATE, outside="linear"),
    "tiny": graph(1e-15 * X),
    "path": outline("path"),
    "loop": outline(),
}
INTEGER_CASES = {  # a document, and the options of its lookup table
    "coarse": (graph(), {}),
    "tenths": (graph(X - 4.03, Y - 6), {"input_scale": 100, "output_scale": 1000}),
    "even": (graph(X - 4.03), {"input_scale": 100, "output_scale": 255 / 7, "even": True}),
    "direct": (graph(), {"input_scale": 10, "output_scale": 1e4, "even": True}),
    "unsigned16": (graph(), {"input_scale": 9000, "output_scale": 9000, "max_error": 0.02}),
    "wide": (graph(X, Y - 6), {"input_scale": 1e4, "output_scale": 2e9, "max_error": 0.1}),
    "wide_even": (
        graph(),
        {"input_scale": 1e4, "output_scale": 1e8, "max_error": 0.1, "even": True},
    ),
    "cycle": (CASES["periodic"], {"input_scale": 60, "output_scale": 100}),
    "odd_cycle": (CASES["periodic"], {"input_scale": 33.3, "output_scale": 100, "even": True}),
    "logs": (CASES["log_xy"], {"input_scale": 3}),
    "seconds": (CASES["dates"], {"output_scale": 100}),
    "outline": (CASES["path"], {"input_scale": 10, "output_scale": 10}),
}
C_FLAGS = ["-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror", "-Wconversion"]
C_FLAGS += ["-Wmissing-prototypes"]


def exported(document, suffix=".csv", **options):
    return b"".join(export_chunks(document, suffix, ExportOptions(**options)))


def rows(document, **options):
    return list(csv.reader(io.StringIO(exported(document, **options).decode())))


def columns(document, **options):
    return np.array(rows(document, **options)[1:], float).T


def reference(document):
    """The true values at x, or the points at t, and the first and last place of a node."""
    curve = document.curve
    logs = [axis.scale == "log" for axis in (document.x_axis, document.y_axis)]
    x, y = (
        np.log10(v) if log else v
        for v, log in zip((curve.nodes.x, curve.nodes.y), logs, strict=True)
    )
    periodic = curve.kind == "loop" or curve.start == PERIODIC
    ends = "periodic" if periodic else "natural"
    if curve.kind != "graph":
        points = np.column_stack([x, y])[np.arange(len(x) + periodic) % len(x)]
        t = np.append(0, np.cumsum(np.hypot(*np.diff(points, axis=0).T)))
        return CubicSpline(t, points, bc_type=ends), 0.0, t[-1]
    spline = CubicSpline(x, y, bc_type=ends)

    def true(places):
        s = np.log10(places) if logs[0] else np.asarray(places)
        near = s.clip(x[0], x[-1])
        values = {
            "cubic": spline(s),
            "linear": spline(near) + (s - near) * spline(near, 1),
            "constant": spline(near),
            "nan": np.where(s == near, spline(s), np.nan),
        }[curve.graph.outside]
        return 10**values if logs[1] else values

    return true, curve.nodes.x[0], curve.nodes.x[-1]


def probes(document):
    """Places within the nodes, on both ends and beyond them, with the values there."""
    true, first, last = reference(document)
    places = np.append(first + (last - first) * np.linspace(-0.33, 1.41, 29), [first, last])
    if document.x_axis.scale == "log":
        places = np.append(places[places > 0], first / 2)
    return places, true(places)


@contextmanager
def refused(match):
    """Expects an error whose message, as the command line prints it, has this pattern."""
    with pytest.raises(BattenError) as caught:
        yield
    assert re.search(match, caught.value.notice.worded(flag))
