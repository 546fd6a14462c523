"""The export dialog: choices, a preview, and a file or the clipboard to send it to."""

import csv
import os
import re
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QColor, QFontDatabase, QImage, QPalette
from PySide6.QtSvgWidgets import QSvgWidget
from PySide6.QtWidgets import QApplication, QFileDialog, QPlainTextEdit, QStackedWidget, QWidget

from core.document.edits import change_curve
from core.errors import BattenError
from core.files import same_file
from core.progress import Progress
from core.writing.broken_limits import broken_limits
from core.writing.formats import FORMATS, export_chunks, export_file, preview_svg, suffix_of
from core.writing.options import PICTURES, ExportOptions
from gui import printing
from gui.dialogs.previewing import PreviewDialog
from gui.dialogs.questions import may_replace
from gui.files.documents import DocumentFiles
from gui.files.export_choices import ExportChoices, with_labels
from gui.state.editor import Editor
from gui.widgets.controls import Field, button, described, row
from gui.widgets.wording import for_spreadsheet

_PREVIEW_BYTES = 12_000
_WORKBOOK = "The workbook holds these coefficients, and a live formula that evaluates any x."


class ExportDialog(PreviewDialog):
    def __init__(self, editor: Editor, files: DocumentFiles, parent: QWidget) -> None:
        super().__init__("Export", parent)
        self._editor, self._files, self._document = editor, files, editor.history.document
        self._confirmed: Path | None = None  # a file that the user has agreed to replace
        self._choices = ExportChoices(self._document, self.form, self.choice_changed)
        self._text = described(QPlainTextEdit(readOnly=True), "Preview", "The start of the file")
        self._text.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self._text.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self._picture = described(
            QSvgWidget(), "Preview of the picture", "The picture as it is exported"
        )
        self._picture.setPalette(QPalette(QColor("white"), QColor("white")))
        self._picture.setAutoFillBackground(True)
        self._pages = QStackedWidget()
        for page in (self._text, self._picture):
            self._pages.addWidget(page)
        self._file = Field("File", "Where to write. In code, the function takes the file's name")
        self._file.textEdited.connect(self._follow_file)
        self._choices.format.chosen.connect(self._follow_format)
        self._file.setText(str(self._offered(files.exported or files.suggested(self._suffix))))
        self._copy = button(
            "Copy", "Put it on the clipboard", lambda: self.queue(self._to_clipboard)
        )
        export = button("Export", "Write the file", lambda: self.queue(self._to_file))
        export.setDefault(True)
        place = row("&File", self._file, button("Browse…", "Choose the file", self._browse))
        self._mend = button(
            "Mend Outside", "Keep the limits beyond the nodes too", self._mend_outside
        )
        self._mended_by: str | None = None
        self._mending = row(self._mend, None)
        self._choices.show_those_that_apply()
        self.lay_out(self._pages, self._mending, place, buttons=[self._copy, export])

    @property
    def _suffix(self) -> str:
        return self._choices.format.key

    def choice_changed(self) -> None:
        self._choices.show_those_that_apply()
        super().choice_changed()

    def update_preview(self) -> None:
        document, suffix, format = self._document, self._suffix, FORMATS[self._suffix]
        self._copy.setEnabled(format.text or suffix == ".png")
        self._pages.setCurrentWidget(self._picture if suffix in PICTURES else self._text)
        self._text.clear()
        self._picture.load(QByteArray(b'<svg xmlns="http://www.w3.org/2000/svg"/>'))
        self._mending.hide()
        options, notices = self._options(), [_WORKBOOK] * (suffix == ".xlsx")
        if suffix in PICTURES:
            svg = self.tasks.run(
                "Drawing", lambda progress: preview_svg(document, options, progress)
            )
            self._picture.load(QByteArray(svg))
            self._picture.renderer().setAspectRatioMode(Qt.AspectRatioMode.KeepAspectRatio)
        else:
            shown = (
                (suffix, options) if format.text else (".csv", ExportOptions(table="coefficients"))
            )
            self._text.setPlainText(
                self.tasks.run("Writing", lambda progress: self._opening(*shown, progress, notices))
            )
        broken = self.tasks.run("Checking", lambda _: broken_limits(document, suffix, options))
        self.tell("\n".join(broken.notices + notices), error=bool(broken.notices))
        self._mended_by = broken.mended_by
        if broken.mended_by:
            self._mend.setText(f"Make Outside {broken.mended_by.title()}")
            self._mending.show()

    def tell(self, text: str, error: bool = False) -> None:
        super().tell(with_labels(text), error)

    def _mend_outside(self) -> None:
        self._editor.edit("Change Outside", lambda d: change_curve(d, outside=self._mended_by))
        self._document = self._editor.history.document
        self.choice_changed()

    def _opening(
        self, suffix: str, options: ExportOptions, progress: Progress, notices: list[str]
    ) -> str:
        content = b""
        for chunk in export_chunks(self._document, suffix, options, progress, notices=notices):
            content += chunk
            if len(content) > _PREVIEW_BYTES:
                return content[:_PREVIEW_BYTES].decode(errors="ignore").rpartition("\n")[0] + "\n⋮"
        return content.decode()

    def _options(self) -> ExportOptions:
        return replace(self._choices.options(), name=Path(self._file.text()).stem or "curve")

    def _path(self) -> Path:
        text = self._file.text().strip()
        if not Path(text).name or "\0" in text:
            raise BattenError("Give the name of a file to write.")
        path = self._files.suggested("").parent / os.path.expanduser(text)  # noqa: PTH111 (it never raises)
        return (
            path
            if path.suffix.lower() == self._suffix
            else path.with_name(path.name + self._suffix)
        )

    def _to_file(self) -> None:
        path, options = self._path(), self._options()
        if self._is_the_source(path):
            raise BattenError(
                f"{path.name} is the table that this curve came from. Choose another name."
            )
        if os.path.isfile(path) and path != self._confirmed and not may_replace(self, path):  # noqa: PTH113
            return

        def write(progress: Progress) -> list[str]:
            export_file(self._document, path, options, progress, printing.convert)
            return broken_limits(self._document, path.suffix.lower(), options).notices

        broken = self.tasks.run("Exporting", write)
        self._files.exported = path
        self._editor.say("\n".join([f"Exported {path}.", *broken]), "notice" if broken else "info")
        self.accept()

    def _to_clipboard(self) -> None:
        suffix, options = self._suffix, self._options()
        content = self.tasks.run(
            "Copying",
            lambda progress: b"".join(
                export_chunks(self._document, suffix, options, progress, printing.convert)
            ),
        )
        if suffix == ".png":
            QApplication.clipboard().setImage(QImage.fromData(content))
        elif suffix == ".csv":  # spreadsheets split pasted text at tabs only
            QApplication.clipboard().setText(for_spreadsheet(_with_tabs(content.decode(), options)))
        else:
            QApplication.clipboard().setText(content.decode())
        self.tell("Copied to the clipboard.")

    def _follow_format(self) -> None:
        path = Path(self._file.text().strip())
        if path.name:
            self._file.setText(str(self._offered(path)))

    def _follow_file(self, text: str) -> None:
        if self._choices.format.findData(Path(text.strip()).suffix.lower()) >= 0:
            self._choices.format.show_key(suffix_of(Path(text.strip())))
        self.choice_changed()

    def _browse(self) -> None:
        kind = f"{FORMATS[self._suffix].title} (*{self._suffix});;All files (*)"
        name, _ = QFileDialog.getSaveFileName(self, "Export", self._file.text(), kind)
        if name:
            self._confirmed = Path(name)
            self._file.setText(name)
            self._follow_file(name)

    def _is_the_source(self, path: Path) -> bool:
        source = self._files.source
        return source is not None and same_file(source, path)

    def _offered(self, path: Path) -> Path:
        """The path in the chosen format. It is not the source, and in code it can be a name."""
        path = path.with_suffix(self._suffix)
        if self._suffix in (".c", ".h", ".py"):
            path = path.with_stem(re.sub(r"\W", "_", path.stem))
        return path.with_stem(f"{path.stem}-curve") if self._is_the_source(path) else path


def _with_tabs(table: str, options: ExportOptions) -> str:
    rows = csv.reader(table.splitlines(), delimiter=";" if options.decimal_comma else ",")
    return "".join("\t".join(cell.replace("\t", " ") for cell in cells) + "\n" for cells in rows)
