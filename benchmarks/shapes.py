"""Noisy samples of known functions on 0 ≤ x ≤ 1, by which automatic fits are judged."""

import zlib
from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np
from numpy import cos, exp, log, pi, sin, sqrt, tanh

from core.arrays import Floats


class Shape(NamedTuple):
    """`spacing` is even, random or gap. `noise` is σ as a share of the function's range."""

    name: str
    f: Callable[[Floats], Floats]
    points: int
    noise: float
    spacing: str = "even"
    limits: Mapping[str, float] | None = None

    def sample(self, seed: int) -> tuple[Floats, Floats]:
        random = np.random.default_rng([seed, zlib.crc32(self.name.encode())])
        x = np.linspace(0, 1, self.points)
        if self.spacing != "even":
            x = np.sort(random.random(self.points))
        if self.spacing == "gap":
            x = 0.8 * x + 0.2 * (x > 0.55)
        return x, self.f(x) + random.normal(0, self.sigma(), self.points)

    def sigma(self) -> float:
        return self.noise * float(np.ptp(self.f(np.linspace(0, 1, 2001))))

    def places(self, x: Floats) -> Floats:
        """Where errors are measured: evenly over the data's range, gaps and all."""
        return np.linspace(x[0], x[-1], 2001)

    def error(self, x: Floats, fitted: Floats) -> float:
        """The RMS error to the true function, of a fit's values at the `places`."""
        return float(np.sqrt(np.mean((fitted - self.f(self.places(x))) ** 2)))


def _bell(x: Floats, centre: float, width: float) -> Floats:
    return exp(-(((x - centre) / width) ** 2))


def _lorentzian(x: Floats, centre: float, width: float) -> Floats:
    return 1 / (1 + ((x - centre) / width) ** 2)


_RISING, _FALLING = {"rising": True}, {"falling": True}

TUNED = (
    Shape("line", lambda x: 1 + 2 * x, 60, 0.1, "random"),
    Shape("arch", lambda x: sin(pi * x), 25, 0.08),
    Shape("sine", lambda x: sin(2 * pi * x), 50, 0.1, "random"),
    Shape("saturation", lambda x: 1 - exp(-4 * x), 30, 0.04, "random", _RISING),
    Shape("logistic", lambda x: tanh(10 * (x - 0.5)), 100, 0.05, "even", _RISING),
    Shape("Runge", lambda x: _lorentzian(x, 0.5, 0.1), 120, 0.05),
    Shape("two peaks", lambda x: _bell(x, 0.3, 0.02) + _lorentzian(x, 0.7, 0.04) / 2, 600, 0.03),
    Shape("bump on a wave", lambda x: sin(4 * x - 2) + 2 * _bell(x, 0.5, 0.046), 101, 0.09),
    Shape("Doppler", lambda x: sqrt(x * (1 - x)) * sin(2.4 * pi / (x + 0.2)), 400, 0.08),
    Shape("five waves", lambda x: sin(10 * pi * x), 300, 0.12, "random"),
    Shape("step", lambda x: (x > 0.4) + 0.3 * x, 300, 0.05),
    Shape("kink", lambda x: np.abs(x - 0.6), 150, 0.04, "random"),
    Shape("wave with a gap", lambda x: sin(7 * x) + x, 100, 0.05, "gap"),
    Shape("damped wave", lambda x: exp(-4 * x) * cos(30 * x), 2000, 0.05),
    Shape("faint hill", lambda x: _bell(x, 0.4, 0.25), 200, 0.3, "random"),
    Shape("long record", lambda x: sin(9 * x) + _bell(x, 0.7, 0.03) / 2, 20_000, 0.1),
)
"""The automatic fit's constants were chosen on these."""

HELD_OUT = (
    Shape("parabola", lambda x: (x - 0.3) ** 2, 25, 0.06, "random"),
    Shape("logarithm", lambda x: log(1 + 20 * x), 40, 0.03, "even", _RISING),
    Shape("decay", lambda x: exp(-6 * x), 80, 0.04, "random", _FALLING),
    Shape("square root", sqrt, 200, 0.02, "even", _RISING),
    Shape("skewed peak", lambda x: x * exp(-9 * x), 70, 0.06, "random"),
    Shape(
        "three lines",
        lambda x: sum(_lorentzian(x, c, 0.015) for c in (0.2, 0.5, 0.56)) + x,
        1500,
        0.03,
    ),
    Shape("chirp", lambda x: sin(35 * x * x), 500, 0.1),
    Shape("beats", lambda x: sin(20 * x) + sin(26 * x), 250, 0.07),
    Shape(
        "stairs",
        lambda x: tanh(60 * (x - 0.3)) + tanh(40 * (x - 0.7)),
        400,
        0.04,
        "random",
        _RISING,
    ),
    Shape("pulse", lambda x: np.where(abs(x - 0.5) < 0.2, 1.0, 0.0), 500, 0.08),
    Shape("hill with a gap", lambda x: _bell(x, 0.3, 0.2) + x * x, 60, 0.05, "gap"),
    Shape("sinc", lambda x: np.sinc(10 * (x - 0.5)), 5000, 0.1, "random"),
)
"""These played no part in choosing them."""

KNEES = tuple(
    Shape(name, f, 80, noise, "even", {"rising": True, "convex": True})
    for name, f, noise in (
        ("sharp knee", lambda x: np.maximum(x - 0.6, 0), 0.03),
        ("round knee", lambda x: np.logaddexp(0, 25 * (x - 0.7)), 0.02),
        ("diode's knee", lambda x: exp(12 * x), 0.02),
    )
)
