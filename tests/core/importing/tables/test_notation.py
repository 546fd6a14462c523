from datetime import datetime, timezone

import pytest

from tests.core.importing.tables.tables import nodes, question, read

POINTS = [(0.5, -1.25), (2, 1234.5), (1000, 0.004)]


def unix(*parts):
    return datetime(*parts, tzinfo=timezone.utc).timestamp()


@pytest.mark.parametrize(
    "text",
    [
        "0.5,-1.25\n2,1234.5\n1000,0.004",
        "0,5;-1,25\n2;1234,5\n1000;0,004",
        "0,5;-1,25\n2;1.234,5\n1.000;0,004",
        "0,5\t-1,25\n2\t1\u202f234,5\n1 000\t0,004",
        "0,5 -1,25\n2 1\xa0234,5\n1000 0,004",
        '"0,5", "-1,25"\n"2", "1234,5"\n"1000", "0,004"',
        '0.5,-1.25\n2,"1,234.5"\n"1,000",0.004',
        ".5;−1.25\n2.;1'234.5\n+1e3;4E−3",
        "5.0D-01 -1.25d0\n2.0D+00 1.2345D3\n1D3 4.0D-03",
        "0.5,(1.25)\n２,1234.5\n1000,0.004",
        "0.5,1.25-\n2,1234.5\n1000,0.004",
        "0.5 s,-$1.25\n2 s,$1234.5\n1000 s,$0.004",
        "0.5;-1,25\n2;1234,5\n1000;0,004",
        "0.5\t\t-1.25\n2\t\t1234.5\n1000\t0.004",
        "0.5\t-1.25\n2   1234.5\n1000\t0.004",
        "0.5 , -1.25 ,\n2 , 1234.5 ,\n1000 , 0.004 ,",
        "| a | b |\n|---|---|\n| 0.5 | -1.25 |\n| 2 | 1234.5 |\n| 1000 | 0.004 |",
        "[(0.5, -1.25),\n (2, 1234.5),\n (1000, 0.004)]",
        "sep=;\n0.5;-1.25\n2;1234.5\n1000;0.004",
        "0.5 -1.25 # the start\n2 1234.5\n1000 0.004 ! 7",
    ],
)
def test_every_spelling_gives_the_same_points_and_no_notice(text):
    imported = read(text)
    assert (nodes(imported), imported.notices) == (POINTS, ())


def test_a_comma_between_spaces_is_a_decimal_mark():
    assert nodes(read("0,5 100,25\n1,5 200,75")) == [(0.5, 100.25), (1.5, 200.75)]


@pytest.mark.parametrize(
    ("text", "point", "comma"),
    [("1\t1,250\n2\t2,500", 1250, 1.25), ("1;1.250\n2;750", 1.25, 1250)],
)
def test_a_mark_that_could_group_thousands_is_asked_about(text, point, comma):
    error = question(text)
    assert error.option == "decimal"
    assert "line 1" in str(error)
    assert nodes(read(text, decimal="point"))[0] == (1, point)
    assert nodes(read(text, decimal="comma"))[0] == (1, comma)


def test_a_mark_against_the_separators_custom_gets_a_notice():
    imported = read('1,"1,250"\n2,"2,500"')
    assert nodes(imported) == [(1, 1250), (2, 2500)]
    assert "read as 1250" in imported.notices[0]


def test_a_late_row_settles_the_mark():
    text = "".join(f"{i}\t1,250\n" for i in range(300)) + "300\t0,5"
    assert nodes(read(text))[0] == (0, 1.25)


def test_decimal_commas_between_commas_are_refused():
    text = "x,y\n0,5,1,25\n1,5,2,75"
    assert question(text).option == "separator"
    assert nodes(read(text, separator="comma")) == [(0, 5), (1, 5)]


