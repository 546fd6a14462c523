"""What a column's name says of it."""

import re

_INDEX_NAME = re.compile(r"|i|#|id|idx|index|n[or]\.?|node|point|row(?:names)?|obs|unnamed: 0")
_LONGEST_NAME = 120
_X_NAME = re.compile(
    r"(?i)(?:x(?: ?(?:values?|data|s))?|t|(?:elapsed |date ?)?time(?:stamp)?|elapsed|date|year"
    r"|datum|zeit|temps|tiempo|λ|lambda|wave ?(?:length|number)|freq(?:uency)?"
    r"|age|angle|distance|depth|position)\d?(?:[\W_].*)?"
)


def is_index_name(name: str) -> bool:
    return _INDEX_NAME.fullmatch(name.lower()) is not None


def is_x_name(name: str) -> bool:
    """Whether a column is named like the quantities that others are plotted against."""
    return _X_NAME.fullmatch(name) is not None


def name_stem(name: str) -> str:
    """What d/mm and d/µm, or t1 and t2, have in common."""
    return re.split(r"[/(\[ ]", name.lower())[0].rstrip("0123456789")


def printable(text: str) -> str:
    shown = "".join(c if c.isprintable() else " " for c in text[:_LONGEST_NAME])
    return " ".join(shown.split())
