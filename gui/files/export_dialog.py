"""The export dialog: choices, a preview, and a file or the clipboard to send it to."""

import os
import re
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication, QFileDialog, QLabel, QWidget

from core.analysis.limit_words import refusal_in_words
from core.document.editing.edits import change_geometry
from core.errors import BattenError
from core.exporting.broken_limits import broken_limits
from core.exporting.cad.dxf import drawing_facts
from core.exporting.formats import FORMATS, export_chunks, preview_svg
from core.exporting.options import CODE, FIGURES, ExportOptions
from core.exporting.tables.kinds import header_of
from core.files import same_file
from core.notices import Notice, Option
from core.plot.view.viewport import Viewport
from core.progress import Progress
from core.splines.limits.refusal import Refusal
from gui import printing
from gui.dialogs.previewing import PreviewDialog
from gui.dialogs.questions import may_replace
from gui.files.documents import DocumentFiles
from gui.files.export_again import last_export_folder, write
from gui.files.export_choices import TABLE_TITLES, ExportChoices
from gui.files.export_preview import ExportPreview, cells_of, first_lines
from gui.state.comparing import as_measured
from gui.state.editor import Editor
from gui.widgets.controls import Field, button, row
from gui.widgets.wording import beyond_button, for_spreadsheet

_WORKBOOK = (
    "The workbook has a live formula: type any x into it, and it gives the curve's y from these "
    "coefficients."
)


