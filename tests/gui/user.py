"""Works a window as a person does: with mouse and key events, and by what is on the screen."""

import gc
import re
import time

import numpy as np
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QImage, QKeySequence, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QApplication,
    QLabel,
    QMainWindow,
    QMenu,
    QMessageBox,
    QTabBar,
    QWidget,
)

from core.analysis.scene import Scene
from gui import open_window
from gui.files.opening import Opened

LEFT, MIDDLE = Qt.MouseButton.LeftButton, Qt.MouseButton.MiddleButton
NONE, SHIFT, CTRL = (
    Qt.KeyboardModifier.NoModifier,
    Qt.KeyboardModifier.ShiftModifier,
    Qt.KeyboardModifier.ControlModifier,
)


def top_level_widgets():
    """A collection of garbage while PySide wraps Qt's list could free one of them, and crash."""
    gc.disable()
    try:
        return QApplication.topLevelWidgets()
    finally:
        gc.enable()


def settle(patiently=True):
    """Handles what is due. If `patiently`, it waits for limits that are solved on threads too."""
    for _ in range(5):
        QApplication.processEvents()
        for window in top_level_widgets() if patiently else ():
            if isinstance(window, QMainWindow) and window.editor.scene.busy:
                window.editor.collect(None)


def wait_until(condition, seconds=30):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        settle()
        time.sleep(0.005)
    settle()


