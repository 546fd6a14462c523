"""The charts here are inked from each pixel's distance to the true line."""

import re
from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial import KDTree

from core.document.backdrop import Backdrop, Calibration
from core.document.curve import GEOMETRIES, Curve
from core.document.model import Document
from core.errors import BattenError
from core.importing.charts.centre_line import centre_line
from core.importing.charts.doubts import find_doubts
from core.importing.charts.frame import find_frame
from core.importing.charts.marks import centred, guess_marks
from core.importing.charts.raster import evenly
from core.importing.charts.trace import start_trace
from core.importing.charts.tracing import fit_trace, placement, trace_line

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


def polyline(*corners):
    z = evenly(np.array(corners, complex))
    return np.interp(np.arange(8 * len(z) - 7) / 8, np.arange(len(z)), z)


def begun(pixels, click, turn=0, graph=True):
    calibration = Calibration(tuple(turned(CORNERS, turn)), (0, 1, 0, 1))
    return start_trace(pixels, turned(click, turn), 5, find_frame(pixels, calibration), graph)


def traced(pixels, click, turn=0, graph=True):
    return turned(centre_line(begun(pixels, click, turn, graph)).points, -turn)


def document(**fields):
    """Its values are the pixels' columns and rows."""
    calibration = Calibration(tuple(CORNERS), (30.5, 270.5, 180.5, 20.5))
    return Document(backdrop=Backdrop(b"\xff\xd8\xff", 300, 200, calibration, **fields))


def fitted(result):
    shape = result.document.solve()
    z = shape.position(np.linspace(shape.knots[0], shape.knots[-1], 5000))
    return placement(result.document).inverse(z)


def doubted(result, place):
    return any(np.abs(stretch - place).min() < 4 for stretch in result.doubts)


def assert_follows(points, line, gap=14):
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


def test_a_loop_is_closed_without_doubts():
    oval = 150 + 100j + 70 * np.cos(X / 35) + 50j * np.sin(X / 35)
    loop = replace(document(), curves=(Curve(geometry=GEOMETRIES["loop"]),))
    result = trace_line(loop, chart((oval, BLUE)), oval[130], 5)
    assert distances(oval, fitted(result)).max() < 0.6 and not result.doubts


def test_a_path_may_turn_back_and_goes_round_once():
    oval = 150 + 100j + 70 * np.cos(X / 35) + 50j * np.sin(X / 35)
    points = traced(chart((oval, BLUE)), oval[130], graph=False)
    assert_follows(points, oval)
    turn = np.unwrap(np.angle(points - 150 - 100j))
    assert abs(turn[-1] - turn[0]) == pytest.approx(2 * np.pi, abs=0.35)


@pytest.mark.parametrize("turn", [0, 2])
def test_the_frame_is_found_beyond_marks_on_inner_ticks(turn):
    marks = np.array([70.5 + 180.5j, 190.5 + 180.5j, 30.5 + 140.5j, 30.5 + 60.5j])
    calibration = Calibration(tuple(turned(marks, turn)), (0, 1, 0, 1))
    frame = find_frame(chart((PEAK, BLUE), turn=turn), calibration)
    assert turned(frame.corners[::2], -turn) == pytest.approx([CORNERS[0], 270.5 + 20.5j], abs=1.2)


def test_the_frame_of_bare_axes_is_as_long_as_they_are():
    pixels = chart((polyline(30.5 + 20j, CORNERS[0], 270 + 180.5j), BLACK), grid=(255, 255, 255))
    marks = 90 + 180.5j, 190 + 180.5j, 30.5 + 130j, 30.5 + 60j
    frame = find_frame(pixels, Calibration(marks, (0, 1, 0, 1)))
    assert frame.corners[::2] == pytest.approx([CORNERS[0], 270 + 20j], abs=4)


def test_a_trace_stays_in_the_frame_that_is_found_or_given():
    line = polyline(5 + 150j, 295 + 34j)
    pixels = chart((line, BLACK), grid=BLACK)
    assert fitted(trace_line(document(), pixels, line[999], 5))[[0, -1]].real == pytest.approx(
        [30.5, 270.5], abs=0.01
    )
    given = document(frame=(12 + 190j, 200 + 10j))
    assert fitted(trace_line(given, pixels, line[999], 5))[[0, -1]].real == pytest.approx(
        [12, 200], abs=0.5
    )
    with pytest.raises(BattenError, match="outside the chart's frame"):
        trace_line(given, pixels, line[-300], 5)


