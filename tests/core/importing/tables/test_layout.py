import pytest

from core import BattenError
from tests.core.importing.tables.tables import D, curves, nodes, question, read

ROWS = "0,1\n1,3\n2,2\n4,5\n"


@pytest.mark.parametrize(
    "text",
    [
        "Fan test 3\n\nx,y\n" + ROWS,
        "Operator:,Ann\nSpeed,1500\n\nx,y\n" + ROWS + "\nEnd of data\n",
        "# 9,9\n% note\n; note\n// note\n" + ROWS.replace("\n", "\n# 7,7\n"),
        "```csv\nx,y\n" + ROWS + "```\n",
        ROWS.replace("\n", "\n\n"),
        "0,1\n1,3\n   \n2,2\n4,5\n,\n,\n",
        "x,y\n0,1\n1,3\n\nx,y\n2,2\n4,5",
        ",,\n,x,y\n,0,1\n,1,3\n,2,2\n,4,5",
        "name,a,b\nP,0,1\nQ,1,3\n#R,1.5,9\nS,2,2\nT,4,5",
        'x,y,note\n0,1,"two\nlines, 7,7"\n1,3\n2,2,ok\n4,5',
        "x,y,z\n0,1,7\n1,3\n2,2,7\n4,5",
        "M1 54.0 579.0 6-10 1.45 2.25 AT\n" + ROWS.replace(",", "  "),
        "Setting number 7: on\n" * 3000 + ROWS,
    ],
    ids=range(13),
)
def test_what_surrounds_a_table_changes_nothing(text):
    imported = read(text)
    assert (list(curves(imported).values()), imported.notices) == ([D], ())


@pytest.mark.parametrize("header", ["", "t,v\n"])
@pytest.mark.parametrize("position", [0, 2, 4])
@pytest.mark.parametrize(
    "row",
    [
        "3,NaN",
        "3,",
        ",3",
        "3,inf",
        "3,1e999",
        "#DIV/0!,3",
        "ca. 3,3",
        "3,<0.1",
        "3,1_0",
        "3,1\x002",
    ],
)
def test_a_malformed_row_is_skipped_and_named(header, position, row):
    lines = ROWS.splitlines()
    lines.insert(position, row)
    imported = read(header + "\n".join(lines))
    assert nodes(imported) == D
    (notice,) = imported.notices
    assert notice.startswith(f"t.csv, line {position + 1 + bool(header)}: skipped")


def test_many_skipped_rows_make_one_short_notice():
    imported = read("".join(f"{i},{'n/a' if i % 3 == 1 else 1}\n" for i in range(3000)))
    (notice,) = imported.notices
    assert "1,000 rows" in notice
    assert len(notice) < 200


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("n,a,b\nP,0,1\nQ,1,3\nS,2,2\nT,4,5\nTotal,7,11", 6),
        ("4,2\nx,y\n" + ROWS, 1),
        ("O,7\n" + ROWS, 1),
    ],
)
def test_totals_counts_and_doubtful_headers_are_named(text, line):
    imported = read(text)
    assert nodes(imported) == D
    assert f"line {line}:" in imported.notices[0]


@pytest.mark.parametrize(
    "text", ["1,900\n2,1,200.5\n3,800", "1 2 3\n2 4\n3 4 5", "0,1,7\n1,2,5,7\n2,3\n3,4,7"]
)
def test_a_row_whose_cells_may_have_slipped_is_named(text):
    assert "line 2: the rest of the table has" in read(text).notices[0]


def test_an_empty_cell_between_tabs_does_not_shift_the_columns():
    assert nodes(read("1\t\t9\n2\t3\t9\n3\t4\t9")) == [(2, 3), (3, 4)]


@pytest.mark.parametrize(
    "header",
    [
        "Time (s),Speed [m/s]",
        "Time,Speed\ns,m/s",
        "Time,Speed\n(s),(m/s)",
        "Run 1,\nTime / s,Speed（m/s）",
        "# Time (s),Speed (m/s)",
        '"Time\n(s)",Speed (m/s)',
        "Time (s),Speed (m/s)\n# calibrated",
    ],
)
def test_axes_take_names_and_units_from_the_header(header):
    document, notices, _ = read(f"{header}\n{ROWS}", x="time", y=("Speed",))
    assert (document.x_axis.name, document.x_axis.unit) == ("Time", "s")
    assert (document.y_axis.name, document.y_axis.unit, notices) == ("Speed", "m/s", ())


@pytest.mark.parametrize(
    ("header", "label"),
    [("t (s) air speed", ""), ("t (s)  air speed", "t (s)"), ("NACA 2412", ""), ("X Y", "")],
)
def test_a_line_of_words_is_a_header_only_if_it_fits_the_columns(header, label):
    assert read(f"{header}\n0 1\n1 2").document.x_axis.label("") == label


