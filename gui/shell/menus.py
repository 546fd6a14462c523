"""Makes the menus and the toolbar from the table of actions, and keeps them current."""

import sys
from functools import partial
from itertools import chain

from PySide6.QtCore import QObject, QPoint, QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeyEvent, QKeySequence, QPalette
from PySide6.QtWidgets import QMenu, QToolBar, QToolButton

from gui.files.examples import EXAMPLES, example_path
from gui.files.recent import recent_files
from gui.shell.actions import CONTEXT_ONLY, MENUS, RECENT, REDO, TOOLBAR, UNDO, Action
from gui.shell.workspace import Workspace
from gui.state.editor import Change
from gui.state.settings import settings
from gui.widgets.controls import finish_typing
from gui.widgets.theme import THEMES, apply_theme, icon

_TOP_ROW = dict(enumerate("1234567890", {"linux": 10, "win32": 2}.get(sys.platform, -10)))
"""The digits, by their keys' scan codes."""
_RELEVANT = Change.DOCUMENT | Change.SELECTION | Change.DISPLAY


class Menus(QObject):
    def __init__(self, window: Workspace) -> None:
        super().__init__(window)
        self._window = window
        self.actions: dict[Action, QAction] = {}
        self._opening: list[QMenu] = []  # those that must wait while long work runs
        for title, entries in MENUS.items():
            menu = window.menuBar().addMenu(title)
            menu.setToolTipsVisible(True)
            for entry in entries:
                if isinstance(entry, Action):
                    menu.addAction(self._make(entry))
                elif entry is None:
                    menu.addSeparator()
                else:
                    (self._fill_recent if entry == RECENT else self._fill_themes)(
                        menu.addMenu(entry)
                    )
            if not entries:
                self._fill_examples(menu)
        for row in CONTEXT_ONLY:
            self._make(row)
        self.toolbar = self._make_toolbar()
        self.repaint_icons()
        editor = window.editor
        editor.frame.connect(self._on_frame)
        editor.wants_menu.connect(self._pop_up)
        turned = window.docks.tabs.currentChanged
        for signal in (editor.edited, editor.tasks.started, editor.tasks.finished, turned):
            signal.connect(self.refresh)
        for dock in (window.docks.design, window.docks.results):
            # Queued, since a dock also says so while the window and its menus are being destroyed.
            dock.visibilityChanged.connect(self.refresh, Qt.ConnectionType.QueuedConnection)
        self.refresh()

    def refresh(self) -> None:
        window = self._window
        busy, history = window.editor.tasks.busy, window.editor.history
        for row, action in self.actions.items():
            applies = row.applies(window)
            action.setEnabled(applies and (row.any_time or not busy))
            if row.folds:
                action.setVisible(applies)
            if row.checked:
                action.setChecked(bool(row.checked(window)))
        for row, label in ((UNDO, history.undo_label), (REDO, history.redo_label)):
            self.actions[row].setText(f"{row.text} {label}" if label else row.text)
        for menu in self._opening:
            menu.setEnabled(not busy)

    def trigger_by_key(self, event: QKeyEvent) -> None:
        """For shortcuts that Qt misses: [ needs AltGr in German, and digits Shift in French."""
        keys = event.text()
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier and keys not in ("[", "]"):
            digit = _TOP_ROW.get(event.nativeScanCode(), QKeySequence(event.key()).toString())
            keys = f"Ctrl+{digit}" if digit.isdigit() else ""
        for row, action in self.actions.items():
            if keys in row.keys.split() and not keys.isalpha() and action.isEnabled():
                action.trigger()

    def repaint_icons(self) -> None:
        for row, action in self.actions.items():
            if row.icon:
                action.setIcon(icon(row.icon))

    def _on_frame(self, change: Change) -> None:
        if change & _RELEVANT:
            self.refresh()

    def _pop_up(self, place: QPoint) -> None:
        """Lists what can be done to the target now, with a line between the menus' own groups."""
        self.refresh()
        target, menu = self._window.editor.target, QMenu(self._window, toolTipsVisible=True)
        kinds = {target.kind, "xy"[target.index] if target.kind == "axis" else ""}
        for row in chain(CONTEXT_ONLY, *([None, *entries] for entries in MENUS.values())):
            if not isinstance(row, Action):
                menu.addSeparator()  # Qt hides those that part nothing
            elif kinds & set(row.on.split()) and self.actions[row].isEnabled():
                menu.addAction(self.actions[row])
        palette = menu.palette()  # a dark menu would otherwise melt into the canvas
        palette.setColor(QPalette.ColorRole.Base, palette.button().color())
        menu.setPalette(palette)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.destroyed.connect(self._window.editor.forget_target)
        menu.popup(place + QPoint(1, 1))

    def _make(self, row: Action) -> QAction:
        action = self.actions[row] = QAction(row.text, self._window, checkable=bool(row.checked))
        action.setShortcuts([QKeySequence(keys) for keys in row.keys.split()])
        shown = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        action.setToolTip(f"{row.tip} ({shown})" if shown else row.tip)
        action.setObjectName(row.text.replace("&", "").rstrip("…"))
        action.setIconText(row.label or action.objectName())
        action.setIconVisibleInMenu(False)
        action.setShortcutVisibleInContextMenu(True)
        action.triggered.connect(lambda: self._run(row))
        return action

    def _run(self, row: Action) -> None:
        window = self._window
        if not row.any_time:
            finish_typing(window)
            window.editor.interrupted.emit()
        if row.applies(window):  # a cancelled gesture may have changed that
            row.run(window)
        self.refresh()

    def _make_toolbar(self) -> QToolBar:
        bar = self._window.addToolBar("Toolbar")
        bar.setObjectName("Toolbar")
        bar.setMovable(False)
        bar.toggleViewAction().setVisible(False)
        bar.setIconSize(QSize(18, 18))
        by_icon = {row.icon: row for row in self.actions}
        for group in TOOLBAR:
            if bar.actions():
                bar.addSeparator()
            for row in (by_icon[name] for name in group.split()):
                bar.addAction(self.actions[row])
                button = bar.widgetForAction(self.actions[row])
                assert isinstance(button, QToolButton)
                button.setAccessibleName(self.actions[row].iconText())
                if row.label:
                    button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        return bar

    def _fill_examples(self, menu: QMenu) -> None:
        for group in EXAMPLES:
            menu.addSeparator()
            for name, title in group.items():
                menu.addAction(
                    title, partial(self._window.files.open_example, example_path(name), title)
                )
        self._opening.append(menu)

    def _fill_recent(self, menu: QMenu) -> None:
        def fill() -> None:
            menu.clear()
            for path in recent_files():
                action = menu.addAction(f"{path.name}   ({path.parent})".replace("&", "&&"))
                action.triggered.connect(
                    lambda _=False, path=path: self._window.files.open_path(path)
                )
            if menu.isEmpty():
                menu.addAction("None yet").setEnabled(False)

        menu.aboutToShow.connect(fill)
        self._opening.append(menu)

    def _fill_themes(self, menu: QMenu) -> None:
        def choose(name: str) -> None:
            settings().setValue("theme", name)
            apply_theme(name)

        group, chosen = QActionGroup(menu), settings().value("theme", "system")
        for name, title in THEMES.items():
            action = menu.addAction(title, partial(choose, name))
            action.setCheckable(True)
            action.setChecked(name == chosen)
            group.addAction(action)
