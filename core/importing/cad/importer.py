"""Reading an SVG or a DXF file into a document, with notices of all that was left out."""

from collections import Counter
from dataclasses import replace
from itertools import cycle
from pathlib import Path

import numpy as np

from ...arrays import count_off
from ...colours import CURVE_COLOURS
from ...document.curve import Curve
from ...document.model import MAX_CURVES, Document
from ...errors import BattenError
from ...files import read_bytes
from ...numerals import counted
from ...progress import Progress, silent, stage
from ...splines.axes import Axis
from ...splines.fitting.goals import Tolerance
from ...splines.points import DataPoints
from .chains import joined
from .contour import MAX_BYTES, Contents, Contour, extent
from .curves import contour_curve

_OF_DRAWING = 5e-4  # the tolerance, as a share of the drawing's longer side
_OF_CONTOUR = 2e-3  # and at most of the contour's own, so that a small hole stays round
_SAMPLES = 600
_FINEST = 1e-8
_GAP = 0.1  # of the tolerance: ends that are this close have met


def read_drawing(
    path: Path, within: Tolerance | None = None, progress: Progress = silent
) -> tuple[Document, list[str]]:
    """A relative tolerance is a share of the diagonal of the whole drawing."""
    with np.errstate(all="ignore"):
        contents = _contents(path, stage(progress, 0, 0.3))
        curves = _curves(contents, within, stage(progress, 0.3, 1))
    left_out = ", ".join(counted(count, noun) for noun, count in contents.left_out.most_common())
    if not curves:
        advice = " Turn text into outlines first." if "text" in contents.left_out else ""
        only = f", only {left_out}" if left_out else ""
        raise BattenError(f"{path.name} has no lines or shapes to open{only}.{advice}")
    notices = [f"Left out of {path.name}: {left_out}."] if left_out else []
    x, y = (Axis(name, contents.unit) for name in "xy")
    document = Document(_named(curves, path.stem), x_axis=x, y_axis=y)
    return document, notices + list(dict.fromkeys(contents.notices))


def read_drawing_to_fit(path: Path, progress: Progress) -> tuple[Document, list[str], Tolerance]:
    """With close points along each curve as its data, and the usual tolerance for a fit to them."""
    document, notices = read_drawing(path, Tolerance(_OF_DRAWING / 20, relative=True), progress)
    curves = []
    for curve in document.curves:
        shape = document.solve(curve)
        counts = np.ceil(_SAMPLES * shape.widths() / shape.knots[-1]).astype(np.intp) + 3
        segment, step = count_off(counts)
        t = shape.knots[segment] + shape.widths(segment) * step / counts[segment]
        z = shape.position(np.append(t, shape.knots[-1:][: not curve.closed]))
        curves.append(curve.with_fit(data=DataPoints(z.real.copy(), z.imag.copy())))
    x, y = np.hstack([(curve.nodes.x, curve.nodes.y) for curve in curves])
    usual = Tolerance(0.9 * _OF_DRAWING * max(np.ptp(x), np.ptp(y)))
    return replace(document, curves=tuple(curves)), notices, usual


def _contents(path: Path, progress: Progress) -> Contents:
    content = read_bytes(path, MAX_BYTES)
    try:
        if path.suffix.lower() == ".dxf":
            from .dxf_reader import read_dxf  # each parser is imported only when it is needed

            return read_dxf(content, path.name, progress)
        from .svg_reader import read_svg

        return read_svg(content, path.name, progress)
    except RecursionError:
        raise BattenError(f"{path.name} is nested too deeply to be read.") from None


def _curves(contents: Contents, within: Tolerance | None, progress: Progress) -> list[Curve]:
    whole = extent(contents.contours) if contents.contours else 0j
    size = max(whole.real, whole.imag)
    if size < 1e-100:
        return []
    tolerance = _OF_DRAWING * size
    if within:
        tolerance = within.tolerance * (abs(whole) if within.relative else 1)
    reach = max(np.abs(contour.control).max() for contour in contents.contours)
    finest = max(_FINEST * size, 1e-12 * reach)
    if tolerance < finest and within:
        raise BattenError(f"A tolerance of {within} is too fine. Give at least {finest:.1g}.")
    gap = _GAP * min(tolerance, _OF_DRAWING * size)
    contours = [_closed_if_met(each, gap) for each in joined(contents.contours, gap / 100)]
    contours = [_closed_if_met(each, gap) for each in joined(contours, gap)]
    sides = np.array([max((box := extent([each])).real, box.imag) for each in contours])
    chosen = np.sort(np.argsort(-sides, kind="stable")[:MAX_CURVES])
    if len(chosen) < len(contours):
        contents.notices.append(
            f"Of {len(contours):,} shapes the {MAX_CURVES:,} largest were opened."
        )
    curves = []
    for done, i in enumerate(chosen):
        own = min(tolerance, sides[i] / 10 if within else _OF_CONTOUR * sides[i])
        share = stage(progress, done / len(chosen), (done + 1) / len(chosen))
        share(0)
        if sides[i] > 100 * finest and (
            curve := contour_curve(contours[i], max(own, finest), share)
        ):
            curves.append(replace(curve, name=" ".join(contours[i].name.split())[:60]))
        else:
            contents.left_out["dot"] += 1
    return curves


def _closed_if_met(contour: Contour, gap: float) -> Contour:
    reach = np.abs(contour.control - contour.start).max()
    met = abs(contour.end - contour.start) <= min(gap, 1e-3 * reach)
    return replace(contour, closed=True) if met else contour


def _named(curves: list[Curve], stem: str) -> tuple[Curve, ...]:
    """Curves that share a name are numbered."""
    names = [curve.name or stem for curve in curves]
    total, so_far, named = Counter(names), Counter[str](), []
    for curve, name, colour in zip(curves, names, cycle(CURVE_COLOURS), strict=False):
        so_far[name] += 1
        numbered = f"{name} {so_far[name]}" if total[name] > 1 else name
        named.append(replace(curve, name=numbered, colour=colour))
    return tuple(named)
