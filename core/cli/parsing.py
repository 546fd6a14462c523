"""argparse, made to refuse in one message and to take values as users type them."""

import argparse
import re
from collections.abc import Callable, Collection, Sequence
from typing import Any, NoReturn, TypeVar

from ..errors import BattenError, one_of
from ..notices import ON, Option

_Value = TypeVar("_Value")

_FLAGS = {"kind": "as", "x_from": "from", "x_to": "to"}  # those not named as their options are
_NEGATIVE = re.compile(r"-[0-9.,]")
_FORMULAS, _SIGNED = ("--against", "--map-x", "--map-y"), re.compile(r"-[^-o]")  # as in -x^2
_AMOUNT = re.compile(r"auto|[-+−]?[0-9.,]+(e[-+]?[0-9]+)?", re.IGNORECASE)


class Parser(argparse.ArgumentParser):
    def __init__(self, prog: str, description: str, **settings: Any) -> None:
        settings |= {"allow_abbrev": False, "formatter_class": argparse.RawDescriptionHelpFormatter}
        super().__init__(prog, description=description, **settings)

    def error(self, message: str) -> NoReturn:
        plain = "".join(c if c.isprintable() else " " for c in message).removeprefix("argument ")
        raise BattenError(f"{plain.rstrip('.')}. See {self.prog} --help.")

    def read(self, argv: Sequence[str]) -> argparse.Namespace:
        return self.parse_args(_joined(argv))


def flag(option: Option) -> str:
    """An option as it is typed on the command line, such as `--x-step` or `--as path`."""
    name = _FLAGS.get(option.name, option.name.replace("_", "-"))
    return f"--{name}" if option.value in (None, ON) else f"--{name} {option.value}"


def typed(parse: Callable[[str], _Value]) -> Callable[[str], _Value]:
    """An argument's type that keeps our own message, which argparse would replace."""

    def convert(text: str) -> _Value:
        try:
            return parse(text)
        except BattenError as error:
            raise argparse.ArgumentTypeError(error.notice.worded(flag)) from None

    return convert


def choice(choices: Collection[str], what: str) -> dict[str, Any]:
    """The settings for an argument that is a key of a table."""
    convert = typed(lambda text: one_of(text.strip().lower(), choices, what))
    return {"type": convert, "metavar": "|".join(choices)}


def _joined(argv: Sequence[str]) -> list[str]:
    """Settles what argparse misreads: `--at -1,2` has a value, and `--smooth FILE` has none."""
    words: list[str] = []
    for word in argv:
        option = words[-1] if words and "--" not in words else ""
        negative = _NEGATIVE.match(word) or (option in _FORMULAS and _SIGNED.match(word))
        if option.startswith("--") and "=" not in option and negative:
            words[-1] = f"{option}={word}"
        elif option == "--smooth" and not _AMOUNT.fullmatch(word):
            words[-1:] = ["--smooth=auto", word]
        else:
            words.append(word)
    return words
