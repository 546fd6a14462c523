"""Reading a `.batten` file, and checking every field of it."""

import json
import re
from pathlib import Path
from typing import Any

import numpy as np

from ..analysis.overlays import OVERLAYS
from ..arrays import finite_pairs
from ..document.axis import SCALES, Axis
from ..document.model import AIDS, KINDS, MAX_CURVES, Curve, Document, Points
from ..errors import BattenError, one_of, quoted
from ..files import read_bytes
from ..spline.ends import PERIODIC, End, parse_ends
from ..spline.limits import LIMITS
from ..spline.methods import METHODS
from ..spline.path import PARAMETERS
from ..spline.piecewise import OUTSIDE
from ..spline.rules import Pin
from .fields import Fields
from .saving import VERSION

MAX_NESTING = 16
MAX_VALUES = 25_000_000  # numbers written out; each takes 32 bytes while it is parsed
MAX_CONTAINERS = 6_000_000  # room for a pin on every node of the largest curve


class _NewerFormat(BattenError):
    """Not damaged, but written by a later Batten."""


def load_document(path: Path) -> Document:
    return parse_document(read_bytes(path), str(path))


def parse_document(content: bytes, source: str) -> Document:
    try:
        return _document(_parse_json(content))
    except _NewerFormat as error:
        raise BattenError(f"{source} {error}") from None
    except BattenError as error:
        raise BattenError(f"{source} cannot be opened as a Batten document: {error}") from None


def _parse_json(content: bytes) -> Any:
    if not content or content.isspace():
        raise BattenError("it is empty.")
    if content.count(b",") > MAX_VALUES:
        raise BattenError(f"it holds more than the limit of {MAX_VALUES:,} values.")
    if content.count(b"[") + content.count(b"{") > MAX_CONTAINERS:
        raise BattenError(f"it holds more than the limit of {MAX_CONTAINERS:,} lists and objects.")
    too_deep = BattenError(f"it is nested deeper than the limit of {MAX_NESTING} levels.")
    try:
        parsed = json.loads(content)
    except json.JSONDecodeError as error:
        raise BattenError(
            f"it is damaged at line {error.lineno}, column {error.colno} ({error.msg.lower()})."
        ) from None
    except RecursionError:
        raise too_deep from None
    except UnicodeDecodeError as error:
        raise BattenError(f"it is not text, from byte {error.start:,} on.") from None
    except ValueError:
        raise BattenError("it holds a number with thousands of digits.") from None
    level = [parsed]
    for _ in range(MAX_NESTING):
        inner = (
            v.values() if isinstance(v, dict) else v for v in level if isinstance(v, dict | list)
        )
        level = [entry for entries in inner for entry in entries if isinstance(entry, dict | list)]
    if level:
        raise too_deep
    return parsed


def _document(parsed: Any) -> Document:
    if not isinstance(parsed, dict) or parsed.get("format") != "batten":
        raise BattenError('it lacks the entry "format": "batten".')
    fields = Fields(parsed)
    version = fields.get("version", 0)
    if version > VERSION:
        raise _NewerFormat(
            f"is in format version {version}, and this Batten reads up to version {VERSION}. "
            "Update Batten to open it."
        )
    if version < 1:
        raise BattenError("version must be 1 or more.")
    entries: list[Any] = fields.get("curves", [])
    if not 1 <= len(entries) <= MAX_CURVES:
        raise BattenError(f"curves must list from 1 to {MAX_CURVES} curves.")
    active = fields.get("active", 0)
    if not 0 <= active < len(entries):
        raise BattenError(f"active must be from 0 to {len(entries) - 1}.")
    grid = fields.numbers("grid", [2]) if "grid" in parsed else (0.0, 0.0)
    if min(grid) < 0:
        raise BattenError("grid must not be negative.")
    span = None if parsed.get("span") is None else fields.numbers("span", [2])
    return Document(
        curves=tuple(_curve(Fields(entry, f"curves[{i}]")) for i, entry in enumerate(entries)),
        active=active,
        x_axis=_axis(fields.child("x_axis")),
        y_axis=_axis(fields.child("y_axis")),
        overlays=tuple(fields.choices("overlays", OVERLAYS)),
        aids=frozenset(fields.choices("aids", AIDS)),
        span=(span[0], span[1]) if span else None,
        grid=(grid[0], grid[1]),
        note=fields.get("note", ""),
    )


def _axis(fields: Fields) -> Axis:
    return Axis(
        fields.get("name", ""), fields.get("unit", ""), fields.choice("scale", SCALES, "linear")
    )


def _curve(fields: Fields) -> Curve:
    default = Curve()
    kind = fields.choice("kind", KINDS, default.kind)
    colour = fields.get("colour", default.colour)
    if not re.fullmatch("#[0-9a-fA-F]{6}", colour):
        raise BattenError(f"{fields.place('colour')} must be like #2a7fd4, not {quoted(colour)}.")
    nodes = _points(fields, "nodes")
    if kind == "graph" and not (nodes.x[1:] > nodes.x[:-1]).all():
        i = int(np.argmin(nodes.x[1:] > nodes.x[:-1])) + 1
        raise BattenError(f"{fields.place('nodes')}.x[{i}] must be greater than the x before it.")
    start, end = _ends(fields, kind)
    return Curve(
        nodes=nodes,
        kind=kind,
        name=fields.get("name", default.name),
        colour=colour,
        visible=fields.get("visible", True),
        method=fields.choice("method", METHODS, default.method),
        start=start,
        end=end,
        outside=fields.choice("outside", OUTSIDE, default.outside),
        parameter=fields.choice("parameter", PARAMETERS, default.parameter),
        pins=_pins(fields.child("pins"), len(nodes), kind),
        limits=_limits(fields.child("limits")),
        data=None if fields.entries.get("data") is None else _points(fields, "data"),
        function=fields.get("function", ""),
    )


def _points(parent: Fields, key: str) -> Points:
    x, y = parent.child(key).array("x"), parent.child(key).array("y")
    with parent.blame(key):
        return Points(*finite_pairs(x, y))


def _ends(fields: Fields, kind: str) -> tuple[End, End]:
    spellings = fields.get("start", "natural"), fields.get("end", "natural")
    with fields.blame("start and end"):
        start, end = parse_ends(*spellings)
        if kind == "graph" and max(len(start.values), len(end.values)) > 1:
            raise BattenError("a graph's end takes one value.")
        if kind == "path" and start == PERIODIC:
            raise BattenError("a periodic path must have the kind loop.")
    return start, end


def _pins(fields: Fields, count: int, kind: str) -> dict[int, Pin]:
    pins = {}
    for key in fields.entries:
        if not re.fullmatch("[0-9]{1,9}", key) or int(key) >= count:
            raise BattenError(f"{fields.place(quoted(key))} is not the index of a node.")
        pins[int(key)] = Pin(fields.numbers(key, [0, 1 if kind == "graph" else 2]))
    return pins


def _limits(fields: Fields) -> dict[str, float]:
    limits = {one_of(key, LIMITS, "a limit"): fields.number(key) for key in fields.entries}
    if limits.get("radius", 1) <= 0:
        raise BattenError(f"{fields.place('radius')} must be above 0.")
    return {key: bound if LIMITS[key].valued else 0.0 for key, bound in limits.items()}
