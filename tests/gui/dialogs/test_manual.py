"""How the manual shows the pages of `docs`."""

from PySide6.QtCore import QUrl

from tests.gui.user import settle
from tests.shared import ROOT


def test_every_paragraph_of_every_page_is_laid_out_with_no_markup_left(user):
    user.keys("Shift+F1")
    page = user.find("Manual")
    for path in sorted(ROOT.glob("docs/*.md")):
        page.anchorClicked.emit(QUrl(path.name))
        settle()
        document, text = page.document(), page.toPlainText()
        document.size()  # which finishes the layout
        blocks = map(document.findBlockByNumber, range(document.blockCount()))
        assert [b.text() for b in blocks if b.text() and not b.layout().lineCount()] == []
        assert "\\|" not in text and ("|" in text or "\\|" not in path.read_text("utf-8"))
