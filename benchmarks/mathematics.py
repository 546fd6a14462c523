"""Solving, evaluating, re-solving and reading, beside SciPy and numpy."""

import statistics
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from scipy.interpolate import CubicSpline

from benchmarks.timing import Result, in_turn, noisy_trace, power
from core import interpolate
from core.importing.tables.importer import read_table
from core.splines.interpolation.rules import Rules
from core.splines.live.curve import LiveGraph

_SCIPY = "SciPy's `CubicSpline`"


def solving(count: int) -> Result:
    x, y = noisy_trace(count)
    ours, theirs = in_turn(
        lambda: interpolate(x, y).coefficients,
        lambda: CubicSpline(x, y, bc_type="natural").c,
        rounds=9,
        burst=max(1, min(50, 200_000 // count)),
    )
    return Result(f"`interpolate`, {power(count)} nodes", _SCIPY, ours, theirs, 1.2)


def evaluating(count: int) -> Result:
    x, y = noisy_trace(count)
    at = np.linspace(x[0], x[-1], 10**6)
    spline, peer = interpolate(x, y), CubicSpline(x, y, bc_type="natural")
    ours, theirs = in_turn(lambda: spline(at), lambda: peer(at), rounds=15)
    return Result(f"10⁶ sorted points on {power(count)} nodes", _SCIPY, ours, theirs, 1)


def resolving(count: int) -> Result:
    x, y = noisy_trace(count)
    live, random = LiveGraph(x, y, Rules()), np.random.default_rng(0)
    node = np.array([count // 2])
    ours, theirs = in_turn(
        lambda: live.move(node, x[node], random.normal(size=1)),
        lambda: CubicSpline(x, y, bc_type="natural"),
        rounds=3,
        burst=max(3, min(15, 15 * 10**6 // count)),
    )
    return Result(
        f"Re-solving after a move, {power(count)} nodes", "SciPy's rebuild", ours, theirs, 300
    )


def reading(count: int) -> Result:
    with TemporaryDirectory() as folder:
        path = Path(folder, "trace.csv")
        np.savetxt(
            path, np.column_stack(noisy_trace(count)), "%.10g", ",", header="x,y", comments=""
        )
        ours, theirs = in_turn(
            lambda: read_table(path), lambda: np.loadtxt(path, delimiter=",", skiprows=1), rounds=5
        )
    return Result(
        f"Reading a CSV of {power(count)} rows", "`numpy.loadtxt`", ours, theirs, 2, faster=False
    )


def results() -> Iterator[Result]:
    solves = [solving(10**k) for k in range(1, 7)]
    yield from solves
    ours, theirs = (
        statistics.geometric_mean(times) for times in zip(*(r[2:4] for r in solves), strict=True)
    )
    yield Result("The geometric mean of those six", _SCIPY, ours, theirs, 2)
    yield from (evaluating(10**3), evaluating(10**6), resolving(10**6), reading(10**6))
