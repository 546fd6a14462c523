"""The open document with its history and selection: the one route by which it changes."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from enum import IntFlag, auto
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QCoreApplication, QEvent, QObject, QPoint, Qt, QTimer, Signal

from core.analysis.scene import Scene
from core.arrays import NO_INDICES, Indices
from core.document.curve import Curve
from core.document.editing.node_edits import Edited
from core.document.history import History
from core.document.invariants import check_document
from core.document.model import Document
from core.errors import BattenError
from core.notices import Notice
from core.plot.state import Held, PlotState
from core.plot.view.framing import bounds
from core.progress import Cancelled, Progress
from core.splines.live.curve import LiveCurve
from gui.state.tasks import BUSY, Backlog, Tasks

NO_MEMORY = "There is not enough memory for that. Close other programs, or use fewer points."
_AHEAD = Qt.EventPriority.HighEventPriority.value
_FRAME = QEvent.Type(QEvent.registerEventType())
_HUGE = 50_000  # nodes
PATIENCE = 0.08  # seconds for which the window waits on limits, before it goes on without them
_POLL_MS = 25


class Change(IntFlag):
    """What a frame has to show."""

    NOTHING = 0
    SHAPE = auto()  # the curve as drawn, which changes in mid-drag too
    DOCUMENT = auto()
    SELECTION = auto()
    CURSOR = auto()
    DISPLAY = auto()
    ALL = SHAPE | DOCUMENT | SELECTION | CURSOR | DISPLAY

    __and__ = int.__and__  # type: ignore[assignment]  # asked often in a frame, and far quicker


class Offer(NamedTuple):
    """A button beside a message."""

    text: str
    act: Callable[[], object]


class Message(NamedTuple):
    text: str | Notice
    level: str = "info"  # `info` fades. `notice`, `warning` and `error` stay
    offers: tuple[Offer, ...] = ()
    patient: bool = False  # it lets the message on show stay: an `info` joins that, others wait


@dataclass(frozen=True)
class Target:
    """What a right click was on: a node, segment, point, residual, canvas, axis, curve or row."""

    kind: str = "canvas"
    index: int = 0  # which of them; x is axis 0
    pixel: complex = 0j  # on the canvas


@dataclass(frozen=True)
class Display:
    """How the document is being looked at. None of it is saved with it, or undone."""

    added_plots: frozenset[str] = frozenset()  # the `STRIPS` that the user has asked for
    hidden_plots: frozenset[str] = frozenset()  # and those that they do not want
    equal_scale: bool = False
    error_derivative: int = 0  # whose error against a known function is plotted
    marks_segment: bool = False
    chooses_data: bool = False  # a box selects data points, and the range of x has its edges
    tracing: bool = False  # the next click is on a line of the chart, to trace it
    steering: bool = False  # while tracing, a click on the line just traced steers that trace
    probes: tuple[float, ...] = ()  # the parameters that a look-up has found


class Editor(QObject):
    """Views listen to `frame`, which comes once however many changes led up to it."""

    frame = Signal(object)  # a Change
    said = Signal(object)  # a Message
    edited = Signal()
    loaded = Signal()
    solved = Signal()  # work on the limits that outlasted its edit is done
    activated = Signal()  # another curve has become the active one, which is no edit
    interrupted = Signal()  # a gesture in progress must let go of the scene
    wants_fit = Signal()
    wants_tab = Signal(str)  # of either side panel, by its title
    wants_limit = Signal(int)  # the fields of the active curve's limit at this index
    travelled = Signal(object)  # by undo or redo, from a scene with these bounds
    wants_export = Signal(object)  # the export dialog, with these choices made
    wants_menu = Signal(QPoint)  # for `target`, at this place on the screen
    wants_seen = Signal()  # numbers were typed, which may have taken the curve out of view

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self.tasks, self.backlog = Tasks(self), Backlog(self)
        self.history, self.scene = History(document), Scene(document, PATIENCE)
        self.selection: Indices = NO_INDICES
        self.points: Indices = NO_INDICES  # the selected data points
        self.segment = 0
        self.segment_chosen = False  # whether that segment is what is selected
        self.target = Target()
        self.cursor: float | None = None  # the crosshair's parameter
        self.pointer: tuple[float, float] | None = None  # on the canvas, in splined values
        self.display = Display()
        self.dragging = ""  # while a gesture holds the view still, the keys that steer it
        self._plot: PlotState | None = None
        self._held = Held()
        self._pending = Change.NOTHING
        self.backlog.cleared.connect(self._redraw)
        self._poll = QTimer(self, interval=_POLL_MS)
        self._poll.timeout.connect(self.collect)

    @property
    def document(self) -> Document:
        """As now shown, which during a gesture may be ahead of the history."""
        return self.scene.document

    @property
    def curve(self) -> Curve:
        return self.scene.document.curve

    @property
    def live(self) -> LiveCurve | None:
        return self.scene.active

    @property
    def segments(self) -> Indices:
        """The selected segment, or those between selected nodes."""
        if self.segment_chosen:
            return np.array([self.segment])
        nodes = self.selection
        if self.curve.closed and len(nodes) and nodes[0] == 0:
            nodes = np.append(nodes, len(self.curve.nodes))
        return nodes[:-1][np.diff(nodes) == 1] if self.live else NO_INDICES

    @property
    def plot(self) -> PlotState:
        """What is drawn, with its numbers. It is another one after each change of shape."""
        k, dragging = self.display.error_derivative, bool(self.dragging)
        if self._plot is None or self._plot.error_derivative != k:
            self._plot = PlotState(self.scene, True, k, self.backlog.ready, dragging, self._held)
        return self._plot

    def load(self, scene: Scene) -> None:
        """Starts on another document."""
        self.interrupted.emit()
        self.backlog.abandon()
        self._held = Held()
        self.history = History(scene.document)
        self._take_scene(scene)
        self.cursor, self.segment = None, 0
        self.show(added_plots=frozenset(), steering=False)
        self._settle(NO_INDICES)
        self.loaded.emit()

    def edit(self, label: str, change: Callable[[Document], Document | Edited]) -> bool:
        """Makes one undoable edit, or says why it cannot be made and changes nothing."""
        self.interrupted.emit()
        with self.reporting():
            if self.tasks.busy:
                raise BattenError(BUSY)
            before = self.history.document
            result = change(before)
            document = result.document if isinstance(result, Edited) else result
            check_document(document, before)
            self._show(document)
            if document != before:
                self.history.push(document, label, self.selection)
            same = len({(d.active, len(d.curve.nodes)) for d in (document, before)}) == 1
            kept = self.selection if same else NO_INDICES
            self._settle(result.nodes if isinstance(result, Edited) else kept)
            self.edited.emit()
            return True
        self.preview(self.history.document)  # and controls go back to what the document says
        return False

    def preview(self, document: Document) -> None:
        """Shows a state that a gesture is passing through, without making it an edit."""
        with self.reporting():
            check_document(document, self.document)
            self.scene.show(document)
        fits = not len(self.selection) or self.selection[-1] < len(self.curve.nodes)
        self._settle(self.selection if fits else NO_INDICES)

    def undo(self) -> None:
        if self.history.undo_label:
            self._travel(self.history.undo, self.history.redo)

    def redo(self) -> None:
        if self.history.redo_label:
            self._travel(self.history.redo, self.history.undo)

    def activate(self, index: int) -> None:
        if index != self.document.active and not self.tasks.busy:
            self.interrupted.emit()
            with self.reporting():
                self._show(replace(self.history.document, active=index))
                self.history.activate(index)
                self.activated.emit()
            self._settle(NO_INDICES)

    def select(
        self, nodes: ArrayLike, segment: int | None = None, points: Indices = NO_INDICES
    ) -> None:
        """Selects nodes, given in ascending order. The segment is by default the first one's."""
        self.selection = np.asarray(nodes, np.intp) if self.curve.visible else NO_INDICES
        self.points = points if self.curve.visible else NO_INDICES
        self.segment_chosen = segment is not None and not len(self.selection)
        if segment is None:
            segment = int(self.selection[0]) if len(self.selection) else self.segment
        self.segment = max(min(segment, self.curve.segment_count - 1), 0)
        self.notify(Change.SELECTION)

    def ask_for_menu(self, target: Target, place: QPoint) -> None:
        self.target = target
        self.notify(Change.SELECTION)
        self.wants_menu.emit(place)

    def forget_target(self) -> None:
        self.target = Target()
        self.notify(Change.SELECTION)

    def point_at(self, cursor: float | None, pointer: tuple[float, float] | None = None) -> None:
        self.cursor, self.pointer = cursor, pointer
        self.notify(Change.CURSOR)

    def show(self, **settings: Any) -> None:
        """Changes fields of `display`."""
        display = replace(self.display, **settings)
        display = replace(display, steering=display.steering and display.tracing)
        if display != self.display:
            self.display = display
            self.notify(Change.DISPLAY)

    def say(
        self, text: str | Notice, level: str = "info", *offers: Offer, patient: bool = False
    ) -> None:
        self.said.emit(Message(text, level, offers, patient))

    @contextmanager
    def reporting(self) -> Iterator[None]:
        """Turns bad input, a lack of memory and cancelled work into a message."""
        try:
            yield
        except BattenError as error:
            self.say(error.notice, "error")
        except MemoryError:
            self.say(NO_MEMORY, "error")
        except Cancelled:
            self.say("Cancelled. Nothing was changed.")

    def notify(self, change: Change) -> None:
        """Asks for a frame. It comes ahead of painting, so that all views are painted together."""
        if change & Change.SHAPE:
            self._plot = None
        self.backlog.postpone()
        if not self._pending:
            QCoreApplication.postEvent(self, QEvent(_FRAME), _AHEAD)
        self._pending |= change

    def customEvent(self, event: QEvent) -> None:
        change, self._pending = self._pending, Change.NOTHING
        self.frame.emit(change)
        if self.scene.busy and not self._poll.isActive():
            self._poll.start()

    def collect(self, seconds: float | None = 0) -> None:
        """Shows the solves that other threads finish within so long. None waits for them."""
        if not self.scene.busy:
            self._poll.stop()
        with self.reporting():
            if self.scene.collect(seconds):
                self.notify(Change.SHAPE | Change.DOCUMENT)
                self.solved.emit()

    def _take_scene(self, scene: Scene) -> None:
        self.scene.abandon()
        self.scene = scene
        scene.set_patience(PATIENCE)

    def _redraw(self) -> None:
        self.notify(Change.SHAPE)

    def _travel(
        self, step: Callable[[Indices], Indices], back: Callable[[Indices], Indices]
    ) -> None:
        self.interrupted.emit()
        if self.tasks.busy:
            return
        seen = bounds(self.scene)
        selection = step(self.selection)
        with self.reporting():
            try:
                self._show(self.history.document)
            except BaseException:
                selection = back(selection)
                raise
            finally:
                self._settle(selection)
                self.edited.emit()
        self.travelled.emit(seen)

    def _show(self, document: Document) -> None:
        """A huge document that must be solved again gets a new scene, made on another thread."""
        if sum(len(curve.nodes) for curve in document.curves) < _HUGE or self.scene.adjusts_to(
            document
        ):
            self.scene.show(document)
            return

        def solved(progress: Progress) -> Scene:
            scene = Scene(document)
            scene.warm_up(progress)
            return scene

        self._take_scene(self.tasks.run("Solving", solved))
        self.interrupted.emit()  # the pointer has moved over the old scene meanwhile

    def _settle(self, selection: Indices) -> None:
        if not (self.document.backdrop and self.document.backdrop.visible):
            self.show(tracing=False)
        self.select(selection)
        self.notify(Change.SHAPE | Change.DOCUMENT)
