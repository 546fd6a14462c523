"""The few questions that block, because only the user can decide."""

from collections.abc import Mapping
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QColorDialog, QMessageBox, QWidget

from core.document.editing.edits import change_curve
from gui.state.editor import Editor

Button = QMessageBox.StandardButton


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
    colour = QColorDialog.getColor(QColor(editor.curve.colour), parent, "Curve Colour")
    if colour.isValid():
        editor.edit("Change Colour", lambda document: change_curve(document, colour=colour.name()))
