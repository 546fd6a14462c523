"""Lines that a program printed from one template, such as `0.5*3` or `Time: 0.5 s, Level: 3`."""

import re
from collections import Counter
from itertools import pairwise

from ....errors import quoted
from ....notices import Notice, Option
from ..cells.splitting import split_cells
from ..cells.units import UNIT
from ..table.finding import has_table
from ..table.separators import is_data
from ..table.source import TextSource
from .converted import Converted

Template = tuple[str, ...]  # the text before, between and after a line's values

_JUDGED, _LONGEST = 200, 1_000  # lines, and characters of one
_FEWEST = 3  # lines
_MANY_TIMES = 10  # as many lines as a table has rows
_VALUE = r"""(?x)(
    (?<![^\W_])(?<!\d\.)  # not the end of a name, such as CO2
    (?: \d{4}[-/.]\d\d?[-/.]\d\d?(?:T[\d:.]+Z?)? | \d\d?[-/.]\d\d?[-/.]\d{4}
      | \d+:\d\d?:\d\d?(?:\.\d+)?(?![\d.]) | \d\d?:[0-5]\d(?![\d.])
      | [-+−]?(?:\d+(?:MARK\d+)?|\.\d+)(?:[eE][-+]?\d+)? | (?i:nan)\b
    ))"""
_WITH_COMMAS, _WITH_POINTS = (re.compile(_VALUE.replace("MARK", mark)) for mark in (",", r"\."))
_SPLIT_VALUE = re.compile(r"[-+]$|^[.,]?\d")  # what is left over from 1-2, 1.2.3 or 1,2,3
_ONLY_MARKS = re.compile(r"[*&~]+")
_LABEL = re.compile(r"([^\W\d][\w ./()\[\]%°]{0,60}?)[ :=]*$")


def from_template(source: TextSource) -> Converted | None:
    """The values as cells, if most lines have the same text around two or more.

    A table that the usual separator gives comes first, unless that only split decimal commas,
    or the table is far shorter and the lines are no list of settings.
    """
    usual_separator = source.separator
    lines = [line for line in source.sample_lines(0, len(source), _JUDGED).values() if line.strip()]
    for value, separator in ((_WITH_COMMAS, "semicolon"), (_WITH_POINTS, "comma")):
        templates = [_split(line, value)[0] for line in lines]
        template, count = (Counter(templates).most_common(1) or [((), 0)])[0]
        if count < max(_FEWEST, len(lines) / 2) or len(template) < 3:
            continue
        if any(map(_SPLIT_VALUE.search, template[1:])):
            continue
        if value is _WITH_COMMAS and "," in template:
            continue
        example = quoted(lines[templates.index(template)].strip())
        notice = Notice(f"the numbers were picked out of lines such as {example}.")
        is_marked = value is _WITH_COMMAS and _ONLY_MARKS.fullmatch("".join(template))
        if not (is_marked and usual_separator == "comma") and has_table(source):
            cells = [split_cells(line, usual_separator) for line in lines]
            in_table = sum(is_data(row, usual_separator) for row in cells)
            is_main = count >= _MANY_TIMES * max(in_table, _FEWEST)
            if not is_main or _are_settings(source, value, template):
                return None
            usual = Option("separator", usual_separator)
            notice = Notice(notice, " For the shorter table, use ", usual, ".")
        rows = [_cells(line, value, template) for line in source.lines()]
        if any(names := _names(template)):
            rows.insert(next(i for i, cells in enumerate(rows) if len(cells) > 1), names)
        return Converted(rows, separator, [notice])
    return None


def _are_settings(source: TextSource, value: re.Pattern[str], template: Template) -> bool:
    """Whether the template's lines are comments, or are numbered from 0 or 1."""
    first = next(line for line in source.lines() if _split(line, value)[0] == template)
    return not split_cells(first, "comma") or _split(first, value)[1][0].lstrip("0") in ("", "1")


def _split(line: str, value: re.Pattern[str]) -> tuple[Template, list[str]]:
    parts = value.split(line) if len(line) <= _LONGEST else [line]
    return tuple(" ".join(text.split()) for text in parts[::2]), parts[1::2]


def _cells(line: str, value: re.Pattern[str], template: Template) -> list[str]:
    """Another line may be a header or a broken row, and is split if one mark parts the values."""
    own, values = _split(line, value)
    if own == template:
        return values
    mark, *others = {text.strip("\"' ") for text in template[1:-1]}
    if others or not mark or any(map(str.isalpha, mark)):
        return [line]
    return [cell.strip(" \"'" + template[-1]) for cell in line.split(mark)]


def _names(template: Template) -> list[str]:
    """The label before each value, with the unit that follows it."""
    units = [""] + [_unit(text) for text in template[1:]]
    labels = (text.removeprefix(unit) for text, unit in zip(template, units, strict=True))
    names = [match[1] if (match := _LABEL.search(text)) else "" for text in labels]
    return [
        f"{name} ({unit})" if name and unit else name
        for (name, _), (_, unit) in pairwise(zip(names, units, strict=True))
    ]


def _unit(text: str) -> str:
    word = re.split(r"[ ,;|]", text)[0]
    is_label = text.removeprefix(word).strip() in (":", "=")
    return word if UNIT.fullmatch(word) and not is_label else ""
