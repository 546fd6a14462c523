"""Writing a document as versioned JSON that gives back the same floats."""

import base64
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from ...files import atomic_write
from ...progress import Progress, silent
from ...splines.fitting.band import COLUMNS, Band
from ...splines.interpolation.rules import Pin, Slope
from ...splines.limits.limit import Limit
from ...splines.points import Points
from ..backdrop import Backdrop
from ..curve import Curve
from ..model import Document

SUFFIX = ".batten"
VERSION = 3

_READABLE = 10_000  # longer arrays are packed, since JSON's numbers take seconds by the million
_PACK = 3 * 2**15  # floats to a string
_PLAIN_ORDER = (
    *("kind", "name", "colour", "visible", "method", "outside", "parameter", "keep_limits"),
    *("least", "goal", "absolute_sigma", "robust", "freedom", "why_no_band", "function"),
)


def save_document(document: Document, path: Path, progress: Progress = silent) -> None:
    """Replaces the file whole, or leaves it as it was."""
    with atomic_write(path) as file:
        file.writelines(document_chunks(document, progress))


def document_chunks(document: Document, progress: Progress = silent) -> Iterator[bytes]:
    written, expected = 0, 22 * document.point_count + 1000
    for text in _json(_document(document), ""):
        yield text.encode("utf-8", "backslashreplace")
        written += len(text)
        if len(text) > _READABLE:
            progress(min(written / expected, 1.0))
    yield b"\n"


def plain_fields(value: object) -> dict[str, Any]:
    """A value's fields that are text, whole numbers or switches, and are written as they are."""
    return {name: own for name, own in vars(value).items() if isinstance(own, str | int)}


def _document(document: Document) -> dict[str, Any]:
    return {
        "format": "batten",
        "version": VERSION,
        **plain_fields(document),
        "x_axis": plain_fields(document.x_axis),
        "y_axis": plain_fields(document.y_axis),
        "overlays": document.overlays,
        "aids": tuple(sorted(document.aids)),
        "span": document.span,
        "grid": document.grid,
        "level": document.level,
        "curves": [_curve(curve) for curve in document.curves],
        "picture": document.backdrop and _backdrop(document.backdrop),
    }


def _backdrop(backdrop: Backdrop) -> dict[str, Any]:
    marks, values = backdrop.calibration.marks, backdrop.calibration.values
    return {
        **plain_fields(backdrop),
        "opacity": backdrop.opacity,
        "columns": tuple(mark.real for mark in marks),
        "rows": tuple(mark.imag for mark in marks),
        "values": values,
        "frame": tuple(part for corner in backdrop.frame for part in (corner.real, corner.imag)),
        "content": base64.b64encode(backdrop.content).decode(),
    }


def _curve(curve: Curve) -> dict[str, Any]:
    """The file holds the settings of both geometries and of the fit beside the curve's own."""
    plain = {"kind": curve.kind, **vars(curve), **vars(curve.graph), **vars(curve.path)}
    plain |= vars(curve.fit)
    return {
        **{name: plain[name] for name in _PLAIN_ORDER},
        "start": str(curve.start),
        "end": str(curve.end),
        "former_starts": tuple(map(str, curve.former_starts)),
        "former_ends": tuple(map(str, curve.former_ends)),
        "pins": {str(i): _pin(curve.pins[i]) for i in sorted(curve.pins)},
        "straight": tuple(sorted(curve.straight)),
        "limits": [limit_fields(limit) for limit in curve.limits],
        "fit_range": _stretch(curve.fit.x_range),
        "fit_start": curve.fit.start and str(curve.fit.start),
        "fit_end": curve.fit.end and str(curve.fit.end),
        "through": _points(curve.fit.through) if curve.fit.through else None,
        "band": curve.fit.band and _band(curve.fit.band),
        "true_inverse": _points(curve.fit.true_inverse) if curve.fit.true_inverse else None,
        "against": curve.against,
        "reference": _points(curve.reference) if curve.reference else None,
        "nodes": _points(curve.nodes),
        "data": None if curve.fit.data is None else _points(curve.fit.data),
    }


def _band(band: Band) -> dict[str, Any]:
    return {
        **{name: getattr(band, name) for name in COLUMNS},
        "freedom": band.freedom,
        "limits": [limit_fields(limit) for limit in band.limits],
        "periodic": band.periodic,
        "log_x": band.logs[0],
        "log_y": band.logs[1],
    }


def limit_fields(limit: Limit) -> dict[str, float]:
    """A limit as the mapping that `interpolate` takes."""
    return {limit.key: limit.bound if limit.kind.valued else True, **_stretch(limit.stretch)}


def _stretch(ends: tuple[float, float]) -> dict[str, float]:
    return {side: x for side, x in zip(("from", "to"), ends, strict=True) if np.isfinite(x)}


def _pin(pin: Pin) -> Slope | dict[str, Slope]:
    return {"before": pin.sides[0], "after": pin.sides[1]} if any(pin.sides) else pin.slope


def _points(points: Points) -> dict[str, Any]:
    """Flags are written as 1 and 0."""
    columns = {name: own for name, own in vars(points).items() if own is not None}
    return {name: own.view("u1") if own.dtype == bool else own for name, own in columns.items()}


def _json(value: Any, indent: str) -> Iterator[str]:
    """JSON in pieces: a line for each entry of a dict or list, and one for a tuple or an array."""
    if isinstance(value, np.ndarray):
        if len(value) <= _READABLE:
            yield json.dumps(value.tolist())
            return
        for first in range(0, len(value), _PACK):
            packed = base64.b64encode(value[first : first + _PACK].astype("<f8").tobytes())
            yield f'{"," if first else "["}\n{indent}  "{packed.decode()}"'
        yield f"\n{indent}]"
    elif isinstance(value, dict | list) and value:
        brackets = "{}" if isinstance(value, dict) else "[]"
        for i, entry in enumerate(value):
            yield f"{',' if i else brackets[0]}\n{indent}  "
            if isinstance(value, dict):
                yield f'"{entry}": '
            yield from _json(value[entry] if isinstance(value, dict) else entry, indent + "  ")
        yield f"\n{indent}{brackets[1]}"
    else:
        yield json.dumps(value, ensure_ascii=False)
