"""The table of nodes: x and y to type, and the derivatives beside them."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtWidgets import QVBoxLayout

from core.analysis.joints import joints
from core.document.model import Document
from core.document.node_edits import Edited, place_nodes
from core.numerals import counted, shortest
from gui.state.editor import Change, Editor
from gui.widgets.controls import Note, button, row
from gui.widgets.grid import Grid
from gui.widgets.panel import Panel
from gui.widgets.sheet import Column, cell, position_width, positions

_JUMPS = ". Where it jumps: before → after"
_DERIVED = {
    True: (Column("S′", f"The slope{_JUMPS}"), Column("S″", f"The second derivative{_JUMPS}")),
    False: (
        Column("Angle °", f"The direction of travel{_JUMPS}"),
        Column("κ", f"The signed curvature{_JUMPS}"),
    ),
}


class NodesPanel(Panel):
    listens = Change.SHAPE | Change.SELECTION | Change.CURSOR

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self._grid = Grid(
            editor, "Nodes", "Double-click an x or a y, or just type, to set it exactly"
        )
        self._grid.picked.connect(editor.select)
        self._grid.sheet.typed.connect(self._type)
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
        """Where derivatives jump, their cells hold two numbers, and take what x and y can spare."""
        document, curve = self.editor.document, self.editor.curve
        lengths = (len(shortest(v)) for v in (*curve.nodes.x[:200], *curve.nodes.y[:200]))
        narrow = (
            0.62
            if (curve.pins or curve.method != "spline") and max(lengths, default=0) < 7
            else 1.0
        )
        x_width = max(position_width(document.x_axis, curve.nodes.x), narrow)
        return (
            Column("i", "The node's number, from 0", 0),
            Column("x", document.x_axis.label("x"), x_width, editable=True),
            Column("y", document.y_axis.label("y"), narrow, editable=True),
            *_DERIVED[curve.kind == "graph"],
        )

    def _under_crosshair(self) -> dict[int, str]:
        editor, live = self.editor, self.editor.live
        if live is None or editor.cursor is None:
            return {}
        i = int(live.shape.segment_at(editor.cursor))
        nearer = i + int(editor.cursor > live.shape.knots[i : i + 2].mean())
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
            positions(document.x_axis, x, digits, nodes.x),
            positions(document.y_axis, y, digits, y[:0]),
        ]
        if editor.live is None:
            columns += [[""] * len(rows)] * 2
        elif rows:
            for joint in joints(editor.live.shape, rows):
                sides = zip(
                    joint.before.tolist(), joint.after.tolist(), joint.jumps.tolist(), strict=True
                )
                columns.append(
                    [
                        f"{cell(a, digits)}→{cell(b, digits)}" if jumps else cell(b, digits)
                        for a, b, jumps in sides
                    ]
                )
        return list(zip(*columns, strict=True))

    def _type(self, node: int, column: int, text: str) -> None:
        def typed(document: Document) -> Edited:
            nodes, where = document.curve.nodes, np.array([node])
            x, y = nodes.x[where], nodes.y[where]
            values, axis = (x, document.x_axis) if column == 1 else (y, document.y_axis)
            values[0] = axis.parse(text)
            return place_nodes(document, where, x, y)

        if self.editor.edit("Type Node", typed):
            self.editor.wants_seen.emit()
