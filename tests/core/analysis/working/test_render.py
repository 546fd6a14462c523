"""A report as text, as Markdown, and as LaTeX that compiles and fits the page."""

import shutil
import subprocess
from itertools import cycle

import numpy as np
import pytest

from core import interpolate
from core.analysis.working.explain import explain
from core.analysis.working.forms import FORMS
from core.analysis.working.notations import NOTATIONS
from core.analysis.working.render import FORMATS, as_latex, as_markdown, as_text
from core.analysis.working.report import Equation, Matrix, ReportTable, Text, Title
from core.splines.interpolation.ends import parse_ends
from core.splines.interpolation.graph import solve_graph
from core.splines.interpolation.rules import CORNER, Rules

SMALL = (
    Title("System"),
    Equation((Matrix((("4", "1"), ("1", "−1/2")), 1), "=", Matrix((("3",), ("10",)), 1))),
    ReportTable(("i", "M₁"), (("0", "2.5"), ("1", "−3")), 1),
)
AWKWARD = "a_b $x$ 100% {\\relax} <b>|#&~^ 日本"


def varied_reports():
    ends = [("not-a-knot",) * 2, ("periodic",) * 2, ("slope=1", "second=2"), ("parabolic", None)]
    ends += [("lagrange", "fmm")]
    every = [Rules("spline", *parse_ends(*pair)) for pair in ends]
    every += [Rules("akima"), Rules("linear"), Rules(pins={2: CORNER})]
    rng, forms, notations = np.random.default_rng(2), cycle(FORMS), cycle(NOTATIONS)
    for rules in every:
        for count, scale, style in ((3, 1, "auto"), (12, 1, "fraction"), (2000, 1e-9, "decimal")):
            x = scale * np.cumsum(rng.integers(1, 30, count)).astype(float)
            y = np.append(rng.integers(-9, 9, count - 1), 0.0)
            y[0] = 0
            spline = solve_graph(x, y, rules)
            yield explain(spline, rules, next(forms), style, count // 2, next(notations))


def test_text_sets_matrices_side_by_side():
    assert as_text(SMALL).splitlines()[3:] == [
        "    ⎡ 4     1 ⎤ = ⎡  3 ⎤",
        "    ⎣ 1  −1/2 ⎦   ⎣ 10 ⎦  ◀",
        "",
        "    i   M₁",
        "    0  2.5",
        "    1   −3  ◀",
    ]


def test_markdown_has_headings_and_pipe_tables():
    lines = as_markdown(SMALL).splitlines()
    assert lines[0] == "## System"
    assert lines[-4:] == ["| i | M₁ |", "| ---: | ---: |", "| 0 | 2.5 |", "| **1** | **−3** |"]


def test_markup_stays_text():
    assert as_markdown((Text("*a* <b> [c](d)"),)) == "\\*a\\* \\<b\\> \\[c\\](d)\n"
    assert "\\relax" not in as_latex((Text(AWKWARD), Text(AWKWARD, formula=True)))


@pytest.mark.parametrize("key", FORMATS)
def test_every_format_holds_the_worked_examples_fractions(key):
    report = explain(interpolate(range(1, 7), [5, 6, 6.5, 5.5, 5.5, 7]), Rules())
    text = FORMATS[key](report)
    assert "212/209" in text
    assert "1770/209" in text


def test_latex_knows_every_character_that_a_report_uses():
    for report in varied_reports():
        source = as_latex(report)
        assert source.isascii()
        assert "U+" not in source


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_latex_compiles_and_fits_the_page(tmp_path):
    blocks = [block for report in varied_reports() for block in report]
    blocks += [Title(AWKWARD), Text(AWKWARD), Text(AWKWARD, formula=True)]
    (tmp_path / "working.tex").write_text(as_latex(tuple(blocks)), encoding="ascii")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "working.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout[-1500:]
    assert "Overfull" not in done.stdout
