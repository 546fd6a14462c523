"""The curve as a Python function that needs nothing installed."""

import re
from collections.abc import Iterator

from ..job import Job
from ..true_curve import TrueCurve, active_curve
from .listing import cubic, description, segment_table, table_heading, table_lines
from .names import functions, python_name, renaming

# The function calls no built-in and its helpers start with _, so any name is safe for it.
_OUTSIDE = {
    "cubic": [],
    "nan": [],
    "constant": ["{s} = _FIRST if {s} < _FIRST else _LAST if {s} > _LAST else {s}"],
    "linear": [
        "excess = {s} - _FIRST if {s} < _FIRST else {s} - _LAST if {s} > _LAST else 0.0",
        "{s} = _FIRST if {s} < _FIRST else _LAST if {s} > _LAST else {s}",
    ],
    "periodic": [
        "if {s} < _FIRST or {s} > _LAST:",
        "    {s} = _FIRST + ({s} - _FIRST) % (_LAST - _FIRST)",
    ],
}
_SEARCH = [
    "low, high = 0, {count}",
    "while high - low > 1:",
    "    middle = (low + high) // 2",
    "    if {s} < _SEGMENTS[middle][0]:",
    "        high = middle",
    "    else:",
    "        low = middle",
    "p = _SEGMENTS[low]",
    "u = {s} - p[0]",
]
_POWER = """

def _power_of_ten(exponent):
    return _math.inf if exponent > 308.25 else 10.0**exponent
"""


def write(job: Job) -> Iterator[str]:
    for number, (stem, each) in enumerate(functions(job, python_name), 1):
        curve, name = active_curve(each.document), python_name(stem)
        job.notices.extend(renaming(stem, name, "Python"))
        yield "\n\n" * (number > 1)
        with job.about(each) as own:
            comment = description(own, curve)
        yield "".join(f"# {line}".rstrip() + "\n" for line in comment)
        yield from _definitions(each, curve, name, f"_{number}" * job.options.all_curves)


def _definitions(job: Job, curve: TrueCurve, name: str, mark: str) -> Iterator[str]:
    """The `mark` ends the names of the function's constants, to tell them from another's."""
    outside, (first, last) = curve.outside, curve.shape.knots[[0, -1]].tolist()
    if curve.logarithmic or outside == "nan":
        yield "\nimport math as _math\n"
    if _OUTSIDE[outside]:
        yield f"\n_FIRST{mark}, _LAST{mark} = {first!r}, {last!r}\n"
    yield f"\n# {table_heading(curve)}\n_SEGMENTS{mark} = (\n"
    yield from table_lines(segment_table(curve.shape), "    (%s),\n", repr, job.progress)
    yield ")\n"
    if any(axis.is_log for axis in curve.value_axes):
        yield _POWER
    yield f"\n\ndef {name}({curve.shape.variable}):\n"
    body = "".join(f"    {line}\n" for line in _body(curve))
    yield re.sub("_FIRST|_LAST|_SEGMENTS", rf"\g<0>{mark}", body)


def _body(curve: TrueCurve) -> Iterator[str]:
    s, names = curve.shape.variable, curve.shape.coordinates
    yield f'"""{" and ".join(names)} at {s}."""'
    if curve.outside == "nan":
        first, last = curve.places[[0, -1]].tolist()
        yield from (f"if not {first!r} <= x <= {last!r}:", "    return _math.nan")
    if curve.parameter_axis.is_log:
        yield "x = _math.log10(x) if x > 0 else _math.nan"
    for line in _OUTSIDE[curve.outside] + _SEARCH:
        yield line.format(s=s, count=len(curve.places) - 1)
    for i, (name, axis) in enumerate(zip(names, curve.value_axes, strict=True)):
        value = cubic(1 + 4 * i, curve.outside)
        yield f"{name} = _power_of_ten({value})" if axis.is_log else f"{name} = {value}"
    yield f"return {', '.join(names)}"