class ExportDialog(PreviewDialog):
    settable = ("outside", "input_scale", "output_scale")

    def __init__(
        self,
        editor: Editor,
        files: DocumentFiles,
        view: Viewport,
        parent: QWidget,
        made: Mapping[str, str],
    ) -> None:
        """It opens with the choices that were last used, but for those already `made`."""
        super().__init__("Export", parent)
        self._editor, self._files, self._document = editor, files, as_measured(editor)
        self._confirmed: Path | None = None  # a file that the user has agreed to replace
        self._named = False  # whether the user has typed or chosen the file
        self._choices = ExportChoices(editor.plot, view, self.form, self.choice_changed)
        self._choices.recall(files.export_choices)
        self._choices.show(made)
        self._choices.show_those_that_apply()
        self._choices.format.chosen.connect(self._follow_format)
        self._choices.table_chosen.connect(self._follow_table)
        self._preview = ExportPreview()
        self._file = Field("File", "Where to write. In code, the function takes the file's name")
        self._file.textEdited.connect(self._follow_file)
        last = files.exported.path if files.exported else self._suggested()
        self._file.setText(str(self._offered(last)))
        if "table" in made:
            self._follow_table(made["table"])
        self._naming = QLabel("The function is named after the file.")
        browse = button("Browse…", "Choose the file", self._browse)
        place = row("&File", self._file, self._naming, browse)
        self._copy = button("Copy", "Put it on the clipboard", lambda: self.queue(self._copy_it))
        self._export = button("Export", "Write the file", lambda: self.queue(self._to_file))
        self._export.setDefault(True)
        self.lay_out(self._preview, place, buttons=[self._copy, self._export])
        self._enable(True)

    @property
    def _suffix(self) -> str:
        return self._choices.format.key

    def _enable(self, possible: bool) -> None:
        """Offers what the format allows, unless the choices cannot be met."""
        self._export.setEnabled(possible)
        self._copy.setEnabled(possible and (FORMATS[self._suffix].text or self._suffix == ".png"))
        self._naming.setVisible(self._suffix in CODE)

    def choice_changed(self) -> None:
        self._choices.show_those_that_apply()
        self._enable(True)
        super().choice_changed()

    def tell_error(self, error: BattenError) -> None:
        if isinstance(error, Refusal):
            error = BattenError(refusal_in_words(error, self._document))
        super().tell_error(error)

    def update_preview(self) -> None:
        document, suffix, table = self._document, self._suffix, self._choices.table
        self._preview.show_text([])
        if suffix == ".csv":
            header = self.tasks.run(
                "Solving", partial(header_of, document, table, self._choices.all_curves)
            )
            self._choices.columns.offer(header)
        try:
            options = self._options()
            notices = self._show(suffix, options)
        except BattenError:
            self._enable(False)
            raise
        broken = self.tasks.run("Checking", lambda _: broken_limits(document, suffix, options))
        self.tell(*broken, *notices)

    def _show(self, suffix: str, options: ExportOptions) -> list[Notice]:
        """Previews the file, and gives its notices."""
        document, notices = self._document, list[Notice]()
        if suffix == ".xlsx":
            table = ExportOptions(table="coefficients", all_curves=options.all_curves)
            return [Notice(_WORKBOOK), *self._show(".csv", table)]
        if suffix in FIGURES:
            svg = self.tasks.run(
                "Drawing", lambda progress: preview_svg(document, options, progress)
            )
            self._preview.show_figure(svg)
            return notices

        def start(progress: Progress) -> list[str]:
            return first_lines(export_chunks(document, suffix, options, progress, notices=notices))

        lines = self.tasks.run("Writing", start)
        if suffix == ".dxf":  # its text would tell a person nothing
            self._show(".svg", ExportOptions(style="bare"))
            if options.dxf == "spline":  # a chain's notices have these already
                notices += self.tasks.run("Measuring", lambda _: drawing_facts(document))
        elif suffix == ".csv":
            self._preview.show_table(cells_of(lines, options))
        else:
            self._preview.show_text(lines)
        return notices

    def set_option(self, option: Option) -> None:
        value = option.value or ""
        if option.name == "outside":
            self._editor.edit(beyond_button(value), partial(change_geometry, outside=value))
            self._document = as_measured(self._editor)
        else:
            self._choices.show({option.name: value})
        self.choice_changed()

    def _options(self) -> ExportOptions:
        return replace(self._choices.options(), name=Path(self._file.text()).stem or "curve")

    def _suggested(self) -> Path:
        """A name beside the document's file, or if it has none, beside the last export."""
        files = self._files
        path = files.suggested(self._suffix)
        folder = None if files.path or files.source else last_export_folder()
        return folder / path.name if folder else path

    def _path(self) -> Path:
        text = self._file.text().strip()
        if not Path(text).name or "\0" in text:
            raise BattenError("Give the name of a file to write.")
        text += "" if Path(text).suffix.lower() == self._suffix else self._suffix
        return self._suggested().parent / os.path.expanduser(text)  # noqa: PTH111 (it never raises)

    def _to_file(self) -> None:
        path, options, last = self._path(), self._options(), self._files.exported
        if self._is_the_source(path):
            raise BattenError(f"This curve came from {path.name}. Choose another name.")
        repeats = last and (last.options, last.curve) == (options, self._document.curve.name)
        agreed = path == self._confirmed or (last and repeats and last.untouched(path))
        if agreed or not os.path.isfile(path) or may_replace(self, path):  # noqa: PTH113
            self._files.exported = write(self._editor, self.tasks, path, options)
            self._files.export_choices = self._choices.remember()
            self.accept()

    def _copy_it(self) -> None:
        document, suffix, options = self._document, self._suffix, self._options()

        def whole(progress: Progress) -> bytes:
            return b"".join(export_chunks(document, suffix, options, progress, printing.convert))

        content, clipboard = self.tasks.run("Copying", whole), QApplication.clipboard()
        if suffix == ".png":
            clipboard.setImage(QImage.fromData(content))
        elif suffix == ".csv":  # spreadsheets split pasted text at tabs only
            rows = cells_of(content.decode("utf-8-sig").splitlines(), options)
            clipboard.setText(for_spreadsheet("".join("\t".join(row) + "\n" for row in rows)))
        else:
            clipboard.setText(content.decode())
        self._files.export_choices = self._choices.remember()
        broken = self.tasks.run("Checking", lambda _: broken_limits(document, suffix, options))
        self.tell("Copied to the clipboard.", *broken)

    def _follow_format(self) -> None:
        path = Path(self._file.text().strip())
        if path.name:
            self._file.setText(str(self._offered(path)))

    def _follow_table(self, table: str) -> None:
        """Each table is offered a file of its own, unless the user has just named one."""
        path = Path(self._file.text().strip())
        if path.name and not self._named:
            stem = re.sub(f"(?<=.)-({'|'.join(TABLE_TITLES)})$", "", path.stem)
            stem += "" if table == "samples" else f"-{table}"
            self._file.setText(str(self._offered(path.with_name(stem + self._suffix))))

    def _follow_file(self, text: str) -> None:
        self._named = True
        if self._choices.format.findData(suffix := Path(text.strip()).suffix.lower()) >= 0:
            self._choices.format.show_key(suffix)
        self.choice_changed()

    def _browse(self) -> None:
        kind = f"{FORMATS[self._suffix].title} (*{self._suffix});;All files (*)"
        name, _ = QFileDialog.getSaveFileName(self, "Export", self._file.text(), kind)
        if name:
            self._confirmed = Path(name)
            self._file.setText(name)
            self._follow_file(name)

    def _is_the_source(self, path: Path) -> bool:
        return self._files.source is not None and same_file(self._files.source, path)

    def _offered(self, path: Path) -> Path:
        """The path in the chosen format. It is not the source, and in code it can be a name."""
        path = path.with_suffix(self._suffix)
        if self._suffix in CODE:
            path = path.with_stem(re.sub(r"\W", "_", path.stem))
        return path.with_stem(f"{path.stem}-curve") if self._is_the_source(path) else path
