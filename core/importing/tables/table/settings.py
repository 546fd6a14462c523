"""What the settings above or beside a table say of it: the start and step of x, and axis labels."""

import re
from fractions import Fraction
from typing import NamedTuple

from ....numerals import shortest
from ..cells.numbers import read_number
from ..cells.splitting import cell_at, split_cells
from ..cells.units import UNIT, ratio, seconds_in
from .headers import ColumnHeading, heading
from .layout import Layout

_ABOVE, _BESIDE, _LONGEST = 300, 40, 2_000  # lines, lines and characters that are searched
_X = "(?:x|t|time|horizontal|wavelength|frequency)"
_LABELS = {
    "start": rf"(?:{_X}_)?start(?:_(?:{_X}|value))?|{_X}_(?:0|zero|origin|offset)|first_{_X}",
    "step": rf"(?:(?:{_X}|data|scan)_)?(?:step(?:_size)?|incr?(?:ement)?|interval|spacing)|d[xt]",
    "period": rf"sampl(?:e|ing)_(?:interval|period|time|step)|(?:delta|Δ)_{_X}",
    "rate": "sampl(?:e|ing)_(?:rate|freq(?:uency)?)|fs",
}
_LABEL = "|".join(f"(?P<{key}>{form.replace('_', '[ _-]?')})" for key, form in _LABELS.items())
_NAMED = re.compile(rf"(?i:{_LABEL})\s*(?:[(\[](?P<unit>[^()\[\]]{{1,8}})[)\]])?")
_SETTING = (
    rf"""(?<![a-zA-Z] )(?<!\w){_NAMED.pattern}["\s:=,;|]+"""
    r"(?P<value>[-+−]?(?:\d+(?:[MARKS]\d*)?|\.\d+)(?:[eE][-+]?\d+)?)(?![-:/.\d])"
    r"""["\s,;]*(?P<after>[^\W\d][\w/]*)?"""
)
_AXIS_LABEL = (
    r"""(?i)\W*LETTER[ _-]?(?:axis[ _-]*(?:label|title)?|label|title)["'\s:=,;]+([^"\t]+)"""
)


class Spacing(NamedTuple):
    start: Fraction | None
    step: Fraction
    unit: str
    sampled: bool  # the label or its unit speaks of sampling, and not of any kind of step

    @property
    def certainty(self) -> float:
        """From 0 to 1, how plainly the settings describe x, and not some other step."""
        return 1.0 if self.start is not None else 0.7 * self.sampled


def stated_spacing(layout: Layout) -> Spacing | None:
    found = _labelled_numbers(layout)
    key = next((key for key in ("period", "step", "rate") if found.get(key, (0, ""))[0]), None)
    if key is None:
        return None
    step, unit = found[key]
    if key == "rate":
        hertz = next(filter(None, (ratio(unit, base) for base in ("Hz", "S/s", "Sa/s"))), 1)
        step, unit = 1 / (step * hertz), "s"
    start, start_unit = found.get("start", (None, ""))
    if start is not None:
        start *= ratio(start_unit, unit) or 1
    return Spacing(start, step, unit or start_unit, key != "step" or seconds_in(unit) > 0)


def stated_heading(layout: Layout, letter: str) -> ColumnHeading:
    """From a line such as `xaxis label "Time (s)"`."""
    pattern = re.compile(_AXIS_LABEL.replace("LETTER", letter))
    match = next(filter(None, map(pattern.match, _lines(layout, 0))), None)
    return heading(match[1].strip(" ',;")) if match else ColumnHeading()


def _lines(layout: Layout, beside: int) -> list[str]:
    top = max(0, layout.first - layout.offset - _ABOVE)
    lines = layout.source.lines(top, layout.first - layout.offset + beside)
    return [line[:_LONGEST] for line in lines]


def _labelled_numbers(layout: Layout) -> dict[str, tuple[Fraction, str]]:
    """By the keys of `_LABELS`, the last number that stands after such a label or under it."""
    lines, found = _lines(layout, _BESIDE), {}

    def note(label: re.Match[str], cell: str, unit: str | None) -> None:
        value = read_number(cell, "comma" if "," in cell else "point")
        key = next(key for key in _LABELS if label[key])
        if value == 0 or (value and 1e-99 < abs(value) < 1e99):
            is_unit = unit and (UNIT.fullmatch(unit) or seconds_in(unit))
            found[key] = Fraction(shortest(value)), label["unit"] or (is_unit and unit) or ""

    setting = re.compile(_SETTING.replace("MARKS", "." if layout.separator == "comma" else ".,"))
    for i, line in enumerate(lines):
        if not _NAMED.search(line):
            continue
        for match in setting.finditer(line):
            note(match, match["value"], match["after"])
        if not setting.search(line):
            for column, cell in enumerate(split_cells(line, layout.separator)):
                if (label := _NAMED.fullmatch(cell)) and column not in layout.full:
                    for below in lines[i + 1 : i + 3][::-1]:  # units may come between
                        note(label, cell_at(split_cells(below, layout.separator), column), None)
    return found
