"""The table of the low plots under the main one, all over the active curve's parameter."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass

import numpy as np

from ...arrays import Floats
from ...colours import DATA_POINTS, RULE, Stroke
from ...errors import BattenError
from ...numerals import rounded
from ...splines.live.curve import LiveCurve
from ..view.viewport import Range, Viewport, padded
from .data_points import DataCloud
from .items import Item, Text, horizontals
from .picture import Picture, curve_title
from .quantities import Cubic, Level, Quantity, Sampled

PRIMES = ("", "′", "″", "‴")

_WORDS = 18.0  # the pixels that a caption takes
_FUNCTION = Stroke(DATA_POINTS, (3, 2), 1.2)
_ERROR_BOUND = Stroke(DATA_POINTS, (4, 3), 1.0)


@dataclass(frozen=True)
class Strip:
    """A row of the table. `caption` names its quantity, and `note` says more in small print."""

    title: str
    meaning: str
    applies: Callable[[Picture], object]
    quantities: Callable[[Picture, LiveCurve], list[Quantity]]
    caption: Callable[[Picture], str]
    note: Callable[[Picture], str] = lambda picture: ""
    order: int | None = None  # it is shown only where this derivative is asked for

    def value_range(self, picture: Picture, across: Range) -> Range | None:
        with np.errstate(all="ignore"):
            values = np.concatenate([[], *(q.extent(*across) for q in self._plotted(picture))])
        values = values[np.isfinite(values)]
        return (float(values.min()), float(values.max())) if len(values) else None

    def items(self, picture: Picture, view: Viewport) -> Iterator[Item]:
        yield horizontals(view, [0.0], RULE)
        for quantity in self._plotted(picture):
            yield from quantity.items(view)
        if words := self.words(picture, view.height):
            yield Item(complex(view.left + 6, view.top + _WORDS / 2), Text(words))

    def words(self, picture: Picture, height: float) -> str:
        """What stands in a plot so high. A figure has the caption beside the axis."""
        if picture.in_editor:
            return ": ".join(filter(None, [self.caption(picture), self.note(picture)]))
        return self.note(picture) if height > 2.7 * _WORDS else ""

    def _plotted(self, picture: Picture) -> list[Quantity]:
        live = picture.live
        return self.quantities(picture, live) if live and self.applies(picture) else []


def with_headroom(values: Range, height: float, has_words: bool = True) -> Range:
    """A range to show these values in, in a plot so high, clear of any words at its top."""
    words = _WORDS / max(0.9 * height - _WORDS, _WORDS) * has_words
    return padded(*values, 0.1)[0], padded(*values, max(words, 0.1))[1]


def wanted_strips(picture: Picture, derivatives: Collection[int]) -> list[str]:
    """The names of those that apply, with the plots of these derivatives only."""
    return [
        name
        for name, strip in STRIPS.items()
        if (strip.order is None or strip.order in derivatives) and strip.applies(picture)
        if picture.live or picture.in_editor
    ]


def references(picture: Picture, live: LiveCurve, k: int) -> list[Quantity]:
    """What a graph's kth derivative is held against: its bounds, and the known function's."""
    limits = (check for check in picture.checks if check.limit.derivative == k)
    found: list[Quantity] = [Level(check.level) for check in limits if check.limit.valued]
    if formula := picture.formula:
        name = f"f = {formula.text}"
        found.append(Sampled(lambda x: formula.derivatives(x, k)[-1], live, _FUNCTION, name))
    return found


def _is_graph(picture: Picture) -> bool:
    return picture.document.curve.is_graph


def _stroke(picture: Picture) -> Stroke:
    assert picture.active is not None
    return Stroke(picture.active.stroke.colour, width=1.6)


def _differences(picture: Picture, live: LiveCurve) -> list[Quantity]:
    """That of the single polynomial dwarfs all others, so it is plotted only alone."""
    overlays = picture.overlays
    overlays = {overlay: curve for overlay, curve in overlays.items() if curve.exact} or overlays
    if _is_graph(picture):
        return [Cubic(overlay.difference, curve.stroke) for overlay, curve in overlays.items()]
    return [Sampled(overlay.distance, live, curve.stroke) for overlay, curve in overlays.items()]


def _residuals(picture: Picture, live: LiveCurve) -> list[Quantity]:
    found, data = picture.residuals, picture.data
    if not (found and data):
        return []
    bars = None if data.sigma is None else found.error + np.outer([-1, 1], data.sigma)
    return [DataCloud(found.t, found.error, found.used, data.outlier, bars)]


def _residuals_note(picture: Picture) -> str:
    found = picture.residuals
    if found is None:
        return ""
    sample = ", in a sample" * picture.is_sampled
    chi2 = "" if found.chi2 is None else f", reduced χ² {rounded(found.chi2, 3)}"
    return f"largest {rounded(found.largest, 4)}, RMS {rounded(found.rms, 4)}{chi2}{sample}"


def _errors(picture: Picture, live: LiveCurve) -> list[Quantity]:
    formula, k = picture.formula, picture.error_derivative

    def error(x: Floats) -> Floats:
        assert formula is not None
        return live.shape.components[0](x, k) - formula.derivatives(x, k)[-1]

    try:
        bound = picture.assessment.errors[k].bound
    except BattenError:
        bound = None
    bounds = [bound, -bound] if bound and np.isfinite(bound) else []
    levels = [Level(value, _ERROR_BOUND, "Error bound") for value in bounds]
    return [*levels, Sampled(error, live, _stroke(picture))]


def _coordinates(picture: Picture, live: LiveCurve) -> list[Quantity]:
    stroke = _stroke(picture)
    return [Cubic(live, stroke), Cubic(live, stroke._replace(dashes=(5, 2)), axis=1)]


def _curvature(picture: Picture, live: LiveCurve) -> list[Quantity]:
    return [
        *(Level(side / check.bound) for check in picture.checks for side in (1, -1)),
        Sampled(live.shape.curvature, live, _stroke(picture), limits=picture.checks),
        *(Sampled(c.cached.shape.curvature, live, c.stroke) for c in picture.overlays.values()),
    ]


def _derivative(k: int, meaning: str) -> Strip:
    def quantities(picture: Picture, live: LiveCurve) -> list[Quantity]:
        limits = [check for check in picture.checks if check.limit.derivative == k]
        return [
            *references(picture, live, k),
            Cubic(live, _stroke(picture), k, limits=limits),
            *(Cubic(curve.cached, curve.stroke, k) for curve in picture.overlays.values()),
        ]

    def caption(picture: Picture) -> str:
        x, y = picture.document.x_axis, picture.document.y_axis
        per = "s" if x.is_date else x.unit
        if picture.document.has_log or not (y.unit and per):
            return title
        per = per if per.isalpha() or len(per) < 3 else f"({per})"
        return f"{title} ({y.unit}/{per}{('', '', '²', '³')[k]})"

    title = f"S{PRIMES[k]}"
    return Strip(title, meaning, _is_graph, quantities, caption, _of_logarithms, k)


def _of_logarithms(picture: Picture) -> str:
    logs = [f"log₁₀ {name}" for name, axis in picture.document.axes.items() if axis.is_log]
    return f"splined in {' and '.join(logs)}" if logs else ""


def _difference_note(picture: Picture) -> str:
    own = f"each curve − {curve_title(picture.live)}" if picture.live else ""
    return ", ".join(filter(None, [own, _of_logarithms(picture)]))


STRIPS = {
    "difference": Strip(
        "Differences",
        "How far each overlay lies from the active curve, on a scale of its own",
        lambda p: p.overlays,
        _differences,
        lambda p: "Difference" if _is_graph(p) else "Distance",
        _difference_note,
    ),
    "residuals": Strip(
        "Residuals",
        "Each data point less the curve, or its distance from a path",
        lambda p: p.document.curve.data,
        _residuals,
        lambda p: "Residual" if _is_graph(p) else "Distance",
        _residuals_note,
    ),
    "error": Strip(
        "Error against f",
        "The error against the known function, between its bounds where they hold",
        lambda p: p.formula,
        _errors,
        lambda p: "S{0} − f{0}".format(PRIMES[p.error_derivative]),
    ),
    "slope": _derivative(1, "The first derivative"),
    "second": _derivative(2, "The second derivative"),
    "jerk": _derivative(3, "The third derivative, or jerk"),
    "coordinates": Strip(
        "x(t) and y(t)",
        "The two coordinates over the parameter t",
        lambda p: not _is_graph(p),
        _coordinates,
        lambda p: "x(t), y(t)",
        lambda p: "y is dashed",
        order=1,
    ),
    "curvature": Strip(
        "Curvature",
        "The signed curvature, positive where the path turns left",
        lambda p: not _is_graph(p),
        _curvature,
        lambda p: "Curvature κ",
        order=2,
    ),
}
