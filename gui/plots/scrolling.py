"""Tells a swipe on a trackpad from a turn of a mouse's wheel. Qt reports both as wheel events."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QInputDevice, QWheelEvent

_NOTCH = 120  # a wheel's step, in Qt's eighths of a degree
_ZOOM_PER_NOTCH, _PIXELS_PER_NOTCH = 1.25, 40
_ZOOM_KEYS = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier


def swipe(event: QWheelEvent) -> complex | None:
    """The pixels by which the event pans, or None if it zooms."""
    pixels, turn = event.pixelDelta(), event.angleDelta()
    if event.modifiers() & _ZOOM_KEYS:
        return None
    # On macOS and X11 a wheel gives pixels too, but in whole notches or in the angle's own steps.
    notched = turn.y() and not turn.x() and (turn.y() % _NOTCH == 0 or pixels == turn)
    touched = event.deviceType() == QInputDevice.DeviceType.TouchPad
    by_fingers = touched or event.phase() != Qt.ScrollPhase.NoScrollPhase or not notched
    if by_fingers and not pixels.isNull():
        return complex(pixels.x(), pixels.y())
    return turn.x() / _NOTCH * _PIXELS_PER_NOTCH if abs(turn.x()) > abs(turn.y()) else None


def zoom_factor(event: QWheelEvent) -> float:
    turn = event.angleDelta()  # some systems turn it sideways while Shift is held
    return _ZOOM_PER_NOTCH ** max(min((turn.y() or turn.x()) / _NOTCH, 20), -20)
