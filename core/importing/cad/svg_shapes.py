"""The geometry of SVG: lengths, transforms, viewports, and the basic shapes."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import pairwise

import numpy as np

from ...arrays import Complexes, Floats
from .contour import Contour, arc, lines
from .svg_paths import NUMBER

SHAPES = ("path", "rect", "circle", "ellipse", "line", "polyline", "polygon")
PIXELS = {"": 1.0, "px": 1.0, "pt": 96 / 72, "pc": 16.0, "in": 96.0, "em": 16.0, "ex": 8.0}
PIXELS |= {"mm": 96 / 25.4, "cm": 960 / 25.4, "q": 24 / 25.4}

_LENGTH = re.compile(rf"({NUMBER})\s*(%|[a-z]*)")
_FUNCTION = re.compile(r"[\s,]*([a-z]+)\s*\(([^()]*)\)")
_DEGREES = {"": 1.0, "deg": 1.0, "rad": 180 / np.pi, "grad": 0.9, "turn": 360.0}

Attributes = Mapping[str, str]


def split_length(text: str) -> tuple[float, str]:
    found = _LENGTH.fullmatch(text.strip().lower())
    if not found or found[2] not in (*PIXELS, "%"):
        raise ValueError(text)
    return float(found[1]), found[2]


def length(text: str, whole: float) -> float:
    """In user units. A percentage is of `whole`."""
    value, unit = split_length(text)
    return value * (whole / 100 if unit == "%" else PIXELS[unit])


def point(given: Attributes, x: str, y: str, viewport: complex, default: str = "0") -> complex:
    """Two attributes as x + i·y. One that is missing or faulty has the default."""

    def part(name: str, whole: float) -> float:
        with suppress(ValueError):
            return length(given.get(name, default), whole)
        return length(default, whole)

    return complex(part(x, viewport.real), part(y, viewport.imag))


def numbers(text: str) -> list[float]:
    return [float(number) for number in re.findall(NUMBER, text)]


def affine(a: float, b: float, c: float, d: float, e: float, f: float) -> Floats:
    return np.array([[a, c, e], [b, d, f], [0, 0, 1]], float)


def shift(by: complex) -> Floats:
    return affine(1, 0, 0, 1, by.real, by.imag)


def own_transform(given: Attributes, corner: complex, size: complex) -> Floats:
    """An element's transform about its origin, unless it is faulty. Percentages are of the box."""
    words = given.get("transform-origin", "0 0").split()[:2]
    if words[:1] in (["top"], ["bottom"]) or words[1:] in (["left"], ["right"]):
        words = [*words, "center"][1::-1]
    shares = {"left": "0", "top": "0", "center": "50%", "right": "100%", "bottom": "100%"}
    place = {axis: shares.get(word, word) for axis, word in zip("xy", words, strict=False)}
    origin = corner + point({"y": "50%"} | place, "x", "y", size)
    with suppress(ValueError):
        return shift(origin) @ _transform(given.get("transform", ""), size) @ shift(-origin)
    return np.eye(3)


def _transform(text: str, size: complex) -> Floats:
    """The matrix of a list of transforms, written as the attribute or as CSS has them."""
    matrix, text, at = np.eye(3), text.lower().rstrip(", \t\r\n"), 0
    while at < len(text) and text != "none":
        if not (found := _FUNCTION.match(text, at)):
            raise ValueError(text)
        scales = _DEGREES if found[1].startswith(("rotate", "skew")) else {}
        values = [(float(v), unit) for v, unit in _LENGTH.findall(found[2])]
        sides = [size.imag] if found[1] == "translatey" else [size.real, size.imag]
        wholes = [*(sides if found[1].startswith("translate") else ()), *[1.0] * len(values)]
        known = [
            v * (scales.get(unit) or length(f"1{unit}", whole))
            for (v, unit), whole in zip(values, wholes, strict=False)
        ]
        matrix, at = matrix @ _function(found[1], known), found.end()
    return matrix


