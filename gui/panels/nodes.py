"""The table of nodes: x and y to type, and the derivatives beside them."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QVBoxLayout

from core.analysis.rounding import without_rounding
from core.arrays import Floats
from core.document.editing.cells import write_cells
from core.document.editing.node_edits import Edited, delete_nodes
from core.document.model import Document
from core.numerals import counted, shortest
from core.splines.shapes.joints import node_joints
from gui.state.editor import Change, Editor, Offer
from gui.state.kinds import presentation_of
from gui.widgets.controls import Note, button, row
from gui.widgets.editable_grid import EditableGrid, Written
from gui.widgets.panel import Panel
from gui.widgets.sheet import Column, cell, number_cells, position_width, positions


class NodesPanel(Panel):
    listens = Change.SHAPE | Change.SELECTION | Change.CURSOR

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        tip = (
            "Type or paste x and y. Enter moves down, Tab moves right, and the last row adds a node"
        )
        self._grid = EditableGrid(editor, "Nodes", tip, self._write)
        self._grid.picked.connect(editor.select)
        self._count = Note()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 4, 4, 4)
        layout.addWidget(self._grid)
        self._count.setWordWrap(False)
        layout.addWidget(
            row(
                self._count,
                None,
                button("Copy", "Copy the table for a spreadsheet", self._grid.copy),
            )
        )

    def refresh(self, change: Change) -> None:
        editor = self.editor
        count = len(editor.curve.nodes)
        if change & Change.SHAPE:
            columns = self._columns() if change & Change.DOCUMENT else self._grid.sheet.columns
            self._grid.show_rows(columns, count, self._cells)
        if change & Change.SELECTION:
            self._grid.light(editor.selection)
            chosen = f", {len(editor.selection):,} selected" if len(editor.selection) else ""
            self._count.show_text(counted(count, "node") + chosen)
        if not editor.dragging:
            self._grid.mark(self._under_crosshair())

    def _columns(self) -> tuple[Column, ...]:
        """The table's columns. x and y give way to the derivatives' titles, and any jumps."""
        document, curve = self.editor.document, self.editor.curve
        lengths = (len(shortest(v)) for v in (*curve.nodes.x[:200], *curve.nodes.y[:200]))
        narrow = 0.62 if max(lengths, default=0) < 6 else 1.0
        x_width = max(position_width(document.x_axis, self._ordered_x), narrow)
        joints = presentation_of(curve).joint_columns(document).items()
        return (
            Column("i", "The node's number, from 0", 0),
            Column("x", document.x_axis.label("x"), x_width, editable=True),
            Column("y", document.y_axis.label("y"), narrow, editable=True),
            *(
                Column(name, f"{tip}. Where it jumps: before → after", max(len(name) / 10, 1.0))
                for name, tip in joints
            ),
        )

    @property
    def _ordered_x(self) -> Floats:
        return presentation_of(self.editor.curve).ordered_x(self.editor.curve.nodes)

    def _under_crosshair(self) -> dict[int, str]:
        editor, live = self.editor, self.editor.live
        if live is None or editor.cursor is None:
            return {}
        i = live.segment_at(editor.cursor)
        nearer = i + int(editor.cursor > live.parameters[i : i + 2].mean())
        return {nearer % len(live.x): editor.curve.colour}

    def _cells(self, rows: range, digits: int | None) -> list[Sequence[str]]:
        editor, document, nodes = self.editor, self.editor.document, self.editor.curve.nodes
        rows = range(rows.start, min(rows.stop, len(nodes)))
        part = slice(rows.start, rows.stop)
        x, y = nodes.x[part], nodes.y[part]
        if editor.dragging:
            drawn = editor.scene.nodes()
            x, y = document.x_axis.true(drawn[0][part]), document.y_axis.true(drawn[1][part])
        columns = [
            list(map(str, rows)),
            positions(document.x_axis, x, digits, self._ordered_x),
            positions(document.y_axis, y, digits, y[:0]),
        ]
        if (live := editor.live) is None:
            columns += [[""] * len(rows)] * 2
        elif rows:
            levels = presentation_of(editor.curve).joint_rounding(editor.plot.rounding)
            joints = node_joints(live.shape, live.parameters, rows)
            for (before, after, jumps), level in zip(joints, levels.tolist(), strict=True):
                if digits is not None:
                    after = without_rounding(after, level)
                    if jumps.any():
                        before = without_rounding(before, level)
                        jumps = jumps & (np.abs(after - before) > level)
                columns.append(texts := number_cells(after, digits))
                for i in jumps.nonzero()[0].tolist():
                    both = f"{cell(before.item(i), digits)}→{texts[i]}"
                    texts[i] = "jumps" if digits == 1 else both  # the last resort, for want of room
        return list(zip(*columns, strict=True))

    def _write(self, row: int, column: int, text: str) -> Written | None:
        editor, coordinate, before = self.editor, int(column > 1), self.editor.curve.nodes
        if "\n" in text or "\t" in text:
            with editor.reporting():
                self._paste(row, coordinate, text)
            return None

        def typed(document: Document) -> Edited:
            value = np.array([document.axes["xy"[coordinate]].parse(text)])
            return write_cells(document, row, *((None, value) if coordinate else (value, None)))

        if not editor.edit("Type Node" if row < len(before) else "Add Node", typed):
            return None
        (editor.wants_seen if row < len(before) else editor.wants_fit).emit()
        self.refresh(Change.ALL)  # now, since the next key may come before the frame
        now, below = int(editor.selection[0]) if len(editor.selection) else row, row + 1
        return Written(now, below - (now > row))

    def _paste(self, row: int, coordinate: int, text: str) -> None:
        from core.importing.tables.pasted import read_cells

        editor, axes = self.editor, (self.editor.document.x_axis, self.editor.document.y_axis)
        decimal = "comma" if QLocale().decimalPoint() == "," else "point"
        x, y, unused = editor.tasks.run(
            "Pasting", lambda _: read_cells(text, axes, coordinate, decimal)
        )
        if not editor.edit("Paste", lambda document: write_cells(document, row, x, y)):
            return
        editor.wants_fit.emit()
        pasted, after = editor.selection, editor.history.document
        others = np.setdiff1d(np.arange(len(editor.curve.nodes)), pasted)
        remarks, offers = [f"Pasted {counted(len(pasted), 'row')}."], []
        if unused:
            remarks.append(
                f"The last {counted(unused, 'column')} went unused: a node has only x and y."
            )
        if y is not None and editor.curve.ends_tied and not np.isin(y, editor.curve.nodes.y).all():
            remarks.append("Periodic ends must match, so they were made level.")
        if row == 0 and x is not None and y is not None and len(others) and len(pasted) > 1:

            def remove() -> None:
                if editor.history.document is after:  # nor has another curve become active
                    editor.edit("Delete Nodes", lambda document: delete_nodes(document, others))

            remarks.append(f"That leaves {counted(len(others), 'older node')}.")
            offers.append(Offer("Remove the Rest", remove))
        if len(remarks) > 1:  # it joins any word on a limit that the new values break
            editor.say(" ".join(remarks), "info", *offers, patient=True)
