"""The units of length that a drawing may be in."""

from typing import NamedTuple


class LengthUnit(NamedTuple):
    millimetres: float
    dxf_code: int


LENGTH_UNITS = {
    "µm": LengthUnit(0.001, 13),
    "um": LengthUnit(0.001, 13),
    "mm": LengthUnit(1.0, 4),
    "cm": LengthUnit(10.0, 5),
    "m": LengthUnit(1000.0, 6),
    "km": LengthUnit(1e6, 7),
    "in": LengthUnit(25.4, 1),
    "ft": LengthUnit(304.8, 2),
}
