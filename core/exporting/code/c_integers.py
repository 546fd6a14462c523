"""The C function in integers: a lookup table, with types that no input can overflow."""

import textwrap
from collections.abc import Iterator

import numpy as np

from ...arrays import Floats
from ...notices import Option
from ...numerals import counted, joined_to_unit, shortest
from ...splines.axes import Axis
from ..accuracy import bound, error_unit, errors_from_sources
from ..job import Job
from ..true_curve import TrueCurve, active_curve
from .c_function import CALLING, CFunction, binary_search
from .integer_table import Integers, IntegerTable, integer_table
from .listing import names_of

_CELLS = (np.uint8, np.int8, np.int16, np.uint16, np.int32)


def integer_function(job: Job) -> CFunction:
    curve = active_curve(job.document)
    table, shape, calling = integer_table(job, curve), curve.shape, CALLING[curve.shape.variable]
    columns = {f"{shape.variable}s": table.inputs} if table.shift is None else {}
    columns |= {f"{name}s": row for name, row in zip(shape.coordinates, table.outputs, strict=True)}
    sizes = [len(values) * _cell(values).itemsize for values in columns.values()]
    size = f"{counted(len(table.inputs), 'row')}, in {sum(sizes):,} bytes."
    facts, options = [f"The table has {size}", *_errors(job, curve, table)], job.options
    if options.guided:  # the preview has the whole comment, so a line for each curve will do
        fit, error = job.document.curve.fit, bound(curve, table.error, options.max_error)
        job.note(
            f"{size} Largest error: {bound(curve, table.error_between)} for any {shape.variable}. "
            f"Where {shape.variable} needs no rounding to become an input, it is {error}.",
            *(f" {fact}" for fact in facts[3:] if fit.data or fit.true_inverse),
        )
    else:
        job.note(" ".join(facts))
    if curve.outside == "periodic" and not table.repeats:
        job.note(
            "It can repeat only if the period times ",
            Option("input_scale"),
            " is a whole number, so beyond the nodes it stays at the end values.",
        )
    elif curve.outside not in ("periodic", "constant") and not options.guided:
        job.note("Beyond the nodes it stays at the end values.")
    comment = [
        "A lookup table in integers, from Batten.",
        *names_of(job.document),
        _meaning("input", shape.variable, [curve.parameter_axis], options.input_scale),
        _meaning("result", " and ".join(shape.coordinates), curve.value_axes, options.output_scale),
        f"Its input runs from {table.inputs[0]} to {table.last}. Beyond that, it "
        + ("repeats." if table.repeats else "stays at the end values."),
        *facts,
    ]
    result = "int16_t" if np.abs(table.outputs).max() < 2**15 else "int32_t"
    body = list(_body(table, shape.variable, columns, calling.targets, result))
    tables = map(_array, columns, columns.values())
    preamble = ["#include <stdint.h>"]
    return CFunction(calling, "int32_t", result, comment, preamble, tables, body, sizes)


def _meaning(role: str, name: str, axes: list[Axis], scale: float) -> str:
    """A sentence on what the function's input or its result stands for."""
    if scale == 1:
        return f"The {role} is {name}, rounded to a whole number."
    step = joined_to_unit(f"{1 / scale:.6g}", error_unit(axes))
    how = f"multiply {name}" if role == "input" else "divide it"
    return f"The {role} is {name} in steps of {step}: {how} by {shortest(scale)}."


def _errors(job: Job, curve: TrueCurve, table: IntegerTable) -> list[str]:
    """Sentences that state the table's errors: from the curve, and from what that follows."""
    options, count = job.options, table.last - table.inputs[0] + 1
    error, between = bound(curve, table.error, options.max_error), bound(curve, table.error_between)
    each = " in each coordinate" * (len(curve.value_axes) > 1)

    def values(places: Floats) -> Floats:
        first, steps = table.inputs[0], count - 1
        inputs = (places * options.input_scale).round() - first
        inputs = inputs % steps if table.repeats else inputs.clip(0, steps)
        return table(first + inputs.astype(np.int64)) / options.output_scale

    return [
        f"Over all its {count:,} inputs, its largest error from the curve is {error}{each}.",
        f"Counting the rounding of {curve.shape.variable} to the nearest input, that error is "
        f"{between}.",
        *errors_from_sources(job, curve, values, table.error_between),
    ]


def _cell(values: Integers) -> np.dtype[np.integer]:
    fits = (t for t in _CELLS if np.iinfo(t).min <= values.min() <= values.max() <= np.iinfo(t).max)
    return np.dtype(next(fits))


def _array(name: str, values: Integers) -> str:
    numbers = textwrap.wrap(", ".join(map(str, values.tolist())), 88)
    opening = f"    static const {_cell(values)}_t {name}[{len(values)}] BATTEN_FLASH = {{\n"
    return opening + "".join(f"        {line}\n" for line in numbers) + "    };\n"


def _body(
    table: IntegerTable, s: str, columns: dict[str, Integers], targets: tuple[str, ...], result: str
) -> Iterator[str]:
    """Every sum and product has an operand of 32 bits or more, so an int's size plays no part."""

    def read(name: str, index: str) -> str:
        return f"BATTEN_READ({_cell(columns[name])}_t, {name}[{index}])"

    def plus(number: int) -> str:
        return f" {'-' if number < 0 else '+'} {abs(number)}" if number else ""

    first, last, shift = int(table.inputs[0]), table.last, table.shift
    outputs = zip(list(columns)[-len(targets) :], targets, strict=True)
    if table.repeats:
        period = last - first
        yield f"{s} = ({s} % {period} + {period + -first % period}) % {period}{plus(first)};"
    else:
        yield f"{s} = {s} < {first} ? {first} : {s} > {last} ? {last} : {s};"
    if shift == 0:
        yield from (
            f"{target} ({result}){read(name, s + plus(-first))};" for name, target in outputs
        )
        return
    if shift is None:
        yield from binary_search(len(table.inputs) - 1, f"{s} < (int32_t){read(f'{s}s', 'middle')}")
        yield f"const int32_t start = {read(f'{s}s', 'low')}, u = {s} - start;"
        yield f"const int32_t width = (int32_t){read(f'{s}s', 'low + 1')} - start;"
        rounded = "+ (width >> 1)) / width"
    else:
        yield f"const int32_t offset = {s}{plus(-first)}, u = offset & {(1 << shift) - 1};"
        yield f"const unsigned low = (unsigned)(offset >> {shift});"
        rounded = f"+ {1 << shift - 1}) >> {shift}"
    largest = ((np.abs(np.diff(table.outputs)) + 1) * np.diff(table.inputs)).max()
    wide = "int32_t" if largest < 2**31 else "int64_t"
    yield f"{wide} base, rise, part;"
    for name, target in outputs:
        yield f"base = {read(name, 'low')};"
        yield f"rise = {read(name, 'low + 1')} - base;"
        yield f"part = ((rise < 0 ? -rise : rise) * u {rounded};"
        yield f"{target} ({result})(rise < 0 ? base - part : base + part);"
