"""The parts of a C function, whatever it computes in."""

from collections.abc import Iterable
from typing import NamedTuple

FLASH = """\
#ifdef __AVR__ /* tables stay in flash, which has its own address space */
#include <avr/pgmspace.h>
#define BATTEN_FLASH PROGMEM
#define BATTEN_READ(type, cell) \\
    (__extension__({ type copy; memcpy_P(&copy, &(cell), sizeof copy); copy; }))
#else
#define BATTEN_FLASH
#define BATTEN_READ(type, cell) (cell)
#endif"""

_AVR_ARRAY = 32_767  # bytes
_AVR_REACH = 63 * 1024  # memcpy_P reads the first 64 KB of flash, where the vectors lie too
_WORTH_COUNTING = 1024
# The preprocessor cannot keep a sum from one header to the next, but the assembler can.
_TALLY = r"""#ifdef __AVR__ /* all tables together must lie in the first 64 KB of flash */
    __asm__(".ifndef .Lbatten_sum\n.set .Lbatten_sum, 0\n.endif\n"
            ".ifndef .Lbatten_of_{name}\n.set .Lbatten_of_{name}, 1\n"
            ".set .Lbatten_sum, .Lbatten_sum + {size}\n.if .Lbatten_sum > {reach}\n"
            ".error \"Batten's tables together pass the 64 KB that an AVR can read.\"\n"
            ".endif\n.endif");
#endif
"""


class Calling(NamedTuple):
    """How a function takes its argument and gives its results, as templates of C."""

    signature: str
    call: str  # the statement that passes a call on to another such function
    targets: tuple[str, ...]  # how the statement begins that gives each coordinate


CALLING = {  # by the curve's variable: a function of x returns y, and one of t stores x and y
    "x": Calling("{result} {name}({argument} x)", "return {name}(x);", ("return",)),
    "t": Calling(
        "void {name}({argument} t, {result} *x, {result} *y)", "{name}(t, x, y);", ("*x =", "*y =")
    ),
}


class CFunction(NamedTuple):
    """All the text of a function but its name."""

    calling: Calling
    argument: str  # the C types
    result: str
    comment: list[str]
    preamble: list[str]
    tables: Iterable[str]
    body: list[str]
    sizes: list[int]  # of its tables on an AVR, in bytes

    def signature(self, name: str) -> str:
        return self.calling.signature.format(name=name, argument=self.argument, result=self.result)


def avr_refusal(functions: list[CFunction]) -> str:
    """A sentence if the tables of these functions are more than an AVR can read."""
    sizes = [size for function in functions for size in function.sizes]
    if sum(sizes) > _AVR_REACH:
        return f"Tables of {sum(sizes):,} bytes are too large for an AVR, which reads only 64 KB."
    if max(sizes) > _AVR_ARRAY:
        return f"A table of {max(sizes):,} bytes is too large for an AVR, which allows 32 KB each."
    return ""


def avr_tally(function: CFunction, name: str) -> str:
    """Lines for a function's body, which stop a build whose tables pass 64 KB between them."""
    size = sum(function.sizes)
    return _TALLY.format(name=name, size=size, reach=_AVR_REACH) * (size >= _WORTH_COUNTING)


def binary_search(segments: int, below: str) -> list[str]:
    """Leaves in `low` the last segment that does not start above the argument."""
    index = "unsigned" if segments < 2**16 else "unsigned long"
    return [
        f"{index} low = 0, high = {segments};",
        "while (high - low > 1) {",
        f"    const {index} middle = low + (high - low) / 2;",
        f"    if ({below}) {{",
        "        high = middle;",
        "    } else {",
        "        low = middle;",
        "    }",
        "}",
    ]
