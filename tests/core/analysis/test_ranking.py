"""Each kind of evidence, and the verdict that is drawn from it."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.interpolate import BarycentricInterpolator, CubicSpline, PchipInterpolator

from core.analysis.ranking import Comparison
from core.analysis.scene import Scene
from core.analysis.verdict import verdict_of
from core.document.editing.fitting import fit_curve
from core.document.overlays import CHOICES, END_OVERLAYS, evidence_for
from core.splines.axes import Axis
from core.splines.fitting.goals import NodeCount, parse_smoothing
from core.splines.interpolation.programs import PROGRAMS
from core.splines.points import DataPoints
from tests.documents import KITE, WORKED, document_of, points
from tests.oracle import uneven
from tests.shared import outside_json

SCIPYS = ("natural", "not-a-knot", "clamped")


def compare(document, *overlays):
    return Comparison(Scene(replace(document, overlays=overlays or END_OVERLAYS)))


def errors_of(comparison):
    return {row.key: errors[:2] for row, errors in comparison.errors.items()}


def summary(errors):
    return pytest.approx((np.abs(errors).max(), np.sqrt(np.mean(np.square(errors)))), rel=1e-6)


def noisy(count=200):
    x = np.linspace(0, 6, count)
    return x, np.exp(x / 3) * np.sin(x) + np.random.default_rng(0).normal(0, 0.05, count)


def test_the_best_truth_at_hand_is_taken_unless_another_is_chosen():
    data, theirs = DataPoints(*noisy()), points([2.5], [6])
    assert [
        evidence_for(document_of(**settings).curve)
        for settings in (
            {"function": "x", "data": data, "reference": theirs},
            {"data": data, "reference": theirs},
            {"reference": theirs},
            {"data": DataPoints(*np.array(WORKED, float))},
            {"function": "x", "against": "nodes"},
            {"against": "points"},
        )
    ] == ["function", "data", "points", "nodes", "nodes", "nodes"]
    assert evidence_for(document_of([0, 1], [0, 1]).curve) == "active"


def test_the_nodes_are_left_out_of_splines_methods_and_the_polynomial():
    x, y = uneven(9)
    found = errors_of(compare(document_of(x, y), *SCIPYS, "pchip", "polynomial"))
    peers = {key: lambda x, y, key=key: CubicSpline(x, y, bc_type=key) for key in SCIPYS}
    for key, peer in (
        peers | {"pchip": PchipInterpolator, "polynomial": BarycentricInterpolator}
    ).items():
        misses = [peer(np.delete(x, i), np.delete(y, i))(x[i]) - y[i] for i in range(1, 8)]
        assert found[key] == summary(misses), key


def test_every_node_of_a_loop_is_left_out_and_missed_by_a_distance():
    z, misses = np.transpose(KITE), []
    for i in range(5):
        others = np.arange(i + 1, i + 7)[[0, 1, 2, 3, 5]]
        peer = CubicSpline(others, z[others % 5], bc_type="periodic")
        misses.append(np.linalg.norm(peer(i + 5) - z[i]))
    loop = document_of(*KITE, kind="loop", parameter="uniform")
    assert errors_of(compare(loop, "periodic"))["periodic"] == summary(misses)


@pytest.mark.parametrize("count", [12, 700])
@pytest.mark.parametrize("against", ["nodes", "function", "data", "points"])
def test_after_a_drag_the_errors_are_those_of_a_fresh_start(against, count):
    x, y = uneven(count, spread=1)
    at = np.linspace(x[0], x[-1], 5 * count)
    others = at, np.interp(at, x, y)
    settings = {"function": "sin(x)", "data": DataPoints(*others), "reference": points(*others)}
    keys = "natural", "not-a-knot", "lagrange", "fmm", "bessel"
    scene = Scene(replace(document_of(x, y, against=against, **settings), overlays=keys))
    for node in (2, count // 2, count - 2):
        before = errors_of(Comparison(scene, dragging=True))
        x[node], y[node] = x[node] + 0.2, y[node] + 1
        scene.move(np.array([node]), x[[node]], y[[node]])
    found = errors_of(Comparison(scene, dragging=True))
    fresh = errors_of(compare(document_of(x, y, against=against, **settings), *keys))
    for key in keys:
        assert found[key] == pytest.approx(fresh[key], rel=1e-4 if against == "data" else 1e-10)
        assert found[key][1] != before[key][1]


def test_on_a_fit_each_end_condition_is_fitted_anew_with_its_weights():
    (x, y), sigma = noisy(), np.linspace(1, 3, 200)
    start = document_of(x, y, data=DataPoints(x, y, sigma))
    fitted = fit_curve(start, NodeCount(6)).document
    comparison, knots = compare(fitted), fitted.curve.nodes.x
    for key in SCIPYS[:2]:
        design = CubicSpline(knots, np.eye(6), bc_type=key)(x)
        error = design @ np.linalg.lstsq(design / sigma[:, None], y / sigma, rcond=None)[0] - y
        rms = np.sqrt(np.average(error**2, weights=sigma**-2))
        assert errors_of(comparison)[key] == pytest.approx((np.abs(error).max(), rms), rel=1e-6)
    assert comparison.ranked[0] is comparison.active and comparison.active.key == "clamped"


def test_a_smoothing_fit_stays_as_smooth_and_a_fixed_point_stays_fixed():
    smoothed = fit_curve(document_of(*noisy()), parse_smoothing("auto")).document
    assert all(0.04 < rms < 0.06 for _, rms in errors_of(compare(smoothed, *CHOICES)).values())
    fitted = fit_curve(document_of(*noisy(), through=points([2], [2.2])), NodeCount(6)).document
    (x, y), knots = noisy(), fitted.curve.nodes.x
    cardinal = CubicSpline(knots, np.eye(6))
    design = np.vstack([cardinal(x), 1e6 * cardinal(2.0)])
    heights = np.linalg.lstsq(design, np.append(y, 2.2e6), rcond=None)[0]
    assert compare(fitted).curves[1].values(knots) == pytest.approx(heights, abs=1e-4)


def test_a_paths_ends_fit_better_fitted_anew_than_swapped():
    angle, random = np.linspace(0, 5, 150), np.random.default_rng(0)
    z = np.exp(1j * angle) + random.normal(0, 0.005, 150)
    fitted = fit_curve(document_of(z.real, z.imag, kind="path"), NodeCount(5)).document
    swapped = replace(fitted.curve, against="points", reference=points(z.real, z.imag))
    anew, plain = (errors_of(compare(each)) for each in (fitted, fitted.with_curve(swapped)))
    assert all(anew[key][1] < 0.8 * plain[key][1] for key in ("natural", "parabolic"))


def sampled(formula, function, count, low=1, high=8):
    x = np.linspace(low, high, count)
    return document_of(x, function(x), function=formula)


@pytest.mark.parametrize(
    ("document", "words"),
    [
        (sampled("sin(x)", np.sin, 8), ["“Parabolic” comes closest", "because", "0.54 and −0.146"]),
        (sampled("sin(x)", np.sin, 8), ["force the bend S″ to 0", "−0.841 and −0.989"]),
        (
            sampled("x^3", lambda x: x**3, 6),
            ["“Not-a-knot” comes closest", "(RMS) is 0, against"],
        ),
        (sampled("x^2", np.square, 6), ["“Not-a-knot” and “Parabolic” tie"]),
        (document_of(*noisy()), ["hardly matters", "segments at each end"]),
        (document_of(function="1/(x-2.5)"), ["no finite real value"]),
    ],
)
def test_the_verdict_gives_a_winner_and_its_reason_or_a_tie(document, words):
    verdict = verdict_of(compare(document))
    assert [w for w in words if w not in " ".join([verdict.text, *verdict.notes])] == []


def verdict_on(at, values, **settings):
    return verdict_of(compare(document_of(reference=points(at, values), **settings)))


AT = np.array([1.3, 1.8, 2.5, 3.7, 5.2, 5.9])


@pytest.mark.parametrize("digits", ["{:.17g}", "{:.7g}", "{:.4f}"])
@pytest.mark.parametrize(
    ("peer", "title"),
    [
        (CubicSpline(*WORKED), "Not-a-knot"),
        (PchipInterpolator(*WORKED), "PCHIP"),
        (CubicSpline(*WORKED, bc_type=((1, 0.5), (1, -1))), "Clamped slope 0.5 and −1"),
        (CubicSpline(*WORKED, bc_type=("not-a-knot", (2, 3))), "Not-a-knot / Given bend S″ 3"),
    ],
)
def test_a_few_printed_values_name_their_maker(peer, title, digits):
    verdict = verdict_on(AT, [float(digits.format(value)) for value in peer(AT)])
    assert verdict.title == title and "reproduces all 6" in verdict.text
    assert not verdict.text.startswith("No ")


def test_values_that_nothing_reproduces_get_the_nearest_and_its_distance():
    verdict = verdict_on(AT, PchipInterpolator(*WORKED)(AT) + 0.002 * (AT[1] == AT))
    assert verdict.text.startswith("No ") and "“PCHIP”, which is up to 0.002 away" in verdict.text


def test_points_that_cannot_tell_say_so():
    assert " tie, " in verdict_on([2, 3], [6, 6.5]).text
    beyond = verdict_on([*AT, 9], [*CubicSpline(*WORKED)(AT), 0])
    assert beyond.title == "Not-a-knot" and "1 point beyond" in beyond.notes[0]


def test_points_on_log_axes_are_matched_in_the_logarithms():
    values = np.exp(CubicSpline(np.log(WORKED[0]), np.log(WORKED[1]))(np.log(AT))).round(5)
    document = document_of(reference=points([*AT, -1], [*values, 5]))
    logs = replace(document, x_axis=Axis(scale="log"), y_axis=Axis(scale="log"))
    assert verdict_of(compare(logs)).text.startswith("“Not-a-knot”, as in SciPy")


def test_the_table_of_programs_agrees_with_what_those_programs_gave():
    peers = outside_json("reference/peers.json")
    results = {each["id"]: np.array(each["values"]) for each in peers["results"]}
    ids = {
        "R's splinefun": "r-fmm",
        "R's splinefun (natural)": "r-natural",
        "R's splinefun (periodic)": "r-periodic",
        "SciPy's CubicSpline": "scipy-cubic",
        "SciPy's PchipInterpolator": "scipy-pchip",
        "SciPy's Akima1DInterpolator": "scipy-akima",
        "d3's curveNatural": "path-d3-curveNatural",
    }
    checked = set()
    for program in PROGRAMS:
        prefix = {"QuantLib": "ql"}.get(program.name, program.name.lower())
        values = results.get(ids.get(str(program), f"{prefix}-{program.call}"))
        if values is not None:
            kind, given = (
                ("path", values.T) if values.ndim > 1 else ("graph", (peers["probes"], values))
            )
            settings = {"kind": kind, "parameter": program.parameter or "chord"}
            document = document_of(peers["x"], peers["y"], reference=points(*given), **settings)
            comparison = compare(document, *CHOICES)
            assert errors_of(comparison)[program.choice][0] < 1e-12, program
            assert comparison.ranked[0].key == program.choice
            checked.add(program.choice)
    assert {"fmm", "lagrange", "bessel"} <= checked
