"""A worked solution, typeset: real matrices in brackets, tables, and the selected row lit."""

from dataclasses import dataclass, field

from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtGui import QFont, QFontMetrics, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from core.analysis.working.report import (
    Block,
    Cells,
    Equation,
    Matrix,
    Report,
    ReportTable,
    Text,
    Title,
)
from gui.widgets.sheet import RIGHT
from gui.widgets.theme import inks

_Align = Qt.AlignmentFlag
_CENTRE = _Align.AlignCenter.value
_WRAPPED = _Align.AlignLeft.value | Qt.TextFlag.TextWordWrap.value
_MARGIN, _GUTTER, _PROSE = 10, 26, 250  # pixels; `_PROSE` is the least width of a paragraph


@dataclass
class _Setting:
    """Type set in place: words, lit patches and rules, each with its box."""

    words: list[tuple[QRect, int, str]] = field(default_factory=list)
    headings: list[tuple[QRect, str]] = field(default_factory=list)
    patches: list[QRect] = field(default_factory=list)
    rules: list[QRect] = field(default_factory=list)
    width: int = 0
    height: int = 0
    place: QPoint = field(default_factory=QPoint)


class ReportView(QWidget):
    """Each heading starts a section, and the sections flow in rows across the width."""

    def __init__(self) -> None:
        super().__init__()
        self.report: Report = ()
        self._sections: list[_Setting] = []

    def show_report(self, report: Report, steady: bool) -> None:
        """With `steady`, no section gets narrower, so that they keep their places in a drag."""
        self.report = report
        starts = [i for i, block in enumerate(report) if i == 0 or isinstance(block, Title)]
        groups = [report[a:b] for a, b in zip(starts, [*starts[1:], len(report)], strict=False)]
        steady = steady and len(groups) == len(self._sections)
        least = [section.width for section in self._sections] if steady else [_PROSE] * len(groups)
        self._sections = [
            self._set(group, width) for group, width in zip(groups, least, strict=True)
        ]
        self._flow()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._flow()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = inks(self.palette())
        with QPainter(self) as painter:
            painter.fillRect(event.rect(), colours.paper)
            painter.setPen(colours.text)
            for section in self._sections:
                dirty = event.rect().translated(-section.place)
                if not dirty.intersects(QRect(0, 0, section.width, section.height)):
                    continue
                painter.translate(section.place)
                for boxes, colour in (
                    (section.patches, colours.lit),
                    (section.rules, colours.faint),
                ):
                    for box in boxes:
                        painter.fillRect(box, colour)
                painter.setFont(self._bold())
                for box, text in section.headings:
                    painter.drawText(box, _WRAPPED, text)
                painter.setFont(self.font())
                for box, flags, text in section.words:
                    if box.intersects(dirty):
                        painter.drawText(box, flags, text)
                painter.translate(-section.place)

    def _bold(self) -> QFont:
        font = self.font()
        font.setBold(True)
        return font

    def _flow(self) -> None:
        """Lays the sections out in rows."""
        left, top, bottom = _MARGIN, _MARGIN, 0
        for section in self._sections:
            if left > _MARGIN and left + section.width > self.width() - _MARGIN:
                left, top = _MARGIN, bottom + _MARGIN
            section.place = QPoint(left, top)
            left, bottom = left + section.width + _GUTTER, max(bottom, top + section.height)
        widest = max((section.width for section in self._sections), default=0)
        self.setMinimumSize(widest + 2 * _MARGIN, bottom)
        self.update()

    def _set(self, blocks: tuple[Block, ...], least: int) -> _Setting:
        """The tables and formulas settle the width, and the prose wraps to it."""
        metrics = self.fontMetrics()
        fixed = [self._set_fixed(block, metrics) for block in blocks]
        section = _Setting(width=max([least, *(part.width for part in fixed if part)]))
        for block, part in zip(blocks, fixed, strict=True):
            top = section.height
            if part is not None:
                section.words += [
                    (box.translated(0, top), how, text) for box, how, text in part.words
                ]
                section.patches += [box.translated(0, top) for box in part.patches]
                section.rules += [box.translated(0, top) for box in part.rules]
                section.height += part.height + 6
            elif isinstance(block, Title | Text):
                measure = QFontMetrics(self._bold()) if isinstance(block, Title) else metrics
                height = measure.boundingRect(0, 0, section.width, 0, _WRAPPED, block.text).height()
                box = QRect(0, top, section.width, height)
                if isinstance(block, Title):
                    section.headings.append((box, block.text))
                else:
                    section.words.append((box, _WRAPPED, block.text))
                section.height += height + 6
        return section

    def _set_fixed(self, block: Block, metrics: QFontMetrics) -> _Setting | None:
        part, line = _Setting(), metrics.height() + 3
        if isinstance(block, ReportTable):
            lit = None if block.marked is None else block.marked + 1
            _set_cells(part, (block.columns, *block.rows), lit, RIGHT, metrics)
            part.rules.append(QRect(0, line - 1, part.width, 1))
        elif isinstance(block, Equation):
            height = line * max(len(p.rows) for p in block.parts if isinstance(p, Matrix))
            for piece in block.parts:
                if isinstance(piece, Matrix):
                    _set_matrix(part, piece, metrics)
                else:
                    _set_word(part, piece, height, metrics)
        elif isinstance(block, Text) and block.formula:
            _set_word(part, block.text, line - 3, metrics)
        else:
            return None
        return part


def _set_word(part: _Setting, text: str, height: int, metrics: QFontMetrics) -> None:
    width = metrics.horizontalAdvance(text) + 12
    part.words.append((QRect(part.width, 0, width, height), _CENTRE, text))
    part.width, part.height = part.width + width, max(part.height, height)


def _set_cells(
    part: _Setting, rows: Cells, lit: int | None, flags: int, metrics: QFontMetrics
) -> None:
    line, start = metrics.height() + 3, part.width
    for column in zip(*rows, strict=True):
        width = max(metrics.horizontalAdvance(text) for text in set(column)) + 14
        boxes = (QRect(part.width + 4, i * line, width - 8, line) for i in range(len(rows)))
        part.words += [(box, flags, text) for box, text in zip(boxes, column, strict=True) if text]
        part.width += width
    part.height = max(part.height, line * len(rows))
    if lit is not None:
        part.patches.append(QRect(start, lit * line, part.width - start, line))


def _set_matrix(part: _Setting, matrix: Matrix, metrics: QFontMetrics) -> None:
    left = part.width = part.width + 2
    _set_cells(part, matrix.rows, matrix.marked, _CENTRE, metrics)
    right, height = part.width, part.height
    part.rules += [QRect(side, 0, 1, height) for side in (left, right)]
    part.rules += [QRect(side, top, 5, 1) for side in (left, right - 4) for top in (0, height - 1)]
    part.width += 4
