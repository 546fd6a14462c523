"""The order in which the Tab key visits controls: the one in which they are read."""

from collections.abc import Iterator
from functools import cmp_to_key

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget


def step_focus(window: QWidget, forward: bool) -> bool:
    """A window's `focusNextPrevChild`. Qt's own goes by when each control was made."""
    stops = list(tab_stops(window))[:: 1 if forward else -1]
    focused: QWidget | None = window.focusWidget()
    while focused is not None and focused not in stops:
        focused = focused.parentWidget()
    if stops:
        reason = Qt.FocusReason.TabFocusReason if forward else Qt.FocusReason.BacktabFocusReason
        stops[(stops.index(focused) + 1) % len(stops) if focused else 0].setFocus(reason)
        window.setAttribute(Qt.WidgetAttribute.WA_KeyboardFocusChange)  # so that the focus shows
    return bool(stops)


def focus_first_control(within: QWidget, otherwise: QWidget) -> None:
    next(tab_stops(within), otherwise).setFocus(Qt.FocusReason.ShortcutFocusReason)


def tab_stops(holder: QWidget) -> Iterator[QWidget]:
    """The usable controls in a widget: one group after another, each from its top left."""
    children = (each for each in holder.children() if isinstance(each, QWidget))
    shown = (each for each in children if each.isVisible() and not each.isWindow())
    for child in sorted(shown, key=cmp_to_key(_read_later)):
        if child.focusPolicy() & Qt.FocusPolicy.TabFocus and not child.focusProxy():
            if child.isEnabled():
                yield child
            if child.layout() is None:  # then its children are its own parts
                continue
        yield from tab_stops(child)


def _read_later(one: QWidget, other: QWidget) -> int:
    """Above 0 if the one lies below the other, or beside it on the right."""
    a, b = one.geometry(), other.geometry()
    beside = a.top() < b.center().y() < a.bottom() or b.top() < a.center().y() < b.bottom()
    return a.left() - b.left() if beside else a.top() - b.top()
