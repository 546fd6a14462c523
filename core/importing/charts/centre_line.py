"""From a rough route along a line to points on the very middle of it."""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ...arrays import Complexes, Floats, Mask, paired
from .frame import Frame
from .ink import Ink
from .raster import evenly, runs, sampled
from .sections import cross_sections
from .trace import Trace

_GROUP = 3  # cuts, a pixel apart, that make one point
_FEWEST = 4  # clean cuts
_SHARP = 1.8  # radians between the flanks of a peak, at most
_NEEDLE = 0.8  # and of a narrow one
_RIPPLE, _STAIRS = 0.15, 0.4  # pixels that a line wavers by, if it is smoothed and if not
_BRIDGED = 1.2  # pixels within which a smooth bridge over a gap must keep to the route


class CentreLine(NamedTuple):
    """Points in order along a line, in the picture's pixels."""

    points: Complexes
    measured: Mask  # by a clean cut across the line. The others only lie on the route
    course: Complexes  # without gaps, and a pixel of the trace's ink apart
    ripple: float  # how far the drawn line itself may waver, which no fit should follow


def centre_line(trace: Trace) -> CentreLine:
    """Where the line runs together with something else, there are points only if it bends."""
    ink, route = trace.ink, evenly(trace.line)
    for side in (1, 0):
        outward = np.exp(1j * np.angle(route[-1] - route[max(len(route) - 9, 0)]))
        tip = _tip(ink, route[-1], outward, 8 * ink.scale + 2 * ink.width)
        route = (route if trace.cut[side] else np.append(route, tip))[::-1]
    places, clean = _centred(ink, _with_needles(ink, evenly(route)))
    places, tips = _sharpened(ink, places, clean)
    wanted = clean | tips | _unbridged(ink, places, clean)
    group = 2 * (np.arange(len(places)) // min(_GROUP, 1 + len(places) // 12)) + clean
    group[tips] = group.max() // 2 * 2 + 3 + 2 * np.arange(tips.sum())
    group[[0, -1]] = np.where(clean[[0, -1]], group[[0, -1]], [-2, int(group.max()) // 2 * 2 + 2])
    wanted[[0, -1]] = True
    kinds, which = np.unique(group[wanted], return_inverse=True)
    x, y = (np.bincount(which, part[wanted]) for part in (places.real, places.imag))
    order = np.argsort(np.bincount(which, np.flatnonzero(wanted)) / np.bincount(which))
    points = paired(x, y) / np.bincount(which)
    ripple = trace.factor * (_RIPPLE if _is_smoothed(ink, places[clean]) else _STAIRS)
    line = CentreLine(points[order], (kinds % 2 == 1)[order], evenly(places), ripple)
    for side in (1, 0):
        line = line if trace.cut[side] or not trace.is_graph else _to_edge(ink, line)
        line = line._replace(points=line.points[::-1], measured=line.measured[::-1])
    return line._replace(points=line.points * trace.factor)


def _is_smoothed(ink: Ink, places: Complexes) -> bool:
    """Whether the pixels at the line's edges are partly inked, and so say where it lies in them."""
    rows, columns = ink.coverage.shape
    z = places[:, None] + np.outer([1, 1j], np.arange(-ink.width - 1, ink.width + 2)).ravel()
    near = ink.coverage[
        z.imag.astype(int).clip(0, rows - 1), z.real.astype(int).clip(0, columns - 1)
    ]
    return bool(np.sum((near > 0.1) & (near < 0.85)) >= 0.1 * np.sum(near > 0.1))


def _with_needles(ink: Ink, route: Complexes) -> Complexes:
    """The route taken up to the end of each narrow peak. It turns where the flanks run together."""
    arm, foot = round(22 * ink.scale), round(5 * ink.scale + ink.width)
    for i, outward, _ in _peaks(route, arm, _NEEDLE)[::-1]:
        a, b = route[i - foot], route[i + foot]
        sideways = 1j * outward * np.linspace(-1, 1, 15) * (abs(a - b) / 2 + ink.width / 2 + 1)
        top = (a + b) / 2
        for _ in range(sum(ink.ridge.shape)):
            amounts = sampled(ink.ridge, top + outward + sideways)
            if amounts.max() < 0.35 or ink.frame.depth(np.array(top)) < 1:
                break
            top += outward + 0.5 * np.average(sideways, weights=amounts**2)
        rise = ((top - route[i]) / outward).real - ink.width / 2
        clipped = ink.frame.depth(np.array(top)) < 3 + ink.width
        if rise > 2 * ink.scale and not (clipped and rise > 2 * arm):  # or it is a ruled line
            needle = evenly(np.array([a, top - outward * ink.width / 2, b]))
            route = np.concatenate([route[: i - foot], needle, route[i + foot + 1 :]])
    return route


def _peaks(places: Complexes, arm: int, widest: float) -> list[tuple[int, complex, float]]:
    """The index, the way out and the angle of each turn whose arms meet at less than `widest`."""
    before, after = places[: -2 * arm] - places[arm:-arm], places[2 * arm :] - places[arm:-arm]
    opening, inward = np.abs(np.angle(before * after.conj())), before + after
    found = (
        start + int(np.abs(inward[start:stop]).argmax()) for start, stop in runs(opening < widest)
    )
    return [(i + arm, -np.exp(1j * np.angle(inward[i])), opening[i]) for i in found]


def _centred(ink: Ink, route: Complexes) -> tuple[Complexes, Mask]:
    """The places of a route moved to the middle of the line, and which were cleanly cut there."""
    index, places = np.arange(len(route)), _smoothed(route, 1.0)
    clean = np.zeros(len(route), bool)
    for _ in range(2):  # the second cuts are square to the line that the first have found
        tangents = np.gradient(_smoothed(places, ink.width + 1))
        normals = 1j * np.exp(1j * np.angle(tangents))
        cuts = cross_sections(ink.coverage, places, normals, 2 * ink.width + 4, ink.width / 2 + 1)
        found = _clean(ink, cuts.centre, cuts.width, cuts.peak)
        if found.sum() < _FEWEST:
            break
        found[found] = _agreeing(((cuts.centre - places) / normals).real[found], ink.width)
        places, clean = (
            places + np.interp(index, index[found], (cuts.centre - places)[found]),
            found,
        )
    return places, clean


def _clean(ink: Ink, centre: Complexes, width: Floats, peak: Floats) -> Mask:
    """The cuts that have the line's own colour, strength and width."""
    own = (sampled(ink.likeness, centre) > 0.5) & (peak > 0.4) & np.isfinite(width)
    own &= ink.frame.depth(centre) > -0.5
    if not own.any():
        return own
    ink_across = width * peak
    strong = ink_across[own & (peak > 0.8 * np.median(peak[own]))]
    usual = min(np.median(strong), 1.2 * np.quantile(strong, 0.2))  # markers may be the most
    crowded = (peak > 0.4) & ~(ink_across < 1.2 * usual + 0.15)
    beside = np.convolve(crowded, np.ones(3))[1:-1] > 0
    return own & ~beside & (ink_across > 0.7 * usual)


def _agreeing(offsets: Floats, width: float) -> Mask:
    """A cut that has caught a scrap of another line lies well to one side of its neighbours."""
    neighbours = sliding_window_view(np.pad(offsets, 5, "reflect"), 11)
    return np.abs(offsets - np.median(neighbours, axis=1)) <= max(0.8, 0.3 * width)


def _sharpened(ink: Ink, places: Complexes, clean: Mask) -> tuple[Complexes, Mask]:
    """The places with each sharp peak drawn out to its tip, and which of them are the tips."""
    arm, tips = round(6 * ink.scale + ink.width), np.zeros(len(places), bool)
    places, tent = places.copy(), 1 - np.abs(np.linspace(-1, 1, 2 * arm + 1))
    for i, outward, opening in _peaks(places, arm, _SHARP):
        merged = ink.width / np.tan(max(opening / 2, 0.1)) + 4 * ink.scale
        near, tips[i] = slice(i - arm, i + arm + 1), True
        shares = tent * (~clean[near] | (opening < _NEEDLE))
        places[near] += (_tip(ink, places[i], outward, merged) - places[i]) * shares
    return places, tips


def _tip(ink: Ink, place: complex, outward: complex, most: float) -> complex:
    """Where the pen stopped on its way from a place: its own radius short of the ink's end."""
    ray = place + outward * np.arange(0, most, 0.25)
    inside = ink.frame.depth(ray) > 0
    inked = inside & (sampled(ink.coverage, ray) > 0.4) & (sampled(ink.ridge, ray) > 0.2)
    if inked.all() or not inked[0]:  # if it goes on, that is another line
        return place
    end = ray[inked.argmin()]
    cut = cross_sections(ink.coverage, np.array([place + end]) / 2, np.array([1j * outward]), most)
    radius = np.nan_to_num(cut.width[0] / 2, nan=np.inf) if inside[inked.argmin()] else 0
    return place + outward * max(abs(end - place) - radius, 0)


def _unbridged(ink: Ink, places: Complexes, clean: Mask) -> Mask:
    """The gaps in the clean cuts that the fit cannot be left to bridge: long ones, and bends."""
    needed = np.zeros(len(places), bool)
    for start, stop in runs(~clean):
        part = places[max(start - 1, 0) : stop + 1]
        bulge = np.abs(((part - part[0]) * np.exp(-1j * np.angle(part[-1] - part[0]))).imag).max()
        hidden = (
            np.mean(sampled(ink.likeness, part) < 0.5) > 0.4
        )  # the route is then another line's
        tolerance = _BRIDGED * ink.scale + hidden * ink.width / 2
        needed[start:stop] = bulge > tolerance or stop - start > 20 * tolerance
    return needed


def _to_edge(ink: Ink, line: CentreLine) -> CentreLine:
    """Ends it on the frame or on an x mark's upright if it runs into one, which hides its end."""
    frame, points = ink.frame, line.points
    sure = points[line.measured] if line.measured.sum() >= _FEWEST else points
    reach = 2 * ink.width + 2 * _GROUP
    if len(sure) < _FEWEST:
        return line
    if abs(sure[-1] - points[-1]) > reach:
        sure = points
    last, earlier = frame.axes.inverse(sure[[-1, -_FEWEST]])
    way = last - earlier
    ends = frame.axes(last + way * _steps_to_edges(frame, last, way))
    for end in sorted(ends.tolist(), key=lambda end: abs(end - points[-1])):
        covered = sampled(ink.cover, np.linspace(sure[-1], end, 12, dtype=complex)).min() > 0.08
        if abs(end - points[-1]) < reach and covered and frame.depth(np.array(end)) > -0.5:
            ahead = ((end - points) * np.conj(sure[-1] - sure[-_FEWEST])).real
            close = (np.abs(points - end) < 2 * reach) & (~line.measured | (ahead < 4 * _GROUP))
            count = len(points) - int(np.append(~close[::-1], True).argmax())
            if count >= _FEWEST:
                measured = np.append(line.measured[:count], True)
                return line._replace(points=np.append(points[:count], end), measured=measured)
    return line


def _steps_to_edges(frame: Frame, place: complex, way: complex) -> Floats:
    """How many steps of `way` from a place each upright and each edge is, unless it is grazed."""
    step = complex(way.real * abs(frame.axes.across), way.imag * abs(frame.axes.up))
    steps: list[float] = []
    if abs(step.real) > 0.2 * abs(step):
        steps += [(x - place.real) / way.real for x in (0, 1, frame.low.real, frame.high.real)]
    if abs(step.imag) > 0.2 * abs(step):
        steps += [(y - place.imag) / way.imag for y in (frame.low.imag, frame.high.imag)]
    return np.array(steps)


def _smoothed(z: Complexes, sigma: float) -> Complexes:
    reach = int(2 * sigma)
    weights = np.exp(-0.5 * (np.arange(-reach, reach + 1) / sigma) ** 2)
    padded = np.pad(z, reach, "reflect", reflect_type="odd")
    return np.convolve(padded, weights / weights.sum(), "valid")
