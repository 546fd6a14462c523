"""Taking in an image to lie behind the curves, from a file, a drop or the clipboard."""

from pathlib import Path

from PySide6.QtCore import QMimeData, QTimer
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QWidget

from core.analysis.scene import Scene
from core.document.backdrop import IMAGES, MAX_PIXELS, check_size, image_format
from core.document.model import Document
from core.files import read_bytes
from core.importing.charts.edits import add_backdrop
from core.plot.view.framing import framed
from gui.dialogs.calibration import CalibrationDialog
from gui.state.editor import Editor
from gui.widgets.images import decoded, encoded, pixels_of, stored


def read_image(source: Path | QMimeData) -> tuple[bytes, str]:
    """The image's file, or a PNG made of it, and what to call it in a message."""
    if isinstance(source, QMimeData):
        local = (Path(url.toLocalFile()) for url in source.urls() if url.isLocalFile())
        if not (path := next((p for p in local if p.suffix.lower() in IMAGES), None)):
            files = (bytes(source.data(kind).data()) for kind in ("image/png", "image/jpeg"))
            content = next(filter(image_format, files), None)
            return content or encoded(QImage(source.imageData())), "The picture"
        source = path
    # An uncompressed file may be far larger than the PNG that is made of it.
    return read_bytes(source, 8 * MAX_PIXELS), source.name


def with_backdrop(scene: Scene, content: bytes, name: str) -> Document:
    content = stored(content, name)
    pixels = pixels_of(decoded(content, name))
    check_size(len(content), pixels.shape[1], pixels.shape[0], name)
    return add_backdrop(scene.document, content, pixels, *framed(scene, 0.2, 0.2))


def ask_for_calibration(editor: Editor, window: QWidget) -> None:
    """Opens the calibration dialog from the event loop, so that the window is up by then."""

    def ask() -> None:
        with editor.reporting():
            if editor.document.backdrop:
                CalibrationDialog(editor, window).open()

    QTimer.singleShot(0, window, ask)
