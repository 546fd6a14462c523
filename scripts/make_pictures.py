"""Remakes the pictures in docs/. Run it from the checkout: python -m scripts.make_pictures

The screenshots are of the real window. The figures are exported as any user's are.
"""

import os
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from PySide6.QtWidgets import QApplication

from core.document.model import Document
from core.document.overlays import END_OVERLAYS
from core.known.sampling import sample_function
from core.spline.ends import PERIODIC
from core.storage.loading import load_document
from core.writing.formats import export_file
from core.writing.options import ExportOptions
from gui.files.examples import EXAMPLES, example_path
from gui.shell import commands
from gui.shell.window import MainWindow
from gui.widgets.theme import apply_theme

PICTURES = Path(__file__).resolve().parents[1] / "docs" / "pictures"
TITLES = {name: title for group in EXAMPLES for name, title in group.items()}


def figures() -> None:
    def example(name: str) -> Document:
        return load_document(example_path(name))

    wave = sample_function(Document(), "cos(2 pi x)", (0, 1), 6)
    wave = wave.with_curve(replace(wave.curve, start=PERIODIC, end=PERIODIC))
    for name, document, derivatives in (
        ("ends", replace(example("worked-example"), overlays=END_OVERLAYS), True),
        ("periodic", replace(wave, overlays=("natural", "not-a-knot", "periodic")), False),
        ("runge", example("runge"), False),
    ):
        export_file(document, PICTURES / f"{name}.svg", ExportOptions(derivatives=derivatives))


def window_on(name: str, theme: str = "light") -> MainWindow:
    apply_theme(theme)
    window = MainWindow()
    window.show_up()
    window.showNormal()
    window.resize(1280, 720)
    window.reset_layout()
    window.files.open_example(example_path(name), TITLES[name])
    window.toast.hide()
    return window


def shoot(window: MainWindow, name: str) -> None:
    for _ in range(10):
        QApplication.processEvents()
    window.grab().save(str(PICTURES / f"{name}.png"))
    while window.editor.history.undo_label:
        window.editor.undo()
    window.close()


def screenshots() -> None:
    window = window_on("worked-example")
    commands.compare(window)
    window.editor.select([1])
    shoot(window, "compare")

    window = window_on("worked-example")
    window.docks.show_working(True)
    window.docks.show_tab("Coefficients")
    window.editor.select([2])
    shoot(window, "working")

    window = window_on("track", "dark")
    window.editor.edit("Limit", lambda d: d.with_curve(replace(d.curve, limits={"radius": 70})))
    shoot(window, "track")

    shoot(window_on("spectrum"), "fit")
    shoot(window_on("sine-right-ends"), "function")


def main() -> None:
    PICTURES.mkdir(exist_ok=True)
    figures()
    with TemporaryDirectory() as folder:  # so that the user's own layout plays no part
        os.environ.update(QT_QPA_PLATFORM="offscreen", XDG_CONFIG_HOME=folder, XDG_DATA_HOME=folder)
        application = QApplication([])
        application.setStyle("Fusion")
        screenshots()


if __name__ == "__main__":
    main()
