"""The table of segments in single precision, which has 7 digits and reaches only to 1e38."""

from typing import NamedTuple

import numpy as np

from ...arrays import Floats
from ...errors import BattenError
from ...numerics import polynomials
from ...progress import Progress
from ...splines.shapes.path import Shape
from ...splines.shapes.planar import pieces
from ..job import blocks
from ..true_curve import TrueCurve

_FAR = 16  # knots this many spans from 0 would lose more than a digit to their offset
_ROOMY = 1e6  # segments from 1/this to this wide keep c and d well within range
_RANGE = 1e-30, 1e37
_LEAST_STEPS = 4  # floats across the narrowest segment
_NOTICEABLE = 1e-4  # of the range of the values
_PROBES = np.array([[0.0], [0.37], [0.71], [1.0]])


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


def needs_double(curve: TrueCurve, progress: Progress) -> bool:
    """Whether the function would be noticeably wrong where a double has only 32 bits, as on AVR.

    That is found by evaluating it so, at a few places in each segment.
    """
    shape, axis, single = curve.shape, curve.parameter_axis, np.float32
    for spline, value_axis in zip(shape.components, curve.value_axes, strict=True):
        error, low, high = 0.0, np.inf, -np.inf
        for part in blocks(len(shape.knots) - 1, progress):
            knots, rows, u = shape.knots[part], spline.rows[:, part], _PROBES * shape.widths(part)
            with np.errstate(all="ignore"):
                given = axis.true(knots + u).astype(single)
                s = np.log10(given) if axis.is_log else given
                found = polynomials.horner(rows.astype(single), s - knots.astype(single))
                exact = polynomials.horner(rows, u)
                if value_axis.is_log:
                    found = np.log10(np.power(single(10), found))
                error = max(error, np.nan_to_num(np.abs(found - exact), nan=np.inf).max())
            low, high = min(low, exact.min()), max(high, exact.max())
        if error > _NOTICEABLE * (high - low or abs(high)):
            return True
    return False


def single_literal(value: float) -> str:
    text = str(np.float32(value))
    return f"{text}f"
