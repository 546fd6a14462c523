"""The C function in doubles or floats: the curve's own cubics."""

from collections.abc import Iterator
from itertools import chain

from ...notices import Notice
from ...numerals import shortest
from ..job import Job
from ..true_curve import TrueCurve, active_curve
from .c_function import CALLING, CFunction, binary_search
from .listing import cubic, description, segment_table, table_heading, table_lines
from .single import Rescaling, needs_double, rescaling_for, single_literal, single_table

_CLAMP = "{s} = {s} < {first} ? {first} : {s} > {last} ? {last} : {s};"
_OUTSIDE = {
    "constant": [_CLAMP],
    "linear": [
        "const {real} excess = {cast}({s} < {first} ? {s} - {first} : "
        "{s} > {last} ? {s} - {last} : 0);",
        _CLAMP,
    ],
    "periodic": [
        "if ({s} < {first} || {s} > {last}) {{",
        "    const {wide} turn = fmod{f}({s} - {first}, {last} - {first});",
        "    {s} = turn + (turn < 0 ? {last} : {first});",
        "}}",
    ],
}
_GUARD = """\
#include <float.h>
#if DBL_MANT_DIG < 53
#error "This curve needs a 64-bit double. Export it in integers, or shift or rescale its axes."
#endif"""
_SUFFIX = {"double": "", "float": "f"}  # of the functions in math.h


def float_function(job: Job) -> CFunction:
    """The function's parts. Its table and result are of the C type `real`, its argument `wide`."""
    curve, real = active_curve(job.document), job.options.precision
    single, shape, remarks = real == "float", curve.shape, []
    rescaling = rescaling_for(shape) if single else Rescaling()
    table = single_table(shape, rescaling) if single else segment_table(shape)
    wide = real if rescaling == Rescaling() else "double"
    preamble = ["#include <math.h>"] * (curve.logarithmic or curve.outside in ("nan", "periodic"))
    if wide != real:
        remarks.append(f"A float cannot hold this {shape.variable} well, so it is a double.")
    if wide == "double" and needs_double(curve, job.stage(0, 0).progress):
        remarks.append("It needs a 64-bit double, so it refuses to compile for an AVR Arduino.")
        preamble.append(_GUARD)
    job.notices.extend(map(Notice, remarks))
    columns, rows = table.shape
    opening = f"    static const {real} segments[{rows}][{columns}] BATTEN_FLASH = {{\n"
    lines = table_lines(table, "        {%s},\n", single_literal if single else repr, job.progress)
    tables = chain([f"    /* {table_heading(curve)} */\n{opening}"], lines, ["    };\n"])
    calling, comment = CALLING[shape.variable], description(job, curve) + remarks
    body = list(_body(curve, calling.targets, real, wide, rescaling))
    return CFunction(calling, wide, real, comment, preamble, tables, body, [4 * table.size])


def _body(
    curve: TrueCurve, targets: tuple[str, ...], real: str, wide: str, rescaling: Rescaling
) -> Iterator[str]:
    def literal(value: float) -> str:
        text = single_literal(value) if wide == "float" else repr(float(value))
        return f"({text})" if text.startswith("-") else text

    s, (origin, scale), f = curve.shape.variable, rescaling, _SUFFIX[wide]
    if curve.outside == "nan":
        first, last = map(literal, curve.places[[0, -1]])
        yield from (f"if (x < {first} || x > {last}) {{", "    return NAN;", "}")
    if curve.parameter_axis.is_log:
        yield f"x = x > 0 ? log10{f}(x) : NAN;"
    if wide != real:
        scaled = "" if scale == 1 else f" * {shortest(scale)}"
        yield f"{s} = ({s} - {literal(origin)}){scaled}; /* as the table counts it */"
    first, last = map(literal, (curve.shape.knots[[0, -1]] - origin) * scale)
    cast, columns = "" if wide == real else f"({real})", 1 + 4 * len(targets)
    for line in _OUTSIDE.get(curve.outside, []):
        yield line.format(s=s, first=first, last=last, cast=cast, real=real, wide=wide, f=f)
    below = f"{cast}{s} < BATTEN_READ({real}, segments[middle][0])"
    yield from binary_search(len(curve.places) - 1, below)
    yield from (f"{real} p[{columns}];", f"for (int k = 0; k < {columns}; k++) {{")
    yield from (f"    p[k] = BATTEN_READ({real}, segments[low][k]);", "}")
    yield f"const {real} u = {cast}{s} - p[0];"
    for i, (target, axis) in enumerate(zip(targets, curve.value_axes, strict=True)):
        value = cubic(1 + 4 * i, curve.outside)
        yield f"{target} pow{_SUFFIX[real]}(10, {value});" if axis.is_log else f"{target} {value};"
