"""The list of shortcuts, and the About box."""

import html
from collections.abc import Iterable

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QDialog, QMessageBox, QTextBrowser, QVBoxLayout, QWidget

from core.version import VERSION
from gui.widgets.controls import button, described, row
from gui.widgets.wording import native_keys

_GESTURES = {
    "Drag a node": "Move the selection",
    "Shift / Ctrl while dragging": "Move along x or y only / snap to the grid",
    "Esc": "Cancel the drag, or select nothing",
    "Double-click, Ctrl-click": "Add a node, on the curve if near it",
    "Click on a path": "Insert a node there",
    "Click, Shift-click": "Select, extend the selection",
    "Click another curve": "Make it the active one",
    "Drag on empty canvas": "Select the nodes in a box, or with the Fit tab open, the data points",
    "Arrows, Shift-arrows": "Nudge by 1 or 10 steps; with no selection, pan",
    "Drag a limit's red line, or its end": "Change its value, or the range of x where it holds",
    "Wheel": "Zoom at the pointer",
    "Ctrl-wheel, Shift-wheel": "Zoom x alone, y alone",
    "Two fingers, pinch": "Pan, zoom",
    "Double-click an axis": "Edit its name, unit and range",
    "Middle-drag, Space-drag": "Pan",
    "Right-click": "List what can be done there",
    "Ctrl+C in a table": "Copy the selected rows",
    "Ctrl+V in the Nodes table": "Paste over the cells",
}


def _table(title: str, rows: Iterable[tuple[str, str]]) -> str:
    cells = (
        f"<tr><td><b>{html.escape(native_keys(keys))}</b>&nbsp;&nbsp;</td><td>{html.escape(what)}</td></tr>"
        for keys, what in rows
    )
    return f"<td><h3>{title}</h3><table cellspacing=3>{''.join(cells)}</table></td>"


def show_shortcuts(parent: QWidget) -> None:
    style = QKeySequence.SequenceFormat.NativeText
    keyed = [
        (", ".join(keys.toString(style) for keys in action.shortcuts()), action.objectName())
        for action in parent.findChildren(QAction)
        if action.shortcuts()
    ]
    page = described(QTextBrowser(), "Shortcuts", "Every gesture and key")
    halves = _table("On the canvas", _GESTURES.items()) + _table("Keys", keyed)
    page.setHtml(f"<table cellspacing=8><tr>{halves}</tr></table>")
    dialog = QDialog(parent)
    dialog.setWindowTitle("Shortcuts")
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    layout = QVBoxLayout(dialog)
    layout.addWidget(page)
    layout.addWidget(row(None, button("Close", "Close this list", dialog.accept)))
    dialog.resize(940, min(660, parent.height() - 30))
    dialog.show()


def show_about(parent: QWidget) -> None:
    QMessageBox.about(
        parent,
        "About Batten",
        f"<h3>Batten {VERSION}</h3>A batten is the thin wooden strip that draughtsmen bent through "
        "weights to draw a fair curve. The cubic spline is its mathematics.<p>MIT licence.</p>",
    )
