"""A DXF drawing with one exact SPLINE entity for each curve, on a layer of its own.

ezdxf makes the drawing. The splines' numbers are streamed into it afterwards, since for a million
nodes ezdxf would need a gigabyte, and could not report progress.
"""

import re
from collections.abc import Iterator
from io import StringIO
from typing import Any

import numpy as np

from ...arrays import Complexes, Floats
from ...plot.items import NamedCurve
from ...plot.state import exported_plot
from ...splines.shapes.path import Shape
from ...units import LENGTH_UNITS
from ..job import Job, blocks, one_line
from ..true_curve import true_curve

_LOG_ERROR = 1e-7  # the relative error of the cubics that approximate a curve on a log axis
_POLYGON_ERROR = 1e-4  # of a loop's size: see `_refined`
_REFINED_UP_TO = 30_000  # knots

# A DXF is pairs of lines, a code and a value. A spline's data run up to the next code 0.
_SPLINE_DATA = re.compile(r"(?<=\n100\nAcDbSpline\n)(?:(?! *0\n).*\n.*\n)*")
_COUNTS = "210\n0.0\n220\n0.0\n230\n1.0\n 70\n%d\n 71\n3\n 72\n%d\n 73\n%d\n 74\n0\n"
_KNOT, _POINT = " 40\n%r\n", " 10\n%r\n 20\n%r\n 30\n0.0\n"
_CLOSED, _PLANAR = 1, 8


def write_dxf(job: Job) -> Iterator[str]:
    if job.document.has_log:
        job.note("A DXF has no log axes, so it follows the true values, to 7 digits.")
    curves = exported_plot(job.document).curves
    head, *tails = _SPLINE_DATA.split(_drawing(job, curves))
    yield head
    for i, (curve, tail) in enumerate(zip(curves, tails, strict=True)):
        share, shape = job.stage(i / len(curves), (i + 1) / len(curves)), curve.cached.shape
        true = true_curve(job.document, shape)
        yield from _spline_data(true.as_cubics(0.0, _LOG_ERROR, share.progress), true.closed, share)
        yield tail


def _drawing(job: Job, curves: list[NamedCurve]) -> str:
    """The whole file, with a placeholder spline for each curve. An axis with no unit is in mm."""
    import ezdxf

    across, up = (LENGTH_UNITS.get(axis.unit or "mm") for axis in job.document.axes.values())
    if across and up and across != up:
        job.note("A DXF has one unit, and the axes have two, so it states none.")
    drawing, text = ezdxf.new("R2010", units=up.dxf_code if up and across == up else 0), StringIO()
    for curve in curves:
        layer = _add_layer(drawing, curve)
        drawing.modelspace().add_open_spline([(0, 0)] * 4, dxfattribs={"layer": layer})
    drawing.write(text)
    return text.getvalue()


def _add_layer(drawing: Any, curve: NamedCurve) -> str:
    """A layer's name may not hold these marks, and % and ^ would start a text code."""
    stem = re.sub(r'[<>/\\":;?*|,=`%^]', "_", one_line(curve.name)).strip() or "Curve"
    name, copy = stem, 1
    while name in drawing.layers:
        copy += 1
        name = f"{stem} ({copy})"
    drawing.layers.add(name, true_color=int(curve.stroke.colour[1:], 16))
    return name


def _spline_data(shape: Shape, closed: bool, job: Job) -> Iterator[str]:
    """Béziers end to end are a B-spline whose inner knots each count three times.

    The knot vector `u` counts in segments: 2.5 is halfway along segment 2.
    """
    count, first, last = len(shape.knots) - 1, shape.knots[0], shape.knots[-1]
    u = np.pad(np.arange(count + 1.0).repeat(3), 1, "edge")
    if closed:
        u = _refined(shape, u)
    yield _COUNTS % (_PLANAR + _CLOSED * closed, len(u), len(u) - 4)
    # CAD programs merge knots that are close in absolute terms, so the nodes are about 1 apart.
    knots = np.interp(u, np.arange(count + 1), (shape.knots - first) / (last - first) * count)
    for part in blocks(len(u), job.stage(0, 0.2).progress):
        yield "".join(_KNOT % knot for knot in knots[part].tolist())
    for part in blocks(len(u) - 5, job.stage(0.2, 1).progress):
        control = _control_points(shape, u[part.start : part.stop + 4])
        yield "".join(_POINT % (z.real, z.imag) for z in control.tolist())
    end = complex(shape.position(last))
    yield _POINT % (end.real, end.imag)


def _control_points(shape: Shape, u: Floats) -> Complexes:
    """Each is the blossom of a segment's cubic at three successive knots."""
    segments = np.minimum(u[1:-3].astype(np.intp), len(shape.knots) - 2)
    a, b, c, d = shape.in_plane(segments)
    p, q, r = (u[k : k + len(segments)] - segments for k in (1, 2, 3))
    return a + (b * (p + q + r) + c * (p * q + q * r + r * p)) / 3 + d * p * q * r


def _refined(shape: Shape, u: Floats) -> Floats:
    """More knots for a loop. They leave the curve as it is, and draw its control polygon in.

    LibreCAD ignores a closed spline's knots, and draws the uniform B-spline of that polygon,
    which cuts each corner of it by at most the angle times a sixth of the longer leg.
    """
    while len(u) < _REFINED_UP_TO:
        points = _control_points(shape, u)
        legs, size = np.diff(points), max(np.ptp(points.real), np.ptp(points.imag))
        turns = np.abs(np.angle(legs / size * np.roll(legs / size, 1).conj()))
        cuts = np.maximum(turns, np.roll(turns, -1)) * np.abs(legs) / 6
        coarse = np.flatnonzero(cuts > _POLYGON_ERROR * size)
        if not len(coarse):
            break
        spans = coarse[:, None] + (1, 2, 3)  # those that each leg depends on
        spans = np.unique(spans[np.arange(len(spans)), np.diff(u)[spans].argmax(axis=1)])
        u = np.insert(u, spans + 1, (u[spans] + u[spans + 1]) / 2)
    return u
