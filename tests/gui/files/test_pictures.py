import io
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent, QImage, QImageReader, QPainter, QPen
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from core.document.backdrop import IMAGES, MAX_PIXELS
from core.document.editing.fitting import fit_curve
from core.document.storage.loading import load_document
from core.splines.fitting.goals import Automatic
from gui.files.examples import example_path
from gui.widgets.images import decoded, encoded, stored
from scripts.pump_chart import FLOW, LINES, ORIGIN, line_pixels, pump_chart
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
    assert any("Press Calibrate first" in text for text in user.texts())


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


def traced_flows(user):
    return user.editor.curve.fit.data.x[[0, -1]]


def test_a_trace_is_shortened_by_its_end_and_extended_by_a_previewed_click(example):
    head = HEAD["Impeller 170 mm"]
    example.keys("T")
    example.click((30, head(30)))
    last = traced_flows(example)[1]
    example.drag((last, head(last)), (60, head(60)))
    assert traced_flows(example) == pytest.approx([0, 60], abs=1)
    before = example.colours_near((75, head(75)))
    example.move((90, head(90)))
    assert not np.array_equal(example.colours_near((75, head(75))), before)
    example.click((90, head(90)))
    assert traced_flows(example) == pytest.approx([0, last], abs=1)
    assert len(example.editor.document.curves) == 2
    example.keys("Ctrl+Z")
    assert traced_flows(example)[1] == pytest.approx(60, abs=1)


def test_a_click_on_another_line_or_after_next_line_starts_a_curve(example):
    example.keys("T")
    for name in ("Impeller 170 mm", "System"):
        example.click((100, HEAD[name](100)))
    assert len(example.editor.document.curves) == 3
    example.push("Trace the Next Line")
    example.click((100, HEAD["System"](100)))
    assert len(example.editor.document.curves) == 4
    example.push("Done")
    assert not example.editor.display.tracing
    assert not any("Esc stops tracing" in text for text in example.texts())


def test_the_frame_is_dragged_holds_the_trace_and_is_reset(example):
    example.keys("T")
    example.click((30, HEAD["Impeller 170 mm"](30)))
    example.drag((0, 22), (15, 22))
    assert traced_flows(example)[0] == pytest.approx(15.5, abs=0.6)  # it may start in a gap
    assert example.editor.document.backdrop.frame[0].real == pytest.approx(
        (ORIGIN + 15 * FLOW).real, abs=2
    )
    example.push("Reset Frame")
    assert example.editor.document.backdrop.frame == ()


def test_a_shift_click_steers_a_trace_from_a_saved_document(start):
    document = load_document(example_path("pump-chart"))
    data = document.curve.fit.data
    short = document.curve.with_fit(data=data.take(data.x < 50))
    user = start(fit_curve(document.with_curve(short), Automatic()).document)
    user.keys("T")
    user.click((90, HEAD["Impeller 200 mm"](90)), SHIFT)
    assert len(user.editor.document.curves) == 1
    assert traced_flows(user) == pytest.approx(data.x[[0, -1]], abs=0.5)


def test_a_doubtful_stretch_is_shaded_until_the_curve_is_changed(start):
    document, image, head = load_document(example_path("pump-chart")), pump_chart(), HEAD["System"]
    at = complex(line_pixels("System", np.array(30.0)))
    with QPainter(image) as painter:
        painter.fillRect(round(at.real) - 14, round(at.imag) - 14, 28, 28, Qt.GlobalColor.white)
    user = start(replace(document, backdrop=replace(document.backdrop, content=encoded(image))))
    user.keys("T")
    user.click((100, head(100)))
    user.keys("Esc")
    assert "the picture shows no line under it" in user.message

    def shaded():
        red, _, blue = user.colours_near((30, head(30)), 4).astype(int).T[:3]
        return np.median(np.abs(red - blue)) > 30

    assert shaded()
    user.drag(user.node(0), (0, 2))
    assert not shaded()


def test_a_click_on_a_covered_stretch_confirms_the_trace_and_adds_no_curve(start):
    document, image, head = load_document(example_path("pump-chart")), pump_chart(), HEAD["System"]
    with QPainter(image) as painter:
        painter.setPen(QPen(Qt.GlobalColor.magenta, 5))
        over = line_pixels("System", np.linspace(26, 34, 9))
        painter.drawPolyline([QPointF(z.real, z.imag) for z in over])
    user = start(replace(document, backdrop=replace(document.backdrop, content=encoded(image))))
    user.keys("T")
    user.click((100, head(100)))
    assert "was added" in user.message and "something else covers the line" in user.message
    user.click((30, head(30)))
    assert len(user.editor.document.curves) == 2 and user.message.startswith("Traced with")
    assert user.window.spline(10) == pytest.approx(head(10), abs=0.1)


