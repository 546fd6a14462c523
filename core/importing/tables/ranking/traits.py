"""What each column is like by itself, judged from the table's sample. Each trait is 0 to 1."""

import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ....arrays import Floats, Mask
from ..cells.names import is_counted_name, is_index_name, is_x_name, says
from ..columns.date_parts import CalendarX
from ..columns.lookup import numbers_rows
from ..columns.pairs import side_by_side
from ..table.layout import Layout

_EXPORTED_PATH = ["t", "x", "y", "curvature"]  # as Batten writes one, whose t is only an index


@dataclass(frozen=True)
class Columns:
    """Some columns of values. Every array has a row or an entry for each of them."""

    layout: Layout
    indices: list[int]
    calendar: CalendarX | None

    @cached_property
    def values(self) -> Floats:
        return np.array([standardised(self.layout.sampled(c)) for c in self.indices])

    @cached_property
    def ranks(self) -> Floats:
        """The values' ranks, scaled so that two at random differ by about 1."""
        ranks = np.array([_ranks(values) for values in self.values])
        return ranks / (1.15 * ranks.std(axis=1, keepdims=True) + 1e-9)

    @cached_property
    def adjacent(self) -> Mask:
        """Which steps from one row of the sample to the next pass over no line."""
        gaps = np.diff(self.layout.lines)
        return gaps == gaps.min(initial=len(self.layout.source))

    @cached_property
    def evidence(self) -> float:
        """How far a pattern down the rows can be trusted: not at all in 3 rows, and fully in 8."""
        return float(np.clip((len(self.layout.sample) - 3) / 5, 0, 1))

    @cached_property
    def traits(self) -> dict[str, Floats]:
        each = [self._of_values(i, c) | self._of_heading(c) for i, c in enumerate(self.indices)]
        return {name: np.array([float(one[name]) for one in each]) for name in each[0]}

    @cached_property
    def _is_exported_path(self) -> bool:
        return [heading.name for heading in self.layout.header.headings] == _EXPORTED_PATH

    @cached_property
    def _counters(self) -> set[int]:
        return {column for column in self.indices if numbers_rows(self.layout, column)}

    @cached_property
    def sweeps(self) -> Floats:
        """How far each column goes smoothly, at one rate, as what an instrument sets does."""
        return self.traits["even"] * self.traits["signal"]

    @cached_property
    def are_paired(self) -> bool:
        return len(side_by_side(self.layout, self.layout.value_columns)) > 1

    def likeness(self, i: int) -> Floats:
        """How well each column is a straight line in this one, its logarithm or its reciprocal."""
        own = self.layout.sampled(self.indices[i])
        forms = [own, np.log(own), 1 / own] if not (own <= 0).any() else [own]
        return np.abs(self.values @ np.array([standardised(form) for form in forms]).T).max(axis=1)

    def has_step(self, step: float) -> bool:
        """Whether a column that is no count usually changes by this much from row to row."""
        others = (self.layout.sampled(c)[:20] for c in self.indices if c not in self._counters)
        return any(
            np.isclose(np.abs(np.diff(v)), abs(step), atol=0).sum() > len(v) / 2 for v in others
        )

    def _of_values(self, i: int, column: int) -> dict[str, float]:
        layout, values, known = self.layout, self.values[i], self.layout.sampled(column)
        known = known[np.isfinite(known)]
        steps, distinct = np.abs(np.diff(values)), len(np.unique(values))
        rates = steps / np.diff(layout.lines)
        usual = np.median(rates) if len(rates) else 0
        jump = steps[steps > 0].mean() / np.ptp(values) if distinct > 1 else 0
        is_even = usual > 0 and column not in self._counters
        return {
            "constant": (distinct == 1) * min(1, (len(values) - 1) / 3),
            "sparse": 1 if column not in layout.full_columns else 1 - len(known) / len(values),
            "hidden": column in layout.source.hidden,
            "counts": (column in self._counters) * self.evidence,
            "even": is_even and np.mean(np.abs(rates - usual) < 0.08 * usual) ** 2 * self.evidence,
            "levels": _mean(steps[self.adjacent] == 0) * min(1, 3 * jump) * self.evidence,
            "steady": distinct > 1 and np.ptp(known) < 0.005 * np.abs(known).max(),
            "signal": float(smoothness(np.diff(self.ranks[i])[self.adjacent])) * (distinct > 1),
        }

    def _of_heading(self, column: int) -> dict[str, float]:
        layout, parts = self.layout, self.calendar.columns if self.calendar else ()
        _, name, unit, _ = layout.header.at(column)
        in_years = (
            bool(parts) and (np.floor(layout.sampled(column)) == layout.sampled(parts[0])).all()
        )
        is_part = column in parts or (
            not name and min(parts, default=0) < column < max(parts or [0])
        )
        is_dated = (layout.kind(column) != "number" or in_years) and not is_part
        is_index = bool(layout.header.headings) and is_index_name(name) and name != "I"
        is_index |= (name == "t" and self._is_exported_path) or unit.lower() == "sequence"
        counts = 1 if column in self._counters or self._is_exported_path else 0.7 * (len(name) > 1)
        return {
            "dated": is_dated,
            "part": is_part,
            "calendar": is_dated or says(name, "", "calendar"),
            "clock": is_dated or is_part or name == "t" or says(name, unit, "clock"),
            "like x": is_x_name(name) or says(name, unit, "clock"),
            "x": bool(re.fullmatch(r"(?i)(?:x|lon|lng|longitude|easting)(?:[\d\W_].*)?", name)),
            "y": bool(re.fullmatch(r"(?i)(?:y|lat|latitude|northing)(?:[\d\W_].*)?", name)),
            "index": counts
            * (1 if is_index or name in ("n", "N") else 0.5 * is_counted_name(name)),
            **{meaning: says(name, unit, meaning) for meaning in ("varied", "measured", "aside")},
        }


def standardised(values: Floats) -> Floats:
    """With the gaps filled, a mean of 0 and a length of 1. All 0 if constant but for rounding."""
    known = np.flatnonzero(np.isfinite(values))
    if not len(known) or not (size := np.abs(values[known]).max()):
        return np.zeros(len(values))
    filled = np.interp(np.arange(len(values)), known, values[known] / size)
    if np.ptp(filled) < 5e-16:
        return np.zeros(len(values))
    centred: Floats = filled - filled.mean()
    return centred / np.linalg.norm(centred)


def smoothness(steps: Floats) -> Floats:
    """From steps in `Columns.ranks`: 0 for values in a random order, and near 1 for a curve."""
    total = np.abs(steps).sum(axis=-1) + 1
    return np.clip(1 - total / (steps.shape[-1] + 1), 0, 1)


def _ranks(values: Floats) -> Floats:
    _, inverse, counts = np.unique(values, return_inverse=True, return_counts=True)
    return (np.cumsum(counts) - counts / 2)[inverse]


def _mean(flags: Mask) -> float:
    return float(flags.sum() / max(len(flags), 1))
