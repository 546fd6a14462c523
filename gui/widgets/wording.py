"""Text as the window gives it: with its own controls' names, and this system's keys and numbers."""

import re
import sys
from collections.abc import Container

from PySide6.QtCore import QLocale

from core.document.curve import KINDS
from core.importing.tables.options import DATE_ORDERS, NO_GROUP
from core.notices import ON, Notice, Option, Part
from gui.state.kinds import BEYOND

IMPORT_LABELS = {  # by the options' names, which are also the fields of `ImportOptions`
    "sheet": "Sheet",
    "x": "x column",
    "y": "y columns",
    "sigma": "Uncertainty",
    "group": "Curve names",
    "replicates": "The y columns are repeats",
    "rows": "Rows",
    "points_in": "x and y are rows",
    "x_start": "First x",
    "x_step": "x step",
    "map_x": "Formula for x",
    "map_y": "Formula for y",
    "curve": "Only curve",
    "kind": "Kind",
    "repeats": "Repeated x",
    "log": "Logarithmic",
    "separator": "Separator",
    "decimal": "Decimal mark",
    "dates": "Dates",
    "encoding": "Encoding",
}


def beyond_button(way: str) -> str:
    """The text of a button that chooses how a graph goes on beyond its ends."""
    return f"{BEYOND[way].title()} Beyond the Ends"


_LABELS = IMPORT_LABELS | {"cam_base": "Base radius", "cam_roller": "Roller radius"}
_LABELS |= {"x_from": "From", "x_to": "To"}

# How a message puts a value, and what its button says, where the usual way would not be plain.
_TERMS = {
    Option("fit", "auto"): ("an automatic fit", "Fit Automatically"),
    Option("pixels_per_inch", "25.4"): ("1 pixel per mm", "Use 1 Pixel per mm"),
    **{
        Option("pixels_per_inch", n): (f"{n} pixels per inch", f"Use {n} Pixels per Inch")
        for n in ("72", "90")
    },
    **{
        Option("outside", k): (f"“{v}” beyond the ends", beyond_button(k))
        for k, v in BEYOND.items()
    },
    Option("robust", ON): ("leaving the outliers out", "Leave Them Out"),
    Option("repeats", "mean"): ("“Take the mean” for “Repeated x”", "Take the Mean"),
    Option("table", "coefficients"): ("the table “Coefficients”", "Export the Coefficients"),
    Option("log", "x"): ("a logarithmic x axis", "Make x Logarithmic"),
    Option("points_in", "rows"): ("“x and y are rows”", "Read Along the Rows"),
    Option("replicates", ON): ("“The y columns are repeats”", "Treat Them as Repeats"),
    Option("group", NO_GROUP): ("“Join the Curves”", "Join the Curves"),
    **{Option("kind", k): (f"the kind “{v}”", f"Read as {v.title()}") for k, v in KINDS.items()},
    Option("kind", "graph"): (f"the kind “{KINDS['graph']}”", "Read as Graph"),
    **{
        Option("dates", k): (f"dates in the order {v.lower()}", v.title())
        for k, v in DATE_ORDERS.items()
    },
}
_PHRASES = {  # likewise, for any value
    "nodes": "{} nodes",
    "fit": "a tolerance of {}",
    "cam_base": "a base radius of {}",
}
_DECIMAL_POINT = re.compile(r"(?<![^\t\n])(-?\d+)\.(?=\d+(?:e[-+]?\d+)?(?![^\t\r\n]))")


def in_window_terms(message: Part) -> str:
    """A message's text, with the options in it called by their controls' labels."""
    return Notice(message).worded(lambda option: _terms(option)[0])


def remedies(message: Part, names: Container[str]) -> dict[str, Option]:
    """The values that a message proposes for the options so named, by their buttons' texts."""
    options = Notice(message).options
    return {_terms(each)[1]: each for each in options if each.value and each.name in names}


def _terms(option: Option) -> tuple[str, str]:
    """An option as a message puts it, and the text of a button that would set it."""
    from core.exporting.options import OPTIONS  # not at the start, which needs none of them

    exported = OPTIONS[option.name].label if option.name in OPTIONS else option.name.capitalize()
    label = _LABELS.get(option.name, exported)
    if option.value is None:
        return f"“{label}”", ""
    words = _PHRASES.get(option.name, f"“{label}” set to {{}}").format(option.value)
    return _TERMS.get(option, (words, f"Set {label.title()} to {option.value.title()}"))


def native_keys(text: str) -> str:
    """On macOS, what Qt calls Ctrl is the Command key. Control-click there is a right click."""
    return re.sub(r"\bCtrl\b\+?", "⌘", text) if sys.platform == "darwin" else text


def for_spreadsheet(table: str) -> str:
    """Cells between tabs, with the decimal mark that a spreadsheet here reads."""
    return _DECIMAL_POINT.sub(r"\1,", table) if QLocale().decimalPoint() == "," else table
