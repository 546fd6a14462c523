"""The curves that can be laid over the active one, what they are measured against, and when."""

from dataclasses import dataclass, replace

import numpy as np

from ..splines.interpolation.ends import END_KINDS, End
from ..splines.interpolation.methods import METHODS
from .curve import Curve
from .model import Document

MAX_POLYNOMIAL_NODES = 40
"""On more nodes than this, evenly spaced, rounding in y swamps the single polynomial."""


@dataclass(frozen=True)
class Overlay:
    """An end condition on both ends, a local method, or neither."""

    title: str
    meaning: str
    end: str | None = None
    method: str | None = None


def _ends(kind: str) -> Overlay:
    return Overlay(END_KINDS[kind].title, END_KINDS[kind].meaning, kind, "spline")


def _method(name: str) -> Overlay:
    return Overlay(METHODS[name].title, METHODS[name].meaning, None, name)


OVERLAYS = {
    "natural": _ends("natural"),
    "not-a-knot": _ends("not-a-knot"),
    "parabolic": _ends("parabolic"),
    "clamped": _ends("slope"),
    "second": _ends("second"),
    "periodic": _ends("periodic"),
    "lagrange": _ends("lagrange"),
    "fmm": _ends("fmm"),
    "pchip": _method("pchip"),
    "akima": _method("akima"),
    "makima": _method("makima"),
    "steffen": _method("steffen"),
    "bessel": _method("bessel"),
    "linear": _method("linear"),
    "ordinary": Overlay(
        "Without limits",
        "The plain spline through the same nodes, with no limits kept, no straight segments and "
        "no least jerk.",
    ),
    "polynomial": Overlay(
        "One polynomial",
        "The single polynomial through all the nodes. It swings widely near the ends.",
    ),
}

CHOICES = tuple(key for key, overlay in OVERLAYS.items() if overlay.method)
"""Every end condition and method."""

END_OVERLAYS = ("natural", "not-a-knot", "parabolic", "clamped", "second", "periodic")
"""The textbook's end conditions, which are compared unless others are asked for."""


def variant(curve: Curve, key: str) -> Curve:
    """The curve under an overlay's choice. A valued end has the value last typed there, or 0."""
    overlay = OVERLAYS[key]
    kind = overlay.end
    if key == "ordinary":
        return curve.unconstrained()
    if kind is None or curve.closed:
        return replace(curve, method=overlay.method or curve.method)
    plain = End(kind, (0.0,) if END_KINDS[kind].valued else ())
    ends = (next((e for e in known if e.kind == kind), plain) for known in curve.known_ends)
    pins = curve.pins
    if not curve.ends_tied:  # or those at the ends would override these
        pins = {i: pin for i, pin in pins.items() if 0 < i < len(curve.nodes) - 1}
    return replace(curve.with_ends(*ends), method="spline", pins=pins)


def why_not(curve: Curve, key: str) -> str | None:
    """Why the overlay does not apply to this curve, or None if it does."""
    if not curve.solvable:
        return "There are too few nodes."
    if key == "ordinary" and not curve.is_constrained:
        return (
            "It would be the same curve, since this one keeps no limits and has no straight "
            "segments or least jerk."
        )
    if key == "polynomial" and not curve.is_graph:
        return "It is drawn for graphs only."
    if key == "polynomial" and len(curve.nodes) > MAX_POLYNOMIAL_NODES:
        return f"It is drawn for up to {MAX_POLYNOMIAL_NODES} nodes."
    if key == "periodic":
        return curve.geometry.why_not_periodic(curve.nodes)
    if curve.closed and OVERLAYS[key].end:
        return "A loop has no ends."
    if key == "second" and all(end.kind != key for end in sum(curve.known_ends, ())):
        return "Neither end has been given a bend S″, and a bend of 0 is the same as a natural end."
    return None


def usual_overlays(curve: Curve) -> tuple[str, ...]:
    """What the editor compares at first: the end conditions, or on a loop some local methods."""
    return ("periodic", "pchip", "akima", "makima") if curve.closed else END_OVERLAYS


def is_comparing(document: Document) -> bool:
    """Whether other ends or methods are laid over the curve, and not just it without its limits."""
    return any(key != "ordinary" for key in document.overlays)


def applicable_ends(curve: Curve) -> tuple[str, ...]:
    return tuple(key for key in END_OVERLAYS if why_not(curve, key) is None)


EVIDENCE = {
    "function": "The known function f(x)",
    "data": "The fit's data points",
    "points": "Another program's points",
    "nodes": "Each node, left out in turn",
    "active": "The active curve",
}
"""What the overlays can be measured against, the best truth first."""


def why_not_against(curve: Curve, evidence: str) -> str | None:
    """Why the curve lacks this kind of evidence, or None if it has it."""
    if evidence == "function" and not curve.is_graph:
        return "A known function f(x) needs a graph."
    if evidence == "function" and not curve.graph.function:
        return "The curve has no known function f(x)."
    if evidence == "data" and not (curve.fit.data and curve.used.any()):
        return "The curve has no data points, since it is not a fit."
    if evidence == "points" and not curve.reference:
        return "There are no points to compare with."
    if evidence == "nodes" and left_out_count(curve) < 1:
        return "The curve has no inner node to leave out."
    return None


def evidence_for(curve: Curve) -> str:
    """The evidence that the user chose, or else the best at hand."""
    if curve.against and why_not_against(curve, curve.against) is None:
        return curve.against
    at_hand = [key for key in EVIDENCE if why_not_against(curve, key) is None]
    if at_hand[0] == "data" and not curve.fit.goal:  # data that are the nodes tell nothing new
        distinct = 1 + np.count_nonzero(np.diff(curve.points_to_fit.x))
        return at_hand[int(distinct <= len(curve.nodes))]
    return at_hand[0]


def left_out_count(curve: Curve) -> int:
    """How many nodes can be left out in turn: those that are no end and have no pin."""
    inner = range(len(curve.nodes)) if curve.closed else range(1, len(curve.nodes) - 1)
    return len(inner) - sum(i in inner for i in curve.pins)


def spelling(curve: Curve) -> str:
    """The curve's method or ends as the command line takes them, start first if they differ."""
    if curve.method != "spline":
        return curve.method
    start, end = (
        "clamped" if str(e) == "slope=0" else str(e) for e in (curve.rules.start, curve.rules.end)
    )
    return start if start == end else f"{start} / {end}"
