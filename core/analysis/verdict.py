"""The answer to "which ends should I use?", in one sentence, with what else is worth knowing."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..document.overlays import OVERLAYS
from ..numerals import counted, digits_apart, listed, rounded
from ..numerics.polynomials import horner
from ..splines.interpolation.ends import NATURAL
from ..splines.interpolation.programs import programs_with
from .evidence import thinned
from .matching import Candidate, Reference, candidate_of, other_candidates, with_ends_found
from .overlay_curves import OverlayCurve, at_the_ends
from .ranking import Comparison

_UNSEEN = 0.001  # of the curve's height: less than a pixel
_LOOKED_AT = 32  # segments at each end, over which an end's effect falls by 2⁻³²
_MOST_NAMED = 3
_ACROSS = np.array([0.0, 0.25, 0.5, 0.75])[:, None, None]

# By evidence: what the closest row does, and how the sentence on its error begins.
_WORDS = {
    "function": ("comes closest to the known function f", ""),
    "data": ("follows the data best", "with each choice fitted to the data again, "),
    "nodes": ("predicts a missing node best", "with each inner node left out in turn, "),
}


class Verdict(NamedTuple):
    """`row` is the curve to take. Where no row has it, as for points, `other` is that curve."""

    text: str
    notes: tuple[str, ...] = ()
    title: str = ""
    row: OverlayCurve | None = None
    other: Candidate | None = None


@np.errstate(all="ignore")
def verdict_of(comparison: Comparison) -> Verdict:
    if not comparison.errors:
        return Verdict(comparison.problem)
    if comparison.evidence == "points":
        return _on_points(comparison)
    rows = comparison.ranked
    if comparison.evidence == "nodes":  # without its requirements, the active curve repeats a row
        rules = [row.rules for row in rows]
        rows = [
            r for r in rows if r.key not in ("", "ordinary") or rules.count(r.rules) == 1
        ] or rows[:1]
    tied, reach = [row for row in rows if row in comparison.tied], _reach(comparison)
    notes = _on_the_active_ends(comparison) + _on_the_clamp(comparison)
    if len(rows) > 1 and len(tied) == len(rows) and reach:
        text = f"The choice hardly matters: all come equally close, and {reach}."
    else:
        text = _ranking(comparison, tied, rows[len(tied) :])
        notes += [_sentence(reach)] if reach else []
    best = comparison.active if comparison.active in comparison.tied else tied[0]
    return Verdict(text, (*notes, *comparison.notes), best.title, best)


def _ranking(comparison: Comparison, tied: list[OverlayCurve], others: list[OverlayCurve]) -> str:
    """Who is closest, by how much, and where the evidence shows it, why."""
    (feat, opening), errors = _WORDS[comparison.evidence], comparison.errors
    rival = comparison.active if comparison.active in others else next(iter(others), None)
    digits = digits_apart(errors[tied[-1]].rms, errors[rival].rms, 3) if rival else 3
    low, high = (rounded(errors[row].rms, digits) for row in (tied[0], tied[-1]))
    if len(tied) == 1:
        who = f"{_in_a_sentence(tied[0])} {feat if rival else 'is the only choice shown'}"
    else:
        names = listed(_in_a_sentence(row) for row in comparison.curves if row in tied)
        who = f"{names} tie for closest" if rival else "all the choices come equally close"
        who += f", as errors within {comparison.tie:.0%} of the least count as equal"
    size = low if low == high else f"{low} to {high}"
    if errors[tied[0]].rms <= comparison.rounding:
        size = "0"
    error = f"{opening}{'its' if len(tied) == 1 else 'their'} typical error (RMS) is {size}"
    if rival:
        error += f", against {rounded(errors[rival].rms, digits)} for {_in_a_sentence(rival)}"
    why = _because(comparison, tied[0]) if rival and len(tied) == 1 else ""
    return " ".join(map(_sentence, filter(None, [who, error, why])))


def _sentence(text: str) -> str:
    return f"{text[0].upper()}{text[1:]}."


def _in_a_sentence(row: OverlayCurve) -> str:
    return f"“{row.title}”" if row.key else "the active curve"


def _true_ends(comparison: Comparison, derivative: int) -> Floats | None:
    """A derivative of the known f at the two end nodes, where the curve can be held against it."""
    if comparison.evidence != "function" or comparison.document.has_log:
        return None
    from .known.formula import parse_formula

    formula = parse_formula(comparison.document.curve.graph.function)
    values = formula.derivatives(comparison.live.x[[0, -1]], derivative, side=[1, -1])[-1]
    return values if np.isfinite(values).all() else None


def _because(comparison: Comparison, closest: OverlayCurve) -> str:
    """A spline's ends add an error in proportion to how far its end slopes are from f's."""
    if (
        not (closest.rules and closest.rules.method == "spline")
        or (true := _true_ends(comparison, 1)) is None
    ):
        return ""
    x = comparison.live.x
    weights = np.array([x[1] - x[0], x[-1] - x[-2]]) ** 1.5
    slopes = {row: at_the_ends(row.cached.shape.components[0], 1) for row in comparison.curves}
    gaps = {row: np.hypot(*(own - true) * weights) for row, own in slopes.items()}
    if gaps[closest] > min(gaps.values()):
        return ""
    own, wanted = (_pair(values, np.abs(true).max()) for values in (slopes[closest], true))
    if own == wanted:
        return f"that is because it has the same end slopes as f, {wanted}"
    return f"that is because its end slopes, {own}, come nearest to those of f, {wanted}"


def _on_the_active_ends(comparison: Comparison) -> list[str]:
    """Why natural ends do badly against f, if the user has them."""
    rules = comparison.live.rules
    natural = rules.method == "spline" and rules.start == rules.end == NATURAL
    if not natural or comparison.active in comparison.tied:
        return []
    true = _true_ends(comparison, 2)
    if (
        true is None
        or np.abs(true).max() * np.ptp(comparison.live.x[[0, -1]]) ** 2 < 1e-9 * comparison.height
    ):
        return []
    bends = _pair(true, np.abs(true).max())
    return [f"Natural ends force the bend S″ to 0, but the bend of f at the two ends is {bends}."]


def _on_the_clamp(comparison: Comparison) -> list[str]:
    """Which slopes the clamped row has, where a reader might take them for others."""
    rules = next((row.rules for row in comparison.curves if row.key == "clamped"), None)
    if rules is None or rules.start.values == rules.end.values == (0.0,):
        return ["“Clamped slope” is tried with a slope of 0 at both ends."] * bool(
            rules and comparison.evidence == "function"
        )
    fitted = comparison.evidence == "data" and comparison.document.curve.fit.start is None
    return ["“Clamped slope” is tried with the end slopes that the fit found."] * fitted


def _pair(values: Floats | list[float], size: float) -> str:
    return " and ".join(rounded(value * (abs(value) > 1e-12 * size), 3) for value in values)


def _reach(comparison: Comparison) -> str:
    """In words, how far from the ends the rows can be told apart, if all are end conditions."""
    splines = [row for row in comparison.curves if row.key not in ("", "ordinary")]
    count = len(comparison.live.parameters) - 1
    if len(splines) < 2 or not all(OVERLAYS[row.key].end for row in splines):
        return ""
    half, apart = min(count // 2 + 1, _LOOKED_AT, count), np.zeros(1, bool)
    near = np.concatenate([np.arange(half), count - 1 - np.arange(half)])
    for parts in zip(*(row.cached.shape.components for row in splines), strict=True):
        rows = np.array([part.rows[:, near] for part in parts]).swapaxes(0, 1)
        values = horner(rows, _ACROSS * np.array([part.widths(near) for part in parts]))
        apart = apart | (np.ptp(values, axis=1).max(axis=0) > _UNSEEN * comparison.height)
    reach = int(np.flatnonzero(apart.reshape(2, -1).any(axis=0)).max(initial=-1)) + 1
    if reach == half or 3 * reach > count:
        return ""
    agree = f"the curves differ by less than {_UNSEEN:.1%} of their height"
    return f"{agree}, except in {counted(reach, 'segment')} at each end" if reach else agree


def _on_points(comparison: Comparison) -> Verdict:
    """Names what reproduces the points, or the nearest. At rest, more than the rows are tried."""
    curve, live, active = comparison.document.curve, comparison.live, comparison.active
    reference = Reference(*(thinned(part, live.shape) for part in comparison.reference))
    points, (exact, to_digits) = reference.points, reference.tolerances(live.shape)
    rows = [active, *(row for row in comparison.curves if row is not active)]
    tried = [candidate_of(row, curve, points) for row in rows]
    if not comparison.dragging:
        tried += other_candidates(curve, live, points, {row.key for row in rows})

    def verdict(text: str, best: Candidate, *notes: str) -> Verdict:
        other = None if best.row else best
        return Verdict(text, (*notes, *comparison.notes), best.title, best.row, other)

    count = len(comparison.reference.points)
    feat = "reproduces " + ("the point" if count == 1 else f"all {count:,} points")
    for tolerance, how in ((exact, ""), (to_digits, " to the digits given")):
        matches = [each for each in tried if (each.misses <= tolerance).all()]
        names = list(dict.fromkeys(f"“{each.title}”" for each in matches))
        if len(names) == 1:
            return verdict(f"{names[0]}{_as_in(matches[0])} {feat}{how}.", matches[0])
        if names:
            more = [counted(len(names) - _MOST_NAMED, "other")] * (len(names) > _MOST_NAMED)
            text = f"{listed(names[:_MOST_NAMED] + more)} tie, since each {feat}{how}."
            advice = "More digits, or a point within each end segment, may tell them apart."
            return verdict(text, matches[0], advice)
    searches = curve.is_graph and not comparison.dragging
    if searches and (found := with_ends_found(curve, live, points, to_digits)):
        return verdict(f"The spline with the ends “{found.title}” {feat}.", found)
    nearest = min(tried, key=lambda each: np.nan_to_num(np.hypot.reduce(each.misses), nan=np.inf))
    none = "No choice shown" if comparison.dragging else "No end condition or method"
    away = rounded(nearest.misses.max(), 3)
    text = f"{none} {feat}: the nearest is “{nearest.title}”, which is up to {away} away."
    inside = [
        f"“{each.title}” does reproduce the {each.inner.sum()} that are not in an end segment."
        for each in tried
        if each.inner.sum() > 1 and (each.misses <= to_digits)[each.inner].all()
    ]
    return verdict(text, nearest, *(inside if len(inside) == 1 else ()))


def _as_in(match: Candidate) -> str:
    curve = match.curve
    programs = programs_with(match.key, "" if curve.is_graph else curve.path.parameter)
    return f", as in {listed(map(str, programs[:_MOST_NAMED]))}," if programs else ""
