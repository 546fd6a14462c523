"""Finds out whether Qt can open a window here, since Qt itself would just abort."""

import ctypes
import os
import re
import socket
import sys
from pathlib import Path

from core.errors import BattenError

_ALWAYS = {  # a library, and the Debian package that holds it
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libxkbcommon.so.0": "libxkbcommon0",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libglib-2.0.so.0": "libglib2.0-0",
}
_X11 = {
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
}
_WAYLAND = {
    "libwayland-client.so.0": "libwayland-client0",
    "libwayland-cursor.so.0": "libwayland-cursor0",
}
_SINCE_WAYLAND_1_20 = "wl_proxy_marshal_flags"  # a function that Qt calls
_WITHOUT = "The commands export, compare and explain need none."
_NO_DISPLAY = f"There is no display to open the editor on. {_WITHOUT}"


def check_display() -> None:
    """Qt tries its platforms in turn, so one that works is enough."""
    if not sys.platform.startswith("linux"):
        return
    faults = []
    for platform in _platforms():
        if (fault := _fault(platform)) is None:
            return
        faults.append(fault)
    raise BattenError(faults[0] if faults else _NO_DISPLAY)


def claim_taskbar_button() -> None:
    """Windows would otherwise file the window under python.exe, with Python's icon."""
    if sys.platform == "win32" and Path(sys.orig_argv[0]).name.lower().startswith("python"):
        ctypes.windll.shell32.SetCurrentProcessExplicitAppUserModelID("Batten.Editor")


def _platforms() -> list[str]:
    """Those that Qt will try, in its order, and that have a display to try."""
    environment = os.environ
    on_wayland = (
        "WAYLAND_DISPLAY" in environment or environment.get("XDG_SESSION_TYPE") == "wayland"
    )
    asked = environment.get("QT_QPA_PLATFORM") or ("wayland;xcb" if on_wayland else "xcb")
    names = [re.split("[-:]", each)[0] for each in asked.split(";") if each]  # as in wayland-egl
    absent = {"xcb": not environment.get("DISPLAY"), "wayland": not _wayland_answers()}
    return [name for name in names if not absent.get(name)]


def _fault(platform: str) -> str | None:
    """What keeps Qt from using a platform, if anything does."""
    if packages := _missing(_ALWAYS | {"xcb": _X11, "wayland": _WAYLAND}.get(platform, {})):
        return (
            "Qt needs system libraries that are not installed. On Debian or Ubuntu: "
            f"sudo apt-get install {' '.join(packages)}"
        )
    if platform == "wayland" and not hasattr(_load("libwayland-client.so.0"), _SINCE_WAYLAND_1_20):
        return "Qt needs Wayland 1.20 or later, and this system's is older. Use X11 or XWayland."
    if platform == "xcb" and not _x11_answers():
        return f"The display {os.environ['DISPLAY']} does not answer. Check DISPLAY. {_WITHOUT}"
    return None


def _missing(libraries: dict[str, str]) -> list[str]:
    return [package for library, package in libraries.items() if not _load(library)]


def _load(library: str) -> ctypes.CDLL | None:
    try:
        return ctypes.CDLL(library)
    except OSError:
        return None


def _wayland_answers() -> bool:
    if "WAYLAND_SOCKET" in os.environ:  # a connection that the compositor has made for us
        return True
    name = os.environ.get("WAYLAND_DISPLAY", "wayland-0")
    with socket.socket(socket.AF_UNIX) as connection:
        try:
            connection.connect(str(Path(os.environ.get("XDG_RUNTIME_DIR", ""), name)))
        except OSError:
            return False
    return True


def _x11_answers() -> bool:
    """The connection is left open: a server whose only client leaves resets, and turns Qt away."""
    xcb = _load("libxcb.so.1")
    if xcb is None:
        return False
    xcb.xcb_connect.restype = ctypes.c_void_p
    return not xcb.xcb_connection_has_error(ctypes.c_void_p(xcb.xcb_connect(None, None)))


if __name__ == "__main__" and sys.platform.startswith("linux"):  # the set-up scripts ask this
    wanted = _ALWAYS | _X11 | (_WAYLAND if "wayland" in _platforms() else {})
    has_fonts = any(Path("/usr/share/fonts").glob("*/*"))
    print(*_missing(wanted), *[] if has_fonts else ["fonts-dejavu-core"])
