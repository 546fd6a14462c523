"""Cuts across a line, which give its middle and its width to a fraction of a pixel."""

from typing import NamedTuple

import numpy as np

from ...arrays import Complexes, Floats
from .raster import Plane, sampled

_STEP = 0.25  # pixels between the samples of a cut


class Sections(NamedTuple):
    """The edges are where the ink falls to half its peak. Without two, the width is NaN."""

    centre: Complexes
    width: Floats
    peak: Floats


def cross_sections(
    ink: Plane, places: Complexes, normals: Complexes, reach: float, slack: float = 1.0
) -> Sections:
    """Of the line whose peak is within `slack` of each place, and whose edges within `reach`."""
    offsets = _STEP * np.arange(-round(reach / _STEP), round(reach / _STEP) + 1)
    profiles = sampled(ink, places[:, None] + normals[:, None] * offsets)
    each, index = np.arange(len(places)), np.arange(len(offsets))
    top = np.where(np.abs(offsets) <= slack, profiles - 0.02 * np.abs(offsets), -9).argmax(axis=1)
    peak = profiles[each, top]
    outside = profiles < peak[:, None] / 2
    before = np.where(outside & (index < top[:, None]), index, -1).max(axis=1)
    after = np.where(outside & (index > top[:, None]), index, len(index)).min(axis=1)
    found = (before >= 0) & (after < len(index))
    edges = []
    for outer, inward in ((before * found, 1), (after * found, -1)):
        low, high = profiles[each, outer], profiles[each, outer + inward]
        edges.append(
            offsets[outer] + inward * _STEP * (peak / 2 - low) / np.maximum(high - low, 1e-9)
        )
    middle = np.where(found, (edges[0] + edges[1]) / 2, 0)
    return Sections(places + normals * middle, np.where(found, edges[1] - edges[0], np.nan), peak)