def test_a_line_ends_at_its_last_error_bar_and_is_not_led_off_by_the_others():
    corners = [45 + 150j, 95 + 75j, 145 + 50j, 200 + 80j, 245 + 150j]
    line, bars = polyline(*corners), [(polyline(z - 22j, z + 22j), RED) for z in corners]
    curve = fitted(trace_line(document(), chart((line, RED), *bars), line[300], 5))
    assert distances(line[50:-50], curve).max() < 2
    assert curve[[0, -1]] == pytest.approx(line[[0, -1]], abs=8)


@pytest.mark.parametrize("half_width", [5, 12, 40])
def test_a_sharp_peak_is_traced_to_its_tip(half_width):
    line = polyline(
        40 + 160j, 130 - half_width + 150j, 130 + 35j, 130 + half_width + 150j, 260 + 170j
    )
    curve = fitted(trace_line(document(), chart((line, BLUE)), line[99], 5))
    assert distances(line, curve).max() < 3


def test_ripples_are_followed_through_markers_that_touch():
    line = X + 1j * (110 + 25 * np.sin(X / 7) * np.exp(-(((X - 150) / 60) ** 2)))
    dots = (z + r * np.exp(1j * np.arange(24) / 3.8) for z in line[::60] for r in (0.8, 2, 3.2))
    pixels = chart((line, BLUE), (np.concatenate(list(dots)).repeat(2), BLUE))
    result = trace_line(document(), pixels, line[90], 5)
    assert distances(line[:1440], fitted(result)).max() < 3


def test_a_line_is_found_again_after_it_has_run_under_another():
    below, above = (X + 1j * (150 - share * ((X - 150) / 110) ** 4) for share in (60, 120))
    result = trace_line(document(), chart((below, RED), (above, BLUE)), below[30], 5)
    assert distances(below, fitted(result)).max() < 2.5
    assert doubted(result, below[750]) and not doubted(result, below[30])


def test_a_line_is_traced_over_a_shaded_area_of_its_own_colour():
    pixels = chart((FALLING, BLUE)).astype(float)
    rows, columns = np.indices((200, 300)) + 0.5
    pixels[rows > np.interp(columns, X, FALLING.imag)] *= (0.7, 0.8, 0.9)
    points = traced(pixels.astype(np.uint8), FALLING[500])
    assert distances(points, FALLING).max() < 1.6 and distances(FALLING, points).max() < 14


def test_a_clean_trace_has_no_doubts():
    result = trace_line(document(), chart((FALLING, BLACK), (RISING, BLACK)), RISING[99], 5)
    assert not result.doubts and "checked against the picture" in result.summary


def test_a_gap_is_doubted_and_named_in_place_of_the_error():
    pixels = chart((RISING[np.abs(X - 130) > 11], RED))
    result = trace_line(document(), pixels, RISING[1200], 5)
    assert distances(RISING, fitted(result)).max() < 1.5
    assert doubted(result, 130 + 120j) and not doubted(result, RISING[1200])
    start, stop = map(
        float,
        re.search(r"x = ([\d.]+) to ([\d.]+), the picture shows no line", result.summary).groups(),
    )
    assert 105 < start < 120 and 140 < stop < 155 and "error" not in result.summary


def test_a_curve_that_cuts_across_ripples_is_doubted():
    line = X + 1j * (110 + 6 * np.sin(X / 4) * (np.abs(X - 48 * np.pi) < 8 * np.pi))
    trace = begun(chart((line, BLUE)), line[99])
    level = evenly(trace.ends)
    doubts = find_doubts(trace, level, centre_line(trace).course)
    assert 110 < level[doubts[0].start].real < 130
    assert 170 < level[max(doubt.stop for doubt in doubts) - 1].real < 190


def test_an_arm_of_ink_beside_the_curve_is_doubted():
    pixels = chart((RISING, RED), (polyline(130 + 120j, 130 + 60j), RED))
    result = trace_line(document(), pixels, RISING[99], 5)
    assert doubted(result, 130 + 120j) and "runs beside" in result.summary


def test_a_click_on_the_grid_is_doubted_all_along():
    result = trace_line(document(), chart((PEAK, BLUE), grid=BLACK), 55 + 60.5j, 5)
    assert doubted(result, 240 + 60.5j) and "line of the grid" in result.summary


