"""What each plot shows: the table of strips, and the series of a graph and its derivatives."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from core.analysis.limits import LimitCheck
from core.analysis.overlay_curves import OverlayCurve
from core.arrays import Floats
from core.colours import BROKEN_LIMIT, DATA_POINTS, OVERLAY_STROKES, Stroke
from core.errors import BattenError
from core.live.curve import LiveCurve
from core.numerals import rounded
from gui.plots.series import Cloud, Cubic, Level, Sampled, Series
from gui.state.editor import Editor
from gui.state.findings import assessment, known_function, residuals

FUNCTION = Stroke(DATA_POINTS, (3, 2))
PRIMES = ("", "′", "″", "‴")
_SECOND_AXIS = (5, 2)  # the dashes that tell y(t) from x(t)


def ready_limits(editor: Editor) -> list[LimitCheck]:
    return [check for check in editor.scene.limit_checks() if editor.backlog.ready(check.cache)]


def active_stroke(editor: Editor) -> Stroke:
    """Among overlays the active curve takes the colour of its own choice, and is drawn solid."""
    active_overlay = editor.scene.active_overlay
    return Stroke(
        OVERLAY_STROKES[active_overlay.key].colour if active_overlay else editor.curve.colour
    )


def others(editor: Editor) -> list[OverlayCurve]:
    return [overlay for overlay in editor.scene.overlays if not overlay.is_active]


def graph_series(editor: Editor, live: LiveCurve, derivative: int) -> list[Series]:
    """A derivative of the active graph, over its bounds, the known function and the overlays."""
    checks = ready_limits(editor)
    own = [check for check in checks if check.limit.derivative == derivative]
    series: list[Series] = [Level(check.level) for check in own if check.limit.valued]
    if formula := known_function(editor):
        series.append(
            Sampled(lambda x: formula.derivatives(x, derivative)[-1], live.x, FUNCTION, 1.2)
        )
    width = 1.6 if derivative else 2.2
    limits = tuple(own if derivative else checks)
    active = Cubic(live, active_stroke(editor), derivative, width=width, limits=limits)
    overlays = [
        Cubic(r.cached, OVERLAY_STROKES[r.key], derivative, width=1.5) for r in others(editor)
    ]
    return [*series, *overlays, active]


def changed_stretch(editor: Editor) -> tuple[float, float] | None:
    """The x between which this frame differs from the last, or None if it may do so anywhere."""
    document, curve, live, changed = (
        editor.document,
        editor.curve,
        editor.live,
        editor.changed_segments,
    )
    # Each of these draws something that a move can change far away.
    far = (
        document.overlays,
        document.aids,
        editor.display.probes,
        curve.data,
        curve.function,
        curve.limits,
        curve.pins,
    )
    if not changed or live is None or curve.kind != "graph" or live.shape.periodic or any(far):
        return None
    first, stop = min(run.start for run in changed), max(run.stop for run in changed)
    return (live.x[first], live.x[stop]) if first > 0 and stop < len(live.x) - 1 else None


def _coordinates(editor: Editor, live: LiveCurve) -> list[Series]:
    colour = editor.curve.colour
    return [Cubic(live, Stroke(colour)), Cubic(live, Stroke(colour, _SECOND_AXIS), axis=1)]


def _curvature(editor: Editor, live: LiveCurve) -> list[Series]:
    series: list[Series] = [Level(side / c.bound) for c in ready_limits(editor) for side in (1, -1)]
    curves = [(overlay.cached, OVERLAY_STROKES[overlay.key]) for overlay in others(editor)]
    for curve, stroke in (*curves, (live, active_stroke(editor))):
        series.append(Sampled(curve.shape.curvature, live.shape.knots, stroke))
    for check in ready_limits(editor):
        too_tight = partial(_beyond, live.shape.curvature, 1 / check.bound)
        series.append(Sampled(too_tight, live.shape.knots, Stroke(BROKEN_LIMIT), 2.8))
    return series


def _beyond(function: Callable[[Floats], Floats], bound: float, t: Floats) -> Floats:
    values = function(t)
    return np.where(np.abs(values) > bound, values, np.nan)


def _differences(editor: Editor, live: LiveCurve) -> list[Series]:
    if editor.curve.kind == "graph":
        return [Cubic(r.difference, OVERLAY_STROKES[r.key]) for r in others(editor)]
    return [Sampled(r.distance, live.shape.knots, OVERLAY_STROKES[r.key]) for r in others(editor)]


def _residuals(editor: Editor, live: LiveCurve) -> list[Series]:
    found = residuals(editor)
    return [Cloud(found.t, found.error)] if found else []


def _residuals_title(editor: Editor) -> str:
    name = "Data − curve" if editor.curve.kind == "graph" else "Distance of the data"
    found = residuals(editor)
    return (
        f"{name}: largest {rounded(found.largest, 4)}, RMS {rounded(found.rms, 4)}"
        if found
        else name
    )


def _errors(editor: Editor, live: LiveCurve) -> list[Series]:
    formula, k = known_function(editor), editor.display.error_derivative
    if formula is None:
        return []

    def error(x: Floats) -> Floats:
        return live.shape.components[0](x, k) - formula.derivatives(x, k)[-1]

    try:
        bound = assessment(editor).errors[k].bound
    except BattenError:
        bound = None
    levels = [Level(side * bound, DATA_POINTS) for side in (1, -1) if bound and np.isfinite(bound)]
    return [*levels, Sampled(error, live.x, active_stroke(editor))]


@dataclass(frozen=True)
class StripKind:
    """A row of the table of plots under the canvas."""

    title: Callable[[Editor], str]
    meaning: str
    shown: Callable[[Editor], bool]
    series: Callable[[Editor, LiveCurve], list[Series]]
    derivative: int | None = None  # of the active graph, for the dot on the crosshair


def _derivative(k: int, meaning: str) -> StripKind:
    return StripKind(
        lambda e: f"S{PRIMES[k]}{', of the logarithms' if e.document.has_log else ''}",
        meaning,
        lambda e: e.curve.kind == "graph" and k in e.display.derivatives,
        lambda e, live: graph_series(e, live, k),
        k,
    )


STRIPS = {
    "difference": StripKind(
        lambda e: "Overlay − active" if e.curve.kind == "graph" else "Distance from active",
        "How far each overlay lies from the active curve, on a scale of its own",
        lambda e: bool(e.document.overlays) and e.live is not None,
        _differences,
    ),
    "residuals": StripKind(
        _residuals_title,
        "The residual of each data point",
        lambda e: e.curve.data is not None,
        _residuals,
    ),
    "error": StripKind(
        lambda e: "S{0} − f{0}".format(PRIMES[e.display.error_derivative]),
        "The error against the known function, between its bounds where they hold",
        lambda e: known_function(e) is not None,
        _errors,
    ),
    "slope": _derivative(1, "The first derivative"),
    "second": _derivative(2, "The second derivative"),
    "jerk": _derivative(3, "The third derivative, or jerk"),
    "coordinates": StripKind(
        lambda e: "x(t) ──   y(t) ╌╌",
        "The two coordinates over the parameter t",
        lambda e: e.curve.kind != "graph" and 1 in e.display.derivatives,
        _coordinates,
    ),
    "curvature": StripKind(
        lambda e: "Curvature κ",
        "The signed curvature, positive where the path turns left",
        lambda e: e.curve.kind != "graph" and 2 in e.display.derivatives,
        _curvature,
    ),
}
