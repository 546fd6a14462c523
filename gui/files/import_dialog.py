"""The import dialog: how a table is read, beside its cells and the curves that they give."""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QButtonGroup, QFileDialog, QSplitter, QVBoxLayout, QWidget

from core.analysis.scene import Scene
from core.document.curve import KINDS
from core.errors import BattenError
from core.importing.loading import Loader
from core.importing.shaping import Request
from core.importing.tables.columns.picking import column_roles
from core.importing.tables.importer import PASTED, Imported, import_table, open_source
from core.importing.tables.opening import OPENING_OPTIONS, OpenedTable
from core.importing.tables.options import ImportOptions, NeedsOption, keeping_repeats
from core.importing.tables.ranking.readings import TableReading, rank
from core.importing.tables.table.finding import find_layout
from core.notices import Option
from core.numerals import counted
from core.progress import Progress
from gui.dialogs.previewing import PreviewDialog
from gui.files.import_choices import ImportChoices
from gui.files.import_grid import ROLE_COLOURS, ROLES, CellGrid
from gui.files.import_memory import remember, verdict_on
from gui.files.import_plot import CurvePreview
from gui.files.opening import add_table, prepare
from gui.state.editor import Editor
from gui.widgets.controls import Field, Note, button, latching, row, swatch
from gui.widgets.wording import IMPORT_LABELS, native_keys

_TIPS = {
    "x": "Then click the column that holds x",
    "y": "Then click the column that holds y. Ctrl-click adds another curve",
    "sigma": "Then click the column of each y's uncertainty, or click it again for none",
    "group": "Then click the column that names each row's curve, or click it again for none",
}
_HOW = "Click or drag on the row numbers to pick the rows. Ctrl-click a column for another y."


class ImportDialog(PreviewDialog):
    """For a file, or for pasted text. It starts from the request's options, and opens by it."""

    opens = Signal(object, object)  # an Opened, and its path
    settable = IMPORT_LABELS

    def __init__(
        self, editor: Editor, source: Path | str, parent: QWidget, request: Request
    ) -> None:
        super().__init__("Import", parent)
        self.resize(min(1120, parent.width() - 40), min(760, parent.height() - 50))
        self._editor, self._source, self._request = editor, source, request
        self._opened: tuple[object, list[OpenedTable]] | None = None  # and what they depend on
        self._choices = ImportChoices(self.form, request.table_options)
        self._choices.changed.connect(self.choice_changed)
        self._grid, self._plot, self._role = CellGrid(), CurvePreview(), "y"
        self._grid.column_picked.connect(
            lambda column, role, more: self._choices.pick_column(column, role or self._role, more)
        )
        self._grid.rows_picked.connect(self._choices.pick_rows)
        add = button(
            "Add to Document", "Add the curves to the open document", lambda: self.queue(self._add)
        )
        buttons, default = [add], add
        if isinstance(source, Path):
            default = button(
                "Open", "Open the table as a new document", lambda: self.queue(self._open)
            )
            buttons = [button("Other File…", "Import another table", self._browse), add, default]
        default.setDefault(True)
        self.lay_out(self._preview(), buttons=list(buttons))

    def update_preview(self) -> None:
        name = self._source.name if isinstance(self._source, Path) else "the Clipboard"
        self.setWindowTitle(f"Import {name}")
        options, scene = self._choices.options(), None
        try:
            document, notices, _ = self._read(options)
            scene = self.tasks.run("Solving", lambda _: Scene(document))
        except NeedsOption as error:
            self._point_to(error.option)
            raise
        finally:
            self._plot.show_scene(scene)
        curve, others = document.curve, len(document.curves) - 1
        summary = f"{KINDS[curve.kind]} of {counted(len(curve.fit.data or curve.nodes), 'point')}"
        summary += f", and {counted(others, 'more curve')}." if others else "."
        if curve.is_graph and len(curve.fit.data or ()) > len(curve.nodes):
            summary += f" They lie at {len(curve.nodes):,} different x."
        self.tell(summary, *notices)

    def set_option(self, option: Option) -> None:
        self._choices.set_option(option)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Return in a field leaves the dialog open, to show what the value does."""
        is_return = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if not (is_return and isinstance(self.focusWidget(), Field)):
            super().keyPressEvent(event)

    def _preview(self) -> QWidget:
        group, self._buttons = QButtonGroup(self), {}
        for role in ROLES:
            tip = native_keys(_TIPS[role])
            each = button(IMPORT_LABELS[role], tip, partial(setattr, self, "_role", role))
            each.setIcon(swatch(ROLE_COLOURS[role]))
            latching(each)
            each.setChecked(role == self._role)
            group.addButton(each)
            self._buttons[role] = each
        cells = QWidget()
        layout = QVBoxLayout(cells)
        layout.setContentsMargins(0, 0, 0, 0)
        for part in (row("Click a column to use it as", *self._buttons.values(), None), self._grid):
            layout.addWidget(part)
        layout.addWidget(Note(native_keys(_HOW)))
        both = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        both.addWidget(cells)
        both.addWidget(self._plot)
        both.setSizes([340, 230])
        return both

    def _point_to(self, option: str) -> None:
        """Unless the user is typing."""
        if option in self._buttons:
            self._buttons[option].click()
        elif (control := self._choices.control(option)) and not isinstance(
            self.focusWidget(), Field
        ):
            control.setFocus()

    def _show_best(self, options: ImportOptions) -> TableReading:
        """Shows the best reading's cells, or as much as can be told if there is none."""
        key = self._source, [getattr(options, name) for name in OPENING_OPTIONS]
        table = layout = roles = None
        try:
            if self._opened is None or self._opened[0] != key:
                opening = partial(open_source, self._source, options)
                self._opened = key, self.tasks.run("Reading", opening)
            tables = self._opened[1]
            table = tables[0]
            options.check()
            ranking = self.tasks.run("Reading", lambda _: rank(tables, options))
            best = ranking.readings[0]
            table, layout, roles = best.table, best.layout, best.roles
            return best
        except BattenError:
            with suppress(BattenError):
                layout = table and find_layout(table.source, options)
            raise
        finally:
            self._grid.show_table(table, layout, column_roles(roles) if roles else {})
            if table:
                self._choices.show_found(table, layout, roles)

    def _read(self, options: ImportOptions) -> Imported:
        self._show_best(options)
        assert self._opened
        tables, is_file = self._opened[1], isinstance(self._source, Path)
        stem = Path(self._source).stem if is_file else PASTED

        def work(progress: Progress) -> Imported:
            return keeping_repeats(
                lambda asked: import_table(tables, asked, stem, progress, not is_file), options
            )

        return self.tasks.run("Reading", work)

    def _open(self) -> None:
        path, request = Path(self._source), replace(self._request, reading=self._choices.options())
        loaded = self.tasks.run("Reading", Loader(path, request))
        opened = self.tasks.run("Solving", lambda progress: prepare(loaded, path, progress))
        verdict = self.tasks.run("Reading", lambda _: verdict_on(path))
        typed, chosen = request.reading, self._show_best(request.reading).options
        remember(verdict, replace(chosen, x_start=typed.x_start, x_step=typed.x_step))
        self.opens.emit(opened._replace(verdict=verdict._replace(doubt=None)), path)
        self.accept()

    def _add(self) -> None:
        document, notices, _ = self._read(self._choices.options())
        add_table(self._editor, document, notices)
        self.accept()

    def _browse(self) -> None:
        name, _ = QFileDialog.getOpenFileName(self, "Import", str(Path(self._source).parent))
        if name:
            self._source = Path(name)
            self._choices.start_again(other_file=True)