def _function(name: str, values: list[float]) -> Floats:
    match name, values:
        case "matrix", [_, _, _, _, _, _]:
            return affine(*values)
        case "translate" | "translatex", [_] | [_, _]:
            return shift(complex(*values))
        case "translatey", [y]:
            return shift(1j * y)
        case "scale", [_] | [_, _]:
            return affine(values[0], 0, 0, values[-1], 0, 0)
        case "scalex" | "scaley", [factor]:
            return np.diag([factor, 1, 1] if name == "scalex" else [1, factor, 1])
        case "rotate", [_] | [_, _, _]:
            angle, about = np.radians(values[0]), complex(*values[1:])
            cos, sin = np.cos(angle), np.sin(angle)
            return shift(about) @ affine(cos, sin, -sin, cos, 0, 0) @ shift(-about)
        case "skewx", [angle]:
            return affine(1, 0, np.tan(np.radians(angle)), 1, 0, 0)
        case "skewy", [angle]:
            return affine(1, np.tan(np.radians(angle)), 0, 1, 0, 0)
    raise ValueError(name)


def view_box(given: Attributes) -> tuple[complex, complex] | None:
    """Its corner and its size, if there is a valid one."""
    box = numbers(given.get("viewBox", ""))
    return (complex(*box[:2]), complex(*box[2:])) if len(box) == 4 and min(box[2:]) > 0 else None


def fitted_view(given: Attributes, size: complex) -> tuple[Floats, complex]:
    """The matrix that puts an element's view box into a viewport, and that in the new units."""
    if not (box := view_box(given)):
        return np.eye(3), size
    (corner, inner), aspect = box, given.get("preserveAspectRatio", "")
    x, y = size.real / inner.real, size.imag / inner.imag
    if "none" not in aspect:
        x = y = max(x, y) if "slice" in aspect else min(x, y)
    left, top = (0 if f"{a}Min" in aspect else 1 if f"{a}Max" in aspect else 0.5 for a in "xY")
    spare = left * (size.real - x * inner.real), top * (size.imag - y * inner.imag)
    return affine(x, 0, 0, y, *spare) @ shift(-corner), inner


def shape_contours(tag: str, given: Attributes, viewport: complex) -> Iterator[Contour]:
    """Of any shape but a path, in its own coordinates. A line gets a `chain`, to join others."""
    if tag == "line":
        ends = [point(given, f"x{i}", f"y{i}", viewport) for i in (1, 2)]
        yield Contour(lines(ends), chain="")
    elif tag == "rect":
        corner, size = point(given, "x", "y", viewport), point(given, "width", "height", viewport)
        if min(size.real, size.imag) > 0:
            yield Contour(corner + _rectangle(size, _radii(given, viewport)), True)
    elif tag in ("circle", "ellipse"):
        diagonal = abs(viewport) / np.sqrt(2)
        round_ = tag == "circle"
        r = point(given, "r", "r", diagonal * (1 + 1j)) if round_ else _radii(given, viewport)
        if min(r.real, r.imag) > 0:
            centre = point(given, "cx", "cy", viewport)
            yield Contour(arc(centre, r.real, 1j * r.imag, 0, 2 * np.pi), True)
    else:
        values = numbers(given.get("points", ""))
        z = [complex(x, y) for x, y in zip(values[::2], values[1::2], strict=False)]
        yield Contour(lines(z + z[:1] if tag == "polygon" else z), tag == "polygon")


def _radii(given: Attributes, viewport: complex) -> complex:
    """Either of rx and ry stands in for the other."""
    r = point(given, "rx", "ry", viewport, "-1")
    return complex(r.real if r.real >= 0 else r.imag, r.imag if r.imag >= 0 else r.real)


def _rectangle(size: complex, radii: complex) -> Complexes:
    w, h = size.real, size.imag
    rx, ry = min(radii.real, w / 2), min(radii.imag, h / 2)
    if min(rx, ry) <= 0:
        return lines([0, w, size, 1j * h, 0])
    centres = complex(w - rx, h - ry), complex(rx, h - ry), complex(rx, ry), complex(w - rx, ry)
    arcs = [arc(c, rx, 1j * ry, i * np.pi / 2, np.pi / 2) for i, c in enumerate(centres)]
    sides = [lines([one[3, -1], other[0, 0]]) for one, other in pairwise(arcs + arcs[:1])]
    return np.hstack([part for pair in zip(arcs, sides, strict=True) for part in pair])
