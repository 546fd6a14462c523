"""The curve as a C99 function that allocates nothing, in a source file or a header."""

import re
from collections.abc import Iterator

from ..job import Job
from .c_floats import float_function
from .c_function import FLASH, CFunction
from .c_integers import integer_function
from .names import c_name, is_cpp_keyword, renaming, standard_c_name


def write_source(job: Job) -> Iterator[str]:
    function, name = _function(job)
    declared = f'extern "C" {function.signature(name)};'
    yield _comment([*function.comment, "", "In C++ or an Arduino sketch, declare it as", declared])
    yield from _definitions(job, function, name, header=False)


def write_header(job: Job) -> Iterator[str]:
    """The whole function, so that including the header is all that it takes."""
    function, name = _function(job)
    yield _comment(function.comment) + f"#ifndef BATTEN_{name}_H\n#define BATTEN_{name}_H\n\n"
    yield from _definitions(job, function, name, header=True)
    yield "\n#endif\n"


def _function(job: Job) -> tuple[CFunction, str]:
    name = c_name(job.options.name)
    language = "C" if name == standard_c_name(job.options.name) else "C++ or on an Arduino"
    job.notices.extend(renaming(job.options.name, name, language))
    return (integer_function if job.options.precision == "integer" else float_function)(job), name


def _definitions(job: Job, function: CFunction, name: str, header: bool) -> Iterator[str]:
    def opening(name: str) -> str:
        signature = function.signature(name)
        return ("static inline " if header else f"{signature};\n\n") + f"{signature}\n{{\n"

    yield "".join(f"{part}\n\n" for part in (*function.preamble, FLASH)) + opening(name)
    yield from function.tables
    yield "".join(f"    {line}\n" for line in function.body) + "}\n"
    if (plain := standard_c_name(job.options.name)) != name:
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
