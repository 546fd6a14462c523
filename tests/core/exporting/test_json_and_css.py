import json
import re
import shutil
import subprocess

import numpy as np
import pytest

from core.splines.axes import Axis
from core.splines.limits.limit import Limit
from tests.core.exporting.cases import CASES, HOSTILE, exported, graph, reference, refused
from tests.shared import ROOT


def test_json_holds_the_knots_coefficients_axes_ends_and_limits():
    limits = (Limit("y_max", 9, (2, np.inf)),)
    found = json.loads(
        exported(graph(x_axis=Axis("T", "°C"), name=HOSTILE, limits=limits), ".json")
    )
    (curve,) = found["curves"]
    assert found["x_axis"] == {"name": "T", "unit": "°C", "scale": "linear"}
    assert (curve["name"], curve["start"], curve["outside"]) == (HOSTILE, "natural", "cubic")
    assert curve["limits"] == [{"y_max": 9, "from": 2}]
    (loop,) = json.loads(exported(CASES["loop"], ".json"))["curves"]
    peer = reference(CASES["loop"])[0]
    np.testing.assert_allclose(loop["knots"], peer.x)
    np.testing.assert_allclose([loop["coefficients"][c] for c in "xy"], peer.c[::-1].T, atol=1e-12)


@pytest.mark.parametrize(
    ("language", "command"), [("js", ["node", "-e"]), ("matlab", ["octave-cli", "--eval"])]
)
def test_the_manual_s_lines_evaluate_the_json(tmp_path, language, command):
    if not shutil.which(command[0]):
        pytest.skip(f"needs {command[0]}")
    (tmp_path / "fan.json").write_bytes(exported(graph(), ".json"))
    page = (ROOT / "docs/exports.md").read_text(encoding="utf-8")
    (code,) = re.findall(rf"^```{language}\n(.*?)^```", page, re.S | re.M)
    done = subprocess.run([*command, code], cwd=tmp_path, capture_output=True, check=True)
    found = list(map(float, re.findall(rb"[\d.]+", done.stdout)))
    assert found == pytest.approx(reference(graph())[0]([1, 2.5, 7]))


@pytest.mark.parametrize("error", [None, 0.02, 1e-5])
@pytest.mark.parametrize("document", [graph(), graph(y=[90, 80, 20, -5, 3, 0]), CASES["log_xy"]])
def test_an_easing_runs_from_0_to_1_within_its_error(document, error):
    text = exported(document, ".css", max_error=error, name="a;b}").decode()
    (stops,) = re.findall(r"--a-b-: linear\((.*?)\)", text, re.S)
    progress, time = np.array([stop.strip(" \n%").split() for stop in stops.split(",")], float).T
    assert [time[0], progress[0], time[-1], progress[-1]] == [0, 0, 100, 1]
    true, first, last = reference(document)
    y = true(np.linspace(first, last, 20_001))
    eased = np.interp(np.linspace(0, 100, 20_001), time, progress)
    assert 0.5 < np.abs(eased - (y - y[0]) / (y[-1] - y[0])).max() / (error or 0.001) <= 1


@pytest.mark.parametrize(("name", "why"), [("periodic", "Both ends are at 5"), ("loop", "a loop")])
def test_what_cannot_run_from_0_to_1_is_no_easing(name, why):
    with refused(why):
        exported(CASES[name], ".css")
