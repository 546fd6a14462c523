"""The table of curves that can be laid over the active one, and when each applies."""

from dataclasses import dataclass, replace

from ..splines.interpolation.ends import END_KINDS, End
from ..splines.interpolation.methods import METHODS
from .curve import Curve

MAX_POLYNOMIAL_NODES = 40
"""On more nodes than this, evenly spaced, rounding in y swamps the single polynomial."""


@dataclass(frozen=True)
class Overlay:
    """An end condition on both ends, a local method, or neither."""

    title: str
    meaning: str
    end: str | None = None
    method: str | None = None
    used_by: str = ""


def _ends(kind: str, used_by: str = "") -> Overlay:
    return Overlay(END_KINDS[kind].title, END_KINDS[kind].meaning, kind, "spline", used_by)


def _method(name: str, used_by: str = "") -> Overlay:
    return Overlay(METHODS[name].title, METHODS[name].meaning, None, name, used_by)


OVERLAYS = {
    "natural": _ends("natural", "The default of GSL and Apache Commons Math."),
    "not-a-knot": _ends("not-a-knot", "The default of SciPy, MATLAB and Octave."),
    "parabolic": _ends("parabolic", "The default of ALGLIB."),
    "clamped": _ends("slope", "An option in SciPy and MATLAB."),
    "second": _ends("second", "An option in SciPy and ALGLIB."),
    "periodic": _ends("periodic", "An option in SciPy, R and GSL."),
    "lagrange": _ends("lagrange", "The default of csape in MATLAB and Octave."),
    "fmm": _ends("fmm", "The default of R."),
    "pchip": _method("pchip", "Also in SciPy and MATLAB."),
    "akima": _method("akima", "Also in SciPy and GSL."),
    "makima": _method("makima", "Also in SciPy, MATLAB and Boost."),
    "steffen": _method("steffen", "Also in GSL."),
    "bessel": _method("bessel", "Also in QuantLib."),
    "linear": _method("linear"),
    "ordinary": Overlay(
        "Ordinary",
        "The spline as it would be without kept limits, straight segments or least jerk.",
    ),
    "polynomial": Overlay(
        "One polynomial",
        "The single polynomial through all the nodes. It swings widely near the ends.",
    ),
}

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
        return "That is the curve itself."
    if key == "polynomial" and not curve.is_graph:
        return "It is drawn for graphs only."
    if key == "polynomial" and len(curve.nodes) > MAX_POLYNOMIAL_NODES:
        return f"It is drawn for up to {MAX_POLYNOMIAL_NODES} nodes."
    if key == "periodic":
        return curve.geometry.why_not_periodic(curve.nodes)
    if curve.closed and OVERLAYS[key].end:
        return "A loop has no ends."
    if key == "second" and all(end.kind != key for end in sum(curve.known_ends, ())):
        return "No end has a given S″, and at 0 it is natural."
    return None


def applicable_ends(curve: Curve) -> tuple[str, ...]:
    return tuple(key for key in END_OVERLAYS if why_not(curve, key) is None)


def spelling(curve: Curve) -> str:
    """The curve's method or ends as the command line takes them, start first if they differ."""
    if curve.method != "spline":
        return curve.method
    start, end = (
        "clamped" if str(e) == "slope=0" else str(e) for e in (curve.rules.start, curve.rules.end)
    )
    return start if start == end else f"{start} / {end}"
