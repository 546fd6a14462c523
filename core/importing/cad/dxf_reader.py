"""The contours in a DXF, seen from above. ezdxf parses the file."""

import io
import logging
import re
from typing import Any, NamedTuple

import numpy as np
from ezdxf import recover
from ezdxf.document import Drawing
from ezdxf.lldxf.tagger import binary_tags_loader
from ezdxf.math import Matrix44

from ...arrays import Floats
from ...errors import BattenError, quoted
from ...progress import Cancelled, Progress
from ...units import LENGTH_UNITS
from .contour import Contents, Contour
from .dxf_shapes import SHAPES, Plan

_BINARY = b"AutoCAD Binary DXF"
_NOUNS = {"MTEXT": "text", "ATTDEF": "text", "HATCH": "hatch pattern", "IMAGE": "picture"}
_NOUNS |= {"TEXT": "text", "POINT": "point", "DIMENSION": "dimension", "SOLID": "filled area"}
_SURVEY_FOOT = 1_200_000 / 3937
_OTHER_UNITS = {  # by their codes: the name, and how many mm that is
    3: ("miles", 1_609_344.0),
    8: ("microinches", 2.54e-5),
    9: ("mils", 0.0254),
    10: ("yards", 914.4),
    11: ("ångströms", 1e-7),
    12: ("nanometres", 1e-6),
    14: ("decimetres", 100.0),
    15: ("decametres", 1e4),
    16: ("hectometres", 1e5),
    17: ("gigametres", 1e12),
    18: ("astronomical units", 1.495978707e14),
    19: ("light years", 9.4607304725808e18),
    20: ("parsecs", 3.0856775814914e19),
    21: ("US survey feet", _SURVEY_FOOT),
    22: ("US survey inches", _SURVEY_FOOT / 12),
    23: ("US survey yards", _SURVEY_FOOT * 3),
    24: ("US survey miles", _SURVEY_FOOT * 5280),
}
_ENTITY = re.compile(rb"0\r?\n(?:%b|INSERT)\r?\n" % "|".join(SHAPES).encode())

logging.getLogger("ezdxf").addHandler(logging.NullHandler())  # or its repairs go to stderr


def read_dxf(content: bytes, source: str, progress: Progress) -> Contents:
    Contents(source).count(len(_ENTITY.findall(content)))  # parsing so many would take a minute
    drawing, contents = _parse(content, source), Contents(source)
    contents.unit, scale = _unit(drawing, contents)
    walk = _Walk(drawing, progress)
    for layout in sorted(drawing.layouts, key=lambda layout: not layout.is_modelspace):
        if not contents:  # a sheet of paper usually holds only a frame round the model
            walk.visit(layout, _Context(contents, Matrix44.scale(scale), "0", ()))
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
        name, millimetres = _OTHER_UNITS[code]
        contents.note(f"{contents.source} is in {name}, which were turned into mm.")
        return "mm", millimetres
    contents.note(f"{contents.source} names no unit of length, so mm were assumed.")
    return "mm", 1.0


class _Context(NamedTuple):
    """Where entities go, and what they take from the insert round them."""

    contents: Contents
    matrix: Matrix44
    layer: str  # for those on layer 0
    within: tuple[Any, ...]  # the blocks round them


class _Walk:
    def __init__(self, drawing: Any, progress: Progress) -> None:
        self._progress, self._done = progress, 0.0
        self._frozen = {layer.dxf.name.lower() for layer in drawing.layers if layer.is_frozen()}
        self._off = {layer.dxf.name.lower() for layer in drawing.layers if layer.is_off()}
        self._level_blocks: dict[tuple[Any, str], Contents] = {}

    def visit(self, entities: Any, context: _Context) -> None:
        for i, entity in enumerate(entities):
            context.contents.count(1, depth=len(context.within))
            self._done = self._done if context.within else i / len(entities)
            self._progress(self._done)
            try:
                self._entity(entity, context)
            except (BattenError, Cancelled):
                raise
            except Exception:  # as in `_parse`: ezdxf checks an entity only when it is used
                context.contents.left_out["faulty shape"] += 1

    def _entity(self, entity: Any, context: _Context) -> None:
        """An insert on a frozen layer is hidden whole. If its layer is only off, others show."""
        kind, contents = entity.dxftype(), context.contents
        if kind not in (*SHAPES, "INSERT") or getattr(entity, "is_poly_face_mesh", False):
            if kind != "VIEWPORT":
                contents.left_out[_NOUNS.get(kind, f"{quoted(kind)} object")] += 1
            return
        layer = context.layer if entity.dxf.layer == "0" else entity.dxf.layer
        off = kind != "INSERT" and layer.lower() in self._off
        if off or layer.lower() in self._frozen or entity.dxf.invisible:
            contents.left_out["hidden element"] += 1
        elif kind == "INSERT":
            self._insert(entity, context._replace(layer=layer))
        else:
            control, closed = SHAPES[kind](entity, Plan(context.matrix, contents))
            contents.add(Contour(control, closed, "" if layer == "0" else layer, layer))

    def _insert(self, insert: Any, context: _Context) -> None:
        """A block that lies level is read once, however often it is inserted."""
        block, contents = insert.block(), context.contents
        if block is None or block in context.within:
            contents.left_out["broken link"] += 1
            return
        if block.block.is_xref or block.block.is_xref_overlay:
            contents.left_out["linked file"] += 1
            return
        if insert.has_extension_dict and "ACAD_FILTER" in insert.get_extension_dict():
            contents.note("Clipped blocks were read whole.")
        contents.count(insert.mcount - 1)
        matrix = insert.matrix44() @ context.matrix
        rows = np.reshape(list(matrix), (4, 4))
        level = not (rows[2, :2].any() or rows[:2, 2].any())
        part = self._level_blocks.get((block, context.layer)) if level else None
        if part is None:
            part, inner = Contents(contents.source), Matrix44() if level else matrix
            self.visit(block, _Context(part, inner, context.layer, (*context.within, block)))
        if level:
            self._level_blocks[block, context.layer] = part
        first = rows[np.ix_([0, 1, 3], [0, 1, 3])].T if level else np.eye(3)
        copies = np.repeat([first], insert.mcount, axis=0)
        copies[:, :2, 2] += _offsets(insert, context.matrix)
        contents.include(part, copies)


def _offsets(insert: Any, matrix: Matrix44) -> Floats:
    """The x and y from an array's first copy to each. Its spacing is turned, but not scaled."""
    given = insert.dxf
    if insert.mcount == 1:
        return np.zeros((1, 2))
    turn = np.exp(1j * np.radians(given.rotation))
    steps = (
        matrix.transform_direction(insert.ocs().to_wcs((z.real, z.imag, 0))).xyz[:2]
        for z in (1j * turn * given.row_spacing, turn * given.column_spacing)
    )
    counts = (
        given.row_count if given.row_spacing else 1,
        given.column_count if given.column_spacing else 1,
    )
    return np.indices(counts).reshape(2, -1).T @ np.array(list(steps))
