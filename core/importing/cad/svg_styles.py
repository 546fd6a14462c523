"""The CSS in an SVG, which may hide an element or move it. An `@import` is never followed."""

from contextlib import suppress
from typing import Any
from xml.etree.ElementTree import Element

import cssselect2
import tinycss2


def declarations(block: Any) -> dict[str, str]:
    """The properties that a block of CSS sets."""
    found = tinycss2.parse_blocks_contents(block) if block else ()
    return {
        each.lower_name: tinycss2.serialize(each.value).strip()
        for each in found
        if each.type == "declaration"
    }


def sheet_styles(root: Element) -> dict[Element, dict[str, str]]:
    """What the file's own style sheets say of each element."""
    sheets = "\n".join(element.text or "" for element in root.iterfind(".//{*}style"))
    if not sheets.strip():
        return {}
    matcher = cssselect2.Matcher()
    for rule in tinycss2.parse_stylesheet(sheets):
        if rule.type == "qualified-rule":
            with suppress(cssselect2.SelectorError):
                for selector in cssselect2.compile_selector_list(rule.prelude):
                    matcher.add_selector(selector, declarations(rule.content))
    return {
        each.etree_element: {
            name: value
            for *_, pseudo, declared in matcher.match(each)
            for name, value in declared.items()
            if pseudo is None
        }
        for each in cssselect2.ElementWrapper.from_xml_root(root).iter_subtree()
    }
