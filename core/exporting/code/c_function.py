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

    def signature(self, name: str) -> str:
        return self.calling.signature.format(name=name, argument=self.argument, result=self.result)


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
