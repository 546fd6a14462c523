"""SVG's path data. As in a browser, a path is drawn as far as its first fault."""

import cmath
import math
import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .contour import MAX_PIECES, Contour, arc, arc_pieces

NUMBER = r"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"

# What each command takes: n is a number, and f a flag, after which no space is needed.
_ARGUMENTS = {"m": "nn", "l": "nn", "h": "n", "v": "n", "t": "nn", "q": "nnnn", "s": "nnnn"}
_ARGUMENTS |= {"c": "nnnnnn", "a": "nnnffnn", "z": ""}
_FORMS = {"n": rf"({NUMBER})(?![0-9])", "f": "([01])"}
_PATTERNS = {
    letter: re.compile("".join(rf"\s*(?:,\s*)?{_FORMS[kind]}" for kind in kinds))
    for letter, kinds in _ARGUMENTS.items()
}
_LETTER = re.compile(r"\s*([MmZzLlHhVvCcSsQqTtAa])")
_FLAT = 1e-6  # radians: an arc that turns by less is a line

_Bezier = tuple[complex, complex, complex, complex]


class _Arc(NamedTuple):
    """The arguments of `arc`, whose pieces are costly to build, and its exact ends."""

    ellipse: tuple[complex, complex, complex]
    angles: tuple[float, float]
    ends: tuple[complex, complex]

    def pieces(self) -> list[_Bezier]:
        control = arc(*self.ellipse, *self.angles)
        control[0, 0], control[3, -1] = self.ends
        return list(zip(*control.tolist(), strict=True))


_Segment = _Bezier | _Arc


class PathData:
    """Iterating gives the subpaths. Afterwards `faulty` says whether anything was left unread."""

    def __init__(self, text: str) -> None:
        self._text, self.faulty = "" if text.strip() == "none" else text, False

    def __iter__(self) -> Iterator[Contour]:
        for segments, closed, alone in self._subpaths():
            parts = (each.pieces() if isinstance(each, _Arc) else [each] for each in segments)
            control = np.array([piece for part in parts for piece in part]).T
            yield Contour(control, closed, chain="" if alone else None)

    def count(self) -> int:
        """How many pieces the subpaths have, without building them."""
        found = (each for segments, _, _ in self._subpaths() for each in segments)
        return sum(arc_pieces(each.angles[1]) if isinstance(each, _Arc) else 1 for each in found)

    def _subpaths(self) -> Iterator[tuple[list[_Segment], bool, bool]]:
        """Each with whether it is closed, and whether it is a lone segment, to join others."""
        pieces: list[_Segment] = []
        here = start = handle = 0j
        before, count = "", 0
        for letter, values in self._commands():
            kind, origin, count = letter.lower(), here if letter.islower() else 0j, count + 1
            if kind == "h":
                points = [complex(origin.real + values[0], here.imag)]
            elif kind == "v":
                points = [complex(here.real, origin.imag + values[0])]
            else:
                pairs = range(5 if kind == "a" else 0, len(values), 2)
                points = [origin + complex(*values[i : i + 2]) for i in pairs] or [start]
            if kind in "st":  # the first handle mirrors the last of a curve of the same degree
                smooth = before in ("cs" if kind == "s" else "qt")
                points.insert(0, 2 * here - handle if smooth else here)
            if kind != "m":
                pieces += _arc(here, points[0], values) if kind == "a" else [_cubic(here, *points)]
            if kind in "mz":
                if pieces:
                    yield pieces, kind == "z", False
                pieces, start = [], points[0]
            here, handle, before = points[-1], points[-2:][0], kind
        if pieces:
            yield pieces, False, count == 2

    def _commands(self) -> Iterator[tuple[str, list[float]]]:
        text, at, letter = self._text, 0, ""
        while True:
            if found := _LETTER.match(text, at):
                if not letter and found[1] not in "Mm":
                    break
                letter = found[1]
            elif letter in "Zz":  # or there is none yet
                break
            else:
                letter = {"M": "L", "m": "l"}.get(letter, letter)
            if not (given := _PATTERNS[letter.lower()].match(text, found.end() if found else at)):
                break
            values = list(map(float, given.groups()))
            if not math.isfinite(sum(values)):
                break
            at = given.end()
            yield letter, values
        self.faulty = bool(text[at:].strip())


def least_pieces(paths: list[str]) -> int:
    """No more than the pieces that these paths have in all. It counts their numbers.

    They are parsed only if their arcs, which have many pieces, could take them past the limit.
    """
    text = np.frombuffer(" z".join(paths).encode("ascii", "replace"), np.uint8) | 32
    shares = np.zeros(256)
    for letter, kinds in _ARGUMENTS.items():
        shares[ord(letter)] = 1 / len(kinds) if kinds else 1e-9
    digit = ((text >= ord("0")) & (text <= ord("9"))) | (text == ord("."))
    numbers = np.flatnonzero(digit & ~np.append(False, digit[:-1]))
    letters = np.flatnonzero((shares > 0)[text])
    each = np.diff(numbers.searchsorted(np.append(letters, len(text)))) * shares[text[letters]]
    exponents = np.count_nonzero(text == ord("e"))
    least = int(each.sum() - np.count_nonzero(text == ord("m")) - exponents)
    most = least + arc_pieces(2 * np.pi) * each[text[letters] == ord("a")].sum()
    return sum(PathData(path).count() for path in paths) if least <= MAX_PIECES < most else least


def _cubic(start: complex, *points: complex) -> _Bezier:
    """A line or a Bézier of degree 2 or 3, as one of degree 3."""
    if len(points) == 1:
        return start, (2 * start + points[0]) / 3, (start + 2 * points[0]) / 3, points[0]
    if len(points) == 2:
        return start, (start + 2 * points[0]) / 3, (points[1] + 2 * points[0]) / 3, points[1]
    return start, points[0], points[1], points[2]


def _arc(start: complex, end: complex, values: list[float]) -> list[_Segment]:
    """Its sweep is found from half its chord, on the ellipse made a unit circle.

    A difference of two angles would lose a very short arc's sign, and make a whole turn of it.
    """
    rx, ry, degrees, large, clockwise = abs(values[0]), abs(values[1]), *values[2:5]
    if start == end:
        return []
    turn, way = cmath.rect(1, math.radians(degrees)), 1 if clockwise else -1
    half = (end - start) / 2 / turn
    half = complex(half.real / rx, half.imag / ry) if rx and ry else 0j
    size = math.hypot(half.real, half.imag)
    if not 0 < size < math.inf or (size < _FLAT and not large):
        return [_cubic(start, end)]
    if size > 1:  # radii that are too small grow until they reach
        rx, ry, half, size = rx * size, ry * size, half / size, 1.0
    sweep = 2 * math.pi - 2 * math.asin(size) if large else 2 * math.asin(size)
    radius = -half - 1j * way * half / size * math.cos(sweep / 2)  # from the centre to the start
    centre = start - turn * complex(rx * radius.real, ry * radius.imag)
    ellipse = centre, turn * rx, 1j * turn * ry
    return [_Arc(ellipse, (cmath.phase(radius), way * sweep), (start, end))]
