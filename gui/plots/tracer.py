"""Tracing on the canvas: the frame, the clicks that steer a trace, its two ends, and its doubts."""

from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import Qt

from core.arrays import Complexes, paired
from core.colours import ACCENT, OUTLIER, PAPER, TEXT, Stroke
from core.document.backdrop import Affine, Backdrop
from core.importing.charts.frame import Frame, frame_of
from core.importing.charts.raster import Pixels, evenly
from core.importing.charts.trace import Trace
from core.importing.charts.tracing import Traced, fit_trace, retraced, trace_line
from core.plot.items import Fill, Item, Marker
from core.plot.pointer.picking import REACH
from core.progress import Progress, stage
from gui.plots.backdrop import on_screen
from gui.plots.gestures import Gesture, Keys, Pan
from gui.plots.plot import Plot
from gui.state.editor import Change, Offer
from gui.widgets.images import pixels_of, reduced

_CLICK = 5.0  # pixels on the screen within which a click finds its line, or a press the frame
_SHADED = 14  # pixels on the screen, across a doubtful stretch
_REMEMBERED = 8  # traces, so that one can still be steered after an undo
_FRAME = Stroke(ACCENT, (3, 3), 2.0)
_WAY, _DOUBT, _CUT_OFF = Fill(ACCENT, 0.55), Fill(OUTLIER, 0.4), Fill(PAPER, 0.6)


