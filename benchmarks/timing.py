"""Timing two things in turn, so that both meet the same machine."""

import statistics
import time
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from core.arrays import Floats


class Result(NamedTuple):
    """Ours and the peer's figure in one run. The target is for peer ÷ ours if `faster`."""

    work: str
    peer: str
    ours: float
    theirs: float
    target: float | None
    faster: bool = True

    @property
    def ratio(self) -> float:
        return self.theirs / self.ours if self.faster else self.ours / self.theirs

    def row(self) -> str:
        ratio = f"{self.ratio:.3g}× as {'fast' if self.faster else 'long'}"
        target = ""
        if self.target is not None:
            met = self.ratio >= self.target if self.faster else self.ratio <= self.target
            target = f"{'≥' if self.faster else '≤'} {self.target:g}{'' if met else ', **missed**'}"
        times = f"{duration(self.ours)} | {self.peer} | {duration(self.theirs)}"
        return f"| {self.work} | {times} | {ratio} | {target} |"


def duration(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 1 else f"{1000 * seconds:.3g} ms"


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def in_turn(*works: Callable[[], object], rounds: int, burst: int = 1) -> list[float]:
    """The median time of each. They take turns, each running `burst` times a turn."""
    times: list[list[float]] = [[] for _ in works]
    for _ in range(rounds):
        for work, taken in zip(works, times, strict=True):
            taken += [seconds(work) for _ in range(burst)]
    return [statistics.median(taken) for taken in times]


def noisy_trace(count: int) -> tuple[Floats, Floats]:
    """A slow wave with noise, at uneven x."""
    random = np.random.default_rng(count)
    x = np.cumsum(random.uniform(0.5, 1.5, count))
    return x, np.sin(12 * x / count) + random.normal(0, 0.2, count)


def power(count: int) -> str:
    """A count such as 5×10⁶."""
    factor, exponent = f"{count:.0e}".split("e+")
    if count < 1000:
        return str(count)
    return ("" if factor == "1" else f"{factor}×") + "10" + "⁰¹²³⁴⁵⁶⁷⁸⁹"[int(exponent)]
