import json
import runpy

import ezdxf
import numpy as np
import openpyxl
import pytest

from core import BattenError, interpolate
from tests.documents import WORKED

OPTIONS = "--limit no_overshoot --limit slope_max=1.6 --straight 0 --least jerk"
LIMITS = {"no_overshoot": True, "slope_max": 1.6}


@pytest.fixture(scope="module")
def kept():
    return interpolate(*WORKED, limits=LIMITS, straight=[0], least="jerk")


def test_a_saved_document_gives_the_curve_that_python_does(batten, kept):
    assert batten(f"export points.csv {OPTIONS} -o kept.batten").err == ""
    x, y, *_ = batten("export kept.batten -o - --samples 400").columns
    assert y == pytest.approx(kept(x), abs=1e-12)
    assert batten("export kept.batten -o - --table nodes").columns.tolist() == list(WORKED)
    _, _, *coefficients = batten("export kept.batten -o - --table coefficients").columns
    assert np.transpose(coefficients) == pytest.approx(kept.coefficients)


def test_code_drawings_and_workbooks_hold_the_added_knots(batten, kept):
    for name in ("kept.py", "kept.dxf", "kept.xlsx"):
        assert batten(f"export points.csv {OPTIONS} --outside constant -o {name}").err == ""
    at = np.linspace(1, 6, 99)
    assert list(map(runpy.run_path("kept.py")["kept"], at)) == pytest.approx(kept(at))
    (spline,) = ezdxf.readfile("kept.dxf").modelspace().query("SPLINE")
    x, y, _ = np.transpose([p.xyz for p in spline.construction_tool().approximate(99)])
    assert y == pytest.approx(kept(x))
    sheets = openpyxl.load_workbook("kept.xlsx")
    starts = [row[0] for row in sheets["Coefficients"].values if isinstance(row[0], float | int)]
    assert starts == pytest.approx(kept.x[:-1])


def test_the_working_is_the_ordinary_one_and_says_what_was_added(batten, kept):
    working = batten(f"explain points.csv {OPTIONS}").out
    assert f"{len(kept.x) - 6} knots were added" in " ".join(working.split())
    assert working.endswith(batten("explain points.csv").out)


@pytest.mark.parametrize(
    "command",
    [
        "export -o -",
        "export -o a.svg",
        "export -o a.dxf",
        "export -o a.batten",
        "explain",
        "compare",
    ],
)
def test_every_command_refuses_in_the_words_of_python(batten, folder, command):
    with pytest.raises(BattenError) as caught:
        interpolate(*WORKED, limits={"slope_max": 1})
    status, out, err = batten(f"{command} points.csv --limit slope_max=1")
    assert status and not out and str(caught.value) in err and not list(folder.glob("a.*"))


def test_a_version_1_document_only_reports_its_limits(batten, folder):
    curve = {"nodes": dict(zip("xy", WORKED, strict=True)), "limits": {"y_min": 5.4}}
    document = {"format": "batten", "version": 1, "curves": [curve]}
    (folder / "old.batten").write_text(json.dumps(document))
    outcome = batten("export old.batten -o -")
    assert outcome.out == batten("export points.csv -o -").out and "breaks" in outcome.err


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--limit y_max", "needs a value"),
        ("--limit rising=1", "takes no value"),
        ("--straight 5", "no segment 5"),
        ("--as path --limit rising", "is for graphs"),
    ],
)
def test_a_wrong_option_is_named(batten, options, words):
    assert words in batten(f"export points.csv -o - {options}").err
