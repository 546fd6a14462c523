"""From a file's bytes to its text."""

import codecs
import re
from typing import NamedTuple

from ....errors import BattenError, quoted
from ....notices import Notice, Option
from ..options import NeedsOption

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_STRAY_ZEROS = 2  # more zero bytes than this near the top are no accident
_HEAD = 2**16  # the bytes from which an encoding is guessed


class Decoded(NamedTuple):
    text: str
    notices: tuple[Notice, ...] = ()


def decode(content: bytes, name: str, encoding: str | None) -> Decoded:
    """The text of a file, in the given encoding or the likeliest."""
    known = encoding or _declared_encoding(content[:_HEAD])
    try:
        return Decoded(_decode_strictly(content, known or "utf-8"))
    except LookupError:
        raise NeedsOption(
            f"{quoted(known)} is not an encoding. Use one such as utf-8, utf-16 or cp1252.",
            option="encoding",
        ) from None
    except ValueError:
        if known:
            advice = Notice("Name its encoding with ", Option("encoding"), ".")
            raise NeedsOption(f"{name} is not valid {known}. ", advice, option="encoding") from None
    page = _code_page(content[:_HEAD])
    advice = Notice("If names look wrong, use ", Option("encoding"), ".")
    notice = Notice(f"{name} is not UTF-8, so it was read as {page}. ", advice)
    return Decoded(content.decode(page, errors="replace"), (notice,))


def plain_lines(text: str, name: str) -> str:
    """The text with one kind of line end, and without the marks that begin and pad a file."""
    text = text.replace("\ufeff", "").rstrip("\0\x1a")
    if text.count("\0", 0, 1024) > _STRAY_ZEROS:
        raise BattenError(f"{name} is not a table: it holds binary data. Export it as CSV.")
    if "\x1b[" in text:
        text = re.sub(r"\x1b\[[0-9;]*[mK]", "", text)  # a terminal's colours
    text = text.replace("\0", "\ufffd")  # spoils only its own cell
    if "\r" in text:
        # Two returns are what a Windows program leaves when it translates line ends twice.
        doubled = "\r\r\n" in text[:_HEAD]
        text = text.replace("\r\r\n" if doubled else "\r\n", "\n")
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text


def _decode_strictly(content: bytes, encoding: str) -> str:
    "".encode(encoding)  # refuses codecs that are not for text, such as zlib
    return content.decode(encoding)


def _declared_encoding(head: bytes) -> str | None:
    """The encoding that a byte-order mark names, or UTF-16 where every other byte is zero."""
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 > 4 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _code_page(head: bytes) -> str:
    """Cyrillic has whole words of high bytes, where Western text has one here and there."""
    return "cp1251" if re.search(rb"[\xc0-\xff][\xe0-\xff]{3}", head) else "cp1252"
