"""All the ways in which a line could run: places on the middle of the ink, and chords between."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from ...arrays import Complexes, Floats, Indices, Mask, count_off
from ...errors import BattenError
from ...progress import Progress
from .ink import Ink
from .raster import Plane, blurred, largest, run_lengths, sampled

SEEN = 0.13
"""The least of `Ink.ridge` that counts as the line's ink."""

HIDES = 0.22
"""The least of `Ink.cover` that could hide the line."""

# In pixels, times `Ink.scale`.
_SPACING, _SHORT, _LONG = 3.0, 13.0, 38.0
_MOST_PLACES = 25_000
_MOST_CHORDS = 600_000


@dataclass(frozen=True)
class Network:
    """Chord i runs from place `start[i]` to `end[i]`. Lengths are pixels over `Ink.scale`."""

    places: Complexes
    own: Mask  # a place is on the line's ink, and not on something that may hide it
    junction: Mask  # more than two arms of that ink leave it, counting the frame's
    first: Indices  # of the chords from each place, and lastly their count
    start: Indices
    end: Indices
    reverse: Indices  # the same chord the other way
    heading: Floats
    length: Floats
    ink: Floats  # the mean along it, where it is not hidden
    hidden: Floats  # the length that lies under something else
    gap: Floats  # the longest stretch of bare paper
    astray: Floats  # the length, weighted by how far it is off the middle of the ink

    def leaving(self, places: Indices) -> tuple[Indices, Indices]:
        """All the chords from these places: which of the places each is from, and its number."""
        which, step = count_off(self.first[places + 1] - self.first[places])
        return which, self.first[places][which] + step

    def arriving(self, place: int) -> Indices:
        """All the chords to a place."""
        return self.reverse[self.first[place] : self.first[place + 1]]

    def line(self, chords: Indices) -> Complexes:
        """The places along a route."""
        return self.places[np.append(self.start[chords[:1]], self.end[chords])]


