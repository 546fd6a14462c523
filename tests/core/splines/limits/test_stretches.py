"""Limits that hold on a stretch of x."""

from dataclasses import replace

import numpy as np
import pytest

from core import BattenError, interpolate
from core.analysis.scene import Scene
from core.splines.axes import Axis
from core.splines.interpolation.rules import CORNER
from core.splines.limits.limit import Limit, parse_limit
from main import main
from tests.documents import WORKED, document_of
from tests.limits import faults, least_bending
from tests.shared import outside_json

FAN = [30, 45, 60, 75, 90], [20, 28, 52, 80, 100]
WAVE = [0, 90, 180, 270, 360], [0, 8, 0, -8, 0]


def random_case(seed):
    """Nodes on a wavier curve, and limits that this one keeps on random stretches."""
    random = np.random.default_rng(seed)
    x = np.cumsum(10 ** random.uniform(-0.4, 0.4, 5)).round(1)
    more = np.union1d(x, random.uniform(x[0], x[-1], 5).round(1))
    hidden = interpolate(more, np.cumsum(random.normal(size=len(more)) * np.gradient(more)))
    limits = []
    for k, sign in zip(random.permutation(3).tolist(), random.choice([-1, 1], 3), strict=True):
        start, stop = np.sort(random.uniform(x[0], x[-1], 2)).round(1)
        at = np.union1d(np.linspace(start, stop, 999), more.clip(start, stop))
        key = ("y", "slope", "second")[k] + ("_max" if sign > 0 else "_min")
        limits.append({key: sign * (max(sign * hidden(at, k)) + 0.02), "from": start, "to": stop})
    return x, hidden(x), limits


def test_published_cases_bend_within_5_percent_of_the_least_on_few_knots():
    for case in outside_json("reference/stretches.json")["cases"]:
        s = interpolate(case["x"], case["y"], limits=case["limits"])
        assert not faults(s, case["x"], case["y"], case["limits"])
        assert s.bending_energy() < 1.05 * case["least_bending"]
        assert len(s.x) <= 4 * len(case["x"])


@pytest.mark.parametrize("seed", range(12))
def test_random_cases_bend_within_5_percent_of_a_finer_solution_on_few_knots(seed):
    x, y, limits = random_case(seed)
    s = interpolate(x, y, limits=limits)
    assert not faults(s, x, y, limits) and len(s.x) <= 4 * len(x)
    assert 0.98 < s.bending_energy() / least_bending(x, y, limits, 12) < 1.05


@pytest.mark.parametrize("least", ["bending", "jerk"])
@pytest.mark.parametrize(
    "limit",
    [
        {"y_max": 5.8, "from": 2.5, "to": 2.5},
        {"slope_min": 2.5, "from": 6},
        {"rising": True, "from": 3, "to": 3.4},
        {"convex": True, "from": 2.2, "to": 2.9},
        {"third_max": 0.5, "from": 3.3, "to": 3.8},
        {"no_overshoot": True, "from": 3.5},
        {"slope_max": 0.1, "from": 2 + 1e-12, "to": 2.3},
    ],
    ids=str,
)
def test_every_kind_of_limit_holds_on_its_stretch_and_on_a_single_x(limit, least):
    held = {**limit, "to": limit.get("to", 6)}
    assert faults(interpolate(*WORKED), *WORKED, held)
    assert not faults(interpolate(*WORKED, limits=limit, least=least), *WORKED, held)


def test_a_radius_holds_on_its_stretch_alone():
    s = interpolate(*WORKED, limits={"radius": 1, "from": 2.5, "to": 3.5})
    assert 0.98 < np.abs(s.curvature(np.linspace(2.5, 3.5, 2001))).max() <= 1
    assert np.abs(s.curvature(np.linspace(1, 6, 2001))).max() > 1.2