class User:
    def __init__(self, source=None):
        """`source` is a path, or a document to show as an untitled one."""
        shown = hasattr(source, "curves")
        self.window = open_window(None if shown else source)
        self.window.showNormal()
        self.window.resize(1280, 720)
        self.editor, self.canvas = self.window.editor, self.window.findChild(QWidget, "canvas")
        if shown:
            self.window.files.adopt(Opened(Scene(source), (), native=False), "Untitled")
        elif source is None:
            self.window.docks.show_tab("Nodes")
        settle()

    def leave(self):
        self.editor.interrupted.emit()
        self.window.files.confirm_discard = lambda: True
        self.window.close()
        self.window.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    # The canvas. A place is a pair of data values, or a QPoint of the window.

    def at(self, place):
        if isinstance(place, QPoint):
            return place
        scene = self.canvas.getViewBox().mapViewToScene(QPointF(*place))
        return self.canvas.viewport().mapTo(self.window, self.canvas.mapFromScene(scene))

    def node(self, i):
        x, y = self.editor.scene.nodes()
        return self.at((x[i], y[i]))

    def _mouse(self, action, place, button, keys):
        QTest.mouseEvent(action, self.window.windowHandle(), button, keys, self.at(place))
        settle()

    def move(self, place, keys=NONE):
        self._mouse(QTest.MouseAction.MouseMove, place, Qt.MouseButton.NoButton, keys)

    def press(self, place, keys=NONE, button=LEFT):
        self._mouse(QTest.MouseAction.MousePress, place, button, keys)

    def release(self, place, keys=NONE, button=LEFT):
        self._mouse(QTest.MouseAction.MouseRelease, place, button, keys)

    def click(self, place, keys=NONE):
        self._mouse(QTest.MouseAction.MouseClick, place, LEFT, keys)

    def right_click(self, place, choose=None):
        """Gives the entries of the menu that opens, and chooses one or closes it."""
        self.move(self.at(place) + QPoint(20, 0))  # or a second one there is a double-click
        self._mouse(QTest.MouseAction.MouseClick, place, Qt.MouseButton.RightButton, NONE)
        menu = QApplication.activePopupWidget()
        entries = {a.text().replace("&", ""): a for a in menu.actions() if a.text()}
        if choose:
            QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(entries[choose]).center())
        else:
            menu.close()
        settle()
        return list(entries)

    def double_click(self, place):
        self._mouse(QTest.MouseAction.MouseDClick, place, LEFT, NONE)

    def drag(self, start, stop, keys=NONE, button=LEFT):
        start, stop = self.at(start), self.at(stop)
        self.press(start, keys, button)
        for place in ((start + stop) / 2, stop):
            self.move(place, keys)
        self.release(stop, keys, button)

    def wheel(self, place, notches, keys=NONE):
        at = QPointF(self.canvas.viewport().mapFrom(self.window, self.at(place)))
        turn, phase = QPoint(0, 120 * notches), Qt.ScrollPhase.NoScrollPhase
        event = QWheelEvent(at, at, QPoint(), turn, Qt.MouseButton.NoButton, keys, phase, False)
        QApplication.sendEvent(self.canvas.viewport(), event)
        settle()

    def view(self):
        return np.ravel(self.canvas.getViewBox().viewRange()).tolist()

    def picture(self, name="canvas"):
        """Rows of red, green and blue."""
        image = self.window.findChild(QWidget, name).viewport().grab().toImage()
        image = image.convertToFormat(QImage.Format.Format_RGBX8888)
        shape = image.height(), image.width(), 4
        return np.array(image.constBits(), np.uint8).reshape(shape)[..., :3].astype(int)

    def colours_near(self, place, reach=2):
        at = self.canvas.viewport().mapFrom(self.window, self.at(place))
        rows, columns = (slice(v - reach, v + reach + 1) for v in (at.y(), at.x()))
        return self.picture()[rows, columns].reshape(-1, 3)

    # The keyboard and the controls, which are found by their accessible names.

    def keys(self, *sequences):
        for sequence in sequences:
            keys = QKeySequence(sequence)[0]
            QTest.keyClick(self._front().windowHandle(), keys.key(), keys.keyboardModifiers())
            settle()

    def _front(self):
        front = QApplication.activeModalWidget() or self.window
        if not front.isActiveWindow():
            front.activateWindow()
            settle()
        return front

    def find(self, name):
        widgets = self._front().findChildren(QWidget)
        found = [w for w in widgets if w.accessibleName() == name and w.isVisible()]
        assert found, f"nothing on the screen is named {name}"
        return found[-1]

    def push(self, name):
        widget = self.find(name)
        QTest.mouseClick(widget, LEFT, pos=QPoint(8, widget.height() // 2))
        settle()

    def type(self, name, text, enter=True):
        field = self.find(name)
        field.setFocus()
        field.selectAll()
        QTest.keyClick(field, Qt.Key.Key_Backspace)
        QTest.keyClicks(field, str(text))
        if enter:
            QTest.keyClick(field, Qt.Key.Key_Return)
        settle()

    def choose(self, name, title):
        box = self.find(name)
        assert box.findText(title) >= 0, title
        box.showPopup()
        box.view().setCurrentIndex(box.model().index(box.findText(title), 0))
        QTest.keyClick(box.view(), Qt.Key.Key_Return)
        settle()

    def pick(self, text):
        """Chooses the entry that starts so, in the menu that is open."""
        menu = QApplication.activePopupWidget()
        action = next(a for a in menu.actions() if a.text().startswith(text))
        QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())
        settle()

    def tab(self, title):
        """Clicks the tab of this title, in either side panel."""
        bar, index = next(
            (bar, i)
            for bar in self.window.findChildren(QTabBar)
            for i in range(bar.count())
            if bar.tabText(i) == title
        )
        QTest.mouseClick(bar, LEFT, pos=bar.tabRect(index).center())
        settle()

    def add_limit(self, words, bound=None):
        self.tab("Limits")
        self.push("Add Limit")
        self.pick(words)
        if bound is not None:
            self.type("Limit bound", bound)

    def limits(self):
        """Each limit's mark and sentence, and what is found of it."""
        rows = [w for w in self.window.findChildren(QWidget) if hasattr(w, "finding")]
        return [
            (
                f"{w.mark.text()} {w.sentence.text()}".translate({0xA0: " ", 0x2060: ""}),
                w.finding.text(),
            )
            for w in rows
            if w.isVisible()
        ]

    def menu(self, text):
        menus = self.window.menuBar().findChildren(QMenu)
        for menu in menus:
            menu.aboutToShow.emit()
        menu, place = next(
            (menu, place)
            for menu in menus
            for place, action in enumerate(menu.actions())
            if re.sub("&(.)", r"\1", action.text()).startswith(text)
        )
        menu.popup(QPoint(0, 0))
        menu.setActiveAction(menu.actions()[place])
        QTest.keyClick(menu, Qt.Key.Key_Return)
        settle()

    def cell_place(self, name, row, column):
        table = self.find(name)
        middle = table.visualRect(table.model().index(row, column)).center()
        return table.viewport().mapTo(self.window, middle)

    def table(self, name, exact=True):
        """Numbers where the cells are numbers."""
        model = self.find(name).model()
        role = Qt.ItemDataRole.EditRole if exact else Qt.ItemDataRole.DisplayRole
        return [
            [number(model.index(i, j).data(role)) for j in range(model.columnCount())]
            for i in range(getattr(model, "count", model.rowCount()))
        ]

    def reading(self, name, unit=False):
        """The number so described, or with `unit`, its whole text."""
        labels = (w for w in self._front().findChildren(QLabel) if w.isVisible())
        text = next(w.text() for w in labels if w.accessibleDescription().startswith(name))
        return text if unit else number(re.match(r"[−\d.]+(e−?\d+)?|.*", text)[0])

    def texts(self):
        return [label.text() for label in self.window.findChildren(QLabel) if label.isVisible()]

    def answer(self, *buttons):
        """Gives these answers to the next questions, and gives back what was asked."""
        asked, waiting, timer = [], list(buttons), QTimer(self.window, interval=5)

        def look():
            box = QApplication.activeModalWidget()
            if isinstance(box, QMessageBox):
                asked.append(box.text())
                wanted = waiting.pop(0)
                if not waiting:
                    timer.stop()
                QTest.mouseClick(next(b for b in box.buttons() if wanted in b.text()), LEFT)

        timer.timeout.connect(look)
        timer.start()
        return asked

    @property
    def message(self):
        box = self.window.messages
        return self.window.findChild(QLabel, "message").text() if box.isVisible() else ""


def number(text):
    try:
        return float(text.replace("−", "-"))
    except ValueError:
        return text
