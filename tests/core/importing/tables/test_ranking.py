"""Which reading comes first, when Batten is in doubt, and that what is given always binds."""

import numpy as np
import pytest

from core.importing.tables.options import ImportOptions
from core.importing.tables.survey import survey
from core.progress import silent
from tests.core.importing.tables.tables import curves, nodes, pairs, read

ROW = np.arange(120.0)
NOISE = np.random.default_rng(0).normal(size=(8, len(ROW)))
WAVE = np.round(20 + 5 * np.sin(ROW / 9) + NOISE[0] / 10, 3)


def table(header, *columns):
    rows = (",".join(f"{value:.12g}" for value in row) for row in zip(*columns, strict=True))
    return "\n".join([header, *rows])


def ways(text, count=4, **options):
    return survey(text, ImportOptions(**options), count, silent)


@pytest.mark.parametrize("named", [True, False])
@pytest.mark.parametrize(
    "idle",
    [
        0 * ROW + 7,
        np.where(ROW > 10, 255, 0),
        np.abs(ROW % 40 - 20) / 10,
        1.7e9 + ROW / 4,
        np.round(1013 + NOISE[1] / 10, 2),
    ],
    ids=["constant", "switch", "sweep", "clock", "steady"],
)
def test_a_column_without_a_signal_is_not_y(idle, named):
    imported = read(table("t,a,b" * named, ROW / 4, idle, WAVE))
    assert imported.document.curve.nodes.y.tolist() == WAVE.tolist()


def test_x_in_another_unit_is_not_y():
    speed = np.round(np.cumsum(1.5 + np.sin(ROW)), 3) + 5
    for copy in (speed * np.pi / 30, 60 / speed, np.log(speed)):
        assert nodes(read(table("a,b,c", speed, copy, WAVE)))[0] == (speed[0], WAVE[0])


@pytest.mark.parametrize("seed", range(30))
def test_two_plain_columns_are_x_and_y_and_never_in_doubt(seed):
    random = np.random.default_rng(seed)
    count = random.choice([3, 5, 12, 80])
    steps = np.arange(count, dtype=float)
    kinds = [steps, 2.5 * steps + 1, random.normal(size=count), steps**2, np.sin(steps), steps // 3]
    x, y = (np.round(kinds[i], 4) for i in (random.integers(5), random.integers(6)))
    imported = read(table(random.choice(["", "a,b", "x,y", "load,speed"]), x, y), fitting=True)
    assert imported.verdict.sure
    assert sorted(pairs(imported.document.curve.fit.data)) == sorted(zip(x, y, strict=True))


def test_unlike_signals_raise_a_doubt_whose_options_give_the_next():
    others = np.round(np.cumsum(NOISE[1:5], axis=1), 2)
    imported = read(text := table("t,p,q,r,s,u", ROW, WAVE, *others))
    assert imported.notices == (
        "t.csv can be read in several ways, and “p against t” was taken. "
        "For “q against t”, use --x 1 --y 3.",
    )
    found = ways(text)
    assert not found.sure
    assert [way.document.y_axis.name for way in found.ways] == [*"pqrs"]


def test_channels_of_one_sort_raise_no_doubt():
    assert read(table("t,T1,T2,T3,T4", ROW, WAVE, *np.cumsum(NOISE[1:4], axis=1))).verdict.sure


def test_a_long_table_is_parted_by_several_columns_together():
    strain, dose, hour = np.indices((2, 3, 10)).reshape(3, -1)
    text = table("strain,level,time,value", strain, 5 * dose, hour, np.sqrt(hour + dose) + strain)
    assert [len(points) for points in curves(read(text)).values()] == [10] * 6


@pytest.mark.parametrize(
    "text",
    [
        table("t,a,b,c", ROW, WAVE, NOISE[1], NOISE[2]),
        "x,0,1,2,4\ny,1,3,2,5\nz,7,7,9,8",
        "year,month,a,b\n"
        + "".join(f"{2000 + i // 12},{i % 12 + 1},{i % 5},{i**2}\n" for i in range(30)),
        "dt = 0.5\nt0 = -1\na,b\n" + table("", WAVE, NOISE[1]).strip(),
        "who,t,v\np,0,1\np,1,3\np,2,2\nq,0,2\nq,1,5\nq,2,4",
        "01/02/2024,1\n02/02/2024,3\n03/02/2024,2",
    ],
    ids=["columns", "turned", "date parts", "stated step", "long form", "date order"],
)
def test_the_options_of_each_way_give_that_way(text):
    found = ways(text).ways
    assert len({way.about for way in found}) == len(found) > 1
    for way in found:
        again = read(text, **vars(way.options) | {"fitting": True})
        assert list(curves(again).values()) == [pairs(c.nodes) for c in way.document.curves]


def test_a_block_under_other_names_is_offered():
    text = (
        table("t,v", ROW, WAVE)
        + "\n\n"
        + table("f,gain,phase", ROW[:9] + 1, WAVE[:9], ROW[:9] ** 2)
    )
    way = next(way for way in ways(text).ways if way.document.x_axis.name == "f")
    assert (way.options.rows, len(way.document.curve.nodes)) == ((124, 132), 9)


def test_a_column_that_is_named_binds_and_nothing_is_turned_under_it():
    text = ",".join(map(str, range(12))) + "\n" + ",".join(str(i * i + 50) for i in range(12))
    assert len(nodes(read(text))) == 12
    assert nodes(read(text, y=("3",))) == [(0, 2), (50, 54)]
    assert nodes(read("x,0,1,2\nv,1,3,2", y=("v",))) == [(0, 1), (1, 3), (2, 2)]


def test_both_of_two_columns_may_be_y():
    found = curves(read("a,b\n0,1\n1,3\n2,2", y=("2", "1")))
    assert found == {"b": [(0, 1), (1, 3), (2, 2)], "a": [(0, 0), (1, 1), (2, 2)]}


def test_a_terminals_colours_cost_no_row():
    assert nodes(read("0,1,\x1b[32mok\x1b[0m\n1,3,ok\n2,2,ok")) == [(0, 1), (1, 3), (2, 2)]


def test_a_command_goes_on_where_battens_own_choice_repeats_or_fails():
    time = np.round(ROW / 2 - 0.5 * (ROW == 50), 1)
    imported = read(table("a,b,time", NOISE[1], WAVE, time))
    assert (len(nodes(imported)), "the mean was taken" in str(imported.notices)) == (119, True)
    imported = read("a,b,date\n5,1,01/02/2024\n3,2,02/02/2024\n4,7,03/02/2024\n1,3,04/02/2024")
    assert nodes(imported) == [(1, 3), (3, 2), (4, 7), (5, 1)]
    assert "the likelier way to read the table failed" in imported.notices[-1]


def test_a_long_column_alone_is_numbered():
    imported = read("quake\n120 0.01\n" + table("", WAVE).strip())
    assert nodes(imported) == list(zip(ROW, WAVE, strict=True))
    assert "--x-step" in imported.notices[0]


def test_a_likely_x_in_an_unknown_form_is_named():
    assert (
        "“R6.4.1” could not be read"
        in read("日,1年,2年\nR6.4.1,5,1\nR6.4.2,6,2\nR6.4.3,8,4").notices[0]
    )
