"""The points of one curve as the file has them, with the line that each came from."""

from dataclasses import dataclass, replace
from typing import Any

from ....arrays import Floats, Indices
from ....errors import BattenError
from ..capacity import MAX_BLOCKS
from ..columns.pairs import Pair
from ..table.headers import ColumnHeading, Header


@dataclass(frozen=True, eq=False)
class RawCurve:
    x: Floats
    y: Floats
    lines: Indices
    columns: Pair
    header: Header  # the table's, or its own
    name: str = ""
    airfoil: bool = False  # joined from an upper and a lower surface
    sigma: Floats | None = None

    def heading(self, letter: str) -> ColumnHeading:
        """What stands above its x or its y."""
        return self.header.at(getattr(self.columns, letter))

    def __len__(self) -> int:
        return len(self.x)

    def __getitem__(self, which: Any) -> "RawCurve":
        sigma = None if self.sigma is None else self.sigma[which]
        return replace(self, x=self.x[which], y=self.y[which], lines=self.lines[which], sigma=sigma)


def check_curve_count(name: str, count: int) -> None:
    """Before the curves are made, since a file could hold millions."""
    if count > MAX_BLOCKS:
        raise BattenError(f"{name} has more than the limit of {MAX_BLOCKS:,} curves. Split it.")
