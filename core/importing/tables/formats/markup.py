"""Tables in LaTeX, HTML and Markdown, without their markup."""

import html
import re
from collections.abc import Iterator

from ..capacity import MAX_COLUMNS
from .converted import Converted

_HEAD = 2**18  # the characters in which a table must begin
_GROUP = r"\{(?:[^{}]|\{[^{}]*\})*\}"  # in braces, with one level inside
_TABULAR = r"(?:(?:tabular[*xy]?|longtable|array|tblr|[pbv]?matrix))"
_BEGIN = re.compile(rf"\\begin\{{{_TABULAR}\}}(?:\[\w\]|{_GROUP})*")
_END = re.compile(rf"\\end\{{{_TABULAR}\}}")
_LATEX_ROW = re.compile(r"\d[ \t$}]*&[^\n&]*\d[^\n]*\\\\")
_ROW_END = re.compile(r"\\\\\*?(?:\[[^\]\n]{0,12}\])?|\\tabularnewline")
_SPAN = re.compile(r"\\multicolumn\{(\d{1,3})\}")
_SYMBOLS = {
    "pm": "±", "circ": "°", "degree": "°", "textdegree": "°", "celsius": "°C", "percent": "%",
    "mu": "µ", "micro": "µ", "Omega": "Ω", "ohm": "Ω", "per": "/", "cdot": "×", "times": "×",
    "alpha": "α", "beta": "β", "gamma": "γ", "Delta": "Δ", "theta": "θ", "lambda": "λ", "nu": "ν",
    "pi": "π", "rho": "ρ", "sigma": "σ", "tau": "τ", "phi": "φ", "omega": "ω", "infty": "∞",
    "kilo": "k", "milli": "m", "centi": "c", "nano": "n", "meter": "m", "metre": "m", "gram": "g",
    "second": "s", "volt": "V", "ampere": "A", "hertz": "Hz", "kelvin": "K", "frac": "frac",
    "sqrt": "√", "approx": "≈", "sim": "~", "leq": "≤", "geq": "≥",
}  # fmt: skip
_LATEX_CELL = (  # replacements, in order
    (rf"\\(?:c(?:mid)?(?:line|rule)(?:\(\w+\))?|label|caption|[hv]?phantom|\w*color){_GROUP}", ""),
    (rf"\\multi(?:column|row){_GROUP}{_GROUP}", ""),
    (r"\^\{?\\circ\}?", "°"),
    (r"\\([a-zA-Z]+)", lambda match: _SYMBOLS.get(match[1], "")),
    (r"\\[,;:! ]|~(?!\d)|\}\{", " "),
    (r"(?<!\\)[${}]|\\[()]|\\", ""),
)
_HTML_TABLE = re.compile(r"<table\b", re.IGNORECASE)
_HTML_TAG = re.compile(r"<!--.*?(?:-->|\Z)|<(/?[a-zA-Z][\w:]*)([^<>]*)>", re.DOTALL)
_COLSPAN = re.compile(r"""colspan=["']?(\d{1,3})""", re.IGNORECASE)
_MARKDOWN_RULE = re.compile(r"^[ |:]*[-─━═]{2,}[ :]*[|+┼╪╇][-─━═ :|+]", re.MULTILINE)
_BOX_BAR = re.compile("[│┃║]")
_EMPHASIS = re.compile(
    r"\*\*|__|`|\$(?=[^|$\n]*\$)([^|$\n]*)\$|(?<![^| ])[*_]([^|*_\n]+)[*_](?![^| \n])"
)


def from_markup(text: str) -> Converted | None:
    head = text[:_HEAD]
    if _HTML_TABLE.search(head):
        return Converted(list(_html_rows(text)), "bar")
    if "&" in head and (_BEGIN.search(head) or _LATEX_ROW.search(head)):
        return Converted(list(_latex_rows(text)), "bar")
    return None


def without_emphasis(text: str) -> str:
    """A Markdown table or one drawn with box characters as plain cells between bars."""
    head = text[:_HEAD]
    if _BOX_BAR.search(head):
        return re.sub("[\u2500-\u257f]", "-", _BOX_BAR.sub("|", text))
    if _MARKDOWN_RULE.search(head):
        return _EMPHASIS.sub(lambda match: _latex_cell(match[1] or match[2] or ""), text)
    return text


def _latex_rows(text: str) -> Iterator[list[str]]:
    text = re.sub(r"(?<!\\)%.*", "", text)
    for number, table in enumerate(_BEGIN.split(text)[1:] or [text]):
        if number:
            yield []
        for row in _ROW_END.split(_END.split(table)[0]):
            cells = []
            for cell in re.split(r"(?<!\\)&", row):
                span = _SPAN.search(cell)
                cells += [_latex_cell(cell)] + [""] * (int(span[1]) - 1 if span else 0)
            if any(cells):
                yield cells[: MAX_COLUMNS + 1]


def _latex_cell(cell: str) -> str:
    if re.search(r"[\\${~]", cell):
        for pattern, replacement in _LATEX_CELL:
            cell = re.sub(pattern, replacement, cell)  # type: ignore[call-overload]
    return re.sub(r"^([-+]) +", r"\1", cell.strip())


def _html_rows(text: str) -> Iterator[list[str]]:
    """Tags that end a cell or a row may be left out, as the standard allows."""
    cells: list[str] = []
    inside, spanned, position = False, 0, 0
    for match in _HTML_TAG.finditer(text + "</table>"):
        if inside:
            cells[-1] += html.unescape(text[position : match.start()])
        position, tag = match.end(), (match[1] or "").lower()
        if tag in ("td", "th"):
            cells += [""] * (spanned + 1)
            span = _COLSPAN.search(match[2])
            inside, spanned = True, int(span[1]) - 1 if span else 0
        elif tag in ("tr", "/tr", "table", "/table"):
            if cells:
                yield cells
            if tag == "/table":
                yield []
            cells, inside, spanned = [], False, 0
        elif tag in ("/td", "/th"):
            inside = False
        elif inside and tag in ("sup", "br"):
            cells[-1] += "^" if tag == "sup" else " "