def test_a_click_on_a_marker_traces_the_line_at_its_own_width():
    dots = (
        z + r * np.exp(1j * np.arange(24) / 3.8) for z in RISING[::100] for r in (0.8, 2, 3.2, 4)
    )
    trace = begun(chart((RISING, RED), (np.concatenate(list(dots)).repeat(2), RED)), RISING[700])
    assert trace.ink.width < 4 and trace.ends == pytest.approx(RISING[[0, -1]], abs=6)


def test_a_fork_is_doubted_until_a_click_says_which_way():
    up, down = (X + 1j * (110 + way * (X - 120).clip(0) ** 2 / 300) for way in (-1, 1))
    first = trace_line(document(), chart((up, BLACK), (down, BLACK)), up[99], 5)
    assert doubted(first, fitted(first)[-1]) and "forks" in first.summary
    for line in (up, down):
        assert first.trace.way_to(line[1200], 5)[-1] == pytest.approx(line[1200], abs=4)
        result = fit_trace(first.document, first.trace.through(line[1200], 5))
        assert distances(line, fitted(result)).max() < 1.6 and not doubted(result, line[-1])


def test_a_line_that_ends_under_another_is_doubted_there_and_extended_by_a_click():
    line = X + 1j * (150 - 120 * np.exp((40 - X) / 18))
    first = trace_line(document(), chart((line, RED), (X + 150j, BLUE)), line[30], 5)
    assert first.trace.ends[1].real < 200 and "may go on further" in first.summary
    assert first.trace.leads_to(line[-1], 5)
    result = fit_trace(first.document, first.trace.through(line[-1], 5))
    assert distances(line[9:-40], fitted(result)).max() < 1.6


def test_a_reroute_between_two_clicks_keeps_both():
    bulge = 30 * np.cos(((X - 150) / 45).clip(-np.pi / 2, np.pi / 2)) ** 2
    pixels = chart((RISING, RED), (RISING - 1j * bulge, RED))
    trace = begun(pixels, RISING[30]).through(RISING[-60], 5).through(RISING[750] - 30j, 5)
    assert_follows(centre_line(trace).course, RISING - 1j * bulge)
    assert len(trace.clicks) == 3


def test_each_end_is_dragged_back_stays_there_and_can_go_on_again():
    trace = begun(chart((FALLING, RED)), FALLING[700])
    trace = trace.ending_at(0, FALLING[300] + 9j, 5).ending_at(1, FALLING[1000], 5)
    assert not fit_trace(document(), trace).doubts
    assert trace.through(FALLING[800], 5).ends == pytest.approx(FALLING[[310, 1000]], abs=4)
    assert trace.ending_at(1, FALLING[1300], 5).ends[1] == pytest.approx(FALLING[1300], abs=4)


def test_a_line_that_only_the_grid_leads_to_is_another_line():
    steep, flat = polyline(60 + 180j, 140 + 20j), polyline(80 + 180j, 270 + 90j)
    pixels = chart((steep, BLACK), (flat, BLACK), grid=BLACK)
    for one, other in ((steep, flat), (flat, steep)):
        trace = begun(pixels, one[500])
        assert not any(trace.leads_to(place, 5) for place in other[100:-50:100])


def test_a_click_on_a_separate_line_does_not_belong_to_the_trace():
    trace = begun(chart((RISING, BLACK), (RISING - 30j, BLACK), (FALLING, RED)), RISING[99])
    assert trace.leads_to(RISING[900], 5)
    assert not trace.leads_to(RISING[900] - 30j, 5) and not trace.leads_to(FALLING[1300], 5)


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


def test_the_border_of_a_window_in_a_screenshot_is_no_axis():
    pixels = chart((PEAK, BLUE), grid=BLACK)
    pixels[8] = pixels[193] = BLACK
    assert guess_marks(pixels) == pytest.approx(CORNERS, abs=0.35)
    pixels[:14] = BLUE
    frame = find_frame(pixels, Calibration(tuple(CORNERS), (0, 1, 0, 1)))
    assert frame.corners[3] == pytest.approx(CORNERS[3], abs=0.5)


def test_a_mark_settles_on_a_crossing_but_not_on_bare_paper():
    assert centred(chart(), 112 + 58j, 4) == pytest.approx(110.5 + 60.5j, abs=0.05)
    assert centred(chart(), 90 + 80j, 4) == 90 + 80j
