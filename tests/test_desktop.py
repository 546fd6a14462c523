"""The real program on a real X display, worked with the real pointer and keyboard."""

import os
import re
import shutil
import subprocess
import sys
import time

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from tests.shared import ROOT

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="displays differ elsewhere")
WIDTH, HEIGHT = 1280, 720


def environment(**settings):
    dropped = ("QT_QPA_PLATFORM", "DISPLAY", "WAYLAND_DISPLAY")
    return {key: value for key, value in os.environ.items() if key not in dropped} | settings


def eventually(look):
    deadline = time.monotonic() + 60
    while not (seen := look()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.1)
    return seen


class Desktop:
    def __init__(self, folder):
        command = [
            "Xvfb",
            "-displayfd",
            "1",
            "-screen",
            "0",
            f"{WIDTH}x{HEIGHT}x24",
            "-fbdir",
            folder,
        ]
        self.server = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
        self.environment = environment(DISPLAY=f":{self.server.stdout.readline().strip()}")
        self._screen = folder / "Xvfb_screen0"

    def do(self, *words):
        command = ["xdotool", *map(str, words)]
        return subprocess.run(command, env=self.environment, capture_output=True, text=True).stdout

    def window(self, title):
        return self.do("search", "--onlyvisible", "--name", title).split()

    def focus(self, title):
        self.do("windowfocus", "--sync", eventually(lambda: self.window(title))[0], "sleep", 0.4)

    def picture(self):
        """Rows of red, green and blue."""
        pixels = np.frombuffer(self._screen.read_bytes()[-4 * WIDTH * HEIGHT :], np.uint8)
        return pixels.reshape(HEIGHT, WIDTH, 4)[..., 2::-1].astype(int)

    def at_rest(self):
        before = self.picture()
        time.sleep(0.3)
        return np.array_equal(before, self.picture())

    def export(self, path):
        self.do("key", "ctrl+e")
        self.focus("^Export$")
        self.do("key", "alt+f", "ctrl+a", "type", "--delay", 2, path)
        self.do("key", "Return")
        eventually(lambda: path.exists() and not self.window("^Export$"))
        self.focus("Batten$")


@pytest.fixture
def desktop(tmp_path):
    if not (shutil.which("Xvfb") and shutil.which("xdotool")):
        pytest.skip("needs Xvfb and xdotool")
    desktop = Desktop(tmp_path)
    yield desktop
    desktop.server.terminate()
    desktop.server.communicate()


def top_of_the_curve(picture):
    """The middle of the highest node, in the canvas's part of the screen."""
    blue = (picture[..., 2] - picture[..., 0] > 100)[60:400, 320:880]
    rows, columns = np.nonzero(blue)
    return len(rows) > 500 and (
        320 + round(columns[rows <= rows.min() + 1].mean()),
        60 + rows.min() + 4,
    )


def test_a_table_is_opened_dragged_and_exported_and_the_program_exits_with_0(desktop, tmp_path):
    table = tmp_path / "hill.csv"
    table.write_text("time,height\n0,0\n1,1\n2,4\n3,1\n4,0\n")
    command = [sys.executable, ROOT / "main.py", table]
    with subprocess.Popen(
        command, env=desktop.environment, stderr=subprocess.PIPE, text=True
    ) as program:
        try:
            desktop.focus("^hill.*Batten$")  # a slow start shows another curve first
            x, y = eventually(lambda: desktop.at_rest() and top_of_the_curve(desktop.picture()))
            before = desktop.picture()
            desktop.do("mousemove", x, y, "mousedown", 1)
            desktop.do("mousemove", x + 10, y + 30, "mousemove", x + 20, y + 70)
            for panel in (np.s_[80:150, 1000:], np.s_[200:330, 1100:], np.s_[560:660, 320:880]):
                eventually(lambda panel=panel: (desktop.picture() != before)[panel].any())
            desktop.do("mouseup", 1)
            for name in ("samples.csv", "figure.svg"):
                desktop.export(tmp_path / name)
            desktop.do("key", "ctrl+z", "sleep", 0.3, "key", "ctrl+q")
            assert (program.wait(60), "Traceback" in program.stderr.read()) == (0, False)
        finally:
            program.kill()

    # The figure's first and last nodes give its scale in x, and its first two that in y.
    path = re.search(r'<path class="curve"[^>]* d="([^"]+)"', (tmp_path / "figure.svg").read_text())
    page = np.array(re.findall(r"-?[\d.]+(?:e-?\d+)?", path[1]), float).reshape(-1, 2)
    data = (page - page[0]) / [(page[-1, 0] - page[0, 0]) / 4, page[3, 1] - page[0, 1]]
    nodes_x, nodes_y = data[::3].T
    assert 2.05 < nodes_x[2] < 2.3
    assert 2.5 < nodes_y[2] < 3.5
    peer = CubicSpline(nodes_x, nodes_y, bc_type="natural")
    np.testing.assert_allclose(
        data[1::3, 1], nodes_y[:-1] + np.diff(nodes_x) * peer(nodes_x[:-1], 1) / 3, atol=1e-9
    )
    x, y = np.loadtxt(tmp_path / "samples.csv", delimiter=",", skiprows=1).T
    np.testing.assert_allclose(y, peer(x), rtol=5e-6, atol=1e-8)  # the window writes six digits


@linux_only
@pytest.mark.parametrize(
    ("settings", "message"), [({}, "no display"), ({"DISPLAY": ":987"}, "does not answer")]
)
def test_without_a_display_there_is_one_clear_message(settings, message):
    child = subprocess.run(
        [sys.executable, ROOT / "main.py"],
        env=environment(**settings),
        capture_output=True,
        text=True,
    )
    assert (child.returncode, child.stderr.count("\n"), message in child.stderr) == (2, 1, True)


def test_a_file_that_cannot_be_read_stops_the_editor_with_one_message(tmp_path):
    child = subprocess.run(
        [sys.executable, ROOT / "main.py", tmp_path / "gone.csv"],
        capture_output=True,
        text=True,
        timeout=60,
    )
    assert (child.returncode, "no such file" in child.stderr, "Traceback" in child.stderr) == (
        2,
        True,
        False,
    )


def test_a_file_that_fails_after_the_window_has_shown_still_ends_cleanly():
    program = """
import time, main
from core import BattenError
from gui import application
def slow(progress):
    time.sleep(0.5)
    raise BattenError("late")
try:
    application.run(main.Path("a.csv"), slow)
except BattenError as error:
    print(error)
"""
    child = subprocess.run(
        [sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True, timeout=60
    )
    assert (child.returncode, child.stdout, "Traceback" in child.stderr) == (0, "late\n", False)
