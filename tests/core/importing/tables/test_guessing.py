from datetime import datetime, timezone

import numpy as np
import pytest

from tests.core.importing.tables.tables import D, as_text, curves, nodes, pairs, question, read

A, B = [(0, 1), (1, 2), (2, 4)], [(0, 5), (1, 6), (2, 9)]


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("Gain,8,,0,1\nMode,AC,,1,3\n,,,2,2\nRange,2,,4,5", "column 5"),
        ("Gain,8,,0,1\nBits,9,,1,3\nProbe,1,,2,2\nRange,2,,4,5", "column 2 (settings"),
        ("t,mark,v\n0,,1\n1,7,3\n2,,2\n4,,5", "“mark” (settings, or mostly empty)"),
        ("0 7 1\n1 7 3\n2 7 2\n4 7 5", "column 2 (constant)"),
        ("4 3\n0 0 1\n1 0 3\n2 0 2\n4 0 5", "column 2 (constant)"),
        ("id,t,v\n9,0,1\n9,1,3\n9,2,2\n9,4,5", "“id” (constant)"),
        (",speed,dist\n0,0,1\n1,1,3\n2,2,2\n3,4,5", "only counts the rows"),
        ("v,time\n1,0\n3,1\n2,2\n5,4", "x is column “time”"),
        ("gain,offset\n1,5\n2,7\n\nt,v\n" + as_text(D), "lines 2 and 3: skipped"),
        ("t,v\n" + as_text(D) + "\npeak,height,width\n7,3,2\n8,5,1", "lines 8 and 9: skipped"),
        ("4 2\n" + as_text(D, " "), "line 1: taken as a count"),
        ("4,0\n\n" + as_text(D), "line 1: taken as a count"),
    ],
)
def test_the_main_block_is_found_and_the_rest_is_named(text, named):
    imported = read(text)
    assert list(curves(imported).values()) == [D]
    assert named in imported.notices[0]


@pytest.mark.parametrize(
    "text",
    [
        "Data: y x\n1 0\n3 1\n2 2\n5 4",
        "Point,X,Y\n3,0,1\n5,1,3\n6,2,2\n9,4,5",
        ",2021,2022\n0,1,7\n1,3,8\n2,2,9\n4,5,6",
        "    x  y\n001 0  1\n002 1  3\n003 2  2\n004 4  5",
        '"x","y"\n"a",0,1\n"b",1,3\n"c",2,2\n"d",4,5',
        '"y   x   z"\n1,0,7\n3,1,8\n2,2,9\n5,4,6',
        "Step,0.5\nTime,v\n" + as_text(D),
    ],
)
def test_what_the_header_makes_plain_needs_no_notice(text):
    imported = read(text)
    assert (nodes(imported), imported.notices) == (D, ())


@pytest.mark.parametrize(
    "points", [[(4, 0), (0, 4), (-4, 0), (0, -4)], [(0, 4), (0.1, 3.5), (1, 3), (10, 2), (100, 1)]]
)
def test_a_point_that_only_resembles_a_count_stays(points):
    assert nodes(read(as_text(points + points[:1] * (len(points) == 4)))) == points


def test_a_count_heads_each_of_several_blocks():
    imported = read("3,1\n0,1.5\n1,3\n2,2\n3,1\n0,4\n1,5\n2,7")
    assert list(curves(imported).values()) == [[(0, 1.5), (1, 3), (2, 2)], [(0, 4), (1, 5), (2, 7)]]


@pytest.mark.parametrize("counts", ["3. 4.", "4. 3.", "4 4"])
def test_an_airfoils_surfaces_part_where_x_starts_again(counts):
    text = f"Thin\n{counts}\n0 0\n0.4 0.1\n1 0\n0 0\n0.2 -0.1\n0.5 -0.05\n1 0\n"
    assert nodes(read(text)) == [(1, 0), (0.4, 0.1), (0, 0), (0.2, -0.1), (0.5, -0.05), (1, 0)]


