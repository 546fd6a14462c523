"""Prints the times of docs/methods.md: python -m benchmarks.limits"""

import os
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from tempfile import TemporaryDirectory

import numpy as np
from PySide6.QtWidgets import QApplication

from benchmarks.documents import trace
from benchmarks.driver import Bench
from benchmarks.timing import Result, in_turn, power
from core.document.curve import Curve
from core.document.model import Document
from core.splines.limits.limit import Limit
from core.splines.points import Points


def without_overshoot(count: int) -> Document:
    """The noisy trace, on which nearly every segment presses."""
    document = trace(count)
    return document.with_curve(
        replace(document.curve, limits=(Limit("no_overshoot"),), keep_limits=True)
    )


def above_zero(count: int) -> Document:
    """Peaks between values near 0, with room under the middle node for the drag."""
    x = trace(count).curve.nodes.x
    y = np.random.default_rng(count).exponential(size=count) ** 2
    y[count // 2] = y.max() / 3
    return Document((Curve(Points(x, y), limits=(Limit("y_min", 0),), keep_limits=True),))


def rising_in_steps(count: int) -> Document:
    """Steep and nearly level segments in turn, with room round the middle node for the drag."""
    steps = np.where(np.arange(count) % 2, 1, 0.05) * np.random.default_rng(1).uniform(
        0.5, 1.5, count
    )
    steps[count // 2 : count // 2 + 2] += 2
    nodes = Points(np.arange(float(count)), steps.cumsum())
    return Document((Curve(nodes, limits=(Limit("rising"),), keep_limits=True),))


CASES = {"rising in steps": rising_in_steps, "no overshoot": without_overshoot, "S ≥ 0": above_zero}


def frames() -> Iterator[Result]:
    plain = Bench(20)
    for name, make in CASES.items():
        for count in (20, 1000):
            bench = Bench(make(count))
            pointers, live = [bench.pointer(), plain.pointer()], bench.window.editor.live
            assert live is not None
            for pointer in pointers:
                pointer.press()
            before = live.shape
            ours, theirs = in_turn(*(pointer.move for pointer in pointers), rounds=20, burst=10)
            assert live.shape is not before and live.shape_differs, "no limit was pressing"
            for pointer in pointers:
                pointer.release()
            work = f"A drag frame, {name}, {power(count)} nodes"
            yield Result(work, "the plain frame at 20 nodes", ours, theirs, 2.5, faster=False)
            bench.close()
    plain.close()


def from_scratch() -> Iterator[Result]:
    for name, make in CASES.items():
        document = make(10**4)
        (ours,), (plain,) = (
            in_turn(document.solve, rounds=3),
            in_turn(document.ordinary, rounds=200),
        )
        yield Result(f"10⁴ nodes, {name}", "the plain solve", ours, plain, 5000, faster=False)


def main() -> None:
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with TemporaryDirectory() as folder:  # so that the user's own layout plays no part
        os.environ.update(XDG_CONFIG_HOME=folder, XDG_DATA_HOME=folder)
        _ = QApplication([])
        print("| Work | Batten | Beside | Its time | Ratio | Target |\n" + "| --- " * 6 + "|")
        for result in chain(frames(), from_scratch()):
            print(result.row(), flush=True)


if __name__ == "__main__":
    main()
