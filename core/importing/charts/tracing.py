"""The edits that turn a line of the backdrop into a fitted curve, and check it."""

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...arrays import Complexes, paired
from ...colours import CURVE_COLOURS
from ...document.backdrop import Affine
from ...document.curve import GEOMETRIES, Curve
from ...document.editing.edits import add_curves
from ...document.editing.fitting import fit_curve
from ...document.model import Document
from ...errors import BattenError
from ...numerals import counted
from ...progress import Progress, silent, stage
from ...splines.fitting.goals import Automatic
from ...splines.points import DataPoints
from .centre_line import CentreLine, centre_line
from .doubts import Doubt, find_doubts
from .frame import frame_of
from .raster import Pixels, evenly
from .trace import Trace, start_trace

_ROUGH = 0.6  # pixels, for a point that only lies on the route
_REACH = 5.0  # pixels, for a click that is made again
_STATIONS = 12  # data points that stand in for the clicks of a trace that is not remembered
_MOST_NAMED = 3  # doubtful stretches, in a message
_HUES = np.exp(2j * np.pi * np.arange(3) / 3)  # of red, green and blue, on the colour wheel
_GREY = 15.0  # a colour nearer than this to the wheel's middle has no hue


class Traced(NamedTuple):
    """The new document, a message about it, and the trace that its active curve follows."""

    document: Document
    summary: str
    trace: Trace
    doubts: tuple[Complexes, ...]  # stretches of the curve, in the picture's pixels


def trace_line(
    document: Document, pixels: Pixels, click: complex, reach: float, progress: Progress = silent
) -> Traced:
    """Fits a curve to the line at a click, which is in the backdrop's pixels as `reach` is.

    That is the active curve if it is empty, or else a new one.
    """
    if is_new := bool(document.curve.nodes):
        document = add_curves(document, Curve(geometry=GEOMETRIES[document.curve.kind]))
    assert document.backdrop is not None
    frame, graph = frame_of(document.backdrop, pixels), document.curve.is_graph
    trace = start_trace(pixels, click, reach, frame, graph, stage(progress, 0, 0.6))
    curve = replace(document.curve, colour=_colour_like(document, pixels, trace))
    traced = fit_trace(document.with_curve(curve), trace, stage(progress, 0.6, 1))
    return traced._replace(summary=f"{curve.name} was added. " * is_new + traced.summary)


def _colour_like(document: Document, pixels: Pixels, trace: Trace) -> str:
    """The unused curve colour nearest in hue to the traced line, if one is within 60° of it."""
    z = evenly(trace.line) * trace.factor
    rows, columns = z.imag.astype(int), z.real.astype(int)
    under = pixels[rows.clip(0, len(pixels) - 1), columns.clip(0, pixels.shape[1] - 1), :3]
    hue = under.mean(axis=0) @ _HUES
    used = {curve.colour for curve in document.curves if curve is not document.curve}
    turns = {
        colour: abs(np.angle(list(bytes.fromhex(colour[1:])) @ _HUES * hue.conjugate()))
        for colour in CURVE_COLOURS
        if colour not in used and abs(hue) > _GREY
    }
    near = (colour for colour, turn in turns.items() if turn < np.pi / 3)
    return min(near, key=turns.__getitem__, default=document.curve.colour)


