"""Random gestures, edits, undo and redo, thrown at the real window."""

import os
import random
import re
import threading

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QApplication,
    QComboBox,
    QLineEdit,
    QMenu,
    QSlider,
    QWidget,
)

from core.analysis.scene import Scene
from core.document.storage.loading import parse_document
from core.document.storage.saving import document_chunks
from gui.files.examples import example_path
from gui.shell.docks import DESIGN, RESULTS
from tests.gui.user import CTRL, LEFT, NONE, SHIFT, settle

KEYS = [
    *("Del", "Ins", "C", "P", "K", "M", "]", "[", "Shift+PgDown", "Up", "Shift+Left"),
    *("Esc", "Home", "+", "-"),
    *(f"Ctrl+{key}" for key in "ZZYACXVDKM12345678"),
]
TEXTS = ("0", "4", "0.3", "-1.5", "1; 2", "1e300", "1e-300", "sin(x)", "2%", "")
LEAVING = ("&File", "E&xamples", "&Help")  # these menus leave the document, and its history


def usable(user, names):
    found = [w.accessibleName() for w in controls(user.window)]
    return [name for name in names if name in found]


def controls(within):
    """Whatever can be worked just now, found by its type, so that a new one is not missed."""
    kinds = QAbstractButton, QComboBox, QLineEdit, QSlider, QAbstractItemView
    found = (w for w in within.findChildren(QWidget) if isinstance(w, kinds))
    return [w for w in found if w.accessibleName() and w.isVisible() and w.isEnabled()]


def work_a_control(user, dice):
    """In a panel that is opened for the purpose."""
    docks = user.window.docks
    part = docks.show_tab(dice.choice([title for title in DESIGN | RESULTS if title != "Picture"]))
    settle()
    for _ in range(2):
        if found := controls(dice.choice([part, part, part.parent(), user.window.messages])):
            work(user, dice.choice(found), dice)


def work(user, control, dice):
    name = control.accessibleName()
    if isinstance(control, QComboBox):
        user.choose(name, control.itemText(dice.randrange(control.count())))
    elif isinstance(control, QLineEdit):
        user.type(name, dice.choice(TEXTS))
    elif isinstance(control, QAbstractButton):
        user.push(name)
    else:
        surface = control.viewport() if isinstance(control, QAbstractItemView) else control
        place = QPoint(dice.randint(0, surface.width()), dice.randint(0, min(surface.height(), 90)))
        QTest.mouseClick(surface, LEFT, pos=place)
        settle()


def use_a_menu(user, dice):
    bar = user.window.menuBar()
    every = bar.findChildren(QMenu)  # in PySide 6.8, QAction.menu() would delete the menu
    menus = [m for m in every if m.parent() is bar and m.title() not in LEAVING]
    skipped = {"", *(menu.title() for menu in every)}
    actions = [a for menu in menus for a in menu.actions() if a.text() not in skipped]
    action = dice.choice([a for a in actions if a.isEnabled() and "Panel" not in a.text()])
    user.menu(re.sub("&(.)", r"\1", action.text()))


def during_long_work(user, act):
    done = threading.Event()

    def meanwhile():
        try:
            act()
        finally:
            done.set()

    user.editor.tasks.started.connect(meanwhile, Qt.ConnectionType.SingleShotConnection)
    user.editor.tasks.run("Waiting", lambda progress: done.wait())
    settle()


def close_dialogs():
    if dialog := QApplication.activeModalWidget():
        dialog.reject()


