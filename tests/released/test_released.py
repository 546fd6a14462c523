"""What docs/python.md and docs/command-line.md have released keeps giving what it gave.

The two transcripts beside this file hold each case, and under it what the release made of it.
To pin a new release, add bare cases and run this file from that release's checkout:
`PYTHONPATH=. python path/to/test_released.py`. A recorded result is never replaced.
"""

import contextlib
import ctypes
import io
import json
import os
import re
import runpy
import shlex
import shutil
import subprocess
import tempfile
from pathlib import Path

import ezdxf
import numpy as np
import openpyxl
import pytest

import core
from main import main

HERE = Path(__file__).resolve().parent
NUMBER = re.compile(r"([-−]?\d+(?:\.\d+)?(?:e[-−+]?\d+)?)")
PLACES = (-1.0, 0.5, 2.0, 3.25, 12.0)

X, Y = [0, 1, 2.5, 4, 5], [1, 3, 2, 5, 4.5]
KITE = [(0, 0), (4, -1), (6, 2), (3, 5), (-1, 3)]
MANY = np.linspace(0, 6, 40)
NOISY = np.sin(MANY) + 0.05 * np.cos(MANY * 1000)
FILES = {
    "points.csv": "x,y\n0,1\n1,3\n2.5,2\n4,5\n",
    "wave.csv": "0,2\n1,5\n3,2\n",
    "kite.csv": "".join(f"{x},{y}\n" for x, y in KITE),
    "wide.csv": "t (s),a (mm),b\n1,2,30\n2,4,20\n3,5,15\n",
    "two.csv": "x,first\n0,1\n1,2\n2,4\n\nx,second\n0,5\n1,3\n2,2\n",
    "repeat.csv": "0,1\n2,3\n2,4\n5,0\n",
    "dates.csv": "day,price\n01/02/2024,1\n02/03/2024,4\n03/04/2024,2\n",
    "marks.csv": "0|1,500\n1|2,250\n2|4,000\n",
    "cubic.csv": "".join(f"{x},{x**3 - 9 * x}\n" for x in range(12)),
    "rows.csv": "0,1,2\n5,3,4\n",
    "long.csv": "run,t,v,sd\na,0,1,1\na,1,2,1\na,2,4,2\nb,0,5,2\nb,1,3,1\nb,2,2,1\n",
    "square.svg": '<svg xmlns="http://www.w3.org/2000/svg" width="20mm" height="20mm" '
    'viewBox="0 0 20 20"><path d="M0 0H10V10H0Z"/></svg>',
}


def transcript(name, prompt):
    _, *parts = re.split(
        f"^{re.escape(prompt)}(.*)\n", (HERE / name).read_text("utf-8"), flags=re.M
    )
    return dict(zip(parts[::2], parts[1::2], strict=True))


def evaluated(expression):
    names = {name: getattr(core, name) for name in core.__all__} | globals()
    names |= {"s": core.interpolate(X, Y), "p": core.interpolate_path(KITE, closed=True)}
    try:
        value = eval(expression, names)
    except core.BattenError:
        return "BattenError\n"
    return json.dumps(value, default=lambda array: {"array": array.tolist()}) + "\n"


def printed(line):
    """A command's status, what it prints, and what a program gets from the file that it writes."""
    for name, text in FILES.items():
        Path(name).write_text(text)
    Path("russian.csv").write_bytes("время,путь\n0,1\n1,3\n2,2\n".encode("cp1251"))
    shutil.copy(HERE.parent / "samples" / "version-1.batten", "old.batten")
    shutil.copy(HERE.parent / "samples" / "version-2.batten", "new.batten")
    if "book.xlsx" in line:
        book = openpyxl.Workbook()
        for sheet, power in ((book.active, 2), (book.create_sheet("Cubes"), 3)):
            for x in range(3):
                sheet.append([x, x**power])
        book.save("book.xlsx")
    words, out = shlex.split(line), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(io.StringIO()):
        status = main(words)
    if status:
        return f"{out.getvalue()}[status {status}]\n"
    written = Path(words[words.index("-o") + 1] if "-o" in words else "-")
    return out.getvalue() + (f"{READERS[written.suffix](written)}\n" if written.suffix else "")


