"""The figure for a paper or a slide: a title, a legend, the main plot and low plots under it."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...analysis.bands import find_band
from ...analysis.terms import SYMBOLS
from ...colours import PAPER, PRINTED
from ...errors import BattenError
from ...notices import Notice, Option
from ...plot.items import Fill, Item
from ...plot.layers.aids import with_room_for_comb
from ...plot.layers.data_points import bold_data_points, emboldened
from ...plot.layers.legend import ROW, Key, legend, legend_keys
from ...plot.layers.main import BACKGROUND, LAYERS, curves, data_points, layer_items, nodes
from ...plot.layers.strips import STRIPS, Strip, wanted_strips, with_headroom
from ...plot.state import PlotState
from ...plot.view.framing import framed, suits_equal_scale
from ...plot.view.viewport import Viewport
from ..job import Job
from ..sizes import PIXELS, PRESETS, Size
from . import svg
from .axes import ROOM_BELOW, Frame

WIDTH = 720.0
DETAIL = 3.0  # lines are traced for a printer with so many dots to a pixel

_MARGIN = 8.0
_GAP = 10.0  # between plots that share their x axis
_TALL, _SHORT, _STRIP = 360.0, 280.0, 112.0  # the main plot, alone and above others; one of those
_PATH_HEIGHTS = 150.0, 460.0
_COMB = 100.0  # more height for the teeth on a flat path
_LEAST_PLOT = 16.0
_TITLE, _TITLE_ROW = 1.2, 20.0  # the title's size, in font sizes, and the height of its lines
_FEW_POINTS = 100  # data points, which can stand in front of a curve without hiding it
_MOST_CURVES = 40  # in the legend


class Figure:
    """A figure laid out on its page, ready to be written as SVG.

    Its unit is a twelfth of the font size, so that lines and gaps go with the text at any size.
    It is laid out in rounds: the margins depend on the ticks and keys, and those on the room.
    """

    def __init__(self, job: Job, plot: PlotState) -> None:
        self._job, self._plot, options = job, plot, job.options
        self._own_axis = plot.document.curve.shape_type.variable != "x"  # for the strips, of t
        preset = PRESETS[options.preset]
        self._size = options.size or preset.size or Size(WIDTH, 0, "")
        points = options.font_size or preset.font_size
        self._scale = PIXELS[self._size.unit] * svg.FONT_SIZE / (points * 96 / 72)
        self._width = self._size.width * self._scale
        self._title = svg.wrapped(options.title, (self._width - 2 * _MARGIN) / _TITLE / 1.1, 4)
        self._strips = [_strip(name, job) for name in _plots(job, plot)]
        self._layers = [f for f in (*BACKGROUND, *LAYERS) if options.nodes or f is not nodes]
        fits = [plot.document.curves[i].fit for i in plot.in_front]
        if any(fit.goal for fit in fits) and sum(len(f.data or ()) for f in fits) <= _FEW_POINTS:
            self._layers.remove(data_points)
            self._layers.insert(self._layers.index(curves) + 1, bold_data_points)
        self._ranges = options.view or framed(plot.scene, 0.03, 0.06, left_out=False)
        self._equal_scale = suits_equal_scale(plot.scene)
        asked = options.bands in ("curve", "both") or options.level
        if asked and isinstance(reason := find_band(plot.document), BattenError):
            job.note(reason.notice)
        self._left = 0.0
        self._lay_out(())
        job.progress(0.1)
        items = (item for items in self._contents() for item in items)
        keys = legend_keys(plot, items, _MOST_CURVES) if options.legend else ()
        for _ in range(3):
            self._left = max(self._left, *(frame.room_left() for frame in self._frames))
            self._lay_out(keys)

    def write(self, most_exact: float) -> Iterator[str]:
        frames, width, (_, height, unit) = self._frames, self._width, self._size
        height = height or round((frames[-1].view.bottom + ROOM_BELOW + 2) / self._scale)
        name = self._job.options.title or self._plot.document.curve.name
        yield svg.opening(self._size.width, height, unit, self._scale, name)
        page = Viewport(0, 1, 0, 1, 0, 0, width, height * self._scale)
        yield svg.element("rect", width=width, height=page.height, fill=PRINTED[PAPER])
        for i, line in enumerate(self._title):
            at, size = complex(width / 2, _MARGIN + 12 + _TITLE_ROW * i), _TITLE * svg.FONT_SIZE
            yield svg.text(line, at, "middle", font_size=size, font_weight="bold")
        yield from svg.draw(self._legend, page)
        for i, (frame, items) in enumerate(zip(frames, self._contents(), strict=True)):
            share = self._job.stage(0.2 + 0.8 * i / len(frames), 0.2 + 0.8 * (i + 1) / len(frames))
            if self._job.options.grid:
                yield from frame.grid()
            yield from svg.draw(items, frame.view, most_exact, share.progress)
            yield from frame.outline()
            if frame is frames[-1] or (i == 0 and self._own_axis):
                yield from frame.x_labels(width)

    def _contents(self) -> Iterator[list[Item]]:
        yield layer_items(self._layers, self._plot, self._frames[0].view)
        for strip, frame in zip(self._strips, self._frames[1:], strict=True):
            items = layer_items([strip.items], self._plot, frame.view)
            bold = bold_data_points in self._layers
            yield emboldened(items, self._plot, self._plot.document.curve) if bold else items

    def _lay_out(self, keys: tuple[Key, ...]) -> None:
        plot, document, left = self._plot, self._plot.document, self._left
        width, top = self._width - _MARGIN - left, self._place_legend(keys)
        gaps = [_GAP + ROOM_BELOW * (i == 0 and self._own_axis) for i in range(len(self._strips))]
        heights = self._heights(width, top + sum(gaps) + ROOM_BELOW + 2)
        view = Viewport(*self._ranges[0], *self._ranges[1], left, top, width, heights[0], DETAIL)
        view = view.equalised() if self._equal_scale else view
        if not self._job.options.view:
            view = with_room_for_comb(plot, view, self._equal_scale)
        captions = document.x_axis.label("x"), document.y_axis.label("y")
        self._frames = [Frame(view, captions, (document.x_axis.scale, document.y_axis.scale))]
        x, caption = (view.x0, view.x1), captions[0]
        if self._own_axis and (span := plot.plotter.parameter_range(plot.live, x, 0.02)):
            x, caption = span, "Parameter t"
        for strip, gap, height in zip(self._strips, gaps, heights[1:], strict=True):
            values = strip.value_range(plot, x) or (0, 0)
            y = with_headroom(values, height, bool(strip.words(plot, height)))
            view = Viewport(*x, *y, left, view.bottom + gap, width, height, DETAIL)
            captions = caption, strip.caption(plot)
            frame = Frame(view, captions, (document.parameter_axis.scale, "linear"))
            if strip.order and document.curve.is_graph and not frame.has_room_for_caption():
                symbol = captions[1].replace(strip.title(document), SYMBOLS[strip.order], 1)
                frame = replace(frame, captions=(caption, symbol))
            self._frames.append(frame)

    def _place_legend(self, keys: tuple[Key, ...]) -> float:
        """Puts the legend over the plots, wider or briefer to save a row. Gives its bottom."""
        top, right = _MARGIN + _TITLE_ROW * len(self._title), self._width - _MARGIN
        brief = [Key(n.removesuffix(" band") if isinstance(s, Fill) else n, s) for n, s in keys]
        ways = (
            legend(each, complex(x, top - 2), right - x, svg.text_width)
            for each in (keys, brief)
            for x in (self._left, _MARGIN)
        )
        self._legend = min(ways, key=_last_row)
        return max(top, _last_row(self._legend) + ROW / 2 + 3)

    def _heights(self, width: float, margins: float) -> list[float]:
        """The plots' heights. On a page of a given height they share what the margins leave."""
        (x0, x1), (y0, y1) = self._ranges
        main = _SHORT if self._strips else _TALL
        if self._equal_scale:
            comb = _COMB if "comb" in self._plot.document.aids else 0
            main = float(np.clip(width * (y1 - y0) / (x1 - x0) + comb, *_PATH_HEIGHTS))
        heights = np.array([main] + [_STRIP] * len(self._strips))
        if self._size.height:
            room = self._size.height * self._scale - margins
            heights[0] = np.clip(room, 1.5 * _STRIP, max(main, _SHORT))  # less, where room is short
            heights *= room / heights.sum()
        if min(width, heights.min()) < _LEAST_PLOT:
            raise BattenError(
                "The figure's text leaves no room for its plots. ",
                Notice("Give a larger ", Option("size"), " or a smaller ", Option("font_size")),
                ", or leave out a plot or the legend.",
            )
        return heights.tolist()


def _plots(job: Job, plot: PlotState) -> list[str]:
    """The names of the strips to draw under the main plot."""
    options, possible = job.options, wanted_strips(plot, (1, 2, 3))
    orders = plot.plotter.usual_orders if options.derivatives else ()
    usual = wanted_strips(plot, orders)
    if options.plots is None:
        return usual
    if missing := [name for name in options.plots if name not in possible]:
        job.note(f"This curve has no plot {' or '.join(missing)}, so that was left out.")
    return [n for n in possible if n in options.plots or (n in usual and STRIPS[n].order)]


def _strip(name: str, job: Job) -> Strip:
    """A strip as a figure has it: that of the residuals may lose its note."""
    bare = name == "residuals" and not job.options.error_caption
    return replace(STRIPS[name], note=lambda plot: "") if bare else STRIPS[name]


def _last_row(items: list[Item]) -> float:
    return float(np.imag(items[-1].points)) if items else 0.0
