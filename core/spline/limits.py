"""The table of limits that a curve can be given."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Limit:
    """A row of the table of limits: a derivative, or the radius, held on one side of a bound."""

    title: str
    derivative: int | None  # None for the radius of curvature
    sign: int  # +1 for an upper bound, −1 for a lower one
    valued: bool = True  # if not, the bound is 0


LIMITS = {
    "y_min": Limit("S ≥", 0, -1),
    "y_max": Limit("S ≤", 0, +1),
    "slope_min": Limit("S′ ≥", 1, -1),
    "slope_max": Limit("S′ ≤", 1, +1),
    "second_min": Limit("S″ ≥", 2, -1),
    "second_max": Limit("S″ ≤", 2, +1),
    "rising": Limit("Rising", 1, -1, valued=False),
    "falling": Limit("Falling", 1, +1, valued=False),
    "convex": Limit("Convex", 2, -1, valued=False),
    "concave": Limit("Concave", 2, +1, valued=False),
    "radius": Limit("Radius ≥", None, -1),
}