def retraced(
    document: Document, pixels: Pixels, earlier: Trace | None, progress: Progress
) -> Trace:
    """The active curve's line traced anew: through an earlier trace's clicks, or else its data."""
    assert document.backdrop is not None
    frame, curve = frame_of(document.backdrop, pixels), document.curve
    if earlier:
        places = np.array(earlier.clicks)
    else:
        data = curve.points_to_fit.take(curve.used)
        places = placement(document).inverse(paired(*document.splined(data)))
        places = np.roll(places[:: 1 + len(places) // _STATIONS], -min(len(places), _STATIONS) // 2)
    places = places[frame.depth(places) > -_REACH]
    if not len(places):
        raise BattenError(
            f"{curve.name} does not lie on the chart, so its trace cannot be continued."
        )
    trace = start_trace(pixels, places[0], _REACH, frame, curve.is_graph, progress)
    for place in places[1:].tolist():
        if earlier or np.abs(evenly(trace.line) * trace.factor - place).min() > _REACH:
            with suppress(BattenError):  # the new frame may have cut it off
                trace = trace.through(place, _REACH)
    for side in (0, 1):
        if earlier and earlier.cut[side]:
            trace = trace.ending_at(side, earlier.ends[side], _REACH)
    return trace


def fit_trace(document: Document, trace: Trace, progress: Progress = silent) -> Traced:
    """Gives the active curve the trace's points as its data, fits it, and checks it."""
    line, place = centre_line(trace), placement(document)
    if document.curve.is_graph:
        data = _graph_data(document, line, trace.factor)
    else:
        z = place(line.points)
        found = document.true(z.real, z.imag)
        data = DataPoints(found.x, found.y)
    curve = replace(document.curve.with_fit(data=data, absolute_sigma=True), visible=True)
    fitted = fit_curve(document.with_curve(curve), Automatic(), stage(progress, 0, 0.8))
    shape = fitted.document.solve()
    steps = np.linspace(0, len(shape.knots) - 1, 40 * len(shape.knots) + 1000)
    drawn = place.inverse(shape.position(np.interp(steps, range(len(shape.knots)), shape.knots)))
    size = complex(*trace.ink.ridge.shape[::-1])  # a wild fit is checked as far as the picture goes
    drawn /= trace.factor
    drawn = evenly(paired(drawn.real.clip(0, size.real), drawn.imag.clip(0, size.imag)))
    if document.curve.is_graph and np.diff(place(trace.ends).real)[0] < 0:
        drawn = drawn[::-1]
    doubts, drawn = find_doubts(trace, drawn, line.course), drawn * trace.factor
    progress(1)
    count = counted(len(fitted.document.curve.nodes), "node")
    summary = f"Traced with {count}, and checked against the picture."
    summary = _in_words(fitted.document, doubts, place(drawn)) if doubts else summary
    return Traced(fitted.document, summary, trace, tuple(drawn[a:b] for a, b, _ in doubts))


def placement(document: Document) -> Affine:
    """Takes the backdrop's pixels to splined values."""
    assert document.backdrop is not None
    return document.backdrop.calibration.placement(document.x_axis, document.y_axis)


def _graph_data(document: Document, line: CentreLine, factor: int) -> DataPoints:
    """Traced points in order of x, each with an uncertainty that grows where the line is steep."""
    place = placement(document)
    z, measured = place(line.points), line.measured
    if z[-1].real < z[0].real:
        z, measured = z[::-1], measured[::-1]
    width = np.hypot(place.across.real, place.up.real)  # of a pixel, in splined values
    height = np.hypot(place.across.imag, place.up.imag)
    lean = 0.02 * np.append(0, np.abs(np.diff(z.imag))).cumsum() * width / height
    upright = z.real - lean  # the points of an upright stretch keep their order, and so lean a bit
    middle = np.maximum.accumulate(upright) + np.minimum.accumulate(upright[::-1])[::-1]
    z = paired(middle / 2 + lean, z.imag)
    in_pixels = paired(z.real / width, z.imag / height)
    direction = np.exp(1j * np.angle(np.gradient(in_pixels)))
    wavering = np.abs((np.diff(in_pixels, 2) / direction[1:-1]).imag)
    scatter = max(line.ripple, np.median(wavering) if len(wavering) else 0)
    across = np.where(measured, scatter, max(scatter, _ROUGH * factor))
    sigma = across * height / direction.real.clip(0.05)
    found = document.true(z.real, z.imag)
    assert document.backdrop is not None
    x = found.x
    for value in document.backdrop.calibration.values[:2]:  # an end on an axis is at 0, not 1e-15
        x = np.where(np.abs(z.real - document.x_axis.splined(value)) < 1e-3 * width, value, x)
    return DataPoints(x, found.y, sigma * document.y_axis.rate(z.imag))


def _in_words(document: Document, doubts: list[Doubt], drawn: Complexes) -> str:
    """Names the longest doubtful stretches. It gives no error, which would only reassure."""
    true = document.true(drawn.real, drawn.imag)
    step = np.abs(np.diff(true.x))

    def x_at(i: int) -> str:
        near = step[max(i - 20, 0) : i + 20].max()
        digits = 1 - int(np.ceil(np.log10(near))) if near > 0 else 12
        return document.x_axis.short_text(round(true.x.item(i), digits))

    named = sorted(sorted(doubts, key=lambda each: each.start - each.stop)[:_MOST_NAMED])
    places: dict[str, list[str]] = {}
    for start, stop, reason in named:
        ends = sorted((start, stop - 1), key=true.x.item)
        places.setdefault(reason, []).append(" to ".join(dict.fromkeys(map(x_at, ends))))
    said = "; ".join(f"at x = {' and '.join(where)}, {why}" for why, where in places.items())
    others = f"; and in {len(doubts) - len(named)} more" if len(doubts) > len(named) else ""
    return f"The trace is doubtful where it is shaded: {said}{others}."
