"""Damaged drawings either open as sound documents, or are refused with a message."""

import io
import re
from contextlib import suppress

import ezdxf
from hypothesis import given
from hypothesis import strategies as st

from core.errors import BattenError
from tests.core.importing.cad.shapes import read
from tests.fuzz.effort import fuzz

SVG = """<svg width="9cm" height="80" viewBox="0 0 90 80" preserveAspectRatio="xMinYMax slice">
<style>.a > rect { transform: scale(2) ; display: inline }</style>
<symbol id="s" viewBox="0 0 4 4"><ellipse rx="2" ry="1"/></symbol>
<g class="a" transform="rotate(10 2 3) skewX(5)" transform-origin="left 5">
<rect x="1" width="20" height="50%" rx="3"/><use href="#s" x="2" width="8"/></g>
<path d="M 1 2 C 3 9 20 9 30 2 s 5 5 9 0 Q 40 20 30 30 t -5 1 A 9 4 30 1 0 5 20 z m 1 1 h 2 v 3"/>
<polyline points="0 0 5 5 9 0"/><line x1="1" x2="7" y2="3"/><circle r="4"/></svg>"""
ODD = [
    "",
    "0",
    "-1",
    "1e308",
    "1e-320",
    "1e999",
    "nan",
    "1e9",
    "1e-9",
    ".",
    "z",
    "%",
    "9" * 30,
    "(",
]


def _dxf():
    drawing, text = ezdxf.new(), io.StringIO()
    drawing.blocks.new("b").add_circle((1, 2), 3)
    space = drawing.modelspace()
    space.add_blockref("b", (4, 5)).grid((2, 1), (9, 9))
    space.add_lwpolyline([(0, 0, 0.5), (9, 0, 0), (9, 9, -1)], format="xyb", close=True)
    space.add_polyline2d([(0, 0), (3, 4), (8, 1)])
    space.add_rational_spline([(0, 0), (1, 5), (7, 5), (9, 0)], [1, 2, 1, 1])
    space.add_spline([(0, 0), (2, 3), (5, 1)])
    space.add_ellipse((0, 0), (4, 1), 0.5, 1, 4)
    space.add_arc((0, 0), 5, 10, 200)
    space.add_line((0, 0), (5, 5))
    drawing.write(text)
    return text.getvalue()


DXF = _dxf()


def damaged(text, start, stop):
    words = list(re.compile(r"[-\w.#%]+").finditer(text, start, stop))
    changes = st.dictionaries(st.integers(0, len(words) - 1), st.sampled_from(ODD), max_size=4)

    def changed(chosen):
        result = text
        for i in sorted(chosen, reverse=True):
            result = result[: words[i].start()] + chosen[i] + result[words[i].end() :]
        return result

    return changes.map(changed)


def opens_or_is_refused(folder, name, text):
    with suppress(BattenError):
        document, _ = read(folder, name, text)
        return [document.solve(curve) for curve in document.curves]


@fuzz
@given(damaged(SVG, 5, len(SVG)))
def test_svg(tmp_path_factory, text):
    opens_or_is_refused(tmp_path_factory.getbasetemp(), "a.svg", text)


@fuzz
@given(damaged(DXF, DXF.index("\nBLOCKS"), DXF.index("\nOBJECTS")))
def test_dxf(tmp_path_factory, text):
    opens_or_is_refused(tmp_path_factory.getbasetemp(), "a.dxf", text)
