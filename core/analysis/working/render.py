"""A report as plain text, as Markdown or as LaTeX."""

import re
import textwrap

from .latex import as_latex
from .report import Block, Cells, Equation, Matrix, Report, ReportTable, Text, Title

_LINE = 100
_POINTER = "  ◀"


def as_text(report: Report) -> str:
    """For a fixed-width font. A pointer marks each marked row."""
    return "\n\n".join(map(_text, report)) + "\n"


def as_markdown(report: Report) -> str:
    """With pipe tables, and matrices in code blocks, which need no extension for mathematics."""
    return "\n\n".join(map(_markdown, report)) + "\n"


def _text(block: Block) -> str:
    match block:
        case Title(text):
            return f"{text}\n{'-' * len(text)}"
        case Text(text, formula):
            return f"    {text}" if formula else textwrap.fill(text, _LINE)
        case ReportTable(columns, rows, marked):
            header, *lines = _aligned((columns, *rows))
            return _indented([header, *_pointed(lines, marked)])
        case Equation():
            return _indented(_side_by_side(block))


def _markdown(block: Block) -> str:
    match block:
        case Title(text):
            return f"## {_escaped(text)}"
        case Text(text, formula):
            return f"> {_escaped(text)}" if formula else _escaped(text)
        case ReportTable(columns, rows, marked):
            lines = [_pipe_row(row, bold=k == marked) for k, row in enumerate(rows)]
            return "\n".join([_pipe_row(columns), "|" + " ---: |" * len(columns), *lines])
        case Equation():
            return "\n".join(["```text", *_side_by_side(block), "```"])


def _escaped(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|&#$~]", r"\\\g<0>", " ".join(text.splitlines()))


def _pipe_row(cells: tuple[str, ...], bold: bool = False) -> str:
    shown = (f"**{_escaped(cell)}**" if bold and cell else _escaped(cell) for cell in cells)
    return f"| {' | '.join(shown)} |"


def _aligned(rows: Cells) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.rjust, row, widths)) for row in rows]


def _pointed(lines: list[str], marked: int | None) -> list[str]:
    return [line + _POINTER if k == marked else line.rstrip() for k, line in enumerate(lines)]


def _indented(lines: list[str]) -> str:
    return textwrap.indent("\n".join(lines), "    ")


def _bracketed(matrix: Matrix) -> list[str]:
    lines = _aligned(matrix.rows)
    brackets = ["⎡⎤", *["⎢⎥"] * (len(lines) - 2), "⎣⎦"] if len(lines) > 1 else ["[]"]
    return [f"{pair[0]} {line} {pair[1]}" for pair, line in zip(brackets, lines, strict=True)]


def _side_by_side(equation: Equation) -> list[str]:
    first = next(part for part in equation.parts if isinstance(part, Matrix))
    height = len(first.rows)
    columns = [
        _bracketed(part)
        if isinstance(part, Matrix)
        else [part if k == (height - 1) // 2 else " " * len(part) for k in range(height)]
        for part in equation.parts
    ]
    return _pointed([" ".join(line) for line in zip(*columns, strict=True)], first.marked)


FORMATS = {"Text": as_text, "Markdown": as_markdown, "LaTeX": as_latex}
