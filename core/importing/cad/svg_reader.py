"""The contours that an SVG shows, found by walking its elements as a renderer would."""

import gzip
import io
import zlib
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element, ParseError

import cssselect2
import numpy as np
import tinycss2
from defusedxml import DefusedXmlException, ElementTree

from ...arrays import Floats
from ...errors import BattenError
from ...progress import Progress
from . import svg_shapes as shapes
from .contour import MAX_BYTES, Contents

_SVG = "{http://www.w3.org/2000/svg}"
_HREF = "{http://www.w3.org/1999/xlink}href"
_LABEL = "{http://www.inkscape.org/namespaces/inkscape}label"
_GROUPS = ("svg", "g", "a", "switch", "symbol")
_NOT_LINES = {"text": "text", "flowRoot": "text", "image": "picture", "foreignObject": "text"}
_INHERITED = {"fill": "black", "stroke": "none", "visibility": "visible"}
_OWN_UNITS = ("mm", "cm", "in")


class _Context(NamedTuple):
    """What an element takes from those round it."""

    matrix: Floats
    viewport: complex
    style: dict[str, str]
    within: tuple[Element, ...] = ()


def read_svg(content: bytes, source: str, progress: Progress) -> Contents:
    root, contents = _parse(content, source), Contents(source)
    size, contents.unit = _page(root, contents)
    scale = 1 / shapes.PIXELS[contents.unit]
    view, viewport = shapes.fitted_view(root.attrib, size)
    upright = shapes.affine(scale, 0, 0, -scale, 0, scale * size.imag)
    walk = _Walk(root, contents, progress)
    walk.visit(root, _Context(upright @ view, viewport, _INHERITED))
    if not contents.contours:
        contents.contours = walk.unpainted.contours
    elif walk.unpainted.contours:
        contents.left_out["invisible shape"] += len(walk.unpainted.contours)
    return contents


def _parse(content: bytes, source: str) -> Element:
    """Illustrator declares entities, so they are allowed. Expat bounds how far they may expand."""
    try:
        if content.startswith(b"\x1f\x8b"):
            content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(MAX_BYTES + 1)
        if len(content) > MAX_BYTES:
            raise BattenError(f"it unpacks to more than the limit of {MAX_BYTES >> 20} MB")
        root = ElementTree.fromstring(content.lstrip(), forbid_entities=False, forbid_external=True)
    except DefusedXmlException:
        raise BattenError(
            f"{source} takes part of itself from another file, which Batten never opens. "
            "Save it again as plain SVG."
        ) from None
    except (ParseError, OSError, EOFError, zlib.error, ValueError, LookupError) as error:
        raise BattenError(f"{source} cannot be read as SVG: {error}.") from None
    if _tag(root) != "svg":
        raise BattenError(f"{source} is XML, but not an SVG drawing.")
    return root


def _tag(element: Element) -> str:
    return element.tag.removeprefix(_SVG)


def _page(root: Element, contents: Contents) -> tuple[complex, str]:
    """The page's size in pixels, and the unit in which to give the drawing."""
    sides, units = [0.0, 0.0], []
    for i, name in enumerate(("width", "height")):
        with suppress(ValueError):
            value, unit = shapes.split_length(root.get(name, ""))
            if unit != "%" and 0 < value < np.inf:
                sides[i] = value * shapes.PIXELS[unit]
                units.append(unit)
    if not set(units) - {"", "px"}:
        contents.notices.append(
            f"{contents.source} gives its size in pixels, which were taken at 96 to the inch."
        )
    width, height = sides
    if box := shapes.view_box(root.attrib):
        inner = box[1]
        scale = width / inner.real or height / inner.imag or 1
        width, height = width or scale * inner.real, height or scale * inner.imag
    return complex(width, height), next((unit for unit in units if unit in _OWN_UNITS), "mm")


