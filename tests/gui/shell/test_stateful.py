"""Random gestures, edits, undo and redo, thrown at the real window."""

import os
import random

import numpy as np
import pytest
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QWidget

from core.analysis.scene import Scene
from core.storage.loading import parse_document
from core.storage.saving import document_chunks
from gui.files.examples import example_path
from tests.gui.user import CTRL, NONE, SHIFT

KEYS = [
    *("Del", "Ins", "C", "P", "K", "M", "]", "[", "Shift+PgDown", "Up", "Shift+Left"),
    *("Esc", "Home", "+", "-"),
    *(f"Ctrl+{key}" for key in "ZZYACXVDKM12345789"),
]
COMMANDS = (
    "Add Curve",
    "Remove Curve",
    "Logarithmic x",
    "Logarithmic y",
    "Equal Scale",
    "Plot of S‴",
)
CHOICES = (
    "Kind",
    "Method",
    "Start",
    "End",
    "Outside",
    "Parameter",
    "Joint",
    "Notation",
    "Numbers",
    "Form",
)
FIELDS = (
    "Start value",
    "Pinned slope",
    "Least S",
    "Greatest S″",
    "Least radius",
    "Look up x",
    "Look up y",
    "Node count",
    "Function",
)
BUTTONS = (
    "Convex",
    "Rising",
    "Area between two x",
    "One polynomial",
    "Akima",
    "Linear",
    "Match the ends",
    "Clamp ends to f′",
)
TEXTS = ("0", "4", "-1.5", "1; 2", "1e300", "1e-300", "sin(x)", "")


def usable(user, names):
    found = [
        w.accessibleName()
        for w in user.window.findChildren(QWidget)
        if w.isVisible() and w.isEnabled()
    ]
    return [name for name in names if name in found]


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
    keys, kind = dice.choice([NONE, NONE, SHIFT, CTRL]), dice.randrange(13)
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
        user.menu(dice.choice(COMMANDS)) if dice.random() < 0.5 else user.wheel(
            anywhere, dice.randint(-3, 3)
        )
    elif kind < 8 and (names := usable(user, CHOICES)):
        box = user.find(name := dice.choice(names))
        user.choose(name, box.itemText(dice.randrange(box.count())))
    elif kind == 8 and (names := usable(user, FIELDS)):
        user.type(dice.choice(names), dice.choice(TEXTS))
    elif kind == 9 and (names := usable(user, BUTTONS)):
        user.push(dice.choice(names))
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
        assert user.reading("∫S″² dx") == pytest.approx(energy, rel=1e-5, abs=1e-20)


def saved(user):
    return b"".join(document_chunks(user.editor.history.document))


@pytest.mark.parametrize("seed", range(int(os.environ.get("WALKS", "5"))))
def test_the_views_agree_with_the_document_and_undoing_all_restores_the_start(start, seed):
    user = start(example_path(("worked-example", "track", "cam", "runge", "fan")[seed % 5]))
    user.window.toast.hide()
    dice, first = random.Random(seed), saved(user)
    for _ in range(120):
        act(user, dice)
        check(user)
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
