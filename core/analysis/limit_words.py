"""A limit as a sentence in the user's own names and units, and the bound that a new one has."""

import math

import numpy as np

from ..document.model import Document
from ..splines.axes import Axes
from ..splines.limits.limit import LIMITS, WHOLE_CURVE, Limit
from .limit_checks import limit_check
from .scene import Scene
from .terms import place, title_of, with_unit

_SHAPES = {
    "rising": "never falls",
    "falling": "never rises",
    "convex": "is convex",
    "concave": "is concave",
    "no_overshoot": "never overshoots",
}


def subject(key: str, document: Document) -> str:
    """The start of a limit's sentence, up to its bound: "Duty at most", "Duty never falls"."""
    kind, name = LIMITS[key], document.y_axis.name[:40] or "y"
    if key in _SHAPES:
        return f"{name} {_SHAPES[key]}"
    if kind.derivative is None:
        name = "Radius"
    elif k := kind.derivative:
        name = title_of(document, k)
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