@pytest.mark.parametrize("ends", [(330, 30), (330, 390), (-30, 30)])
def test_a_stretch_wraps_round_a_period_however_it_is_given(ends):
    s = interpolate(*WAVE, "periodic", limits={"slope_max": 0.05, "from": ends[0], "to": ends[1]})
    assert not faults(s, *WAVE, {"slope_max": 0.05, "from": 330, "to": 30})
    assert s(50.0, 1) > 0.1


def test_a_corner_may_be_the_peak_between_rising_and_falling():
    limits = Limit("rising", 0, (-np.inf, 2)), Limit("falling", 0, (2, np.inf))
    y, kept = [0, 0.1, 4, 0.1, 0], {"limits": limits, "keep_limits": True}
    s = document_of(range(5), y, pins={2: CORNER}, **kept).solve()
    assert s(2 - 1e-9, 1) > 1 and s(2.0, 1) < -1
    assert (np.diff(s(np.linspace(0, 2, 999))) > -1e-12).all()


def test_on_a_log_axis_a_stretch_is_in_true_values():
    kept = {"limits": (Limit("y_max", 1.2, (10, 50)),), "keep_limits": True}
    document = replace(
        document_of([1, 10, 100, 1000], [0, 1, 2, 3], **kept), x_axis=Axis(scale="log")
    )
    assert document.solve()(np.linspace(1, np.log10(50), 99)).max() == pytest.approx(1.2)


@pytest.mark.parametrize(
    ("limit", "words"),
    [
        ({"y_max": 40, "from": 55, "to": 30}, "runs backwards"),
        ({"from": 30}, "A stretch needs a limit"),
        ({"y_max": 40, "to": "hot"}, "“to”"),
        ({"y_max": 40, "to": 60}, "S ≤ 40 up to 60 cannot be kept at node 2"),
        (
            {"slope_max": 1, "from": 45, "to": 75},
            "The nearest bound that can be met is S′ ≤ 1.867.",
        ),
        ([{"y_min": 45, "from": 50}, {"y_max": 40, "to": 55}], "together with S ≥ 45 from 50 on"),
    ],
)
def test_a_refusal_names_the_stretch(limit, words):
    with pytest.raises(BattenError) as caught:
        interpolate(*FAN, limits=limit)
    assert words in str(caught.value)


@pytest.mark.parametrize(
    ("text", "stretch"),
    [
        ("y_max=4@30:55", (30, 55)),
        ("rising@:-2.5", (-np.inf, -2.5)),
        ("rising@1e3:", (1000, np.inf)),
        ("rising@1970-01-02 00:30:1970-01-03", (88_200, 172_800)),
    ],
)
def test_a_typed_limit_takes_a_stretch(text, stretch):
    assert parse_limit(text).stretch == stretch


def test_the_command_line_keeps_a_stretch_and_refuses_one_that_is_backwards(tmp_path, capsys):
    np.savetxt(fan := tmp_path / "fan.csv", np.transpose(FAN), delimiter=",")
    command = ["export", str(fan), "-o", "-", "--at", "55", "--limit"]
    assert main([*command, "y_max=40@:55"]) == 0
    assert float(capsys.readouterr().out.split()[1].split(",")[1]) == pytest.approx(40)
    assert main([*command, "y_max=40@55:30"]) == main([*command, "y_max=40@55"]) == 2


def test_a_check_looks_only_at_its_stretch():
    limits = Limit("y_max", 6.2, (2.5, 5)), Limit("y_max", 6.2, (9, 12)), Limit("y_max", 6, (4, 5))
    plain, checks = interpolate(*WORKED), Scene(document_of(limits=limits)).limit_checks()
    (peak,) = plain.extrema().maxima
    assert checks[0].verdict() == pytest.approx((False, plain(peak), peak))
    stretches = checks[0].broken_stretches()
    assert (stretches.min(), stretches.max()) == pytest.approx((2.5, plain.solve(6.2)[1]))
    assert checks[1].verdict().kept and not len(checks[0].outside())
    assert checks[2].verdict()[:2] == (True, 5.5)
