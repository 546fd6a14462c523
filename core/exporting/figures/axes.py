"""A plot's frame in a figure: its grid, ticks and captions."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...colours import FAINT, GRID, PRINTED
from ...plot.items import Item, Rule, horizontals, verticals
from ...plot.layers.legend import fitted
from ...plot.view.ticks import Tick, axis_ticks
from ...plot.view.viewport import Viewport
from . import svg

ROOM_BELOW = 38.0  # for the labels and caption of an x axis

_TICK = 4.0
_CAPTION = 14.0  # from baseline to baseline of the upright captions


@dataclass(frozen=True)
class Frame:
    view: Viewport
    captions: tuple[str, str]
    scales: tuple[str, str]  # keys of `SCALES`

    def room_left(self) -> float:
        """What the labels and the caption of the y axis need."""
        widths = (svg.text_width(tick.label) for tick in self._y_ticks())
        return _CAPTION * len(self._y_caption()) + 7 + max(widths, default=0.0) + 1.5 * _TICK

    def has_room_for_caption(self) -> bool:
        """Whether the caption of the y axis is whole, and stays clear of the next plot's."""
        lines = self._y_caption()
        is_short = max(map(svg.text_width, lines)) <= self.view.height + 8
        return is_short and " ".join(lines) == self.captions[1]

    def grid(self) -> Iterator[str]:
        across = verticals(self.view, [tick.at for tick in self._x_ticks()], GRID)
        up = horizontals(self.view, [tick.at for tick in self._y_ticks()], GRID)
        return svg.draw([across, up], self.view)

    def outline(self) -> Iterator[str]:
        """The border, with the ticks, and the labels and caption of the y axis."""
        view, ticks = self.view, self._y_ticks()
        box = {"x": view.left, "y": view.top, "width": view.width, "height": view.height}
        yield svg.element("rect", **box, stroke=PRINTED[FAINT], stroke_width=0.75)
        feet = [complex(view.column(tick.at), view.bottom) for tick in self._x_ticks()]
        sides = [complex(view.left, view.row(tick.at)) for tick in ticks]
        ends = [(z, z + 1j * _TICK) for z in feet] + [(z, z - _TICK) for z in sides]
        yield from svg.draw([Item(np.array(ends), Rule(FAINT))], view)
        for tick, at in zip(ticks, sides, strict=True):
            yield svg.text(tick.label, at - 1.5 * _TICK + 4j, "end")
        for i, line in enumerate(self._y_caption(), 1):
            at = complex(_CAPTION * i, view.top + view.height / 2)
            upright = len(self.captions[1]) > 2  # a lone symbol reads better as it stands
            yield svg.text(line, at if upright else at - 3 + 4j, "middle", upright)

    def x_labels(self, page_width: float) -> Iterator[str]:
        view = self.view
        for tick in self._x_ticks():
            half = svg.text_width(tick.label) / 2
            column = min(max(view.column(tick.at), half), page_width - half)
            yield svg.text(tick.label, complex(column, view.bottom + 17), "middle")
        caption = fitted(self.captions[0], view.width + 16, svg.text_width)
        yield svg.text(caption, complex(view.left + view.width / 2, view.bottom + 33), "middle")

    def _y_caption(self) -> list[str]:
        return svg.wrapped(self.captions[1], max(self.view.height + 20, 80), 2) or [""]

    def _x_ticks(self) -> list[Tick]:
        return axis_ticks(self.view.x0, self.view.x1, self.view.width, self.scales[0], across=True)

    def _y_ticks(self) -> list[Tick]:
        return axis_ticks(self.view.y0, self.view.y1, self.view.height, self.scales[1], False)
