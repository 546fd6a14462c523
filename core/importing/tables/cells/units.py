"""Units that are typed beside numbers, and how one converts to another."""

import re
from collections import Counter
from fractions import Fraction
from functools import lru_cache

_BASES = r"m|g|s|A|K|mol|Hz|N|Pa|J|Wh?|Ah|V|F|H|T|Ω|[Oo]hms?|[lL]|bar|rad|eV|Nm|S/s|Sa/s"
_POWERS = {"p": -12, "n": -9, "u": -6, "µ": -6, "μ": -6, "m": -3, "c": -2, "d": -1, "": 0}
_POWERS |= {"h": 2, "k": 3, "K": 3, "M": 6, "G": 9}
_PREFIXED = re.compile(rf"([{''.join(_POWERS)}]??)({_BASES})")
_ATOM = (
    rf"(?:[pnuµμmcdhkMG]?(?:{_BASES})"
    r"|°[CF]?|[Dd]eg ?[CF]?|C|%|dB\w?|rpm|RPM|sec|min|hr?|days?|in|ft|lbf?|psi|ppm|mph|cfm|CFM"
    r"|counts|a\.u\.|seconds?|[Vv]olts?|1(?=/)|[-$€£])(?:\^?-?[1-4²³])?"
)
UNIT = re.compile(rf"{_ATOM}(?:[/·*]{_ATOM}){{0,3}}")

_YEAR = 365 * 86_400  # as the terms of loans are counted
_DURATIONS = {  # in seconds
    "y(?:rs?|ears?)?": _YEAR,
    "m(?:os?|ths?|onths?)?": _YEAR // 12,
    "w(?:ks?|eeks?)?": 7 * 86_400,
    "d(?:ays?)?": 86_400,
    "h(?:rs?|ours?)?": 3600,
    "min(?:s|utes?)?": 60,
    "s(?:ecs?|econds?)?": 1,
}


@lru_cache(maxsize=256)
def ratio(unit: str, target: str) -> Fraction | None:
    """How many of the target make one of the unit, if they measure the same thing."""
    if unit == target:
        return Fraction(1)
    sizes, target_sizes = _sizes(unit), _sizes(target)
    if "m" in (unit.lower(), target.lower()) and min(map(seconds_in, (unit, target))) < 86_400:
        sizes.pop("s", None)  # beside hours, m would be minutes and not months
    return next((sizes[base] / target_sizes[base] for base in sizes if base in target_sizes), None)


def common_unit(units: Counter[str]) -> tuple[str, bool]:
    """The unit in which to read a column, and whether others are converted to it."""
    usual = units.most_common(1)[0][0]
    families = ([u for u in units if ratio(u, other)] for other, _ in units.most_common(4))
    family = max(families, key=lambda members: sum(units[u] for u in members))
    if "" in family and sum(units[u] for u in family if u) < 2:  # one 5m is more likely a slip
        family = [""]
    if len(family) < 2:
        return usual, False
    if all(map(seconds_in, family)):
        return max(family, key=seconds_in), True
    return min(family, key=len), True


def seconds_in(unit: str) -> Fraction:
    """0 unless it is a unit of time."""
    return _sizes(unit).get("s", Fraction(0))


def _sizes(unit: str) -> dict[str, Fraction]:
    """Each base unit that this could be a multiple of: M is a month, or a million of no unit."""
    durations = (n for form, n in _DURATIONS.items() if re.fullmatch(form, unit.lower()))
    sizes = {"s": Fraction(seconds)} if (seconds := next(durations, 0)) else {}
    if match := _PREFIXED.fullmatch(unit):
        sizes[match[2]] = Fraction(10) ** _POWERS[match[1]]
    if unit in _POWERS and unit not in ("c", "d", "h"):
        sizes[""] = Fraction(10) ** _POWERS[unit]
    return sizes
