"""Runs pytest on Windows CPython under Wine. What Wine 8 lacks of Windows is made up for here."""

import os
import shutil
import subprocess
import sys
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
_SITECUSTOMIZE = """\
import sys

sys.modules["_wmi"] = None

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
    shutil.copytree(_FONTS, windows / "Fonts", dirs_exist_ok=True)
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
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, bufsize=0
    ) as tests:
        assert tests.stdout
        while output := tests.stdout.read(2**16):
            sys.stdout.buffer.write(output)
            sys.stdout.buffer.flush()
    return tests.returncode


if __name__ == "__main__":
    sys.exit(main())