@pytest.mark.parametrize(
    "text",
    [
        "Start: 0.1\nStep: 0.1 s\n\nvalue\n1\n3\nNaN\n2",
        "# t0 = 100 ms\n# Sample rate (Hz) = 10\n1 7\n3 8\nnan 9\n2 1",
        "N,U,Start,Increment\nSequence,V,0.1,0.1\n0,1\n1,3\n2,\n3,2",
        "N,U,Start,Increment\nSequence,V,-2.1,0.1\n22,1\n23,3\n24,\n25,2",
        "X0\t0,1\nDelta_X\t0,1\nX_Value\ta\n\t1,0\n\t3,0\n\tNaN\n\t2,0",
        "U,Start,Increment\nV,1e-1,1e-1\n1\n3\n-\n2",
        "X0\t0,1\t0,1\nDelta_X\t0,1\t0,1\nEnd\nX_Value\ta\tb\n\t1\t7\n\t3\t8\n\t\t9\n\t2\t1",
    ],
)
def test_x_is_built_exactly_from_a_stated_start_and_step(text):
    imported = read(text)
    assert nodes(imported) == [(0.1, 1), (0.2, 3), (0.4, 2)]
    assert "in the stated steps of 0.1" in imported.notices[0]


def test_one_column_asks_for_a_step():
    assert question("v\n1\n3\n2").option == "x_step"
    assert "“3Q24” could not be read" in str(question("3Q24,1\n4Q24,3"))
    assert nodes(read("v\n1\n3\n2", x_start=5.0, x_step=-2.5)) == [(0, 2), (2.5, 3), (5, 1)]


@pytest.mark.parametrize(
    "text",
    [
        "t,v,name\n0,1,a\n1,2,a\n2,4,a\n0,5,b\n1,6,b\n2,9,b",
        "name,t,v\na,0,1\nb,0,5\na,1,2\nb,1,6\na,2,4\nb,2,9",
        "name,t,v\na,0,1\n,1,2\n,2,4\nb,0,5\n,1,6\n,2,9",
        "v,name,year\n1,a,0\n5,b,0\n2,a,1\n6,b,1\n4,a,2\n9,b,2",
        "t,v,name\n7,7,stray\n0,1,a\n1,2,a\n2,4,a\n0,5,b\n1,6,b\n2,9,b",
        "t,site,v\n2,a,4\n1,b,6\n0,a,1\n2,b,9\n1,a,2\n0,b,5",
        ",ok,who,t,v\n1,y,a,0,1\n2,n,a,1,2\n3,y,a,2,4\n4,y,b,0,5\n5,y,b,1,6\n6,n,b,2,9",
    ],
)
def test_a_long_table_is_split_by_its_names(text):
    assert curves(read(text)) == {"a": A, "b": B}
    assert curves(read(text, curve="b")) == {"b": B}


def test_numbers_name_the_curves_too():
    text = "t,run,v\n0,7,1\n0,8,5\n1,7,2\n1,8,6\n2,7,4\n2,8,9"
    assert curves(read(text)) == {"run 7": A, "run 8": B}
    assert nodes(read(text, curve="8")) == B


def test_names_do_not_split_what_is_one_curve_or_is_asked_to_be():
    assert nodes(read("t,v,who\n0,1,a\n1,3,b\n2,2,a\n4,5,b")) == D
    text = "t,v,name\n0,1,a\n1,2,a\n0,5,b\n1,6,b"
    assert nodes(read(text, repeats="mean")) == [(0, 3), (1, 4)]
    assert question(text, group=("none",)).option == "repeats"
    assert len(curves(read("t,v,who\n0,1,a\n1,3,b\n2,2,a\n4,5,b", group=("who",)))) == 2


@pytest.mark.parametrize(
    "text",
    [
        "day,v,month,year\n30,5,1,2020\n31,6,1,2020\n1,7,2,2020",
        "2020 1 30 5\n2020 1 31 6\n2020 2 1 7",
    ],
)
def test_a_date_in_several_columns_is_x(text):
    first = datetime(2020, 1, 30, tzinfo=timezone.utc).timestamp()
    imported = read(text)
    assert nodes(imported) == [(first + 86_400 * i, 5 + i) for i in range(3)]
    assert imported.document.x_axis.scale == "date"


def test_decimal_years_are_preferred_to_the_parts_of_a_date():
    text = "year,month,decimal,ppm\n1990,11,1990.87,5\n1990,12,1990.96,6\n1991,1,1991.04,7"
    assert nodes(read(text)) == [(1990.87, 5), (1990.96, 6), (1991.04, 7)]


