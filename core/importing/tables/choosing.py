"""How a user names one of several columns, sheets or curves."""

import re
import unicodedata
from collections.abc import Sequence

from ...errors import quoted

_LISTED = 12


def pick(wanted: str, spellings: Sequence[Sequence[str]]) -> list[int]:
    """The items that a user may mean, given the names of each. A number from 1 comes first."""
    if re.fullmatch(r"[0-9]{1,9}", wanted.strip()) and 1 <= int(wanted) <= len(spellings):
        return [int(wanted) - 1]
    for form in (str, _folded):
        found = [i for i, names in enumerate(spellings) if form(wanted) in map(form, names)]
        if found and wanted.strip():
            return found
    return []


def numbered(names: Sequence[str]) -> str:
    """Numbered choices for a message: 1 “time”, 2 “speed”."""
    shown = [f"{i} {quoted(name)}" if name else str(i) for i, name in enumerate(names[:_LISTED], 1)]
    return ", ".join(shown) + (f" … {len(names)}" if len(names) > _LISTED else "")


def _folded(name: str) -> str:
    return "".join(unicodedata.normalize("NFKC", name).casefold().split())
