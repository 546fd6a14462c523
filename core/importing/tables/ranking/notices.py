"""What the user is told of the reading that was taken."""

from ....errors import quoted
from ....notices import Notice, Option
from ..columns.lookup import column_label
from ..columns.stepping import SteppedX
from ..options import NeedsOption
from .readings import TableReading

_FEWEST_TO_NUMBER = 20  # rows of one column; a shorter list more likely lacks its x by mistake
_REASONS = {  # by the traits of a column that was passed over
    "hidden": "hidden",
    "sparse": "settings, or mostly empty",
    "constant": "constant",
    "index": "only counts the rows",
    "counts": "only counts the rows",
    "part": "only a part of the date",
    "levels": "only a few different values",
    "even": "in equal steps",
}


def choice_notices(reading: TableReading) -> list[Notice]:
    """Which columns were taken and which were passed over, unless that is plain."""
    layout, (x, y, _) = reading.layout, reading.roles.pairs[0]
    if reading.is_plain or (layout.name(x), layout.name(y)) == ("x", "y"):
        return []
    columns, used = reading.candidates.columns, (x, y, *reading.roles.groups)
    used += reading.roles.built.columns if reading.roles.built else ()
    passed: dict[str, list[int]] = {}
    for i, column in enumerate(columns.indices):
        reason = next(
            (words for key, words in _REASONS.items() if columns.traits[key][i] > 0.5), ""
        )
        if reason and column < max(x, y) and column not in used:
            passed.setdefault(reason, []).append(column)
    if reading.roles.built and {*passed} <= {_REASONS["counts"]} and y <= columns.indices[:2][-1]:
        return []  # the notice of how x was made says enough
    reasons = "; ".join(f"{column_label(layout, *each)} ({why})" for why, each in passed.items())
    taken = "" if reading.roles.built else f"x is {column_label(layout, x)} and "
    others = f" Not used: {reasons}." if reasons else ""
    return [Notice(f"{layout.source.name}: {taken}y is {column_label(layout, y)}.{others}")]


def unnamed_choice(reading: TableReading) -> str:
    """A sentence on which of several columns was read, if it has no heading to tell."""
    layout, ((_, y, _), *others) = reading.layout, reading.roles.pairs
    if others or layout.header.at(y).name or len(layout.value_columns) < 3:
        return ""
    return f"Read {reading.words[0]} of {layout.width} against {reading.words[1]}."


def check_has_x(reading: TableReading) -> None:
    """Refuses a short list of values, for which nothing says what x is."""
    layout, built = reading.layout, reading.roles.built
    if not isinstance(built, SteppedX) or built.stated or reading.candidates.options.x_step:
        return
    if len(layout.sample) < _FEWEST_TO_NUMBER and len(layout.value_columns) < 2:
        labels = [cell for cell in layout.sample[0][: layout.value_columns[0]] if cell]
        beside = (
            f", since {quoted(labels[-1])} could not be read as a number or a date"
            if labels
            else ""
        )
        raise NeedsOption(
            f"{layout.source.name} has only one column of numbers{beside}. If they are evenly ",
            Notice("spaced, give x with ", Option("x_step"), ", and ", Option("x_start")),
            " unless it is 0.",
            option="x_step",
        )
