"""The document's curves: which is active, and each one's name, colour and visibility."""

from functools import partial

from PySide6.QtCore import QEvent, QPoint, QSize, Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QSizePolicy

from core.colours import NAMED_COLOURS
from core.document.editing import edits
from gui.dialogs.questions import choose_colour
from gui.state.editor import Change, Editor, Target
from gui.state.verbs import add_curve, duplicate_curve, remove_curve
from gui.widgets.controls import described, form, row, small_button, swatch
from gui.widgets.panel import Panel
from gui.widgets.theme import inks

_MOST_ROWS = 4
_State = Qt.CheckState


class CurvesPanel(Panel):
    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        tip = "Click a curve to edit it, double-click or press F2 to rename it, untick to hide it"
        self._list = described(QListWidget(), "Curves", tip)
        self._list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._list.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._tint_selection()
        self._list.setIconSize(QSize(16, 16))
        self._list.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self._list.customContextMenuRequested.connect(self._ask_for_menu)
        self._list.currentRowChanged.connect(editor.activate)
        self._list.itemChanged.connect(self._take_item)
        add, duplicate, self._remove = (
            small_button(text, text, tip, partial(act, editor))
            for text, tip, act in (
                ("Add", "Add an empty curve", add_curve),
                (
                    "Duplicate",
                    "Keep a copy of this curve as it now is, to compare with",
                    duplicate_curve,
                ),
                ("Remove", "Remove this curve", remove_curve),
            )
        )
        self._colour = small_button(
            "", "Colour", "Choose this curve's colour", lambda: choose_colour(editor, self)
        )
        layout = form(self)
        layout.addRow(self._list)
        layout.addRow(row(add, duplicate, self._remove, None, self._colour))

    def refresh(self, change: Change) -> None:
        document, listing = self.editor.document, self._list
        listing.blockSignals(True)
        while listing.count() > len(document.curves):
            listing.takeItem(listing.count() - 1)
        for i, curve in enumerate(document.curves):
            if i == listing.count():
                item = QListWidgetItem(listing)
                item.setFlags(item.flags() | Qt.ItemFlag.ItemIsEditable)
            item = listing.item(i)
            item.setText(curve.name)
            item.setCheckState(_State.Checked if curve.visible else _State.Unchecked)
            if item.data(Qt.ItemDataRole.UserRole) != curve.colour:
                item.setData(Qt.ItemDataRole.UserRole, curve.colour)
                item.setIcon(swatch(curve.colour))
        listing.setCurrentRow(document.active)
        listing.blockSignals(False)
        listing.setFixedHeight(listing.sizeHintForRow(0) * min(listing.count(), _MOST_ROWS) + 6)
        self._colour.setIcon(listing.item(document.active).icon())
        self._remove.setEnabled(len(document.curves) > 1)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._tint_selection()

    def _tint_selection(self) -> None:
        """The usual full blue would swallow the swatch of a blue curve."""
        colours, palette = inks(self.palette()), QPalette()
        palette.setColor(QPalette.ColorRole.Highlight, colours.lit)
        palette.setColor(QPalette.ColorRole.HighlightedText, colours.text)
        self._list.setPalette(palette)

    def _take_item(self, item: QListWidgetItem) -> None:
        i = self._list.row(item)
        curve = self.editor.document.curves[i]
        name, visible = item.text().strip() or curve.name, item.checkState() == _State.Checked
        label = "Rename Curve" if name != curve.name else "Show Curve" if visible else "Hide Curve"
        changes = {"name": name, "visible": visible}
        if name != curve.name and name.lower() in NAMED_COLOURS:
            changes["colour"] = NAMED_COLOURS[name.lower()]
        self.editor.edit(label, lambda d: edits.change_curve(d, i, **changes))

    def _ask_for_menu(self, place: QPoint) -> None:
        """The press has made its row the active curve."""
        target = Target("curve", self.editor.document.active)
        self.editor.ask_for_menu(target, self._list.viewport().mapToGlobal(place))