def from_c(path):
    """The function, called through the prototype that a released program would have."""
    real = "float" if "float" in path.stem else "double"
    call = f"{real} (*f)({real}) = {path.stem}; out[0] = f(t);"
    if "kite" in path.stem:
        call = f"void (*f)({real}, {real} *, {real} *) = {path.stem}; f(t, out, out + 1);"
    if "table" in path.stem:  # in integers, with x and y times 100
        call = f"out[0] = {path.stem}(100 * t);"
    Path("use.c").write_text(f'#include "{path}"\nvoid use({real} t, {real} *out) {{ {call} }}\n')
    flags = ["-std=c99", "-Wall", "-pedantic", "-Werror", "-shared", "-fPIC"]
    subprocess.run(["gcc", *flags, "use.c", "-lm", "-o", f"{path.stem}.so"], check=True)
    kind, use = getattr(ctypes, f"c_{real}"), ctypes.CDLL(f"{Path.cwd()}/{path.stem}.so").use
    results = [(kind * 2)() for _ in PLACES]
    for place, result in zip(PLACES, results, strict=True):
        use(kind(place), result)
    return np.round(results, 3 if real == "float" else 12).tolist()


def from_workbook(path):
    book = openpyxl.load_workbook(path, data_only=True)
    return [list(book[name].values)[:4] for name in ("Evaluate", "Coefficients", "Nodes")]


def from_svg(path):
    """The kind of each step of each curve. Where they lie on a figure's page is not released."""
    paths = re.findall(r'<path class="curve"[^>]*? d="([^"]*)"', path.read_text("utf-8"))
    return ["".join(re.findall("[MC]", steps)) for steps in paths]


def from_dxf(path):
    return [np.array(each.control_points).tolist() for each in ezdxf.readfile(path).modelspace()]


READERS = {
    ".csv": lambda path: path.read_text("utf-8").rstrip(),
    ".batten": lambda path: printed(f"export {path} -o - --table coefficients").rstrip(),
    ".py": lambda path: [runpy.run_path(str(path))[path.stem](place) for place in PLACES],
    ".c": from_c,
    ".h": from_c,
    ".xlsx": from_workbook,
    ".dxf": from_dxf,
    ".svg": from_svg,
    ".png": lambda path: path.read_bytes()[:4],
    ".pdf": lambda path: path.read_bytes()[:4],
}
PYTHON, COMMANDS = transcript("python.txt", ">>> "), transcript("commands.txt", "$ batten ")


def assert_same(found, recorded):
    """The same text, with each number the same but for rounding."""
    found, recorded = (NUMBER.split(re.sub(" +", " ", text)) for text in (found, recorded))
    assert found[::2] == recorded[::2]
    numbers = ([float(n.replace("−", "-")) for n in parts[1::2]] for parts in (found, recorded))
    np.testing.assert_allclose(*numbers, rtol=1e-9, atol=1e-9)


@pytest.mark.parametrize("expression", PYTHON)
def test_the_library_gives_what_it_gave(expression):
    assert_same(evaluated(expression), PYTHON[expression])


@pytest.mark.parametrize("line", COMMANDS)
def test_a_command_gives_what_it_gave(line, tmp_path, monkeypatch, qapp):
    if re.search(r"\.[ch]\b", line) and not shutil.which("gcc"):
        pytest.skip("there is no C compiler")
    monkeypatch.chdir(tmp_path)
    assert_same(printed(line), COMMANDS[line])


def test_the_version_and_each_commands_help_are_printed(capsys):
    assert main(["--version"]) == 0
    assert re.fullmatch(r"batten \d+\.\d+\S*\n", capsys.readouterr().out)
    for command in ("export", "compare", "explain"):
        assert main([command, "--help"]) == 0
        assert capsys.readouterr().out.startswith(f"usage: batten {command} FILE")


if __name__ == "__main__":
    os.chdir(tempfile.mkdtemp())
    for name, prompt, run in (
        ("python.txt", ">>> ", evaluated),
        ("commands.txt", "$ batten ", printed),
    ):
        cases = transcript(name, prompt).items()
        text = "".join(f"{prompt}{case}\n{result or run(case)}" for case, result in cases)
        (HERE / name).write_text(text, "utf-8")
