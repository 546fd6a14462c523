"""What a column's name says of it."""

import re

_NUMBERED = r"s[lr]?|serial|entry|row|line|node|(?:data ?)?point|pt|obs|rec(?:ord)?|lfd|index"
_NUMBER = r"#|id|idx|index|n[or]|n\.?[°º]|№|num(?:ber)?"
_INDEX_NAME = re.compile(
    rf"|i|(?:(?:{_NUMBERED})[ ._/]*)?(?:{_NUMBER})\.?|node|(?:data ?)?point|pt|row(?:names)?|obs"
    r"|record|l\.?p\.?|序号|番号|unnamed: 0"
)
_COUNTED_NAME = re.compile(
    r"(?:seq(?:uence)?|samples?|scan|frame|step|reading|measurement|messung|trial|run|count(?:er)?|line)"
    rf"[\W_]*(?:{_NUMBER})?\W*"
)
_LONGEST_NAME = 120
_X_NAME = re.compile(
    r"(?i)(?:x(?: ?(?:values?|data|s))?|t|(?:elapsed |date ?)?time(?:stamp)?|elapsed|date|year"
    r"|datum|zeit|temps|tiempo|λ|lambda|wave ?(?:length|number)|freq(?:uency)?"
    r"|age|angle|distance|depth|position)\d?(?:[\W_].*)?"
)


def is_index_name(name: str) -> bool:
    return _INDEX_NAME.fullmatch(name.lower()) is not None


def is_counted_name(name: str) -> bool:
    """Whether a column is named for things that are counted. Unlike an index, it may well be x."""
    return _COUNTED_NAME.fullmatch(name.lower()) is not None


def is_x_name(name: str) -> bool:
    """Whether a column is named like the quantities that others are plotted against."""
    return _X_NAME.fullmatch(name) is not None


def name_stem(name: str) -> str:
    """What d/mm and d/µm, or t1 and t2, have in common."""
    return re.split(r"[/(\[ ]", name.lower())[0].rstrip("0123456789")


def printable(text: str) -> str:
    shown = "".join(c if c.isprintable() else " " for c in text[:_LONGEST_NAME])
    return " ".join(shown.split())
