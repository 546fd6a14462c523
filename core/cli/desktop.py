"""Batten in a Linux desktop's menu, as the program that opens `.batten` files."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from ..errors import BattenError
from ..files import atomic_write

_HOME = Path(__file__).resolve().parents[2]
_TYPE = "application/x-batten"
_ENTRY, _ICON, _MIME = (
    "applications/batten.desktop",
    "icons/hicolor/scalable/apps/batten.svg",
    "mime/packages/batten.xml",
)
_MIME_INFO = f"""\
<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="{_TYPE}">
    <comment>Batten document</comment>
    <sub-class-of type="application/json"/>
    <icon name="batten"/>
    <glob pattern="*.batten"/>
  </mime-type>
</mime-info>
"""


def add_to_desktop() -> str:
    """Gives what was done. It concerns only this user."""
    entry = f"""\
[Desktop Entry]
Type=Application
Name=Batten
GenericName=Spline Editor
Comment=Design, compare and fit cubic splines
Exec={" ".join(map(_quoted, _command()))} %f
Icon=batten
MimeType={_TYPE};
Categories=Science;Math;
StartupWMClass=batten
"""
    icon = (_HOME / "resources/icons/batten.svg").read_text("utf-8")
    _write({_ENTRY: entry, _ICON: icon, _MIME: _MIME_INFO})
    return "Batten is now in the desktop's menu, and opens .batten files."


def remove_from_desktop() -> str:
    _write(dict.fromkeys((_ENTRY, _ICON, _MIME)))
    return "Batten is no longer in the desktop's menu."


def _write(files: dict[str, str | None]) -> None:
    """Writes each file, or with None removes it, and has the desktop's caches made anew."""
    if sys.platform != "linux":
        raise BattenError("That is for Linux desktops. Here, make a shortcut to batten-gui.")
    folder = Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share")
    for name, text in files.items():
        path = folder / name
        try:
            if text is None:
                path.unlink(missing_ok=True)
                continue
            path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise BattenError(f"{path} cannot be changed: {error.strerror}.") from None
        with atomic_write(path) as file:
            file.write(os.fsencode(text))
    for tool, part in ("update-mime-database", "mime"), ("update-desktop-database", "applications"):
        if shutil.which(tool):
            subprocess.run([tool, folder / part], capture_output=True)


def _command() -> list[str]:
    """The installed launcher, which shows its errors in the window, or else this checkout."""
    for beside in (sys.argv[0], sys.executable):
        if (launcher := Path(beside).absolute().with_name("batten-gui")).exists():
            return [str(launcher)]
    return [sys.executable, str(_HOME / "main.py")]


def _quoted(word: str) -> str:
    """The Desktop Entry Specification escapes twice: as an argument, and then as a string."""
    if not re.fullmatch(r"[\w/.+-]+", word):
        word = '"' + re.sub(r'["`$\\]', r"\\\g<0>", word) + '"'
    return word.replace("\\", "\\\\").replace("\n", "\\n").replace("%", "%%")
