"""The signs by which a reading is scored, and their weights.

A score is the sum of each sign times its weight, and is the logarithm of the reading's odds, as in
a conditional logit (McFadden, 1974). `benchmarks/tables.py` measures the result, and fits weights.
"""

from typing import Any, NamedTuple

import numpy as np

from ....arrays import Floats, Indices
from ..cells.names import says
from ..columns.date_parts import CalendarX
from ..columns.roles import BuiltX
from .traits import Columns, smoothness

Signs = dict[str, Any]  # each a number, or an array with one for each y

WEIGHTS = {
    # The table
    "has many rows": 2.9,
    "has so few rows that order is chance": -3.9,
    "is taller than wide": 0.7,
    "has names": 2.2,
    "has regular rows": 2.0,
    "is turned": -2.7,
    "is on a later sheet": -1.5,
    "is not the usual split": -3.7,
    # x
    "x is in order": 3.0,
    "x repeats": -4.2,
    "x is in equal steps": 1.5,
    "x holds dates": 1.6,
    "x is named like x": 2.5,
    "x is named as what is varied": 1.0,
    "x is swept": 0.9,
    "x is an index": -6.3,
    "x is made of date parts": -0.3,
    "x is in the stated steps": 3.1,
    "x is in no column": -6.1,
    # y
    "y has few levels": -4.8,
    "y hardly varies": -2.9,
    "y is a clock or a count": -2.7,
    "y counts the rows": -2.0,
    "y is in equal steps": -1.7,
    "y copies x": -2.5,
    "y is named as what is measured": 0.3,
    # Either
    "is constant": -6.1,
    "is mostly empty": -4.4,
    "is hidden": -6.0,
    "is named as an aside": -1.8,
    # The pair
    "are named x and y": 3.0,
    "are the first two": 2.4,
    "begin curves side by side": 8.0,
    "swaps the only two": -12.0,
    "x comes late": -0.9,
    "y comes late": -2.3,
    "y comes before x": -2.3,
    "make a smooth graph": 1.9,
    "make a smooth path": 0.9,
    # The curves of a long table
    "is grouped": -0.1,
    "is grouped by numbers": -0.8,
    "is grouped by a name for curves": 1.6,
    "is grouped needlessly": -3.7,
    "has short groups": -1.5,
}
FLAWS = ("x repeats", "y has few levels", "y hardly varies", "y is in equal steps", "y copies x")
"""The signs that make even the best reading doubtful."""
_IDLE = ("constant", "sparse", "hidden", "index", "part", "aside")
_OF_VALUES = (
    "y has few levels",
    "y counts the rows",
    "y is in equal steps",
    "y copies x",
    "is constant",
    "x is in equal steps",
)


class Abscissa(NamedTuple):
    """A candidate for x, with the columns that part the rows into curves."""

    at: int | None  # its place among the `Columns`
    built: BuiltX | None  # or how it is made
    values: Floats
    groups: tuple[int, ...]
    codes: Indices  # the curve of each row


def score(signs: Signs) -> Floats:
    return np.asarray(sum(WEIGHTS[name] * value for name, value in signs.items()))


def order_signs(columns: Columns, x: Abscissa) -> Signs:
    """How far x goes one way, and never comes again, within each curve."""
    layout, by_curve = columns.layout, np.argsort(x.codes, kind="stable")
    within = np.diff(x.codes[by_curve]) == 0
    steps = np.sign(np.diff(x.values[by_curve]))
    if not x.groups:  # a blank line or a caption may part stacked curves
        within &= columns.adjacent | (np.arange(len(steps)) >= layout.head - 1)
    steps, count = steps[within], len(x.values)
    distinct = len(np.unique(x.values + 1j * x.codes))
    restarts = 0 if x.groups else (~within).sum()
    in_order = (steps.sum() / max(np.abs(steps).sum(), 1)) ** 2
    sweeps = 0 if x.at is None else columns.sweeps[x.at] * (1 - in_order)
    rises, falls = ((way * np.diff(x.values) > 0).any() for way in (1, -1))
    scatter, unique = (np.diff(x.codes) != 0).sum() / count, len(np.unique(x.values)) / count
    headings = (layout.header.at(column) for column in x.groups)
    return {
        "x is in order": in_order + sweeps,  # a sweep to and fro is as good
        "x repeats": np.sqrt(1 - distinct / count) * (1 - sweeps) / (1 + restarts),
        "is grouped": len(x.groups),
        "is grouped needlessly": bool(x.groups) * max(scatter, not (rises and falls)) * unique,
        "is grouped by numbers": any(map(layout.kind, x.groups)),
        "is grouped by a name for curves": any(says(h.name, "", "curve") for h in headings),
        "has short groups": (x.codes.max() + 1) / count * bool(x.groups),
    }