@pytest.mark.parametrize(
    ("cells", "values", "unit"),
    [
        ("300 mV|5 V|0.007 kV", [0.3, 5, 7], "V"),
        ("100|4.7k|1M", [100, 4700, 1e6], ""),
        ("3M|6M|2Y", [0.25, 0.5, 2], "Y"),
        ("3 Mo|1 Yr|30 Yr", [0.25, 1, 30], "Yr"),
        ("30 s|1 min|2 min", [0.5, 1, 2], "min"),
        ("500 mm|2 m|1 km", [0.5, 2, 1000], "m"),
    ],
)
def test_units_of_one_kind_are_converted_with_a_notice(cells, values, unit):
    document, (notice,), _ = read(
        "\n".join(f"{cell},{i}" for i, cell in enumerate(cells.split("|")))
    )
    assert (document.curve.nodes.x.tolist(), document.x_axis.unit) == (values, unit)
    assert "several units" in notice


def test_a_number_in_a_unit_of_another_kind_is_skipped_and_the_unit_named():
    imported = read("0,0\n1,5 V\n2,3 A\n3,7 V")
    assert nodes(imported) == [(0, 0), (1, 5), (3, 7)]
    assert "line 3" in imported.notices[0]
    assert "unit of “3 A” differs, as the others are in V" in imported.notices[0]


@pytest.mark.parametrize("cell", ["1.25 ± 0.03", "1.25+/-0.03", "1.25(3)", "(1.25, 0.03)"])
def test_the_second_number_in_a_cell_is_a_further_column(cell):
    curve = read(f"x;y;note\n0;{cell};a\n1;{cell};b", sigma="4").document.curve
    assert (curve.nodes.y.tolist(), curve.fit.data.sigma.tolist()) == ([1.25] * 2, [0.03] * 2)


def test_powers_of_ten_and_months_and_negative_durations():
    assert nodes(read("10^2;1.5×10⁻³\n10³;2 x 10^3")) == [(100, 0.0015), (1000, 2000)]
    assert nodes(read("Month,rain\nJan,5\nFeb,6\nMarch,4")) == [(1, 5), (2, 6), (3, 4)]
    assert nodes(read("-0:30:00,1\n25:00:00,2")) == [(-1800, 1), (90_000, 2)]


@pytest.mark.parametrize(
    ("cell", "moment"),
    [
        ("2024-01-31", (2024, 1, 31)),
        ("2024/1/31", (2024, 1, 31)),
        ("31/01/2024", (2024, 1, 31)),
        ("1/31/24", (2024, 1, 31)),
        ("01.02.2024", (2024, 2, 1)),
        ("31 Jan 2024", (2024, 1, 31)),
        ("31-Jan-87", (1987, 1, 31)),
        ("January 31, 2024", (2024, 1, 31)),
        ("2024-03", (2024, 3, 1)),
        ("2024-01-31;0930", (2024, 1, 31, 9, 30)),
        ("2024Q2", (2024, 4, 1)),
        ("2024M03", (2024, 3, 1)),
        ("2024年1月31日", (2024, 1, 31)),
        ("20240131", (2024, 1, 31)),
        ("1958-03-01 12:30", (1958, 3, 1, 12, 30)),
        ("2024-01-31T12:30:05.123456Z", (2024, 1, 31, 12, 30, 5, 123456)),
        ("2024-01-31T12:30:00-05:30", (2024, 1, 31, 18)),
        ("1/31/2024 12:05 AM", (2024, 1, 31, 0, 5)),
        ("1/31/2024 1:05:09 pm", (2024, 1, 31, 13, 5, 9)),
        ("2024-01-31;12:30:05", (2024, 1, 31, 12, 30, 5)),
    ],
)
def test_dates_become_unix_seconds(cell, moment):
    imported = read(f"Date;v;w\n{cell};7")
    assert nodes(imported) == [(unix(*moment), 7)]
    assert imported.document.x_axis.scale == "date"


@pytest.mark.parametrize("row", ["2024-01-31 13:00:00 7", "31 Jan 2024 1:00 PM 7"])
def test_a_date_and_time_among_spaces_is_one_value(row):
    assert nodes(read(row)) == [(unix(2024, 1, 31, 13), 7)]


@pytest.mark.parametrize("row", ["31 Jan 2024,7", "Wed 31 Jan 2024,7", "2024-01-31 ,7"])
def test_a_comma_after_a_date_is_no_decimal_mark(row):
    assert nodes(read(row)) == [(unix(2024, 1, 31), 7)]


