"""The columns that a sheet of an .xlsx or .ods workbook hides, which calamine does not tell."""

import html
import re
import zipfile
import zlib
from contextlib import suppress
from pathlib import Path

from ..capacity import MAX_COLUMNS

_HEAD = 2**22  # the bytes of a part that are searched


def hidden_columns(path: Path, sheet: str) -> frozenset[int]:
    """Counted from 0. None are known of another kind of workbook, or of a damaged part."""
    faults = LookupError, ValueError, OSError, RuntimeError, zipfile.BadZipFile, zlib.error
    with suppress(*faults), zipfile.ZipFile(path) as archive:

        def text(part: str) -> str:
            with archive.open(part) as file:
                return file.read(_HEAD).decode(errors="replace")

        if path.suffix == ".ods":
            return _in_ods(text("content.xml"), sheet)
        links = {tag["name"]: tag["id"] for tag in _tags(text("xl/workbook.xml"), "sheet")}
        parts = {
            t["Id"]: t["Target"] for t in _tags(text("xl/_rels/workbook.xml.rels"), "Rel\\w+p")
        }
        part = "xl/" + parts[links[sheet]].removeprefix("/xl/")
        hidden = [
            tag
            for tag in _tags(text(part).partition("sheetData")[0], "col")
            if tag.get("hidden") in ("1", "true")
        ]
        spans = (range(MAX_COLUMNS)[int(tag["min"]) - 1 : int(tag["max"])] for tag in hidden)
        return frozenset(column for span in spans for column in span)
    return frozenset()


def _in_ods(content: str, sheet: str) -> frozenset[int]:
    hidden, column, is_wanted = set[int](), 0, False
    for tag in _tags(content, "table(?:-column)?"):
        if "name" in tag:
            is_wanted = tag["name"] == sheet
        elif is_wanted:
            first, column = column, column + int(tag.get("number-columns-repeated", 1))
            hidden.update(range(MAX_COLUMNS)[first:column] if "visibility" in tag else ())
    return frozenset(hidden)


def _tags(xml: str, name: str) -> list[dict[str, str]]:
    """The attributes of each element whose name matches, without their namespaces."""
    return [
        {key: html.unescape(value) for key, value in re.findall(r'([-\w]{1,40})="([^"]*)"', tag)}
        for tag in re.findall(rf"<(?:\w{{1,20}}:)?{name}\s([^<>]*)>", xml)
    ]
