"""Prints the times of docs/limits.md: python -m benchmarks.limits"""

import os
from collections.abc import Iterator
from dataclasses import replace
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


def frames() -> Iterator[Result]:
    plain = Bench(20)
    for name, make in (("no overshoot", without_overshoot), ("S ≥ 0", above_zero)):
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
            yield Result(work, "the plain frame at 20 nodes", ours, theirs, 3, faster=False)
            bench.close()
    plain.close()


def growth() -> Result:
    large, small = in_turn(without_overshoot(10**4).solve, without_overshoot(10**3).solve, rounds=3)
    return Result("No overshoot on 10⁴ nodes, from scratch", "10³", large, small, 15, faster=False)


def main() -> None:
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with TemporaryDirectory() as folder:  # so that the user's own layout plays no part
        os.environ.update(XDG_CONFIG_HOME=folder, XDG_DATA_HOME=folder)
        _ = QApplication([])
        print("| Work | Batten | Beside | Its time | Ratio | Target |\n" + "| --- " * 6 + "|")
        for result in frames():
            print(result.row(), flush=True)
        print(growth().row())


if __name__ == "__main__":
    main()
