"""A plot's items in SVG Tiny (no CSS, no clipping), so that Qt draws them as browsers do."""

from collections.abc import Iterator
from html import escape
from typing import Any

import numpy as np

from ...arrays import Complexes
from ...colours import PAPER, PRINTED, TEXT, Stroke
from ...plot.items import OUTLINES, THIN_INK, Dots, Fill, Item, Label, Marker, NamedCurve, Rule
from ...plot.layers.legend import fitted
from ...plot.view.framing import curve_bounds
from ...plot.view.viewport import Viewport, chained
from ...progress import Progress, silent, stage
from ...splines.shapes import planar
from ...splines.shapes.path import Path
from ..job import blocks, one_line

FONT_SIZE = 12
CLOSING = "</g>\n</svg>\n"

_VERTICES = 120  # to an element, since Qt paints a long, jagged line far slower than its parts
# librsvg's parser fails once it holds 10 MB, and lets go of a long path only if blanks follow it.
_LONGEST_PATH, _LONG_PATH, _BLANKS = 8_500_000, 50_000, " " * 8000 + "\n"
_POINT = "%.14g %.14g"


def opening(width: float, height: float, unit: str, scale: float, title: str) -> str:
    """A page so wide and high in its unit, each of which is `scale` units of what is drawn."""
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<svg xmlns="http://www.w3.org/2000/svg" '
        f'width="{width:.10g}{unit}" height="{height:.10g}{unit}" '
        f'viewBox="0 0 {width * scale:.10g} {height * scale:.10g}">\n'
        f"<title>{escape(one_line(title))}</title>\n"
        '<g fill="none" stroke-linejoin="round" font-family="sans-serif" '
        f'font-size="{FONT_SIZE}">\n'
    )


def draw(
    items: list[Item], view: Viewport, most_exact: float = 0, progress: Progress = silent
) -> Iterator[str]:
    """The items, cut off at the view. A whole curve of up to `most_exact` knots is exact."""
    for i, item in enumerate(items):
        progress(i / len(items))
        share = stage(progress, i / len(items), (i + 1) / len(items))
        yield from _elements(item, view, most_exact, share)


def _elements(item: Item, view: Viewport, most_exact: float, progress: Progress) -> Iterator[str]:
    points, style, curve = np.ravel(item.points).astype(complex), item.style, item.curve
    if isinstance(style, Stroke):
        if np.nansum(np.abs(np.diff(points))) > THIN_INK * max(view.width, view.height):
            style = style._replace(dashes=()).thicker(0.4)
        if curve and len(curve.cached.shape.knots) <= most_exact and _is_whole(curve, view):
            yield from _beziers(curve, view, _pen(style), progress)
        else:
            yield from _polyline(_clipped(points, view), **_pen(style))
    elif isinstance(style, Rule):
        lines = chained(points[::2], points[1::2])
        yield from _polyline(lines, **_pen(Stroke(style.colour, (), 0.75)))
    elif isinstance(style, Fill):
        yield element("path", **_fill(style), d=_outline(points) + "Z")
    elif isinstance(style, Dots):
        yield from _dots(points[view.shows(points)], style, view.width)
    elif isinstance(style, Marker):
        yield from _markers(points[view.shows(points)], style)
    elif isinstance(style, Label):
        words = fitted(style.words, view.right - points[0].real, text_width)
        patch = {"x": points[0].real, "y": points[0].imag - 7, "width": text_width(words)}
        yield element("rect", **patch, height=14, fill=PRINTED[PAPER], opacity=0.8)
        yield text(words, points[0] + 4j, fill=PRINTED.get(style.colour, style.colour))


def element(tag: str, **values: Any) -> str:
    return f"<{tag}{_attributes(values)}/>\n"


def text(words: str, at: complex, anchor: str = "start", upright: bool = False, **more: Any) -> str:
    """A label whose baseline passes through `at`. An upright one reads from bottom to top."""
    place = {"x": at.real, "y": at.imag, "text_anchor": anchor, "fill": PRINTED[TEXT]} | more
    if upright:
        place["transform"] = f"rotate(-90 {at.real:.6g} {at.imag:.6g})"
    return f"<text{_attributes(place)}>{escape(one_line(words, 200))}</text>\n"


def text_width(words: str) -> float:
    """On the generous side, since the viewer chooses the font."""
    ems = sum(
        1.0 if c >= "\u2e80" or c in "MWmw@%" else 0.36 if c in " .,:;()-fijlrt" else 0.65
        for c in words
    )
    return FONT_SIZE * ems


def wrapped(words: str, width: float, most: int) -> list[str]:
    """The words in lines so wide. If more lines are needed than `most`, the last is cut short."""
    lines: list[str] = []
    for word in words.split():
        if lines and (len(lines) == most or text_width(f"{lines[-1]} {word}") <= width):
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return [fitted(line, width, text_width) for line in lines]


