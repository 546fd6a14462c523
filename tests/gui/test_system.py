"""What is said before Qt starts, on a Linux with chosen libraries and displays."""

import socket
import sys
import tempfile
from unittest.mock import Mock

import pytest

from core import BattenError
from gui import system

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="X11 and Wayland are Linux's")

NEW_FUNCTION = "wl_proxy_marshal_flags"
CURSOR, XCB_CURSOR = "libwayland-cursor.so.0", "libxcb-cursor.so.0"
WAYLAND, STALE, X11 = (
    {"WAYLAND_DISPLAY": "wayland-0"},
    {"WAYLAND_DISPLAY": "gone"},
    {"DISPLAY": ":0"},
)


@pytest.fixture
def complaint(monkeypatch):
    """Gives what is said with these variables and without these libraries. X11 always answers."""

    def check(variables, *lacking):
        library = Mock([] if NEW_FUNCTION in lacking else [NEW_FUNCTION])
        for name, value in variables.items():
            monkeypatch.setenv(name, value)
        monkeypatch.setattr(system, "_load", lambda name: None if name in lacking else library)
        try:
            system.check_display()
        except BattenError as error:
            return str(error)
        return None

    for name in (*WAYLAND, *X11, "QT_QPA_PLATFORM", "WAYLAND_SOCKET", "XDG_SESSION_TYPE"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setattr(system, "_x11_answers", lambda: True)
    with tempfile.TemporaryDirectory() as folder, socket.socket(socket.AF_UNIX) as compositor:
        monkeypatch.setenv("XDG_RUNTIME_DIR", folder)  # a socket's path must be short
        compositor.bind(f"{folder}/wayland-0")
        compositor.listen()
        yield check


@pytest.mark.parametrize(
    ("variables", "lacking", "said"),
    [
        (WAYLAND, [CURSOR], "install libwayland-cursor0"),
        ({"XDG_SESSION_TYPE": "wayland"}, [CURSOR], "install libwayland-cursor0"),
        (WAYLAND | X11 | {"QT_QPA_PLATFORM": "wayland"}, [CURSOR], "install libwayland-cursor0"),
        (WAYLAND | X11, [CURSOR, XCB_CURSOR], "install libwayland-cursor0"),
        (WAYLAND, [NEW_FUNCTION], "Wayland 1.20 or later"),
        (STALE | X11, [XCB_CURSOR], "install libxcb-cursor0"),
        (STALE | X11 | {"QT_QPA_PLATFORM": "wayland-egl"}, [], "no display"),
        (WAYLAND | {"QT_QPA_PLATFORM": "xcb"}, [], "no display"),
    ],
)
def test_what_would_make_qt_abort_is_said_first(complaint, variables, lacking, said):
    assert said in complaint(variables, *lacking)


@pytest.mark.parametrize(
    ("variables", "lacking"),
    [
        (WAYLAND, [XCB_CURSOR]),
        (WAYLAND | X11, [CURSOR]),
        (STALE | X11, []),
        ({"QT_QPA_PLATFORM": "wayland;offscreen"}, [CURSOR, XCB_CURSOR]),
    ],
)
def test_one_platform_that_works_is_enough(complaint, variables, lacking):
    assert complaint(variables, *lacking) is None
