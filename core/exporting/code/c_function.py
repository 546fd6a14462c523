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


class CFunction(NamedTuple):
    """A graph's function returns y. A path's stores x and y."""

    is_graph: bool
    argument: str  # the C types
    result: str
    comment: list[str]
    preamble: list[str]
    tables: Iterable[str]
    body: list[str]

    def signature(self, name: str) -> str:
        if self.is_graph:
            return f"{self.result} {name}({self.argument} x)"
        return f"void {name}({self.argument} t, {self.result} *x, {self.result} *y)"

    def call(self, name: str) -> str:
        return f"return {name}(x);" if self.is_graph else f"{name}(t, x, y);"


def targets(is_graph: bool) -> list[str]:
    """How the statement begins that gives each coordinate."""
    return ["return"] if is_graph else ["*x =", "*y ="]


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
