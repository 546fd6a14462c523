import threading
import time
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication

from core.document.model import Document
from core.document.storage.loading import load_document
from core.document.storage.saving import save_document
from core.splines.axes import Axis
from core.splines.interpolation.rules import CORNER
from tests.documents import WORKED, curve_of, document_of, nodes_of
from tests.gui.user import LEFT, NONE, settle, wait_until


@pytest.fixture
def table(tmp_path):
    path = tmp_path / "points.csv"
    path.write_text("x,y\n0,1\n1,3\n2,2\n4,5\n")
    return path


def test_save_then_open_and_the_list_of_recent_files(user, tmp_path, pick_file):
    user.drag((3, 6.5), (3.2, 6))
    edited = nodes_of(user.editor.document)
    pick_file(tmp_path / "a&b")
    user.keys("Ctrl+S")
    assert (user.window.isWindowModified(), user.window.windowTitle()) == (
        False,
        "a&b.batten[*] – Batten",
    )
    user.keys("Ctrl+N")
    user.menu("a&b.batten")
    assert nodes_of(user.editor.document) == edited


def test_closing_with_unsaved_work_asks_first(user, tmp_path, pick_file):
    user.drag((3, 6.5), (3.2, 6))
    asked = user.answer("Cancel")
    user.keys("Ctrl+Q")
    assert (asked, user.window.isVisible()) == (["Save the changes to Untitled?"], True)
    pick_file(tmp_path / "missing" / "kept.batten")
    user.answer("Save")
    user.keys("Ctrl+Q")
    assert ("no folder" in user.message, user.window.isVisible()) == (True, True)
    pick_file(tmp_path / "kept.batten")
    user.answer("Save")
    user.keys("Ctrl+Q")
    assert not user.window.isVisible()
    assert nodes_of(load_document(tmp_path / "kept.batten")) == nodes_of(user.editor.document)


def test_save_never_writes_over_an_imported_table(start, table, pick_file):
    user, before = start(table), table.read_text()
    user.drag((1, 3), (1, 4))
    pick_file(table)
    user.keys("Ctrl+S")
    assert table.read_text() == before
    assert len(load_document(table.with_name("points.csv.batten")).curve.nodes) == 4


def test_saving_over_a_file_that_changed_on_disk_asks_first(start, tmp_path):
    path = tmp_path / "shared.batten"
    save_document(document_of(), path)
    user = start(path)
    user.drag((3, 6.5), (3.2, 6))
    save_document(document_of(name="Theirs"), path)
    asked = user.answer("Cancel")
    user.keys("Ctrl+S")
    assert ("changed on disk" in asked[0], load_document(path).curve.name) == (True, "Theirs")
    user.answer("Overwrite")
    user.keys("Ctrl+S")
    user.keys("Ctrl+S")  # and now there is nothing to ask
    assert nodes_of(load_document(path)) == nodes_of(user.editor.document)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("gone.csv", None, "no such file"),
        ("one.csv", "1,2\n", "at least 2"),
        ("cut.batten", '{"format": "bat', "damaged at line 1"),
        ("new.batten", '{"format": "batten", "version": 99}', "version 99"),
        ("steep.csv", "0,0\n1e-200,1e200\n1,0\n", "overflows"),
    ],
)
def test_a_bad_file_gets_one_message_and_the_document_stays(
    user, tmp_path, pick_file, name, content, message
):
    if content:
        (tmp_path / name).write_text(content)
    user.drag((3, 6.5), (3.2, 6))
    before = user.editor.document
    pick_file(tmp_path / name)
    user.keys("Ctrl+O")
    assert (name in user.message, message in user.message) == (True, True)
    assert user.editor.document is before


@pytest.mark.filterwarnings("ignore:.*QDragEnterEvent")  # its successor needs Qt 6.12
def test_a_dropped_file_opens_with_its_notices(user, table):
    table.write_text("2,2\n0,1\n4,5\n1,3\n")
    content = QMimeData()
    content.setUrls([QUrl.fromLocalFile(str(table))])
    for event in (
        QDragEnterEvent(QPoint(600, 300), Qt.DropAction.CopyAction, content, LEFT, NONE),
        QDropEvent(QPointF(600, 300), Qt.DropAction.CopyAction, content, LEFT, NONE),
    ):
        QApplication.sendEvent(user.window.windowHandle(), event)
    wait_until(lambda: "sorted" in user.message)
    assert user.window.spline(3) == pytest.approx(2.652173913043)


def test_long_work_leaves_the_window_alive_and_can_be_cancelled(
    user, table, pick_file, monkeypatch
):
    def slow(path, request, progress):
        assert threading.current_thread() is not threading.main_thread()
        for _ in range(2000):
            time.sleep(0.005)
            progress(0.5)

    def meanwhile():
        user.drag((3, 6.5), (3.2, 6))
        wait_until(lambda: user.find("Progress").value() > 0)
        user.push("Cancel")

    monkeypatch.setattr("core.importing.loading.load", slow)
    pick_file(table)
    user.editor.tasks.started.connect(lambda: QTimer.singleShot(0, meanwhile))
    user.keys("Ctrl+O")
    assert ("Cancelled" in user.message, nodes_of(user.editor.document)) == (True, WORKED)


def test_cut_and_paste_bring_nodes_back_with_their_corners(start):
    user = start(document_of(pins={2: CORNER}))
    user.drag((1.5, 7), (3.5, 5.8))
    user.keys("Ctrl+X")
    assert (QApplication.clipboard().text(), len(user.window.spline.x)) == ("2\t6\n3\t6.5\n", 4)
    user.keys("Ctrl+V")
    assert (nodes_of(user.editor.document), user.editor.curve.pins) == (WORKED, {2: CORNER})


def test_a_table_from_a_spreadsheet_is_pasted_as_a_curve(user):
    QApplication.clipboard().setText("Speed\tFlow\n0,5\t1,25\n1,5\t2\n3\t2,5\n")
    user.keys("Ctrl+V")
    assert len(user.editor.document.curves) == 2
    np.testing.assert_array_equal(user.window.spline.y, [1.25, 2, 2.5])
    QApplication.clipboard().setText("nothing of the kind")
    user.keys("Ctrl+V")
    settle()
    assert ("clipboard" in user.message, len(user.editor.document.curves)) == (True, 2)


def test_a_command_takes_what_is_half_typed(user, tmp_path, pick_file):
    pick_file(tmp_path / "typed.batten")
    user.choose("Start", "Clamped slope")
    user.type("Start value", "2.5", enter=False)
    user.keys("Ctrl+S")
    assert load_document(tmp_path / "typed.batten").curve.start.value == 2.5
    user.click(user.cell_place("Nodes", 2, 2))
    user.keys("9", "Ctrl+S")
    assert load_document(tmp_path / "typed.batten").curve.nodes.y[2] == 9


def test_a_table_pasted_into_an_empty_curve_keeps_what_was_set(start):
    empty = curve_of(kind="loop", name="Wing", limits={"radius": 2.0})
    user = start(Document((empty,), x_axis=Axis("Chord", "mm")))
    QApplication.clipboard().setText("a\tHeight\n0\t1\n2\t2\n1\t3\n")
    user.keys("Ctrl+V")
    document = user.editor.document
    assert replace(document.curve, nodes=empty.nodes, pins={}) == empty
    assert (document.x_axis.name, document.y_axis.name, nodes_of(document)[0]) == (
        "Chord",
        "Height",
        [0, 2, 1],
    )
