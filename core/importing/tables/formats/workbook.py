"""The sheets of an .xlsx, .xls, .xlsb or .ods workbook, as rows of typed cells."""

import io
import marshal
import re
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from ....errors import BattenError
from ....notices import Notice
from ....progress import Progress
from ..capacity import MAX_UNPACKED_BYTES, MAX_WORKBOOK_MEMORY
from ..table.source import CellSource
from . import workbook_process
from .hidden_columns import hidden_columns
from .signatures import OLD_OFFICE, refuse_known_container
from .workbook_process import DAMAGED, LOCKED, NO_MEMORY, TOO_LARGE, receive, send

_OFFICE_STREAMS = ("EncryptedPackage", "WordDocument", "PowerPoint Document")
_BYTES_A_SECOND = 2e6  # only to pace the progress bar, since calamine reports none
# The process finds its libraries where this one does, and nowhere else.
_START = """import runpy, sys
sys.path[:] = sys.argv[4:]
runpy.run_path(sys.argv.pop(1), run_name="__main__")"""
_TOO_EARLY = (
    "dates before 1900 cannot be read from this kind of workbook. Save it as .ods or as CSV."
)
# How the process ends if memory runs out: by SIGABRT, by SIGKILL, or by an abort on Windows.
_OUT_OF_MEMORY = (-6, -9, 0xC0000409)
_FAULTS = {
    DAMAGED: "is a damaged workbook. Open it in a spreadsheet, and save it again",
    LOCKED: "is protected by a password. Save a copy without one",
    TOO_LARGE: f"unpacks to more than the limit of {MAX_UNPACKED_BYTES >> 20} MB. "
    "Save the sheet as CSV",
    NO_MEMORY: "needs more memory than is free, or than the limit of "
    f"{MAX_WORKBOOK_MEMORY >> 20:,} MB. Delete any cells far from the table, or save it as CSV",
    1: "cannot be read, as python-calamine does not start. Install it again, or save as CSV",
}


class Workbook:
    """A workbook whose sheets are unpacked only when they are asked for."""

    def __init__(
        self, process: "subprocess.Popen[bytes]", path: Path, name: str, progress: Progress
    ) -> None:
        self._process, self.name, self._progress = process, name, progress
        self._waited, self._expected = 0.0, 0.1 + path.stat().st_size / _BYTES_A_SECOND
        sheets = marshal.loads(self._ask(bytes(path)))
        self._path = path
        self.names = tuple(name for name, _ in sheets)
        self.visible = [i for i, (_, visible) in enumerate(sheets) if visible]

    @property
    def lacks_values(self) -> bool:
        """Whether it has formulas that were never calculated, as some libraries write them."""
        with (
            suppress(KeyError, zipfile.BadZipFile),
            zipfile.ZipFile(self._path) as archive,
            archive.open("xl/worksheets/sheet1.xml") as sheet,
        ):
            return re.search(rb"</f>(?:<v ?/>|<v></v>|</c>)", sheet.read(2**20)) is not None
        return False

    def source(self, index: int) -> tuple[CellSource, list[Notice]]:
        """A sheet's cells, and notices of those that could not be read."""
        name = self.name if len(self.names) == 1 else f"{self.name} [{self.names[index]}]"
        rows, lost = marshal.loads(self._ask(b"%d" % index))
        source = CellSource(rows, name, "tab")
        source.has_comments, source.hidden = True, hidden_columns(self._path, self.names[index])
        return source, [Notice(f"{source.place(lost)}: {_TOO_EARLY}")] if lost else []

    def _ask(self, request: bytes) -> bytes:
        def exchange() -> bytes:
            assert self._process.stdin and self._process.stdout
            send(self._process.stdin, request)
            return receive(self._process.stdout)

        with ThreadPoolExecutor(1) as pool:
            answer = pool.submit(exchange)
            try:
                while not wait([answer], 0.05).done:
                    self._waited += 0.05
                    self._progress(self._waited / (self._waited + self._expected))
                return answer.result()
            except (EOFError, OSError):
                status = self._process.wait()
                fault = _FAULTS.get(
                    NO_MEMORY if status in _OUT_OF_MEMORY else status,
                    f"cannot be read, as its reader stopped with the status {status}. "
                    "Try again, or save it as CSV",
                )
                raise BattenError(f"{self.name} {fault}.") from None
            except BaseException:
                self._process.kill()
                raise


@contextmanager
def open_workbook(content: bytes, name: str, progress: Progress) -> Iterator[Workbook]:
    suffix = _true_suffix(content, name)
    with ExitStack() as stack:
        try:
            # On Windows a virus scanner may still hold the copy when it is to be removed.
            folder = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
            # calamine says why it cannot read a file only if a suffix has told it the format.
            copy = Path(stack.enter_context(folder), f"book{suffix}")
            copy.write_bytes(content)
            process = stack.enter_context(_started())
        except OSError as error:
            raise BattenError(f"{name} cannot be unpacked: {error.strerror}.") from None
        yield Workbook(process, copy, name, progress)


@contextmanager
def _started() -> Iterator["subprocess.Popen[bytes]"]:
    arguments = [workbook_process.__file__, MAX_UNPACKED_BYTES, MAX_WORKBOOK_MEMORY]
    process = subprocess.Popen(
        [sys.executable, "-I", "-c", _START, *map(str, [*arguments, *sys.path])],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )
    try:
        yield process
    finally:
        process.kill()
        process.wait()
        with suppress(OSError), process:  # closes the pipes, with whatever was still to be sent
            pass


def _true_suffix(content: bytes, name: str) -> str:
    """Refuses what is no workbook, or is too large."""
    if content.startswith(OLD_OFFICE):
        streams = [s for s in ("Workbook", *_OFFICE_STREAMS) if s.encode("utf-16-le") in content]
        if "Workbook" not in streams:
            refuse_known_container(streams, name)
        return ".xls"
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            parts = archive.infolist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        raise BattenError(f"{name} {_FAULTS[DAMAGED]}.") from None
    if sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES:
        raise BattenError(f"{name} {_FAULTS[TOO_LARGE]}.")
    names = [part.filename for part in parts]
    if any(part.lower().startswith(("xl/", "xl\\")) for part in names):
        return ".xlsb" if "xl/workbook.bin" in names else ".xlsx"
    if b"opendocument.spreadsheet" in content[:200] or name.lower().endswith(".ods"):
        return ".ods"
    refuse_known_container(names, name)
    raise BattenError(f"{name} is a ZIP archive, and no workbook. Unpack it first.")
