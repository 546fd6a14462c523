"""What needs a process of its own: the start, and memory. Memory is read from Linux's /proc."""

import compileall
import subprocess
import sys
from pathlib import Path

from benchmarks.timing import Result, in_turn

_ROOT = Path(__file__).resolve().parents[1]

# Each program leaves at the end of its first paint.
_LEAVE = """
import os
def leave_after(kind):
    from PySide6.QtCore import QTimer
    paint = kind.paintEvent
    kind.paintEvent = lambda *given: (paint(*given), QTimer.singleShot(0, lambda: os._exit(0)))[0]
"""
_OURS = f"""{_LEAVE}
import main
from gui import application
def import_pyqtgraph(usual=application.import_pyqtgraph):
    usual()
    from gui.plots.plot import Plot
    leave_after(Plot)
application.import_pyqtgraph = import_pyqtgraph
main.main([])
"""
_EMPTY = f"""{_LEAVE}
import PySide6.QtCore
import pyqtgraph as pg
leave_after(pg.GraphicsView)
application = pg.mkQApp()
plot = pg.PlotWidget()
plot.resize(1280, 720)
plot.show()
application.exec()
"""
_MEMORY = """
import os, sys, time
from PySide6.QtWidgets import QApplication
application = QApplication([])
from benchmarks.driver import Bench, settle
from core.analysis.measures import arcs
count = int(sys.argv[1])
bench = Bench(count)
for _ in range(200 if count > 2 else 0):
    pointer = bench.pointer()
    pointer.press(); pointer.move(); pointer.release()
    bench.node += count // 1000
arcs(bench.window.editor.live).refresh()
settle()
status = dict(line.split(":") for line in open("/proc/self/status"))
print(*(int(status[key].split()[0]) * 1024 / 1e6 for key in ("VmRSS", "VmHWM")), flush=True)
os._exit(0)
"""


def _run(program: str, *arguments: str) -> str:
    command = [sys.executable, "-c", program, *arguments]
    return subprocess.run(command, cwd=_ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout


def start() -> Result:
    """With our bytecode cached, as it is after an install, and as pyqtgraph's is."""
    for package in ("core", "gui"):
        compileall.compile_dir(_ROOT / package, quiet=1)
    ours, theirs = in_turn(lambda: _run(_OURS), lambda: _run(_EMPTY), rounds=15)
    return Result(
        "Start to first paint", "an empty pyqtgraph window", ours, theirs, 1.25, faster=False
    )


def memory(count: int) -> tuple[float, float]:
    """The megabytes beyond the empty editor's after 200 drags: resident, and at the peak."""
    empty = float(_run(_MEMORY, "2").split()[0])
    resident, peak = map(float, _run(_MEMORY, str(count)).split())
    return resident - empty, peak - empty
