"""What only a real process shows: signals, full disks, pipes, terminals and Qt."""

import os
import re
import shutil
import signal
import struct
import subprocess
import sys
import time
from importlib.metadata import version

import pytest

from tests.shared import ROOT

POSIX = os.name == "posix"
posix_only = pytest.mark.skipif(not POSIX, reason="needs signals, resource limits or a pty")

ENDLESS = "export points.csv --samples 2e7 -o"


@pytest.fixture
def start(folder):
    """Starts a command with no display. Whatever still runs after the test is killed."""
    started = []
    plain = {k: v for k, v in os.environ.items() if not k.endswith(("DISPLAY", "QPA_PLATFORM"))}

    def launch(line, env=(), before=lambda: None, **settings):
        def prepare():
            signal.signal(signal.SIGINT, signal.SIG_DFL)  # a background job would ignore it
            before()

        settings = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **settings}
        settings["preexec_fn"] = prepare if POSIX else None
        command = [sys.executable, ROOT / "main.py", *line.split()]
        started.append(subprocess.Popen(command, env=plain | dict(env), **settings))
        return started[-1]

    yield launch
    for child in started:
        with child:
            child.kill()


def finish(child):
    out, err = child.communicate(timeout=120)
    return child.returncode, out, err


@posix_only
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGKILL"])
def test_a_signal_in_mid_export_leaves_the_old_file_whole(start, folder, name):
    (folder / "old.csv").write_text("old")
    child = start(f"{ENDLESS} old.csv")
    while not any(draft.stat().st_size for draft in folder.glob(".batten-*")):
        assert child.poll() is None
        time.sleep(0.01)
    child.send_signal(getattr(signal, name))
    status, _, err = finish(child)
    assert (folder / "old.csv").read_text() == "old"
    if name != "SIGKILL":
        assert (status, err, list(folder.glob(".batten-*"))) == (130, b"batten: Cancelled.\n", [])


@posix_only
@pytest.mark.parametrize("name", ["old.csv", "old.dxf", "old.batten"])
def test_a_full_disk_leaves_the_old_file_whole(start, folder, name):
    def cap():
        import resource

        resource.setrlimit(resource.RLIMIT_FSIZE, (200, 200))

    (folder / name).write_text("old")
    status, _, err = finish(
        start(f"export points.csv -o {name}", {"PYTHONDONTWRITEBYTECODE": "1"}, cap)
    )
    assert (status, err.count(b"\n")) == (2, 1) and b"cannot be written" in err
    assert (folder / name).read_text() == "old" and not list(folder.glob(".batten-*"))


def test_a_closed_pipe_ends_the_export_quietly(start):
    child = start(f"{ENDLESS} -")
    assert child.stdout.readline() == f"x,y,dy,d2y,curvature{os.linesep}".encode()
    child.stdout.close()
    assert (child.stderr.read(), child.wait(60)) == (b"", 141)


def test_an_ascii_terminal_gets_the_working_in_ascii(start):
    status, out, err = finish(start("explain points.csv", {"PYTHONIOENCODING": "ascii"}))
    assert (status, err) == (0, b"") and b"S''^2 dx" in out and b"?" not in out


@posix_only
def test_long_work_shows_progress_on_a_terminal(start):
    ours, theirs = os.openpty()
    start(f"{ENDLESS} long.csv", stderr=theirs)
    os.close(theirs)
    with os.fdopen(ours, "rb", 0) as terminal:
        assert re.match(rb"\r(Reading|Writing) \[#* +\] +\d+%", terminal.read(100))


def test_a_table_is_exported_without_qt_or_the_heavy_libraries(start):
    _, _, err = finish(start("export points.csv -o a.svg", {"PYTHONPROFILEIMPORTTIME": "1"}))
    assert b"numpy" in err and not re.search(rb"PySide6|scipy|sympy|ezdxf|openpyxl", err)


def test_a_png_is_drawn_with_no_display(start, folder):
    assert finish(start("export points.csv -o a.png")) == (0, b"", b"")
    content = (folder / "a.png").read_bytes()
    assert content[1:4] == b"PNG" and struct.unpack(">I", content[16:20]) == (2160,)


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="Poppler is not installed")
@pytest.mark.skipif(version("PySide6-Essentials").startswith("6.8"), reason="it draws outlines")
def test_a_pdf_holds_its_labels_as_text(start):
    assert finish(start("compare points.csv -o a.pdf")) == (0, b"", b"")
    text = subprocess.run(["pdftotext", "a.pdf", "-"], capture_output=True, check=True).stdout
    assert b"Not-a-knot" in text


def test_without_qt_a_png_gets_a_clear_message(start, folder):
    (folder / "PySide6.py").write_text("raise ImportError('libEGL.so.1 is missing')")
    status, _, err = finish(start("export points.csv -o a.png", {"PYTHONPATH": str(folder)}))
    assert (status, err.count(b"\n")) == (2, 1) and b"libEGL" in err
