"""Round places along an axis, with labels that tell them apart."""

import math
from datetime import datetime, timedelta
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from ...numerals import iso_date, rounded

_EPOCH = datetime(1970, 1, 1)
_DAY = 86_400
_MONTH = 30.44 * _DAY
_CALENDAR = (-62_100_000_000, 253_400_000_000)  # the Unix seconds that have a date
_CLOCK_STEPS = (1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600)
_DAY_STEPS = (_DAY // 2, _DAY, 2 * _DAY, 7 * _DAY, 14 * _DAY)
_CHARACTER, _LINE = 7.5, 12.5  # the width and height of a digit, in pixels


class Tick(NamedTuple):
    at: float  # in splined values
    label: str  # the true value


def axis_ticks(low: float, high: float, pixels: float, scale: str, across: bool) -> list[Tick]:
    """The ticks of an axis so many pixels long. Labels that run `across` it need room by length."""
    most = max(pixels / (70 if across else 36), 2)
    # A small plot needs its ticks closer together, or it would show no scale at all.
    while len(found := ticks(low, high, most, scale)) < 3 and most < pixels / 8:
        most *= 1.3
    while most > 1 and not _have_room(found, pixels / (high - low or 1), across):
        found = ticks(low, high, most := most / 1.3, scale)
    return found


def _have_room(found: list[Tick], pixels_a_unit: float, across: bool) -> bool:
    line = _LINE if len(found) <= 4 else 1.5 * _LINE  # only a few may stand shoulder to shoulder
    return all(
        (b.at - a.at) * pixels_a_unit
        >= (_CHARACTER * (len(a.label) + len(b.label)) / 2 + 16 if across else line)
        for a, b in pairwise(found)
    )


def ticks(low: float, high: float, most: float, scale: str = "linear") -> list[Tick]:
    """Up to about `most` ticks from low to high, which are splined values on this scale."""
    if not 1e-300 < high - low < 1e307:
        return []
    if scale == "log":
        return _log_ticks(low, high, most)
    if scale == "date" and high - low > most / 2 and _CALENDAR[0] < low < high < _CALENDAR[1]:
        return _date_ticks(low, high, most)
    step = Decimal(repr(round_step((high - low) / most)))
    first, last = math.ceil(Decimal(low) / step), math.floor(Decimal(high) / step)
    largest = max(abs(low), abs(high))
    values = [k * step for k in range(first, last + 1)]
    if scale == "date":
        return [Tick(float(v), iso_date(float(v))) for v in values]
    plain = 1e-4 <= largest < 1e7 or (step < largest / 1e4 and 1e-4 <= largest < 1e15)
    return [
        Tick(float(v), f"{v.normalize():f}".replace("-", "−") if plain else _scientific(v))
        for v in values
    ]


def round_step(least: float) -> float:
    """The smallest of 1, 2 and 5 times a power of ten that is at least this."""
    power = math.floor(math.log10(least))
    steps = (float(f"{digit}e{power}") for digit in (1, 2, 5, 10))
    return next(step for step in steps if step >= least * (1 - 1e-12))


def _scientific(value: Decimal) -> str:
    return f"{value.normalize():e}".replace("+", "").replace("-", "−") if value else "0"


def _log_ticks(low: float, high: float, most: float) -> list[Tick]:
    low, high = max(low, -300), min(high, 300)
    if high - low < 1:
        linear = ticks(10**low, 10**high, most / 1.5) if low < high else []
        return [Tick(math.log10(tick.at), tick.label) for tick in linear]
    every = max(1, round(round_step((high - low) / most)))
    digits = (1, 2, 5) if 3 * (high - low) <= max(most, 6) else (1,)
    powers = range(math.floor(low / every) * every, math.ceil(high) + 1, every)
    values = [float(f"{digit}e{power}") for power in powers for digit in digits]
    return [Tick(math.log10(v), rounded(v)) for v in values if v and low <= math.log10(v) <= high]


def _date_ticks(low: float, high: float, most: float) -> list[Tick]:
    least = (high - low) / most
    if least <= _DAY_STEPS[-1]:
        step = next(step for step in (*_CLOCK_STEPS, *_DAY_STEPS) if step >= least)
        places = range(math.ceil(low / step) * step, math.floor(high) + 1, step)
        labels = [iso_date(at) for at in places]
        if step >= 60:
            labels = [label[:16] for label in labels]
        # The date stands at the first tick and at midnight; between them the time is enough.
        labels[1:] = [label[11:] or label for label in labels[1:]]
        return [Tick(at, label) for at, label in zip(places, labels, strict=True)]
    months = next((n for n in (1, 2, 3, 6, 12) if n * _MONTH >= least), 0)
    months = months or 12 * round(round_step(least / (12 * _MONTH)))
    first, last = (_EPOCH + timedelta(seconds=at) for at in (low, high))
    found = []
    for month in range(max(12 * first.year // months, 1) * months, 12 * last.year + 12, months):
        at = (datetime(month // 12, month % 12 + 1, 1) - _EPOCH).total_seconds()
        if low <= at <= high:
            found.append(Tick(at, iso_date(at)[: 4 if months >= 12 else 7]))
    return found
