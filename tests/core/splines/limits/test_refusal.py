import numpy as np
import pytest

from core import BattenError, interpolate
from tests.limits import SIDES, faults, least_bound

STEP = [0, 1, 2, 3], [0, 0.5, 4.5, 5]


def refusal(*nodes, **settings):
    with pytest.raises(BattenError) as caught:
        interpolate(*nodes, **settings)
    return caught.value


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        (
            {"limits": {"slope_max": 3}},
            "S′ ≤ 3 cannot be kept between nodes 1 and 2 (x = 1 to 2): they climb 4 in 1, which "
            "needs a slope of 4. The nearest bound that can be met is S′ ≤ 4.",
        ),
        ({"limits": {"y_max": 4}}, "at node 3 (x = 3), where y is 5"),
        ({"limits": {"convex": True}}, "Convex cannot be kept between nodes 1 and 3"),
        ({"limits": {"rising": True}, "start": "slope=-1"}, "the slope given at node 0"),
        ({"limits": {"rising": True}, "start": "slope=-1"}, "is S′ ≥ −1."),
        ({"straight": [0, 1]}, "straight segments 0 and 1. Make node 1 a corner."),
        ({"limits": {"radius": 5}}, "The largest that could be kept is"),
        ({"limits": {"convex": True}, "method": "pchip"}, "Use the cubic spline"),
        ({"limits": {"up": True}}, "“up” is not a limit"),
        ({"limits": {"y_max": True}}, "needs a number"),
        ({"limits": {"y_max": np.nan}}, "finite"),
        ({"limits": {"rising": 2.5}}, "True or False"),
        ({"limits": ["rising"]}, "limits must be like"),
        ({"straight": [3]}, "no segment 3"),
        ({"straight": 1}, "must list"),
        ({"least": "snap"}, "bending or jerk"),
    ],
)
def test_a_refusal_says_what_and_where(settings, words):
    assert words in str(refusal(*STEP, **settings))


def test_a_bound_that_the_nodes_just_touch_is_met():
    limits = {"slope_max": 4, "y_min": 0, "y_max": 5}
    assert not faults(interpolate(*STEP, limits=limits), *STEP, limits, straight=[1])


def test_a_bound_with_next_to_no_room_is_met():
    x, y, limits = [0, 1, 2, 3], [0, 0, 4, 4], {"rising": True, "slope_max": 4.00001}
    assert not faults(interpolate(x, y, limits=limits), x, y, limits)


@pytest.mark.parametrize("seed", range(12))
def test_the_edge_of_the_possible_is_where_linprog_finds_it(seed):
    random = np.random.default_rng(seed)
    x, y = random.uniform(0.4, 2, 4).cumsum(), random.normal(size=4)
    key = ("second_max", "second_min", "third_max")[seed % 3]
    periodic, straight, others = seed % 4 == 0, [0] * (seed % 2), {}
    y[-1] = y[0] if periodic else y[-1]
    if seed % 4 > 1:
        y, others = np.cumsum(0.3 + np.abs(y)), {"rising": True}
    loose = (
        2 * np.abs(interpolate(x, y, limits=others, straight=straight, least="jerk")(x, 2)).max()
    )
    others |= {k: SIDES[k][1] * (2 * loose + 50) for k in ("second_min", "second_max") if k != key}
    least = least_bound(x, y, key, others, straight, periodic, pieces=24)
    settings = {"start": "periodic" if periodic else None, "straight": straight}
    step = SIDES[key][1] * max(abs(least), 0.1)

    limits = {**others, key: least + 0.005 * step}
    assert not faults(interpolate(x, y, limits=limits, **settings), x, y, limits, straight)
    limits = {**others, key: least - 0.1 * step}
    error = refusal(x, y, limits=limits, **settings)
    assert error.limit.key != key or error.nearest.limit.bound == pytest.approx(
        least, abs=0.05 * abs(step)
    )
    if error.nearest and error.nearest.everywhere:
        limits = {**limits, error.nearest.limit.key: error.nearest.limit.bound}
        assert not faults(interpolate(x, y, limits=limits, **settings), x, y, limits, straight)


def test_too_many_nodes_are_refused_only_if_a_limit_is_broken():
    x = np.arange(20_001.0)
    assert len(interpolate(x, x**2, limits={"y_min": -1}).x) == len(x)
    assert "up to 20,000 nodes" in str(refusal(x, x // 2, limits={"rising": True}))


def test_a_bound_that_only_the_rounding_of_timestamps_passes_is_met():
    line = interpolate([1700000003.7, 1700000003.8], [24.07, 24.18], limits={"slope_max": 1.1})
    assert not line.coefficients[:, 2:].any()
    x, y = 1700000003 + np.arange(12) / 10, 24 + 0.11 * np.arange(12)
    limits = {"slope_max": 1.1, "slope_min": 1.1, "second_max": 1e-9}
    assert len(interpolate(x, y, limits=limits).x) == 12
    assert "cannot be kept" in str(refusal(x, y, limits={"slope_max": 1.0999}))


@pytest.mark.parametrize("key", ["y_max", "slope_max", "second_max", "third_max"])
def test_a_vast_bound_does_not_overflow(key):
    x, y, rising = [0, 90, 180, 360], [0, 0, 20, 20], {"rising": True}
    assert not faults(interpolate(x, y, limits={key: 4e307, **rising}), x, y, rising)
    assert "cannot be kept" in str(refusal(x, y, limits={key: -4e307}))
    assert "cannot be kept" in str(refusal(x, y, limits={key: -4e307, "from": 100, "to": 120}))
