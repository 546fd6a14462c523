"""A DXF drawing with one entity for each curve, on a layer of its own.

That is an exact SPLINE, or else an LWPOLYLINE of arcs or of lines.
ezdxf makes the drawing. The curves' numbers are streamed into it afterwards, since for a million
nodes ezdxf would need a gigabyte, and could not report progress.
"""

import re
from collections.abc import Iterable, Iterator
from io import StringIO
from typing import Any

import numpy as np

from ...arrays import Complexes, Floats
from ...document.model import Document
from ...notices import Level, Notice
from ...numerals import counted, rounded, shortest
from ...plot.items import NamedCurve
from ...plot.state import PlotState, exported_plot
from ...plot.view.framing import bounds
from ...splines.shapes.path import Shape
from ...units import LENGTH_UNITS
from ..job import Job, blocks, one_line
from ..true_curve import TrueCurve, true_curve
from .polyline import Vertex, biarc, line, polyline

_LOG_ERROR = 1e-7  # the relative error of the cubics that approximate a curve on a log axis
_LOG_SHARE = 0.01  # of the error allowed to arcs or lines, which those cubics may take
_USUAL_ERROR = 1e-4  # of the drawing's size, for arcs and lines
_LINKS = {"arcs": biarc, "lines": line}
_POLYGON_ERROR = 1e-4  # of a loop's size: see `_refined`
_REFINED_UP_TO = 30_000  # knots

# A DXF is pairs of lines, a code and a value. An entity's data run up to the next code 0.
_ENTITY_DATA = re.compile(
    r"(?:(?<=\n100\nAcDbSpline\n)|(?<=\n100\nAcDbPolyline\n))(?:(?! *0\n).*\n.*\n)*"
)
_COUNTS = "210\n0.0\n220\n0.0\n230\n1.0\n 70\n%d\n 71\n3\n 72\n%d\n 73\n%d\n 74\n0\n"
_KNOT, _POINT = " 40\n%r\n", " 10\n%r\n 20\n%r\n 30\n0.0\n"
_CLOSED, _PLANAR = 1, 8


def write_dxf(job: Job) -> Iterator[str]:
    document, kind = job.document, job.options.dxf
    if document.has_log:
        job.note("A DXF has no log axes, so it follows the true values, to 7 digits.")
    plot = exported_plot(document)
    low, high = _corners(plot)
    size = max(high.real - low.real, high.imag - low.imag)
    error = job.options.max_error or float(f"{_USUAL_ERROR * size:.0e}")
    head, *tails = _ENTITY_DATA.split(_drawing(job, plot.curves, low, high))
    entities, pieces = list[Iterable[str]](), list[Vertex]()
    for i, curve in enumerate(plot.curves):
        share = job.stage(i / len(tails), (i + 1) / len(tails))
        true = true_curve(document, curve.cached.shape)
        if kind == "spline":
            entities.append(_spline_data(true, share))
            continue
        slack = _LOG_SHARE * error * document.has_log
        shape = true.as_cubics(slack, 0.0, share.progress)
        chain = polyline(shape, _LINKS[kind], error - 2 * slack, share.progress)
        entities.append(_polyline_data(chain, true.closed))
        pieces += chain[:-1]
    if pieces:
        arcs, unit = sum(piece.bulge != 0 for piece in pieces), _unit(document)
        counts = (
            counted(n, noun) for n, noun in ((arcs, "arc"), (len(pieces) - arcs, "line")) if n
        )
        within = f"{shortest(error)} {unit}".strip()
        job.note(f"It has {' and '.join(counts)}, within {within} of the curve.")
        job.notices.extend(drawing_facts(document))
    yield head
    for entity, tail in zip(entities, tails, strict=True):
        yield from entity
        yield tail