class Tracer:
    """It works in the picture's pixels, and `place` takes those to the canvas's."""

    def __init__(self, canvas: Plot) -> None:
        self._canvas, self._editor = canvas, canvas.editor
        self._made: deque[Traced] = deque(maxlen=_REMEMBERED)
        self._frame: tuple[Backdrop, Frame] | None = None
        self._editor.loaded.connect(self._made.clear)

    @property
    def backdrop(self) -> Backdrop:
        assert self._editor.document.backdrop is not None
        return self._editor.document.backdrop

    @property
    def place(self) -> Affine:
        document, backdrop = self._editor.document, self.backdrop
        corners = self._canvas.port().at(backdrop.corners(document.x_axis, document.y_axis))
        return on_screen(corners, (backdrop.width, backdrop.height))

    @property
    def frame(self) -> Frame:
        if self._frame is None or self._frame[0] != self.backdrop:
            self._frame = self.backdrop, frame_of(self.backdrop, _pixels(self.backdrop))
        return self._frame[1]

    @property
    def traced(self) -> Traced | None:
        """How the active curve's data were traced, if they were and that is remembered."""
        curve = self._editor.curve
        for each in self._made:
            then, data = each.document, each.document.curve.fit.data
            if (
                then.backdrop
                and then.backdrop.content is self.backdrop.content
                and then.curve.kind == curve.kind
                and data
                and curve.fit.data
                and data.x is curve.fit.data.x
            ):
                return each
        return None

    def aim(self, pixel: complex) -> tuple[complex, float]:
        """A pixel of the canvas as a click on the picture, and the reach of that click."""
        place = self.place
        reach = min(_CLICK / np.sqrt(abs(place.across * place.up)), self.backdrop.width / 20)
        return complex(place.inverse(np.array(pixel))), reach

    def gesture(self, pixel: complex) -> Gesture:
        """What a press at this pixel begins."""
        if traced := self.traced:
            away = np.abs(self.place(traced.trace.ends) - pixel)
            if away.min() <= REACH:
                return _DragEnd(self, self._canvas, pixel, traced.trace, int(away.argmin()))
        corners = self.place(self.frame.corners)
        sides = np.roll(corners, -1) - corners
        along = ((pixel - corners) / sides).real.clip(0, 1)
        edges = np.flatnonzero(np.abs(corners + along * sides - pixel) <= _CLICK).tolist()
        if edges:
            return _DragFrame(self, self._canvas, pixel, edges)
        return _Click(self, self._canvas, pixel)

    def cursor(self, pixel: complex) -> Qt.CursorShape:
        gesture = self.gesture(pixel)
        if isinstance(gesture, _DragFrame):
            return gesture.cursor
        on_end = isinstance(gesture, _DragEnd)
        return Qt.CursorShape.OpenHandCursor if on_end else Qt.CursorShape.CrossCursor

    def under(self) -> Iterator[Item]:
        """The doubtful stretches, for as long as the curve is the one that was checked."""
        traced, curve = self.traced, self._editor.curve
        if traced and curve.visible and traced.document.curve.nodes.y is curve.nodes.y:
            yield from (self.band(stretch, _DOUBT, _SHADED) for stretch in traced.doubts)

    def over(self) -> Iterator[Item]:
        """The frame, the trace's clicks and ends, and the way that it would take to the pointer."""
        editor, traced = self._editor, self.traced
        if not editor.display.tracing:
            return
        yield self.outline(self.frame)
        if traced is None:
            return
        trace, place = traced.trace, self.place
        if editor.display.steering and editor.pointer and not editor.dragging:
            aim = self.aim(complex(self._canvas.port().pixel(*editor.pointer)))
            if trace.leads_to(*aim):
                yield self.band(trace.way_to(*aim), _WAY, 6)
        yield Item(place(np.array(trace.clicks)), Marker(PAPER, ACCENT, 4.5, "diamond"))
        yield Item(place(trace.ends), Marker(TEXT, ACCENT, 6, "square"))

    def outline(self, frame: Frame) -> Item:
        return Item(self._near_view(self.place(evenly(frame.corners[[0, 1, 2, 3, 0]]))), _FRAME)

    def band(self, places: Complexes, fill: Fill, width: float) -> Item:
        """A band along a line. Unlike a stroke, it lets the picture's ink show through."""
        z = self.place(evenly(places))
        ahead = np.r_[z[3:], z[-1:].repeat(3)][: len(z)] - np.r_[z[:1].repeat(3), z][: len(z)]
        side = 0.5j * width * np.exp(1j * np.angle(ahead))
        return Item(self._near_view(np.append(z + side, (z - side)[::-1])), fill)

    def _near_view(self, z: Complexes) -> Complexes:
        """What is far out of view is drawn in, or it would hold up the painter."""
        view = self._canvas.port()
        return paired(z.real.clip(-50, view.right + 50), z.imag.clip(-50, view.bottom + 50))

    def click(self, pixel: complex, join: bool | None = None) -> None:
        """Traces a new line, or with `join` steers the active curve's trace through the pixel.

        Left to itself, it steers a trace that is in hand, unless the click is on another line
        and outside the doubtful stretches.
        """
        editor, traced, (click, reach) = self._editor, self.traced, self.aim(pixel)
        document, pixels = editor.document, partial(_pixels, self.backdrop)
        if join is None and editor.display.steering and traced:
            away = (np.abs(self.place(stretch) - pixel).min() for stretch in traced.doubts)
            join = min(away, default=np.inf) <= _SHADED / 2 or traced.trace.leads_to(click, reach)

        def steered(progress: Progress) -> Traced:
            trace = traced.trace if traced else retraced(document, pixels(), None, progress)
            return fit_trace(document, trace.through(click, reach), stage(progress, 0.5, 1))

        if join and document.curve.fit.data:
            self.run("Steer Trace", steered)
        else:
            self.run("Trace Line", lambda p: trace_line(document, pixels(), click, reach, p))

    def set_frame(self, frame: Frame) -> None:
        """A trace that is in hand is made again within it."""
        editor, traced = self._editor, self.traced
        backdrop = replace(self.backdrop, frame=tuple(frame.corners[::2].tolist()))
        document = replace(editor.document, backdrop=backdrop)
        if not (
            editor.display.steering
            and traced
            and (frame.depth(np.array(traced.trace.clicks)) > 0).any()
        ):
            editor.edit("Move Frame", lambda _: document)
            return

        def again(progress: Progress) -> Traced:
            trace = retraced(document, _pixels(backdrop), traced.trace, stage(progress, 0, 0.6))
            return fit_trace(document, trace, stage(progress, 0.6, 1))

        self.run("Move Frame", again)

    def run(self, label: str, work: Callable[[Progress], Traced]) -> None:
        """Makes the work's result one edit, and leaves its trace in hand."""
        editor = self._editor
        with editor.reporting():
            traced = editor.tasks.run("Tracing", work)
            self._made.appendleft(traced)
            if editor.edit(label, lambda _: traced.document):
                editor.show(tracing=True, steering=True)
                another = Offer("Trace Another", lambda: editor.show(tracing=True, steering=False))
                done = Offer("Done", lambda: editor.show(tracing=False))
                advice = " If it is wrong there, click the line or drag an end." * bool(
                    traced.doubts
                )
                level = "notice" if traced.doubts else "info"
                editor.say(traced.summary + advice, level, another, done)


