"""Runs pytest on Windows CPython under Wine. What Wine 8 lacks of Windows is made up for here."""

import os
import shutil
import subprocess
import sys
import threading
import zlib
from pathlib import Path

from .interpreter import QT, VERSION, WINDOWS, Interpreter
from .tools import CACHE, CHECKOUT, HERE, remove, run

_FONTS = Path("/usr/share/fonts/truetype/dejavu")
_OVERRIDES = (
    "mscoree,mshtml=",  # or it offers to download Mono and Gecko
    "winemenubuilder.exe,winedbg.exe=",
    "ucrtbase=n,b",  # the interpreter's own C library, since Wine's is too little for numpy
)
# Rust's standard library, and so python-calamine, takes its random numbers from this DLL.
_BCRYPT = "LIBRARY bcryptprimitives\nEXPORTS\nProcessPrng = advapi32.SystemFunction036\n"
# Two questions abort under Wine: Python's to WMI, and Qt's to WinRT about the desktop's colours.
# And a hidden console can keep the pipes of a process that has been killed, so it gets no console.
_SITECUSTOMIZE = """\
import _winapi, sys

sys.modules["_wmi"] = None
_winapi.CREATE_NO_WINDOW = _winapi.DETACHED_PROCESS

class WithoutDesktopSettings:
    def find_spec(self, name, *_):
        if name == "PySide6.QtGui":
            sys.meta_path.remove(self)
            from PySide6.QtGui import QGuiApplication
            QGuiApplication.setDesktopSettingsAware(False)
            return sys.modules[name].__spec__

sys.meta_path.insert(0, WithoutDesktopSettings())
"""


def use_prefix(prefix: Path) -> None:
    """Has every later call of Wine use this folder as its Windows."""
    os.environ.update(
        WINEPREFIX=str(prefix),
        WINEDLLOVERRIDES=";".join(_OVERRIDES),
        WINEDEBUG="-all",
        LC_ALL="C.UTF-8",  # Wine takes the encoding of file names from it
    )


def create_windows(prefix: Path) -> None:
    """Makes a fresh Windows 10 in the prefix that is in use."""
    remove(prefix)
    prefix.mkdir(parents=True)
    run("wine", "winecfg", "-v", "win10")
    windows = prefix / "drive_c/windows"
    for family in ("Sans", "SansMono", "Serif"):  # offscreen, Qt takes the first by name
        for weight in ("", "-Bold"):
            shutil.copy(_FONTS / f"DejaVu{family}{weight}.ttf", windows / "Fonts")
    (prefix / "bcrypt.def").write_text(_BCRYPT)
    library = windows / "system32/bcryptprimitives.dll"
    if not library.exists():
        run("x86_64-w64-mingw32-ld", "--shared", "-e", "0", prefix / "bcrypt.def", "-o", library)


def adapt(python: Interpreter) -> None:
    (python.site_packages / "sitecustomize.py").write_text(_SITECUSTOMIZE)


def _prepared() -> Interpreter:
    """Nothing is done again until something that decides its content changes."""
    prefix = CACHE / "wine"
    use_prefix(prefix)
    python, ready = Interpreter(WINDOWS, prefix / "drive_c/Python"), prefix / "ready"
    sources = CHECKOUT / "pyproject.toml", HERE / "wine.py", HERE / "interpreter.py"
    wanted = f"{VERSION} {QT} {[zlib.crc32(path.read_bytes()) for path in sources]}"
    if not ready.exists() or ready.read_text() != wanted:
        print(f"Setting up {prefix}", file=sys.stderr)
        create_windows(prefix)
        python.create(f"{CHECKOUT}[test]", "tzdata")  # pip reads its markers as for Linux
        remove(python.site_packages / "batten")  # the tests are of the checkout
        adapt(python)
        ready.write_text(wanted)
    return python


def main() -> int:
    python = _prepared()
    command = ["wine", str(python.home / "python.exe"), "-m", "pytest", "-q", *sys.argv[1:]]
    # Under Wine, Python does not start if one of its standard streams is a file.
    pipe = subprocess.PIPE
    tests = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.STDOUT)
    assert tests.stdout
    relay = threading.Thread(target=_relay, args=[tests.stdout.fileno()], daemon=True)
    relay.start()
    status = tests.wait()
    relay.join(2)  # Wine's services keep the pipe open
    return status


def _relay(pipe: int) -> None:
    while output := os.read(pipe, 2**16):
        os.write(sys.stdout.fileno(), output)


if __name__ == "__main__":
    sys.exit(main())