class _Walk:
    def __init__(self, root: Element, contents: Contents, progress: Progress) -> None:
        self._contents, self._progress = contents, progress
        self._order = {element: i for i, element in enumerate(root.iter())}
        self._by_id = {element.get("id"): element for element in reversed(self._order)}
        self._ruled = _sheet_styles(root)
        self.unpainted = Contents(contents.source)  # kept only if the file has nothing else

    def visit(self, element: Element, outer: _Context) -> None:
        tag, left_out = _tag(element), self._contents.left_out
        self._contents.visit(len(outer.within))
        self._progress(self._order[element] / len(self._order))
        used = bool(outer.within) and _tag(outer.within[-1]) == "use"
        if tag in _NOT_LINES:
            left_out[_NOT_LINES[tag]] += 1
        if tag not in (*_GROUPS, *shapes.SHAPES, "use") or (tag == "symbol" and not used):
            return
        own = (
            element.attrib | self._ruled.get(element, {}) | _declarations(element.get("style", ""))
        )
        style = outer.style | {k: own[k] for k in _INHERITED if own.get(k, "inherit") != "inherit"}
        if own.get("display") == "none" or (
            tag in shapes.SHAPES and style["visibility"] in ("hidden", "collapse")
        ):
            left_out["hidden element"] += 1
            return
        if {own.get("clip-path", "none"), own.get("mask", "none")} != {"none"}:
            self._contents.notices.append("Clipped and masked shapes were read whole.")
        try:
            matrix = outer.matrix @ _own_transform(own, outer.viewport)
            inner = _Context(matrix, outer.viewport, style, (*outer.within, element))
            if tag in shapes.SHAPES:
                self._shape(element, own, inner)
            elif tag == "use":
                self._use(element, inner)
            else:
                self._group(element, inner)
        except BattenError:
            raise
        except ValueError:
            left_out["faulty shape"] += 1

    def _shape(self, element: Element, own: dict[str, str], context: _Context) -> None:
        title = element.findtext(f"{_SVG}title") or element.findtext("title")
        name = title or element.get(_LABEL) or element.get("id", "")
        stroke = context.style["stroke"]
        painted = {context.style["fill"], stroke} != {"none"}
        for contour in shapes.shape_contours(_tag(element), own, context.viewport):
            chain = None if contour.chain is None else stroke
            placed = replace(contour.transformed(context.matrix), name=name, chain=chain)
            (self._contents if painted else self.unpainted).add(placed)

    def _use(self, element: Element, context: _Context) -> None:
        link = element.get("href", element.get(_HREF, "")).strip()
        target = self._by_id.get(link[1:]) if link.startswith("#") else None
        if target is None or target in context.within:
            self._contents.left_out["broken link" if link[:1] in "#" else "linked file"] += 1
            return
        at = shapes.point(element.attrib, "x", "y", context.viewport)
        self.visit(target, context._replace(matrix=context.matrix @ shapes.shift(at)))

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
        elif tag == "switch":
            drawable = (*_GROUPS, *shapes.SHAPES, "use", "text", "image")
            children = [child for child in children if _tag(child) in drawable][:1]
        for child in children:
            self.visit(child, context)


def _own_transform(own: dict[str, str], viewport: complex) -> Floats:
    words = own.get("transform-origin", "0 0").split()
    if words[:1] in (["top"], ["bottom"]) or words[1:] in (["left"], ["right"]):
        words = [*words, "center"][1::-1]
    shares = {"left": "0", "top": "0", "center": "50%", "right": "100%", "bottom": "100%"}
    given = {axis: shares.get(word, word) for axis, word in zip("xy", words, strict=False)}
    origin = shapes.point(given, "x", "y", viewport, "50%")
    return shapes.shift(origin) @ shapes.transform(own.get("transform", "")) @ shapes.shift(-origin)


def _declarations(block: Any) -> dict[str, str]:
    """The properties that a block of CSS sets."""
    found = tinycss2.parse_blocks_contents(block) if block else ()
    return {
        each.lower_name: tinycss2.serialize(each.value).strip()
        for each in found
        if each.type == "declaration"
    }


def _sheet_styles(root: Element) -> dict[Element, dict[str, str]]:
    """What the file's own style sheets say of each element. An `@import` is never followed."""
    sheets = "\n".join(element.text or "" for element in root.iterfind(".//{*}style"))
    if not sheets.strip():
        return {}
    matcher = cssselect2.Matcher()
    for rule in tinycss2.parse_stylesheet(sheets):
        if rule.type == "qualified-rule":
            with suppress(cssselect2.SelectorError):
                for selector in cssselect2.compile_selector_list(rule.prelude):
                    matcher.add_selector(selector, _declarations(rule.content))
    return {
        each.etree_element: {
            name: value
            for *_, pseudo, declared in matcher.match(each)
            for name, value in declared.items()
            if pseudo is None
        }
        for each in cssselect2.ElementWrapper.from_xml_root(root).iter_subtree()
    }
