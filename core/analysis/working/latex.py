"""A report as a whole LaTeX document, in ASCII, for pdflatex with only its standard packages."""

import re

from .report import Block, Equation, Matrix, Report, ReportTable, Text, Title

_PREAMBLE = r"""\documentclass{article}
\usepackage{amsmath,graphicx}
\setcounter{MaxMatrixCols}{20}
% Margins that suit both A4 and letter paper.
\setlength{\textwidth}{16cm}\setlength{\oddsidemargin}{0cm}
\setlength{\textheight}{23cm}\setlength{\topmargin}{-1.5cm}
\setlength{\parindent}{0pt}\setlength{\parskip}{1ex}
\renewcommand{\arraystretch}{1.35}
\sloppy\raggedbottom
% A display, shrunk if it is wider than the page.
\newsavebox{\display}
\newcommand{\fitted}[1]{\sbox{\display}{$\displaystyle #1$}\par\nopagebreak\medskip
  \centerline{\ifdim\wd\display>\linewidth\resizebox{\linewidth}{!}{\usebox{\display}}%
  \else\usebox{\display}\fi}\par}
\begin{document}"""

_LOW, _HIGH = "₀₁₂₃₄₅₆₇₈₉ᵢₖ₊₋", "²³ᵀ"
_LEVEL = str.maketrans(_LOW + _HIGH, "0123456789ik+-23T")
_SYMBOLS = {
    "−": "-",
    "·": r"\cdot ",
    "≤": r"\le ",
    "≈": r"\approx ",
    "∞": r"\infty ",
    "∫": r"\int ",
    "Σ": r"\sum ",
    "τ": r"\tau ",
    "⋮": r"\vdots ",
    "⋯": r"\cdots ",
    "⋱": r"\ddots ",
    "′": "{}'",
    "″": "{}''",
    "‴": "{}'''",
}
_TEXT = {"–": "--", "é": r"\'e"} | {c: f"\\{c}" for c in "#%"}
_PLAIN = r"A-Za-z0-9 .,:;=+/()\[\]'-"

_SCRIPTED = f"(?P<letter>[A-Za-z])(?P<primes>[′″‴]?)(?P<low>[{_LOW}]*)(?P<high>[{_HIGH}]*)"
_IN_FORMULA = re.compile(
    r"(?P<mantissa>[0-9.]+)e(?P<exponent>[−+]?[0-9]+)|(?P<word>[A-Za-z]{3,})|(?P<gap>  +)"
    f"|{_SCRIPTED}|(?P<power>[{_HIGH}]+)|[^{_PLAIN}]"
)
# In prose, mathematics is a run of numbers, operators and letters that stand alone.
_TERM = f"(?<![A-Za-z'é-])(?!a [a-z]{{2}}|A [a-z]{{2}})[A-Za-zτ](?![A-Za-zé])[′″‴{_LOW}{_HIGH}]*"
_ATOM = rf"(?:{_TERM}|[0-9]+(?:[.,][0-9]+)*(?:e[−+]?[0-9]+)?|[−+=/()\[\]∞{_HIGH}])"
_IN_PROSE = re.compile(f"(?P<formula>{_ATOM}(?: ?{_ATOM})*)|[^{_PLAIN}]")
_FRACTION = re.compile("(−?)([0-9]+)/([0-9]+)")


def as_latex(report: Report) -> str:
    """Marked rows are bold. Whatever is too wide for the page is scaled down."""
    return "\n\n".join([_PREAMBLE, *map(_block, report), r"\end{document}"]) + "\n"


def _block(block: Block) -> str:
    match block:
        case Title(text):
            return rf"\subsection*{{{_prose(text)}}}"
        case Text(text, formula):
            return rf"\fitted{{{_formula(text)}}}" if formula else _prose(text)
        case ReportTable(columns, rows, marked):
            header = " & ".join(map(_formula, columns))
            lines = [rf"\begin{{array}}{{{'r' * len(columns)}}}", rf"{header} \\ \hline"]
            return _display([*lines, _rows(Matrix(rows, marked)), r"\end{array}"])
        case Equation(parts):
            return _display(list(map(_part, parts)))


def _display(lines: list[str]) -> str:
    return "\n".join([r"\fitted{", *lines, "}"])


def _part(part: Matrix | str) -> str:
    if isinstance(part, str):
        return rf"\;{_formula(part)}"
    return "\n".join([r"\begin{bmatrix}", _rows(part), r"\end{bmatrix}"])


def _rows(matrix: Matrix) -> str:
    lines = (
        " & ".join(_cell(cell, bold=k == matrix.marked) for cell in row)
        for k, row in enumerate(matrix.rows)
    )
    return " \\\\\n".join(lines)


def _cell(text: str, bold: bool) -> str:
    cell = _formula(text)
    if fraction := _FRACTION.fullmatch(text):
        cell = rf"{_formula(fraction[1])}\frac{{{fraction[2]}}}{{{fraction[3]}}}"
    return rf"\boldsymbol{{{cell}}}" if bold and cell else cell


def _formula(text: str) -> str:
    return _IN_FORMULA.sub(_in_formula, text)


def _in_formula(found: re.Match[str]) -> str:
    if found["mantissa"]:
        return rf"{found['mantissa']}{{\times}}10^{{{_formula(found['exponent'].lstrip('+'))}}}"
    if found["word"]:
        return rf"\text{{{found['word']}}}"
    if found["gap"]:
        return r"\quad "
    if found["power"]:
        return f"{{}}^{{{found['power'].translate(_LEVEL)}}}"
    if found["letter"]:
        count = ("", "′", "″", "‴").index(found["primes"])
        high = r"\prime" * count + " " * bool(count) + found["high"]
        scripts = (("_", found["low"]), ("^", high))
        return found["letter"] + "".join(f"{m}{{{s.translate(_LEVEL)}}}" for m, s in scripts if s)
    return _SYMBOLS.get(found[0]) or rf"\text{{{_character(found[0])}}}"


def _prose(text: str) -> str:
    def convert(found: re.Match[str]) -> str:
        if found["formula"] or found[0] in _SYMBOLS:
            return f"${_formula(found[0]).replace(',', '{,}')}$"
        return _character(found[0])

    return _IN_PROSE.sub(convert, text)


def _character(c: str) -> str:
    """A character as text, whatever it means to TeX. One that the fonts lack is given by number."""
    if c in _TEXT:
        return _TEXT[c]
    if c.isascii() and c.isprintable():
        return rf"\texttt{{\symbol{{{ord(c)}}}}}"
    return rf"\texttt{{U+{ord(c):04X}}}"