def test_dates_in_the_second_column_are_still_x():
    assert nodes(read("price,day\n7,2024-01-31")) == [(unix(2024, 1, 31), 7)]


def test_the_order_of_a_date_is_asked_about_unless_a_row_settles_it():
    text = "01/02/2024,1\n02/02/2024,3\n"
    assert question(text).option == "dates"
    assert nodes(read(text, dates="mdy"))[0][0] == unix(2024, 1, 2)
    assert nodes(read(text + "13/02/2024,4"))[0][0] == unix(2024, 2, 1)


def test_an_impossible_date_is_skipped():
    imported = read("2023-02-28,1\n2023-02-29,2\n2023-03-01,3")
    assert [y for _, y in nodes(imported)] == [1, 3]
    assert "line 2" in imported.notices[0]


def test_times_of_day_run_on_past_midnight():
    assert nodes(read("23:59:30,1\n00:00:30,2")) == [(86_370, 1), (86_430, 2)]


@pytest.mark.parametrize(
    ("cells", "starts"),
    [
        (["1891-1900", "1901-1910", "1911-1920"], [1891, 1901, 1911]),
        (["1999-00", "2000-01", "2001-02"], [1999, 2000, 2001]),
        (["2011/12", "2012/13", "2013/14"], [2011, 2012, 2013]),
        (["0 to 0.5", "0.5 to 1", "1 to 2"], [0, 0.5, 1]),
        (
            ["1970-01-01/1970-01-03", "1970-01-03/1970-01-04", "1970-01-04/1970-01-09"],
            [0, 172_800, 259_200],
        ),
    ],
)
def test_an_interval_stands_for_its_start(cells, starts):
    imported = read("period,a,b\n" + "".join(f"{c},{i % 2},7\n" for i, c in enumerate(cells)))
    assert nodes(imported) == list(zip(starts, [0, 1, 0], strict=True))
    assert "read as its start" in imported.notices[0]


@pytest.mark.parametrize("labels", [("12-345", "14-200", "19-511"), ("0-10", "10-20", "20-30")])
def test_codes_are_no_intervals_and_a_middle_is_a_better_x(labels):
    text = "label,at,n\n{},5,1\n{},15,7\n{},25,3".format(*labels)
    assert nodes(read(text)) == [(5, 1), (15, 7), (25, 3)]


@pytest.mark.parametrize(
    "form",
    ["t,v\n20010909:{}", "t,v\n20010909T{}00Z", "TIMESTAMP_START,v\n20010909{}", "\n20010909,{}"],
)
def test_dates_and_times_without_punctuation(form):
    header, cell = form.split("\n")
    rows = [f"{cell.format(time)},{i % 2}" for i, time in enumerate((1140, 1150, 1200, 1210))]
    start = 10**9 - 6400 + 11 * 3600 + 40 * 60  # Unix time reached 10⁹ at 01:46:40 that day
    assert nodes(read("\n".join([header, *rows]))) == [(start + 600 * i, i % 2) for i in range(4)]


@pytest.mark.parametrize("fill", ["-9999", "-999.25", "-99.99", "999.9"])
def test_a_fill_value_is_kept_and_named(fill):
    imported = read(f"0,1\n1,{fill}\n2,2\n3,{fill}\n4,5")
    assert nodes(imported) == [(0, 1), (1, float(fill)), (2, 2), (3, float(fill)), (4, 5)]
    assert f"lines 2 and 4: y = {fill} may mark a missing value" in imported.notices[0]


def test_a_fill_value_near_the_others_is_a_point():
    assert not read("0,0\n1,-400\n2,-800\n3,-999").notices


def test_bare_digits_with_no_header_are_dates_only_if_asked():
    text = "20240130,1\n20240131,2\n20240201,4"
    assert nodes(read(text))[0] == (20240130, 1)
    assert "--dates ymd" in read(text).notices[0]
    assert nodes(read(text, dates="ymd"))[0] == (unix(2024, 1, 30), 1)