def test_the_picture_keeps_still_and_a_green_line_is_traced_in_green(example):
    place = example.at((100, HEAD["System"](100)))
    example.keys("T")
    example.click(place)
    example.push("Done")
    assert example.at((100, HEAD["System"](100))) == place
    assert example.editor.curve.colour == "#009e73"


def test_the_name_of_a_mark_in_the_pictures_corner_is_in_sight(start, chart):
    user = start(chart)
    calibrating()
    view = user.find("Marks")
    view.marks[3] = complex(view.backdrop.width, 0)
    assert view.tags[3].imag > 11 and view.tags[3].real < view.width() - 11
    user.push("Cancel")


def saved_by_pillow(path):
    if path.suffix[1:].encode() not in QImageReader.supportedImageFormats():
        pytest.skip("Qt has no plugin for it")
    image = pytest.importorskip("PIL.Image").open(io.BytesIO(encoded(pump_chart())))
    image.convert("RGB").save(path)
    return path


def test_a_gif_is_opened(qapp, start, tmp_path):
    user = start(saved_by_pillow(tmp_path / "pump.gif"))
    calibrating()
    user.push("Cancel")
    assert user.editor.document.backdrop.width == pump_chart().width()


@pytest.mark.parametrize("name", ["a.bmp", "a.ppm", "a.tiff", "a.webp", "a.tga"])
def test_any_format_that_qt_reads_is_kept_as_png(qapp, tmp_path, name):
    content = stored(saved_by_pillow(tmp_path / name).read_bytes(), name)
    assert content.startswith(b"\x89PNG") and decoded(content, name).size() == pump_chart().size()


def test_each_format_that_qt_reads_has_its_suffix_listed(qapp):
    known = {f".{each.data().decode()}" for each in QImageReader.supportedImageFormats()}
    assert known - set(IMAGES) <= {".svg", ".svgz", ".pdf"}


def test_a_deep_picture_is_not_held_to_qts_allocation_limit(qapp):
    image = QImage(500, 500, QImage.Format.Format_RGBX64)
    image.fill(Qt.GlobalColor.red)
    QImageReader.setAllocationLimit(1)
    assert decoded(encoded(image)).size() == image.size()
    assert QImageReader.allocationLimit() * 2**20 > 8 * MAX_PIXELS


def test_a_pdf_is_met_with_the_advice_to_paste_a_screenshot(user, tmp_path, pick_file):
    pick_file(tmp_path / "sheet.pdf")
    (tmp_path / "sheet.pdf").write_text("%PDF-1.4")
    user.menu("Add Picture…")
    assert "Paste a screenshot of the chart" in user.message


def test_a_trace_that_rises_a_little_is_fitted_again_to_keep_falling(start):
    document = load_document(example_path("pump-chart"))
    x = document.curve.fit.data.x
    bump = replace(document.curve.fit.data, y=44 + 0.03 * x - 0.0024 * x**2)
    curve = replace(document.curve.with_fit(data=bump), limits=limits_of({"falling": 0.0}))
    user = start(fit_curve(document.with_curve(curve), Automatic()).document)
    user.keys("L")
    assert user.window.spline(x, 1).max() < 1e-9
    assert user.window.spline(x) == pytest.approx(bump.y, abs=1 / 9)


def test_cancelling_while_a_fits_limits_are_solved_changes_nothing(start, monkeypatch):
    document = load_document(example_path("pump-chart"))
    user = start(document.with_curve(replace(document.curve, limits=limits_of({"falling": 0.0}))))
    monkeypatch.setattr("gui.state.constraints.Scene", lambda _: user.editor.tasks.cancel())
    user.keys("L")
    assert "Cancelled" in user.message
    assert not user.editor.curve.keep_limits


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
    assert example.window.docks.design_tabs.current != "Picture"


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
    assert "chart.png is not a picture" in user.message and user.editor.document == before


def test_cells_that_come_with_a_picture_are_pasted_as_a_table(user):
    content = QMimeData()
    content.setText("0\t1\n1\t3\n2\t2\n")
    content.setImageData(pump_chart())
    QApplication.clipboard().setMimeData(content)
    user.keys("Ctrl+V")
    QApplication.clipboard().clear()
    settle()
    assert user.editor.document.backdrop is None and len(user.editor.document.curves) == 2
