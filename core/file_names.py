"""What Windows makes of a file's name: the names that it forbids, and its wildcards."""

import glob
import os
import re
from pathlib import Path, PurePath

from .errors import BattenError, quoted

WINDOWS = os.name == "nt"

_FORBIDDEN = re.compile(r'[<>:"|?*\0-\x1f]')
_DEVICE = re.compile(r"(CON|PRN|AUX|NUL|CONIN\$|CONOUT\$|(COM|LPT)[1-9¹²³]) *(\.|$)", re.IGNORECASE)
_NAMED = 3  # of the files that a wildcard matches


def name_fault(path: PurePath) -> str | None:
    """Why no file can have this name here. Windows would write to a device or to another name."""
    if not WINDOWS:
        return None
    for part in path.parts[bool(path.anchor) :]:
        if sign := _FORBIDDEN.search(part):
            what = quoted(sign[0]) if sign[0].isprintable() else "a control character"
            return f"Windows does not allow {what} in a name"
        if device := _DEVICE.match(part):
            return f"Windows keeps the name {device[1].upper()} for a device"
        if part != ".." and part.endswith((".", " ")):
            return "Windows does not allow a name to end in a dot or a space"
    return None


def matching_file(path: Path) -> Path:
    """The one file that a name with `*` or `?` stands for. Windows' shells leave that to us."""
    pattern = str(path)
    if not (WINDOWS and any({"*", "?"} & set(part) for part in path.parts[bool(path.anchor) :])):
        return path
    found = sorted(filter(os.path.isfile, glob.glob(pattern.replace("[", "[[]"))))  # noqa: PTH207
    if not found:
        raise BattenError(f"{path}: no file matches.")
    if len(found) > 1:
        names = ", ".join(found[:_NAMED]) + ", …" * (len(found) > _NAMED)
        raise BattenError(
            f"{path} matches {len(found):,} files ({names}), and Batten takes one at a time. "
            f'Name one, or use a loop, as in: for %f in ({path}) do batten export "%f" -o '
            '"%~nf.svg"'
        )
    return Path(found[0])
