"""The words of a formula. Anything that is not on the lists here is refused."""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

from ...errors import BattenError, quoted
from .taylor import FUNCTIONS

CONSTANTS = {"pi": math.pi, "e": math.e}

_INVERSES = {f"arc{name}": f"a{name}" for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")}
_SPELLINGS = {"**": "^", "ln": "log", "π": "pi", **_INVERSES}
_SPELLINGS |= dict(zip("−–×·⋅÷[]", "--***/()", strict=True))
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ˣ"
_LOWERED = str.maketrans(_RAISED, "0123456789+-x")

_NAMES = sorted(["x", "y", "ln", *CONSTANTS, *FUNCTIONS, *_INVERSES], key=len, reverse=True)
_NAME = re.compile("|".join(_NAMES))
_LEFT_SIDE = re.compile(r"\s*(?:f\s*\(\s*x\s*\)|y)\s*=")
_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+−]?[0-9]+)?)"
    r"|(?P<word>[A-Za-z_]+(?:(?<=[gG])[0-9]+)?)"
    r"|(?P<sign>\*\*|[-+*/^()|√π−–×·⋅÷\[\]])"
    f"|(?P<raised>[{_RAISED}]+)"
    r"|\S"
)


class Token(NamedTuple):
    kind: str  # "number", "end", or the usual spelling of a name or a sign
    text: str  # as typed
    place: int  # of its first character, from 1


def error_at(token: Token, problem: str) -> BattenError:
    place = "the end" if token.kind == "end" else f"character {token.place}"
    return BattenError(f"At {place} of the formula: {problem}")


def tokens(text: str, variables: str = "x") -> list[Token]:
    """The tokens, ending in one of kind "end". An opening `f(x) =` or `y =` is passed over."""
    left_side = _LEFT_SIDE.match(text)
    start = left_side.end() if left_side else 0
    return [*_scan(text[start:], start + 1, variables), Token("end", "", len(text) + 1)]


def _scan(text: str, first_place: int, variables: str) -> Iterator[Token]:
    for found in _TOKEN.finditer(text):
        token = Token(found.lastgroup or "", found[0], first_place + found.start())
        if token.kind == "number":
            yield token
        elif token.kind == "sign":
            yield token._replace(kind=_SPELLINGS.get(token.text, token.text))
        elif token.kind == "word":
            yield from _names(token, variables)
        elif token.kind == "raised":
            yield from (token._replace(kind=kind) for kind in "^(")
            yield from _scan(token.text.translate(_LOWERED), token.place, variables)
            yield token._replace(kind=")")
        else:
            advice = "Write decimals with a point." if token.text == "," else "Remove it."
            raise error_at(token, f"{quoted(token.text)} has no meaning here. {advice}")


def _names(word: Token, variables: str) -> Iterator[Token]:
    """The names in a word, which may run together as in `pix` and `xsin`."""
    found = [
        name for name in _NAME.finditer(word.text.lower()) if name[0] != "y" or "y" in variables
    ]
    if sum(len(name[0]) for name in found) < len(word.text):
        known = ", ".join([*variables, *CONSTANTS, *FUNCTIONS])
        raise error_at(word, f"{quoted(word.text)} is not a known name. Use {known}.")
    for name in found:
        yield Token(_SPELLINGS.get(name[0], name[0]), name[0], word.place + name.start())
