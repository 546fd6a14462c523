"""Light and dark: the palettes, the colours drawn from them, and icons that suit both."""

from functools import lru_cache
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

from gui.state.settings import RESOURCES

THEMES = {"system": "&Follow the System", "light": "&Light", "dark": "&Dark"}

_Role = QPalette.ColorRole
_PALETTES = {  # window, base, text, faint text
    "light": ("#f1f2f4", "#ffffff", "#1c2026", "#80868f"),
    "dark": ("#2b2e33", "#1d1f23", "#e4e6ea", "#9aa0aa"),
}
_ICON_OPACITIES = {QIcon.Mode.Normal: 1.0, QIcon.Mode.Disabled: 0.35}  # Qt's own greying lightens


class Inks(NamedTuple):
    paper: QColor
    text: QColor
    faint: QColor
    rule: QColor
    muted: QColor
    grid: QColor
    stripe: QColor
    lit: QColor  # behind what is selected
    accent: QColor


def inks(palette: QPalette) -> Inks:
    active = QPalette.ColorGroup.Active
    roles = _Role.Base, _Role.Text, _Role.Highlight
    return _inks(*(palette.color(active, role).rgb() for role in roles))


@lru_cache(maxsize=8)
def _inks(*rgb: int) -> Inks:
    paper, text, accent = map(QColor, rgb)
    muted = 0.34 if paper.lightness() < 128 else 0.19
    greys = (mixed(paper, text, share) for share in (0.66, 0.3, muted, 0.08, 0.035))
    return Inks._make([paper, text, *greys, mixed(paper, accent, 0.25), accent])


def mixed(under: QColor, over: QColor | str, share: float) -> QColor:
    top = QColor(over)
    pairs = zip(
        (under.red(), under.green(), under.blue()),
        (top.red(), top.green(), top.blue()),
        strict=True,
    )
    red, green, blue = (round(a + share * (b - a)) for a, b in pairs)
    return QColor(red, green, blue)


def apply_theme(name: str) -> None:
    if name not in _PALETTES:
        QApplication.setPalette(QPalette())
        return
    window, base, text, faint = map(QColor, _PALETTES[name])
    palette = QPalette(mixed(window, text if name == "dark" else base, 0.06), window)
    for role in (_Role.WindowText, _Role.Text, _Role.ButtonText, _Role.ToolTipText):
        palette.setColor(role, text)
        palette.setColor(QPalette.ColorGroup.Disabled, role, faint)
    for role, colour in (
        (_Role.Base, base),
        (_Role.ToolTipBase, base),
        (_Role.AlternateBase, window),
        (_Role.PlaceholderText, faint),
        (_Role.Link, mixed(text, "#2a7fd4", 0.7)),
        (_Role.Highlight, QColor("#2a7fd4")),
        (_Role.HighlightedText, QColor("white")),
    ):
        palette.setColor(role, colour)
    QApplication.setPalette(palette)
    if name == "dark":  # outlines are a darker window colour, which would not show
        palette.setColor(_Role.Window, faint.lighter(125))
        for kind in ("QCheckBox", "QListWidget", "QMenu"):
            QApplication.setPalette(palette, kind)  # type: ignore[arg-type]


def icon(name: str) -> QIcon:
    """An icon from the resources, drawn in the text colour of the moment."""
    source = (RESOURCES / "icons" / f"{name}.svg").read_bytes()
    colour = QApplication.palette().color(_Role.WindowText).name().encode()
    renderer, result = QSvgRenderer(source.replace(b"currentColor", colour)), QIcon()
    for size in (18, 36) if b"currentColor" in source else (32, 128):
        for mode, opacity in _ICON_OPACITIES.items():
            pixmap = QPixmap(size, size)
            pixmap.fill(Qt.GlobalColor.transparent)
            with QPainter(pixmap) as painter:
                painter.setOpacity(opacity)
                renderer.render(painter)
            result.addPixmap(pixmap, mode)
    return result
