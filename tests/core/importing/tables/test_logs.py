"""What loggers and small programs write: counts, times in pieces, and labels among the values."""

import numpy as np
import pytest

from core.errors import BattenError
from tests.core.importing.tables.tables import D, curves, nodes, read

Y = [y for _, y in D]
HOURS = ["2020-01-31T22", "2020-01-31T23", "2020-02-01T00", "2020-02-01T01"]


def printed(template, points=D):
    return "".join(template.format(x=x, y=y, n=n) + "\n" for n, (x, y) in enumerate(points, 1))


def dated(dates):
    return list(zip(np.array(dates, "datetime64[s]").astype(float), Y, strict=True))


def logged(template):
    times = np.array(HOURS, "datetime64[s]").tolist()
    return "".join(f"{t:{template}}{y}\n" for t, y in zip(times, Y, strict=True))


@pytest.mark.parametrize("mark", ["*", ":", "&", "/", "~", "::"])
def test_any_mark_may_part_the_cells(mark):
    imported = read(f"Load{mark}Sag\n" + printed("{x}.5" + mark + "{y}"))
    assert nodes(imported) == [(x + 0.5, y) for x, y in D]
    assert imported.document.y_axis.name == "Sag"


@pytest.mark.parametrize(
    "template", ["{x},5*{y}", "{x},5*{y},0*7,5", '"{x}.5,{y}"', "'{x}.5','{y}'", "{x}.5,{y};"]
)
def test_decimal_commas_and_stray_marks_around_the_cells(template):
    assert nodes(read(printed(template))) == [(x + 0.5, y) for x, y in D]


def test_labels_among_the_values_name_the_columns():
    imported = read("ready\n" + printed("Time: {x} s, CO2: {y} ppm"))
    x, y = imported.document.x_axis, imported.document.y_axis
    assert (nodes(imported), x.name, x.unit, y.name, y.unit) == (D, "Time", "s", "CO2", "ppm")
    assert "picked out of lines such as “Time: 0 s" in imported.notices[0]


def test_a_broken_line_among_printed_ones_is_named():
    imported = read(printed("{x}*{y}") + "5*err\n")
    assert nodes(imported) == D
    assert "row 5: skipped" in imported.notices[1]


@pytest.mark.parametrize("template", ["v.1.{x}.{y}", "part {x}-{y}x", "a:{x}"])
def test_the_pieces_of_one_code_are_no_point(template):
    with pytest.raises(BattenError):
        read(printed(template))


@pytest.mark.parametrize(
    "names",
    ["Sr. No.,Load", "Pt,Load", "№,Load", "entry_id,Load", "Point #,Load"],
)
def test_a_running_number_before_x_is_passed_over(names):
    imported = read(f"{names},v\n" + printed("{n},{x},{y}"))
    assert nodes(imported) == D
    assert "only counts the rows" in imported.notices[0]


@pytest.mark.parametrize("header", ["", "Sample,U,I\n", "k,time,I\n", "Frame,Time (s),I\n"])
def test_equal_steps_beside_a_count_are_x(header):
    points = [(i / 4, i * i) for i in range(8)]
    assert nodes(read(header + printed("{n},{x},{y}", points))) == points


@pytest.mark.parametrize("header", ["", "threads,time,memory\n", "Step,Energy,Force\n"])
def test_a_count_stays_x_beside_what_was_measured(header):
    points = [(i * i, 7 - i % 2) for i in range(6)]
    assert nodes(read(header + printed("{n},{x},{y}", points))) == [
        (i + 1, i * i) for i in range(6)
    ]


def test_y_and_x_after_an_index():
    assert nodes(read(",y,x\n" + printed("{n},{y},{x}"))) == D