def build_network(ink: Ink, progress: Progress) -> Network:
    scale = ink.scale
    middles = ink.ridge + 0.5 * blurred(ink.ridge, 2 * scale + 0.2 * ink.width)  # of markers too
    own, along = _crests(ink, middles, ink.ridge > SEEN, _SPACING * scale)
    covered = (ink.cover > HIDES) & (largest(ink.ridge, round(scale)) < 2 * SEEN)
    under, _ = _crests(ink, blurred(ink.cover, scale), covered, 2 * _SPACING * scale)
    if len(own) > _MOST_PLACES:
        raise BattenError(
            "There is too much of that colour to tell a line in it. Drag the dashed frame closer "
            "round the line."
        )
    under = under[:: 1 + len(under) // _MOST_PLACES]
    progress(0.3)
    places = np.append(own, under)
    a, b = _pairs(places, _SHORT * scale)
    far, further = _pairs(own, _LONG * scale)
    way = own[further] - own[far]
    askew = np.maximum(*(np.abs((way * along[i].conj()).imag) for i in (far, further)))
    kept = np.flatnonzero((np.abs(way) > _SHORT * scale) & (askew < 0.35 * np.abs(way)))
    kept = kept[:: 1 + len(kept) // _MOST_CHORDS]
    a, b = np.append(a, far[kept]), np.append(b, further[kept])
    found = np.zeros((4, len(a)))
    samples = (np.abs(places[b] - places[a]) / (1.3 * scale)).astype(int) + 2
    for count in np.unique(samples):
        progress(0.3 + 0.7 * np.mean(samples < count))
        some = np.flatnonzero(samples == count)
        found[:, some] = _measured(ink, middles, places[a[some]], places[b[some]], count)
    start, end = np.append(a, b), np.append(b, a)
    order = np.argsort(start, kind="stable")
    start, end, step = start[order], end[order], (places[end] - places[start])[order]
    ring = np.exp(2j * np.pi * np.arange(48) / 48) * (6 * scale + 1.5 * ink.width)
    arms = sampled(ink.ridge, places[:, None] + ring) > 0.4
    return Network(
        places,
        np.arange(len(places)) < len(own),
        (arms & ~np.roll(arms, 1, axis=1)).sum(axis=1)
        + 2 * (ink.frame.depth(places) < 2 + ink.width)
        > 2,
        start.searchsorted(np.arange(len(places) + 1)),
        start,
        end,
        np.argsort(order)[(order + len(a)) % max(len(order), 1)],
        np.angle(step),
        np.abs(step) / scale,
        *np.tile(found, 2)[:, order],
    )


def _crests(ink: Ink, plane: Plane, where: Mask, spacing: float) -> tuple[Complexes, Complexes]:
    """Places inside the frame along the plane's ridges, and the direction of the ridge at each.

    A direction is the shorter, the more its place is like a dot. The method is Steger's: across a
    ridge, which is the way of the most negative second derivative, the first derivative is zero.
    """
    where = where & (plane > 0.6 * largest(plane, 2))
    rows, columns = (index + 1 for index in np.nonzero(where[1:-1, 1:-1]))
    around = {(i, j): plane[rows + j, columns + i] for i, j in product((-1, 0, 1), repeat=2)}
    height = around[0, 0].astype(float)
    slope = (around[1, 0] - around[-1, 0] + 1j * (around[0, 1] - around[0, -1])) / 2
    xx, yy = around[1, 0] + around[-1, 0] - 2 * height, around[0, 1] + around[0, -1] - 2 * height
    xy = (around[1, 1] + around[-1, -1] - around[1, -1] - around[-1, 1]) / 4
    unlike = (xx - yy) / 2 + 1j * xy
    bend = np.minimum((xx + yy) / 2 - np.abs(unlike), -1e-9)
    along = np.exp(0.5j * np.angle(unlike))
    shift = 1j * along * -(slope / (1j * along)).real / bend
    places = columns + 0.5 + 1j * (rows + 0.5) + shift
    crest = (np.abs(shift) < 0.75) & (-bend > 0.03 * height / spacing)
    crest &= ink.frame.depth(places) > -1 - ink.width / 2
    found = np.flatnonzero(crest)[np.argsort(-height[crest], kind="stable")]
    cells = np.floor(places[found].real / spacing) + 1j * np.floor(places[found].imag / spacing)
    found = found[np.unique(cells, return_index=True)[1]]
    return places[found], (along * (2.4 * np.abs(unlike) / -bend - 0.3).clip(0, 1))[found]


def _pairs(places: Complexes, reach: float) -> tuple[Indices, Indices]:
    """Each two places that are within reach of each other, and not all but the same."""
    cells = (places.real // reach * 2**16 + places.imag // reach).astype(np.intp)
    order = np.argsort(cells)
    cells, found = cells[order], []
    for low, high in (
        (np.arange(len(cells)) + 1, cells.searchsorted(cells + 1, "right")),
        (cells.searchsorted(cells + 2**16 - 1), cells.searchsorted(cells + 2**16 + 1, "right")),
    ):
        which, step = count_off(high - low)
        pair = order[np.array([which, low[which] + step])]
        apart = np.abs(places[pair[0]] - places[pair[1]])
        found.append(pair[:, (apart <= reach) & (apart > 1.5)])
    a, b = np.hstack(found)
    return a, b


def _measured(ink: Ink, middles: Plane, a: Complexes, b: Complexes, count: int) -> Floats:
    """The last four fields of `Network`, for the chords from a to b."""
    z = a[:, None] + (b - a)[:, None] * (np.arange(count) + 0.5) / count
    each = np.abs(b - a) / count / ink.scale
    amount = sampled(ink.ridge, z).clip(0, 1.6)
    hidden = (amount < 3 * SEEN) & (sampled(ink.cover, z) > HIDES + 1.5 * amount)
    bare = (amount < SEEN) & ~hidden
    aside = (1j * (b - a) / np.abs(b - a) * (0.7 + 0.3 * ink.width))[:, None]
    left, right = (sampled(middles, z[:, ::2] + side) for side in (aside, -aside))
    lopsided = np.abs(left - right) / (left + right + 0.4)
    return np.array(
        [
            (amount * ~hidden).sum(axis=1) / (~hidden).sum(axis=1).clip(1),
            hidden.sum(axis=1) * each,
            run_lengths(bare).max(axis=1) * each,
            (lopsided**2).mean(axis=1) * count * each,
        ]
    )
