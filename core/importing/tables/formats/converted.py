"""What a format other than delimited text gives."""

from collections.abc import Sequence
from typing import NamedTuple

from ....notices import Part
from ..table.source import Value


class Converted(NamedTuple):
    rows: Sequence[Sequence[Value]]
    separator: str  # a key of `SEPARATORS`, whose conventions settle a cell such as 1,234
    notices: Sequence[Part] = ()  # each follows the file's name
