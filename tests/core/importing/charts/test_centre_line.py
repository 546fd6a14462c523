"""The charts here are inked from each pixel's distance to the true line."""

import numpy as np
import pytest
from scipy.spatial import KDTree

from core.document.backdrop import Calibration
from core.errors import BattenError
from core.importing.charts.centre_line import centre_line
from core.importing.charts.marks import centred, guess_marks

X = np.linspace(40, 260, 1500)
FALLING, RISING = X + 1j * (40 + (X - 40) ** 2 / 400), X + 1j * (165 - 0.5 * (X - 40))
PEAK = X + 1j * (160 - 120 / (1 + ((X - 150) / 12) ** 2))
BLUE, RED, BLACK, GREY = (30, 110, 190), (210, 40, 40), (0, 0, 0), (180, 180, 180)
CORNERS = np.array([30.5 + 180.5j, 270.5 + 180.5j, 30.5 + 180.5j, 30.5 + 20.5j])


def turned(z, degrees):
    return 150 + 100j + (z - 150 - 100j) * np.exp(1j * np.radians(degrees))


def distances(points, line):
    tree = KDTree(np.c_[line.real, line.imag])
    return tree.query(np.c_[points.real, points.imag], distance_upper_bound=20)[0]


def chart(*lines, grid=GREY, turn=0, paper=(255, 255, 255)):
    rows, columns = np.indices((200, 300)) + 0.5
    z, pixels = turned(columns + 1j * rows, -turn), np.full((200, 300, 3), paper, float)

    def ink(away, colour, width):
        pixels[:] += (width / 2 + 0.5 - away).clip(0, 1)[..., None] * (colour - pixels)

    x, y = z.real - 30.5, z.imag - 20.5
    beyond = np.maximum(np.abs(x - 120) - 120, np.abs(y - 80) - 80)
    ink(
        np.maximum(np.minimum(np.abs((x + 20) % 40 - 20), np.abs((y + 20) % 40 - 20)), beyond),
        grid,
        1,
    )
    for line, colour in lines:
        ink(distances(z.ravel(), line[::2]).reshape(z.shape), colour, 2)
    return pixels.round().astype(np.uint8)


def traced(pixels, click, turn=0, graph=True):
    frame = Calibration(tuple(turned(CORNERS, turn)), (0, 1, 0, 1)).frame
    return turned(centre_line(pixels, turned(click, turn), 5, frame, graph), -turn)


def assert_follows(points, line, gap=10):
    assert distances(points, line).max() < 1.6  # the ink reaches a pixel beyond each end
    assert np.median(distances(points, line)) < 0.15
    assert distances(line, points).max() < gap


def test_a_line_is_followed_across_the_grid_and_other_colours():
    pixels = chart((PEAK, BLUE), (FALLING, RED), (RISING, (40, 160, 40)))
    assert_follows(traced(pixels, PEAK[200] + 2j), PEAK)


def test_dashes_are_bridged_on_a_turned_scan_with_dark_paper():
    dashed = FALLING[np.arange(1500) % 80 < 45]
    pixels = chart((dashed, RED), (RISING, BLUE), grid=(70, 70, 70), turn=2, paper=(25, 25, 30))
    assert_follows(traced(pixels, FALLING[100], turn=2), FALLING)


def test_a_black_line_goes_straight_through_black_crossings():
    pixels = chart((FALLING, BLACK), (RISING, BLACK), grid=BLACK)
    assert_follows(traced(pixels, RISING[100]), RISING)


@pytest.mark.parametrize("turn", [0, 2])
def test_a_line_is_traced_right_to_an_axis_only_if_it_reaches_it(turn):
    x = np.linspace(30.5, 263, 1500)
    line = x + 1j * (40 + 0.3 * x)
    points = traced(chart((line, RED), grid=BLACK, turn=turn), line[600], turn)
    first, last = sorted(points[[0, -1]], key=np.real)
    assert first.real == pytest.approx(30.5) and first == pytest.approx(line[0], abs=0.2)
    assert last.real < 265


def test_a_tight_peak_is_turned():
    x = np.linspace(120, 180, 4000)
    peak = x + 1j * (175 - 150 / (1 + ((x - 150) / 11) ** 2))
    assert_follows(traced(chart((peak, BLUE)), peak[1200]), peak)


def test_a_level_line_is_not_taken_for_the_grid():
    level = X + 90.3j
    assert_follows(traced(chart((level, BLUE)), level[700]), level)


def test_a_path_may_turn_back_and_goes_round_once():
    oval = 150 + 100j + 70 * np.cos(X / 35) + 50j * np.sin(X / 35)
    points = traced(chart((oval, BLUE)), oval[130], graph=False)
    assert_follows(points, oval)
    turn = np.unwrap(np.angle(points - 150 - 100j))
    assert abs(turn[-1] - turn[0]) == pytest.approx(2 * np.pi, abs=0.35)


@pytest.mark.parametrize("click", [90 + 80j, -500 + 80j, 90 + 9000j])
def test_a_click_on_bare_paper_is_refused(click):
    with pytest.raises(BattenError, match="no line there"):
        traced(chart(), click)


def test_a_click_on_an_area_is_refused():
    pixels = chart()
    pixels[60:130, 100:170] = RED
    with pytest.raises(BattenError, match="an area of colour"):
        traced(pixels, 135 + 95j)


@pytest.mark.parametrize("turn", [0, -1.7])
def test_the_marks_are_guessed_at_the_corners_of_the_grid(turn):
    marks = guess_marks(chart((PEAK, BLUE), grid=BLACK, turn=turn))
    assert np.abs(marks - turned(CORNERS, turn)).round(2).tolist() == pytest.approx(
        [0] * 4, abs=0.35
    )


def test_a_mark_settles_on_a_crossing_but_not_on_bare_paper():
    assert centred(chart(), 112 + 58j, 4) == pytest.approx(110.5 + 60.5j, abs=0.05)
    assert centred(chart(), 90 + 80j, 4) == 90 + 80j
