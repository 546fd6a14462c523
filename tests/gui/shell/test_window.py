import pyqtgraph as pg
import pytest
from PySide6.QtCore import Qt, QUrl
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QApplication,
    QComboBox,
    QDockWidget,
    QHeaderView,
    QLineEdit,
    QScrollArea,
    QSlider,
    QTabBar,
    QWidget,
)

from gui.files.examples import EXAMPLES
from gui.shell.actions import MENUS, Action
from gui.widgets.theme import apply_theme
from tests.gui.user import settle, wait_until
from tests.shared import outside_file, outside_json

TITLES = [title for group in EXAMPLES for title in group.values()]
EVERY_PANEL = (*(f"Ctrl+{key}" for key in "67812345"), "Ctrl+M")


def controls(window):
    """Those of ours that are on the screen. Qt names the parts of its own widgets."""
    kinds = QAbstractButton, QLineEdit, QComboBox, QSlider, QAbstractItemView
    own_parts = QDockWidget, QTabBar, QAbstractItemView
    return [
        w
        for w in window.findChildren(QWidget)
        if isinstance(w, kinds)
        and w.isVisible()
        and not isinstance(w, QHeaderView)
        and not isinstance(w.parent(), own_parts)
        and not w.accessibleName().startswith("Close ")  # a dock's, which the View menu has too
    ]


def test_the_canvas_is_a_plot_widget(user):
    assert isinstance(user.canvas, pg.PlotWidget)


@pytest.mark.parametrize("title", TITLES)
def test_every_panel_fits_1280_by_720_on_every_example(user, title):
    user.menu(title)
    assert user.window.windowTitle().startswith(title)
    assert all(check.verdict().kept for check in user.editor.scene.limit_checks())
    for keys in EVERY_PANEL:
        user.keys(keys)
        assert (user.window.width(), user.window.height()) == (1280, 720)
        for area in user.window.findChildren(QScrollArea):
            if area.isVisible() and area.accessibleName() != "Working":
                assert area.widget().width() <= area.viewport().width(), keys


def test_every_control_has_a_name_and_a_tooltip_and_is_reached_by_tab(user):
    user.keys("Ctrl+K", "]", "P")
    for keys in (*EVERY_PANEL, "Ctrl+E", "Esc", "Ctrl+G", "Esc", "Ctrl+T", "Esc"):
        user.keys(keys)
        front = QApplication.activeModalWidget() or user.window
        for control in controls(front):
            assert control.accessibleName() and control.toolTip(), (keys, control)
        # The toolbar's buttons have shortcuts instead.
        wanted = {
            c for c in controls(front) if c.isEnabled() and not c.parent().inherits("QToolBar")
        }
        for _ in range(len(wanted) + 25):
            front.focusNextChild()
            wanted.discard(front.focusWidget())
        assert not [control.accessibleName() for control in wanted], keys


def test_no_two_actions_share_a_key_and_the_list_names_them_all(user):
    rows = [row for menu in MENUS.values() for row in menu if isinstance(row, Action) and row.keys]
    keys = [key for row in rows for key in row.keys.split()]
    assert len(keys) == len(set(keys))
    user.keys("F1")
    listed = next(
        w for w in user.window.findChildren(QWidget) if w.accessibleName() == "Shortcuts"
    ).toPlainText()
    assert all(row.text.replace("&", "").rstrip("…") in listed for row in rows)


def test_the_layout_is_remembered_and_can_be_reset(start):
    first = start()
    first.menu("Design Panel")
    first.push("Plot of Slope S′")
    first.keys("Ctrl+Q")
    second = start()
    assert (second.window.docks.design.isVisible(), len(second.window.plots.plots)) == (False, 2)
    second.menu("Reset Layout")
    assert (second.window.docks.design.isVisible(), len(second.window.plots.plots)) == (True, 3)


def test_the_plots_follow_the_palette(user):
    try:
        for theme, paper in (("Dark", [29, 31, 35]), ("Light", [255, 255, 255])):
            user.menu(theme)
            settle()
            assert (
                user.picture()[2, 2].tolist()
                == user.colours_near((1.5, 6.8), 0)[0].tolist()
                == paper
            )
    finally:
        apply_theme("system")


def test_a_file_name_in_a_message_stays_text(start, tmp_path):
    user = start(tmp_path / "<h1>big.csv")
    assert "<h1>big.csv" in user.message
    assert user.window.findChild(QWidget, "message").textFormat() == Qt.TextFormat.PlainText


def test_real_files_open_with_no_questions(start):
    for case in outside_json("real/expected.json"):
        if not case["options"]:
            user = start(outside_file(f"real/{case['file']}"))
            nodes = user.editor.curve.nodes
            assert len(set(zip(nodes.x, nodes.y, strict=True))) == case["points"]


def test_undo_after_return_in_a_field_undoes_the_edit_and_before_it_the_typing(user):
    user.choose("Start", "Clamped slope")
    user.type("Start value", 3)
    for keys, slope in (("Ctrl+Z", 0), ("Ctrl+Shift+Z", 3)):
        user.keys(keys)
        assert user.window.spline(1, 1) == pytest.approx(slope)
        assert user.find("Start value").text() == str(slope)
    user.keys("7", "Ctrl+Z")
    assert (user.find("Start value").text(), user.editor.curve.start.value) == ("3", 3)
    user.type("New x", 9)
    user.type("New y", 9)
    user.keys("Ctrl+Z")
    assert len(user.window.spline.x) == 6


@pytest.mark.parametrize("keys", ["Del", "Ctrl+Z"])
def test_a_lack_of_memory_gets_a_message_and_changes_nothing(user, monkeypatch, keys):
    user.keys("]", "Del", "]")
    before, show = user.editor.document, user.editor.scene.show
    monkeypatch.setattr(
        user.editor.scene, "show", lambda d: show(d) if d == before else bytearray(2**62)
    )
    user.keys(keys)
    assert "not enough memory" in user.message
    assert user.editor.document == user.editor.history.document == before


def test_the_manual_follows_its_links_and_finds_words_on_other_pages(user):
    user.keys("Shift+F1")
    page = user.find("Manual")
    page.anchorClicked.emit(QUrl("python.md"))
    assert "interpolate(" in page.toPlainText()
    user.type("Find", "double-click")
    assert page.textCursor().selectedText().lower() == "double-click"


def test_the_manual_opens_on_the_tutorial_and_plays_its_animation(user):
    user.keys("Shift+F1")
    page = user.find("Manual")
    assert page.toPlainText().startswith("Tutorial")
    for name in ("editor.md", "tutorial.md"):
        page.anchorClicked.emit(QUrl(name))
    seen = set()

    def has_moved():
        image = page.viewport().grab().toImage()
        seen.add(bytes(image.constBits()))
        return len(seen) > 3

    wait_until(has_moved)