def _attributes(values: dict[str, Any]) -> str:
    """A name's underscores become hyphens."""
    return "".join(
        f' {name.replace("_", "-")}="{f"{value:.6g}" if isinstance(value, float) else value}"'
        for name, value in values.items()
    )


def _pen(stroke: Stroke) -> dict[str, Any]:
    colour, dashes, width, opacity = stroke
    pen = {"fill": "none", "stroke": PRINTED.get(colour, colour), "stroke_width": width}
    if dashes:
        pen["stroke_dasharray"] = ",".join(f"{dash * width:.4g}" for dash in dashes)
    return pen | ({"stroke_opacity": opacity} if opacity < 1 else {})


def _fill(fill: Fill) -> dict[str, Any]:
    colour = {"fill": PRINTED.get(fill.colour, fill.colour)}
    return colour | ({"fill_opacity": fill.opacity} if fill.opacity < 1 else {})


def _polyline(line: Complexes, **values: Any) -> Iterator[str]:
    count = 100 * _VERTICES if "stroke_dasharray" in values else _VERTICES  # dashes would restart
    for first in range(0, len(line) - 1, count):
        if "L" in (steps := _outline(line[first : first + count + 1])):
            yield element("path", **values, d=steps)


def _outline(line: Complexes) -> str:
    drawn = np.isfinite(line)
    commands = np.where(np.append(False, drawn[:-1]), "L", "M")[drawn].tolist()
    points = line[drawn].tolist()
    return "".join(f"{c}{z.real:.6g} {z.imag:.6g}" for c, z in zip(commands, points, strict=True))


def _clipped(line: Complexes, view: Viewport) -> Complexes:
    """The parts of a line within the view, by Liang and Barsky's method."""
    start, step = line[:-1], np.diff(line)
    enter, leave = np.zeros(len(step)), np.ones(len(step))
    with np.errstate(all="ignore"):
        for part, low, high in ((np.real, view.left, view.right), (np.imag, view.top, view.bottom)):
            a, b = ((edge - part(start)) / part(step) for edge in (low - 1e-9, high + 1e-9))
            enter, leave = np.maximum(enter, np.minimum(a, b)), np.minimum(leave, np.maximum(a, b))
        stop = np.where(leave < 1, start + leave * step, line[1:])
        return chained((start + enter * step)[enter < leave], stop[enter < leave])


def _dots(points: Complexes, style: Dots, width: float) -> Iterator[str]:
    """Where points crowd, one stands for all that share its pixel."""
    count = style.among or len(points)
    size = 3.6 if count < width / 2 else 2.4 if count < 3 * width else 1.6
    points = points if len(points) <= 5000 else np.unique(np.round(points))
    pen = _pen(Stroke(style.colour, (), size))
    return _polyline(chained(points, points + 0.01), **pen, stroke_linecap="round")


def _markers(points: Complexes, marker: Marker) -> Iterator[str]:
    """They are a little smaller than on the screen, where they are there to be grabbed."""
    pen = _pen(Stroke(marker.edge, (), 0.9 * marker.edge_width))
    radius = 0.8 * marker.radius
    yield f"<g{_attributes(pen | _fill(Fill(marker.fill, marker.opacity)))}>\n"
    for z in points.tolist():
        if marker.shape in OUTLINES:
            yield element("path", d=_outline(z + radius * np.array(OUTLINES[marker.shape])) + "Z")
        else:
            yield element("circle", cx=z.real, cy=z.imag, r=radius)
    yield "</g>\n"


def _is_whole(curve: NamedCurve, view: Viewport) -> bool:
    (x0, x1), (y0, y1) = curve_bounds(curve.cached)
    return curve.exact and view.x0 <= x0 <= x1 <= view.x1 and view.y0 <= y0 <= y1 <= view.y1


def _beziers(
    curve: NamedCurve, view: Viewport, pen: dict[str, Any], progress: Progress
) -> Iterator[str]:
    """One Bézier for each segment, in one path unless that would be too long to be read."""
    shape, ending = curve.cached.shape, f'"><title>{escape(one_line(curve.name))}</title></path>\n'
    length, closed = 0, isinstance(shape, Path) and shape.closed
    for part in blocks(len(shape.knots) - 1, progress):
        # The steps are scaled on their own, which keeps their digits where x is far from 0.
        z = shape.in_plane(part)
        z = np.vstack([view.at(z[0]), view.pixel_step(z[1:])])
        if length > _LONGEST_PATH:
            yield ending + _BLANKS
            length, closed = 0, False
        if not length:
            start = _POINT % (z[0, 0].real, z[0, 0].imag)
            yield f'<path class="curve"{_attributes(pen)} d="M {start}'
        control = np.ascontiguousarray(planar.bezier_points(z)[1:].T)
        numbers = tuple(control.view(float).ravel().tolist())
        yield (steps := (f"\nC {_POINT} {_POINT} {_POINT}" * len(control)) % numbers)
        length += len(steps)
    yield ("\nZ" if closed else "") + ending + _BLANKS * (length > _LONG_PATH)
