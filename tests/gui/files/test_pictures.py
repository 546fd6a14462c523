from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from core.document.editing.fitting import fit_curve
from core.document.storage.loading import load_document
from core.splines.fitting.goals import Automatic
from gui.files.examples import example_path
from scripts.pump_chart import FLOW, LINES, ORIGIN, pump_chart
from tests.documents import limits_of
from tests.gui.user import LEFT, NONE, SHIFT, settle, wait_until

HEAD = {name: line[2] for name, line in LINES.items()}


@pytest.fixture
def chart(qapp, tmp_path):
    pump_chart().save(str(tmp_path / "pump.jpg"), quality=80)
    return tmp_path / "pump.jpg"


@pytest.fixture
def example(start):
    return start(example_path("pump-chart"))


def calibrating():
    wait_until(QApplication.activeModalWidget)


def shows_picture(user):
    return np.ptp(user.colours_near((100, HEAD["System"](100))), axis=1).max() > 20


def test_a_pasted_chart_is_calibrated_traced_and_saved(user, pick_file, tmp_path):
    QApplication.clipboard().setImage(pump_chart())
    user.keys("Ctrl+V")
    calibrating()
    marks = user.find("Marks")
    tag, near = (
        marks.place(np.array([ORIGIN + 120 * FLOW, ORIGIN + 100 * FLOW + 2 - 2j])) + 16 - 40j
    )
    for act, z in ((QTest.mousePress, tag), (QTest.mouseRelease, near)):
        QTest.mouseMove(marks, at := QPoint(round(z.real), round(z.imag)))
        act(marks, LEFT, NONE, at)
    assert marks.marks[1] == pytest.approx(ORIGIN + 100 * FLOW, abs=0.1)
    for name, value in (("x2", 100), ("x1", 0), ("y1", 0)):
        user.type(f"{name} value", value, enter=False)
    size = marks.window().size()
    user.push("OK")
    assert "Type the value at the mark y₂." in user.texts()
    assert size.width() == marks.window().width() and size.height() <= marks.window().height()
    user.type("y unit", "m", enter=False)
    user.type("y2 value", 50)
    assert not user.editor.curve.nodes and user.editor.document.y_axis.unit == "m"

    user.keys("T")
    user.click((30, HEAD["Impeller 170 mm"](30)))
    assert user.editor.curve.nodes.x[0] == 0
    flow = np.linspace(0, 114, 50)
    assert user.window.spline(flow) == pytest.approx(HEAD["Impeller 170 mm"](flow), abs=0.5 / 9)
    pick_file(tmp_path / "pump.batten")
    user.keys("Ctrl+S")
    assert load_document(tmp_path / "pump.batten").backdrop == user.editor.document.backdrop
    user.keys("Ctrl+Z")
    assert not user.editor.curve.nodes


def test_an_opened_picture_starts_a_document_and_takes_nodes_by_hand(start, chart):
    user = start(chart)
    calibrating()
    user.push("Cancel")
    user.double_click((300, 200))
    assert user.editor.curve.nodes.x == pytest.approx([300], abs=3)
    assert any("Not calibrated" in text for text in user.texts())


def test_a_dropped_picture_goes_behind_the_users_curve(user, chart):
    user.drag(user.node(1), (2, 7))
    curves, content = user.editor.document.curves, QMimeData()
    content.setUrls([QUrl.fromLocalFile(str(chart))])
    user.window.dropEvent(QDropEvent(QPointF(9, 9), Qt.DropAction.CopyAction, content, LEFT, NONE))
    calibrating()
    user.push("Cancel")
    assert user.editor.document.curves == curves
    assert user.editor.document.backdrop.content == chart.read_bytes()


def test_a_right_click_traces_into_a_new_curve_and_escape_cancels(example):
    example.keys("T", "Esc")
    example.click((100, HEAD["System"](100)))
    assert len(example.editor.document.curves) == 1
    example.right_click((100, HEAD["System"](100)), "Trace This Line")
    assert len(example.editor.document.curves) == 2
    assert example.window.spline(50) == pytest.approx(18, abs=0.03)
    assert len(example.editor.curve.nodes) <= 3  # it is a parabola, whatever its pixels do


def test_another_scale_says_that_it_changes_what_the_picture_shows(start):
    document = load_document(example_path("pump-chart"))
    calibration = replace(document.backdrop.calibration, values=(0, 120, 10, 60))
    user = start(replace(document, backdrop=replace(document.backdrop, calibration=calibration)))
    user.menu("Logarithmic y")
    assert "picture is now read on this scale" in user.message
    user.push("Undo")
    assert user.editor.document.logs == (False, False)


def test_a_shift_click_adds_to_the_trace(example):
    before = len(example.editor.curve.fit.data)
    example.keys("T")
    example.click((60, HEAD["Impeller 200 mm"](60)), SHIFT)
    assert len(example.editor.document.curves) == 1
    assert len(example.editor.curve.fit.data) == pytest.approx(2 * before, rel=0.05)
    assert example.window.spline(50) == pytest.approx(42.875, abs=0.03)


def test_a_trace_that_rises_a_little_is_fitted_again_to_keep_falling(start):
    document = load_document(example_path("pump-chart"))
    x = document.curve.fit.data.x
    bump = replace(document.curve.fit.data, y=44 + 0.03 * x - 0.0024 * x**2)
    curve = replace(document.curve.with_fit(data=bump), limits=limits_of({"falling": 0.0}))
    user = start(fit_curve(document.with_curve(curve), Automatic()).document)
    user.keys("L")
    assert user.window.spline(x, 1).max() < 1e-9
    assert user.window.spline(x) == pytest.approx(bump.y, abs=1 / 9)


def test_the_picture_is_faded_hidden_and_removed(example):
    assert shows_picture(example)
    strong = example.picture().std()
    example.find("Opacity").setFocus()
    example.keys("Left", "Left")
    assert example.picture().std() < strong
    example.push("Show")
    assert not shows_picture(example)
    example.push("Remove Picture")
    assert example.editor.document.backdrop is None
    assert example.window.docks.sections["Picture"].isHidden()


def test_the_legend_lies_on_plain_paper_over_a_picture(example):
    example.wheel((60, 25), 8)
    view = example.canvas.port()
    rows = example.picture()[int(view.top) + 2 :, int(view.right) - 150 : int(view.right) - 2]
    assert np.ptp(rows[:16]) == 0 and np.ptp(rows[40:]) > 20


def test_empty_plots_forget_the_range_of_the_curve_before(example):
    example.keys("Ctrl+N")
    _, *strips = example.window.plots.plots
    assert strips and all(strip.port().ranges[1] == (-1.5, 1.5) for strip in strips)


def test_a_damaged_picture_is_refused_and_nothing_is_lost(user, tmp_path, pick_file):
    before = user.editor.document
    pick_file(tmp_path / "chart.png")
    (tmp_path / "chart.png").write_text("x,y")
    user.keys("Ctrl+O")
    assert "chart.png is neither PNG nor JPEG" in user.message and user.editor.document == before


def test_cells_that_come_with_a_picture_are_pasted_as_a_table(user):
    content = QMimeData()
    content.setText("0\t1\n1\t3\n2\t2\n")
    content.setImageData(pump_chart())
    QApplication.clipboard().setMimeData(content)
    user.keys("Ctrl+V")
    QApplication.clipboard().clear()
    settle()
    assert user.editor.document.backdrop is None and len(user.editor.document.curves) == 2
