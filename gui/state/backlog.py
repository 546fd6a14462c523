"""Measures that take seconds on a huge curve, filled in while the user does nothing."""

from weakref import WeakSet

from PySide6.QtCore import QObject, QTimer, Signal

from core.splines.live.segment_cache import SegmentCache

_AT_ONCE = 4096  # segments that are computed without keeping anyone waiting
_SLICE = 1024
_REST_MS = 300


class Backlog(QObject):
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
