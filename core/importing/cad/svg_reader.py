"""The contours that an SVG shows, found by walking its elements as a renderer would."""

import codecs
import gzip
import io
import re
import zlib
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple
from xml.etree.ElementTree import Element, ParseError, fromstring

import numpy as np
from defusedxml import DefusedXmlException, ElementTree

from ...arrays import Floats
from ...errors import BattenError
from ...notices import Notice, Option
from ...progress import Progress
from . import svg_shapes as shapes
from .contour import MAX_BYTES, Contents, Contour, box
from .svg_paths import PathData, least_pieces
from .svg_styles import INHERITED, Properties, Styles, amount, applies, paints

_SVG = "{http://www.w3.org/2000/svg}"
_HREF = "{http://www.w3.org/1999/xlink}href"
_LABEL = "{http://www.inkscape.org/namespaces/inkscape}label"
_GROUPS = ("svg", "g", "a", "switch", "symbol")
_NOT_LINES = {"text": "text", "flowRoot": "text", "image": "picture", "foreignObject": "text"}
_OWN_UNITS = ("mm", "cm", "in")
_PIECES = {"circle": 24, "ellipse": 24, "rect": 4, "line": 1}  # that each is built of, at least
_ENCODING = re.compile(rb"""<\?xml[^>]*?encoding\s*=\s*["']([-\w.]+)""")
_WIDER = {"shift_jis": "cp932", "gb2312": "gb18030", "euc_kr": "cp949"}  # as Windows writes them

# The programs whose pixel is not CSS's: how to know their files, and their pixels to the inch.
_PROGRAMS = (
    ("Adobe Illustrator", r"Generator: Adobe Illustrator|ns\.adobe\.com/AdobeIllustrator", 72),
    ("Adobe Illustrator", r'<svg id="[^"]*" data-name=', 72),
    ("OpenSCAD", r"<title>OpenSCAD Model", 25.4),
    ("Inkscape before 0.92", r'inkscape:version="0\.(?:[1-8]|9[01])', 90),
)


class _Context(NamedTuple):
    """Where an element's contours go, and what it takes from those round it."""

    contents: Contents
    matrix: Floats
    viewport: complex
    style: Properties
    within: tuple[Element, ...] = ()


def read_svg(
    content: bytes, source: str, pixels_per_inch: float | None, progress: Progress
) -> Contents:
    (root, head), contents = _parse(content, source), Contents(source)
    _count(root, Contents(source))
    size, unit = _page(root)
    contents.unit, scale = unit or "mm", 1 / shapes.PIXELS[unit or "mm"]
    if not unit:
        scale *= 96 / (pixels_per_inch or 96)
        contents.note(_pixel_notice(source, head, pixels_per_inch))
    elif pixels_per_inch:
        contents.note(Notice(Option("pixels_per_inch"), f" was left out: {source} has a unit."))
    view, viewport = shapes.fitted_view(root.attrib, size)
    upright = shapes.affine(scale, 0, 0, -scale, 0, scale * size.imag)
    _Walk(root, progress).visit(root, _Context(contents, upright @ view, viewport, INHERITED))
    return contents


def _parse(content: bytes, source: str) -> tuple[Element, str]:
    """The root, and the start of the text.

    Illustrator declares entities, so they are allowed. Expat bounds how far they may expand.
    """
    try:
        if content.startswith(b"\x1f\x8b"):
            content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(MAX_BYTES + 1)
        if len(content) > MAX_BYTES:
            raise BattenError(f"it unpacks to more than the limit of {MAX_BYTES >> 20} MB")
        text = _decoded(content.lstrip()).lstrip()
        if "<!ENTITY" in text:
            root = ElementTree.fromstring(text, forbid_entities=False, forbid_external=True)
        else:  # there is nothing to defuse, and this parser is several times as fast
            root = fromstring(text)
    except DefusedXmlException:
        raise BattenError(
            f"{source} takes part of itself from another file, which Batten never opens. "
            "Save it again as plain SVG."
        ) from None
    except (ParseError, OSError, EOFError, zlib.error, ValueError, LookupError) as error:
        raise BattenError(f"{source} cannot be read as SVG: {error}.") from None
    if _tag(root) != "svg":
        raise BattenError(f"{source} is XML, but not an SVG drawing.")
    return root, text[:8000]


