"""The nested lists in JSON or in source code of any language. Nothing is evaluated."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from json import loads

from ....progress import Progress
from ..cells.contents import cell_type, is_value

_TOKEN = re.compile(
    r"""
    (?: [^\S\n]+ | /\*.*?(?:\*/|\Z) | \#\ *define\b  # what parts the tokens
      | (?:\#|//|%(?![,;)\]]))[^\n]*  # a comment
      | (?:(?<!\n\ )\.\.\.|\\)\ *(?:%[^\n]*)?\n  # a line that is continued
    )*
    (?: (?P<text>"(?:[^"\\\n]|\\.)*"?|(?<![\w)\]])'(?:[^'\\\n]|\\.)*'?)
      | (?P<row>\[\s*NUMBER(?:,\s*NUMBER){1,2}\s*\](?!'))  # only for speed
      | (?P<open>[(\[{]) | (?P<close>[)\]}]'?) | (?P<end>[,;\n]|\Z)
      | (?P<assign>:=|<-|[-=]>|[:=])
      | (?P<word>[-\d.T]{1,20}:-?[\d.]{1,20}:-?[\d.]+Z?  # a time, or a range
        | (?:(?<=[=(\[])|(?<==\ ))-?\d{1,9}:\d+
        | (?:[^\s,;:=()\[\]{}"\#/]|/(?![/*]))+|.)
    )""".replace("NUMBER", r"-?\d[-+\d.eE]*(?<=[\d.])"),
    re.VERBOSE | re.DOTALL,
)
_SUFFIXED = re.compile(r"([-+]?[\d._]*\d\.?(?:[eE][-+]?\d+)?)(?:[fFdDlLuU]{0,3}|_?[fiu]\d\d)")
_CAST = re.compile(r"(?:\w+\.)?(?:u?int|float|double|Decimal)\d*")
_FUNCTION = re.compile(r"\b(?:log\d*|exp|sqrt|sin|cos|tan|abs|cumsum|radians|degrees|\w+2\w+)$")
_OPERATOR = re.compile(r"\.?[-+*/^]|.*[*/^]$")
_MAX_DEPTH = 60


@dataclass(slots=True)
class LiteralItem:
    """A cell, or a list in brackets."""

    text: str = ""  # of a list, the word before its bracket and that bracket, such as "array("
    items: "list[LiteralItem] | None" = None
    key: str = ""  # the name that it is given
    after: str = ""  # the marks since the item before: commas, semicolons and line ends
    computed: bool = False  # arithmetic is applied to the list


@dataclass
class _Open:
    """A list that is being read, with the words and lists since its last comma."""

    owner: LiteralItem
    items: list[LiteralItem] = field(default_factory=list)
    parts: list[LiteralItem] = field(default_factory=list)
    key: str = ""
    after: str = ""
    waiting: bool = False  # the key ended its line, so it has a value below or is a heading

    def assign(self) -> None:
        """What came before is a name, as in `const float x[5] =`, or a type after a name."""
        if len(self.parts) > 1 and is_value(self.parts[0].text):  # as in x=1 y=2
            last = self.parts.pop()
            self.end("")
            self.parts = [last]
        lists = [part for part in self.parts if part.items is not None]
        names = [part.text[:-1] for part in lists] + [part.text for part in self.parts[-1:]]
        name = next(filter(None, names), "")
        self.key, self.waiting = "" if self.waiting else self.key, False
        self.key, self.parts = self.key or (name if is_value(name) else name.lstrip(".")), []

    def end(self, mark: str) -> None:
        if mark == "\n" and self.key and not self.parts:
            self.waiting = True
            return
        for item in _values(self.parts):
            item.key, item.after = self.key or item.key, self.after
            self.items.append(item)
            self.after = ""
        self.parts, self.key, self.after, self.waiting = [], "", self.after[-3:] + mark, False


def parse(text: str, progress: Progress) -> LiteralItem | None:
    """The whole text as one list; None if it nests too deeply. Open brackets close at its end."""
    stack, word_end = [_Open(LiteralItem())], -1

    def close() -> None:
        done = stack.pop()
        done.end("")
        done.owner.items = done.items
        done.owner.computed = any(item.computed and item.items is None for item in done.items)

    for count, match in enumerate(_TOKEN.finditer(text)):
        if count % 8192 == 0:
            progress(match.start() / (len(text) + 1))
        kind, top = match.lastgroup or "", stack[-1]
        token = match[kind]
        if kind == "word":
            top.parts.append(LiteralItem(_plain(token)))
            word_end = match.end()
        elif kind == "end":
            top.end(token)
        elif kind == "text":
            top.parts.append(LiteralItem(_unquoted(token)))
        elif kind == "assign":
            top.assign()
        elif kind in ("open", "row"):
            called = top.parts.pop().text if word_end == match.start(kind) else ""
            top.parts.append(LiteralItem(called + token[0]))
            if kind == "row":
                top.parts[-1].items = [LiteralItem(cell.strip()) for cell in token[1:-1].split(",")]
                continue
            stack.append(_Open(top.parts[-1]))
            if len(stack) > _MAX_DEPTH:
                return None
        elif len(stack) > 1:
            close()
    root = stack[0].owner
    while stack:
        close()
    return root


def _values(parts: list[LiteralItem]) -> Iterator[LiteralItem]:
    """The items between two commas. An expression stays one cell of text, which is no number."""
    for part in parts:
        if part.items and part.text.endswith("("):
            _unwrap(part, part.items)
    if len(parts) < 2:
        yield from parts
        return
    words = [part for part in parts if part.items is None]
    operators = words[1:] if parts[0].text == "-" and len(words) < len(parts) else words  # a bullet
    computed = any(_OPERATOR.match(w.text) and cell_type(w.text) != "number" for w in operators)
    if len(words) < len(parts):
        for part in parts:
            if part.items is not None:
                part.computed |= computed
                yield part
    elif computed or any(cell_type(word.text) == "text" for word in words[-1:]):
        yield LiteralItem(" ".join(word.text for word in words))
    else:
        yield from words


def _unwrap(call: LiteralItem, arguments: list[LiteralItem]) -> None:
    """Puts the argument in place of a call such as `array([1, 2], float)` or `float(1)`."""
    first, name = arguments[0], call.text[:-1]
    if first.key or any(item.items is not None or is_value(item.text) for item in arguments[1:]):
        return
    if first.items is not None:
        call.computed = first.computed or bool(_FUNCTION.search(name))
        call.text, call.items = first.text, first.items
    elif len(arguments) == 1:
        call.computed = name.isupper() and is_value(first.text)  # a macro, which often only scales
        is_cast = not name or _CAST.fullmatch(name) or call.computed
        call.text, call.items = first.text if is_cast else f"{name}({first.text})", None


def _plain(word: str) -> str:
    """A number without what a language adds to it: 1.5f, 10UL, 1_000."""
    if word[-1].isdigit() and "_" not in word and "f" not in word:
        return word
    match = _SUFFIXED.fullmatch(word)
    return match[1].replace("_", "") if match else word


def _unquoted(token: str) -> str:
    if "\\" in token:
        with suppress(ValueError):
            return loads(token).encode(errors="replace").decode()
    return token[1:-1]
