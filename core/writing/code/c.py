"""The curve as a C99 function that allocates nothing and adds one name to a program."""

import re
from collections.abc import Iterator

from ...numerals import shortest
from ..job import Job
from ..true_curve import TrueCurve
from .listing import cubic, description, segment_table, table_heading, table_lines
from .names import c_name, renaming
from .single import Rescaling, rescaling_for, single_literal, single_table

_CLAMP = "{s} = {s} < {first} ? {first} : {s} > {last} ? {last} : {s};"
_OUTSIDE = {
    "cubic": [],
    "nan": [],
    "constant": [_CLAMP],
    "linear": [
        "const {real} excess = {cast}({s} < {first} ? {s} - {first} : "
        "{s} > {last} ? {s} - {last} : 0);",
        _CLAMP,
    ],
    "periodic": [
        "if ({s} < {first} || {s} > {last}) {{",
        "    const {wide} turn = {fmod}({s} - {first}, {last} - {first});",
        "    {s} = turn + (turn < 0 ? {last} : {first});",
        "}}",
    ],
}
_SEARCH = [
    "unsigned long low = 0, high = {count};",
    "while (high - low > 1) {{",
    "    const unsigned long middle = low + (high - low) / 2;",
    "    if ({cast}{s} < segments[middle][0]) {{",
    "        high = middle;",
    "    }} else {{",
    "        low = middle;",
    "    }}",
    "}}",
    "const {real} *const p = segments[low];",
    "const {real} u = {cast}{s} - p[0];",
]


class _Function:
    """`real` is the type of the table and the result, and `wide` that of the argument."""

    def __init__(self, job: Job) -> None:
        self.job, self.curve = job, TrueCurve.active(job.document)
        self.name, self.real = c_name(job.options.name), job.options.precision
        self.s, self.outside = self.curve.shape.variable, self.curve.outside
        self.rescaling = rescaling_for(self.curve.shape) if self.real == "float" else Rescaling()
        self.wide = self.real if self.rescaling == Rescaling() else "double"
        job.notices.extend(renaming(job.options.name, self.name, "C") + self.remarks())

    def signature(self) -> str:
        if self.job.document.curve.is_graph:
            return f"{self.real} {self.name}({self.wide} x)"
        return f"void {self.name}({self.wide} t, {self.real} *x, {self.real} *y)"

    def text(self, before: str, opening: str) -> Iterator[str]:
        """The comment, then `before`, the includes, `opening` and the function."""
        shape, single = self.curve.shape, self.real == "float"
        table = single_table(shape, self.rescaling) if single else segment_table(shape)
        lines = description(self.job, self.curve) + self.remarks()
        yield (
            "/*\n"
            + "".join(f" * {_comment_safe(line)}".rstrip() + "\n" for line in lines)
            + " */\n\n"
        )
        yield before
        if self.curve.logarithmic or self.outside in ("nan", "periodic"):
            yield "#include <math.h>\n\n"
        yield f"{opening}{self.signature()}\n{{\n    /* {table_heading(self.curve)} */\n"
        yield f"    static const {self.real} segments[{table.shape[1]}][{len(table)}] = {{\n"
        literal = single_literal if single else repr
        yield from table_lines(table, "        {%s},\n", literal, self.job.progress)
        yield "    };\n" + "".join(f"    {line}\n" for line in self._body()) + "}\n"

    def remarks(self) -> list[str]:
        if self.wide == self.real:
            return []
        return [f"A float cannot hold this range of {self.s} well, so the argument is a double."]

    def _body(self) -> Iterator[str]:
        curve, s, (origin, scale) = self.curve, self.s, self.rescaling
        if self.outside == "nan":
            first, last = map(self._literal, curve.places[[0, -1]])
            yield from (f"if (x < {first} || x > {last}) {{", "    return NAN;", "}")
        if curve.parameter_axis.is_log:
            yield f"x = x > 0 ? {_math('log10', self.wide)}(x) : NAN;"
        if self.wide != self.real:
            scaled = "" if scale == 1 else f" * {shortest(scale)}"
            yield f"{s} = ({s} - {self._literal(origin)}){scaled}; /* as the table counts it */"
        first, last = map(self._literal, (curve.shape.knots[[0, -1]] - origin) * scale)
        cast = "" if self.wide == self.real else f"({self.real})"
        types = {"real": self.real, "wide": self.wide, "fmod": _math("fmod", self.wide)}
        count = len(curve.places) - 1
        for line in _OUTSIDE[self.outside] + _SEARCH:
            yield line.format(s=s, first=first, last=last, count=count, cast=cast, **types)
        targets = ["return"] if self.job.document.curve.is_graph else ["*x =", "*y ="]
        for i, (target, axis) in enumerate(zip(targets, curve.value_axes, strict=True)):
            value = cubic(1 + 4 * i, self.outside)
            power = f"{_math('pow', self.real)}(10, {value})"
            yield f"{target} {power if axis.is_log else value};"

    def _literal(self, value: float) -> str:
        text = single_literal(value) if self.wide == "float" else repr(float(value))
        return f"({text})" if text.startswith("-") else text


def write_source(job: Job) -> Iterator[str]:
    function = _Function(job)
    yield from function.text("", f"{function.signature()};\n\n")


def write_header(job: Job) -> Iterator[str]:
    """The whole function, so that including the header is all that it takes."""
    function = _Function(job)
    guard = f"BATTEN_{function.name}_H"
    yield from function.text(f"#ifndef {guard}\n#define {guard}\n\n", "static inline ")
    yield "\n#endif\n"


def _math(function: str, precision: str) -> str:
    return f"{function}f" if precision == "float" else function


def _comment_safe(text: str) -> str:
    """Text that cannot end a comment, open one, form a trigraph or join the next line."""
    return re.sub(r"(?<=\*)(?=/)|(?<=/)(?=\*)|(?<=\?)(?=\?)", " ", text).rstrip("\\ ")
