"""Converting a document to other units, with all that is measured in them."""

import math
import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...errors import BattenError
from ...numerals import shortest
from ...splines.axes import Axis
from ...units import LENGTH_UNITS
from ..curve import Curve
from ..model import Document
from .transform import Transform, transformed_curve


class Unit(NamedTuple):
    """A value v in this unit is size·v + zero in the `base` one."""

    base: str
    size: float
    zero: float = 0.0


_PREFIXES = {"n": 1e-9, "µ": 1e-6, "u": 1e-6, "m": 1e-3, "": 1.0, "k": 1e3, "M": 1e6, "G": 1e9}
_UNITS = {
    **{
        prefix + base: Unit(base, size)
        for base in ("s", "g", "l", "L", "rad", "N", "Pa", "J", "W", "V", "A", "Ω", "Hz")
        for prefix, size in _PREFIXES.items()
    },
    **{name: Unit("mm", unit.millimetres) for name, unit in LENGTH_UNITS.items()},
    **dict.fromkeys(("°", "deg"), Unit("rad", math.pi / 180)),
    "nm": Unit("mm", 1e-6),
    "min": Unit("s", 60),
    "h": Unit("s", 3600),
    "bar": Unit("Pa", 1e5),
    "°C": Unit("°C", 1),
    "K": Unit("°C", 1, -273.15),
    "°F": Unit("°C", 5 / 9, -160 / 9),
}


def conversion(axis: Axis, unit: str) -> tuple[float, float] | None:
    """The factor and then the offset that take an axis's values to this unit, if any do."""
    old, new = _UNITS.get(axis.unit), _UNITS.get(unit)
    if not (old and new) or old.base != new.base or old == new or axis.is_date:
        return None
    offset = (old.zero - new.zero) / new.size
    return None if offset and axis.is_log else (old.size / new.size, offset)


def convert_units(document: Document, x_unit: str, y_unit: str) -> Document:
    """The document with its nodes, data, limits and picture in these units, where it knows how."""
    axes, units = (document.x_axis, document.y_axis), (x_unit, y_unit)
    (fx, dx), (fy, dy) = maps = [
        conversion(*each) or (1.0, 0.0) for each in zip(axes, units, strict=True)
    ]
    if maps == [(1.0, 0.0)] * 2:
        return document
    pairs = zip(axes, maps, strict=True)
    (sx, tx), (sy, ty) = ((1.0, math.log10(f)) if axis.is_log else (f, d) for axis, (f, d) in pairs)
    transform = Transform(complex(sx, sy), shift=complex(tx, ty))
    curves = tuple(
        _with_formula(transformed_curve(document, curve, transform), fx, dx, fy, dy)
        for curve in document.curves
    )
    if not all(np.isfinite(curve.nodes.x + curve.nodes.y).all() for curve in curves):
        raise BattenError("In those units a node would be beyond the largest number.")
    backdrop, span = document.backdrop, document.span
    if backdrop:
        x1, x2, y1, y2 = backdrop.calibration.values
        values = fx * x1 + dx, fx * x2 + dx, fy * y1 + dy, fy * y2 + dy
        backdrop = replace(backdrop, calibration=replace(backdrop.calibration, values=values))
    return replace(
        document,
        curves=curves,
        x_axis=replace(axes[0], unit=x_unit),
        y_axis=replace(axes[1], unit=y_unit),
        span=span and (fx * span[0] + dx, fx * span[1] + dx),
        grid=(fx * document.grid[0], fy * document.grid[1]),
        backdrop=backdrop,
    )


def _with_formula(curve: Curve, fx: float, dx: float, fy: float, dy: float) -> Curve:
    """The curve with its known f(x) rewritten for the new units."""
    if not (curve.is_graph and (text := curve.graph.function)):
        return curve
    if (fx, dx) != (1, 0):
        old_x = f"((x - ({shortest(dx)}))/{shortest(fx)})" if dx else f"(x/{shortest(fx)})"
        text = re.sub(r"(?<![A-Za-z])x(?![A-Za-z])", old_x, text)
    if (fy, dy) != (1, 0):
        text = f"{shortest(fy)}*({text})" + f" + ({shortest(dy)})" * bool(dy)
    return replace(curve, geometry=replace(curve.graph, function=text))
