"""The program that reads a workbook, in a process of its own.

calamine holds a sheet as a full rectangle, and ends its process when memory runs out. A single
cell in a far corner can do that, and the editor must outlive it. So this file imports nothing of
Batten's, and starts in a moment.

It is sent the workbook's path, and answers with the sheets. Then it is sent a sheet's index, and
answers with its cells as tab-separated text. Each message follows a line with its length.
"""

import json
import os
import sys
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from typing import IO, Any

DAMAGED, LOCKED, TOO_LARGE, NO_MEMORY = 10, 11, 12, 13  # exit statuses


def send(pipe: IO[bytes], message: bytes) -> None:
    pipe.write(b"%d\n" % len(message))
    pipe.write(message)
    pipe.flush()


def receive(pipe: IO[bytes]) -> bytes:
    length = int(pipe.readline() or -1)
    if length < 0 or len(message := pipe.read(length)) < length:
        raise EOFError
    return message


def serve(mark: str, max_text: int, max_memory: int) -> int:
    from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

    with suppress(ImportError, ValueError, OSError):  # Windows has no cap, or there is a lower one
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (max_memory, max_memory))
    try:
        book = CalamineWorkbook.from_path(os.fsdecode(receive(sys.stdin.buffer)))
        sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        listed = [(sheet.name, sheet.visible == SheetVisibleEnum.Visible) for sheet in sheets]
        send(sys.stdout.buffer, json.dumps(listed).encode())
        while True:
            name = sheets[int(receive(sys.stdin.buffer))].name
            send(sys.stdout.buffer, _sheet_text(book.get_sheet_by_name(name), mark, max_text))
    except PasswordError:
        return LOCKED
    except OverflowError:
        return TOO_LARGE
    except BaseException as error:  # a panic in Rust is no `Exception`
        return NO_MEMORY if isinstance(error, MemoryError) or "limit" in str(error) else DAMAGED


def _sheet_text(sheet: Any, mark: str, max_text: int) -> bytes:
    if sheet.start is None:
        return b""
    text, indent = bytearray(), "\t" * sheet.start[1]
    timed: set[int] | None = None
    for row in sheet.iter_rows():
        for i, value in enumerate(row):
            # A time of 24:00 or later comes as one of the first days of the workbook's calendar.
            if isinstance(value, date) and value.year in (1900, 1904) and value.month < 3:
                timed = _timed_columns(sheet) if timed is None else timed
                row[i] = _since_epoch(value) if i in timed else value
        line = indent + "\t".join([_cell_text(value, mark) for value in row])
        text += line.rstrip("\t").encode(errors="replace") + b"\n"
        if len(text) > max_text:  # a shared text counts each time that it is used
            raise OverflowError
    return bytes(text)


def _timed_columns(sheet: Any) -> set[int]:
    rows = sheet.iter_rows()
    return {i for row in rows for i, value in enumerate(row) if isinstance(value, time)}


def _since_epoch(value: date) -> timedelta:
    moment = value if isinstance(value, datetime) else datetime.combine(value, time())
    return moment - (datetime(1899, 12, 31) if value.year == 1900 else datetime(1904, 1, 1))


def _cell_text(value: Any, mark: str) -> str:
    if isinstance(value, float):
        text = repr(value).removesuffix(".0").replace(".", mark)
        return text + "0" if text[-4:-3] == mark and "e" not in text else text  # never a thousand
    if isinstance(value, timedelta):
        minutes, rest = divmod(abs(value), timedelta(minutes=1))
        clock = time(0, minutes % 60, rest.seconds, rest.microseconds).isoformat()
        return f"{'-' if value < timedelta() else ''}{minutes // 60}{clock[2:]}"
    text = " ".join(str(value).split())
    return '"' + text.replace('"', '""') + '"' if '"' in text else text


if __name__ == "__main__":
    sys.exit(serve(sys.argv[1], int(sys.argv[2]), int(sys.argv[3])))
