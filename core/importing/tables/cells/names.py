"""What a column's name says of it."""

import re

_NUMBERED = r"s[lr]?|serial|entry|row|line|node|(?:data ?)?point|pt|obs|rec(?:ord)?|lfd|index"
_NUMBER = r"#|id|idx|index|n[or]|n\.?[°º]|№|num(?:ber)?"
_INDEX_NAME = re.compile(
    rf"|i|(?:(?:{_NUMBERED})[ ._/]*)?(?:{_NUMBER})\.?|node|(?:data ?)?point|pt|row(?:names)?|obs"
    r"|record|order|l\.?p\.?|序号|番号|unnamed: 0"
)
_COUNTED_NAME = re.compile(
    r"(?:seq(?:uence)?|samples?|scan|frame|step|reading|measurement|messung|trial|run|count(?:er)?|line)"
    rf"[\W_]*(?:{_NUMBER})?\W*"
)
_LONGEST_NAME = 120
_X_NAME = re.compile(
    r"(?i)(?:x(?: ?(?:values?|data|s))?|t|(?:elapsed |date ?)?time(?:stamp)?|elapsed|date|year"
    r"|datum|zeit|temps|tiempo|λ|lambda|nm|wave ?(?:length|number)|freq(?:uency)?"
    r"|age|angle|distance|depth|position)\d?(?:[\W_].*)?"
)


# What the words in a name say of a column's part in a curve. A unit counts as a word in brackets.
_WORDS = {
    "clock": r"time(?:stamp)?|date(?:time)?|year|zeit|temps|tiempo|elapsed|epoch|unix|m?jd|julian"
    r"|m?secs?|ms|seconds?|millis|minutes?|hours?|days?|\(m?s\)|\(min\)|\(h\)",
    "calendar": r"date(?:time)?|timestamp|year",
    "varied": r"strain|d[eé]form\w*|displacement|d[eé]placement|extension|elongation|potential|ewe"
    r"|volt(?:age|s)?|bias|conc(?:entration)?|dose|temp(?:erature)?|pressure|rpm|speed|alpha|aoa"
    r"|flow|cycle|energy|2?theta|tau|maturity|stage|field|mach|ph|soc|size|diameter|\(m?v\b.*\)",
    "measured": r"stress|force|load(?:ing)?|current|power|torque|thrust|abs(?:orbance)?|intensity"
    r"|signal|value|response|counts|rate|yield|efficiency|mass|weight|loss|od|fluorescence|close"
    r"|amplitude|gain|magnitude|c[lp]|density|transmi\w+|reflect\w+|resistance|velocity|altitude"
    r"|discharge|flux|viscosity|modulus|heat|lift|output|\([mµun]?a\)|\(k?[nw]\)|\(db\)",
    "aside": r"err(?:or)?s?|sd|std(?:ev)?|sem?|unc(?:ertainty)?|ci|min|max|lower|upper|residual"
    r"|flags?|status|quality|qc|code|id|mode|set(?:point)?|humidity|ambient|batt(?:ery)?|range"
    r"|rep(?:licate)?|trial|run|subject|channel|d[xy]",
    "curve": r"name|series|curve|data ?set|shape|contour|path|stroke|subject|sample|group|id",
}


def says(name: str, unit: str, meaning: str) -> bool:
    """Whether a heading has a word of this key of `_WORDS`, such as Volts in engineVolts_1."""
    words = re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", name).lower())
    return any(re.fullmatch(_WORDS[meaning], word) for word in (*words, f"({unit.lower()})"))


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
