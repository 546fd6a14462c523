"""Prints the tables of docs/performance.md: python -m benchmarks"""

import os
import platform
import sys
from tempfile import TemporaryDirectory

import numpy as np
import PySide6
import scipy
from PySide6.QtWidgets import QApplication

from benchmarks import fitting, frames, mathematics, processes
from benchmarks.driver import Bench
from benchmarks.timing import duration, power

_MOST_MEGABYTES = 300
_SIZES = (10**3, 10**4, 10**5, 10**6, 5 * 10**6)


def print_targets() -> None:
    print("| Work | Batten | Beside | Its time | Ratio | Target |\n" + "| --- " * 6 + "|")
    tables = mathematics.results, frames.results, frames.real_documents, frames.adding_and_deleting
    for results in (*tables, frames.bands, lambda: [processes.start()]):
        for result in results():
            print(result.row(), flush=True)
    growth = fitting.growth_ratio()
    missed = "" if growth <= 12 else ", **missed**"
    print(f"| Fitting 10⁵ points | | fitting 10⁴ | | {growth:.3g}× as long | ≤ 12{missed} |")
    if sys.platform == "linux":
        resident, peak = processes.memory(10**6)
        missed = "" if resident <= _MOST_MEGABYTES else ", **missed**"
        print(
            f"| Memory, 10⁶ nodes after 200 drags | | the empty editor | | {resident:.0f} MB more "
            f"({peak:.0f} at the peak) | ≤ {_MOST_MEGABYTES}{missed} |"
        )


def print_growth() -> None:
    print("| Nodes | Solve | Re-solve | Read CSV | Drag frame | Release | Undo | Pan | Memory |")
    print("| --- " * 9 + "|")
    small = Bench(20)
    for count in _SIZES:
        times = [
            work(count).ours
            for work in (mathematics.solving, mathematics.resolving, mathematics.reading)
        ]
        bench = Bench(count)
        times.append(frames.drag_frames(bench, small)[0])
        others = {name: own for name, (own, _) in frames.other_gestures(bench, small).items()}
        bench.close()
        cells = [duration(t) for t in (*times, others["Release"], others["Undo"], others["Pan"])]
        memory = f"{processes.memory(count)[0]:.0f} MB" if sys.platform == "linux" else ""
        print(f"| {power(count)} | {' | '.join(cells)} | {memory} |", flush=True)
    small.close()


def main() -> None:
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with TemporaryDirectory() as folder:  # so that the user's own layout plays no part
        os.environ.update(XDG_CONFIG_HOME=folder, XDG_DATA_HOME=folder)
        application = QApplication([])
        print(
            f"{platform.machine()}, {os.cpu_count()} cores; Python {platform.python_version()}, "
            f"numpy {np.__version__}, SciPy {scipy.__version__}, PySide6 {PySide6.__version__} "
            f"({application.platformName()})\n"
        )
        print_targets()
        print()
        print_growth()


if __name__ == "__main__":
    main()
