"""The contours in a DXF, seen from above. ezdxf parses the file."""

import io
import logging
from typing import Any

from ezdxf import recover
from ezdxf.document import Drawing
from ezdxf.lldxf.tagger import binary_tags_loader
from ezdxf.math import Matrix44

from ...errors import BattenError, quoted
from ...progress import Cancelled, Progress
from ...units import LENGTH_UNITS
from .contour import Contents, Contour
from .dxf_shapes import SHAPES, Plan

_BINARY = b"AutoCAD Binary DXF"
_NOUNS = {"MTEXT": "text", "ATTDEF": "text", "HATCH": "hatch pattern", "IMAGE": "picture"}
_NOUNS |= {"TEXT": "text", "POINT": "point", "DIMENSION": "dimension", "SOLID": "filled area"}
_OTHER_UNITS = {3: 1_609_344.0, 8: 2.54e-5, 9: 0.0254, 10: 914.4, 12: 1e-6, 14: 100.0}  # in mm

logging.getLogger("ezdxf").addHandler(logging.NullHandler())  # or its repairs go to stderr


def read_dxf(content: bytes, source: str, progress: Progress) -> Contents:
    drawing, contents = _parse(content, source), Contents(source)
    contents.unit, scale = _unit(drawing, contents)
    walk = _Walk(drawing, contents, progress)
    for layout in sorted(drawing.layouts, key=lambda layout: not layout.is_modelspace):
        if not contents.contours:  # a sheet of paper usually holds only a frame round the model
            walk.visit(layout, Matrix44.scale(scale), "0", ())
    return contents


def _parse(content: bytes, source: str) -> Any:
    try:
        if content.startswith(_BINARY):
            return Drawing.load(binary_tags_loader(content))
        if b"SECTION" in content:
            return recover.read(io.BytesIO(content.removeprefix(b"\xef\xbb\xbf")))[0]
        reason = "it has no sections"
    except Exception as error:  # a damaged file makes ezdxf raise errors of many kinds
        reason = f"it is damaged, {quoted(error, 80)}"
    raise BattenError(f"{source} cannot be read as DXF: {reason}. Export it again.")


def _unit(drawing: Any, contents: Contents) -> tuple[str, float]:
    """The unit to give the drawing in, and how many of it make one of the file's."""
    code = drawing.header.get("$INSUNITS", 0)
    for name, unit in LENGTH_UNITS.items():
        if unit.dxf_code == code:
            return name, 1.0
    if code in _OTHER_UNITS:
        return "mm", _OTHER_UNITS[code]
    contents.notices.append(f"{contents.source} names no unit of length, so mm were assumed.")
    return "mm", 1.0


class _Walk:
    def __init__(self, drawing: Any, contents: Contents, progress: Progress) -> None:
        self._contents, self._progress, self._done = contents, progress, 0.0
        self._hidden = {
            layer.dxf.name.lower()
            for layer in drawing.layers
            if layer.is_off() or layer.is_frozen()
        }

    def visit(self, entities: Any, matrix: Matrix44, outer: str, within: tuple[Any, ...]) -> None:
        """`within` are the blocks round the entities. On layer 0, they take the `outer` layer."""
        for i, entity in enumerate(entities):
            self._contents.visit(len(within))
            self._done = self._done if within else i / len(entities)
            self._progress(self._done)
            try:
                self._entity(entity, matrix, outer, within)
            except (BattenError, Cancelled):
                raise
            except Exception:  # as in `_parse`: ezdxf checks an entity only when it is used
                self._contents.left_out["faulty shape"] += 1

    def _entity(self, entity: Any, matrix: Matrix44, outer: str, within: tuple[Any, ...]) -> None:
        kind, left_out = entity.dxftype(), self._contents.left_out
        if kind not in (*SHAPES, "INSERT") or getattr(entity, "is_poly_face_mesh", False):
            if kind != "VIEWPORT":
                left_out[_NOUNS.get(kind, f"{quoted(kind)} object")] += 1
            return
        layer = outer if entity.dxf.layer == "0" else entity.dxf.layer
        if layer.lower() in self._hidden or entity.dxf.invisible:
            left_out["hidden element"] += 1
        elif kind == "INSERT":
            self._insert(entity, matrix, layer, within)
        else:
            control, closed = SHAPES[kind](entity, Plan(matrix, self._contents))
            self._contents.add(Contour(control, closed, "" if layer == "0" else layer, layer))

    def _insert(self, insert: Any, matrix: Matrix44, layer: str, within: tuple[Any, ...]) -> None:
        block = insert.block()
        if block is None or block in within:
            self._contents.left_out["broken link"] += 1
        elif block.block.is_xref or block.block.is_xref_overlay:
            self._contents.left_out["linked file"] += 1
        else:
            self._contents.visit(len(within), insert.mcount)
            for copy in insert.multi_insert() if insert.mcount > 1 else [insert]:
                self.visit(block, copy.matrix44() @ matrix, layer, (*within, block))
