"""Reading a `.batten` file of any version so far."""

import base64
import json
import math
import re
from dataclasses import replace
from pathlib import Path
from typing import Any

from ...errors import BattenError, one_of, placed, quoted
from ...files import read_bytes
from ...splines.axes import Axis
from ...splines.fitting.band import COLUMNS, Band
from ...splines.interpolation.ends import NATURAL, PERIODIC, End, parse_end
from ...splines.interpolation.rules import Pin
from ...splines.limits.limit import LIMITS, Limit, Limits, parse_limits
from ...splines.points import FLAGS, NO_POINTS, DataPoints, Points
from ..backdrop import Backdrop, Calibration
from ..curve import GEOMETRIES, Curve, Fit
from ..geometry.base import Geometry
from ..geometry.graph import GraphGeometry
from ..geometry.path import PathGeometry
from ..invariants import check_document
from ..model import Document
from .fields import Fields
from .saving import VERSION, plain_fields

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
    curves = fields.items("curves", dict)
    document = Document(
        curves=tuple(_curve(Fields(entry, f"curves[{i}]")) for i, entry in enumerate(curves)),
        x_axis=Axis(**_plain(fields.child("x_axis"), Axis())),
        y_axis=Axis(**_plain(fields.child("y_axis"), Axis())),
        overlays=tuple(dict.fromkeys(fields.items("overlays", str))),
        aids=frozenset(fields.items("aids", str)),
        span=fields.pair("span"),
        grid=fields.pair("grid") or (0.0, 0.0),
        backdrop=_backdrop(fields.child("picture")) if fields.has("picture") else None,
        level=fields.number("level") if fields.has("level") else Document.level,
        **_plain(fields, Document()),
    )
    check_document(document)
    return document


def _plain(fields: Fields, default: object) -> dict[str, Any]:
    return {name: fields.get(name, value) for name, value in plain_fields(default).items()}


def _backdrop(fields: Fields) -> Backdrop:
    columns, rows, values = (fields.numbers(key) for key in ("columns", "rows", "values"))
    if not len(columns) == len(rows) == len(values) == 4:
        raise BattenError("picture must have 4 each of columns, rows and values.")
    text = fields.get("content", "")
    try:
        content = base64.b64decode(text, validate=True)
    except ValueError:
        raise BattenError("picture.content must be Base64.") from None
    plain = Backdrop(content, 0, 0, Calibration(tuple(map(complex, columns, rows)), values))
    opacity = fields.number("opacity") if fields.has("opacity") else plain.opacity
    if len(edges := fields.numbers("frame")) not in (0, 4):
        raise BattenError("picture.frame must hold 4 numbers, or none.")
    frame = tuple(map(complex, edges[::2], edges[1::2]))
    return replace(plain, opacity=opacity, frame=frame, **_plain(fields, plain))


def _curve(fields: Fields) -> Curve:
    nodes = fields.child("nodes")
    kind = fields.get("kind", "graph")
    with placed(fields.place("kind")):
        usual = GEOMETRIES[one_of(kind, GEOMETRIES, "known")]
    graph = GraphGeometry(**_plain(fields, GraphGeometry()))
    path = PathGeometry(fields.get("parameter", PathGeometry.parameter), usual.closed)
    starts, ends = _ends(fields, "start"), _ends(fields, "end")
    geometry: Geometry = graph
    if kind != "graph":
        geometry = path
        if starts[0] == ends[0] == PERIODIC:  # version 1 left these on a loop, opened or not
            starts[0] = ends[0] = NATURAL
    curve = Curve(
        nodes=Points(nodes.array("x"), nodes.array("y")),
        geometry=graph,
        former_geometry=path,
        pins=_pins(fields.child("pins")),
        straight=frozenset(fields.items("straight", int)),
        limits=_limits(fields),
        fit=Fit(
            data=_data(fields.child("data")) if fields.has("data") else None,
            x_range=_stretch(fields.child("fit_range")),
            start=_ends(fields, "fit_start")[0] if fields.has("fit_start") else None,
            end=_ends(fields, "fit_end")[0] if fields.has("fit_end") else None,
            through=_optional_points(fields, "through"),
            band=_band(fields.child("band")) if fields.has("band") else None,
            true_inverse=_optional_points(fields, "true_inverse"),
            **_plain(fields, Fit()),
        ),
        reference=_optional_points(fields, "reference"),
        **_plain(fields, Curve()),
    )
    return curve.with_geometry(geometry).with_known_ends(starts, ends)


def _ends(fields: Fields, side: str) -> list[End]:
    spellings = fields.get(side, "natural"), *fields.items(f"former_{side}s", str)
    with placed(fields.place(side)):
        return list(map(parse_end, spellings))


def _pins(fields: Fields) -> dict[int, Pin]:
    for key in fields.entries:
        if not re.fullmatch("[0-9]{1,9}", key):
            raise BattenError(f"{fields.place(quoted(key))} is not the index of a node.")
    return {int(key): _pin(fields, key) for key in fields.entries}


def _pin(fields: Fields, key: str) -> Pin:
    if not isinstance(fields.entries[key], dict):
        return Pin(fields.numbers(key))
    return Pin(sides=(fields.child(key).numbers("before"), fields.child(key).numbers("after")))


def _band(fields: Fields) -> Band:
    columns = {name: fields.array(name) for name in COLUMNS}
    freedom = fields.number("freedom") if fields.has("freedom") else 0.0
    logs = fields.get("log_x", False), fields.get("log_y", False)
    periodic = fields.get("periodic", False)
    return Band(**columns, freedom=freedom, limits=_limits(fields), periodic=periodic, logs=logs)


def _limits(curve: Fields) -> Limits:
    if isinstance(curve.entries.get("limits"), list):
        with placed(curve.place("limits")):
            return parse_limits(curve.entries["limits"])
    fields = curve.child("limits")  # up to version 2, with 0 for a limit that takes no value
    bounds = {key: fields.number(key) for key in fields.entries}
    return tuple(
        Limit(k, v if k not in LIMITS or LIMITS[k].valued else 0.0) for k, v in bounds.items()
    )


def _stretch(fields: Fields) -> tuple[float, float]:
    low = fields.number("from") if fields.has("from") else -math.inf
    return low, fields.number("to") if fields.has("to") else math.inf


def _optional_points(fields: Fields, key: str) -> Points:
    return Points(*map(fields.child(key).array, "xy")) if fields.has(key) else NO_POINTS


def _data(fields: Fields) -> DataPoints:
    sigma = fields.array("sigma") if fields.has("sigma") else None
    flags = {name: fields.array(name) != 0 for name in FLAGS if fields.has(name)}
    return DataPoints(fields.array("x"), fields.array("y"), sigma, **flags)
