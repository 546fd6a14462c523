import ast
import re

import pytest

from core.cli.parsing import flag
from core.errors import BattenError, placed
from core.notices import Level, Notice, Option, joined
from tests.shared import ROOT

SORTED = Notice("Sorted. Use ", Option("kind", "path"), " or ", Option("x_step"), ".")


def test_one_notice_is_worded_for_python_and_for_the_command_line():
    assert str(SORTED) == "Sorted. Use kind='path' or x_step."
    assert SORTED.worded(flag) == "Sorted. Use --as path or --x-step."


def test_an_error_keeps_its_options_when_it_is_given_a_place():
    with pytest.raises(BattenError) as caught, placed(Option("x_from")):
        raise BattenError(SORTED)
    notice = caught.value.notice
    assert notice.worded(flag) == "--from: Sorted. Use --as path or --x-step."
    assert notice.level == Level.ERROR


def test_joined_notices_are_as_grave_as_the_gravest():
    both = joined(" ", "Done.", Notice("Broken.", level=Level.WARNING), SORTED)
    assert str(both).startswith("Done. Broken. Sorted.")
    assert (both.level, both.options) == (Level.WARNING, SORTED.options)


def test_only_the_command_line_spells_flags():
    spelt = [
        (path.name, node.value)
        for folder in ("core", "gui")
        for path in (ROOT / folder).rglob("*.py")
        if path.parent.name != "cli"
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.Constant) and re.search(r"(?<!\S)--[a-z]", str(node.value))
    ]
    assert spelt == []