@pytest.mark.parametrize(
    ("header", "template"),
    [
        ("Date,Hour,v", "%Y-%m-%d,%H,"),
        ("site,YYYYMMDD,HH,v", "7,%Y%m%d,%H,"),
        ("Year,DOY,HR,v", "%Y,%j,%H,"),
        ("Year,Day,Time,v", "%Y,%j,%H%M,"),
        ("Year,Month,Day,Time,v", "%Y,%m,%d,%H:%M,"),
        ("", "%H:%M:%S,%d.%m.%Y,"),
        ("obs_date,v", "%Y%m%d%H,"),
        ("", "%a %b %d %H:%M:%S %Y,"),
        ("", "%a %b %d %H:%M:%S UTC %Y "),
        ("", "%Y-%m-%d_%H-%M-%S,"),
        ("", "%d.%m.%Y %H.%M.%S;"),
        ("", "%d.%m.%Y - %H:%M;"),
        ("", "%Y-%m-%d %H:%M:%S:000,"),
        ("", "%Y-%m-%d %H:%M CET,"),
        ("", "%Y/%m/%d %H:0:0,"),
    ],
)
def test_the_ways_in_which_loggers_write_the_time(header, template):
    assert nodes(read(f"{header}\n{logged(template)}")) == dated(HOURS)


@pytest.mark.parametrize(
    "months",
    ["201908 201909 201910 201911", "2019-8 2019-9 2019-10 2019-11", "Aug-19 Sep-19 Oct-19 Nov-19"],
)
def test_short_forms_of_a_month(months):
    text = "Month,v\n" + printed("{x},{y}", zip(months.split(), Y, strict=True))
    assert nodes(read(text)) == dated(["2019-08", "2019-09", "2019-10", "2019-11"])


@pytest.mark.parametrize("clock", ["Hour 12 18 0 6", "time 1200 1800 0 600"])
def test_numbered_days_and_their_hours_are_days(clock):
    name, *hours = clock.split()
    rows = zip((40, 40, 41, 41), hours, Y, strict=True)
    text = f"Day,{name},v\n" + "".join(f"{d},{h},{y}\n" for d, h, y in rows)
    assert nodes(read(text)) == [(40.5, 1), (40.75, 3), (41, 2), (41.25, 5)]


def test_a_time_that_is_no_time_of_day_is_not_added():
    text = "day,time,v\n1,0,1\n1,30,2\n1,90,4\n2,0,5\n2,30,6\n2,90,9"
    assert list(curves(read(text))) == ["day 1", "day 2"]


def test_a_curve_in_the_first_columns_is_kept_before_a_date_in_later_ones():
    assert nodes(read("t,v,day,hour\n" + printed("{x},{y},3,{n}"))) == D


def test_readings_that_recur_are_plotted_against_a_later_time():
    text = "a,b,at\n20,5,0:0:1\n21,6,0:0:2\n20,7,0:0:10\n21,5,0:1:0"
    assert nodes(read(text)) == [(1, 20), (2, 21), (10, 20), (60, 21)]


def test_a_short_row_with_the_first_and_the_last_x_is_no_point():
    assert nodes(read("0 4\n" + printed("{x} {y} 7 {n}.5"))) == D


def test_one_caption_over_many_numbered_columns_does_not_name_them():
    text = ",Signal,Signal,Signal,Signal\nWell,0,1,2,4\nA1,1,3,2,5\nA2,7,7,8,9"
    assert nodes(read(text)) == D


def test_a_flag_above_another_tables_numbers_names_no_curves():
    text = "t,v,flag\n" + printed("{x},{y},ok") + "\nf,z,gain\n0,8,1\n3,9,1"
    assert list(curves(read(text)).values()) == [D]


def test_many_printed_lines_come_before_a_far_shorter_table():
    spectrum = [(380 + i, i % 7) for i in range(60)]
    text = printed("Band {x}[nm],{y}", spectrum) + "\na,b\n" + printed("{x},{y}")
    assert nodes(read(text)) == spectrum
    assert "For the shorter table, use --separator comma." in read(text).notices[0]
    assert nodes(read(text, separator="comma")) == D


@pytest.mark.parametrize(
    ("template", "count"), [("Gain {n},{y}", 60), ("# Band {x} nm: {y}", 60), ("Band {x},{y}", 20)]
)
def test_a_table_comes_before_a_list_of_settings(template, count):
    settings = printed(template, [(380 + i, i % 7) for i in range(count)])
    assert nodes(read(settings + "\na,b\n" + printed("{x},{y}"))) == D


