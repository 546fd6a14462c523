"""How often the 95% bands hold the truth, by simulation, and what they cost.

    python -m benchmarks.bands [tuned] [RUNS]

The shapes are those held out from tuning, unless `tuned` is given. Widths are beside mgcv's, where
R has it.
"""

import sys
import time
from collections import defaultdict

import numpy as np

from benchmarks.peers import has_mgcv, mgcv
from benchmarks.shapes import HELD_OUT, TUNED, Shape
from core import fit
from core.arrays import Floats

_MOST_POINTS = 1500  # of a shape, so that many runs can be afforded
_THIRDS = np.arange(300).reshape(3, -1)


def _curves(shapes: list[Shape], runs: int) -> None:
    covered, widths, costs = [], [], []
    for shape in shapes:
        samples, shares, ours = [shape.sample(200 + seed) for seed in range(runs)], [], []
        for x, y in samples:
            places, start = shape.places(x), time.process_time()
            found = fit(x, y, limits=shape.limits)
            fitted = time.process_time()
            low, high = found.band(places)
            costs.append((time.process_time() - fitted) / (fitted - start))
            shares.append(np.mean((low <= shape.f(places)) & (shape.f(places) <= high)))
            ours.append(np.mean(high - low))
        theirs = mgcv([(x, y, shape.places(x)) for x, y in samples[:3]]) if has_mgcv() else []
        ratios = [
            w / (2 * 1.96 * errors.mean()) for w, (_, errors) in zip(ours, theirs, strict=False)
        ]
        covered.append(np.mean(shares))
        widths.append(np.exp(np.mean(np.log(ratios))) if ratios else np.nan)
        print(f"  {shape.name:18}covers {covered[-1]:6.1%}, {widths[-1]:.2f} of mgcv's width")
    print(f"The curve: {np.mean(covered):.1%} (target 93% to 98%), least {min(covered):.1%} (88%)")
    print(f"Width ÷ mgcv's: {np.exp(np.mean(np.log(widths))):.2f} (target ≤ 1.2)")
    print(f"The band's time ÷ the fit's: {np.median(costs):.2f} (target ≤ 0.5)")


def _readings(shapes: list[Shape], runs: int, growth: float) -> None:
    """The noise at the least y is 1 − `growth` of that at the greatest."""
    held: dict[str, list[Floats]] = defaultdict(list)
    dense = np.linspace(0, 1, 20_001)
    for shape in shapes:
        truth = shape.f(dense)
        rises = np.diff(truth)
        turns = 1 + np.flatnonzero(rises[1:] * rises[:-1] < 0)

        def measured(x: Floats, random: np.random.Generator, shape: Shape = shape) -> Floats:
            ends = np.min(shape.f(dense)), np.max(shape.f(dense))
            share = np.interp(shape.f(x), ends, (1 - growth, 1))
            return shape.f(x) + shape.sigma() * share * random.normal(size=len(x))

        for seed in range(runs):
            x, random = shape.sample(300 + seed)[0], np.random.default_rng([seed, shape.points])
            found = fit(x, measured(x, random), limits=shape.limits)
            new_x = np.linspace(x[0], x[-1], _THIRDS.size)
            new_y, by_height = measured(new_x, random), np.argsort(shape.f(new_x))[_THIRDS]
            low, high = found.band(new_x, of="points")
            held["New points"].append(((low <= new_y) & (new_y <= high))[by_height].mean(axis=1))
            if not len(turns) and np.all(rises):
                low, high = found.inverse_band(new_y)
                inside = (low <= new_x) & (new_x <= high)
                held["Read-backs"].append(inside[by_height].mean(axis=1))
            for own, way in zip(found.extrema(), (1, -1), strict=True):
                for place in dense[turns[way * rises[turns] > 0]] if len(own) else ():
                    nearest = own[[np.abs(own - place).argmin()]]
                    others = np.abs(dense[turns] - nearest)
                    if x[0] < place < x[-1] and abs(nearest[0] - place) <= others.min():
                        low, high = found._band.extreme(nearest, 0.95)
                        held["Extremes"].append((low <= place) & (place <= high))
    for name, shares in held.items():
        figures = ", ".join(f"{share:.1%}" for share in np.mean(shares, axis=0))
        noise = "growing" if growth else "constant"
        print(f"{name}, {noise} noise, from low y to high: {figures} (target 90% to 99%)")


def main(words: list[str]) -> None:
    shapes = [
        shape._replace(points=min(shape.points, _MOST_POINTS))
        for shape in (TUNED if "tuned" in words else HELD_OUT)
    ]
    runs = next((int(word) for word in words if word.isdigit()), 20)
    _curves(shapes, runs)
    for growth in (0.0, 0.8):
        _readings(shapes, runs, growth)


if __name__ == "__main__":
    main(sys.argv[1:])
