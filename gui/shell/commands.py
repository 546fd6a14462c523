"""What the menu actions do that takes more of the window than its document.

A dialog is imported when it is opened, which keeps the start quick.
"""

from collections.abc import Mapping

import numpy as np
from PySide6.QtGui import QCursor
from PySide6.QtWidgets import QApplication, QListWidget

from core.document.editing.cells import extend
from core.document.overlays import is_comparing
from core.plot.pointer.adding import add_at_data_point, add_in_segment
from gui.files import clipboard
from gui.plots.gestures import add_node
from gui.shell.workspace import Workspace
from gui.state.constraints import selected_stretch
from gui.state.verbs import toggle_comparison
from gui.widgets.tab_order import focus_first_control


def export(window: Workspace, choices: Mapping[str, str] | None = None) -> None:
    from gui.files.export_dialog import ExportDialog

    view = window.plots.canvas.port()
    ExportDialog(window.editor, window.files, view, window, choices or {}).open()


def copy_figure(window: Workspace) -> None:
    from gui.files.copy_figure import copy_figure

    copy_figure(window.editor, window.plots, window.files.exported)


def export_again(window: Workspace) -> None:
    from gui.files.export_again import again

    if window.files.exported:
        window.files.exported = again(window.editor, window.files.exported, window)
    else:
        export(window)


def swap_axes(window: Workspace) -> None:
    from gui.state.swapping import swap

    swap(window.editor)


def transform(window: Workspace) -> None:
    from gui.dialogs.transform import TransformDialog

    TransformDialog(window.editor, window).open()


def apply_formula(window: Workspace) -> None:
    from gui.dialogs.mapping import MappingDialog

    MappingDialog(window.editor, window).open()


def edit_axes(window: Workspace, first: str = "x") -> None:
    from gui.dialogs.axes import AxesDialog

    plots = window.plots
    AxesDialog(window.editor, plots.canvas.port(), plots.show_ranges, first, window).open()


def add_limit_here(window: Workspace) -> None:
    from gui.panels.limits import offer_limits

    offer_limits(window.editor, window, QCursor.pos(), selected_stretch(window.editor))


def ease_path(window: Workspace) -> None:
    from gui.previews.fairing import EaseDialog

    EaseDialog(window.editor, window).open()


def fair_path(window: Workspace) -> None:
    from gui.previews.fairing import FairDialog

    FairDialog(window.editor, window).open()


def make_cam(window: Workspace) -> None:
    from core.document.editing.cams import check_lift
    from gui.previews.cam import CamDialog

    with window.editor.reporting():
        check_lift(window.editor.document)
        CamDialog(window.editor, window.show_beside, window).open()


def list_shortcuts(window: Workspace) -> None:
    from gui.dialogs.help import show_shortcuts

    show_shortcuts(window)


def show_manual(window: Workspace) -> None:
    from gui.dialogs.manual import Manual

    Manual(window).show()


def about(window: Workspace) -> None:
    from gui.dialogs.help import show_about

    show_about(window)


def insert(window: Workspace) -> None:
    """Adds a node after the selected one, or before it if it is the last."""
    editor = window.editor
    editor.edit(
        "Add Node",
        lambda _: add_in_segment(editor.scene, window.plots.canvas.port(), editor.segment),
    )


def insert_row(window: Workspace, row: int) -> None:
    """Adds a node that comes in this row: on the curve, or beyond one of its ends."""
    editor, view = window.editor, window.plots.canvas.port()
    curve = editor.curve
    if editor.live and 0 < row <= curve.segment_count:
        editor.edit("Add Node", lambda _: add_in_segment(editor.scene, view, row - 1))
    elif editor.edit("Add Node", lambda document: extend(document, at_start=row == 0)):
        editor.wants_seen.emit()


def add_here(window: Workspace) -> None:
    add_node(window.plots.canvas, window.editor.target.pixel)


def add_at_point(window: Workspace) -> None:
    editor = window.editor
    editor.edit("Add Node", lambda _: add_at_data_point(editor.scene, editor.target.index))


def select_segment(window: Workspace) -> None:
    editor, segment = window.editor, window.editor.segment
    editor.select(sorted([segment, (segment + 1) % len(editor.curve.nodes)]), segment)


def paste(window: Workspace) -> None:
    """Pastes a chart, or cells over the Nodes table. Any other table is imported, header too."""
    from gui.widgets.editable_grid import EditableGrid

    table, text = window.focusWidget(), QApplication.clipboard().text().rstrip()
    if clipboard.holds_chart(content := QApplication.clipboard().mimeData()):
        window.files.add_chart(content)
    elif (
        isinstance(table, EditableGrid) and text and (window.editor.curve.nodes or "\t" not in text)
    ):
        table.paste(text)
    else:
        clipboard.paste(window.editor, window)


def calibrate(window: Workspace) -> None:
    from gui.files.backdrops import ask_for_calibration

    ask_for_calibration(window.editor, window)


def trace_here(window: Workspace, join: bool = False) -> None:
    window.plots.canvas.tracer.click(window.editor.target.pixel, join)


def rename_curve(window: Workspace) -> None:
    listing = window.docks.design.findChild(QListWidget)
    assert listing is not None
    listing.edit(listing.currentIndex())


def step_selection(window: Workspace, step: int, extend: bool = False) -> None:
    editor = window.editor
    selection, count = editor.selection, len(editor.curve.nodes)
    start = int(selection[-1 if step > 0 else 0]) if len(selection) else -1 if step > 0 else 0
    node = (start + step) % count
    editor.select(np.union1d(selection, [node]) if extend else [node])
    window.plots.reveal(node)


def compare(window: Workspace) -> None:
    toggle_comparison(window.editor)
    window.docks.show_tab("Compare" if is_comparing(window.editor.document) else "Nodes")


def go_to_tab(window: Workspace, title: str) -> None:
    tabs = window.docks.show_tab(title)
    focus_first_control(tabs.currentWidget(), tabs.tabBar())
