"""Colours that stay apart for colour-blind eyes, and that show on both white and dark grey.

They follow Okabe and Ito's and Paul Tol's palettes. Red is kept for broken limits.
"""

from typing import NamedTuple

CURVE_COLOURS = ("#2a7fd4", "#e08a00", "#009e73", "#cc79a7", "#8a7bd8", "#999933", "#44aacc")
NAMED_COLOURS = {"red": "#cc3311", "green": "#009e73", "blue": "#2a7fd4"}
"""Those of curves that are given these names, as the channels of a picture are."""
BROKEN_LIMIT = "#e5322d"
DATA_POINTS = "#8a929c"
OUTLIER = "#d55e00"

# These follow the theme on the screen. In a figure they have the values of `PRINTED`.
PAPER, TEXT, FAINT, RULE, GRID, ACCENT = "paper", "text", "faint", "rule", "grid", "accent"
MUTED = "muted"
PRINTED = {PAPER: "#ffffff", TEXT: "#22272e", FAINT: "#57606a", RULE: "#afb4bb", GRID: "#e3e6ea"}
PRINTED[MUTED] = "#cdd1d6"


class Stroke(NamedTuple):
    """How a line is drawn. Dashes and gaps, in line widths, give a cue besides its colour."""

    colour: str
    dashes: tuple[float, ...] = ()
    width: float = 1.5
    opacity: float = 1.0

    def thicker(self, factor: float) -> "Stroke":
        return self._replace(width=self.width * factor)


OVERLAY_STROKES = {
    "natural": Stroke("#56b4e9", (5, 2)),
    "not-a-knot": Stroke("#e69f00", (7, 2)),
    "parabolic": Stroke("#009e73", (2, 2)),
    "clamped": Stroke("#cc79a7", (6, 2, 1, 2)),
    "second": Stroke("#a6761d", (4, 2, 1, 2, 1, 2)),
    "periodic": Stroke("#8a7bd8", (10, 3)),
    "lagrange": Stroke("#7f9c2c", (3, 2, 3, 4)),
    "fmm": Stroke("#2f6bff", (8, 2, 1, 2, 1, 2)),
    "pchip": Stroke("#d55e00", (4, 2)),
    "akima": Stroke("#999933", (8, 2, 2, 2)),
    "makima": Stroke("#44aa99", (3, 3)),
    "steffen": Stroke("#b85cc4", (9, 2)),
    "bessel": Stroke("#3399bb", (6, 3)),
    "linear": Stroke("#8a929c", (1, 2)),
    "ordinary": Stroke("#b08968", (3, 2)),
    "polynomial": Stroke("#cc6677", (12, 2, 2, 2)),
}
