"""What an SVG's attributes and CSS say of an element: whether it is there, and leaves a mark."""

import locale
import re
from contextlib import suppress
from functools import lru_cache
from typing import Any
from xml.etree.ElementTree import Element

import cssselect2
import tinycss2
from tinycss2.color4 import parse_color

from .svg_paths import NUMBER

INHERITED = {"fill": "black", "stroke": "none", "visibility": "visible", "color": "black"}
INHERITED |= {"fill-opacity": "1", "stroke-opacity": "1", "stroke-width": "1"}
"""The properties that an element takes from those round it, as they are at first."""

_KEYWORDS = ("display", "visibility", "transform-box", "transform-origin", "clip-path", "mask")
_AMOUNT = re.compile(rf"\s*({NUMBER})")
_LINK = re.compile(r"""url\(\s*["']?#?(.*?)["']?\s*\)(.*)""", re.IGNORECASE | re.DOTALL)

Properties = dict[str, str]
_Declared = tuple[Properties, Properties]  # the usual ones, and those marked !important


class Styles:
    """The cascade of a file's own style sheets. An `@import` is never followed."""

    def __init__(self, root: Element) -> None:
        self._ruled: dict[Element, list[_Declared]] = {}
        sheets = (each for each in root.iterfind(".//{*}style") if "css" in each.get("type", "css"))
        if not (text := "\n".join("".join(sheet.itertext()) for sheet in sheets)).strip():
            return
        matcher = cssselect2.Matcher()
        for rule in tinycss2.parse_stylesheet(text):
            if rule.type == "qualified-rule":
                with suppress(cssselect2.SelectorError):
                    for selector in cssselect2.compile_selector_list(rule.prelude):
                        matcher.add_selector(selector, _declared(rule.content))
        for each in cssselect2.ElementWrapper.from_xml_root(root).iter_subtree():
            found = [declared for *_, pseudo, declared in matcher.match(each) if pseudo is None]
            self._ruled[each.etree_element] = found

    def of(self, element: Element, outer: Properties) -> tuple[Properties, Properties]:
        """An element's attributes and own properties, and the inherited ones that then hold."""
        blocks = [*self._ruled.get(element, ()), _inline(element.get("style", ""))]
        own = dict(element.attrib)
        for important in (False, True):
            for block in blocks:
                own |= block[important]
        own |= {name: own[name].strip().lower() for name in _KEYWORDS if name in own}
        given = {name: own[name].strip() for name in INHERITED if own.get(name, "").strip()}
        return own, outer | {
            name: INHERITED[name] if value.lower() == "initial" else value
            for name, value in given.items()
            if value.lower() not in ("inherit", "unset")
        }


def amount(text: str) -> float:
    """The number that an opacity or a width starts with. Anything else counts as 1."""
    return float(found[1]) if (found := _AMOUNT.match(text)) else 1.0


def applies(element: Element) -> bool:
    """Whether a `switch` may choose it: it needs no extension, and is in the user's language."""
    if element.get("requiredExtensions", "").strip():
        return False
    if (tags := element.get("systemLanguage")) is None:
        return True
    language = "en"
    with suppress(ValueError):
        named = (locale.getlocale()[0] or "C").partition("_")[0]
        language = language if named == "C" else locale.normalize(named).partition("_")[0].lower()
    return any(tag.strip().lower().partition("-")[0] == language for tag in tags.split(","))


def paints(style: Properties, part: str, ids: Any) -> bool:
    """Whether the `fill` or the `stroke` leaves a mark. `ids` has those of the file's elements."""
    paint = style[part]
    if link := _LINK.match(paint):  # to a gradient or a pattern, with a colour in case it is broken
        paint = "black" if link[1] in ids else link[2].strip() or "none"
    if paint.lower() == "currentcolor":
        paint = style["color"]
    thin = part == "stroke" and amount(style["stroke-width"]) == 0
    return _shows(paint) and amount(style[f"{part}-opacity"]) > 0 and not thin


@lru_cache(maxsize=256)
def _shows(colour: str) -> bool:
    return colour.lower() != "none" and getattr(parse_color(colour), "alpha", 1) > 0


@lru_cache(maxsize=256)
def _inline(style: str) -> _Declared:
    return _declared(style)


def _declared(block: Any) -> _Declared:
    found: _Declared = {}, {}
    for each in tinycss2.parse_blocks_contents(block) if block else ():
        if each.type == "declaration":
            value = (token for token in each.value if token.type != "comment")
            found[each.important][each.lower_name] = tinycss2.serialize(value).strip()
    return found
