"""The program that reads a workbook, in a process of its own.

calamine holds a sheet as a full rectangle, and ends its process when memory runs out. A single
cell in a far corner can do that, and the editor must outlive it. So this file imports nothing of
Batten's, and starts in a moment.

It is sent the workbook's path, and answers with the sheets. Then it is sent a sheet's index, and
answers with its rows of typed cells. Each message follows a line with its length.
"""

import marshal
import math
import os
import struct
import sys
from datetime import date, datetime, time, timedelta
from typing import IO, Any

DAMAGED, LOCKED, TOO_LARGE, NO_MEMORY = 10, 11, 12, 13  # exit statuses

# Windows' JOBOBJECT_EXTENDED_LIMIT_INFORMATION, in which only LimitFlags and ProcessMemoryLimit
# are set. The flags are for that limit, and for no dialog if the process crashes.
_JOB_LIMITS, _EXTENDED_LIMITS, _JOB_FLAGS = struct.Struct("16x I 92x Q 24x"), 9, 0x100 | 0x400


def send(pipe: IO[bytes], message: bytes) -> None:
    pipe.write(b"%d\n" % len(message))
    pipe.write(message)
    pipe.flush()


def receive(pipe: IO[bytes]) -> bytes:
    length = int(pipe.readline() or -1)
    if length < 0 or len(message := pipe.read(length)) < length:
        raise EOFError
    return message


def cap_memory(limit: int) -> bool:
    """Keeps this process to so many bytes, and gives whether the system agreed."""
    if sys.platform == "win32":
        import ctypes

        kernel, handle = ctypes.WinDLL("kernel32"), ctypes.c_void_p
        kernel.CreateJobObjectW.restype = kernel.GetCurrentProcess.restype = handle
        job, limits = (
            handle(kernel.CreateJobObjectW(None, None)),
            _JOB_LIMITS.pack(_JOB_FLAGS, limit),
        )
        return bool(
            kernel.SetInformationJobObject(job, _EXTENDED_LIMITS, limits, len(limits))
            and kernel.AssignProcessToJobObject(job, handle(kernel.GetCurrentProcess()))
        )
    import resource

    try:
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (limit, limit))
    except (ValueError, OSError):  # there is a lower cap already
        return False
    return True


def serve(max_text: int, max_memory: int) -> int:
    from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

    cap_memory(max_memory)
    try:
        book = CalamineWorkbook.from_path(os.fsdecode(receive(sys.stdin.buffer)))
        sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        listed = [(sheet.name, sheet.visible == SheetVisibleEnum.Visible) for sheet in sheets]
        send(sys.stdout.buffer, marshal.dumps(listed))
        while True:
            name = sheets[int(receive(sys.stdin.buffer))].name
            send(sys.stdout.buffer, marshal.dumps(_rows(book.get_sheet_by_name(name), max_text)))
    except PasswordError:
        return LOCKED
    except OverflowError:
        return TOO_LARGE
    except BaseException as error:  # a panic in Rust is no `Exception`
        return NO_MEMORY if isinstance(error, MemoryError) or "limit" in str(error) else DAMAGED


def _rows(sheet: Any, max_text: int) -> tuple[list[list[Any]], list[int]]:
    """The cells, and the rows whose dates are before 1900, which calamine gives as 00:00."""
    if sheet.start is None:
        return [], []
    rows, lost, size, indent = list[list[Any]](), [], 0, [""] * sheet.start[1]
    is_dated: dict[int, bool] = {}
    for row in sheet.iter_rows():
        while row and row[-1] == "":
            row.pop()
        for i, value in enumerate(row):
            if type(value) is float and math.isfinite(value):
                continue
            if isinstance(value, time) or _is_near_epoch(value):
                is_dated = is_dated or _dated_columns(sheet)
                if is_dated[i] and value == time():
                    value = "(before 1900)"
                    lost.append(len(rows))
                elif isinstance(value, date) and not is_dated[i]:
                    value = _since_epoch(value)
            row[i] = _cell(value)
            size += len(value) if isinstance(value, str) else 0
        rows.append(indent + row if row else [])
        size += len(rows[-1])
        if size > max_text:  # a shared text counts each time that it is used
            raise OverflowError
    return rows, lost


def _is_near_epoch(value: Any) -> bool:
    """Whether a date may be a time of 24:00 or later, which comes as a calendar's first days."""
    return isinstance(value, date) and value.year in (1900, 1904) and value.month < 3


def _dated_columns(sheet: Any) -> dict[int, bool]:
    """For each column with dates or times, whether it holds dates and not times of day."""
    dates, times = set(), set()
    for row in sheet.iter_rows():
        dates |= {i for i, v in enumerate(row) if isinstance(v, date) and not _is_near_epoch(v)}
        times |= {i for i, v in enumerate(row) if isinstance(v, time)}
    return {i: i in dates or i not in times for i in range(sheet.total_width + 1)}


def _since_epoch(value: date) -> timedelta:
    return _moment(value) - (datetime(1899, 12, 31) if value.year == 1900 else datetime(1904, 1, 1))


def _moment(value: date) -> datetime:
    return value if isinstance(value, datetime) else datetime.combine(value, time())


def _cell(value: Any) -> str | float | tuple[str, float, str]:
    """Text, a number, or a date or a time with its kind, its seconds and its text."""
    if isinstance(value, date):
        return "date", (_moment(value) - datetime(1970, 1, 1)).total_seconds(), str(value)
    if isinstance(value, time):
        value = datetime.combine(date.min, value) - datetime.min
    if isinstance(value, timedelta):
        minutes, rest = divmod(abs(value), timedelta(minutes=1))
        clock = time(0, minutes % 60, rest.seconds, rest.microseconds).isoformat()
        sign = "-" * (value < timedelta())
        return "clock", value.total_seconds(), f"{sign}{minutes // 60}{clock[2:]}"
    return float(value) if type(value) is int else str(value)


if __name__ == "__main__":
    sys.exit(serve(int(sys.argv[1]), int(sys.argv[2])))
