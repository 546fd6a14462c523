"""Fits of noisy data, by their error to the true function, beside R's mgcv and SciPy.

    python -m benchmarks.noisy_fits [automatic|awkward|sound|knee|robust|smoothing|small|time ...]

The first two and `knee` need Rscript with mgcv, and are skipped without.
"""

import sys
import time
from collections.abc import Callable

import numpy as np
from scipy.interpolate import make_smoothing_spline

from benchmarks.awkward import AWKWARD, SOUND, case
from benchmarks.peers import has_mgcv, mgcv, scipy_smoothed
from benchmarks.shapes import HELD_OUT, KNEES, TUNED, Shape
from core import fit

SHAPES = TUNED + HELD_OUT


def automatic() -> None:
    ratios = []
    for shape in SHAPES:
        samples = [shape.sample(seed) for seed in _seeds(shape)]
        peers = mgcv([(x, y, shape.places(x)) for x, y in samples])
        fits = [fit(x, y, limits=shape.limits) for x, y in samples]
        ratios.append(
            _mean(
                [
                    shape.error(x, ours(shape.places(x))) / shape.error(x, theirs)
                    for (x, _), ours, (theirs, _) in zip(samples, fits, peers, strict=True)
                ]
            )
        )
        nodes = np.median([len(ours.x) for ours in fits])
        print(f"  {shape.name:18}{shape.points:7} points{nodes:4.0f} nodes{ratios[-1]:6.2f}")
    for name, part in (("tuned", ratios[: len(TUNED)]), ("held out", ratios[len(TUNED) :])):
        _report(f"Automatic ÷ mgcv, {name}: geometric mean", _mean(part), 0.95)
        _report(f"Automatic ÷ mgcv, {name}: worst shape", max(part), 1.5)


def awkward() -> None:
    """Errors are at the points. The seeds are others than those on which anything was chosen."""
    cases = [(kind, case(kind, seed)) for kind in AWKWARD for seed in range(100, 134)]
    theirs = mgcv([(each.x, each.y, each.x) for _, each in cases])
    best = [
        np.fmin(each.error(values), each.error(scipy_smoothed(each.x, each.y)))
        for (_, each), (values, _) in zip(cases, theirs, strict=True)
    ]
    for name, smooth in (("Automatic", None), ("Automatic smoothing", "auto")):
        ratios, passed = [], 0
        for (kind, each), least in zip(cases, best, strict=True):
            found = fit(each.x, each.y, smooth=smooth)
            ratios.append(each.error(found(each.x)) / least)
            passed += ratios[-1] <= 1.5 or bool(found.warnings)
            if not (ratios[-1] <= 1.5 or found.warnings):
                print(f"  {kind:18}{len(each.x):7} points{ratios[-1]:6.2f}")
        print(f"{name} ÷ the better of mgcv and SciPy: geometric mean {_mean(ratios):.2f}")
        _report(
            f"{name}: runs in 100 over 1.5, with no warning", 100 - 100 * passed / len(cases), 1
        )


def sound() -> None:
    cases = [case(kind, seed) for kind in SOUND for seed in range(100, 160)]
    for name, smooth in (("Automatic", None), ("Automatic smoothing", "auto")):
        fits = [fit(x, y, smooth=smooth) for x, y, _ in cases]
        warned = sum(bool(each.warnings) for each in fits) / len(fits)
        marked = sum(bool(each.outliers.any()) for each in fits) / len(fits)
        _report(f"{name}, sound data: runs in 100 with a warning", 100 * warned, 2)
        _report(f"{name}, sound data: runs in 100 with a false outlier", 100 * marked, 2)


def knee() -> None:
    """Level and then climbing, on 80 points, fitted as rising and convex."""
    for shape in KNEES:
        samples = [shape.sample(seed) for seed in range(100, 112)]
        peers = mgcv([(x, y, shape.places(x)) for x, y in samples])
        ratios = [
            shape.error(x, fit(x, y, limits=shape.limits)(shape.places(x))) / shape.error(x, theirs)
            for (x, y), (theirs, _) in zip(samples, peers, strict=True)
        ]
        _report(f"Automatic ÷ mgcv, {shape.name}", _mean(ratios), 1.5)


