from xml.etree import ElementTree

import pytest
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication

from tests.gui.user import wait_until


def export(user, path):
    user.type("File", path, enter=False)
    user.push("Export")
    wait_until(lambda: QApplication.activeModalWidget() is None)


def texts(svg):
    return {text.text for text in ElementTree.fromstring(svg).findall(".//{*}text")}


def copied(user):
    user.keys("Ctrl+Shift+C")
    wait_until(lambda: "Copied the figure" in user.message)
    return QApplication.clipboard().mimeData()


def test_a_slide_takes_its_title_view_and_ticks_from_the_dialog(user, tmp_path):
    user.canvas.show_range((2.05, 2.55), (6.0, 6.6))
    user.keys("Ctrl+K", "Ctrl+E")
    user.type("Title", "Ends", enter=False)
    user.choose("Made for", "Slide: 16:9, 16 pt")
    user.choose("Show", "The present view")
    for name in ("Comparison", "Bend S″", "Legend"):
        user.push(name)
    export(user, tmp_path / "ends.svg")
    shown = texts((tmp_path / "ends.svg").read_bytes())
    assert {"Ends", "Bend S″", "2.3"} <= shown and not {"Error", "Slope S′", "Natural"} & shown
    image = QImage(copied(user).imageData())
    assert image.width() / image.height() == pytest.approx(16 / 9, abs=1e-3)


def test_a_png_has_just_the_pixels_that_are_typed(user, tmp_path):
    user.keys("Ctrl+E")
    user.choose("Format", "PNG image (.png)")
    user.type("Size", "640x360px", enter=False)
    export(user, tmp_path / "small.png")
    assert QImage(str(tmp_path / "small.png")).size().toTuple() == (640, 360)


def test_one_action_copies_the_figure_as_the_window_shows_it(user):
    user.keys("Ctrl+K")
    user.push("Plot of Bend S″")
    content = copied(user)
    assert content.hasImage()
    assert {"Natural", "Error", "Slope S′", "Bend S″"} <= texts(
        content.data("image/svg+xml").data()
    )
