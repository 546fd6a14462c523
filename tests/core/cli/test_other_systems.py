"""What Windows does, shown with stand-ins."""

import errno
import io
import sys

import pytest
from PySide6 import QtGui

from core import BattenError
from gui import printing
from main import main


def test_redirected_output_is_utf_8_whatever_the_code_page(folder, monkeypatch):
    with (folder / "w.md").open("w", encoding="cp1252") as file, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", file)
        assert main(["explain", "points.csv", "--markdown"]) == 0
    assert "∫S″² dx" in (folder / "w.md").read_text("utf-8")


def test_a_closed_pipe_that_raises_einval_ends_quietly(batten, monkeypatch):
    class Closed(io.StringIO):
        def write(self, text):
            raise OSError(errno.EINVAL, "Invalid argument")

    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", Closed())
        assert batten("export points.csv -o -") == (141, "", "")


@pytest.mark.parametrize(
    ("out", "flag"), [("w.txt", ""), ("w.md", "--markdown"), ("w.tex", "--latex")]
)
def test_explain_writes_a_file_in_the_form_of_its_suffix(batten, folder, out, flag):
    assert batten(f"explain points.csv -o {out}") == (0, "", "")
    assert (folder / out).read_text("utf-8") == batten(f"explain points.csv {flag}").out


@pytest.mark.parametrize("name", ["points.csv", "points.batten"])
def test_explain_does_not_write_over_its_input(batten, name):
    batten("export points.csv -o points.batten")
    assert "being read" in batten(f"explain {name} -o {name}").err


def test_a_picture_is_drawn_on_a_platform_that_has_fonts(qapp, monkeypatch):
    started = []

    class Application:
        instance = staticmethod(lambda: None)

        def __init__(self, arguments):
            started.extend(arguments)

    with monkeypatch.context() as patch, pytest.raises(BattenError, match="no font"):
        patch.setattr(sys, "platform", "win32")
        patch.setattr(QtGui, "QGuiApplication", Application)
        patch.setattr(QtGui.QFontDatabase, "families", list)
        printing.convert(b"<svg><text>1</text></svg>", ".png")
    assert started[1:] == ["-platform", "windows"]