@pytest.mark.parametrize(
    ("periods", "months"),
    [
        ("Q03 Q04 Q01 Q02", "2019-07 2019-10 2020-01 2020-04"),
        ("Q3 Q4 Q1 Q2", "2019-07 2019-10 2020-01 2020-04"),
        ("M11 M12 M01 M02", "2019-11 2019-12 2020-01 2020-02"),
        ("Nov Dec Jan Feb", "2019-11 2019-12 2020-01 2020-02"),
    ],
)
def test_a_year_and_its_period_are_a_date(periods, months):
    rows = zip(months.split(), periods.split(), Y, strict=True)
    text = "Year,Period,Value\n" + "".join(f"{m[:4]},{p},{y}\n" for m, p, y in rows)
    assert nodes(read(text)) == dated(months.split())
    imported = read(text + "2020,M13,9\n")
    assert nodes(imported) == dated(months.split())
    assert any("line 6: skipped" in notice for notice in imported.notices)


def test_names_like_periods_still_part_the_curves():
    text = "Year,Mouse,Mass\n" + "".join(f"{2000 + x},M{m},{y}\n" for m in (1, 2) for x, y in D)
    assert [curve.name for curve in read(text).document.curves] == ["M1", "M2"]


LEVELS = [5, 3, 8, 2, 9, 4, 7, 1]


def rows(template):
    return "".join(template.format(i=i, n=i + 70, y=y) + "\n" for i, y in enumerate(LEVELS))


def test_a_set_point_that_differs_only_by_rounding_is_constant():
    text = "t,set,level\n" + rows("{i},20,{y}").replace("3,20,", "3,19.999999999999996,")
    assert nodes(read(text)) == list(enumerate(LEVELS))


@pytest.mark.parametrize(
    ("header", "x"),
    [
        ("TIMESTAMP,RECORD,Level\n", "2020-01-31 10:00:0{i}"),
        ("Date,Sample,Level\n", "2020-01-31 10:00:0{i}"),
        ("", "2020-01-31,10:00:0{i}"),
        ("Depth,No.,Level\n", "{i}.5"),
    ],
)
def test_a_count_of_the_rows_after_x_is_no_y(header, x):
    imported = read(header + rows(x + ",{n},{y}"))
    assert [y for _, y in nodes(imported)] == LEVELS
    assert "only counts the rows" in imported.notices[0]


def test_a_finer_clock_is_x_where_the_dates_repeat():
    text = "".join(f"2020-01-31 10:00:0{i // 4},{250 * i},{y}\n" for i, y in enumerate(LEVELS))
    imported = read("Time,ms,Level\n" + text)
    assert nodes(imported) == [(250 * i, y) for i, y in enumerate(LEVELS)]
    assert "x is column “ms”" in imported.notices[0]


def test_units_that_are_mostly_unknown_lie_below_the_name_of_x():
    text = "Time,Level,Batt,Wind\nTS,furlongs,Volts,knots\n" + rows("{i},{y},{n},{y}")
    axis = read(text).document.y_axis
    assert (axis.name, axis.unit) == ("Level", "furlongs")
    assert nodes(read(text, y=("Volts",)))[0] == (0, 70)


@pytest.mark.parametrize("mark", ["-", " - ", "–"])
@pytest.mark.parametrize("midnight", ["24:00", "00:00"])
@pytest.mark.parametrize(("day", "start"), [("", 0), ("1970-01-03,", 172_800)])
def test_intervals_of_the_day_stand_for_their_start(mark, midnight, day, start):
    times = [f"{3 * i:02}:00" for i in range(8)] + [midnight]
    imported = read("".join(f"{day}{times[i]}{mark}{times[i + 1]},{LEVELS[i]}\n" for i in range(8)))
    assert nodes(imported) == [(start + 10_800 * i, y) for i, y in enumerate(LEVELS)]
    assert "each read as its start" in imported.notices[0]


def test_times_with_one_offset_are_no_intervals():
    assert nodes(read(rows("0{i}:00-05:00,{y}")))[0] == (5 * 3600, 5)


def test_a_setting_named_like_x_is_no_header():
    assert (
        read("Position,Left,Top\nLoad,Sag,Tilt\n" + rows("{i},{y},{y}")).document.y_axis.name
        == "Sag"
    )
