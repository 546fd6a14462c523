"""The numbers at the top of Results: the curvature integral, and then what the job needs."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

from core.analysis.limit_checks import LimitCheck
from core.analysis.limit_words import sentence, stretch_in_words
from core.analysis.measures import MEASURES, Measure
from core.analysis.rounding import unless_rounding
from core.analysis.terms import is_motion, unit_of, word_for
from core.document.model import Document
from core.errors import BattenError
from core.numerals import rounded
from core.plot.state import PlotState

USUAL_ROWS = 4  # under the curvature integral
_ON_IT = 1e-9  # of a bound's size. A margin under this is rounding


class Result(NamedTuple):
    """A row. `read` gives its number, or words in place of one."""

    title: str
    meaning: str
    read: Callable[[PlotState], float | str]
    unit: str = ""
    leads: bool = True  # it is shown without being asked for, if there is room
    digits: int = 3
    is_margin: bool = False  # below 0 it means a broken limit
    is_finding: bool = True  # it is of the curve's data or limits, and not of its shape alone


def results(plot: PlotState) -> list[Result]:
    """The active curve's rows, in their order of need."""
    document = plot.document
    integral, *others = (_measured(each, document) for each in MEASURES[document.curve.shape_type])
    checks = sorted(plot.checks, key=_slack)
    return [
        integral,
        *_errors(plot),
        *_error_against_f(plot),
        *(_margin(check, document) for check in checks),
        *others,
    ]


def leading(rows: list[Result], document: Document) -> list[Result]:
    """Those under the integral that show unasked. A motion's peaks and a path's size always do."""
    findings = [each for each in rows if each.is_finding][:USUAL_ROWS]
    measures = [each for each in rows if each.leads and not each.is_finding]
    always = 2 * (is_motion(document) or not document.curve.is_graph)
    return findings + measures[: max(USUAL_ROWS - len(findings), always)]


def _slack(check: LimitCheck) -> tuple[bool, bool, bool]:
    """Broken limits come first, and then bounds that the curve presses against."""
    verdict, limit = check.verdict(), check.limit
    kept = verdict.kept and not len(check.outside())
    return kept, not limit.kind.valued, not math.isclose(verdict.worst, limit.bound)


def _measured(measure: Measure, document: Document) -> Result:
    def read(plot: PlotState) -> float | str:
        live = plot.scene.active
        if live is None:
            return "–"
        if measure.slow and not plot.ready(measure.slow(live)):
            return "computing…"
        value, span = measure.read(live), live.parameters.item(-1) - live.parameters.item(0)
        judged = measure.judged_by(live) if measure.judged_by else value
        level = measure.rounding(plot.rounding.tolist(), span)
        return value if unless_rounding(judged, level) else 0.0

    words = [word_for(document, k) for k in range(3)]
    title, meaning = measure.title.format(*words), measure.meaning.format(*words)
    mixed = len({axis.unit for axis in document.axes.values()} - {""}) > 1
    leads = measure.leads and not (mixed and measure.slow)  # no length runs across unlike axes
    return Result(title, meaning, read, measure.unit(document), leads, measure.digits, False, False)


def _errors(plot: PlotState) -> Iterator[Result]:
    """How far the curve is from its data points, if it has any."""

    def figure(name: str) -> Callable[[PlotState], float | str]:
        def read(plot: PlotState) -> float | str:
            value = getattr(plot.residuals, name, None)
            return "–" if value is None else unless_rounding(value, plot.rounding[0])

        return read

    curve = plot.document.curve
    if not (curve.fit.data and (curve.fit.goal or len(curve.fit.data) > len(curve.nodes))):
        return
    unit = unit_of(plot.document, 0 if curve.is_graph else None)
    how = "Points that are left out do not count"
    largest = f"How far the furthest data point is from the curve. {how}"
    yield Result(
        f"Largest error {'of the fit' if curve.fit.goal else 'at the data'}",
        largest,
        figure("largest"),
        unit,
    )
    typical = f"The root of the mean squared distance of the data points from the curve. {how}"
    yield Result("Typical error (RMS)", typical, figure("rms"), unit)
    if curve.fit.data.sigma is not None and not plot.document.backdrop:  # a trace's are guessed
        ratio = "Near 1, the errors are as large as the points' stated uncertainties"
        yield Result("Reduced χ²", ratio, figure("chi2"))


def _error_against_f(plot: PlotState) -> Iterator[Result]:
    """Under a comparison, its own table has this figure."""

    def read(plot: PlotState) -> float | str:
        try:
            return unless_rounding(plot.assessment.errors[0].largest, 10 * plot.rounding[0])
        except BattenError:
            return "–"

    if plot.formula and not plot.overlays:
        meaning = "How far the curve gets from the known function, between its end nodes"
        yield Result("Largest error against f", meaning, read, unit_of(plot.document, 0))


def _margin(check: LimitCheck, document: Document) -> Result:
    """How far the curve stays inside a limit's bound, or only whether it keeps one without any."""
    limit, k = check.limit, check.limit.kind.derivative

    def read(plot: PlotState) -> float | str:
        own = next((each for each in plot.checks if each.limit == limit), None)
        if own is None:
            return "…"
        verdict = own.verdict()
        margin = limit.kind.sign * (limit.bound - verdict.worst)
        if verdict.kept and len(own.outside()):
            return "broken"
        if not (limit.kind.valued and math.isfinite(margin)):
            return "kept" if verdict.kept else "broken"
        least = max(_ON_IT * abs(limit.bound), plot.rounding[k] if k else 0.0)
        return 0.0 if verdict.kept and margin <= least else margin

    words = sentence(limit, document)
    if not limit.kind.valued:
        return Result(words, "Whether the curve keeps this limit", read)
    name = "radius" if k is None else word_for(document, k) if k else "y"
    bound = f"{name} {'≤' if limit.kind.sign > 0 else '≥'} {rounded(limit.bound)}"
    meaning = f"How far the curve stays inside “{words}”. At 0 it touches, and below 0 it is broken"
    return Result(
        f"Margin to {bound}{stretch_in_words(limit, document)}",
        meaning,
        read,
        unit_of(document, k),
        is_margin=True,
    )
