"""Fairing a path: the least variation of curvature, within a distance of where it was.

The measure is how much the curvature goes up and down along the path, its total variation, which
each wave adds to. Unlike the bending energy, it leaves a circle as it is. Gentle changes count by
their squares, as in Moreton and Séquin's ∫(dκ/ds)² ds, so that they are spread evenly. κ is taken
on a scale that is logarithmic in tight bends, or a wing's nose would outweigh all else.

Nodes move across the path only. Ends, corners, pinned nodes and straight segments stay, and a loop
keeps its area. Each result is checked, and none is taken that has more waves than the path had.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from ...arrays import Complexes, Floats, Indices, Mask, finite_number
from ...errors import BattenError
from ...numerals import rounded
from ...progress import Progress, silent, stage
from .moves import MovablePath, Moved, NodeMoves, Term, even_places

_SPARE = 1.01  # the distance that is given, over the one that is aimed at
_WEIGHTS = 4.0 ** np.arange(-1, 4)
_DISTANCES = 1, 0.5, 0.25, 0.1  # shares of the one that is given, which are tried in turn
_PARTS = 1, 0.8, 0.6, 0.4, 0.2  # of the moves that are found for each
_GENTLE = 2.0  # a rate of change over the whole length, below which it counts by its square
_LEAST_GAIN = 0.99  # more unevenness than this is left of no result that is worth taking
_RIPPLES = 0.03, 0.3, 0.003, 1e-7  # heights, as shares of κ. The first two show in a comb
_RELUCTANCE = 1e-4  # what it costs to move every node the whole way, as a share of the variation


class Waves(NamedTuple):
    """How often a path's curvature changes sign, and how often it turns round.

    `extremes` has a count for each height of ripple in `_RIPPLES`, which leaves lower ones out.
    """

    inflections: int
    extremes: tuple[int, ...]

    def exceed(self, other: "Waves") -> bool:
        """Cubics round a circle make ripples too low to show, so those may replace most others."""
        heights = 2 if 2 * self.extremes[0] < other.extremes[0] else len(_RIPPLES)
        more = (self.extremes[i] > other.extremes[i] for i in range(heights))
        return self.inflections > other.inflections or any(more)


class Faired(NamedTuple):
    """A path's nodes after fairing, its waves before and after, and the unevenness that is left."""

    nodes: Complexes
    before: Waves
    after: Waves
    left: float = 1.0  # as a share of what it was. At 1, nothing could be gained and nothing moved


@np.errstate(all="ignore")
def faired(
    given: MovablePath, distance: float, chosen: Indices | None = None, progress: Progress = silent
) -> Faired:
    """The path faired at the `chosen` nodes, or at all. No point moves further than `distance`."""
    given.check("faired")
    if finite_number(distance, "The distance") <= 0:
        raise BattenError(f"The distance must be above 0, and this is {rounded(distance)}.")
    free = np.setdiff1d(np.arange(len(given.nodes)) if chosen is None else chosen, _anchors(given))
    if not len(free):
        raise BattenError(
            f"Every {'' if chosen is None else 'selected '}node is an end, a corner or has a "
            f"pinned slope, so none can move. {'Add some' if chosen is None else 'Select more'}."
        )
    old = given.through(given.nodes)
    segments = len(old.parameters) - 1
    near = (free[:, None] + np.arange(-2, 2)).ravel()
    judged = np.isin(np.arange(segments), near % segments if given.rules.periodic else near)
    measure = _Measure(judged, _knee(old))
    waves, unevenness = _waves(old, measure.knee), measure.unevenness(old)
    best = Faired(given.nodes, waves, waves)
    if not unevenness > 1e-9:
        return best
    for done, share in enumerate(_DISTANCES):
        report = stage(progress, 1 - 0.5**done, 1 - 0.5 ** (done + 1))
        moves, z = _evened(given, old, free, share * distance, measure, report)
        for part in _PARTS:
            path = moves.path(part * z)
            left = measure.unevenness(path) / unevenness
            if left < min(best.left, _LEAST_GAIN) and _furthest(old, path) <= distance:
                after = _waves(path, measure.knee)
                best = (
                    best
                    if after.exceed(waves)
                    else Faired(moves.nodes(part * z), waves, after, left)
                )
        if best.left <= measure.unevenness(moves.path(z)) / unevenness:
            break  # the whole move passed, and a shorter distance can only gain less
    return best


@np.errstate(all="ignore")
def unevenness_after(given: MovablePath, nodes: Complexes) -> float:
    """How much the curvature varies with the nodes moved here, as a share of how much it did."""
    old = given.through(given.nodes)
    measure = _Measure(np.ones(len(old.parameters) - 1, bool), _knee(old))
    was = measure.unevenness(old)
    return measure.unevenness(given.through(nodes)) / was if was > 1e-9 else 1.0


def _knee(path: Moved) -> float:
    """The path's usual curvature, above which the measure is logarithmic."""
    places = path.t(even_places(len(path.parameters) - 1, 5))
    return max(float(np.median(np.abs(path.shape.curvature(places)))), 0.1 / path.shape.length())


