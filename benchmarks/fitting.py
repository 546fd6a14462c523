"""Knots against SciPy's FITPACK at the same largest error, and how the time of a fit grows.

    python -m benchmarks.fitting [FILE[:X:Y] ...]

Each FILE is a table to fit besides the generated data, with X and Y naming its columns. If one
is named titanium, it is taken for de Boor's data, and is also fitted with 7 nodes.
"""

import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.interpolate import splev, splrep

from core import BattenError, fit
from core.arrays import Floats
from core.importing.tables.importer import read_table
from core.importing.tables.options import ImportOptions

SHARES = (1e-2, 1e-3)
"""The tolerances, as shares of the range of y."""


class Case(NamedTuple):
    name: str
    group: str
    x: Floats
    y: Floats
    tolerance: float


def generated_cases() -> Iterator[Case]:
    x = np.linspace(0, 1, 1000)
    shapes = {
        "sine": ("smooth", np.sin(20 * x)),
        "exponential": ("smooth", np.exp(4 * x)),
        "chirp": ("smooth", np.sin(60 * x * x)),
        "damped wave": ("smooth", np.exp(-4 * x) * np.cos(40 * x)),
        "Runge": ("peaked", 1 / (1 + 25 * (2 * x - 1) ** 2)),
        "two peaks": ("peaked", _two_peaks(x)),
        "square root": ("peaked", np.sqrt(x)),
        "step": ("peaked", np.where(x > 0.4, 1.0, 0.0)),
    }
    for name, (group, y) in shapes.items():
        for share in (*SHARES, 1e-5):
            yield Case(name, group, x, y, share * float(np.ptp(y)))
    random = np.random.default_rng(0)
    for name in ("sine", "two peaks"):
        y = shapes[name][1] + random.normal(0, 0.01, len(x))
        for tolerance in (0.04, 0.02, 0.005):
            yield Case(f"{name}, σ = 0.01", "noisy", x, y, tolerance)


def table_cases(argument: str) -> Iterator[Case]:
    name, *columns = [argument] if Path(argument).exists() else argument.rsplit(":", 2)
    options = ImportOptions(
        x=columns[0] if columns else None, y=tuple(columns[1:]), kind="graph", repeats="mean"
    )
    points = read_table(Path(name), options).document.curve.nodes
    for share in SHARES:
        yield Case(Path(name).stem, "real", points.x, points.y, share * float(np.ptp(points.y)))


def fitpack_knots(x: Floats, y: Floats, tolerance: float) -> int:
    """The fewest distinct knots with which FITPACK meets the tolerance, over a search for s.

    Its largest error is not monotone in s, so this scans s, and then scans round the best again.
    """
    best, best_s = len(x) - 2, 0.0  # with s = 0 it interpolates
    scan = len(x) * tolerance**2 * np.geomspace(1, 1e-4, 120)  # any larger s must miss a point
    for _ in range(2):
        for s in scan:
            spline = splrep(x, y, s=s, full_output=True)[0]
            knots = len(np.unique(spline[0]))
            if knots > 1.2 * best:  # a smaller s only adds knots
                break
            if knots < best and np.abs(splev(x, spline) - y).max() <= tolerance:
                best, best_s = knots, s
        scan = best_s * np.geomspace(2, 0.8, 60)
    return best


def growth_ratio() -> float:
    """The time to fit 10⁵ points over the time to fit 10⁴ of the same shape."""
    seconds = []
    for count in (10_000, 100_000):
        x = np.linspace(0, 1, count)
        y = _two_peaks(x) + np.random.default_rng(0).uniform(-1e-3, 1e-3, count)
        seconds.append(min(_timed_fit(x, y, 2e-3)[1] for _ in range(3)))
    return seconds[1] / seconds[0]


def main(arguments: list[str]) -> None:
    cases = [*generated_cases(), *(case for name in arguments for case in table_cases(name))]
    ratios: dict[str, list[float]] = {}
    print(f"{'data':36}{'points':>7}{'tolerance':>11}{'Batten':>8}{'FITPACK':>9}  ratio  seconds")
    for name, group, x, y, tolerance in cases:
        (ours, seconds), theirs = _timed_fit(x, y, tolerance), fitpack_knots(x, y, tolerance)
        for key in ("all", group):
            ratios.setdefault(key, []).append(ours / theirs)
        counts = f"{len(x):7}{tolerance:11.3g}{ours:8}{theirs:9}"
        print(f"{name:36}{counts}{ours / theirs:7.2f}{seconds:9.2f}", flush=True)
    for group, values in ratios.items():
        mean = np.exp(np.log(values).mean())
        print(f"{group}, {len(values)} cases: geometric mean {mean:.3f}, worst {max(values):.2f}")
    for case in [case for case in cases if case.name == "titanium"][:1]:
        norm = np.linalg.norm(fit(case.x, case.y, nodes=7)(case.x) - case.y)
        print(f"Titanium with 7 nodes: residual norm {norm:.5f}; the least known is 0.08748")
    print(f"100,000 points take {growth_ratio():.1f} times as long as 10,000")


def _two_peaks(x: Floats) -> Floats:
    return np.exp(-(((x - 0.3) / 0.01) ** 2)) + 0.5 / (1 + ((x - 0.7) / 0.02) ** 2)


def _timed_fit(x: Floats, y: Floats, tolerance: float) -> tuple[int, float]:
    """The number of nodes and the processor seconds taken, for a fit that is checked to be good."""
    start = time.process_time()
    spline = fit(x, y, tolerance)
    seconds = time.process_time() - start
    if np.abs(spline(x) - y).max() > tolerance:
        raise AssertionError(f"the fit misses its tolerance of {tolerance}")
    return len(spline.x), seconds


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except BattenError as error:
        sys.exit(str(error))
