import ast
import shutil
import subprocess

import numpy as np
import pytest

from core import BattenError
from core.exporting.formats import export_file
from core.exporting.options import ExportOptions
from core.splines.axes import Axis
from tests.core.exporting.cases import C_FLAGS, CASES, HOSTILE, X, Y, exported, graph, probes

needs_gcc = pytest.mark.skipif(not shutil.which("gcc"), reason="there is no C compiler")


def run_c(folder, includes, statements):
    """The numbers on each line that a program of these statements prints."""
    heads = "".join(f'#include "{name}"\n' for name in includes)
    body = "\n".join(statements)
    (folder / "try.c").write_text(
        f"#include <stdio.h>\n#include <math.h>\n{heads}int main(void) {{\n{body}\n}}\n"
    )
    subprocess.run(["gcc", *C_FLAGS, "try.c", "-lm", "-o", "try"], cwd=folder, check=True)
    printed = subprocess.run([folder / "try"], capture_output=True, text=True, check=True).stdout
    return [np.array(line.split(), float) for line in printed.splitlines()]


def python_function(document, stem="curve", name=None):
    space = {}
    exec(compile(exported(document, ".py", name=stem), "curve.py", "exec"), space)
    return space[name or stem]


@needs_gcc
@pytest.mark.parametrize(
    ("suffix", "real", "tolerance"), [(".c", "double", 1e-11), (".h", "float", 2e-5)]
)
def test_c_compiles_cleanly_and_gives_the_curve(tmp_path, suffix, real, tolerance):
    names, statements = [f"f_{name}" for name in CASES], []
    for name, document in zip(names, CASES.values(), strict=True):
        export_file(document, tmp_path / f"{name}{suffix}", ExportOptions(precision=real))
        wide = f"{name}(double" in (tmp_path / f"{name}{suffix}").read_text()
        for place in probes(document)[0].tolist():
            argument = f"{'' if wide else '(float)'}{place!r}"
            if document.curve.kind == "graph":
                statements.append(f'printf("%.17g ", {name}({argument}));')
            else:
                call = f"{real} x, y; {name}({argument}, &x, &y);"
                statements.append(f'{{ {call} printf("%.17g %.17g ", x, y); }}')
        statements.append('puts("");')
    found = run_c(tmp_path, [name + suffix for name in names], statements)
    for values, (name, document) in zip(found, CASES.items(), strict=True):
        expected = probes(document)[1].ravel()
        np.testing.assert_allclose(values, expected, tolerance, tolerance * 5, err_msg=name)


@pytest.mark.parametrize("name", CASES)
def test_python_gives_the_curve(name):
    places, expected = probes(CASES[name])
    function = python_function(CASES[name])
    np.testing.assert_allclose([function(x) for x in places.tolist()], expected, 1e-11, 1e-11)
    assert np.isnan(function(np.nan)).all()


def test_python_on_log_axes_does_not_raise_far_outside():
    function = python_function(CASES["log_xy"])
    assert np.isnan(function(-1)) and function(1e308) > 1e100


@needs_gcc
def test_any_stem_and_any_label_give_c_that_compiles(tmp_path):
    names = {"2-fan": "curve_2_fan", "double": "double_curve", "sin": "sin_curve", "kühl": "kuhl"}
    names |= {
        "main": "main_curve",
        "y1": "y1_curve",
        "x": "x",
        "segments": "segments",
        "_": "curve",
    }
    document = graph(name=HOSTILE, x_axis=Axis("??", "/"), y_axis=Axis("a ??/"), outside="nan")
    for stem, name in names.items():
        notices = export_file(document, tmp_path / f"{stem}.c", ExportOptions())
        assert bool(notices) == (stem != name)
    calls = [f'printf("%g ", {name}(2));' for name in names.values()]
    assert run_c(tmp_path, [f"{stem}.c" for stem in names], calls)[0].tolist() == [6] * len(names)


@needs_gcc
def test_a_name_that_only_an_arduino_refuses_still_works_elsewhere(tmp_path):
    files = ["square.c", "export.h", "map.h"]
    for file in files:
        export_file(graph(), tmp_path / file, ExportOptions())
    calls = [f'printf("%g %g ", {file[:-2]}(2), {file[:-2]}_curve(2));' for file in files]
    assert run_c(tmp_path, files, calls)[0].tolist() == [6] * 6


@pytest.mark.parametrize(
    ("stem", "name"),
    [("2-fan", "curve_2_fan"), ("class", "class_curve"), ("_math", "math")]
    + [(stem, stem) for stem in ("sin", "double", "float", "len", "x", "kühl")],
)
def test_any_stem_names_a_python_function(stem, name):
    assert python_function(CASES["log_xy"], stem, name)(8) == pytest.approx(6**4)


def test_a_name_adds_nothing_to_the_python():
    plain, hostile = (exported(graph(name=name), ".py") for name in ("plain", HOSTILE))
    assert ast.dump(ast.parse(hostile)) == ast.dump(ast.parse(plain))


@pytest.mark.parametrize("document", [graph([0, 1, 1 + 1e-9, 2], [0, 1, 2, 3]), graph(X, 1e60 * Y)])
def test_a_curve_that_floats_cannot_hold_is_refused(document):
    with pytest.raises(BattenError, match="Use double"):
        exported(document, ".c", precision="float")
