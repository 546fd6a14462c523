import configparser
import os
import shlex
import sys
from pathlib import Path

import pytest

import main


@pytest.mark.skipif(sys.platform != "linux", reason="the menus are Linux's")
def test_batten_is_added_to_the_desktop_and_removed(tmp_path, monkeypatch):
    launcher = tmp_path / "my tools" / "batten-gui"
    launcher.parent.mkdir()
    launcher.touch()
    monkeypatch.setattr(sys, "argv", [str(launcher.with_name("batten"))])
    data = Path(os.environ["XDG_DATA_HOME"])
    assert main.main(["--add-to-desktop"]) == 0
    file = configparser.ConfigParser(interpolation=None)
    file.read(data / "applications/batten.desktop")
    entry = file["Desktop Entry"]
    assert shlex.split(entry["Exec"]) == [str(launcher), "%f"]
    assert (data / f"icons/hicolor/scalable/apps/{entry['Icon']}.svg").exists()
    assert entry["MimeType"].rstrip(";") in (data / "mime/packages/batten.xml").read_text()
    assert main.main(["--remove-from-desktop"]) == 0
    assert not list(data.rglob("*batten*"))
