"""What is different on Windows. On another system, its rules for names are switched on."""

import os
import subprocess
import sys
from pathlib import Path, PureWindowsPath

import pytest

from core import file_names
from tests.shared import ROOT

windows_only = pytest.mark.skipif(os.name != "nt", reason="only Windows locks an open file")


@pytest.fixture(autouse=True)
def windows(monkeypatch):
    monkeypatch.setattr(file_names, "WINDOWS", True)


@pytest.mark.parametrize(
    ("name", "fault"),
    [
        ("p/ab:c.csv", "does not allow “:” in a name"),
        ("p/a:b.csv", "does not allow “:” in a name"),
        ("*.csv", "does not allow “*” in a name"),
        ("p|q/a.csv", "does not allow “|” in a name"),
        ("nul.csv", "keeps the name NUL for a device"),
        ("p/Com1.tar.csv", "keeps the name COM1 for a device"),
        ("p./a.csv", "to end in a dot or a space"),
    ],
)
def test_a_name_that_windows_forbids_is_explained_and_nothing_is_written(
    batten, folder, name, fault
):
    (folder / "p").mkdir()
    before = set(folder.rglob("*"))
    status, _, err = batten(f"export points.csv -o {name}")
    assert status == 2 and fault in err
    assert set(folder.rglob("*")) == before


@pytest.mark.parametrize(
    "name", [r"C:\a b\..\Größe.csv", r"\\?\C:\a.csv", r"\\host\share\console.csv", "com10.csv"]
)
def test_drives_shares_and_names_that_only_begin_like_devices_are_allowed(name):
    assert file_names.name_fault(PureWindowsPath(name)) is None


def test_a_device_is_not_read_as_a_table(batten):
    assert "keeps the name CON for a device" in batten("compare con.csv").err


def test_a_wildcard_stands_for_the_one_file_that_it_matches(batten, folder):
    (folder / "run[1].txt").write_text("0,1\n1,3\n")
    assert batten("export run[1].t?t --at 0.5 -o -").columns[1] == [2]
    assert batten("export poi*.csv --map-y 2*y --at 1 -o -").columns[1] == [10]
    assert "matches 2 files (wave.csv, wide.csv)" in batten("export w*.csv -o a.svg").err
    assert "matches 7 files" in batten("*.csv").err
    assert "*.dxf: no file matches" in batten("compare *.dxf").err


def test_an_input_that_is_denied_says_to_close_it(batten, monkeypatch):
    def locked(*_):
        raise PermissionError(13, "Permission denied")

    monkeypatch.setattr(Path, "open", locked)
    assert "Excel, close it" in batten("compare points.csv").err


@windows_only
@pytest.mark.parametrize("line", ["compare points.csv", "export wave.csv -o points.csv"])
def test_a_file_that_is_held_open_says_to_close_it(batten, folder, line):
    import _winapi

    before = (folder / "points.csv").read_text()
    held = _winapi.CreateFile(
        "points.csv", _winapi.GENERIC_WRITE, 0, 0, _winapi.OPEN_EXISTING, 0, 0
    )
    try:
        assert "Excel, close it" in batten(line).err
    finally:
        _winapi.CloseHandle(held)
    assert (folder / "points.csv").read_text() == before and not list(folder.glob(".batten-*"))


def test_a_new_file_that_a_scanner_holds_for_a_moment_is_still_saved(batten, folder, monkeypatch):
    replace, refusals = Path.replace, [PermissionError(13, "Access is denied")] * 2

    def scanned(draft, target):
        if refusals:
            raise refusals.pop()
        return replace(draft, target)

    monkeypatch.setattr(Path, "replace", scanned)
    assert batten("export points.csv -o a.csv").status == 0
    assert (folder / "a.csv").read_text().startswith("x,y")


def test_a_path_past_the_limit_is_called_too_long(batten, monkeypatch):
    def refused(*_):
        raise FileNotFoundError(2, "No such file or directory", "C:\\" + "a" * 257)

    monkeypatch.setattr(Path, "replace", refused)
    assert "its path is too long for Windows" in batten("export points.csv -o a.csv").err


@pytest.mark.parametrize(
    ("arguments", "text"),
    [
        (["compare", "größe 曲線.csv"], "größe 曲線.csv: there is no"),
        (["explain", "points.csv"], "″"),
    ],
)
def test_redirected_output_is_utf_8_whatever_the_code_page(folder, arguments, text):
    child = subprocess.run(
        [sys.executable, ROOT / "main.py", *arguments],
        env=os.environ | {"PYTHONIOENCODING": "cp1252"},
        capture_output=True,
    )
    assert text.encode() in child.stdout + child.stderr