def robust() -> None:
    """2% of the points, and at least one, are moved by 10 to 50 σ."""
    ratios = []
    for shape in SHAPES:
        each = []
        for seed in _seeds(shape):
            (x, y), random = shape.sample(seed), np.random.default_rng(seed)
            bad = random.choice(len(x), max(round(0.02 * len(x)), 1), replace=False)
            spoilt, places = y.copy(), shape.places(x)
            spoilt[bad] += shape.sigma() * random.uniform(10, 50, len(bad)) * (-1) ** bad
            ours, clean = fit(x, spoilt, robust=True), fit(x, y)
            each.append(shape.error(x, ours(places)) / shape.error(x, clean(places)))
        ratios.append(_mean(each))
        print(f"  {shape.name:18}{ratios[-1]:6.2f}, worst sample {max(each):.2f}")
    _report("Robust ÷ clean: geometric mean", _mean(ratios), 1.3)
    _report("Robust ÷ clean: worst shape", max(ratios), 1.3)


def smoothing() -> None:
    random, worst = np.random.default_rng(0), 0.0
    for count in (100, 3000, 100_000):
        x = np.cumsum(random.uniform(0.2, 1.8, count))
        y = np.sin(x * 20 / count) + np.sin(x / 3) / 2 + random.normal(0, 0.2, count)
        between = np.linspace(x[0], x[-1], 3 * count)
        for lam in (1e-2, 1e2, 1e6):
            theirs = make_smoothing_spline(x, y, lam=lam)(between)
            worst = max(worst, np.abs(fit(x, y, smooth=lam)(between) - theirs).max() / np.ptp(y))
    _report("Smoothing at a given λ: largest difference from SciPy ÷ range of y", worst, 0.01)


def small() -> None:
    wild, sigma = 0, 0.2
    for seed in range(1000):
        random = np.random.default_rng(seed)
        x = np.sort(random.random(20))
        spline = fit(x, np.sin(2 * np.pi * x) + random.normal(0, sigma, 20), smooth="auto")
        places = np.linspace(x[0], x[-1], 500)
        wild += np.sqrt(np.mean((spline(places) - np.sin(2 * np.pi * places)) ** 2)) > 1.5 * sigma
    _report("Automatic smoothing of 20 uneven points: runs in 100 over 1.5σ", wild / 10, 1)


def timing() -> None:
    shape = next(shape for shape in SHAPES if shape.name == "two peaks")
    (x, y), (long_x, long_y) = (shape._replace(points=n).sample(0) for n in (10_000, 100_000))
    ours, longer = _seconds(lambda: fit(x, y)), _seconds(lambda: fit(long_x, long_y))
    theirs = _seconds(lambda: make_smoothing_spline(1e4 * x, y))  # it fails on x from 0 to 1
    print(f"  10⁴ points {ours:.2f} s, 10⁵ points {longer:.2f} s, SciPy on 10⁴ {theirs:.2f} s")
    _report("Time of the automatic fit ÷ SciPy's GCV, at 10⁴ points", ours / theirs, 1)
    _report("Time at 10⁵ points ÷ time at 10⁴", longer / ours, 12)


def _seeds(shape: Shape) -> range:
    """Other seeds than those on which the constants were chosen."""
    return range(100, 102 if shape.points > 4000 else 106)


def _mean(ratios: list[float]) -> float:
    return float(np.exp(np.mean(np.log(ratios))))


def _seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def _report(name: str, figure: float, target: float) -> None:
    print(f"{name}: {figure:.3g} (target ≤ {target:g}{'' if figure <= target else ', missed'})")


PARTS = {
    "automatic": automatic,
    "awkward": awkward,
    "sound": sound,
    "knee": knee,
    "robust": robust,
    "smoothing": smoothing,
    "small": small,
    "time": timing,
}

if __name__ == "__main__":
    for part in sys.argv[1:] or PARTS:
        if part in ("automatic", "awkward", "knee") and not has_mgcv():
            print(f"{part}: skipped, since R or mgcv is absent")
        else:
            PARTS[part]()
