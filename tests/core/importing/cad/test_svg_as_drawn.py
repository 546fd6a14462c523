"""What Batten opens of an SVG, held against what librsvg draws of it."""

import io
import shutil
import subprocess

import numpy as np
import pytest
from scipy.spatial import KDTree

from tests.core.importing.cad.shapes import drawn, read

Image = pytest.importorskip("PIL.Image")
pytestmark = pytest.mark.skipif(not shutil.which("rsvg-convert"), reason="needs librsvg")

PAGE = '<svg xmlns="http://www.w3.org/2000/svg" width="100mm" height="100mm" viewBox="0 0 100 100">'
BASE = '<g fill="none" stroke="black" stroke-width="0.5"><path d="M2 98H20V90"/>'
BOX = '<rect x="30" y="30" width="40" height="20" {}/>'
PATHS = [
    "M10 10L50.00000000000001 10A20 20 0 0 0 50 10L50 40",
    "M10 50A1e4 1e4 0 0 0 90 50",
    "M50 80A20 20 0 1 0 50.01 80",
    *(f"M30 40A30 15 25 {large} {way} 60 55" for large in (0, 1) for way in (0, 1)),
    "M30 40A-30 -20 0 0 1 60 55A0 9 0 0 1 80 20a1 2 30 01-30-5",
    "M10 10L80 20 70 60L5",
    "M10 10L80 20 70 60 # L5 5",
    "M10 10L80 20 70 60Z 9 9",
    "M10 10L80 20 70 60A9 9 0 2 0 9 9",
    "L10 10L80 20",
    "m10 10 30 5 0 30zl5 60m40 0h20v-20",
    "M10 50c10-30 20-30 30 0s20 30 30 0T80 20q-9-19-30 0t-30 0S9 9 5 5",
    "M.1e2,10.5.5e2 30+60+70",
]
PROPERTIES = [
    'opacity="0"',
    'style="opacity:0%"',
    'stroke-opacity="0.0"',
    'stroke="none" fill="red" fill-opacity="0"',
    'stroke="none" fill="transparent"',
    'stroke="NONE"',
    'stroke="rgba(0,0,0,0)"',
    'stroke="#0000"',
    'stroke="currentColor" color="transparent"',
    'stroke="url(#gone)"',
    'stroke="url(#gone) black"',
    'stroke-width="0"',
    'style="display:NONE"',
    'style="display: none /* gone */"',
    'visibility="Hidden"',
    'style="display:none !important; display:inline"',
    'class="gone" style="display:inline"',
    'class="gone" style="display:inline !important"',
    'class="back" display="none"',
    'rx="-5" ry="6"',
    'rx="wide"',
    'transform="translate(9) nonsense(1)"',
]
OTHERS = [
    f'<g opacity="0">{BOX.format("opacity=" + repr("1"))}</g>',
    f'<g stroke-opacity="0">{BOX.format("stroke-opacity=" + repr("1"))}</g>',
    f'<switch><circle r="9" systemLanguage="tlh"/>{BOX.format("")}<circle r="20"/></switch>',
    '<switch><g requiredExtensions="urn:x"/><circle r="30" systemLanguage="tlh, en"/></switch>',
    '<circle cx="50" cy="50" r="-20"/>',
    '<line x1="9" y1="9" x2="80" y2="50" stroke="none" fill="black"/>',
    f'<svg width="0" height="50">{BOX.format("")}</svg>',
    f'<defs>{BOX.format("id=" + repr("a"))}</defs><use href="#a" y="30"/>'
    '<use href="#a" stroke="none"/><use href="#a" transform="rotate(9)"/>',
]


@pytest.mark.parametrize(
    "body", [*(f'<path d="{d}"/>' for d in PATHS), *map(BOX.format, PROPERTIES), *OTHERS]
)
def test_the_curves_are_the_lines_that_librsvg_draws(tmp_path, monkeypatch, body):
    monkeypatch.setattr("locale.getlocale", lambda: ("en_GB", "UTF-8"))
    sheet = "<style>.gone {display: none !important} .back {display: inline}</style>"
    document, _ = read(tmp_path, "a.svg", f"{PAGE}{sheet}{BASE}{body}</g></svg>")
    command = ["rsvg-convert", "-w", "400", "--accept-language", "en", tmp_path / "a.svg"]
    image = Image.open(io.BytesIO(subprocess.run(command, capture_output=True, check=True).stdout))
    rows, columns = np.nonzero(np.asarray(image.convert("RGBA"))[..., 3] > 100)
    inked = np.c_[columns + 0.5, 399.5 - rows] / 4
    z = np.concatenate([drawn(document, curve) for curve in document.curves])
    opened = np.c_[z.real, z.imag]
    assert KDTree(opened).query(inked)[0].max() < 1.1
    assert KDTree(inked).query(opened[(np.abs(opened - 50) < 50).all(axis=1)])[0].max() < 0.5
