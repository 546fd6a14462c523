"""Text as the window gives it: with its own controls' names, and this system's keys and numbers."""

import re
import sys

from PySide6.QtCore import QLocale

from core.document.model import KINDS

IMPORT_LABELS = {  # by the options' names, which are also the fields of `ImportOptions`
    "sheet": "Sheet",
    "x": "x column",
    "y": "y columns",
    "sigma": "Uncertainty",
    "group": "Names",
    "rows": "Rows",
    "points_in": "Turn the table",
    "x_start": "First x",
    "x_step": "x step",
    "curve": "Only curve",
    "kind": "Kind",
    "repeats": "Repeated x",
    "log": "Logarithmic",
    "separator": "Separator",
    "decimal": "Decimal mark",
    "dates": "Dates",
    "encoding": "Encoding",
}

_KIND = re.compile(rf"(?<= )--as ({'|'.join(KINDS)})\b")
_FLAGS = {f"--{name.replace('_', '-')}": f"“{label}”" for name, label in IMPORT_LABELS.items()}
_FLAGS["--points-in rows"] = _FLAGS["--points-in"]
_FLAGS["--group none"] = f"{_FLAGS['--group']} on that column again"
_OPTION = re.compile(rf"(?<= )(?:{'|'.join(sorted(_FLAGS, reverse=True))})\b(?!-)")
_DECIMAL_POINT = re.compile(r"(?<![^\t\n])(-?\d+)\.(?=\d+(?:e[-+]?\d+)?(?![^\t\r\n]))")


def in_window_terms(message: str) -> str:
    message = _KIND.sub(lambda match: f"the kind “{KINDS[match[1]]}”", message)
    return _OPTION.sub(lambda match: _FLAGS[match[0]], message)


def native_keys(text: str) -> str:
    """On macOS, what Qt calls Ctrl is the Command key. Control-click there is a right click."""
    return re.sub(r"\bCtrl\b\+?", "⌘", text) if sys.platform == "darwin" else text


def for_spreadsheet(table: str) -> str:
    """Cells between tabs, with the decimal mark that a spreadsheet here reads."""
    return _DECIMAL_POINT.sub(r"\1,", table) if QLocale().decimalPoint() == "," else table
