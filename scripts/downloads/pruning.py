"""Removes from an interpreter's folder all that Batten does not use."""

import re
from collections.abc import Callable, Collection, Iterable
from pathlib import Path

from .interpreter import VERSION, WINDOWS, Interpreter
from .tools import files_in, remove, run

_QT_MODULES = "Core Gui Widgets Svg SvgWidgets OpenGL OpenGLWidgets Test"  # pyqtgraph takes three
_QT_PLUGINS = (
    "platforms/(qwindows|qxcb|qwayland-.*|qoffscreen)",
    "imageformats/(?!qpdf).*",
    "iconengines/.*",
    "platformthemes/.*",  # the desktop's own file dialogs, and whether it is dark
    "platforminputcontexts/(compose|ibus).*",
    "wayland-(shell-integration/xdg-shell|decoration-client/.*)",
)
_UNUSED_STANDARD = """
    config-* curses dbm ensurepip idlelib lib2to3 pydoc_data sqlite3 test tkinter turtle* venv
    *.orig **/__pycache__
"""
_UNUSED_EXTENSIONS = """
    _crypt _curses* _hashlib _msi _sqlite3 _ssl _tkinter _uuid _wmi nis readline
    *_test _test* _xx* xx*
"""
_UNUSED_OF_WHEELS = """
    bin share **/tests **/*.pyi **/*.pxd **/*.pyx **/*.[ach] **/*.lib */direct_url.json
    numpy/f2py numpy/_core/include numpy/random/_examples pyqtgraph/examples ezdxf/addons
"""
# Graphics drivers are loaded into the same process, and must find the system's own copies of these.
_OF_THE_SYSTEM = "libX* libxcb.so* libstdc++* libgcc_s*"
_LIBRARY = re.compile(r".*\.(dll|pyd|so(\.\d+)*)")


def prune(python: Interpreter) -> None:
    standard = python.standard_library
    _remove_matching(standard, _UNUSED_STANDARD)
    _remove_matching(python.site_packages, _UNUSED_OF_WHEELS)
    optional = _prune_qt(python.site_packages / "PySide6")
    if python.system is WINDOWS:
        _remove_matching(python.home / "DLLs", _UNUSED_EXTENSIONS, ".pyd")
        for library in python.home.glob("Library/bin/*.dll"):
            if not (moved := python.home / library.name).exists():
                optional.append(library.rename(moved))  # to where Windows looks without being told
        _keep_only(python.home, r"DLLs|Lib|python\.exe|.*\.dll")
    else:
        _remove_matching(standard / "lib-dynload", _UNUSED_EXTENSIONS, ".*.so")
        _remove_matching(python.home / "lib", _OF_THE_SYSTEM)
        _keep_only(python.home, "bin|lib")
        _keep_only(python.home / "bin", rf"python(3|{VERSION})")
        _keep_only(python.home / "lib", rf"python{VERSION}|{_LIBRARY.pattern}")
        optional += python.home.glob("lib/*.so*")
    libraries = [path for path in files_in(python.home) if _LIBRARY.fullmatch(path.name)]
    for path in unreached(libraries, optional, needed_by):
        path.unlink()


def unreached(
    libraries: Collection[Path], optional: Collection[Path], needs: Callable[[Path], Iterable[str]]
) -> set[Path]:
    """The optional libraries that none of the others loads, directly or through another."""
    left = set(optional)
    waiting = set(libraries) - left
    while waiting:
        library = waiting.pop()
        names = {name.lower() for name in needs(library)}
        loaded = {path for path in left if path.name.lower() in names or path == library.resolve()}
        left -= loaded
        waiting |= loaded
    return left


def needed_by(library: Path) -> list[str]:
    """The names of the libraries that a Linux or a Windows library is linked to."""
    return re.findall(r"^\s*(?:NEEDED|DLL Name:)\s+(\S+)$", run("objdump", "-p", library), re.M)


def _prune_qt(pyside: Path) -> list[Path]:
    """Leaves the modules and the plugins that are used, and gives the libraries they may need."""
    modules = f"Qt({'|'.join(_QT_MODULES.split())})" + r"\.(pyd|abi3\.so)"
    libraries = r".*\.dll|lib.*\.so.*"
    _keep_only(pyside, rf"{modules}|{libraries}|.*\.py|support|plugins|Qt")
    if (qt := pyside / "Qt").exists():  # on Windows, its content is in the folder above
        _keep_only(qt, "lib|plugins")
    (plugins,) = pyside.rglob("plugins")
    for kind in list(plugins.iterdir()):
        for plugin in list(kind.iterdir()):
            name = f"{kind.name}/{plugin.stem.removeprefix('lib')}"
            if not any(re.fullmatch(pattern, name) for pattern in _QT_PLUGINS):
                plugin.unlink()
        if not any(kind.iterdir()):
            kind.rmdir()
    return [
        path
        for path in files_in(pyside)
        if re.fullmatch(libraries, path.name) and plugins not in path.parents
    ]


def _remove_matching(folder: Path, patterns: str, suffix: str = "") -> None:
    for pattern in patterns.split():
        for path in list(folder.glob(pattern + suffix)):
            remove(path)


def _keep_only(folder: Path, pattern: str) -> None:
    for path in list(folder.iterdir()):
        if not re.fullmatch(pattern, path.name):
            remove(path)
