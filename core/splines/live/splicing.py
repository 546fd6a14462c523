"""Arrays that grow and shrink in their own memory. Shifting costs far less than fresh pages do."""

import math

import numpy as np

from ...arrays import Floats

_SPARE = 256  # entries for each row


def roomy(shape: tuple[int, ...]) -> Floats:
    """An empty array, with room after it for `spliced`."""
    size = math.prod(shape)
    return np.empty(size + _SPARE * math.prod(shape[:-1]))[:size].reshape(shape)


def roomy_copy(array: Floats) -> Floats:
    copy = roomy(array.shape)
    copy[...] = array
    return copy


def spliced(array: Floats, gone: range, count: int) -> Floats:
    """A `roomy` array, with so many zeros in place of these columns. The one given is spoilt."""
    *lead, old = array.shape
    rows, new, source = math.prod(lead), old - len(gone) + count, array.reshape(-1)
    room = array.base
    if room is None or room.size < rows * new:
        room = roomy((rows, new)).base
    assert room is not None
    parts = (0, 0, gone.start), (gone.stop, gone.start + count, old - gone.stop)
    moves = [(row * old + i, row * new + j, size) for row in range(rows) for i, j, size in parts]
    for i, j, size in moves[:: -1 if new > old else 1]:  # so that none overwrites the next
        room[j : j + size] = source[i : i + size]
    result = room[: rows * new].reshape(*lead, new)
    result[..., gone.start : gone.start + count] = 0
    return result