def _pixels(backdrop: Backdrop) -> Pixels:
    return pixels_of(reduced(backdrop.content, 0))


class _Click(Pan):
    """A drag pans, and a click traces."""

    def __init__(self, tracer: Tracer, canvas: Plot, start: complex) -> None:
        super().__init__(canvas, start)
        self.tracer, self.pixel = tracer, start

    def click(self, keys: Keys) -> None:
        self.tracer.click(self.start, True if keys & Keys.ShiftModifier else None)


class _Drag(_Click):
    """It only shows what it will do, until the button comes up."""

    hint = "Esc cancels."

    def move(self, pixel: complex, keys: Keys) -> None:
        self.pixel = pixel
        self.editor.notify(Change.CURSOR)

    def cancel(self) -> None:
        """Nothing has changed."""


class _DragEnd(_Drag):
    hint = "Drag the end back along the trace, or on along the line. Esc cancels."

    def __init__(
        self, tracer: Tracer, canvas: Plot, start: complex, trace: Trace, side: int
    ) -> None:
        super().__init__(tracer, canvas, start)
        self._trace, self._side = trace, side

    def finish(self) -> None:
        document, aim = self.editor.document, self.tracer.aim(self.pixel)
        end = partial(self._trace.ending_at, self._side, *aim)
        self.tracer.run("Move Trace End", lambda progress: fit_trace(document, end(), progress))

    def items(self) -> list[Item]:
        trace, tracer, aim = self._trace, self.tracer, self.tracer.aim(self.pixel)
        if trace.is_beyond(self._side, *aim):
            way, fill = trace.way_to(*aim), _WAY
        else:  # what will be cut off
            way = evenly(trace.line * trace.factor)[:: -1 if self._side else 1]
            way, fill = way[: np.abs(way - aim[0]).argmin() + 1], _CUT_OFF
        handle = Item(tracer.place(way[-1:]), Marker(TEXT, ACCENT, 6, "square"))
        return [tracer.band(way, fill, 8), handle]


class _DragFrame(_Drag):
    """Drags an edge of the frame, or the two at a corner. They count on round from the bottom."""

    def __init__(self, tracer: Tracer, canvas: Plot, start: complex, edges: list[int]) -> None:
        super().__init__(tracer, canvas, start)
        self._edges, shapes = edges, Qt.CursorShape
        one_way = shapes.SizeHorCursor if edges[0] % 2 else shapes.SizeVerCursor
        self.cursor = one_way if len(edges) == 1 else shapes.SizeAllCursor

    def finish(self) -> None:
        self.tracer.set_frame(self._moved())

    def items(self) -> list[Item]:
        return [self.tracer.outline(self._moved())._replace(style=Stroke(ACCENT, (), 2.0))]

    def _moved(self) -> Frame:
        backdrop, click = self.tracer.backdrop, self.tracer.aim(self.pixel)[0]
        x, y = np.clip([click.real, click.imag], 0, [backdrop.width, backdrop.height])
        return self.tracer.frame.with_edges(self._edges, complex(x, y))
