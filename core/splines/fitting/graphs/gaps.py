"""Calming a curve that swings where there are no points, at no cost to its fit where there are."""

import numpy as np

from ....arrays import Floats, Indices, Mask, count_off
from ....numerics.banded import minimise
from ..basis import DesignMatrix
from ..fitter import subdivided
from ..regression import Regression, WeightedPoints
from .corridor import Bands, Corridor
from .grouped import GroupedData

_SLACK = 0.005  # of the data's range, besides the corridor's own margin
_ROUNDING = 1e-12  # of y itself
_ACROSS = np.array([0.003, 0.02, 0.07, 0.2, 0.35, 0.5, 0.65, 0.8, 0.93, 0.98, 0.997])  # a gap
_SPARSE = 8  # a gap can hold a swing only if it is over so small a share of its segment
_UNEVEN = 1.5  # and so many times as wide as a gap beside it
_WEAK = 1e-7  # the weight of a chord, beside that of the curve where it is to stay
_ROUNDS = 10


def calmed(groups: GroupedData, knots: Floats, bezier: Floats) -> tuple[Floats, Floats]:
    """The knots and Bézier values of a curve that is the same but in the gaps where this swings.

    There it follows the chord between its own values at the two points, on further knots.
    """
    x, first = groups.x, (knots, bezier)
    own = DesignMatrix(x, knots).values(bezier)
    slack = _SLACK * np.ptp(own) + _ROUNDING * np.abs(own).max()
    corridor = Corridor(Bands(x, own, 0 * x), slack, taut=False)  # to leave the chord is no swing
    widths = np.diff(knots)[knots[1:-1].searchsorted(x[:-1], "right")]
    beside = np.pad(corridor.gaps, 1, constant_values=np.inf)
    uneven = corridor.gaps > _UNEVEN * np.minimum(beside[:-2], beside[2:])
    sparse = np.flatnonzero(uneven & (_SPARSE * corridor.gaps > widths))
    probes = x[sparse, None] + corridor.gaps[sparse, None] * _ACROSS
    room, swinging = corridor.room(probes), np.zeros(len(x) - 1, bool)
    depth = np.zeros((2, len(sparse)), np.intp)
    for _ in range(_ROUNDS if len(sparse) else 0):
        values = DesignMatrix(probes.ravel(), knots).values(bezier).reshape(probes.shape)
        off, onward = values - room.y, values * np.copysign(1, np.diff(own))[sparse, None]
        back = (np.maximum.accumulate(onward, axis=1) - onward) / corridor.reversal(sparse)[:, None]
        excess = np.max([off / room.above, -off / room.below, back], axis=0)
        over = np.array(
            [(excess[:, half] > 1).any(axis=1) for half in (_ACROSS <= 0.5, _ACROSS >= 0.5)]
        )
        if not over.any():
            break
        depth += over
        swinging[sparse[depth.any(axis=0)]] = True
        knots = _graded(first[0], x, swinging, depth[:, depth.any(axis=0)])
        places = np.union1d(
            subdivided(knots, 4), x[np.pad(swinging, (0, 1)) | np.pad(swinging, (1, 0))]
        )
        inside = swinging[x[1:-1].searchsorted(places)] & ~np.isin(places, x)
        kept = DesignMatrix(places, first[0]).values(first[1])
        wanted = np.where(inside, corridor.room(places).y, kept)
        points = WeightedPoints(places, wanted, np.where(inside, _WEAK, 1.0))
        regression = Regression(points, knots, groups.periodic)
        bezier = regression.bezier(minimise(regression.basis.size, regression.data))
        if conditions := groups.conditions():
            bezier = conditions.projected(knots, bezier, regression.data)
    return knots, bezier


def _graded(knots: Floats, x: Floats, swinging: Mask, depth: Indices) -> Floats:
    """With new knots in the swinging gaps: so many towards each edge, ever closer to it."""
    i, found = (
        np.flatnonzero(swinging),
        [knots[~swinging[x[1:-1].searchsorted(knots)]], knots[[0, -1]]],
    )
    for edge, other, counts in zip((x[i], x[i + 1]), (x[i + 1], x[i]), depth, strict=True):
        gap, step = count_off(counts)
        found += [edge, edge[gap] + (other - edge)[gap] / 3.0 ** (step + 1)]
    return np.unique(np.concatenate(found))
