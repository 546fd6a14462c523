"""The open document's file: new, open, save, and asking before anything is lost."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QMimeData, QObject, QTimer, Signal
from PySide6.QtWidgets import QFileDialog, QWidget

from core.analysis.scene import Scene
from core.document.backdrop import IMAGES
from core.document.model import Document
from core.document.storage.saving import SUFFIX, save_document
from core.files import Stamp, stamp_of
from core.importing.loading import DRAWINGS, Loaded, Loader, is_document, is_table, load
from core.importing.shaping import Request
from core.importing.tables.options import NeedsOption
from core.notices import Option, joined
from core.progress import Progress, stage
from gui.dialogs.questions import Button, ask, may_replace
from gui.files.import_memory import as_remembered
from gui.files.opening import OTHER_COLUMNS, Opened, in_brief, prepare, reading_offers
from gui.files.recent import last_folder, remember
from gui.state.editor import Editor, Offer
from gui.state.fitting import fit_offers
from gui.widgets.controls import finish_typing
from gui.widgets.wording import remedies

if TYPE_CHECKING:
    from gui.files.export_again import Exported

_TABLES = "*.csv *.tsv *.txt *.dat *.xlsx *.xlsm *.xlsb *.xls *.ods *.json *.md *.tex *.jdx *.eng"
_DRAWINGS, _IMAGES = (" ".join(f"*{suffix}" for suffix in kind) for kind in (DRAWINGS, IMAGES))
_OPENABLE = f"All that Batten reads (*{SUFFIX} {_TABLES} {_DRAWINGS} {_IMAGES});;All files (*)"


class DocumentFiles(QObject):
    """`source` is what was opened. Save writes to `path`, which is never an imported table."""

    changed = Signal()  # the name, or whether there is unsaved work

    def __init__(self, editor: Editor, window: QWidget) -> None:
        super().__init__(window)
        self._editor, self._window = editor, window
        self.path: Path | None = None
        self.source: Path | None = None
        self.exported: Exported | None = None  # this document's last export
        self.export_choices = ""  # and the dialog's choices for it
        self.name = "Untitled"
        self.has_other_columns = False  # the source is a table that can be read in other ways
        self._request = Request()  # by which the source was read
        self._stamp: Stamp = None
        self._saved: tuple[int, Document] | None = editor.history.serial, editor.document
        editor.edited.connect(self.changed)

    @property
    def modified(self) -> bool:
        """Whether there is unsaved work. There is none once edits return to the saved state."""
        history = self._editor.history
        return self._saved is None or (
            history.serial != self._saved[0] and history.document != self._saved[1]
        )

    def suggested(self, suffix: str) -> Path:
        """A name for a file that is made from this document."""
        known = self.path or self.source
        folder = known.absolute().parent if known else last_folder()
        return folder / f"{known.stem if known else self.name.lower().replace(' ', '-')}{suffix}"

    def new(self) -> None:
        if self.confirm_discard():
            self.adopt(Opened(Scene(Document()), (), native=False), "Untitled")

    def open(self) -> None:
        if path := self._choose("Open", _OPENABLE):
            self.open_path(path)

    def open_path(self, path: Path, dialogs: bool = True, request: Request | None = None) -> None:
        """Without `dialogs`, a table that needs a choice gets a message instead."""
        with self._editor.reporting():
            try:
                self.open_with(path, Loader(path, request or Request()))
            except NeedsOption as error:
                if dialogs:
                    self.import_table(path)
                else:
                    self._editor.say(error.notice, "error", self._choose_how(path))

    def open_with(self, path: Path, read: Callable[[Progress], Loaded]) -> None:
        """Reads first and asks afterwards, so that a bad file costs nobody a decision."""
        if path.suffix.lower() in IMAGES:
            self._take_backdrop(path, afresh=True)
            return
        stamp = stamp_of(path)
        opened = self._read(path, read)
        if self.confirm_discard():
            if opened.native and stamp_of(path) != stamp and path.absolute() == self.path:
                stamp, opened = stamp_of(path), self._read(path, read)  # it has just been saved
            self.adopt(opened, path.name, path)
            self._stamp = stamp
            if not opened.verdict.sure:  # once the window shows, if this is its first file
                QTimer.singleShot(0, self, partial(self.offer_columns, in_doubt=True))

    def open_example(self, path: Path, name: str) -> None:
        with self._editor.reporting():
            opened = self._read(path, lambda progress: load(path, Request(), progress))
            if self.confirm_discard():
                self.adopt(opened, name)

    def choose_chart(self) -> None:
        if path := self._choose("Add Picture", f"Pictures ({_IMAGES})"):
            self.add_chart(path)

    def add_chart(self, source: Path | QMimeData) -> None:
        """Puts an image behind the user's curves, or in place of an untouched example."""
        example = self.source is None and self.path is None and not self.modified
        with self._editor.reporting():
            self._take_backdrop(source, afresh=example and self._editor.document.point_count > 0)

    def import_table(self, path: Path | None = None, request: Request | None = None) -> None:
        """Opens the import dialog on a table: by default the open one, or else one to be chosen."""
        from gui.files.import_dialog import ImportDialog

        if path is None and self.source and is_table(self.source):
            path = self.source
        path = path or self._choose("Import", f"Tables ({_TABLES});;All files (*)")
        if path is not None:
            dialog = ImportDialog(self._editor, path, self._window, request or Request())
            dialog.opens.connect(self._open_imported)
            dialog.open()

    def offer_columns(self, in_doubt: bool = False) -> None:
        """Shows the ways to read the open table, as pictures."""
        from gui.files.other_columns import offer_columns

        if (path := self.source) and not self._editor.tasks.busy:
            read = partial(self._read_by, path)
            how = partial(self.import_table, path, self._request)
            offer_columns(self._editor, self._window, path, self._request, in_doubt, read, how)

    def adopt(
        self, opened: Opened, name: str, source: Path | None = None, unsaved: bool = False
    ) -> None:
        """Shows another document, with no questions."""
        self.has_other_columns, self._request = opened.verdict.has_others, opened.request
        self._editor.load(opened.scene)
        self.name, self.source, self._stamp, self.exported = name, source, None, None
        self.export_choices = ""
        self.path = source.absolute() if source and opened.native else None
        self._saved = None if unsaved else (self._editor.history.serial, opened.scene.document)
        self.changed.emit()
        if source:
            remember(source)
        table = source if source and is_table(source) else None
        remarks, offers = fit_offers(self._editor) if table else ([], [])
        if table:
            again = partial(self._read_again, table, opened.request)
            offers += reading_offers(opened.notices, again)
            if self.has_other_columns and len(offers) < 2:  # the toolbar has it in any case
                offers.append(Offer(OTHER_COLUMNS, self.offer_columns))
            offers.append(self._choose_how(table))
        elif source:
            for text, option in remedies(joined("", *opened.notices), ["pixels_per_inch"]).items():
                request = replace(opened.request, pixels_per_inch=float(option.value or 0))
                offers.append(Offer(text, partial(self.open_path, source, request=request)))
        lines, taken = [*in_brief(opened.notices, name, offers), *remarks], opened.verdict.taken
        if lines:
            self._editor.say("\n".join(filter(None, [taken, *lines])), "notice", *offers)
        elif table and self.has_other_columns:
            self._editor.say(taken or f"{name} has other columns too.", "info", *offers)
        elif opened.scene.document.note:
            self._editor.say(opened.scene.document.note)

    def save(self) -> bool:
        if self.path is None:
            return self.save_as()
        if stamp_of(self.path) not in (self._stamp, None):
            question = f"{self.path.name} has changed on disk since you opened or saved it."
            detail = "Saving over it loses those changes."
            choices = {Button.Yes: "Overwrite", Button.Save: "Save As…"}
            answer = ask(self._window, question, detail, choices)
            if answer != Button.Yes:
                return answer == Button.Save and self.save_as()
        return self._write(self.path)

    def save_as(self) -> bool:
        start, kind = str(self.suggested(SUFFIX)), f"Batten documents (*{SUFFIX})"
        name, _ = QFileDialog.getSaveFileName(self._window, "Save As", start, kind)
        if not name:
            return False
        path = Path(name)
        if path.suffix.lower() != SUFFIX:  # so that no table is ever written over
            path = path.with_name(path.name + SUFFIX)
            if path.exists() and not may_replace(self._window, path):
                return False
        return self._write(path.absolute())

    def confirm_discard(self) -> bool:
        """Whether the open document may be replaced or closed, asking if it has unsaved work."""
        finish_typing(self._window)
        self._editor.interrupted.emit()
        if not self.modified:
            return True
        choices = {Button.Save: "Save", Button.Discard: "Discard"}
        question = f"Save the changes to {self.name}?"
        if self.source and not is_document(self.source):
            question = f"Save your work on {self.name} as a document?"
        answer = ask(self._window, question, "If not, the changes are lost.", choices)
        return self.save() if answer == Button.Save else answer == Button.Discard

    def _write(self, path: Path) -> bool:
        editor = self._editor
        editor.interrupted.emit()
        document, serial = editor.history.document, editor.history.serial
        with editor.reporting():
            editor.tasks.run("Saving", lambda progress: save_document(document, path, progress))
            self.path, self.name, self._stamp = path, path.name, stamp_of(path)
            self._saved = serial, document
            remember(path)
            self.changed.emit()
            editor.say(f"Saved {path.name}.")
            return True
        return False

    def _read(self, path: Path, read: Callable[[Progress], Loaded]) -> Opened:
        def work(progress: Progress) -> Opened:
            return prepare(
                as_remembered(read, stage(progress, 0, 0.8)), path, stage(progress, 0.8, 1)
            )

        return self._editor.tasks.run("Opening", work)

    def _read_again(self, path: Path, request: Request, option: Option) -> None:
        self._read_by(path, replace(request, reading=request.reading.with_option(option)))

    def _read_by(self, path: Path, request: Request) -> None:
        """Opens a table with these options. If that raises a question, the dialog asks it."""
        with self._editor.reporting():
            try:
                self.open_with(path, Loader(path, request))
            except NeedsOption:
                self.import_table(path, request)

    def _take_backdrop(self, source: Path | QMimeData, afresh: bool) -> None:
        from gui.files import backdrops

        editor, (content, name) = self._editor, backdrops.read_image(source)
        document = backdrops.with_backdrop(
            Scene(Document()) if afresh else editor.scene, content, name
        )
        if afresh and self.confirm_discard():
            opened, path = (
                Opened(Scene(document), (), False),
                source if isinstance(source, Path) else None,
            )
            self.adopt(opened, name if path else "Untitled", path, unsaved=not path)
        elif afresh or not editor.edit("Add Picture", lambda _: document):
            return
        editor.wants_fit.emit()
        backdrops.ask_for_calibration(editor, self._window)

    def _open_imported(self, opened: Opened, path: Path) -> None:
        if self.confirm_discard():
            self.adopt(opened, path.name, path)

    def _choose(self, title: str, kinds: str) -> Path | None:
        name, _ = QFileDialog.getOpenFileName(self._window, title, str(last_folder()), kinds)
        return Path(name) if name else None

    def _choose_how(self, path: Path) -> Offer:
        return Offer("Import Options…", lambda: self.import_table(path))