def test_columns_are_chosen_by_name_or_number():
    text = "a,b,c\n0,1,5\n1,3,6"
    assert nodes(read(text, x="C", y=("1",))) == [(5, 0), (6, 1)]
    assert nodes(read(text, y=("a",))) == [(1, 0), (3, 1)]
    assert curves(read(text, y=("c", "b"))) == {"c": [(0, 5), (1, 6)], "b": [(0, 1), (1, 3)]}


@pytest.mark.parametrize(
    ("name", "cause"),
    [("d", "no column"), ("0", "no column"), ("b", "2 columns"), ("note", "holds no numbers")],
)
def test_a_column_that_cannot_be_used_lists_the_choices(name, cause):
    error = question("a,b,b,note\n0,1,2,p\n1,2,3,q", y=(name,))
    assert error.option == "y"
    assert cause in str(error)
    assert "4 “note”" in str(error)


def test_columns_named_x_and_y_are_taken_after_a_parameter_or_row_names():
    assert nodes(read("t,x,y,curvature\n0,5,6,0\n1,7,8,nan")) == [(5, 6), (7, 8)]
    assert nodes(read('"x" "y"\n"1" 5 6\n"2" 7 8')) == [(5, 6), (7, 8)]
    assert nodes(read("nm,x,y,z\n0,5,6,0\n1,7,8,0")) == [(0, 5), (1, 7)]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (",a,b\n0,5,2\n1,6,3\n2,7,4", "counts the rows"),
        ("1 Mär 2024,1,2\n2 Mär 2024,5,3", "was not used"),
    ],
)
def test_a_likely_wrong_choice_of_columns_gets_a_notice(text, words):
    assert words in read(text).notices[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no data"),
        ("x,y\n", "no rows of numbers"),
        ("1\n2\n3", "only one column"),
        pytest.param("a\n" * 20_000 + ROWS, "first 20,000 lines", id="far down"),
    ],
)
def test_text_without_a_table_says_what_is_missing(text, cause):
    with pytest.raises(BattenError, match=cause):
        read(text)


@pytest.mark.parametrize(
    ("top", "separator"),
    [("0 0\n1 1\n", ","), ("0.0E+00-1.0E+00\n1.0E+00-3.0E+00\n", " "), ("x,y\n<1,<1\n", ",")],
)
def test_leading_rows_that_are_written_differently_are_reported(top, separator):
    rest = "".join(f"{i}{separator}{i * i}\n" for i in range(3, 10))
    assert any("skipped" in notice for notice in read(top + rest).notices)


def test_spaces_that_may_group_thousands_get_a_notice():
    notices = read("1 000 2 500\n2 000 3 250\n3 000 4 100\n").notices
    assert any("rest of a number" in notice for notice in notices)


@pytest.mark.parametrize("above", ["NPTS= 43, DT= .5 SEC", "dt = 0.5\n$DATA:\n0 42"])
def test_values_that_are_wrapped_over_lines_are_one_series(above):
    y = [i * 7 % 11 for i in range(43)]
    text = above + "".join(" \n"[i % 5 == 0] + str(value) for i, value in enumerate(y))
    assert nodes(read(text)) == [(i / 2, value) for i, value in enumerate(y)]


def test_a_table_with_x_is_not_unwrapped_though_its_cells_are_counted():
    text = "Run 40\n" + "".join(f"{i} {i % 3} 5 6\n" for i in range(10))
    assert nodes(read(text)) == [(i, i % 3) for i in range(10)]


@pytest.mark.parametrize(
    ("above", "row"),
    [
        (
            "".join(f"C{i} .M 07 22{i} 04 00 : 5 LOG\n" for i in range(6)) + "~A depth rho z",
            "{} {} 9",
        ),
        ("units 'g per l'\n\nloop_\ndepth\nrho\nz", "{} {} 9"),
        ("Unnamed: 0,depth,rho", "7,{},{}"),
        ("\t% full\tdepth\trho", "\tok\t{}\t{}"),
    ],
)
def test_names_are_found_in_less_usual_headers(above, row):
    imported = read("\n".join([above, *(row.format(*point) for point in D)]))
    assert nodes(imported) == D
    assert (imported.document.x_axis.name, imported.document.y_axis.name) == ("depth", "rho")


def test_a_short_setting_above_a_wide_table_is_no_header():
    rows = "".join(f"{x},{y},1,2,3,4,5,6\n" for x, y in D)
    imported = read(f"NOTE,measured\nPERIODS,1,Sunday\n{rows}")
    assert (nodes(imported), imported.document.x_axis.name) == (D, "")


def test_a_short_row_with_words_above_a_wide_table_is_no_evidence_for_its_columns():
    rows = "".join(f"1970 1 {day} {day % 2} 2 3 4 5\n" for day in range(1, 7))
    expected = [(86_400 * (day - 1), day % 2) for day in range(1, 7)]
    assert nodes(read(f"37.7 105.9 m\n{rows}")) == expected


def test_short_rows_of_numbers_above_numbered_columns_are_a_preamble():
    rows = "".join(f"{x} {y} {y + 2} {x * y}\n" for x, y in D)
    assert nodes(read(f"2 12\n1 0\nTime 400 401 402\n{rows}", points_in="columns")) == D