@pytest.mark.parametrize(
    "text",
    [
        "x,0,1,2,4\ny,1,3,2,5",
        "0 1 2 4\n1 3 2 5",
        "Run 3\nTime (s) 0 1 2 4\nAir speed 1 3 2 5",
        "x = 0, 1, 2, 4\ny = 1, 3, 2, 5",
        "Place;Code;0;1;2;4\nA;a;1;3;2;5\nB;b;7;7;8;9",
        "x\t0\t1\t2\t4\na\t1\t3\t2\t5\nb\t2\t3\t1\t1\nc\t3\t1\t1\t1\nd\t4\t0\t0\t1",
        "Point,P,Q,R,S\nx,0,1,2,4\ny,1,3,2,5",
    ],
)
def test_points_along_the_rows(text):
    imported = read(text)
    assert nodes(imported) == D
    assert "along the rows" in imported.notices[0]


def test_rows_may_be_longer_than_any_line_of_a_table_and_turning_can_be_chosen():
    text = "\n".join(",".join(str(i * k) for i in range(20_000)) for k in (1, 3))
    assert nodes(read(text))[-1] == (19_999, 59_997)
    assert nodes(read("0,1,2,4\n1,3,2,5", points_in="columns")) == [(0, 1), (1, 3)]
    assert nodes(read("0,1\n5,3", points_in="rows")) == [(0, 5), (1, 3)]


def test_picked_rows_keep_their_header_and_their_stated_x():
    text = "t,v\n" + "".join(f"{i},{i * i}\n" for i in range(40))
    imported = read(text, rows=(30, 31), y=("v",))
    assert (nodes(imported), imported.notices) == ([(28, 784), (29, 841)], ())
    assert nodes(read("dt=0.5\nv\n1\n3\n2\n5", rows=(5, None))) == [(1, 2), (1.5, 5)]


def test_uncertainties_stay_with_their_points():
    text = "x,dy,y\n4,0.4,5\n0,0.1,1\n3,0,9\n2,0.3,2\n1,0.2,3"
    imported = read(text, sigma="dy")
    data = imported.document.curve.fit.data
    assert (pairs(data), data.sigma.tolist()) == (D, [0.1, 0.2, 0.3, 0.4])
    assert "line 4: the uncertainty in column “dy” is missing or not above 0" in str(
        imported.notices
    )
    assert question("x,y,e\n0,1,0\n1,2,-1", sigma="e").option == "sigma"


def test_a_name_may_begin_with_a_number():
    assert read("10 min mean,Speed\n0,1\n1,3").document.x_axis.name == "10 min mean"


def test_settings_between_the_segments_of_a_log_are_no_points():
    settings = "Samples\t2\t2\nDelta_X\t0.5\t0.5\nX_Value\ta\tb\n"
    text = f"{settings}\t1\t7\n\t3\t8\n\t4\t8\n{settings}\t2\t9\n\t5\t6"
    assert nodes(read(text)) == [(0, 1), (0.5, 3), (1, 4), (1.5, 2), (2, 5)]


@pytest.mark.parametrize(("name", "y"), [("Elapsed (s)", [7, 9]), ("Uptime", [0, 60])])
def test_a_second_form_of_the_time_is_no_y(name, y):
    text = f"When,{name},v\n2024-01-01 10:00,0,7\n2024-01-01 10:01,60,9"
    assert read(text).document.curve.nodes.y.tolist() == y


@pytest.mark.parametrize(
    ("text", "dates"),
    [
        ("year,quarter,v\n1970,3,5\n1970,4,7\n1971,1,6", ["1970-07", "1970-10", "1971-01"]),
        ("Month,Day,v\n2,27,5\n2,28,7\n3,1,6", ["2001-02-27", "2001-02-28", "2001-03-01"]),
        ("Month,Day,v\n2,28,5\n2,29,7\n3,1,6", ["2000-02-28", "2000-02-29", "2000-03-01"]),
        (
            "YR,MM,MJD,v\n1970,1,40587,5\n1970,2,40618,7\n1970,3,40646,6",
            ["1970-01", "1970-02", "1970-03"],
        ),
        (
            "2016 1 1 1 0 5\n2016 1 1 1 1 7\n2016 2 1 2 0 6",
            ["2016-01-01", "2016-01-01T01", "2016-01-02"],
        ),
    ],
)
def test_quarters_typical_years_and_days_of_the_year(text, dates):
    seconds = np.array(dates, "datetime64[s]").astype(float)
    assert nodes(read(text)) == list(zip(seconds, [5, 7, 6], strict=True))


def test_a_measured_x_beside_its_set_point_is_not_y():
    imported = read("rh,rh,mass\n10,10.1,4\n20,19.8,6\n40,40.3,7")
    assert nodes(imported) == [(10, 4), (20, 6), (40, 7)]
    assert "y is column “mass”" in imported.notices[0]