def _decoded(content: bytes) -> str:
    """Expat itself knows no encoding of several bytes but Unicode's."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16")
    if b"\0" in content[:2]:
        return content.decode("utf-16-le" if content[0] else "utf-16-be")
    named = _ENCODING.match(content)
    label = named[1].decode().lower().replace("windows-31j", "cp932") if named else "utf-8-sig"
    return content.decode(_WIDER.get(codecs.lookup(label).name, label), "replace")


def _count(root: Element, tally: Contents) -> None:
    """Refuses a file that is plainly past the limits, before any of it is built."""
    paths = []
    for tag in (*_GROUPS, *shapes.SHAPES, "use"):
        found = [*root.iter(_SVG + tag), *root.iter(tag)]
        tally.count(len(found), len(found) * _PIECES.get(tag, 0))
        if tag in ("path", "polyline", "polygon"):
            paths += [each.get("d") or f"M{each.get('points', '')}" for each in found]
    tally.count(pieces=least_pieces(paths))


def _pixel_notice(source: str, head: str, pixels_per_inch: float | None) -> Notice:
    scale = f"{pixels_per_inch or 96:g} per inch"
    taken = f"{source} gives its size in pixels, which were taken at {scale}."
    for program, sign, own in () if pixels_per_inch else _PROGRAMS:
        if re.search(sign, head):
            option = Option("pixels_per_inch", str(own))
            return Notice(taken, f" {program} made it, so its true size may need ", option, ".")
    return Notice(taken)


def _tag(element: Element) -> str:
    return element.tag.removeprefix(_SVG)


def _page(root: Element) -> tuple[complex, str]:
    """The page's size in pixels, and the unit to give the drawing in, if it names one."""
    sides, units = [0.0, 0.0], []
    for i, name in enumerate(("width", "height")):
        with suppress(ValueError):
            value, unit = shapes.split_length(root.get(name, ""))
            if unit != "%" and 0 < value < np.inf:
                sides[i] = value * shapes.PIXELS[unit]
                units.append(unit)
    width, height = sides
    if given := shapes.view_box(root.attrib):
        inner = given[1]
        scale = width / inner.real or height / inner.imag or 1
        width, height = width or scale * inner.real, height or scale * inner.imag
    usual = "mm" if set(units) - {"", "px"} else ""
    return complex(width, height), next((unit for unit in units if unit in _OWN_UNITS), usual)


