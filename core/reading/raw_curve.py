"""The points of one curve as the file has them, with the line that each came from."""

from dataclasses import dataclass, replace
from typing import Any

from ..arrays import Floats, Indices
from .columns import Pair


@dataclass(frozen=True, eq=False)
class RawCurve:
    x: Floats
    y: Floats
    lines: Indices
    columns: Pair
    name: str = ""
    airfoil: bool = False  # joined from an upper and a lower surface

    def __len__(self) -> int:
        return len(self.x)

    def __getitem__(self, which: Any) -> "RawCurve":
        return replace(self, x=self.x[which], y=self.y[which], lines=self.lines[which])
