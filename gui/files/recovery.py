"""Autosave, and the recovery of work that a crash or a kill left behind.

Each window keeps its unsaved work in a folder of its own, and holds a lock beside it. A folder
whose lock can be taken has lost its window.
"""

import os
import shutil
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from datetime import datetime
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from core.document.model import Document
from core.document.storage.loading import load_document
from core.document.storage.saving import save_document
from core.errors import BattenError
from core.files import atomic_write
from core.importing.loading import Loaded
from core.progress import Progress
from gui.dialogs.questions import Button, ask
from gui.files.documents import DocumentFiles
from gui.files.opening import Opened, prepare
from gui.state.editor import Editor, Offer
from gui.state.settings import data_folder
from gui.widgets.controls import finish_typing

_WORK, _NAME, _DAMAGED = "work.batten", "name.txt", "damaged.batten"
_DELAY_MS = 1500
_RETRY_MS = 5000
_DELAY_MS_PER_POINT = 0.02  # a huge document is written less often: 20 s a million points


def _lock(folder: Path) -> QLockFile:
    lock = QLockFile(str(folder.with_suffix(".lock")))
    # The system's own lock on the file then decides, which ends with the process that holds it.
    # The process number in the file may be missing, or be another program's by now.
    lock.setStaleLockTime(1)
    return lock


class Recovery(QObject):
    _written = Signal(object)  # from the thread that writes: its error, or None

    def __init__(self, editor: Editor, files: DocumentFiles, window: QWidget) -> None:
        super().__init__(window)
        self._editor, self._files, self._window = editor, files, window
        self._folder = data_folder() / "recovery" / os.urandom(16).hex()
        self._lock = _lock(self._folder)
        self._writer = ThreadPoolExecutor(1, "Autosave")
        self._writing: Future[None] | None = None
        self._failing = self._closed = False
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._save)
        self._written.connect(self._report)
        files.changed.connect(self._schedule)

    def offer(self) -> None:
        """Says so if there is work to recover."""
        if orphans := self._orphans():
            more = f", and {len(orphans) - 1} more" if len(orphans) > 1 else ""
            work = _describe(orphans[0])
            text = f"Batten did not close properly, and kept your unsaved work: {work}{more}."
            offers = (
                Offer("Recover", self.recover),
                Offer("Discard…", lambda: self._discard(orphans[0])),
            )
            self._editor.say(text, "notice", *offers, patient=True)

    def recover(self) -> None:
        """Opens the newest work that was left behind, as an unsaved document."""
        editor = self._editor
        folder = next(iter(self._orphans()), None)
        lock = _lock(folder) if folder else None
        if folder is None or lock is None or not lock.tryLock(0):
            editor.say("There is no unsaved work to recover.")
            return
        with editor.reporting():
            opened = editor.tasks.run("Recovering", lambda progress: _read(folder, progress))
            if self._files.confirm_discard():
                self._writer.submit(self._clear).result()
                # The folder becomes this window's own, so a kill finds one copy at any moment.
                self._folder, self._lock, lock = folder, lock, self._lock
                self._files.adopt(opened, _name(folder), unsaved=True)
                self._save()
                more = " File ▸ Recover Unsaved Work has more." if self._orphans() else ""
                editor.say(f"Recovered. Save it to keep it.{more}", "notice")
        lock.unlock()

    def flush(self) -> None:
        """Autosaves now, for a process that is about to be ended."""
        finish_typing(self._window)
        write = partial(self._write, self._editor.history.document, self._files.name)
        self._writing = self._writer.submit(write if self._files.modified else self._clear)
        self._writing.exception()  # waits

    def close(self) -> None:
        """For a window that closes in good order, with its work saved or discarded."""
        self._closed = True
        self._timer.stop()
        self._writer.shutdown(cancel_futures=True)
        self._clear()

    def _discard(self, folder: Path) -> None:
        question, lock = f"Discard the unsaved work on {_name(folder)}?", _lock(folder)
        answer = ask(self._window, question, "It cannot be had back.", {Button.Discard: "Discard"})
        if answer == Button.Discard and lock.tryLock(0):
            shutil.rmtree(folder, ignore_errors=True)
            lock.unlock()
        self.offer()

    def _schedule(self) -> None:
        if not self._files.modified:
            self._timer.stop()
            if self._writing:
                self._writing = self._writer.submit(self._clear)
        elif not self._timer.isActive():
            self._timer.start(
                round(_DELAY_MS + _DELAY_MS_PER_POINT * self._editor.document.point_count)
            )

    def _save(self) -> None:
        last = self._writing
        if self._editor.dragging or (last and not last.done()):
            self._timer.start(_DELAY_MS)
            return
        self._writing = self._writer.submit(
            self._write, self._editor.history.document, self._files.name
        )
        self._writing.add_done_callback(
            lambda write: None if write.cancelled() else self._written.emit(write.exception())
        )

    def _report(self, error: BaseException | None) -> None:
        """Says when autosaving stops working and when it works again. Meanwhile it is retried."""
        if self._closed:
            return
        if error and not self._failing:
            self._editor.say(f"Autosave is not working, so save often. {error}", "notice")
        elif self._failing and not error:
            self._editor.say("Autosave is working again.")
        self._failing = error is not None
        if error and self._files.modified and not self._timer.isActive():
            self._timer.start(_RETRY_MS)

    def _write(self, document: Document, name: str) -> None:
        try:
            self._folder.parent.mkdir(parents=True, exist_ok=True)
            if not self._lock.isLocked():
                self._lock.tryLock(0)
            self._folder.mkdir(exist_ok=True)
        except OSError as error:
            raise BattenError(f"{self._folder.parent} cannot be made: {error.strerror}.") from None
        with atomic_write(self._folder / _NAME) as file:
            file.write(name.encode("utf-8", "replace"))
        save_document(document, self._folder / _WORK)

    def _clear(self) -> None:
        shutil.rmtree(self._folder, ignore_errors=True)
        self._lock.unlock()

    def _orphans(self) -> list[Path]:
        """The folders that hold work, newest first. What a kill left half made is cleared."""
        found = {}
        for folder in {path.with_suffix("") for path in self._folder.parent.glob("*")}:
            lock = _lock(folder)
            if folder != self._folder and lock.tryLock(0):
                with suppress(OSError):
                    if (folder / _WORK).exists():
                        found[folder] = (folder / _WORK).stat().st_mtime
                    elif not (folder / _DAMAGED).exists():
                        shutil.rmtree(folder)
                lock.unlock()
        return sorted(found, key=found.__getitem__, reverse=True)


def _read(folder: Path, progress: Progress) -> Opened:
    try:
        return prepare(Loaded(load_document(folder / _WORK), (), native=False), folder, progress)
    except BattenError:
        with suppress(OSError):
            (folder / _WORK).replace(folder / _DAMAGED)  # kept, but not offered again
        raise


def _name(folder: Path) -> str:
    try:
        return (folder / _NAME).read_text("utf-8", "replace")
    except OSError:
        return "Untitled"


def _describe(folder: Path) -> str:
    written = datetime.fromtimestamp((folder / _WORK).stat().st_mtime)
    return f"{_name(folder)} from {written:%d %B, %H:%M}"
