"""A report is plain data: a few kinds of block, whose cells are ready to show."""

from typing import NamedTuple

Cells = tuple[tuple[str, ...], ...]

DOTS_DOWN, DOTS_ACROSS, DOTS_DIAGONAL = "⋮", "⋯", "⋱"
"""The cells that stand for rows and columns that are left out."""


class Title(NamedTuple):
    text: str


class Text(NamedTuple):
    """A paragraph, or a formula on a line of its own."""

    text: str
    formula: bool = False


class ReportTable(NamedTuple):
    """Rows of cells under column names. `marked` is the index of the selected node's row."""

    columns: tuple[str, ...]
    rows: Cells
    marked: int | None = None


class Matrix(NamedTuple):
    """A matrix or a column vector in brackets, with the selected node's row marked."""

    rows: Cells
    marked: int | None = None


class Equation(NamedTuple):
    """Matrices of one height side by side, with names and operators such as "=" among them."""

    parts: tuple[Matrix | str, ...]


Block = Title | Text | ReportTable | Equation
Report = tuple[Block, ...]
