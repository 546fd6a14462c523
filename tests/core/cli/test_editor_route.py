import re
from pathlib import Path

import pytest

from core.cli.running import run
from core.progress import silent


@pytest.fixture
def opened(folder):
    """The path and the document that the editor would be given."""

    def start(line):
        seen = []
        editor = lambda path, load: seen.append((path, load and load(silent))) or 0  # noqa: E731
        assert run(line.split(), editor, None) == 0
        return seen[0]

    return start


def test_with_no_file_the_editor_starts_empty(opened):
    assert opened("") == (None, None)


def test_the_editor_takes_the_reading_and_curve_options(opened):
    path, (document, _, native, *_) = opened("--x 1 wide.csv --y 3 --method akima")
    assert (path, native, document.curve.method) == (Path("wide.csv"), False, "akima")
    assert document.curve.nodes.y.tolist() == [30, 20, 10]


def test_the_editor_keeps_every_curve_of_a_table(opened):
    document = opened("two.csv --ends parabolic")[1].document
    assert [str(curve.start) for curve in document.curves] == ["parabolic"] * 2
    assert document.active == 0


def test_a_document_is_native_until_an_option_changes_it(opened, batten):
    batten("export points.csv -o p.batten")
    options = ("", "--method spline", "--x 2", "--ends clamped", "--log y", "--as path")
    assert [opened(f"p.batten {o}")[1].native for o in options] == [True] * 3 + [False] * 3


@pytest.mark.parametrize(
    "line", ["exprot points.csv -o a.csv", "--x 1", "points.csv wave.csv", "points.csv -o a.csv"]
)
def test_a_mistyped_line_opens_no_editor(batten, line):
    status, out, err = batten(line)
    assert (status, out, err.count("\n")) == (2, "", 1)


def test_help_and_version_need_no_file(batten):
    assert re.fullmatch(r"batten \d+\.\d+\.\d+\n", batten("--version").out)
    assert "batten compare" in batten("--help").out
    for command in ("export", "compare", "explain"):
        status, out, _ = batten(f"{command} --help")
        assert status == 0 and "--ends" in out
