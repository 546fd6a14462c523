"""The C on an Arduino Uno's chip, whose int has 16 bits, and whose double has 32."""

import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

from core.exporting.formats import export_file
from core.exporting.options import ExportOptions
from tests.core.exporting.cases import C_FLAGS, CASES, INTEGER_CASES, X, Y, graph, probes

pytestmark = pytest.mark.skipif(
    not all(map(shutil.which, ("avr-gcc", "simavr", "gcc"))), reason="needs avr-gcc and simavr"
)

UNO = ["-mmcu=atmega328p", "-Os"]
ARDUINO = Path("/usr/share/arduino/hardware/arduino/avr")
TAKEN = "export protected virtual xor square map min loop delay word byte PI ADC A0 B101 Serial u8"
SHOW = """
#include <stdint.h>
#include <string.h>
#ifdef __AVR__
#include <avr/io.h>
#include <avr/sleep.h>
static void put(char c) { UCSR0B = 1 << TXEN0; while (!(UCSR0A & 32)) {} UDR0 = (uint8_t)c; }
#define STOP sleep_mode()
#else
#include <stdio.h>
#define put putchar
#define STOP
#endif
static inline void show(uint32_t bits) {
    put('<');
    for (int k = 28; k >= 0; k -= 4) put("0123456789abcdef"[bits >> k & 15]);
    put('\\n');
}
static inline uint32_t mix(uint32_t hash, int32_t value) { return hash * 31 + (uint32_t)value; }
static inline void show_float(float value) { uint32_t bits; memcpy(&bits, &value, 4); show(bits); }
"""


def run(folder, names, statements, on_avr=True):
    """The words of 32 bits that the statements show."""
    lines = [SHOW, *(f'#include "{name}.h"' for name in names), "int main(void) {", *statements]
    (folder / "try.c").write_text("\n".join([*lines, "STOP; }\n"]))
    compiler = ["avr-gcc", *UNO] if on_avr else ["gcc"]
    subprocess.run([*compiler, *C_FLAGS, "try.c", "-lm", "-o", "try"], cwd=folder, check=True)
    command = ["simavr", "-m", "atmega328p", "-f", "16000000"] * on_avr + ["./try"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=100)
    words = re.findall("<([0-9a-f]{8})", done.stdout + done.stderr)
    return np.array([int(word, 16) for word in words], np.uint32)


def compiles(folder, text, *flags):
    command = ["avr-gcc", *UNO, *flags, "-fsyntax-only", "-"]
    return subprocess.run(command, input=text, cwd=folder, capture_output=True, text=True)


def test_integer_tables_give_on_avr_what_they_give_here(tmp_path):
    """A hash of 300 outputs for each, from beyond one end to beyond the other."""
    statements = []
    for name, (document, options) in INTEGER_CASES.items():
        export_file(document, tmp_path / f"{name}.h", ExportOptions(precision="integer", **options))
        text = (tmp_path / f"{name}.h").read_text("utf-8")
        first, last = map(int, re.search(r"from (-?\d+) to (-?\d+)\.", text).groups())
        step = (last - first) // 290 + 1
        call = f"int32_t x = 0, y = {name}(v);"
        if not document.curve.is_graph:
            call = f"int16_t x, y; {name}(v, &x, &y);"
        statements.append(
            f"{{ uint32_t h = 0; for (int32_t v = {first - 5 * step}; v < {last + 5 * step}; "
            f"v += {step}) {{ {call} h = mix(mix(h, x), y); }} show(h); }}"
        )
    on_avr, here = (run(tmp_path, INTEGER_CASES, statements, avr) for avr in (True, False))
    assert len(here) == len(INTEGER_CASES) and on_avr.tolist() == here.tolist()


@pytest.mark.parametrize("precision", ["double", "float"])
def test_cubics_run_from_flash(tmp_path, precision):
    """The long curve's table alone is three times the size of the chip's RAM."""
    cases = {name: CASES[name] for name in ("linear", "periodic", "log_xy")}
    cases["many"] = graph(np.arange(300), np.sin(np.arange(300) / 5), outside="constant")
    statements, expected = [], []
    for name, document in cases.items():
        export_file(document, tmp_path / f"{name}.h", ExportOptions(precision=precision))
        places, values = (each[::3] for each in probes(document))
        statements += [f"show_float((float){name}({x!r}f));" for x in places.tolist()]
        expected += values.tolist()
    np.testing.assert_allclose(run(tmp_path, cases, statements).view("f4"), expected, 1e-4, 1e-4)


@pytest.mark.parametrize(
    ("document", "precision", "refused"),
    [
        (CASES["dates"], "double", True),
        (CASES["dates"], "float", True),
        (CASES["tiny"], "double", True),
        (graph(X, 1e7 + Y), "double", True),
        (graph(X, 1e50 * Y, y_axis=CASES["log_y"].y_axis), "double", True),
        (graph(1000 + 8 * X), "double", False),
        (graph(1000 + 8 * X), "float", False),
    ],
)
def test_code_that_needs_64_bits_refuses_to_compile(tmp_path, document, precision, refused):
    notices = export_file(document, tmp_path / "f.c", ExportOptions(precision=precision))
    done = compiles(tmp_path, '#include "f.c"', "-xc", "-std=c99")
    assert (done.returncode != 0, "64-bit double" in done.stderr) == (refused, refused)
    assert any("64-bit" in str(notice) for notice in notices) == refused


def test_any_name_works_in_a_sketch(tmp_path):
    stems = TAKEN.split()
    for stem in stems:
        assert f"{stem}_curve" in export_file(graph(), tmp_path / f"{stem}.h", ExportOptions())[0]
    core = [f"-I{ARDUINO}/{part}" for part in ("cores/arduino", "variants/standard")]
    lines = [f"#include <{'Arduino.h' if ARDUINO.exists() else 'math.h'}>"]
    lines += [f'#include "{stem}.h"\ndouble use_{stem} = {stem}_curve(2);' for stem in stems]
    done = compiles(tmp_path, "\n".join(lines), "-xc++", "-std=gnu++11", "-DF_CPU=16000000", *core)
    assert (done.returncode, done.stderr) == (0, "")
