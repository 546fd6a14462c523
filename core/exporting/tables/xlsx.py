"""The .xlsx container: sheets of XML, streamed into a zip.

It is written here because openpyxl rounds numbers to 16 digits, and cannot store a formula
together with its value, which is all that a viewer that does not calculate can show.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from io import BytesIO
from typing import NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile

from ...numerals import shortest
from ..job import one_line

MAX_ROWS = 2**20
PLAIN, BOLD, INPUT, DATE, DATE_INPUT = range(5)  # the cell styles, in the order of `_STYLES`

_HEAD = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main"'
_RELATIONS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
_FONT = '<sz val="11"/><name val="Calibri"/>'
_STYLES = (
    f'<styleSheet {_MAIN}><numFmts><numFmt numFmtId="164" formatCode="yyyy-mm-dd hh:mm:ss"/>'
    f"</numFmts><fonts><font>{_FONT}</font><font><b/>{_FONT}</font></fonts>"
    '<fills><fill><patternFill patternType="none"/></fill>'
    '<fill><patternFill patternType="gray125"/></fill>'
    '<fill><patternFill patternType="solid"><fgColor rgb="FFFFF2CC"/></patternFill></fill></fills>'
    "<borders><border/></borders><cellStyleXfs><xf/></cellStyleXfs>"
    '<cellXfs><xf/><xf fontId="1" applyFont="1"><alignment horizontal="right"/></xf>'
    '<xf fillId="2" applyFill="1"/><xf numFmtId="164" applyNumberFormat="1"/>'
    '<xf numFmtId="164" fillId="2" applyNumberFormat="1" applyFill="1"/></cellXfs>'
    '<cellStyles><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>'
)


class Cell(NamedTuple):
    """Text is always stored as text, whatever it looks like. Only `formula` is calculated."""

    value: float | str
    style: int = PLAIN
    formula: str = ""


Row = Sequence[Cell | float]


def workbook(sheets: dict[str, Iterable[Row]]) -> bytes:
    """It is compressed as the rows come. The first row of each sheet stays in view."""
    with ZipFile(content := BytesIO(), "w", ZIP_DEFLATED, compresslevel=1) as archive:
        for name, xml in _parts(list(sheets)).items():
            archive.writestr(name, _HEAD + xml)
        for number, rows in enumerate(sheets.values(), 1):
            with archive.open(f"xl/worksheets/sheet{number}.xml", "w") as file:
                file.writelines(map(str.encode, _sheet(rows)))
    return content.getvalue()


def column_letters(index: int) -> str:
    """A for 0, Z for 25, AA for 26."""
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(65 + index % 26)


def _sheet(rows: Iterable[Row]) -> Iterator[str]:
    yield (
        f'{_HEAD}<worksheet {_MAIN}><sheetViews><sheetView workbookViewId="0">'
        '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView>'
        '</sheetViews><cols><col min="1" max="12" width="20" customWidth="1"/></cols><sheetData>'
    )
    for number, row in enumerate(rows, 1):
        cells = (_cell(f"{column_letters(i)}{number}", cell) for i, cell in enumerate(row))
        yield f'<row r="{number}">{"".join(cells)}</row>'
    yield "</sheetData></worksheet>"


def _cell(place: str, cell: Cell | float) -> str:
    if not isinstance(cell, Cell):
        return f'<c r="{place}"><v>{shortest(cell)}</v></c>'
    opening = f'<c r="{place}" s="{cell.style}"'
    if isinstance(cell.value, str):
        text = escape(one_line(cell.value, 400)).replace("_x", "_x005F_x")  # _x0041_ would be A
        return f'{opening} t="inlineStr"><is><t>{text}</t></is></c>' if text else ""
    formula = f"<f>{escape(cell.formula)}</f>" if cell.formula else ""
    value = f"<v>{shortest(cell.value)}</v>" if math.isfinite(cell.value) else ""
    return f"{opening}>{formula}{value}</c>"


def _parts(titles: list[str]) -> dict[str, str]:
    """All but the sheets themselves."""
    sheets = [("worksheet", f"worksheets/sheet{i + 1}.xml") for i in range(len(titles))]
    inner = [*sheets, ("styles", "styles.xml")]
    types = "".join(
        f'<Override PartName="/xl/{path}" ContentType="{_TYPE}.{kind}+xml"/>'
        for kind, path in (*inner, ("sheet.main", "workbook.xml"))
    )
    listed = "".join(
        f'<sheet name="{escape(title)}" sheetId="{i}" r:id="rId{i}"/>'
        for i, title in enumerate(titles, 1)
    )
    return {
        "[Content_Types].xml": f'<Types xmlns="{_SCHEMAS}/package/2006/content-types"><Default '
        'Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        f'<Default Extension="xml" ContentType="application/xml"/>{types}</Types>',
        "_rels/.rels": _relations([("officeDocument", "xl/workbook.xml")]),
        "xl/_rels/workbook.xml.rels": _relations(inner),
        "xl/workbook.xml": f'<workbook {_MAIN} xmlns:r="{_RELATIONS}"><bookViews><workbookView/>'
        f'</bookViews><sheets>{listed}</sheets><calcPr fullCalcOnLoad="1"/></workbook>',
        "xl/styles.xml": _STYLES,
    }


def _relations(targets: list[tuple[str, str]]) -> str:
    entries = "".join(
        f'<Relationship Id="rId{i}" Type="{_RELATIONS}/{kind}" Target="{path}"/>'
        for i, (kind, path) in enumerate(targets, 1)
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{entries}</Relationships>'
