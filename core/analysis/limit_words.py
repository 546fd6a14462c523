"""A limit as a sentence in the user's own names and units, and the bound that a new one has."""

import math

import numpy as np

from ..document.editing.lengths import length_unit
from ..document.model import Document
from ..numerals import rounded
from ..splines.axes import Axes
from ..splines.limits.limit import LIMITS, WHOLE_CURVE, Limit
from .limit_checks import limit_check
from .scene import Scene

DERIVATIVES = ("S", "S′", "S″", "S‴")

_SHAPES = {
    "rising": "never falls",
    "falling": "never rises",
    "convex": "is convex",
    "concave": "is concave",
    "no_overshoot": "never overshoots",
}
_WORDS = ("", "Slope", "Second derivative", "Third derivative")
_MOTION_WORDS = ("", "Speed", "Acceleration", "Jerk")
_MOTION_UNITS = (
    "ms",
    "s",
    "min",
    "h",
    "°",
    "deg",
    "rad",
)  # of an x that is a time, or a cam's turn


def subject(key: str, document: Document) -> str:
    """The start of a limit's sentence, up to its bound: "Duty at most", "Duty never falls"."""
    kind, name = LIMITS[key], document.y_axis.name[:40] or "y"
    if key in _SHAPES:
        return f"{name} {_SHAPES[key]}"
    if kind.derivative is None:
        name = "Radius"
    elif k := kind.derivative:
        words = _MOTION_WORDS if document.x_axis.unit in _MOTION_UNITS else _WORDS
        name = f"{words[k]} {DERIVATIVES[k]}"
    return f"{name} at {'most' if kind.sign > 0 else 'least'}"


def sentence(limit: Limit, document: Document) -> str:
    """Such as "Duty at most 40% from 30 to 55 °C"."""
    text = subject(limit.key, document)
    if limit.kind.valued:
        text += f" {with_unit(limit.bound, document, limit.kind.derivative)}"
    start, stop = limit.stretch
    if start == stop:
        return f"{text} at {place(start, document)}"
    if math.isfinite(start) and math.isfinite(stop):
        return f"{text} from {document.x_axis.short_text(start, 10)} to {place(stop, document)}"
    if math.isfinite(start):
        return f"{text} from {place(start, document)} on"
    return f"{text} up to {place(stop, document)}" if math.isfinite(stop) else text


def unit_of(document: Document, derivative: int | None) -> str:
    """The unit of a graph's derivative, or with None, of a length in the plane. It may be empty."""
    x, y = document.x_axis, document.y_axis
    if derivative is None:
        return length_unit(document)
    if derivative == 0:
        return y.unit
    per = "s" if x.is_date else x.unit
    if document.has_log or not (y.unit and per):
        return ""
    per = per if per.isalpha() or len(per) < 3 else f"({per})"
    return f"{y.unit}/{per}{('', '', '²', '³')[derivative]}"


def with_unit(value: float, document: Document, derivative: int | None, digits: int = 6) -> str:
    """A value of a graph's derivative, or with None, a length."""
    return _joined(rounded(value, digits), unit_of(document, derivative))


def place(x: float, document: Document, digits: int = 10) -> str:
    """A true x with its unit."""
    axis = document.x_axis
    return _joined(axis.short_text(x, digits), "" if axis.is_date else axis.unit)


def _joined(number: str, unit: str) -> str:
    return number + unit if unit in ("", "%", "°") else f"{number} {unit[:24]}"


def first_limit(scene: Scene, key: str, stretch: tuple[float, float] = WHOLE_CURVE) -> Limit:
    """A new limit, with a round bound that the active curve just keeps."""
    limit, document = Limit(key, 0.0, stretch), scene.document
    if not limit.kind.valued:
        return limit
    worst, sign = math.nan, limit.kind.sign
    if scene.active:  # against a bound that no curve comes near, the verdict has its extreme
        far = Limit(key, 1e-300 if key == "radius" else sign * 1e300, stretch)
        axes = Axes(document.x_axis, document.y_axis)
        worst = limit_check(scene.active, far, axes, -1).verdict().worst
    if not 1e-290 < abs(worst) < 1e290:
        return Limit(key, float(key == "radius"), stretch)
    step = 10.0 ** (math.floor(math.log10(abs(worst))) - 2)
    return Limit(key, float(f"{sign * np.ceil(sign * worst / step - 1e-9) * step:.3g}"), stretch)
