"""The import dialog: how a table is read, beside a preview of it."""

from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QFileDialog,
    QListWidget,
    QListWidgetItem,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from core.commands.loading import Loaded
from core.document.model import KINDS
from core.errors import BattenError
from core.numerals import counted
from core.progress import Progress
from core.reading.importer import Imported, Preview, preview, read_table, read_text
from core.reading.options import (
    DATE_ORDERS,
    DECIMALS,
    REPEATS,
    SEPARATORS,
    ImportOptions,
    NeedsOption,
)
from gui.dialogs.previewing import PreviewDialog
from gui.files.opening import add_table, prepare
from gui.state.editor import Editor
from gui.widgets.controls import Choice, button, described
from gui.widgets.theme import inks
from gui.widgets.wording import IMPORT_LABELS

_DETECT = {"": "Detect"}
_KEEP_ALL = "fit"
_ENCODINGS = (
    "utf-8",
    "utf-16",
    "cp1252",
    "cp1250",
    "cp1251",
    "cp1253",
    "cp932",
    "gbk",
    "cp949",
    "mac-roman",
)
_CHOICES = {  # by the fields of `ImportOptions`: a tooltip, and the choices
    "sheet": ("The workbook's sheet", {}),
    "x": ("The column that holds x", {}),
    "kind": ("A graph is sorted by x. A path or a loop keeps the rows' order", _DETECT | KINDS),
    "repeats": (
        "What to do where one x has several y",
        {"": "Refuse"} | REPEATS | {_KEEP_ALL: "Keep all, as data to fit"},
    ),
    "log": ("For data that span decades", {"": "Neither", "x": "x", "y": "y", "xy": "x and y"}),
    "separator": ("What stands between the cells", _DETECT | SEPARATORS),
    "decimal": ("How the numbers are written", _DETECT | DECIMALS),
    "dates": ("The order within a date such as 01/02/2024", _DETECT | DATE_ORDERS),
    "encoding": ("Change this if letters come out wrong", _DETECT | {e: e for e in _ENCODINGS}),
}
_SHOWN_COLUMNS = 100
_State = Qt.CheckState


