"""`load` and `save`. Their keywords are the commands' flags, and go through the same parser."""

import os
import re
import warnings
from argparse import Namespace
from collections.abc import Iterable, Iterator, Mapping
from importlib import import_module
from pathlib import Path
from typing import Any, NoReturn

import numpy as np

from ..cli.curve_flags import add_curve_flags, add_fit_flags, request_from
from ..cli.output import add_output_options, export_options
from ..cli.parsing import Parser, flag
from ..cli.reading_flags import add_reading_flags
from ..errors import BattenError, quoted
from ..exporting.formats import FORMATS, export_file, suffix_of
from ..exporting.options import OPTIONS, TABLES, ExportOptions
from ..importing.loading import Loader, as_requested
from ..notices import Level, Notice, Option
from ..progress import silent
from .curves import curve_of, document_of

_REPEATED = ("y", "group", "limit", "through")  # flags that are given once for each item of a list
_SOUND_FIT = re.compile("(Fitted|Smoothed) (?!.*outlier)")  # its summary, if that has no doubts
_JOINED_BY = {"rows": "-", "size": "x", "start": ";", "end": ";"}  # any other list takes commas


def load(path: str | os.PathLike[str], **options: Any) -> list[Any]:
    """The curves in a document, a table or a drawing: each a `Spline` or a `Path`, with a `name`.

    The options are the command line's flags for reading, shaping and fitting, such as `y="Speed"`,
    `x_step=0.5`, `kind="loop"` or `fit="auto"`. What was doubtful or changed in the
    reading, and any doubt about a fit, is a warning that names the file.
    """
    parser = _Keywords("load")
    add_reading_flags(parser)
    request = request_from(parser.given(options), single=False)
    loaded = Loader(path := _path(path), request)(silent)
    document = loaded.document
    curves = [curve_of(document, i) for i, curve in enumerate(document.curves) if curve.solvable]
    told = (each for each in loaded.notices if not _SOUND_FIT.match(str(each)))
    _warn(path, [*filter(None, [loaded.verdict.doubt]), *told])
    return curves


def save(path: str | os.PathLike[str], *curves: Any, **options: Any) -> None:
    """Writes the curves to one file, in the format that its suffix names.

    The options are the flags of `batten export`, such as `step=1`, `decimals=0`, `dxf="arcs"` or
    `legend=False`. Anything amiss is a warning that names the file.
    """
    path, parser = _path(path), _Keywords("save")
    suffix, document = suffix_of(path), document_of(curves)
    if len(document.curves) > 1 and not FORMATS[suffix].every_curve:
        if suffix not in OPTIONS["all_curves"].formats or options.get("all_curves") is False:
            raise BattenError(f"This {suffix} file can hold only one curve. Save each by itself.")
        options["all_curves"] = True
    add_output_options(parser, FORMATS, TABLES)
    parser.set_defaults(y=None, group=None)  # nothing is read
    given = parser.given(options)
    document, notices = as_requested(document, request_from(given, single=False), only_active=False)
    chosen, said = export_options(document, given, "samples", suffix)
    notices += [*said, *export_file(document, path, chosen, silent, _picture)]
    _warn(path, (each for each in notices if _needs_attention(each, path)))


class _Keywords(Parser):
    """The flags that shape and fit a curve, and any that are added, as Python's keywords."""

    def __init__(self, function: str) -> None:
        super().__init__(function, "", add_help=False)
        add_curve_flags(self)
        add_fit_flags(self)

    def given(self, options: Mapping[str, Any]) -> Namespace:
        given, unknown = self.parse_known_args(
            [word for name, value in options.items() for word in _flags(name, value)]
        )
        if unknown:
            self.error(f"{self.prog}() has no option {unknown[0].partition('=')[0]}")
        return given

    def error(self, message: str) -> NoReturn:
        text = re.sub(r"--([a-z-]+)", lambda found: found[1].replace("-", "_"), message)
        raise BattenError(text.replace("argument ", "", 1).rstrip(".") + ".")


def _flags(name: str, value: Any) -> Iterator[str]:
    """A keyword as the command line has it. `as_` and `from_` stand for what Python forbids."""
    name = name.removesuffix("_")
    spelt, is_on = flag(Option(name)), getattr(ExportOptions, name, None) is True
    if isinstance(value, bool | np.bool_):
        if value != is_on:
            yield flag(Option(f"no_{name}")) if is_on else spelt
    elif name == "precision":
        yield f"--{value}"
    elif value is not None:
        for each in value if name in _REPEATED and _is_list(value) else [value]:
            parts = each if _is_list(each) else [each]
            texts = ("" if part is None else str(part) for part in parts)
            yield f"{spelt}={_JOINED_BY.get(name, ',').join(texts)}"


def _is_list(value: object) -> bool:
    return np.iterable(value) and not isinstance(value, str)


def _path(path: str | os.PathLike[str]) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise BattenError(f"The first argument must be a file's name, not {quoted(path)}.")
    return Path(os.path.expanduser(path))  # noqa: PTH111 (it never raises)


def _picture(svg: bytes, suffix: str) -> bytes:
    """Qt draws a PNG or a PDF, so the editor's package, beside `core`, is found only now."""
    return import_module(__name__.replace("core.scripting.files", "gui"))._picture(svg, suffix)


def _needs_attention(notice: Notice, path: Path) -> bool:
    """Whether an export's notice is grave, proposes an option, or is about the file's name."""
    return bool(notice.level > Level.NOTE or notice.options or quoted(path.stem) in str(notice))


def _warn(path: Path, notices: Iterable[Notice]) -> None:
    for text in map(str, notices):
        warnings.warn(text if text.startswith(path.name) else f"{path.name}: {text}", stacklevel=3)
