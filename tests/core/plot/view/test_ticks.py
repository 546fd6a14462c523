import numpy as np
import pytest

from core.plot.view.ticks import axis_ticks, ticks


@pytest.mark.parametrize(
    ("low", "high", "scale", "labels"),
    [
        (-0.25, 0.35, "linear", ["−0.2", "0", "0.2"]),
        (1.7e9, 1.7e9 + 100, "linear", ["1700000000", "1700000050", "1700000100"]),
        (0, 4.1e-12, "linear", ["0", "2e−12", "4e−12"]),
        (-0.1, 3.1, "log", ["1", "10", "100", "1000"]),
        (0, 0.9, "log", ["5"]),
        (1.6e9, 1.71e9, "date", ["2021", "2022", "2023", "2024"]),
        (1_699_996_000, 1_700_016_000, "date", ["2023-11-14 22:00", "2023-11-15", "02:00"]),
    ],
)
def test_labels_are_round_and_tell_the_ticks_apart(low, high, scale, labels):
    assert [tick.label for tick in ticks(low, high, 4, scale)] == labels


@pytest.mark.parametrize("scale", ["linear", "log", "date"])
def test_any_range_gives_a_few_distinct_ticks_within_it(scale):
    random = np.random.default_rng(0)
    for _ in range(300):
        low = random.normal() * 10 ** random.uniform(-20, 20)
        high = low + abs(low) * 10 ** random.uniform(-11, 3)
        found = axis_ticks(low, high, 600, scale, across=bool(random.integers(2)))
        assert len(found) < 40
        assert all(
            low - 1e-3 * (high - low) <= tick.at <= high + 1e-3 * (high - low)
            for tick in found
            if scale != "log"
        )


def test_a_low_plot_still_shows_a_scale():
    assert len(axis_ticks(-0.25, 0.39, 80, "linear", across=False)) >= 3


def test_a_log_axis_survives_the_whole_range_of_floats():
    assert [tick.label for tick in ticks(-300, 300, 3, "log")] == ["1e−200", "1", "1e200"]


@pytest.mark.parametrize("pixels", [45, 55, 70])
def test_a_very_low_plot_has_two_labels_or_more_that_do_not_touch(pixels):
    places = [tick.at for tick in axis_ticks(-0.034, 0.034, pixels, "linear", across=False)]
    assert len(places) >= 2
    assert (np.diff(places) * pixels / 0.068 >= 12).all()
