"""Prints the table of docs/methods.md: python -m benchmarks.tracing. It needs matplotlib."""

import os
from collections.abc import Iterator
from dataclasses import replace
from tempfile import TemporaryDirectory

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication
from scipy.spatial import KDTree

from benchmarks.charts import Chart, Style, draw_chart, random_lines
from benchmarks.driver import Bench
from benchmarks.timing import in_turn
from core.arrays import Complexes, Floats
from core.document.backdrop import Backdrop
from core.document.model import Document
from core.document.storage.loading import load_document
from core.errors import BattenError
from core.importing.charts.tracing import trace_line
from core.splines.axes import Axis
from gui.files.examples import example_path
from gui.widgets.images import decoded, encoded

_CHARTS = 4  # of each style and format, with three lines each
_RMS, _WORST = 0.5, 2.0  # the targets, in pixels
_BLACK, _DASHED = ("k", "k", "k"), ("-", "--", ":")
_STYLES = {
    "Three colours": Style(),
    "Three colours: solid, dashed and dotted": Style(("C3", "C0", "C2"), _DASHED),
    "Three colours, log axes, turned by 1.5°": Style(log=True, turn=1.5),
    "One black line of three, on a black grid": Style(("k", "C0", "C1"), grid="k"),
    "Three black lines on a black grid": Style(_BLACK, grid="k"),
    "The same, as thin as the grid": Style(_BLACK, grid="k", width=0.8),
}


def _distances(points: Complexes, line: Complexes) -> Floats:
    fine = np.interp(np.arange(20 * len(line) - 19) / 20, np.arange(len(line)), line)
    return KDTree(np.c_[fine.real, fine.imag]).query(np.c_[points.real, points.imag])[0]


def errors(chart: Chart, line: Complexes, click: complex, log: bool) -> tuple[float, ...]:
    """The RMS and the largest distance between the fitted curve and the true line, both ways, and
    how much of that line lies beyond the curve's ends. All are in pixels.
    """
    axis, (height, width, _) = Axis(scale="log" if log else "linear"), chart.pixels.shape
    backdrop = Backdrop(chart.content, width, height, chart.calibration)
    document = Document(x_axis=axis, y_axis=axis, backdrop=backdrop)
    try:
        shape = trace_line(document, chart.pixels, click, 5).document.solve()
    except BattenError:
        return np.inf, np.inf, np.inf
    z = shape.position(np.linspace(shape.knots[0], shape.knots[-1], 4000))
    place = chart.calibration.placement(axis, axis)
    fitted, x = place.inverse(z), place(line).real
    spanned = (x >= z[0].real) & (x <= z[-1].real)
    away = np.append(_distances(fitted, line), _distances(line[spanned], fitted))
    return np.sqrt(np.mean(away**2)), away.max(), np.abs(np.diff(line))[~spanned[1:]].sum()


def traces(style: Style, jpeg: bool) -> Iterator[tuple[float, ...]]:
    """Each click is up to 2 pixels off its line, and at least 12 from the other lines."""
    for seed in range(_CHARTS):
        random = np.random.default_rng(200 + seed)
        chart = draw_chart(random_lines(random), style, jpeg)
        for line in chart.lines[: 1 if style.colours[:2] == ("k", "C0") else 3]:
            others = [_distances(line[::20], o) for o in chart.lines if o is not line]
            click = random.choice(line[::20][np.min(others, axis=0) > 12])
            yield errors(chart, line, click + complex(*random.uniform(-1.4, 1.4, 2)), style.log)


def print_costs() -> None:
    """In the editor, with a picture of 11 million pixels beside none."""
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with TemporaryDirectory() as folder:
        os.environ.update(XDG_CONFIG_HOME=folder, XDG_DATA_HOME=folder)
        _ = QApplication([])
        document = load_document(example_path("pump-chart"))
        small = document.backdrop
        assert small is not None
        image = decoded(small.content).scaled(5 * small.width, 5 * small.height)
        marks = replace(small.calibration, marks=tuple(5 * z for z in small.calibration.marks))
        large = Backdrop(encoded(image), image.width(), image.height(), marks)
        benches = [Bench(replace(document, backdrop=backdrop)) for backdrop in (large, None)]
        for work, button in (
            ("A drag", Qt.MouseButton.LeftButton),
            ("A pan", Qt.MouseButton.MiddleButton),
        ):
            pointers = [bench.pointer() for bench in benches]
            for pointer in pointers:
                pointer.press(button)
            pictured, plain = in_turn(*(pointer.move for pointer in pointers), rounds=20, burst=10)
            for pointer in pointers:
                pointer.release()
            print(f"{work} frame takes {pictured / plain:.2f} times as long with the picture.")
        for bench in benches:
            bench.close()


def print_accuracy() -> None:
    print("| Chart | File | On target | RMS | Largest | Untraced at the ends |")
    print("| --- " * 6 + "|")
    for title, style in _STYLES.items():
        for jpeg in (False, True):
            found = np.array(list(traces(style, jpeg)))
            met = f"{(found[:, :2] <= (_RMS, _WORST)).all(axis=1).sum()} of {len(found)}"
            figures = " | ".join(f"{np.median(part):.2f}, {part.max():.2f}" for part in found.T)
            print(f"| {title} | {'JPEG' if jpeg else 'PNG'} | {met} | {figures} |", flush=True)


if __name__ == "__main__":
    print_accuracy()
    print_costs()
