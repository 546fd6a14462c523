"""The Linux download: an archive of a folder that runs from wherever it is put."""

import os
import tarfile
from pathlib import Path

from .folder import fill
from .interpreter import LINUX
from .tools import BATTEN_VERSION, run

# The shell reads this as far as `exec`, and to Python those lines are a string.
_LAUNCHER = """\
#!/bin/sh
''':'
# The bundled X11 libraries would look for the system's data in the place where they were built.
export XKB_CONFIG_ROOT="${{XKB_CONFIG_ROOT:-/usr/share/X11/xkb}}"
export XLOCALEDIR="${{XLOCALEDIR:-/usr/share/X11/locale}}"
export XCURSOR_PATH="${{XCURSOR_PATH:-~/.local/share/icons:~/.icons:/usr/share/icons}}"
self=$(readlink -f "$0")
exec "${{self%/*}}/python/bin/python3" -I "$self" "$@"
'''
import sys

import batten.packed

batten.packed.use()
sys.exit(batten.{function}())
"""
_README = """\
Batten, a desktop editor for cubic splines

  ./batten                    opens the editor. Help > Manual has the rest
  ./batten --add-to-desktop   puts it in your menu. Do that again if you move this folder
  ./batten --help             lists the commands

To remove it, run ./batten --remove-from-desktop, and delete this folder.
"""


def build(scratch: Path, destination: Path) -> Path:
    folder = scratch / "batten"
    python = fill(folder, LINUX)
    run("strip", "--strip-debug", (python.home / "bin/python3").resolve())
    for library in python.home.glob("lib/libx*"):  # Qt looks only beside itself and in the system
        link = python.site_packages / "PySide6/Qt/lib" / library.name
        link.symlink_to(os.path.relpath(library, link.parent))
    write_launchers(folder)
    (folder / "README.txt").write_text(_README)
    example = python.site_packages / "batten/resources/examples/fan.batten"
    run(folder / "batten", "export", example, "-o", scratch / "proof.dxf")

    download = destination / f"batten-{BATTEN_VERSION}-linux-x86_64.tar.xz"
    with tarfile.open(download, "w:xz", preset=3) as archive:
        archive.add(folder, folder.name, filter=_anonymous)
    return download


def write_launchers(folder: Path) -> None:
    for name, function in ("batten", "run"), ("batten-gui", "run_gui"):
        (folder / name).write_text(_LAUNCHER.format(function=function))
        (folder / name).chmod(0o755)


def _anonymous(member: tarfile.TarInfo) -> tarfile.TarInfo:
    """Readable by everyone, and with nothing of the user who built it."""
    member.uid, member.gid, member.uname, member.gname = 0, 0, "", ""
    member.mode = 0o755 if member.isdir() or member.mode & 0o100 else 0o644
    return member
