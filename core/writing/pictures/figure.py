"""The figure for a report: a legend, the main plot, and any low plots under it."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...analysis.scene import Scene
from ...drawing import fairness
from ...drawing.viewport import padded
from ..drawn import Drawn
from ..job import Job
from . import layers, svg
from .axes import ROOM_BELOW, Frame, Scale
from .legend import Key, Legend, line_key
from .lines import Box, curve_lines, extent, line_style
from .proportions import keeps_one_scale, one_scale
from .strips import strips

WIDTH = 720.0

_MARGIN = 16.0
_GAP = 16.0  # between plots that share their x axis
_TALL, _SHORT = 360.0, 280.0  # the main plot, alone and above others
_PATH_HEIGHTS = 150.0, 460.0


def write_figure(job: Job, scene: Scene, curves: list[Drawn], exact: bool) -> Iterator[str]:
    document = scene.document
    below = list(layers.below_curves(scene, curves[document.active].stroke.colour))
    above = list(layers.above_curves(scene, curves, job.options.nodes))
    job.progress(0.1)
    main = _main_frame(scene, curves, job.options.derivatives)
    lower = list(strips(scene, curves, main.x, job.options.derivatives))
    legend = Legend(_keys(curves, below + above), main.left, _MARGIN, main.width)
    frames = _stacked([main, *(strip.frame for strip in lower)], _MARGIN + legend.height)
    height = round(frames[-1].view.bottom + ROOM_BELOW + 4)

    yield svg.opening(WIDTH, height, "", document.curve.name)
    yield svg.element("rect", width=WIDTH, height=height, fill="#ffffff")
    yield from legend.draw()
    for frame, following in zip(frames, [*frames[1:], None], strict=True):
        yield from frame.grid()
        yield from frame.y_labels()
        if following is None or following.x != frame.x:
            yield from frame.x_labels(WIDTH)
    view = frames[0].view
    yield from (text for layer in below for text in layer.draw(view))
    yield from curve_lines(curves, view, exact, job.stage(0.2, 0.9).progress)
    yield from (text for layer in above for text in layer.draw(view))
    for strip, frame in zip(lower, frames[1:], strict=True):
        job.progress(0.95)
        yield from strip.draw(frame.view)


def _keys(curves: list[Drawn], extras: list[layers.Layer]) -> list[Key]:
    """A lone curve needs no legend."""
    keys = [line_key(curve.name, line_style(curve)) for curve in curves]
    keys += [layer.key for layer in extras if layer.key]
    return keys if len(keys) > 1 else []


def _main_frame(scene: Scene, curves: list[Drawn], derivatives: bool) -> Frame:
    """The margin depends on the ticks, and the comb's reach on the scale, so it takes rounds."""
    document, box = scene.document, extent(curves)
    x, y = layers.data_points(scene)
    if len(x):
        box = box.joined(Box(x.min(), x.max(), y.min(), y.max()))
    same_scale = keeps_one_scale(document, box)
    frame = Frame(
        Scale(0, 1, document.x_axis.label("x"), document.x_axis.scale),
        Scale(0, 1, document.y_axis.label("y"), document.y_axis.scale),
        _SHORT if derivatives or scene.overlays else _TALL,
    )
    for _ in range(4):
        shown = Box(*padded(box.x0, box.x1, 0.03), *padded(box.y0, box.y1))
        frame = frame.showing(*shown)
        lower = [strip.frame for strip in strips(scene, curves, frame.x, derivatives)]
        left = max(each.room_left() for each in (frame, *lower))
        frame = replace(frame, left=left, width=WIDTH - _MARGIN - left)
        if same_scale:
            shown, height = one_scale(box, frame.width, *_PATH_HEIGHTS)
            frame = replace(frame.showing(*shown), height=height)
        if scene.active is None or not layers.has_comb(scene):
            break
        tips = fairness.comb(scene.active.shape, frame.view).tips
        x, y = np.array([frame.view.data(tip) for tip in tips]).T
        box = box.joined(Box(x.min(), x.max(), y.min(), y.max()))
    return frame


def _stacked(frames: list[Frame], top: float) -> list[Frame]:
    placed = [replace(frames[0], top=top)]
    for frame in frames[1:]:
        above = placed[-1]
        gap = _GAP if frame.x == above.x else ROOM_BELOW + 6
        placed.append(
            replace(frame, left=above.left, width=above.width, top=above.view.bottom + gap)
        )
    return placed
