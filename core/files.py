"""Reading files within a limit, and writing them whole or not at all."""

import os
import shutil
import stat
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from . import file_names
from .errors import BattenError

MAX_FILE_BYTES = 2**30

_CLOSE_IT = "If it is open in another program, such as Excel, close it there and try again."
_PAUSES = 0.02, 0.05, 0.1, 0.3  # seconds; on Windows a virus scanner holds a new file for a moment
_LONGEST_PATH = 259  # on Windows, unless it has been set to allow more

Stamp = tuple[int, int, int] | None


def read_bytes(path: Path, limit: int | None = None) -> bytes:
    """A file's content, or an error that says why there is none to be had."""
    limit = limit or MAX_FILE_BYTES
    too_large = f"{path}: the file is larger than the limit of {limit >> 20:,} MB."
    try:
        if (fault := file_names.name_fault(path)) and not path.is_file():
            raise BattenError(f"{path} cannot be read: {fault}.")
        if path.is_dir():
            raise BattenError(f"{path} is a folder. Choose a file.")
        with path.open("rb") as file:
            status = os.fstat(file.fileno())
            if status.st_size > limit:
                raise BattenError(too_large)
            if stat.S_ISREG(status.st_mode):
                return file.read()
            content = bytearray()  # a pipe or a device, which may never end
            while chunk := file.read(2**20):
                content += chunk
                if len(content) > limit:
                    raise BattenError(too_large)
            return bytes(content)
    except FileNotFoundError:
        raise BattenError(f"{path}: there is no such file.") from None
    except OSError as error:
        locked = file_names.WINDOWS and isinstance(error, PermissionError)
        advice = f" {_CLOSE_IT}" if locked else ""
        raise BattenError(f"{path} cannot be read: {_reason(error)}.{advice}") from None


@contextmanager
def atomic_write(path: Path) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` only once it is complete and on disk.

    An error, a full disk or a kill leaves the old file as it was. A symbolic link is followed,
    and the old file's permissions are kept.
    """
    if fault := file_names.name_fault(path):
        raise BattenError(f"{path} cannot be written: {fault}. Choose another name.")
    draft = None
    try:
        if path.is_dir():
            raise BattenError(f"{path} is a folder. Give the name of a file.")
        if path.exists() and not path.is_file():
            raise BattenError(f"{path} is not an ordinary file. Choose another name.")
        target = Path(os.path.realpath(path))
        if not target.parent.is_dir():
            raise BattenError(f"{path} cannot be written: there is no folder {path.parent}.")
        if target.exists() and not os.access(target, os.W_OK):
            raise BattenError(f"{path} is read-only. Choose another name.")
        draft = target.with_name(f".batten-{os.urandom(6).hex()}.part")
        with draft.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):  # there is no old file, or this file system has no permissions
            shutil.copymode(target, draft)
        try:
            _replace(draft, target)
        except PermissionError:  # Windows locks a file that is open
            raise BattenError(f"{path} cannot be replaced. {_CLOSE_IT}") from None
    except OSError as error:
        raise BattenError(
            f"{path} cannot be written: {_reason(error)}. Choose another place."
        ) from None
    finally:
        if draft is not None:
            with suppress(OSError):
                draft.unlink()


def stamp_of(path: Path) -> Stamp:
    """What changes whenever a file is written."""
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino


def same_file(one: Path, other: Path) -> bool:
    """Names can differ by a link, and on macOS and Windows by case."""
    try:
        return one.samefile(other)
    except (OSError, ValueError):
        return False


def _replace(draft: Path, target: Path) -> None:
    for pause in _PAUSES if file_names.WINDOWS else ():
        with suppress(PermissionError):
            draft.replace(target)
            return
        time.sleep(pause)
    draft.replace(target)


def _reason(error: OSError) -> str:
    longest = max(len(str(name)) for name in (error.filename, error.filename2))
    if file_names.WINDOWS and isinstance(error, FileNotFoundError) and longest > _LONGEST_PATH:
        return "its path is too long for Windows"
    return (error.strerror or str(error)).lower().rstrip(".")