def pair_signs(columns: Columns, x: Abscissa, order: Signs) -> Signs:
    """The signs of every column as the y of this x."""
    y, places = columns.traits, np.arange(len(columns.indices))
    own = {name: 0.0 if x.at is None else values[x.at] for name, values in y.items()}
    is_calendar = isinstance(x.built, CalendarX)
    place = -1 if x.at is None else x.at
    if x.built and x.built.columns:
        place = int(np.searchsorted(columns.indices, min(x.built.columns)))
    stated = None if isinstance(x.built, CalendarX) else x.built and x.built.stated
    is_stated = bool(stated and not columns.has_step(float(stated.step)))

    # Columns that could be neither x nor y do not make those after them late.
    idle = np.max([y[trait] for trait in _IDLE], axis=0)
    idle[np.isin(columns.indices, x.groups) | (places == x.at)] = 1
    as_x = (1 - np.maximum(idle, y["counts"])) * (places < place)
    is_time = np.maximum(
        y["calendar"], y["clock"] * max(own["dated"], is_calendar, 0.7 * own["clock"], 0.35)
    )
    unfit = np.max([is_time, y["index"], y["part"], y["counts"] * own["dated"]], axis=0)
    copies = _copies(columns, x.at)
    as_y = 1 - np.max([idle, unfit, copies.clip(0, 1), y["counts"], y["even"], y["levels"]], axis=0)

    by_x = np.lexsort((x.values, x.codes))
    within = np.diff(x.codes[by_x]) == 0
    steps = np.diff(columns.ranks[:, by_x])[:, within]
    constant = np.maximum(y["constant"], ~steps.any(axis=1) * bool(x.groups))
    in_order = order["x is in order"]
    narrow = np.clip((5.5 - len(places)) / 2.5, 0, 1)  # in a wide table, the first two mean little
    signs: Signs = {
        "x is in equal steps": own["even"],
        "x holds dates": max(own["dated"], is_calendar),
        "x is named like x": max(own["like x"] * (1 - own["part"]), own["dated"], is_calendar),
        "x is named as what is varied": own["varied"],
        "x is swept": own["varied"] * own["even"] * (1 - own["clock"]),
        "x is an index": own["index"],
        "x is made of date parts": is_calendar,
        "x is in the stated steps": stated.certainty if stated and is_stated else 0,
        "x is in no column": x.at is None and not is_calendar and not is_stated,
        "y has few levels": y["levels"],
        "y hardly varies": y["steady"] * (1 - 0.7 * y["signal"]),
        "y is a clock or a count": unfit,
        "y counts the rows": y["counts"],
        "y is in equal steps": y["even"],
        "y copies x": copies * (1 - np.maximum(y["even"], y["counts"])),
        "y is named as what is measured": np.maximum(y["measured"], y["y"]),
        "is constant": own["constant"] + constant,
        "is mostly empty": own["sparse"] + y["sparse"],
        "is hidden": own["hidden"] + y["hidden"],
        "is named as an aside": own["aside"] + y["aside"],
        "are named x and y": own["x"] * y["y"] * np.where(as_x.sum() - as_x < 0.5, 1, 0.6),
        "are the first two": (x.at == 0) * (places == 1) * narrow * (1 + as_y) / 2,
        "begin curves side by side": (x.at == 0) * (places == 1) * columns.are_paired,
        "x comes late": np.log1p(as_x.sum() - as_x),
        "y comes late": np.log1p(np.cumsum(as_y) - as_y),
        "y comes before x": 1.0 * (places < place),
        "make a smooth graph": np.maximum(
            smoothness(steps) * steps.any(axis=1), y["signal"] * in_order
        ),
        "make a smooth path": np.minimum(own["signal"], y["signal"]) * (1 - in_order),
    }
    if len(places) == 2 and x.at is not None:  # the values cannot tell which of two is wanted
        signs |= dict.fromkeys(_OF_VALUES, 0.0)
        signs["are the first two"] = x.at == 0
        is_named_x = max(own["like x"], own["dated"]) * (1 - y["like x"][0])
        signs["swaps the only two"] = x.at * (1 - is_named_x)
    return signs


def _copies(columns: Columns, at: int | None) -> Floats:
    """Which columns are x again: in another unit, or as measured beside its set point."""
    if at is None:
        return np.zeros(len(columns.indices))
    likeness = columns.likeness(at)
    headings = [columns.layout.header.at(column).text for column in columns.indices]
    is_namesake = np.array([text == headings[at] != "" for text in headings])
    return np.where(is_namesake & (likeness > 0.99), 2, (likeness > 0.99999) * columns.evidence)
