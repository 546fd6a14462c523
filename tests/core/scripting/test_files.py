import json
import pickle
import re
import warnings
from xml.etree import ElementTree

import numpy as np
import pytest
from scipy.interpolate import PPoly

import main
from core import BattenError, Spline, fit, interpolate, interpolate_path, load, save
from core.exporting.formats import FORMATS
from tests.core.exporting.cases import CASES, HOSTILE, TRACK, X, Y, exported, probes

WAVE = np.linspace(0, 6, 80)
NOISY = np.sin(WAVE) + np.random.default_rng(1).normal(0, 0.05, 80)
CURVES = {
    "natural": lambda: interpolate(X, Y, outside="linear"),
    "mixed": lambda: interpolate(X, Y, "second=3", "not-a-knot", outside="constant"),
    "pchip": lambda: interpolate(X, Y, method="pchip", outside="nan"),
    "periodic": lambda: interpolate(X, [*Y[:-1], Y[0]], "periodic"),
    "limited": lambda: interpolate(
        X, Y, outside="constant", limits={"y_min": 5.4, "from": 3}, straight=[0]
    ),
    "part": lambda: interpolate(X, Y, method="akima").between(1, 4),
    "corners": lambda: Spline(
        X[:3], np.array([0, 1, 4.0]), np.array([[0, 1], [0, 2], [1, 0], [0, 0.0]])
    ),
    "loop": lambda: interpolate_path(TRACK, closed=True, parameter="centripetal"),
    "path": lambda: interpolate_path(TRACK, start="slope=1;0"),
    "fit": lambda: fit(WAVE, NOISY, limits={"y_max": 0.9}, through=[(0, 0)]),
}


def assert_alike(one, other):
    first, last = other.knots[[0, -1]]
    at = first + (last - first) * np.linspace(-0.4, 1.4, 91)
    np.testing.assert_allclose(one(at), other(at), atol=1e-9)


@pytest.mark.parametrize("name", CURVES)
def test_a_curve_comes_back_from_a_document_a_pickle_and_scipy(tmp_path, name):
    curve = CURVES[name]().named(name)
    save(tmp_path / "c.batten", curve)
    (loaded,) = load(tmp_path / "c.batten")
    pickled = [pickle.loads(pickle.dumps(each)) for each in (curve, loaded)]
    for again in (loaded, *pickled):
        assert_alike(again, curve)
        assert again.name == name and not again.knots.flags.writeable
    assert isinstance(curve.to_scipy(), PPoly)
    assert_alike(curve.to_scipy(), curve)


def test_the_method_and_ends_are_found_again(tmp_path):
    save(tmp_path / "c.json", CURVES["pchip"](), interpolate(X, Y, "fmm", "fmm"))
    first, second = json.loads((tmp_path / "c.json").read_text())["curves"]
    assert (first["method"], second["start"], second["name"]) == ("pchip", "fmm", "Curve 2")


def test_limits_stay_limits(tmp_path):
    save(tmp_path / "c.json", CURVES["limited"]())
    (curve,) = json.loads((tmp_path / "c.json").read_text())["curves"]
    assert curve["limits"] == [{"y_min": 5.4, "from": 3}]


def test_a_swapped_table_s_header_states_its_error_at_the_rows(tmp_path):
    squares = interpolate(X, X**2 + 0.3)
    save(tmp_path / "f.h", squares, inverse=True, integer=True, output_scale=1000)
    stated = re.search(r"the curve passes through is ([\d.]+)\.", (tmp_path / "f.h").read_text())
    assert 0.06 < float(stated[1]) < 0.3  # the input 4 stands for 4.3, where the slope is 1/4


def test_a_fit_keeps_its_data_and_its_band(tmp_path):
    fitted = fit(WAVE, NOISY, sigma=0.05)
    pickled = pickle.loads(pickle.dumps(fitted))
    save(tmp_path / "f.batten", fitted)
    for again in (pickled, *load(tmp_path / "f.batten")):
        np.testing.assert_allclose(again.band(WAVE), fitted.band(WAVE))
        np.testing.assert_allclose(again.residuals, NOISY - fitted(WAVE), atol=1e-12)
    with pytest.raises(BattenError, match="tolerance"):
        pickle.loads(pickle.dumps(fit(WAVE, NOISY, 0.2))).band(1)


def test_a_loaded_fit_that_misses_its_data_says_so(tmp_path):
    save(tmp_path / "f.batten", fit(WAVE, NOISY + np.sin(3 * WAVE), nodes=2))
    assert load(tmp_path / "f.batten")[0].warnings


