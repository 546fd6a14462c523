"""The editor's frames, from a mouse event to the finished paint."""

import statistics
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np
from PySide6.QtCore import Qt

from benchmarks.documents import DOCUMENTS
from benchmarks.driver import Bench, Pointer, settle
from benchmarks.stock import StockEditor
from benchmarks.timing import Result, in_turn, power, seconds
from core.document.curve import Curve
from core.document.editing.edits import change_fit
from core.document.editing.fitting import fit_curve
from core.document.model import Document
from core.splines.fitting.goals import Automatic
from core.splines.points import Points
from gui.shell import commands
from gui.state import verbs

_STOCK, _SMALL = "the stock program", "our frame at 20 nodes"
_LARGE = 1400, 900


def drag_frames(bench: Bench, small: Bench, span: tuple[float, float] | None = None) -> list[float]:
    """The time of a frame: ours, ours at 20 nodes, and the stock program's on the same nodes."""
    stock = StockEditor(bench.x, bench.y, bench.node, bench.window.plots.size())
    if span:
        stock.show_x(*span)
    settle()
    pointers = [bench.pointer(), small.pointer(), Pointer(stock.canvas.viewport(), 300 + 150j)]
    for pointer in pointers:
        pointer.press()
    before = bench.window.editor.plot
    times = in_turn(
        *(pointer.move for pointer in pointers), rounds=6 if len(bench.x) > 10**4 else 40, burst=10
    )
    assert bench.window.editor.plot is not before, "the pointer missed the node"
    for pointer in pointers[:2]:
        pointer.release()
    stock.close()
    return times


def other_gestures(bench: Bench, small: Bench) -> dict[str, tuple[float, float]]:
    """The time of each, and of the frames at 20 nodes that took turns with it."""
    times: dict[str, list[tuple[float, float]]] = defaultdict(list)
    bench.finish_idle_work()  # or it would slow the peer
    plain = small.pointer()
    plain.press()

    def take(name: str, work: Callable[[], object]) -> None:
        times[name].append((seconds(work), in_turn(plain.move, rounds=1, burst=5)[0]))

    for _ in range(15):
        bench.window.editor.select([])
        pointer = bench.pointer()
        take("Press", pointer.press)
        pointer.move()
        take("Release", pointer.release)
        take("Undo", bench.undo)
    pointer = bench.pointer()
    pointer.press(Qt.MouseButton.MiddleButton)
    for _ in range(40):
        take("Pan", lambda: pointer.move(1 + 1j))
    pointer.release()
    for _ in range(40):
        take("Zoom", pointer.wheel)
    plain.release()
    return {name: tuple(np.median(pairs, axis=0)) for name, pairs in times.items()}


def results() -> Iterator[Result]:
    small = Bench(20)
    for count in (20, 1000):
        bench = Bench(count)
        ours, _, stock = drag_frames(bench, small)
        yield Result(f"A drag frame, {power(count)} nodes", _STOCK, ours, stock, 1)
        bench.close()
    bench = Bench(10**6)
    for view in ("whole", "zoomed in"):
        ours, at_twenty, stock = drag_frames(
            bench, small, None if view == "whole" else bench.zoom_in()
        )
        yield Result(f"A drag frame, 10⁶ nodes, {view}", _SMALL, ours, at_twenty, 2, faster=False)
        yield Result("The same frame", _STOCK, ours, stock, 10)
        for name, (taken, plain) in other_gestures(bench, small).items():
            yield Result(f"{name}, 10⁶ nodes, {view}", _SMALL, taken, plain, 5, faster=False)
    bench.close()
    small.close()


def real_documents() -> Iterator[Result]:
    """In a window of 1400×900, each with the panels that it brings forward."""
    small = Bench(20, _LARGE)
    for name, (make, target) in DOCUMENTS.items():
        bench = Bench(make(), _LARGE)
        bench.finish_idle_work()
        pointers, before = [bench.pointer(), small.pointer()], bench.window.editor.document
        for pointer in pointers:
            pointer.press()
        ours, plain = in_turn(*(pointer.move for pointer in pointers), rounds=15, burst=10)
        for pointer in pointers:
            pointer.release()
        assert bench.window.editor.curve.nodes is not before.curve.nodes, "the pointer missed"
        yield Result(f"A drag frame, {name}", _SMALL, ours, plain, target, faster=False)
        bench.close()
    small.close()


def bands() -> Iterator[Result]:
    """A fit's frame with both bands shaded, beside that of the same fit with no band."""
    x, random = np.linspace(0, 20, 2000), np.random.default_rng(0)
    noisy = Document((Curve(Points(x, np.sin(x) + random.normal(0, 0.3, len(x)))),))
    fitted = replace(fit_curve(noisy, Automatic()).document, bands="both")
    benches = [Bench(each) for each in (fitted, change_fit(fitted, band=None))]
    pointers = [bench.pointer() for bench in benches]
    for pointer in pointers:
        pointer.press()
    shaded, plain = in_turn(*(pointer.move for pointer in pointers), rounds=40, burst=10)
    for pointer, bench in zip(pointers, benches, strict=True):
        pointer.move()
        pointer.release()
        assert bench.window.editor.history.undo_label, "the pointer missed"
        bench.close()
    yield Result("A drag frame, a fit with both bands", "no band", shaded, plain, 1.1, faster=False)


def adding_and_deleting() -> Iterator[Result]:
    """From the key to the finished paint, at the middle of 10⁶ nodes."""
    small, bench = Bench(20, _LARGE), Bench(10**6, _LARGE)
    bench.finish_idle_work()
    pointer, editor = small.pointer(), bench.window.editor
    pointer.press()

    def add() -> None:
        editor.select([bench.node])
        commands.insert(bench.window)
        settle()

    def delete() -> None:
        verbs.delete(editor)
        settle()

    rounds = [
        (seconds(add), seconds(delete), in_turn(pointer.move, rounds=1, burst=10)[0])
        for _ in range(15)
    ]
    assert editor.history.undo_label == "Delete Node", "nothing was edited"
    adding, deleting, plain = map(statistics.median, zip(*rounds, strict=True))
    for name, taken in (("Adding", adding), ("Deleting", deleting)):
        yield Result(f"{name} one node of 10⁶", _SMALL, taken, plain, 15, faster=False)
    pointer.release()
    bench.close()
    small.close()
