"""What every plot is made of: points in pixels, with a style that says how to draw them."""

from typing import NamedTuple

from numpy.typing import ArrayLike

from ..colours import TEXT, Stroke
from ..splines.live.cached_shape import CachedShape
from .view.viewport import Viewport

OUTLINES = {
    "square": (-0.9 - 0.9j, 0.9 - 0.9j, 0.9 + 0.9j, -0.9 + 0.9j),
    "diamond": (-1.2, -1.2j, 1.2, 1.2j),
    **{
        f"triangle{way}": tuple(turn * z for z in (-1.1 + 0.8j, -1.2j, 1.1 + 0.8j))
        for way, turn in (("", 1), (" right", 1j), (" down", -1), (" left", -1j))
    },
    "cross": tuple(1j**k * z for k in range(4) for z in (0.05j, 0.95 + 1j, 1 + 0.95j, 0.05)),
}
THIN_INK = 10
"""A line that is longer than so many widths of its plot is drawn thin and without dashes."""


class Rule(NamedTuple):
    """Hairlines between pairs of points, level or upright, and crisp on the screen."""

    colour: str


class Ticks(Stroke):
    """Short lines across a curve, which the legend shows upright."""


class Marker(NamedTuple):
    """A symbol at each point: a circle or one of `OUTLINES`. The opacity is its fill's."""

    edge: str
    fill: str
    radius: float
    shape: str = "circle"
    opacity: float = 1.0

    @property
    def edge_width(self) -> float:
        return 1.5 if self.radius > 3 else 1.0


class Dots(NamedTuple):
    """A dot at each of any number of points. The more there are, the smaller."""

    colour: str
    among: int = 0  # the count to size them by, if they are part of a larger set


class Fill(NamedTuple):
    """The polygon that has the points as its corners."""

    colour: str
    opacity: float


class Label(NamedTuple):
    """Plain words to the right of one point."""

    words: str
    colour: str = TEXT


class Image(NamedTuple):
    """A PNG or JPEG file of this size, whose corners are the points, from the top left on round."""

    content: bytes
    size: tuple[int, int]
    opacity: float


Style = Image | Stroke | Rule | Marker | Dots | Fill | Label


class NamedCurve(NamedTuple):
    """A curve of the document or an overlay. Unless it is `exact`, its cubics only follow it."""

    name: str
    cached: CachedShape
    stroke: Stroke
    exact: bool = True


class Item(NamedTuple):
    """Points in pixels and their style. NaN lifts a stroke's pen. A name goes in the legend."""

    points: ArrayLike
    style: Style
    name: str = ""
    curve: NamedCurve | None = None  # what the points trace, for a file that can hold it exactly


def verticals(view: Viewport, x: list[float], colour: str) -> Item:
    columns = [view.column(at) for at in x if view.x0 <= at <= view.x1]
    return Item([complex(c, r) for c in columns for r in (view.top, view.bottom)], Rule(colour))


def horizontals(view: Viewport, y: list[float], colour: str) -> Item:
    rows = [view.row(at) for at in y if view.y0 <= at <= view.y1]
    return Item([complex(c, r) for r in rows for c in (view.left, view.right)], Rule(colour))
