"""The manual: the pages of `docs`, which an install holds too."""

import re
from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import (
    QDesktopServices,
    QImage,
    QMovie,
    QTextBlock,
    QTextCursor,
    QTextDocument,
    QTextFrameFormat,
    QTextTable,
)
from PySide6.QtWidgets import QDialog, QGridLayout, QListWidget, QTextBrowser, QWidget

from gui.state.settings import RESOURCES
from gui.widgets.controls import Field, described
from gui.widgets.theme import inks

_DOCS = RESOURCES.parent / "docs"
_FIRST = "tutorial.md"
_BAR = "¦"


class _Page(QTextBrowser):
    """Markdown with its images, of which one may be an animation."""

    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self._movie, self._playing = QMovie(self), QUrl()
        self._movie.frameChanged.connect(self._show_frame)

    def loadResource(self, kind: int, name: QUrl | str) -> QImage:
        path = _DOCS / QUrl(name).path()
        if path.suffix == ".gif":
            self._movie.stop()
            self._movie.setFileName(str(path))
            self._playing = QUrl(name)
            self._movie.start()
        return self._fitted(QImage(str(path)))

    def show_page(self, markdown: str) -> None:
        self._movie.stop()
        # Within code in a table, Qt would show the backslash that escapes a bar.
        self.setMarkdown(markdown.replace("\\|", _BAR))
        while not (found := self.document().find(_BAR)).isNull():
            found.insertText("|")

    def _show_frame(self) -> None:
        frame, kind = self._movie.currentImage(), QTextDocument.ResourceType.ImageResource
        self.document().addResource(kind, self._playing, self._fitted(frame))
        self.viewport().update()

    def _fitted(self, image: QImage) -> QImage:
        """No wider than the page. Qt's own scaling would be jagged."""
        ratio = self.devicePixelRatioF()
        if not image.isNull():
            width = round(min(image.width(), max(self.window().width() - 280, 200)) * ratio)
            image = image.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
            image.setDevicePixelRatio(ratio)
        return image


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Batten Manual")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._paths = _pages()
        self._pages = described(QListWidget(), "Pages", "The pages of the manual")
        self._pages.addItems([_text(path).partition("\n")[0].lstrip("# ") for path in self._paths])
        self._wanted = Field("Find", "Return finds the next place, on any page", "Find")
        self._page = _Page()
        self._page.setAccessibleName("Manual")
        self._page.document().setDocumentMargin(16)
        self._pages.currentRowChanged.connect(self._show)
        self._wanted.returnPressed.connect(self._find)
        self._page.anchorClicked.connect(self._follow)
        layout = QGridLayout(self)
        for i, part in enumerate((self._wanted, self._pages)):
            part.setFixedWidth(190)
            layout.addWidget(part, i, 0)
        layout.addWidget(self._page, 0, 1, 2, 1)
        self.resize(min(1040, parent.width() - 40), min(800, parent.height() - 40))
        self._pages.setCurrentRow(0)

    def _show(self, index: int) -> None:
        """Qt's Markdown leaves tables and headings cramped."""
        self._page.show_page(_text(self._paths[index]))
        document = self._page.document()
        for frame in document.rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                style = frame.format()
                style.setCellPadding(4)
                style.setBorderBrush(inks(self.palette()).rule)
                style.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
                style.setTopMargin(6)
                frame.setFormat(style)
        for block in list(_headings(document))[1:]:
            spacing = block.blockFormat()
            spacing.setTopMargin(16)
            QTextCursor(block).setBlockFormat(spacing)
        document.markContentsDirty(0, document.characterCount())  # or a long page loses paragraphs

    def _follow(self, link: QUrl) -> None:
        names = [path.name for path in self._paths]
        if link.fileName() in names and link.isRelative():
            self._pages.setCurrentRow(names.index(link.fileName()))
        elif link.path():
            QDesktopServices.openUrl(QUrl.fromLocalFile(f"{_DOCS}/").resolved(link))
        document = self._page.document()
        for block in _headings(document):
            if re.sub(r"[^\w -]", "", block.text().lower()).replace(" ", "-") == link.fragment():
                top = document.documentLayout().blockBoundingRect(block).top()
                self._page.verticalScrollBar().setValue(round(top))

    def _find(self) -> None:
        wanted, count, here = self._wanted.text(), len(self._paths), self._pages.currentRow()
        if wanted and not self._page.find(wanted):
            for index in ((here + step + 1) % count for step in range(count)):
                if wanted.lower() in _text(self._paths[index]).lower():
                    self._pages.setCurrentRow(index)
                    self._page.moveCursor(QTextCursor.MoveOperation.Start)
                    self._page.find(wanted)
                    return


def _pages() -> list[Path]:
    """The tutorial, then the pages in the order that it links to them, then any others."""
    linked = re.findall(r"\]\(([\w-]+\.md)", _text(_DOCS / _FIRST))
    paths = [_DOCS / name for name in (_FIRST, *linked)] + sorted(_DOCS.glob("*.md"))
    return list(dict.fromkeys(paths))


def _text(path: Path) -> str:
    return path.read_text("utf-8")


def _headings(document: QTextDocument) -> Iterator[QTextBlock]:
    blocks = map(document.findBlockByNumber, range(document.blockCount()))
    return (block for block in blocks if block.blockFormat().headingLevel())
