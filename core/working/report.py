"""A report is plain data: a few kinds of block, whose cells are ready to show."""

from dataclasses import dataclass

Cells = tuple[tuple[str, ...], ...]

DOTS_DOWN, DOTS_ACROSS, DOTS_DIAGONAL = "⋮", "⋯", "⋱"
"""The cells that stand for rows and columns that are left out."""


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Text:
    """A paragraph, or a formula on a line of its own."""

    text: str
    formula: bool = False


@dataclass(frozen=True)
class Table:
    """`marked` is the index in `rows` of the selected node's row."""

    columns: tuple[str, ...]
    rows: Cells
    marked: int | None = None


@dataclass(frozen=True)
class Matrix:
    """A matrix or a column vector in brackets, with the selected node's row marked."""

    rows: Cells
    marked: int | None = None


@dataclass(frozen=True)
class Equation:
    """Matrices of one height side by side, with names and operators such as "=" among them."""

    parts: tuple[Matrix | str, ...]


Block = Heading | Text | Table | Equation
Report = tuple[Block, ...]