def act(user, dice):
    canvas, count = user.canvas, len(user.editor.curve.nodes)
    anywhere, elsewhere = (
        canvas.mapTo(
            user.window,
            QPoint(
                dice.randrange(70, canvas.width() - 10), dice.randrange(10, canvas.height() - 45)
            ),
        )
        for _ in range(2)
    )
    node = anywhere
    if count:
        pixel = canvas.port().pixel(
            *(values[dice.randrange(count)] for values in user.editor.scene.nodes())
        )
        if canvas.port().shows(pixel):
            node = canvas.mapTo(user.window, QPoint(round(pixel.real), round(pixel.imag)))
    keys, kind = dice.choice([NONE, NONE, SHIFT, CTRL]), dice.randrange(15)
    canvas.setFocus()
    if kind < 2:
        user.drag(dice.choice([node, node, anywhere]), elsewhere, keys)
    elif kind == 2:  # a key in mid-drag
        user.press(node)
        user.move(elsewhere)
        user.keys(dice.choice(KEYS))
        user.move(anywhere)
        user.release(anywhere)
    elif kind == 3:
        user.click(dice.choice([node, anywhere]), keys)
    elif kind == 4:
        user.double_click(anywhere)
    elif kind == 5:
        user.wheel(anywhere, dice.randint(-3, 3))
    elif kind == 6:
        use_a_menu(user, dice)
    elif kind < 12:
        work_a_control(user, dice)
    else:
        user.keys(dice.choice(KEYS))


def check(user):
    editor, document = user.editor, user.editor.history.document
    assert editor.document == document
    assert all(0 <= i < len(document.curve.nodes) for i in editor.selection)
    fresh = Scene(parse_document(saved(user), "saved"))
    assert [overlay.key for overlay in editor.scene.overlays] == [
        overlay.key for overlay in fresh.overlays
    ]
    pairs = [*zip(editor.scene.curves, fresh.curves, strict=True)]
    pairs += [
        (a.cached, b.cached) for a, b in zip(editor.scene.overlays, fresh.overlays, strict=True)
    ]
    for shown, solved in pairs:
        assert (shown is None) == (solved is None)
        for one, other in (
            zip(shown.shape.components, solved.shape.components, strict=True) if shown else ()
        ):
            np.testing.assert_allclose(
                one.rows, other.rows, rtol=1e-9, atol=1e-9 * np.abs(other.rows).max()
            )
    if usable(user, ["Kind"]):
        assert user.find("Kind").currentData() == document.curve.kind
    if usable(user, ["Nodes"]):
        nodes = document.curve.nodes
        assert [row[1:3] for row in user.table("Nodes")] == np.transpose(
            [nodes.x, nodes.y]
        ).tolist()
    if (
        fresh.active
        and document.curve.kind == "graph"
        and np.isfinite(energy := fresh.active.shape.bending_energy())
    ):
        assert user.reading("Curvature integral") == pytest.approx(energy, rel=5e-4, abs=1e-20)


def saved(user):
    return b"".join(document_chunks(user.editor.history.document))


@pytest.mark.parametrize("seed", range(int(os.environ.get("WALKS", "5"))))
def test_the_views_agree_with_the_document_and_undoing_all_restores_the_start(
    start, pick_file, tmp_path, seed
):
    user = start(example_path(("worked-example", "track", "cam", "runge", "fan")[seed % 5]))
    user.window.messages.clear()
    dice, first = random.Random(seed), saved(user)
    closer = QTimer(user.window, interval=1, timeout=close_dialogs)
    closer.start()
    # Where a walk goes depends on the fonts, and easing a path it has mangled can take minutes.
    patience = QTimer(user.window, interval=5000, timeout=user.editor.tasks.cancel)
    user.editor.tasks.started.connect(lambda _: patience.start())
    user.editor.tasks.finished.connect(patience.stop)
    for step in range(1, 61):
        if step % 8:
            act(user, dice)
        else:
            before = saved(user)
            during_long_work(user, lambda: act(user, dice))
            assert saved(user) == before
        close_dialogs()
        while menu := QApplication.activePopupWidget():
            menu.close()
        check(user)
        if step % 30 == 0:
            pick_file(path := tmp_path / f"{step}.batten")
            user.keys("Ctrl+Shift+S")
            assert saved(start(path)) == saved(user)
            user.keys("F6")
    closer.stop()
    last, steps = saved(user), 0
    while user.editor.history.undo_label:
        user.keys("F6", "Ctrl+Z")
        steps += 1
    assert steps > 5
    check(user)
    assert without_active(saved(user)) == without_active(first)
    for _ in range(steps):
        user.keys("Ctrl+Y")
    assert without_active(saved(user)) == without_active(last)


def without_active(content):
    """Turning to another curve is no edit."""
    return [line for line in content.splitlines() if b'"active"' not in line]
