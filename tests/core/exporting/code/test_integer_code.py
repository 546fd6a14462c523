"""The integer C is compiled with overflow trapped, and run on every input."""

import re
import shutil
import subprocess

import numpy as np
import pytest

from core.exporting.formats import export_file
from core.exporting.options import ExportOptions
from core.splines.interpolation.ends import End
from tests.core.exporting.cases import (
    C_FLAGS,
    CASES,
    INTEGER_CASES,
    exported,
    graph,
    reference,
    refused,
)

pytestmark = pytest.mark.skipif(not shutil.which("gcc"), reason="there is no C compiler")

FAR = [-(2**31), -40_000, 40_000, 2**31 - 1]


def compiled(folder, cases):
    """For each case: its text, every input and a few far ones, and what the C gives there."""
    program, texts, inputs = ["#include <stdio.h>"], {}, {}
    calls = []
    for name, (document, options) in cases.items():
        export_file(document, folder / f"{name}.h", ExportOptions(precision="integer", **options))
        texts[name] = (folder / f"{name}.h").read_text("utf-8")
        first, last = map(int, re.search(r"from (-?\d+) to (-?\d+)\.", texts[name]).groups())
        inputs[name] = np.append(np.arange(first - 3, last + 4), FAR)
        program.append(f'#include "{name}.h"')
        call = f'printf("%ld ", (long){name}(v));'
        if not document.curve.is_graph:
            call = f'{{ int16_t x, y; {name}(v, &x, &y); printf("%d %d ", x, y); }}'
        calls.append(f"for (int32_t v = {first - 3}; v < {last + 4}; v++) {call}")
        calls += [f"{{ const int32_t v = (int32_t){v}LL; {call} }}" for v in FAR] + ['puts("");']
    (folder / "try.c").write_text("\n".join([*program, "int main(void) {", *calls, "}\n"]))
    trapping = ["-fsanitize=undefined", "-fsanitize-undefined-trap-on-error"]
    subprocess.run(["gcc", *C_FLAGS, *trapping, "try.c", "-o", "try"], cwd=folder, check=True)
    printed = subprocess.run([folder / "try"], capture_output=True, text=True, check=True).stdout
    outputs = (np.array(line.split(), int) for line in printed.splitlines())
    return {
        name: (texts[name], inputs[name], found.reshape(len(inputs[name]), -1))
        for name, found in zip(cases, outputs, strict=True)
    }


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    return compiled(tmp_path_factory.mktemp("c"), INTEGER_CASES)


@pytest.mark.parametrize("name", INTEGER_CASES)
def test_the_stated_errors_are_the_largest_and_within_what_was_asked(results, name):
    (document, options), (text, inputs, outputs) = INTEGER_CASES[name], results[name]
    true, first, last = reference(document)
    scale, output_scale = options.get("input_scale", 1), options.get("output_scale", 1)

    def errors(inputs):
        places = inputs / scale if "it repeats" in text else (inputs / scale).clip(first, last)
        return np.abs(outputs / output_scale - true(places).reshape(outputs.shape)).max()

    stated, between = map(float, re.findall(r" is ([-+.e\d]*\d)", text)[:2])
    allowed = options.get("max_error", (1.5 if options.get("even") else 1) / output_scale)
    assert 0.98 * stated <= errors(inputs) <= stated * (1 + 1e-6)
    assert errors(inputs) <= allowed * (1 + 1e-6)
    worst = max(errors(inputs + share) for share in np.linspace(-0.5, 0.5, 11))
    assert 0.98 * between <= worst <= between * (1 + 1e-6)
    assert not re.search(r"float|double|math\.h|\d\.\d", text.partition("*/")[2])


def test_only_a_whole_period_repeats(results):
    assert ["it repeats" in results[name][0] for name in ("cycle", "odd_cycle")] == [True, False]


def test_rounding_keeps_the_limits_and_a_dwell_stays_level(tmp_path):
    limits = {"y_min": 20.4, "y_max": 99.6, "rising": 0}
    fan = graph([30, 50, 70, 80, 90], [20.4, 60, 60, 90, 99.6], method="pchip", limits=limits)
    _, inputs, duty = compiled(tmp_path, {"fan": (fan, {"max_error": 3})})["fan"]
    duty = duty[np.argsort(inputs), 0]
    assert (duty[0], duty[-1]) == (21, 99) and (np.diff(duty) >= 0).all()
    assert set(duty[np.isin(np.sort(inputs), range(50, 71))]) == {60}


@pytest.mark.parametrize("even", [False, True])
def test_the_window_s_error_counts_the_rounding_of_x(tmp_path, even):
    document = graph([0, 200, 500, 900], [0, 30, 45, 20])
    options = {"max_error": 0.1, "output_scale": 100, "guided": True, "even": even}
    _, inputs, outputs = compiled(tmp_path, {"f": (document, options)})["f"]
    x = (inputs[:, None] + np.linspace(-0.5, 0.5, 11)).clip(0, 900)
    true = reference(document)[0](x.ravel()).reshape(x.shape)
    assert 0.08 < np.abs(outputs / 100 - true).max() <= 0.1


def test_a_table_has_few_rows():
    """A chord of width w strays w²|S″|/8 from a parabola, so 50 are enough for these."""
    x = np.linspace(0, 1000, 9)
    parabola = graph(x, x**2, start=End("second", (2.0,)), end=End("second", (2.0,)))
    text = exported(parabola, ".c", precision="integer", max_error=101).decode()
    assert 51 <= int(re.search(r"has (\d+) rows", text)[1]) <= 53


@pytest.mark.parametrize(
    ("document", "options", "cause"),
    [
        (graph(), {"input_scale": 1e7}, "--input-scale 3.2e6 or less"),
        (CASES["dates"], {"input_scale": 2}, "32 bits"),
        (graph(), {"input_scale": 1e308}, "32 bits"),
        (graph(), {"output_scale": 1e9}, "--output-scale smaller"),
        (graph(), {"max_error": 0.01}, "Raise --max-error, or try --output-scale 100"),
        (graph(), {"output_scale": 0}, "above 0"),
    ],
)
def test_what_integers_cannot_do_is_refused(document, options, cause):
    with refused(cause):
        exported(document, ".c", precision="integer", **options)
