"""A DXF drawing with one exact SPLINE entity for each curve, on a layer of its own.

ezdxf makes the drawing. The splines' numbers are streamed into it afterwards, since for a million
nodes ezdxf would need a gigabyte, and could not report progress.
"""

import re
from collections.abc import Iterator
from io import StringIO
from typing import Any

from ..picture.items import NamedCurve
from ..picture.picture import exported_picture
from ..spline import planar
from ..spline.shape import Shape
from ..units import LENGTH_UNITS
from .job import Job, blocks, one_line
from .true_curve import TrueCurve

_FOLLOWED = 1e-7  # the relative error of the cubics that stand in for a curve on a log axis

# A DXF is pairs of lines, a code and a value. A spline's data run up to the next code 0.
_SPLINE_DATA = re.compile(r"(?<=\n100\nAcDbSpline\n)(?:(?! *0\n).*\n.*\n)*")
_COUNTS = (
    "210\n0.0\n220\n0.0\n230\n1.0\n 70\n8\n 71\n3\n 72\n%d\n 73\n%d\n 74\n0\n"  # planar, cubic
)
_KNOT, _POINT = " 40\n%r\n", " 10\n%r\n 20\n%r\n 30\n0.0\n"


def write_dxf(job: Job) -> Iterator[str]:
    curves = exported_picture(job.document).curves
    head, *tails = _SPLINE_DATA.split(_drawing(job, curves))
    yield head
    for i, (curve, tail) in enumerate(zip(curves, tails, strict=True)):
        share = job.stage(i / len(curves), (i + 1) / len(curves))
        true = TrueCurve(job.document, curve.cached.shape)
        yield from _spline_data(true.as_cubics(0.0, _FOLLOWED, share.progress), share)
        yield tail


def dxf_notices(job: Job) -> list[str]:
    if not job.document.has_log:
        return []
    return ["A DXF has no log axes, so its splines follow the true values, to about 7 digits."]


def _drawing(job: Job, curves: list[NamedCurve]) -> str:
    """The whole file, with a stand-in spline for each curve."""
    import ezdxf

    across, up = (LENGTH_UNITS.get(a.unit) for a in (job.document.x_axis, job.document.y_axis))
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


def _spline_data(shape: Shape, job: Job) -> Iterator[str]:
    """Béziers end to end are a B-spline whose inner knots each count three times."""
    count, first, last = len(shape.knots) - 1, shape.knots[0], shape.knots[-1]
    yield _COUNTS % (3 * count + 5, 3 * count + 1) + _KNOT % 0.0
    for part in blocks(count + 1, job.stage(0, 0.2).progress):
        # CAD programs merge knots that are close in absolute terms, so they are about 1 apart.
        knots = (shape.knots[part] - first) / (last - first) * count
        yield "".join(3 * (_KNOT % knot) for knot in knots.tolist())
    yield _KNOT % float(count)
    for part in blocks(count, job.stage(0.2, 1).progress):
        control = planar.bezier_points(shape.in_plane(part))[:3].T.ravel()
        yield "".join(_POINT % (z.real, z.imag) for z in control.tolist())
    end = complex(shape.position(last))
    yield _POINT % (end.real, end.imag)
