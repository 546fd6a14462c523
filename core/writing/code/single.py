"""The table of segments in single precision, which has 7 digits and reaches only to 1e38."""

from typing import NamedTuple

import numpy as np

from ...arrays import Floats
from ...errors import BattenError
from ...spline import polynomials
from ...spline.planar import pieces
from ...spline.shape import Shape

_FAR = 16  # knots this many spans from 0 would lose more than a digit to their offset
_ROOMY = 1e6  # segments from 1/this to this wide keep c and d well within range
_RANGE = 1e-30, 1e37
_LEAST_STEPS = 4  # floats across the narrowest segment


class Rescaling(NamedTuple):
    """The table is over (x − origin)·scale, which is worked out in double precision."""

    origin: float = 0.0
    scale: float = 1.0


def rescaling_for(shape: Shape) -> Rescaling:
    """No change, unless floats could not hold the knots or the coefficients as they are."""
    first, last = shape.knots[[0, -1]].tolist()
    width = (last - first) / (len(shape.knots) - 1)
    far = max(abs(first), abs(last)) > _FAR * (last - first)
    scale = 1.0 if 1 / _ROOMY < width < _ROOMY else 2.0 ** -round(np.log2(width))
    return Rescaling(first if far or scale != 1 else 0.0, scale)


def single_table(shape: Shape, rescaling: Rescaling) -> Floats:
    """Each cubic is expanded about its knot as rounded, so that this rounding costs nothing."""
    with np.errstate(all="ignore"):
        exact = (shape.knots - rescaling.origin) * rescaling.scale
        knots = exact.astype(np.float32)
        if not (np.diff(knots) >= _LEAST_STEPS * np.abs(np.spacing(knots[1:]))).all():
            raise BattenError("Some nodes are too close together for a float. Use double.")
        shift, parts = (knots - exact)[:-1], [knots[:-1].astype(float)]
        for spline in shape.components:
            rows = polynomials.stretched(spline.rows, np.full(len(shift), 1 / rescaling.scale))
            parts.append(pieces(rows, shift, shift + 1))
            size = np.abs(parts[-1]).max()
            if size and not _RANGE[0] < size < _RANGE[1]:
                raise BattenError("The curve's values are beyond a float's range. Use double.")
        table = np.vstack(parts)
        table[np.abs(table) < np.finfo(np.float32).tiny] = 0  # compilers warn of such literals
        return table


def single_literal(value: float) -> str:
    text = str(np.float32(value))
    return f"{text}f"