@pytest.mark.parametrize("name", ["log_x", "log_y", "log_xy", "dates"])
def test_a_loaded_curve_is_in_true_values(tmp_path, name):
    (tmp_path / "d.batten").write_bytes(exported(CASES[name], ".batten"))
    (curve,) = load(tmp_path / "d.batten")
    at, values = probes(CASES[name])
    np.testing.assert_allclose(curve(at), values, 1e-9)
    save(tmp_path / "same.batten", curve)
    assert (tmp_path / "same.batten").read_bytes() == (tmp_path / "d.batten").read_bytes()
    save(tmp_path / "mixed.batten", curve, interpolate(X, -Y))
    inside = (curve.x[0] <= at) & (at <= curve.x[-1])
    np.testing.assert_allclose(load(tmp_path / "mixed.batten")[0](at[inside]), values[inside], 1e-8)


@pytest.fixture
def table(tmp_path):
    (tmp_path / "t.csv").write_text("T (°C),red,green\n0,0,9\n2,5,3\n3,4,2\n7,9,1\n", "utf-8")
    return tmp_path / "t.csv"


@pytest.mark.parametrize(
    "suffix", [suffix for suffix in FORMATS if suffix not in (".pdf", ".dxf", ".xlsx")]
)
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_save_writes_what_the_command_does(table, tmp_path, suffix, qapp):
    (tmp_path / "own").mkdir()
    save(
        tmp_path / f"own/f{suffix}", *load(table, y="red", ends="parabolic"), step=0.5, legend=False
    )
    flags = f"--y red --ends parabolic --step 0.5 --no-legend -o {tmp_path}/f{suffix}"
    assert main.main(["export", str(table), *flags.split()]) == 0
    assert (tmp_path / f"own/f{suffix}").read_bytes() == (tmp_path / f"f{suffix}").read_bytes()


def test_several_curves_go_into_one_file_under_their_names(table, tmp_path):
    curves = load(table, y=["red", 3], rows=(1, None))
    save(tmp_path / "all.csv", curves, at=np.array([0, 2]), decimals=0)
    assert (tmp_path / "all.csv").read_text() == "x,red,green\n0,0,9\n2,5,3\n"


def test_a_sound_fit_is_silent_and_one_with_outliers_names_its_file(tmp_path):
    spiked = NOISY + 3 * (np.arange(len(WAVE)) == 20)
    for name, y in (("good.csv", NOISY), ("spiked.csv", spiked)):
        np.savetxt(tmp_path / name, np.column_stack([WAVE, y]), delimiter=",")
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        save(tmp_path / "good.h", *load(tmp_path / "good.csv", fit="auto"))
    with pytest.warns(UserWarning, match="^spiked.csv: ") as told:
        load(tmp_path / "spiked.csv", fit="auto")
    assert "outlier" in str(told[0].message)


def test_notices_become_warnings_at_the_caller_s_line(tmp_path):
    with warnings.catch_warnings(record=True) as told:
        warnings.simplefilter("always")
        save(tmp_path / "f.py", interpolate(X, Y), font_size=8)
    assert [(str(w.message), w.filename) for w in told] == [
        ("f.py: font_size does not apply to a .py file, so it was left out.", __file__)
    ]


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda t: load(t, x_stp=1), r"load\(\) has no option x_stp\."),
        (lambda t: load(t, kind="ring"), "“ring” is not a kind of curve"),
        (lambda t: load(t.with_name("none.csv")), "none.csv"),
        (lambda t: save(t, interpolate(X, Y), samples="many"), "samples: "),
        (lambda t: save(t, X, Y), "not ndarray"),
        (lambda t: save(t), "not nothing"),
        (lambda t: save(interpolate(X, Y), t), "a file's name"),
        (lambda t: save(t.with_suffix(".css"), [interpolate(X, Y)] * 2), "only one curve"),
    ],
)
def test_a_mistake_is_named(table, call, words):
    with pytest.raises(BattenError, match=words):
        call(table)


@pytest.mark.parametrize("name", ["natural", "loop", "fit"])
def test_a_notebook_gets_a_small_picture(name):
    curve = CURVES[name]().named(HOSTILE)
    picture = ElementTree.fromstring(svg := curve._repr_svg_())
    assert len(svg) < 12_000 and picture.find("{*}text").text == repr(curve)[1:-1]
    assert len(picture.findall("{*}path")) == 1 + (name == "fit")
