"""Putting the figure on the clipboard, as an image and as SVG."""

from dataclasses import replace

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication

from core.exporting.broken_limits import broken_limits
from core.exporting.formats import preview_svg
from core.exporting.options import FIGURES, ExportOptions
from core.notices import Notice, joined
from core.progress import Progress
from gui import printing
from gui.files.clipboard import FIGURE
from gui.files.export_again import Exported
from gui.plots.stack import PlotStack
from gui.state.comparing import as_measured
from gui.state.editor import Editor


def copy_figure(editor: Editor, plots: PlotStack, last: Exported | None) -> None:
    """As this document's figure was last exported, or else as the screen shows it."""
    document, view = as_measured(editor), plots.canvas.port().ranges
    if last and last.path.suffix.lower() in FIGURES and last.options.style == "figure":
        options, how = replace(last.options, view=last.options.view and view), last.path.name
    else:
        names = tuple(plot.objectName() for plot in plots.plots[1:])
        options, how = ExportOptions(plots=names, view=view), "the window"
    options = replace(options, error_derivative=editor.display.error_derivative)

    def drawn(progress: Progress) -> tuple[bytes, bytes, list[Notice]]:
        svg = preview_svg(document, options, progress)
        return svg, printing.convert(svg, ".png"), broken_limits(document, ".svg", options)

    with editor.reporting():
        svg, png, broken = editor.tasks.run("Drawing", drawn)
        content = QMimeData()
        content.setObjectName(FIGURE)
        content.setImageData(QImage.fromData(png))
        content.setData("image/svg+xml", svg)
        QApplication.clipboard().setMimeData(content)
        text = joined("\n", f"Copied the figure, as in {how}.", *broken)
        editor.say(text, "notice" if broken else "info")
