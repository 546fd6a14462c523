"""A small SVG of a curve, for a notebook. Its colours show on both light and dark pages."""

from html import escape

import numpy as np

from ...arrays import Complexes
from ...colours import CURVE_COLOURS, DATA_POINTS
from ...numerals import rounded

_LEFT, _TOP, _WIDTH, _HEIGHT = 64, 26, 340, 140  # of the plot, in pixels
_MOST_NODES, _MOST_POINTS = 100, 400


def thumbnail(
    line: Complexes, nodes: Complexes, data: Complexes, title: str, to_scale: bool
) -> str:
    """The points are x + i·y. With `to_scale`, both axes have the same."""
    data = data[:: len(data) // _MOST_POINTS + 1]
    every = np.concatenate([line, data])
    low = complex(every.real.min(), every.imag.min())
    size = complex(np.ptp(every.real) or 1, np.ptp(every.imag) or 1)
    across, up = _WIDTH / size.real, _HEIGHT / size.imag
    across, up = (min(across, up),) * 2 if to_scale else (across, up)
    right, bottom = _LEFT + across * size.real, _TOP + up * size.imag

    def pixels(z: Complexes, form: str) -> str:
        x, y = _LEFT + (z - low).real * across, bottom - (z - low).imag * up
        return "".join(form.format(f"{a:.1f},{b:.1f}") for a, b in zip(x, y, strict=True))

    def dots(z: Complexes, colour: str, width: int) -> str:
        style = f'stroke="{colour}" stroke-width="{width}" stroke-linecap="round"'
        return f'<path d="{pixels(z, "M{}h.1")}" {style}/>' if len(z) else ""

    def text(words: str, x: float, y: float, anchor: str) -> str:
        shown = escape("".join(c if c.isprintable() else " " for c in words))
        return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}">{shown}</text>'

    parts = [
        dots(data, DATA_POINTS, 3),
        f'<polyline points="{pixels(line, "{} ")}" fill="none" stroke="{CURVE_COLOURS[0]}" '
        'stroke-width="1.5"/>',
        dots(nodes[: len(nodes) * (len(nodes) <= _MOST_NODES)], CURVE_COLOURS[0], 6),
        text(title, 2, 12, "start"),
        text(rounded(every.imag.max(), 4), _LEFT - 8, _TOP + 4, "end"),
        text(rounded(low.imag, 4), _LEFT - 8, bottom + 4, "end"),
        text(rounded(low.real), _LEFT, bottom + 18, "start"),
        text(rounded(every.real.max()), max(right, _LEFT + 90), bottom + 18, "end"),
    ]
    page = f'width="{_LEFT + _WIDTH + 56}" height="{bottom + 24:.0f}"'
    style = f'font-family="sans-serif" font-size="11" fill="{DATA_POINTS}"'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {page} {style}>{"".join(parts)}</svg>'
