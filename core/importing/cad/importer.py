"""Reading an SVG or a DXF file into a document, with notices of all that was left out."""

from collections import Counter
from dataclasses import replace
from itertools import compress, cycle
from pathlib import Path

import numpy as np

from ...arrays import count_off
from ...colours import CURVE_COLOURS
from ...document.curve import Curve
from ...document.model import MAX_CURVES, Document
from ...errors import BattenError
from ...files import read_bytes
from ...notices import Notice, Option
from ...numerals import counted
from ...progress import Progress, silent, stage
from ...splines.axes import Axis
from ...splines.fitting.goals import Tolerance
from ...splines.points import DataPoints, Points
from .chains import joined
from .contour import MAX_BYTES, Contents, Contour, box, boxes, side_by_side
from .curves import contour_curve

_OF_DRAWING = 5e-4  # the tolerance, as a share of the drawing's longer side
_OF_CONTOUR = 2e-3  # and at most of the contour's own, so that a small hole stays round
_SAMPLES = 600
_FINEST = 1e-8
_LARGEST = 1e100  # of a coordinate, so that no product of them overflows
_GAP = 0.1  # of the tolerance: ends that are this close have met


def read_drawing(
    path: Path,
    within: Tolerance | None = None,
    progress: Progress = silent,
    pixels_per_inch: float | None = None,
) -> tuple[Document, list[Notice]]:
    """A relative tolerance is a share of the diagonal of the whole drawing.

    `pixels_per_inch` is for an SVG that gives its size in pixels.
    """
    if pixels_per_inch is not None and not 1e-6 < pixels_per_inch < 1e9:
        raise BattenError(Option("pixels_per_inch"), " must be above 0, such as 72.")
    with np.errstate(all="ignore"):
        contents = _contents(path, pixels_per_inch, stage(progress, 0, 0.3))
        curves = _curves(contents, within, stage(progress, 0.3, 1))
    left_out = ", ".join(counted(count, noun) for noun, count in contents.left_out.most_common())
    if not curves:
        advice = " Turn text into outlines first." if "text" in contents.left_out else ""
        only = f", only {left_out}" if left_out else ""
        raise BattenError(f"{path.name} has no lines or shapes to open{only}.{advice}")
    notices = [f"Left out of {path.name}: {left_out}."] if left_out else []
    x, y = (Axis(name, contents.unit) for name in "xy")
    document = Document(_named(curves, path.stem), x_axis=x, y_axis=y)
    return document, [Notice(each) for each in (*notices, *contents.notices)]


def read_drawing_to_fit(
    path: Path, progress: Progress, pixels_per_inch: float | None
) -> tuple[Document, list[Notice], Tolerance]:
    """With close points along each curve as its data, and the usual tolerance for a fit to them."""
    document, notices = read_drawing(
        path, Tolerance(_OF_DRAWING / 20, relative=True), progress, pixels_per_inch
    )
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


def _contents(path: Path, pixels_per_inch: float | None, progress: Progress) -> Contents:
    content = read_bytes(path, MAX_BYTES)
    try:
        if path.suffix.lower() == ".dxf":
            from .dxf_reader import read_dxf  # each parser is imported only when it is needed

            return read_dxf(content, path.name, progress)
        from .svg_reader import read_svg

        return read_svg(content, path.name, pixels_per_inch, progress)
    except RecursionError:
        raise BattenError(f"{path.name} is nested too deeply to be read.") from None


def _curves(contents: Contents, within: Tolerance | None, progress: Progress) -> list[Curve]:
    contours = _wanted(contents)
    _, whole = box(contours)
    size = max(whole.real, whole.imag)
    if size < 1e-100:
        return []
    tolerance = _OF_DRAWING * size
    if within:
        tolerance = within.tolerance * (abs(whole) if within.relative else 1)
    reach = np.abs(side_by_side(contours)[0]).max()
    finest = max(_FINEST * size, 1e-12 * reach)
    if tolerance < finest and within:
        raise BattenError(f"A tolerance of {within} is too fine. Give at least {finest:.1g}.")
    gap = _GAP * min(tolerance, _OF_DRAWING * size)
    contours = [_closed_if_met(each, gap) for each in joined(contours, gap / 100)]
    contours = [_closed_if_met(each, gap) for each in joined(contours, gap)]
    if not contours:
        return []
    low, high = boxes(contours)
    sides = np.maximum((high - low).real, (high - low).imag)
    chosen = np.sort(np.argsort(-(sides / size).round(9), kind="stable")[:MAX_CURVES])
    if len(chosen) < len(contours):
        contents.note(f"Of {len(contours):,} shapes the {MAX_CURVES:,} largest were opened.")
    curves, made = [], _Made()
    for done, i in enumerate(chosen):
        own = min(tolerance, sides[i] / 10 if within else _OF_CONTOUR * sides[i])
        share = stage(progress, done / len(chosen), (done + 1) / len(chosen))
        share(0)
        if sides[i] > 100 * finest and (curve := made.curve(contours[i], max(own, finest), share)):
            curves.append(replace(curve, name=" ".join(contours[i].name.split())[:60]))
        else:
            contents.left_out["dot"] += 1
    return curves


class _Made:
    """The curves made so far, so that the copies in an array are only moved into place."""

    def __init__(self) -> None:
        self._known: dict[tuple[bytes, bool], tuple[complex, Curve | None]] = {}

    def curve(self, contour: Contour, tolerance: float, progress: Progress) -> Curve | None:
        step = 2.0 ** np.floor(np.log2(1e-6 * tolerance))
        key = (((contour.control - contour.start) / step).round() + 0j).tobytes(), contour.closed
        if key not in self._known:
            self._known[key] = contour.start, contour_curve(contour, tolerance, progress)
        start, curve = self._known[key]
        by = contour.start - start
        return curve and replace(
            curve, nodes=Points(curve.nodes.x + by.real, curve.nodes.y + by.imag)
        )


def _wanted(contents: Contents) -> list[Contour]:
    """The contours that have sound numbers, and that leave a mark if any does."""
    if not (found := list(contents.contours())):
        return []
    control, edges = side_by_side(found)
    sound = list(
        compress(
            found, np.logical_and.reduceat((np.abs(control) < _LARGEST).all(axis=0), edges[:-1])
        )
    )
    wanted = [contour for contour in sound if contour.painted] or sound
    contents.left_out += Counter(
        {"faulty shape": len(found) - len(sound), "invisible shape": len(sound) - len(wanted)}
    )
    return wanted


def _closed_if_met(contour: Contour, gap: float) -> Contour:
    if contour.closed or abs(contour.end - contour.start) > gap:
        return contour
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
