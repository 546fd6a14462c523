"""The one error that Batten raises for bad input."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager

from .notices import Level, Notice, Part


class BattenError(ValueError):
    """Something that the caller got wrong, with a message fit to show to them.

    The message is given in the parts of a `Notice`, so that it can name options.
    """

    def __init__(self, *parts: Part) -> None:
        self.notice = Notice(*parts, level=Level.ERROR)
        super().__init__(str(self.notice))


@contextmanager
def placed(place: Part) -> Iterator[None]:
    """Puts the place before the message of any error from within."""
    try:
        yield
    except BattenError as error:
        raise BattenError(place, ": ", error.notice) from None


def quoted(value: object, limit: int = 40) -> str:
    """A user's value as a message cites it: in quotes, on one line, and cut short if long."""
    text = str(value)
    shown = "".join(c if c.isprintable() else " " for c in text[:limit])
    return f"“{shown}{'…' if len(text) > limit else ''}”"


def one_of(value: object, choices: Collection[str], what: str) -> str:
    """The value, if it is among the choices. `what` names it with its article: "a method"."""
    if isinstance(value, str) and value in choices:
        return value
    *most, last = choices
    raise BattenError(f"{quoted(value)} is not {what}. Use {', '.join(most)} or {last}.")
