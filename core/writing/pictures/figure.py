"""The figure for a report: a legend, the main plot, and any low plots under it."""

from collections.abc import Iterator

import numpy as np

from ...colours import PAPER, PRINTED
from ...drawing.framing import framed, suits_equal_scale
from ...drawing.viewport import Viewport, padded
from ...picture.items import Item
from ...picture.layers import BACKGROUND, LAYERS, layer_items, nodes
from ...picture.legend import ROW, Key, legend, legend_keys
from ...picture.picture import Picture
from ...picture.strips import STRIPS, wanted_strips, with_headroom
from ..job import Job
from . import svg
from .axes import ROOM_BELOW, Frame

WIDTH = 720.0
DETAIL = 3.0  # lines are traced for a printer with so many dots to a pixel

_MARGIN = 8.0
_GAP = 12.0  # between plots that share their x axis
_TALL, _SHORT, _STRIP = 360.0, 280.0, 112.0  # the main plot, alone and above others; one of those
_PATH_HEIGHTS = 150.0, 460.0
_COMB = 100.0  # more height for the teeth on a flat path
_MOST_CURVES = 40  # in the legend


class Figure:
    """Laid out in rounds, since the margins depend on the ticks and keys, and those on the room."""

    def __init__(self, job: Job, picture: Picture) -> None:
        self._job, self._picture = job, picture
        self._graph, options = picture.document.curve.is_graph, job.options
        derivatives = ((1, 2) if self._graph else (2,)) if options.derivatives else ()
        self._strips = [STRIPS[name] for name in wanted_strips(picture, derivatives)]
        self._layers = [f for f in (*BACKGROUND, *LAYERS) if options.nodes or f is not nodes]
        self._ranges = framed(picture.scene, 0.03, 0.06)
        self._equal_scale = suits_equal_scale(picture.scene)
        self._left = 0.0
        self._lay_out(())
        job.progress(0.1)
        keys = legend_keys(picture, (i for items in self._contents() for i in items), _MOST_CURVES)
        for _ in range(3):
            self._left = max(self._left, *(frame.room_left() for frame in self._frames))
            self._lay_out(keys)

    def write(self, most_exact: float) -> Iterator[str]:
        frames = self._frames
        height = round(frames[-1].view.bottom + ROOM_BELOW + 4)
        yield svg.opening(WIDTH, height, "", 1.0, self._picture.document.curve.name)
        yield svg.element("rect", width=WIDTH, height=height, fill=PRINTED[PAPER])
        yield from svg.draw(self._legend, Viewport(0, 1, 0, 1, 0, 0, WIDTH, height))
        for i, (frame, items) in enumerate(zip(frames, self._contents(), strict=True)):
            share = self._job.stage(0.2 + 0.8 * i / len(frames), 0.2 + 0.8 * (i + 1) / len(frames))
            yield from frame.grid()
            yield from frame.outline()
            yield from svg.draw(items, frame.view, most_exact, share.progress)
            if frame is frames[-1] or (i == 0 and not self._graph):
                yield from frame.x_labels(WIDTH)

    def _contents(self) -> Iterator[list[Item]]:
        yield layer_items(self._layers, self._picture, self._frames[0].view)
        for strip, frame in zip(self._strips, self._frames[1:], strict=True):
            yield layer_items([strip.items], self._picture, frame.view)

    def _lay_out(self, keys: tuple[Key, ...]) -> None:
        picture, document, left = self._picture, self._picture.document, self._left
        width = WIDTH - _MARGIN - left
        self._legend = legend(keys, complex(left, _MARGIN), width, svg.text_width)
        top = np.imag(self._legend[-1].points) + ROW / 2 + 4 if keys else _MARGIN
        x, y = self._ranges
        height = _SHORT if self._strips else _TALL
        if self._equal_scale:
            comb = _COMB if "comb" in document.aids else 0
            height = np.clip(width * (y[1] - y[0]) / (x[1] - x[0]) + comb, *_PATH_HEIGHTS)
        view = Viewport(*x, *y, left, float(top), width, float(height), DETAIL)
        captions = document.x_axis.label("x"), document.y_axis.label("y")
        scales = document.x_axis.scale, document.y_axis.scale
        self._frames = [Frame(view.equalised() if self._equal_scale else view, captions, scales)]
        x, caption = (self._frames[0].view.x0, self._frames[0].view.x1), captions[0]
        if not self._graph and picture.live:
            x, caption = padded(0, picture.live.shape.knots[-1], 0.02), "Parameter t"
        for i, strip in enumerate(self._strips):
            top = self._frames[-1].view.bottom + _GAP + (0 if i or self._graph else ROOM_BELOW)
            y = with_headroom(strip.value_range(picture, x) or (0, 0), strip.note(picture))
            view = Viewport(*x, *y, left, top, width, _STRIP, DETAIL)
            captions = caption, strip.caption(picture)
            self._frames.append(Frame(view, captions, (document.parameter_axis.scale, "linear")))