def drawing_facts(document: Document) -> list[Notice]:
    """The drawing's size and unit, and a warning unless both axes are in one unit of length."""
    low, high = _corners(exported_plot(document))
    size = f"{rounded(high.real - low.real, 5)} × {rounded(high.imag - low.imag, 5)}"
    axes, unit = document.axes.items(), _unit(document)
    if unit:
        assumed = "" if all(a.unit for _, a in axes) else " An axis with no unit is taken as mm."
        return [Notice(f"The drawing measures {size} {unit}.{assumed}")]
    x, y = ("dates" if axis.is_date else one_line(axis.unit, 20) or "no unit" for _, axis in axes)
    warning = (
        f"The axes are not both lengths in one unit: x has {x}, and y has {y}. "
        "A CAD program will take both as lengths, in a unit of its own choice."
    )
    return [
        Notice(f"The drawing measures {size}, with no unit."),
        Notice(warning, level=Level.WARNING),
    ]


def _unit(document: Document) -> str:
    """The unit of length that both axes have, or else nothing. An axis with no unit is in mm."""
    x, y = (axis.unit or "mm" for axis in document.axes.values())
    alike = x in LENGTH_UNITS and LENGTH_UNITS[x] == LENGTH_UNITS.get(y)
    return x if alike and not document.x_axis.is_date else ""


def _corners(plot: PlotState) -> tuple[complex, complex]:
    """The lower left and the upper right of the curves, in true values."""
    ranges = zip(plot.document.axes.values(), bounds(plot.scene, bare=True), strict=True)
    x, y = (axis.true(np.array(ends)) for axis, ends in ranges)
    return complex(x[0], y[0]), complex(x[1], y[1])


def _drawing(job: Job, curves: list[NamedCurve], low: complex, high: complex) -> str:
    """The whole file, with a placeholder for each curve, and a view of what lies in this box."""
    import ezdxf

    across, up = (LENGTH_UNITS.get(axis.unit or "mm") for axis in job.document.axes.values())
    if across and up and across != up:
        job.note("A DXF has one unit, and the axes have two, so it states none.")
    unit = _unit(job.document)
    drawing, text = ezdxf.new("R2010", units=LENGTH_UNITS[unit].dxf_code if unit else 0), StringIO()
    space = drawing.modelspace()
    for curve in curves:
        add = space.add_open_spline if job.options.dxf == "spline" else space.add_lwpolyline
        add([(0, 0)] * 4, dxfattribs={"layer": _add_layer(drawing, curve)})
    extents, size, middle = [(z.real, z.imag, 0) for z in (low, high)], high - low, (low + high) / 2
    space.reset_extents(*extents)
    drawing.header["$EXTMIN"], drawing.header["$EXTMAX"] = extents
    drawing.set_modelspace_vport(1.1 * max(size.real, size.imag), (middle.real, middle.imag))
    drawing.write(text)
    return text.getvalue()


def _polyline_data(chain: list[Vertex], closed: bool) -> Iterator[str]:
    vertices = chain[:-1] if closed else chain
    yield f" 90\n{len(vertices)}\n 70\n{_CLOSED * closed}\n"
    for point, bulge in vertices:
        yield f" 10\n{point.real!r}\n 20\n{point.imag!r}\n" + f" 42\n{bulge!r}\n" * (bulge != 0)


def _add_layer(drawing: Any, curve: NamedCurve) -> str:
    """A layer's name may not hold these marks, and % and ^ would start a text code."""
    stem = re.sub(r'[<>/\\":;?*|,=`%^]', "_", one_line(curve.name)).strip() or "Curve"
    name, copy = stem, 1
    while name in drawing.layers:
        copy += 1
        name = f"{stem} ({copy})"
    drawing.layers.add(name, true_color=int(curve.stroke.colour[1:], 16))
    return name


def _spline_data(curve: TrueCurve, job: Job) -> Iterator[str]:
    """Béziers end to end are a B-spline whose inner knots each count three times.

    The knot vector `u` counts in segments: 2.5 is halfway along segment 2.
    """
    shape, closed = curve.as_cubics(0.0, _LOG_ERROR, job.progress), curve.closed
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