class _Walk:
    def __init__(self, root: Element, progress: Progress) -> None:
        self._progress, self._styles = progress, Styles(root)
        self._order = {element: i for i, element in enumerate(root.iter())}
        self._by_id = {element.get("id"): element for element in reversed(self._order)}
        self._used: dict[object, Contents] = {}

    def visit(self, element: Element, outer: _Context) -> None:
        tag, contents = _tag(element), outer.contents
        contents.count(1, depth=len(outer.within))
        self._progress(self._order[element] / len(self._order))
        used = bool(outer.within) and _tag(outer.within[-1]) == "use"
        if tag in _NOT_LINES:
            contents.left_out[_NOT_LINES[tag]] += 1
        if tag not in (*_GROUPS, *shapes.SHAPES, "use") or (tag == "symbol" and not used):
            return
        own, style = self._styles.of(element, outer.style)
        hidden = own.get("display") == "none" and tag != "symbol"
        hidden |= tag in shapes.SHAPES and style["visibility"].lower() in ("hidden", "collapse")
        if hidden or amount(own.get("opacity", "")) <= 0:
            contents.left_out["hidden element"] += 1
            return
        if {own.get("clip-path", "none"), own.get("mask", "none")} != {"none"}:
            contents.note("Clipped and masked shapes were read whole.")
        inner = outer._replace(style=style, within=(*outer.within, element))
        if "transform" not in own:
            self._draw(element, own, inner)
        elif own.get("transform-box", "view-box") == "view-box":
            matrix = outer.matrix @ shapes.own_transform(own, 0j, outer.viewport)
            self._draw(element, own, inner._replace(matrix=matrix))
        else:  # the transform depends on the box round what is drawn
            part = Contents(contents.source)
            self._draw(element, own, inner._replace(contents=part, matrix=np.eye(3)))
            corner, size = box(list(part.contours()))
            if own["transform-box"] in ("stroke-box", "border-box") and style["stroke"] != "none":
                width = shapes.point(style, "stroke-width", "stroke-width", outer.viewport, "1")
                corner, size = corner - width / 2, size + width
            contents.include(part, (outer.matrix @ shapes.own_transform(own, corner, size))[None])

    def _draw(self, element: Element, own: Properties, context: _Context) -> None:
        if _tag(element) in shapes.SHAPES:
            self._shape(element, own, context)
        elif _tag(element) == "use":
            self._use(element, context)
        else:
            self._group(element, context)

    def _shape(self, element: Element, own: Properties, context: _Context) -> None:
        title = element.findtext(f"{_SVG}title") or element.findtext("title")
        name = title or element.get(_LABEL) or element.get("id", "")
        tag, style, path = _tag(element), context.style, PathData(own.get("d", ""))
        stroked, filled = (paints(style, part, self._by_id) for part in ("stroke", "fill"))
        found = list(path if tag == "path" else shapes.shape_contours(tag, own, context.viewport))
        for contour in found:
            chain = None if contour.chain is None else style["stroke"]
            painted = stroked or (filled and _has_area(contour))
            placed = contour.transformed(context.matrix)
            context.contents.add(replace(placed, name=name, chain=chain, painted=painted))
        if path.faulty:
            context.contents.left_out["faulty path ending" if found else "faulty shape"] += 1

    def _use(self, element: Element, context: _Context) -> None:
        """What is used again in the same way is read only once."""
        link, contents = element.get("href", element.get(_HREF, "")).strip(), context.contents
        target = self._by_id.get(link[1:]) if link.startswith("#") else None
        if target is None or target in context.within:
            contents.left_out["broken link" if link[:1] in "#" else "linked file"] += 1
            return
        size = element.get("width"), element.get("height"), context.viewport
        if (key := (target, size, *context.style.values())) not in self._used:
            part = Contents(contents.source)
            self.visit(target, context._replace(contents=part, matrix=np.eye(3)))
            self._used[key] = part
        at = shapes.point(element.attrib, "x", "y", context.viewport)
        contents.include(self._used[key], (context.matrix @ shapes.shift(at))[None])

    def _group(self, element: Element, context: _Context) -> None:
        children, tag = list(element), _tag(element)
        if tag in ("svg", "symbol") and len(context.within) > 1:
            parent = context.within[-2]
            sized = element.attrib | (parent.attrib if _tag(parent) == "use" else {})
            size = shapes.point(sized, "width", "height", context.viewport, "100%")
            at = shapes.point(element.attrib, "x", "y", context.viewport)
            view, viewport = shapes.fitted_view(element.attrib, size)
            matrix = context.matrix @ shapes.shift(at) @ view
            context = context._replace(matrix=matrix, viewport=viewport)
            children = children if min(size.real, size.imag) > 0 else []
        elif tag == "switch":
            drawable = (*_GROUPS, *shapes.SHAPES, "use", "text", "image")
            children = [each for each in children if _tag(each) in drawable and applies(each)][:1]
        for child in children:
            self.visit(child, context)


def _has_area(contour: Contour) -> bool:
    """Whether a fill would show: it is not a lone straight line."""
    if contour.control.shape[1] != 1:
        return True
    start, *handles, end = contour.control[:, 0].tolist()
    chord = end - start
    return any(
        abs(((z - start) * chord.conjugate()).imag) >= 1e-9 * abs(chord * chord) for z in handles
    )
