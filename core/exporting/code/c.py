"""The curve as a C99 function that allocates nothing, in a source file or a header."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from ...notices import Notice, Option
from ...progress import monotone
from ..job import Job
from .c_floats import float_function
from .c_function import FLASH, CFunction, avr_refusal, avr_tally
from .c_integers import integer_function
from .names import c_name, functions, is_cpp_keyword, renaming, standard_c_name


class _Named(NamedTuple):
    function: CFunction
    stem: str  # the name that was asked for
    name: str


def write_source(job: Job) -> Iterator[str]:
    for i, each in enumerate(found := _functions(job)):
        declared = f'extern "C" {each.function.signature(each.name)};'
        advice = ["", "In C++ or an Arduino sketch, declare it as", declared]
        yield "\n" * (i > 0) + _comment([*each.function.comment, *advice])
        yield from _definitions(each, _shared(found) * (i == 0), header=False)


def write_header(job: Job) -> Iterator[str]:
    """The whole of each function, so that including the header is all that it takes."""
    guard = f"BATTEN_{c_name(job.options.name)}_H"
    for i, each in enumerate(found := _functions(job)):
        yield "\n" * (i > 0) + _comment(each.function.comment)
        yield f"#ifndef {guard}\n#define {guard}\n\n" * (i == 0)
        yield from _definitions(each, _shared(found) * (i == 0), header=True)
    yield "\n#endif\n"


def _functions(job: Job) -> list[_Named]:
    found, build = [], integer_function if job.options.precision == "integer" else float_function
    job = replace(job, progress=monotone(job.progress))  # every table is made before any is written
    for stem, each in functions(job, c_name):
        name = c_name(stem)
        language = "C" if name == standard_c_name(stem) else "C++ or on an Arduino"
        job.notices.extend(renaming(stem, name, language))
        with job.about(each) as own:
            found.append(_Named(build(own), stem, name))
    if too_large := avr_refusal([each.function for each in found]):
        is_table = job.options.precision == "integer"
        shorten = Notice("Raise ", Option("max_error")) if is_table else "Use fewer nodes"
        job.note(too_large, " It refuses to compile there. ", shorten, " to shorten it.")
    return found


def _shared(found: list[_Named]) -> list[str]:
    """What stands before the file's first function."""
    parts = [*dict.fromkeys(part for each in found for part in each.function.preamble), FLASH]
    if too_large := avr_refusal([each.function for each in found]):
        parts.append(f'#ifdef __AVR__\n#error "{too_large}"\n#endif')
    return parts


def _definitions(named: _Named, preamble: list[str], header: bool) -> Iterator[str]:
    function, stem, name = named

    def opening(name: str) -> str:
        signature = function.signature(name)
        return ("static inline " if header else f"{signature};\n\n") + f"{signature}\n{{\n"

    yield "".join(f"{part}\n\n" for part in preamble) + opening(name)
    yield from function.tables
    yield avr_tally(function, name)
    yield "".join(f"    {line}\n" for line in function.body) + "}\n"
    if (plain := standard_c_name(stem)) != name:
        taken = ["__cplusplus"] if is_cpp_keyword(plain) else ["__AVR__", "ARDUINO"]
        condition = "#if " + " && ".join(f"!defined({macro})" for macro in taken)
        yield f"\n/* Where its own name is free, it has that too. */\n{condition}\n{opening(plain)}"
        yield f"    {function.calling.call.format(name=name)}\n}}\n#endif\n"


def _comment(lines: list[str]) -> str:
    return (
        "/*\n" + "".join(f" * {_comment_safe(line)}".rstrip() + "\n" for line in lines) + " */\n\n"
    )


def _comment_safe(text: str) -> str:
    """Text that cannot end a comment, open one, form a trigraph or join the next line."""
    return re.sub(r"(?<=\*)(?=/)|(?<=/)(?=\*)|(?<=\?)(?=\?)", " ", text).rstrip("\\ ")
