"""A document of version 1 only reports its limits, so its curve can break them."""

import json

import pytest
from scipy.interpolate import CubicSpline

X = [30, 50, 70, 90]


@pytest.fixture
def fan(folder):
    def save(*ys, **limits):
        curves = [
            {"name": f"Fan {i}", "nodes": {"x": X, "y": y}, "limits": limits}
            for i, y in enumerate(ys)
        ]
        document = {"format": "batten", "version": 1, "curves": curves}
        (folder / "fan.batten").write_text(json.dumps(document))

    return save


@pytest.mark.parametrize("out", ["-", "a.csv", "a.svg", "a.dxf", "a.xlsx", "a.c", "a.batten"])
def test_every_export_names_a_limit_broken_between_the_nodes(batten, fan, out):
    fan([20, 40, 100, 100], y_max=100)
    peer = CubicSpline(X, [20, 40, 100, 100], bc_type="natural")
    at = next(x for x in peer.derivative().roots() if 70 < x < 90)
    status, _, err = batten(f"export fan.batten -o {out}")
    assert status == 0 and f"“y at most 100”. It reaches {peer(at):.4g} at x = {at:.4g}." in err


@pytest.mark.parametrize("out", ["a.c", "a.h", "a.py", "a.xlsx", "- --at 50,-20"])
def test_what_gives_values_outside_names_a_limit_broken_there(batten, fan, out):
    fan([20, 40, 75, 100], y_min=20, y_max=100)
    err = batten(f"export fan.batten -o {out}").err
    assert "“y at least 20” below x = 30" in err and "use --outside constant" in err
    assert batten(f"export fan.batten -o {out} --outside constant").err == ""


@pytest.mark.parametrize("out", ["-", "- --at 30,90", "a.svg", "a.dxf"])
def test_what_stays_within_the_nodes_says_nothing_of_outside(batten, fan, out):
    fan([20, 40, 75, 100], y_min=20, y_max=100)
    assert batten(f"export fan.batten -o {out}").err == ""


def test_constant_is_not_offered_where_it_would_not_help(batten, fan):
    fan([20, 40, 75, 100], y_max=100, slope_min=0.1)
    err = batten("export fan.batten -o a.c").err
    assert "Beyond its end nodes" in err and "--outside" not in err


def test_only_the_curves_in_the_file_count(batten, fan):
    fan([20, 40, 75, 100], [20, 60, 50, 100], rising=0)
    assert "“Fan 1” breaks its limit “y never falls”" in batten("export fan.batten -o a.dxf").err
    assert "breaks" not in batten("export fan.batten -o a.csv").err


def test_a_small_breach_has_the_digits_that_show_it(batten, fan):
    fan([40.00002, 60.00002, 80.00002, 100.00002], y_max=100)
    assert "reaches 100.00002 at" in batten("export fan.batten -o a.csv")[2]
