"""The legend: a key for each curve, and for each item that has a name."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from ...colours import Stroke
from ..items import Dots, Fill, Item, Label, Marker, Style, Ticks
from ..state import PlotState

ROW = 18.0  # pixels

_SAMPLE, _GAP, _LONGEST = 26.0, 14.0, 260.0
_SAMPLES = {  # the points that show each kind of style, from the left of a key
    Stroke: np.array([0, _SAMPLE]),
    Ticks: np.array([2 - 4j, 2 + 4j, np.nan, 10 - 4j, 10 + 4j]),
    Dots: np.array([0, 7, 14]) + 2,
    Marker: np.array([6]),
    Fill: np.array([-5j, 18 - 5j, 18 + 5j, 5j]),
}

Measure = Callable[[str], float]
"""The width of some words, in pixels."""


class Key(NamedTuple):
    name: str
    style: Style | None


def legend_keys(plot: PlotState, items: Iterable[Item], most_curves: int) -> tuple[Key, ...]:
    """The keys of the curves and the named items, or none if there would be only one."""
    shown = [i for i, curve in enumerate(plot.document.curves) if curve.visible]
    named = {item.name: item.style for item in items if item.name and np.size(item.points)}
    if len(shown) + len(plot.overlays) + len(named) < 2:
        return ()
    curves = [*filter(None, map(plot.curve, shown[:most_curves])), *plot.overlays.values()]
    keys = [Key(curve.name, curve.stroke) for curve in curves]
    if len(shown) > most_curves:
        keys.insert(most_curves, Key(f"and {len(shown) - most_curves} more", None))
    keys += map(Key._make, named.items())
    return tuple(keys) if len(keys) > 1 else ()


def legend(keys: Iterable[Key], corner: complex, width: float, measure: Measure) -> list[Item]:
    """The keys laid out in rows of this width, from a top left corner."""
    items, x, y = [], 0.0, ROW / 2
    for name, style in keys:
        sample = _SAMPLES.get(type(style), np.zeros(1))
        indent = max(np.nanmax(sample.real), 12) + 6 if style else 0
        words = fitted(name, min(_LONGEST, width - indent), measure)
        if x and x + indent + measure(words) > width:
            x, y = 0.0, y + ROW
        at = corner + complex(x, y)
        if isinstance(style, Marker):
            style = style._replace(radius=min(style.radius, 5.5))
        elif isinstance(style, Dots):  # at full size, however many there are
            style = Dots(style.colour)
        items += [Item(at + sample, style)] if style else []
        items.append(Item(at + indent, Label(words)))
        x += indent + measure(words) + _GAP
    return items


def fitted(words: str, width: float, measure: Measure) -> str:
    """The words on one line, cut short if they need more room than this."""
    words = " ".join(words[:200].split())
    while len(words) > 1 and measure(words) > width:
        words = words[:-2] + "…"
    return words
