"""Cut, copy and paste: nodes within Batten, and tables to and from a spreadsheet."""

import re
from functools import partial

from PySide6.QtCore import QByteArray, QMimeData
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication, QWidget

from core.document.backdrop import IMAGES
from core.document.curve import Curve
from core.document.editing.clips import copy_nodes, paste_nodes
from core.document.editing.node_edits import delete_nodes
from core.document.model import Document
from core.document.storage.loading import parse_document
from core.document.storage.saving import document_chunks
from core.importing.shaping import Request
from core.importing.tables.options import ImportOptions, NeedsOption, keeping_repeats
from core.numerals import counted
from core.progress import Progress
from core.splines.points import Points
from gui.files.opening import ADD_TABLE, OTHER_COLUMNS, add_table, reading_offers
from gui.state.editor import Editor, Offer
from gui.widgets.wording import for_spreadsheet

FIGURE = "figure"  # the name of a copied figure's data
_NODES = "application/x-batten-nodes"  # a document whose one curve holds the copied nodes
_ROWS_AT_ONCE = 5000


def copy(editor: Editor) -> bool:
    document = editor.document
    clip = copy_nodes(document, editor.selection)
    with editor.reporting():
        text, packed = editor.tasks.run(
            "Copying",
            lambda progress: (
                _table(document, clip.nodes, progress),
                b"".join(document_chunks(Document((clip,)))),
            ),
        )
        content = QMimeData()
        content.setText(text)
        content.setData(_NODES, QByteArray(packed))
        QApplication.clipboard().setMimeData(content)
        editor.say(f"Copied {counted(len(clip.nodes), 'node')}.")
        return True
    return False


def cut(editor: Editor) -> None:
    if copy(editor):
        editor.edit("Cut", lambda document: delete_nodes(document, editor.selection))


def holds_chart(content: QMimeData | None) -> bool:
    """Whether it is meant as an image. A spreadsheet's cells come as one too, but with text."""
    if content is None:
        return False
    if any(url.toLocalFile().lower().endswith(IMAGES) for url in content.urls()):
        return True
    text = content.text().strip()
    return content.hasImage() and (not text or bool(re.match(r"(https?|file|data):", text)))


def paste(editor: Editor, window: QWidget) -> None:
    """Nodes join the active curve. A table from elsewhere becomes a curve of its own."""
    content = QApplication.clipboard().mimeData()
    with editor.reporting():
        if content and content.hasFormat(_NODES):
            curve = parse_document(bytes(content.data(_NODES).data()), "The clipboard").curve
            _paste_nodes(editor, curve)
        elif content and content.text().strip():
            waiting = None if editor.curve.nodes or editor.curve.is_graph else editor.curve.kind
            _paste_table(editor, content.text(), window, ImportOptions(kind=waiting))
        else:
            editor.say("The clipboard holds no nodes, no table and no picture.", "error")


def release() -> None:
    """Leaves text or an image in place of our data, which Qt would free after Python has gone."""
    content = QApplication.clipboard().mimeData()
    if content and content.hasFormat(_NODES):
        QApplication.clipboard().setText(content.text())
    elif content and content.objectName() == FIGURE:
        QApplication.clipboard().setImage(QImage(content.imageData()))


def _paste_nodes(editor: Editor, clip: Curve) -> None:
    if len(clip.nodes) and editor.edit("Paste", lambda d: paste_nodes(d, clip, editor.selection)):
        editor.wants_fit.emit()


def _paste_table(editor: Editor, text: str, window: QWidget, options: ImportOptions) -> None:
    from core.importing.tables.importer import read_text

    def choose_how() -> None:
        from gui.files.import_dialog import ImportDialog

        ImportDialog(editor, text, window, Request()).open()

    def undo_paste() -> None:
        if editor.history.undo_label == ADD_TABLE:
            editor.undo()

    def paste_again(other: ImportOptions | None = None) -> None:
        undo_paste()
        with editor.reporting():
            _paste_table(editor, text, window, other) if other else choose_how()

    def offer(shown: ImportOptions | None) -> None:
        from core.importing.tables.survey import Way
        from gui.files.import_ways import offer_ways

        def take(way: Way, is_open: bool) -> None:
            if not is_open:
                paste_again(way.options)

        given = options.without_columns() if shown else options
        offer_ways(editor, window, text, given, shown, take, paste_again)

    try:
        table, notices, verdict = editor.tasks.run(
            "Pasting", lambda _: keeping_repeats(partial(read_text, text), options)
        )
    except NeedsOption:
        choose_how()
        return
    if len(table.curve.nodes) == 1:
        _paste_nodes(editor, Curve(table.curve.nodes))
        return
    offers = reading_offers(notices, lambda option: paste_again(options.with_option(option)))
    offers += [Offer(OTHER_COLUMNS, partial(offer, options))] * verdict.has_others
    add_table(editor, table, notices, *offers, Offer("Import Options…", paste_again))
    if not verdict.sure and editor.history.undo_label == ADD_TABLE:
        offer(None)


def _table(document: Document, points: Points, progress: Progress) -> str:
    lines = []
    for first in range(0, len(points), _ROWS_AT_ONCE):
        part = slice(first, first + _ROWS_AT_ONCE)
        x = map(document.x_axis.exact_text, points.x[part].tolist())
        y = map(document.y_axis.exact_text, points.y[part].tolist())
        lines.append("".join(f"{a}\t{b}\n" for a, b in zip(x, y, strict=True)))
        progress(first / len(points))
    return for_spreadsheet("".join(lines))