class ImportDialog(PreviewDialog):
    """For a file, or for pasted text."""

    opens = Signal(object, object)  # an Opened, and its path

    def __init__(self, editor: Editor, source: Path | str, parent: QWidget) -> None:
        super().__init__("Import", parent)
        self._editor, self._source = editor, source
        self._chosen_columns, self._x = False, 0
        self._choices = {key: Choice(IMPORT_LABELS[key], *row) for key, row in _CHOICES.items()}
        self._y = described(QListWidget(), "y columns", "Each ticked column becomes a curve")
        self._y.itemChanged.connect(self._choose_columns)
        for key, choice in self._choices.items():
            self.form.addRow(IMPORT_LABELS[key], choice)
            if key == "x":
                self.form.addRow(IMPORT_LABELS["y"], self._y)
            choice.chosen.connect(lambda _, key=key: self._choose(key))
        self._table = described(QTableWidget(), "Preview", "The first rows, as they are read")
        self._table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self._table.setTabKeyNavigation(False)
        self._table.verticalHeader().hide()
        self._table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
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
        self.lay_out(self._table, buttons=list(buttons))

    def update_preview(self) -> None:
        source, options = self._source, self._options()
        self.setWindowTitle(
            f"Import {source.name if isinstance(source, Path) else 'the Clipboard'}"
        )
        try:
            self._show(self.tasks.run("Reading", lambda _: preview(source, options)))
            document, notices = self._read()
        except NeedsOption as error:
            self._choices.get(error.option, self._y).setFocus()
            raise
        curve, others = document.curve, len(document.curves) - 1
        summary = f"{KINDS[curve.kind]} of {counted(len(curve.data or curve.nodes), 'point')}"
        self.tell(
            "\n".join(
                [summary + (f", and {counted(others, 'more curve')}." if others else "."), *notices]
            )
        )

    def _options(self) -> ImportOptions:
        keys = {name: choice.key or None for name, choice in self._choices.items()}
        ticked = (
            i for i in range(self._y.count()) if self._y.item(i).checkState() == _State.Checked
        )
        y = tuple(str(i + 1) for i in ticked) if self._chosen_columns else ()
        if self._chosen_columns and (not y or keys["x"] in y):
            raise BattenError("Tick at least one y column, and not the one that holds x.")
        return ImportOptions(
            x=keys["x"] if self._chosen_columns else None,
            y=y,
            kind=keys["kind"],
            repeats=None if keys["repeats"] == _KEEP_ALL else keys["repeats"],
            fitting=keys["repeats"] == _KEEP_ALL,
            log=keys["log"] or "",
            sheet=keys["sheet"],
            separator=keys["separator"],
            decimal=keys["decimal"],
            dates=keys["dates"],
            encoding=keys["encoding"],
        )

    def _choose(self, key: str) -> None:
        if key in ("x", "sheet", "separator"):  # another layout has other columns
            self._chosen_columns = key == "x"
        if key == "x":
            self._keep_apart()
        self.choice_changed()

    def _choose_columns(self) -> None:
        self._chosen_columns = True
        self.choice_changed()

    def _keep_apart(self) -> None:
        """A y column that is made x changes places with the old x."""
        old, self._x = self._x, self._choices["x"].currentIndex()
        if self._y.item(self._x).checkState() == _State.Checked and old != self._x:
            self._y.item(self._x).setCheckState(_State.Unchecked)
            self._y.item(old).setCheckState(_State.Checked)

    def _show(self, found: Preview) -> None:
        names = [f"{i + 1}  {name}".strip() for i, name in enumerate(found.columns)]
        self._choices["sheet"].offer(_DETECT | {name: name for name in found.sheets})
        self.form.setRowVisible(self._choices["sheet"], len(found.sheets) > 1)
        for key in ("separator", "encoding"):
            self.form.setRowVisible(self._choices[key], not found.sheets)
        if not self._chosen_columns:
            self._choices["x"].offer({str(i + 1): name for i, name in enumerate(names)})
            self._x = found.x or 0
            self._choices["x"].setCurrentIndex(self._x)
            self._y.blockSignals(True)
            self._y.clear()
            for i, name in enumerate(names):
                QListWidgetItem(name, self._y).setCheckState(
                    _State.Checked if i in found.y else _State.Unchecked
                )
            self._y.blockSignals(False)
        roles = dict.fromkeys(found.y, "y: ") | {found.x: "x: "}
        shown = sorted(sorted(range(len(names)), key=lambda i: i not in roles)[:_SHOWN_COLUMNS])
        self._table.clear()
        self._table.setColumnCount(len(shown))
        self._table.setRowCount(len(found.rows))
        self._table.setHorizontalHeaderLabels([roles.get(i, "") + names[i][:40] for i in shown])
        for row, cells in enumerate(found.rows):
            for column, i in enumerate(shown):
                item = QTableWidgetItem(cells[i][:40] if i < len(cells) else "")
                if i in roles:
                    item.setBackground(inks(self.palette()).lit)
                self._table.setItem(row, column, item)
        self._table.resizeColumnsToContents()

    def _read(self) -> Imported:
        source, options = self._source, self._options()

        def work(progress: Progress) -> Imported:
            return (
                read_table(source, options, progress)
                if isinstance(source, Path)
                else read_text(source, options)
            )

        return self.tasks.run("Reading", work)

    def _open(self) -> None:
        loaded = Loaded(*self._read(), native=False)
        opened = self.tasks.run("Solving", lambda progress: prepare(loaded, self._source, progress))
        self.opens.emit(opened, self._source)
        self.accept()

    def _add(self) -> None:
        add_table(self._editor, *self._read())
        self.accept()

    def _browse(self) -> None:
        name, _ = QFileDialog.getOpenFileName(self, "Import", str(Path(self._source).parent))
        if name:
            self._source = Path(name)
            self._choices["sheet"].show_key("")
            self._choose("sheet")
