"""A command's terminal: results on stdout; notices, errors and progress on stderr."""

import errno
import io
import os
import sys
import time
import unicodedata
from contextlib import suppress
from typing import TextIO

from ..errors import BattenError
from ..notices import Notice, Part
from ..progress import Progress
from .parsing import flag

_PATIENCE = 0.4  # seconds of work before progress is shown
_BAR = 24
_KEPT = ("utf-8", "ascii")  # the encodings of redirected output
_ONE_FOR_ONE = dict(zip("−–′“”·≈⎡⎢⎣⎤⎥⎦◀⋮⋱", '--\'""*~[[[]]]<:\\', strict=True))
_SIGNS = dict(zip("″²³≤≥∞∫⋯", ("''", "^2", "^3", "<=", ">=", "inf", "int ", "..."), strict=True))
_GREEK = {"Σ": "sum", "α": "alpha", "β": "beta", "γ": "gamma", "λ": "lambda", "τ": "tau"}
_IN_ASCII = _ONE_FOR_ONE | _SIGNS | _GREEK


class Console:
    """Notices wait until the command has worked, so that a failure gives one message alone."""

    def __init__(self) -> None:
        self.notices: list[Notice] = []
        self._started, self._shown = time.monotonic(), ""
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper) and stream.encoding not in _KEPT:
                # Windows would give a file or a pipe its code page.
                encoding = stream.encoding if stream.isatty() else "utf-8"
                stream.reconfigure(encoding=encoding, errors="backslashreplace")

    def write(self, text: str) -> None:
        if sys.stdout is None:
            raise BattenError("The output is closed. Give -o a file.")
        if sys.stdout.isatty():
            self._show("")
        try:
            _put(text, sys.stdout)
        except OSError as error:
            if isinstance(error, BrokenPipeError) or error.errno == errno.EINVAL:  # as on Windows
                raise BrokenPipeError from None
            reason = (error.strerror or str(error)).lower()
            raise BattenError(f"The output cannot be written: {reason}.") from None

    def tell(self, *messages: Part) -> None:
        """Writes a line to stderr for each, with its options spelt as flags."""
        self._show("")
        self._to_stderr("".join(f"batten: {Notice(each).worded(flag)}\n" for each in messages))

    def progress(self, task: str) -> Progress:
        """A bar for this task, shown only on a terminal and only once the work proves long."""
        watched = sys.stderr is not None and sys.stderr.isatty()

        def report(fraction: float) -> None:
            if watched and time.monotonic() - self._started > _PATIENCE:
                self._show(f"{task} [{'#' * int(_BAR * fraction):{_BAR}}] {fraction:4.0%}")

        return report

    def _show(self, line: str) -> None:
        if line != self._shown:
            self._to_stderr(f"\r{line:{len(self._shown)}}" + ("" if line else "\r"))
            self._shown = line

    def _to_stderr(self, text: str) -> None:
        if sys.stderr is not None:
            with suppress(OSError):
                _put(text, sys.stderr)


def _put(text: str, stream: TextIO) -> None:
    """What the stream's encoding lacks is spelt in ASCII."""
    encoding = getattr(stream, "encoding", None) or "utf-8"
    if not text.isascii():
        lacking = (c for c in set(text) if not c.encode(encoding, "ignore").decode(encoding))
        text = text.translate({ord(c): _in_ascii(c) for c in lacking})
    try:
        stream.write(text)
        stream.flush()
    except OSError:  # Python flushes its streams at exit, and would report it again
        with suppress(OSError, ValueError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        raise


def _in_ascii(character: str) -> str:
    plain = _IN_ASCII.get(character) or unicodedata.normalize("NFKD", character).replace("−", "-")
    return plain.encode("ascii", "ignore").decode() or "?"
