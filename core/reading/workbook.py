"""The sheets of an .xlsx workbook, as tab-separated text for the reader of any other table."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from itertools import islice
from typing import Any

from ..errors import BattenError
from ..progress import Cancelled, Progress, silent
from .limits import MAX_UNPACKED_BYTES
from .source import Source

SIGNATURE = b"PK\x03\x04"
_SHEET_ROWS = 2**20  # all that the format allows


class Workbook:
    """A workbook whose sheets are unpacked only as far as they are read."""

    def __init__(self, content: bytes, name: str, decimal: str | None) -> None:
        import openpyxl

        self._mark = "," if decimal == "comma" else "."  # true numbers must match those in text
        self._name = name
        with self._translating_errors():
            self._check_archive(content)
            book = openpyxl.load_workbook(
                io.BytesIO(content), read_only=True, data_only=True, keep_links=False
            )
            self._sheets = book.worksheets
            self.names = tuple(str(sheet.title) for sheet in self._sheets)
            self.visible = [i for i, s in enumerate(self._sheets) if s.sheet_state == "visible"]
            self._lengths = [sheet.max_row or _SHEET_ROWS for sheet in self._sheets]

    def source(self, index: int, rows: int | None = None, progress: Progress = silent) -> Source:
        """A sheet, or its first rows."""
        lines: list[str] = []
        size = 0
        with self._translating_errors():
            sheet = self._sheets[index]
            sheet.reset_dimensions()  # some programs state them wrongly
            for row in islice(sheet.iter_rows(values_only=True), rows):
                if len(lines) % 256 == 0:
                    progress(min(1.0, len(lines) / self._lengths[index]))
                lines.append("\t".join(_cell_text(cell, self._mark) for cell in row).rstrip("\t"))
                size += len(row) + len(lines[-1])  # a shared text counts each time it is used
                if size > MAX_UNPACKED_BYTES:
                    raise self._too_large()
                if len(lines) > _SHEET_ROWS:
                    raise BattenError(f"{self._name} has more rows than a workbook may hold.")
        name = self._name if len(self.names) == 1 else f"{self._name} [{self.names[index]}]"
        return Source("\n".join(lines), name, "row")

    def _check_archive(self, content: bytes) -> None:
        # zipfile gives no more of a part than its stated size, so that size can be trusted.
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            parts = archive.infolist()
        if sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES:
            raise self._too_large()
        if not any(re.fullmatch(r"xl/workbook\d*\.xml", part.filename) for part in parts):
            raise BattenError(f"{self._name} is not an .xlsx workbook. Save it as .xlsx or CSV.")

    def _too_large(self) -> BattenError:
        return BattenError(
            f"{self._name} unpacks to more than the limit of {MAX_UNPACKED_BYTES >> 20} MB. "
            "Save the sheet as CSV."
        )

    @contextmanager
    def _translating_errors(self) -> Iterator[None]:
        """openpyxl warns of features that it drops, and fails on damage in any number of ways."""
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                yield
        except (BattenError, Cancelled, MemoryError):
            raise
        except Exception:
            raise BattenError(
                f"{self._name} is a damaged workbook. Open it in a spreadsheet, and save it again."
            ) from None


def _cell_text(value: Any, mark: str) -> str:
    if value is None:
        return ""
    if isinstance(value, float):
        text = repr(value).replace(".", mark)
        return text + "0" if text[-4:-3] == mark and "e" not in text else text  # never a thousand
    if isinstance(value, timedelta):
        minutes, seconds = divmod(value.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"
    text = " ".join(str(value).split())
    return '"' + text.replace('"', '""') + '"' if '"' in text else text
