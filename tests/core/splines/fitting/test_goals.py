import pytest

from core import BattenError
from core.splines.fitting.goals import (
    Automatic,
    NodeCount,
    Refit,
    Smooth,
    Tolerance,
    parse_goal,
    parse_smoothing,
    parse_tolerance,
)


@pytest.mark.parametrize(
    ("text", "goal"),
    [("0.5", Tolerance(0.5)), (" 2,5 % ", Tolerance(0.025, True)), ("1e−3", Tolerance(0.001))],
)
def test_a_tolerance_is_a_number_or_a_percentage(text, goal):
    assert parse_tolerance(text) == goal


@pytest.mark.parametrize("text", ["", "%", "0", "-1%", "nan", "1e999", "1%%"])
def test_a_bad_tolerance_is_refused(text):
    with pytest.raises(BattenError, match="tolerance"):
        parse_tolerance(text)


def test_smoothing_is_automatic_or_an_amount():
    assert [parse_smoothing(text) for text in (" Auto", "0.3")] == [Smooth(), Smooth(0.3)]


@pytest.mark.parametrize("text", ["", "-1", "much"])
def test_bad_smoothing_is_refused(text):
    with pytest.raises(BattenError, match="smoothing"):
        parse_smoothing(text)


@pytest.mark.parametrize("count", [1, 2.5, "3", True])
def test_a_node_count_is_a_whole_number_from_two(count):
    with pytest.raises(BattenError, match="whole number"):
        NodeCount(count)


@pytest.mark.parametrize(
    "goal",
    [
        Automatic(),
        Refit(),
        Tolerance(1 / 3),
        Tolerance(0.07, True),
        NodeCount(9),
        Smooth(),
        Smooth(2),
    ],
)
def test_a_goal_is_read_back_from_its_spelling(goal):
    assert parse_goal(goal.spelling) == goal