class _Measure(NamedTuple):
    """The variation of arsinh(κ/knee), on the segments that are judged."""

    judged: Mask
    knee: float

    def unevenness(self, path: Moved) -> float:
        return float(np.square(self.term(path, 1.0).values(path)).sum())

    def term(self, present: Moved, whole: float) -> Term:
        """Values whose squares add up to the measure over `whole`, for paths near the present one.

        Each change is divided by the root of its present size: reweighted least squares.
        """
        places = _samples(present)
        segment = np.floor(places).astype(np.intp)
        counts = (np.diff(segment) == 0) & self.judged[segment[:-1]]

        def changes(path: Moved) -> Floats:
            return np.diff(np.arcsinh(path.shape.curvature(path.t(places)) / self.knee))

        lengths = np.abs(np.diff(present.shape.position(present.t(places))))
        sizes = np.hypot(changes(present), _GENTLE * lengths / lengths.sum())
        weights = np.where(counts, (sizes * whole) ** -0.5, 0)
        return Term(lambda path: np.nan_to_num(weights * changes(path)), places[1:])


def _evened(
    given: MovablePath,
    old: Moved,
    free: Indices,
    distance: float,
    measure: _Measure,
    progress: Progress,
) -> tuple[NodeMoves, Floats]:
    """The moves of the free nodes that make the measure least, within the distance."""
    along, z = old.shape.position(old.parameters[free], 1), np.zeros(len(free))
    moves = NodeMoves(given, free, 1j * distance * np.nan_to_num(along / np.abs(along)))
    prior, unevenness = _RELUCTANCE / len(free) * np.eye(len(free)), measure.unevenness(old)
    if given.rules.periodic and measure.judged.all():
        lengths = old.chords()  # a node sweeps an area that goes with those on either side of it
        share = (lengths + np.roll(lengths, 1))[free] / (2 * lengths.sum())
        prior += 100 * np.outer(share, share)

    def objective(weight: float, path: Moved) -> list[Term]:
        grid = even_places(len(old.parameters) - 1, 5)
        was, allowed = old.shape.position(old.t(grid)), weight / np.sqrt(len(grid))

        def moved(path: Moved) -> Floats:
            return np.abs(path.shape.position(path.t(grid)) - was) * (allowed * _SPARE / distance)

        return [measure.term(path, unevenness), Term(moved, grid, allowed)]

    for done, weight in enumerate(_WEIGHTS):
        report = stage(progress, done / len(_WEIGHTS), (done + 1) / len(_WEIGHTS))
        z = moves.minimise(partial(objective, weight), prior, z, report)
    while (furthest := _furthest(old, moves.path(z))) > distance:
        z *= 0.999 * distance / furthest
    return moves, z


def _waves(path: Moved, knee: float) -> Waves:
    places = np.union1d(even_places(len(path.parameters) - 1, 41), path.peaks()[0])
    curvature = np.nan_to_num(path.shape.curvature(path.t(places))) / knee
    signs, bends = np.sign(curvature[np.abs(curvature) > 1e-6]), np.arcsinh(10 * curvature)
    if path.shape.periodic:  # once round from its tightest place, which is an extreme too
        signs, bends = np.append(signs, signs[:1]), np.roll(bends, -bends.argmax())
        bends = np.append(bends, bends[0])
    rises = np.diff(bends) > 0
    turns = bends[np.r_[True, rises[1:] != rises[:-1], True]].tolist()
    counts = (_turns(turns, height) for height in _RIPPLES)
    extremes = tuple(count + (count > 0 and path.shape.periodic) for count in counts)
    return Waves(int(np.count_nonzero(np.diff(signs))), extremes)


def _turns(values: list[float], height: float) -> int:
    """How often the values turn round, and then go back by more than this height."""
    low = high = values[0]
    way = count = 0
    for value in values:
        low, high = min(low, value), max(high, value)
        if (way <= 0 and value > low + height) or (way >= 0 and value < high - height):
            count, way = count + (way != 0), 1 if way <= 0 and value > low + height else -1
            low = high = value
    return count


def _anchors(path: MovablePath) -> list[int]:
    """The nodes that must stay where they are."""
    count = len(path.nodes)
    straight = (node % count for i in path.requirements.straight for node in (i, i + 1))
    return [*path.rules.pins, *straight, *(() if path.rules.periodic else (0, count - 1))]


def _samples(path: Moved) -> Floats:
    """Even places, and the peaks of curvature that lie clear of them."""
    places, peaks = even_places(len(path.parameters) - 1, 5), path.peaks()[0]
    return np.union1d(places, peaks[np.abs(4 * peaks - np.round(4 * peaks)) > 0.01])


def _furthest(old: Moved, new: Moved) -> float:
    """The largest move of a point, with room for what lies between the samples."""
    places = even_places(len(old.parameters) - 1, 65)
    before, after = (path.shape.position(path.t(places)) for path in (old, new))
    return 1.002 * float(np.abs(after - before).max())
