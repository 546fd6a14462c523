"""The names of the curves and axes that a table gives."""

from collections import Counter
from dataclasses import replace

from ....errors import quoted
from ....notices import Notice, Option
from ....splines.axes import Axes, Axis
from ..cells.contents import is_value
from ..columns.pairs import BUILT
from ..options import NeedsOption
from ..table.layout import Layout
from ..table.settings import stated_heading
from .raw_curve import RawCurve


def name_curves(layout: Layout, curves: list[RawCurve], stem: str) -> list[RawCurve]:
    """Several curves, each under a name of its own. One alone needs none."""
    if len(curves) == 1:
        return curves
    pairs = list(dict.fromkeys(points.columns for points in curves))
    labels = dict.fromkeys(pairs, "")
    if len(pairs) > 1:
        at = layout.header.at
        for names in (
            [at(pair.y).name for pair in pairs],
            [at(pair.y).group or at(pair.x).group for pair in pairs],
        ):
            if all(names) and len(set(names)) == len(names):
                labels = dict(zip(pairs, names, strict=True))
    wanted = [f"{points.name} {labels[points.columns]}".strip() for points in curves]
    uses = Counter(wanted)
    return [
        replace(points, name=name if name and uses[name] == 1 else f"{name or stem} {number}")
        for number, (points, name) in enumerate(zip(curves, wanted, strict=True), 1)
    ]


def make_axis(
    layout: Layout, curves: list[RawCurve], letter: str, built: Axis | None = None
) -> Axis:
    """The axis for some curves, with the name and the unit that their columns share."""
    columns = [getattr(points.columns, letter) for points in curves]
    headings = [points.heading(letter) for points in curves]
    if (stated := stated_heading(layout, letter)).text:
        headings = [stated] * len(columns)
    typed = [n.unit if c != BUILT and (n := layout.notations[c]) else "" for c in columns]
    name = _shared([heading.name for heading in headings])
    unit = _shared([beside or h.unit for beside, h in zip(typed, headings, strict=True)])
    if name.lower() == letter or is_value(name):
        name = ""
    if built:
        name, unit = name or built.name, unit or built.unit
    is_date = (built.scale if built else layout.kind(columns[0])) == "date"
    return Axis(name, "", "date") if is_date else Axis(name, unit)


def with_logs(layout: Layout, axes: Axes, log: str) -> Axes:
    for letter in log:
        if getattr(axes, letter).is_date:
            raise NeedsOption(
                f"{layout.source.name}: {letter} holds dates, which have no logarithm. ",
                Notice(f"Leave {letter} out of ", Option("log"), "."),
                option="log",
            )
    return axes._replace(**{letter: replace(getattr(axes, letter), scale="log") for letter in log})


def unit_notices(layout: Layout, curves: list[RawCurve]) -> list[str]:
    """Curves share the axis of x, whatever their headers say."""
    units = dict.fromkeys(points.heading("x").unit for points in curves)
    if len(named := list(filter(None, units))) < 2:
        return []
    both = " and ".join(map(quoted, named[:2]))
    return [f"{layout.source.name}: the curves have x in {both}, and none was converted."]


def _shared(texts: list[str]) -> str:
    return texts[0] if len(set(texts)) == 1 else ""
