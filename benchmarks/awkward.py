"""Seeded families of data on which fits go wrong: awkward ones, and sound ones to raise no alarm.

Each case draws its own function, number of points and level of noise.
"""

import zlib
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from core.arrays import Floats

Function = Callable[[Floats], Floats]


class Case(NamedTuple):
    """Points, and the true function's value at each."""

    x: Floats
    y: Floats
    truth: Floats

    def error(self, fitted: Floats) -> float:
        """The RMS error to the true function, of a fit's values at the points."""
        return float(np.sqrt(np.mean((fitted - self.truth) ** 2)))


def _smooth(random: Generator, count: int) -> Function:
    """A function on 0 ≤ u ≤ 1 with no more detail than so many points can show."""
    waves = random.uniform(0.3, max(min(count / 25, 12), 0.5))
    centre, phase = random.uniform(0.25, 0.75), random.uniform(0, 2 * np.pi)
    width, slope = 0.25 / max(waves, 0.8), random.normal()
    shapes: list[Function] = [
        lambda u: np.sin(2 * np.pi * waves * u + phase) + slope * u,
        lambda u: np.tanh((u - centre) / width),
        lambda u: np.exp(-(((u - centre) / width) ** 2)) + slope * u / 3,
        lambda u: 1 - np.exp(-(2 + waves) * u),
    ]
    return shapes[random.integers(len(shapes))]


def _noisy(random: Generator, x: Floats, truth: Floats, growth: float = 0.0) -> Case:
    """With noise of 0.3% to 10% of the range, which `growth` makes larger where y is."""
    sigma = np.ptp(truth) * 10 ** random.uniform(-2.5, -1)
    share = 1 - growth + growth * (truth - truth.min()) / np.ptp(truth)
    return Case(x, truth + sigma * share * random.normal(size=len(x)), truth)


def _even(random: Generator, count: int) -> Case:
    u = np.linspace(0, 1, count)
    return _noisy(random, u, _smooth(random, count)(u))


def _scattered(random: Generator, count: int) -> Case:
    u = np.sort(random.random(count))
    return _noisy(random, u, _smooth(random, count)(u))


def _growing(random: Generator, count: int) -> Case:
    u = np.linspace(0, 1, count)
    return _noisy(random, u, _smooth(random, count)(u), growth=0.9)


def _gaps(random: Generator, count: int) -> Case:
    steps = np.ones(count)
    steps[random.integers(1, count, random.integers(1, 4))] += count * random.uniform(0.1, 0.6)
    u = steps.cumsum() / steps.sum()
    return _noisy(random, u, _smooth(random, count)(u))


def _bursts(random: Generator, count: int) -> Case:
    bursts = int(random.integers(3, 13))
    starts = (np.arange(bursts) + random.uniform(0, 0.5, bursts)) / bursts
    within = random.random(count) * 10 ** random.uniform(-2.5, -0.5) / bursts
    u = np.sort(starts[np.arange(count) % bursts] + within)
    return _noisy(random, u, _smooth(random, count)(u))


def _decades(random: Generator, count: int) -> Case:
    u = np.linspace(0, 1, count)
    return _noisy(random, 10 ** (random.uniform(2, 6) * u), _smooth(random, count)(u))


def _ties(random: Generator, count: int) -> Case:
    levels = int(np.clip(count // random.integers(2, 20), 3, 40))
    u = np.sort(np.arange(count) % levels) / (levels - 1)
    x = 10 ** (4 * u) if random.random() < 0.3 else u
    return _noisy(random, x, _smooth(random, 4 * levels)(u))


def _kinks(random: Generator, count: int) -> Case:
    u, corners = np.linspace(0, 1, count), int(random.integers(1, 2 + min(count // 40, 3)))
    places = np.r_[0, np.sort(random.uniform(0.1, 0.9, corners)), 1]
    return _noisy(random, u, np.interp(u, places, random.normal(size=len(places))))


def _steps(random: Generator, count: int) -> Case:
    u, steps = np.linspace(0, 1, count), int(random.integers(1, 2 + min(count // 60, 2)))
    truth = (u[:, None] > random.uniform(0.15, 0.85, steps)) @ random.choice([-1.0, 1.5], steps)
    return _noisy(random, u, truth + random.normal() * u / 2)


def _steep_ends(random: Generator, count: int) -> Case:
    u, sharpness = np.linspace(0, 1, count), 10 ** random.uniform(1, 2.3)
    shapes = (
        u ** random.uniform(0.2, 0.5),
        np.exp(-sharpness * u) - u / 3,
        np.log1p(sharpness * u),
    )
    return _noisy(random, u, shapes[random.integers(3)][:: random.choice([-1, 1])])


def _rounded(random: Generator, count: int) -> Case:
    x, y, truth = _even(random, count)
    step = np.std(y - truth) * 10 ** random.uniform(0, 0.8)
    step = min(step, np.ptp(truth) / 8)
    return Case(x, np.round(y / step) * step, truth)


def _jitter(random: Generator, count: int) -> Case:
    """x is read with an error of up to a few steps, so that it sometimes runs backwards."""
    u, f = np.linspace(0, 1, count), _smooth(random, count)
    x = u + random.normal(0, min(random.uniform(0.3, 3) / count, 0.03), count)
    order = np.argsort(x)
    return Case(x[order], _noisy(random, u, f(u)).y[order], f(x[order]))


Maker = Callable[[Generator, int], Case]

AWKWARD: dict[str, Maker] = {
    "gaps": _gaps,
    "bursts": _bursts,
    "decades": _decades,
    "ties": _ties,
    "kinks": _kinks,
    "steps": _steps,
    "steep ends": _steep_ends,
    "rounded": _rounded,
    "jitter": _jitter,
}
SOUND: dict[str, Maker] = {
    "even": _even,
    "scattered": _scattered,
    "growing noise": _growing,
    "rounded": _rounded,
    "ties": _ties,
}


def case(kind: str, seed: int, most: int = 5000) -> Case:
    """A case of one kind, with from 6 to `most` points."""
    random = np.random.default_rng([seed, zlib.crc32(kind.encode())])
    count = round(6 * (most / 6) ** random.random())
    return (AWKWARD | SOUND)[kind](random, count)
