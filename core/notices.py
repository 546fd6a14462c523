"""What Batten has to tell the user, as data that the command line and the window each word."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import IntEnum
from typing import TypeAlias


class Level(IntEnum):
    """How grave a notice is."""

    NOTE = 0  # something was chosen, skipped or changed
    WARNING = 1  # there is a result, but it may not be what the user needs
    ERROR = 2  # there is no result


ON = "on"  # the value that turns a switch on, which as a flag takes none


@dataclass(frozen=True)
class Option:
    """An option that a notice names. With a value, it is a way to settle the notice."""

    name: str  # as a Python keyword: x_step, not the flag
    value: str | None = None  # as a user would type it

    def __str__(self) -> str:
        return self.name if self.value is None else f"{self.name}={self.value!r}"


Part: TypeAlias = "str | Option | Notice"


@dataclass(frozen=True, init=False)
class Notice:
    """A text with options in it. A notice among the parts is spliced in, without its level.

    >>> notice = Notice("The points were sorted. Use ", Option("kind", "path"), " to keep them.")
    >>> str(notice)
    "The points were sorted. Use kind='path' to keep them."
    """

    parts: tuple[str | Option, ...]
    level: Level

    def __init__(self, *parts: Part, level: Level = Level.NOTE) -> None:
        object.__setattr__(self, "parts", tuple(_flattened(parts)))
        object.__setattr__(self, "level", level)

    @property
    def options(self) -> tuple[Option, ...]:
        return tuple(part for part in self.parts if isinstance(part, Option))

    def worded(self, word: Callable[[Option], str]) -> str:
        """The text, with each option spelt by `word`: as a flag, say, or as a control's label."""
        return "".join(word(part) if isinstance(part, Option) else str(part) for part in self.parts)

    def __str__(self) -> str:
        return self.worded(str)


def joined(separator: str, *parts: Part) -> Notice:
    """The parts as one notice, which is as grave as the gravest of them."""
    level = max((part.level for part in parts if isinstance(part, Notice)), default=Level.NOTE)
    return Notice(*[each for part in parts for each in (separator, part)][1:], level=level)


def _flattened(parts: tuple[Part, ...]) -> Iterator[str | Option]:
    for part in parts:
        yield from part.parts if isinstance(part, Notice) else [part]
