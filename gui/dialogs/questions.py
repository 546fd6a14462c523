"""The few questions that block, because only the user can decide."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QColor, QCursor
from PySide6.QtWidgets import QAbstractButton, QColorDialog, QLabel, QMenu, QMessageBox, QWidget

from core.colours import CURVE_COLOURS
from core.document.editing.edits import change_curve
from gui.state.editor import Editor
from gui.widgets.controls import swatch

Button = QMessageBox.StandardButton

_COLOUR_NAMES = "Blue", "Orange", "Green", "Pink", "Violet", "Olive", "Sky Blue"


def ask(parent: QWidget, question: str, detail: str, choices: Mapping[Button, str]) -> Button:
    """One of the choices, or Cancel. Save is the default, or failing that, Cancel."""
    box = QMessageBox(QMessageBox.Icon.Warning, "Batten", question, Button.Cancel, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setInformativeText(detail)
    for choice, text in choices.items():
        box.addButton(choice).setText(f"&{text}")
    box.setDefaultButton(Button.Save if Button.Save in choices else Button.Cancel)
    answer = Button(box.exec())
    box.deleteLater()
    return answer


def may_replace(parent: QWidget, path: Path) -> bool:
    question = f"{path.name} already exists. Replace it?"
    return (
        ask(parent, question, "What it holds now will be lost.", {Button.Yes: "Replace"})
        == Button.Yes
    )


def choose_colour(editor: Editor, parent: QWidget) -> None:
    """Offers the palette's colours in a menu at the pointer, and any other behind More."""

    def take(colour: str) -> None:
        editor.edit("Change Colour", lambda document: change_curve(document, colour=colour))

    def more() -> None:
        dialog = QColorDialog(QColor(editor.curve.colour), parent)
        dialog.setWindowTitle("Curve Colour")
        for part in dialog.findChildren(QWidget):
            if isinstance(part, QLabel | QAbstractButton):  # Qt's own words are American
                part.setText(part.text().replace("olor", "olour"))
        if dialog.exec():
            take(dialog.selectedColor().name())
        dialog.deleteLater()

    menu = QMenu(parent)
    menu.aboutToHide.connect(menu.deleteLater)
    for name, colour in zip(_COLOUR_NAMES, CURVE_COLOURS, strict=True):
        menu.addAction(swatch(colour), name, partial(take, colour))
    menu.addSeparator()
    menu.addAction("More…", lambda: QTimer.singleShot(0, parent, more))
    at, middle = QCursor.pos(), parent.mapToGlobal(parent.rect().center())
    menu.popup(at if parent.rect().contains(parent.mapFromGlobal(at)) else middle)
