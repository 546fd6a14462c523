"""Remakes the pictures in docs/. Run it from the checkout: python -m scripts.make_pictures

The screenshots and the animation are of the real window. The figures are exported as any user's
are.
"""

import os
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from PySide6.QtWidgets import QApplication, QWidget

from core.analysis.known.sampling import sample_function
from core.document.editing.edits import change_curve
from core.document.model import Document
from core.document.overlays import END_OVERLAYS
from core.document.storage.loading import load_document
from core.exporting.formats import export_file
from core.exporting.options import ExportOptions
from core.splines.interpolation.ends import PERIODIC
from core.splines.limits.limit import Limit
from gui.dialogs.calibration import CalibrationDialog
from gui.files.examples import example_path
from gui.state import fitting
from scripts.screenshots import filmed_drag, screenshot, window_on, with_one_palette

PICTURES = Path(__file__).resolve().parents[1] / "docs" / "pictures"


def figures() -> None:
    def example(name: str) -> Document:
        return load_document(example_path(name))

    wave = sample_function(Document(), "cos(2 pi x)", (0, 1), 6)
    wave = wave.with_curve(replace(wave.curve, start=PERIODIC, end=PERIODIC))
    for name, document, derivatives in (
        ("ends", replace(example("worked-example"), overlays=END_OVERLAYS), True),
        ("periodic", replace(wave, overlays=("natural", "not-a-knot", "periodic")), False),
        ("runge", example("runge"), False),
        ("kept", example("fan"), False),
        ("dwells", example("cam"), True),
    ):
        export_file(document, PICTURES / f"{name}.svg", ExportOptions(derivatives=derivatives))


def shoot(widget: QWidget, name: str) -> None:
    (picture,) = with_one_palette([screenshot(widget)])
    picture.save(PICTURES / f"{name}.png", optimize=True)


def tutorial() -> None:
    with window_on("fan") as window:
        window.editor.edit(
            "Check", lambda d: replace(change_curve(d, keep_limits=False), overlays=())
        )
        shoot(window, "fan")

    with window_on("cam") as window:
        shoot(window, "cam")

    with window_on("lecture") as window:
        shoot(window, "compare")

    with window_on("spectrum") as window:
        fitting.set_range_edge(window.editor, 1, 820)
        fitting.leave_out(window.editor, np.flatnonzero(window.editor.curve.points_to_fit.x == 640))
        shoot(window, "fit")

    with window_on("outline") as window:
        shoot(window, "outline")

    with window_on("pump-chart") as window:
        dialog = CalibrationDialog(window.editor, window)
        dialog.show()
        shoot(dialog, "calibration")
        dialog.close()


def reference() -> None:
    with window_on("worked-example") as window:
        window.docks.show_working(True)
        window.editor.select([2])
        shoot(window, "working")

    with window_on("track", "dark") as window:
        window.editor.edit("Limit", lambda d: change_curve(d, limits=(Limit("radius", 70),)))
        window.docks.show_tab("Limits")
        shoot(window, "track")

    with window_on("cam") as window:
        window.editor.edit("Limit", lambda d: change_curve(d, limits=(Limit("slope_max", 0.2),)))
        window.docks.show_tab("Limits")
        window.plots.fit()
        while window.editor.scene.busy:
            window.editor.collect(None)
        shoot(window, "refusal")

    with window_on("sine-right-ends") as window:
        shoot(window, "function")


def animation() -> None:
    """The fan curve keeps its limits through a drag, and the ordinary spline does not."""
    with window_on("fan", size=(1200, 640)) as window:
        filmed_drag(window, [70 + 70j, 68 + 97j], 2)  # the plots keep their ranges during a drag
        window.plots.show_ranges(None, (5, 130))
        frames = filmed_drag(window, [68 + 97j, 73 + 40j, 68 + 97j], 16)
    first, *rest = with_one_palette(frames)
    first.save(PICTURES / "drag.gif", save_all=True, append_images=rest, duration=90, loop=0)


def main() -> None:
    figures()
    with TemporaryDirectory() as folder:  # so that the user's own layout plays no part
        os.environ.update(QT_QPA_PLATFORM="offscreen", XDG_CONFIG_HOME=folder, XDG_DATA_HOME=folder)
        application = QApplication([])
        application.setStyle("Fusion")
        tutorial()
        reference()
        animation()


if __name__ == "__main__":
    main()
