import math

import pytest

from core import BattenError
from core.numerals import (
    iso_date,
    parse_count,
    parse_iso_date,
    parse_number,
    readable,
    rounded,
    shortest,
)


@pytest.mark.parametrize(
    ("value", "text"), [(5.0, "5"), (-0.0, "0"), (0.1, "0.1"), (1e22, "1e+22")]
)
def test_numbers_are_written_in_the_shortest_form(value, text):
    assert shortest(value) == text


def test_numbers_for_people_have_a_true_minus():
    assert rounded(-1.23456789e-7) == "−1.23457e−7"


@pytest.mark.parametrize(("text", "value"), [("2,5", 2.5), (" −1e-3 ", -0.001), (".5", 0.5)])
def test_typed_numbers_may_have_a_comma_or_a_true_minus(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize(
    ("text", "value"),
    [("20/6", 20 / 6), ("2pi", math.tau), ("=1,5*(2−4)", -3), ("-2^2", -4), ("sqrt(2)", 2**0.5)],
)
def test_arithmetic_is_worked_out(text, value):
    assert parse_number(text) == value


def test_a_count_may_be_arithmetic_but_must_be_whole():
    assert parse_count("360/4+1", "It") == 91
    with pytest.raises(BattenError, match="whole number"):
        parse_count("7/2", "It")


@pytest.mark.parametrize(
    ("exact", "shown"),
    [
        ("3.3333333333333335", "3.333333"),
        ("-1234567.891", "-1234567.891"),
        ("1700000000.123456", "1700000000.123"),
        ("1.2345678901e-20", "1.234568e-20"),
        ("2024-03-15 14:30:00", "2024-03-15 14:30:00"),
    ],
)
def test_only_long_numbers_are_rounded_for_a_field(exact, shown):
    assert readable(exact) == shown


@pytest.mark.parametrize(
    "text",
    [
        *("", "nan", "inf", "1e999", "1_000", "1,000.5", "0x10", "٣", "1/0", "2x", "1 2", "9^9^9"),
        *("2024-03-15", "15/3/2024", "(" * 400),
    ],
)
def test_anything_else_is_refused(text):
    with pytest.raises(BattenError):
        parse_number(text)


@pytest.mark.parametrize(
    ("seconds", "text"),
    [(0, "1970-01-01"), (1_700_000_000.25, "2023-11-14 22:13:20.25"), (-86_400, "1969-12-31")],
)
def test_dates_go_both_ways(seconds, text):
    assert (iso_date(seconds), parse_iso_date(text)) == (text, seconds)
