"""Long work that leaves the window alive: on another thread, or in idle moments."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar
from weakref import WeakSet

from PySide6.QtCore import QEventLoop, QObject, QTimer, Signal

from core.errors import BattenError
from core.progress import Cancelled, Progress
from core.splines.live.segment_cache import SegmentCache

T = TypeVar("T")

BUSY = "Wait for the work in hand to finish, or cancel it."
_UNNOTICED = 0.12  # seconds; work that is over by then shows no progress bar
_POLL_MS = 20
_AT_ONCE = 4096  # segments that are computed without keeping anyone waiting
_SLICE = 1024
_REST_MS = 300


class Tasks(QObject):
    """Runs one piece of work at a time. The document cannot be edited meanwhile."""

    started = Signal(str)
    advanced = Signal(float)
    finished = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.busy = False
        self._cancelled = False
        self._fraction = 0.0

    def run(self, title: str, work: Callable[[Progress], T]) -> T:
        """The work's result, or its exception. Events are handled until it is there."""
        if self.busy:
            raise BattenError(BUSY)
        self.busy, self._cancelled, self._fraction = True, False, 0.0
        outcome: Future[T] = Future()

        def attempt() -> None:
            try:
                outcome.set_result(work(self._report))
            except BaseException as error:  # raised again below, on the caller's thread
                outcome.set_exception(error)

        thread = threading.Thread(target=attempt, name=title)
        thread.start()
        try:
            thread.join(_UNNOTICED)
            if thread.is_alive():
                self._wait(title, thread)
        finally:
            self.busy = False
            self.finished.emit()
        return outcome.result()

    def cancel(self) -> None:
        self._cancelled = True

    def _report(self, fraction: float) -> None:
        if self._cancelled:
            raise Cancelled
        self._fraction = fraction

    def _wait(self, title: str, thread: threading.Thread) -> None:
        loop, timer = QEventLoop(), QTimer(interval=_POLL_MS)
        timer.timeout.connect(
            lambda: self.advanced.emit(self._fraction) if thread.is_alive() else loop.quit()
        )
        timer.start()
        self.started.emit(title)
        loop.exec()
        timer.stop()
        self.cancel()  # if the application is quitting, the work is still going
        thread.join()


class Backlog(QObject):
    """Fills in measures that take seconds on a huge curve, while the user does nothing."""

    cleared = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._waiting: WeakSet[SegmentCache] = WeakSet()
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._work)

    def ready(self, cache: SegmentCache) -> bool:
        """Whether the cache can be read now. If not, `cleared` tells when it can."""
        if cache.backlog <= _AT_ONCE:
            return True
        self._waiting.add(cache)
        self.postpone()
        return False

    def postpone(self) -> None:
        if self._waiting:
            self._timer.start(_REST_MS)

    def abandon(self) -> None:
        self._waiting.clear()
        self._timer.stop()

    def _work(self) -> None:
        cache = next(iter(self._waiting), None)
        if cache is None:
            return
        cache.refresh(_SLICE)
        self._timer.start(0)
        if not cache.backlog:
            self._waiting.discard(cache)
            self.cleared.emit()
