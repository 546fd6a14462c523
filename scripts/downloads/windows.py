"""The Windows download: the folder, two small programs that start it, and an installer by NSIS."""

import shutil
import struct
from pathlib import Path, PureWindowsPath

from . import interpreter
from .folder import fill
from .tools import BATTEN_VERSION, CHECKOUT, HERE, files_in, run

_SOURCES = HERE / "installer"
_LOGO = "resources/icons/batten.svg"
_ICON_SIDES = 16, 20, 24, 32, 40, 48, 64, 256


def build(scratch: Path, destination: Path) -> Path:
    folder = scratch / "Batten"
    python = fill(folder, interpreter.WINDOWS)
    shutil.copy(_SOURCES / "user_path.py", python.home)
    _draw_pictures(scratch)
    _build_launchers(scratch, folder / "bin")
    (scratch / "removals.nsh").write_text(removals(folder), "utf-8-sig")

    download = destination / f"batten-{BATTEN_VERSION}-windows-setup.exe"
    kilobytes = sum(path.stat().st_size for path in files_in(folder)) // 1024
    settings = {"VERSION": BATTEN_VERSION, "OUTPUT": download, "KILOBYTES": kilobytes}
    defines = (f"-D{name}={value}" for name, value in settings.items())
    run("makensis", "-WX", "-NOCD", *defines, _SOURCES / "installer.nsi", folder=scratch)
    return download


def icon(pictures: dict[int, bytes]) -> bytes:
    """An .ico file that holds square PNG pictures, which are given by their side."""
    directory, offset = struct.pack("<HHH", 0, 1, len(pictures)), 6 + 16 * len(pictures)
    for side, png in pictures.items():
        directory += struct.pack("<BBxxHHII", side % 256, side % 256, 1, 32, len(png), offset)
        offset += len(png)
    return directory + b"".join(pictures.values())


def removals(folder: Path) -> str:
    """NSIS commands that remove this folder's files by name, and then each folder left empty."""
    lines = []
    for path in sorted(folder.rglob("*"), reverse=True):  # a folder comes after its content
        name = str(PureWindowsPath(path.relative_to(folder))).replace("$", "$$")
        lines.append(f'{"RMDir" if path.is_dir() else "Delete"} "$INSTDIR\\{name}"\n')
    return "".join(lines)


def _draw_pictures(scratch: Path) -> None:
    """The icon, and the picture at the side of the installer's pages."""

    def drawn(side: int, *placing: str) -> bytes:
        size, source = (f"--width={side}", f"--height={side}"), CHECKOUT / _LOGO
        run("rsvg-convert", *size, *placing, source, "--output=drawn.png", folder=scratch)
        return (scratch / "drawn.png").read_bytes()

    (scratch / "batten.ico").write_bytes(icon({side: drawn(side) for side in _ICON_SIDES}))
    page = "--page-width=328", "--page-height=628", "--background-color=#1f5fa3"
    drawn(280, *page, "--left=24", "--top=80")
    run("sh", "-c", "pngtopnm drawn.png | ppmtobmp -bpp=24 >side.bmp", folder=scratch)


def _build_launchers(scratch: Path, folder: Path) -> None:
    """batten.exe has a console, and batten-gui.exe has none."""
    folder.mkdir()
    resources = (_SOURCES / "launcher.rc").read_text()
    resources = resources.format(version=BATTEN_VERSION, numbers=BATTEN_VERSION.replace(".", ","))
    (scratch / "launcher.rc").write_text(resources)
    run("x86_64-w64-mingw32-windres", "-I", _SOURCES, "launcher.rc", "resources.o", folder=scratch)
    library = f"python{interpreter.VERSION.replace('.', '')}.dll"
    for name, function, kind in ("batten", "run", "console"), ("batten-gui", "run_gui", "windows"):
        run(
            *("x86_64-w64-mingw32-gcc", "-Os", "-s", "-Wall", "-Werror", "-municode", f"-m{kind}"),
            "-Wl,--stack,4194304",  # Python's limit on recursion counts on python.exe's stack
            *(f'-DLIBRARY=L"{library}"', f'-DFUNCTION=L"{function}"'),
            *(_SOURCES / "launcher.c", scratch / "resources.o", "-o", folder / f"{name}.exe"),
        )
