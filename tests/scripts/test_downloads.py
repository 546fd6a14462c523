"""The parts of scripts/package that need no download."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from PySide6.QtCore import QBuffer
from PySide6.QtGui import QColor, QImage, QImageReader

from scripts.downloads import licences, linux, packed, pruning, windows
from scripts.downloads.installer.user_path import including, without

BIN = r"C:\Users\Zoë B\Programs\Batten\bin"


def test_a_library_stays_only_if_something_that_is_used_loads_it(tmp_path):
    needs = {
        "QtGui.pyd": ["QT6GUI.dll", "kernel32.dll"],
        "Qt6Gui.dll": ["Qt6Core.dll"],
        "Qt6Core.dll": ["Qt6Gui.dll"],
        "Qt6Quick.dll": ["Qt6Qml.dll", "Qt6Core.dll"],
        "Qt6Qml.dll": ["Qt6Quick.dll"],
    }
    libraries = [tmp_path / name for name in needs]
    unused = pruning.unreached(libraries, libraries[1:], lambda path: needs[path.name])
    assert {path.name for path in unused} == {"Qt6Quick.dll", "Qt6Qml.dll"}


def test_qt_reads_every_size_of_the_icon(qapp, tmp_path):
    def png(side):
        image, buffer = QImage(side, side, QImage.Format.Format_ARGB32), QBuffer()
        image.fill(QColor(side - 1, 0, 0))
        image.save(buffer, "png")
        return bytes(buffer.data().data())

    (tmp_path / "a.ico").write_bytes(windows.icon({side: png(side) for side in (16, 48, 256)}))
    reader = QImageReader(str(tmp_path / "a.ico"))
    images = [reader.read() for i in range(reader.imageCount()) if reader.jumpToImage(i)]
    assert [(i.width(), i.pixelColor(0, 0).red()) for i in images] == [
        (16, 15),
        (48, 47),
        (256, 255),
    ]


def test_the_uninstaller_names_each_file_and_removes_a_folder_only_after_its_content(tmp_path):
    (tmp_path / "a/b").mkdir(parents=True)
    (tmp_path / "a/b/$1.py").touch()
    (tmp_path / "a.txt").touch()
    assert windows.removals(tmp_path).splitlines() == [
        r'Delete "$INSTDIR\a.txt"',
        r'Delete "$INSTDIR\a\b\$$1.py"',
        r'RMDir "$INSTDIR\a\b"',
        r'RMDir "$INSTDIR\a"',
    ]


@pytest.mark.parametrize("path", ["", r"%USERPROFILE%\bin;", rf"{BIN}2;;C:\a", r"C:\long;" * 500])
def test_the_path_gains_the_folder_once_and_is_then_restored_exactly(path):
    added = including(path, BIN)
    assert added.startswith(path) and added.split(";").count(BIN) == 1
    assert including(added, BIN.upper() + "\\") == added
    assert without(added, BIN) == path


def test_a_wheel_with_no_licence_ends_the_build(tmp_path):
    for name, text in ("good", "licenses/COPYING"), ("bad", "WHEEL"):
        info = tmp_path / f"{name}-1.0.dist-info"
        (info / "licenses").mkdir(parents=True)
        (info / "METADATA").write_text(f"Metadata-Version: 2.4\nName: {name}\nVersion: 1.0\n")
        (info / "RECORD").write_text(f"{info.name}/METADATA,,\n")
        (info / text).write_text("Terms")
    bad, good = sorted(licences.wheels(tmp_path))
    with pytest.raises(SystemExit, match=r"bad 1\.0 comes without"):
        licences.copy_texts([good, bad], tmp_path / "out")
    assert (tmp_path / "out/good/COPYING").read_text() == "Terms"


def test_a_packed_module_runs_from_the_pack_and_knows_its_own_file(tmp_path):
    (tmp_path / "core/wing").mkdir(parents=True)
    for name, text in {
        "__init__": "A = 2",
        "wing/__init__": "",
        "wing/b": "from .. import A",
    }.items():
        (tmp_path / f"core/{name}.py").write_text(text)
    shutil.copy(packed.__file__, tmp_path)
    packed.pack(tmp_path)
    (tmp_path / "core/__init__.py").write_text("A = 'from the source'")
    program = "import packed; packed.use(); from core.wing import b; print(b.A, b.__file__)"
    said = subprocess.check_output([sys.executable, "-c", program], cwd=tmp_path, text=True)
    assert said == f"2 {tmp_path / 'core/wing/b.py'}\n"


@pytest.mark.skipif(sys.platform != "linux", reason="it is the Linux download's")
def test_the_launcher_finds_its_python_through_a_link_after_a_move(tmp_path):
    built, moved = tmp_path / "built", tmp_path / "my 'tools' é"
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", built / "python"], check=True)
    (site,) = built.glob("python/lib/*/site-packages")
    (home := site / "batten").mkdir()
    (home / "__init__.py").write_text("import sys\ndef run(): print(*sys.argv, sep='|'); return 3")
    shutil.copy(packed.__file__, home)
    packed.pack(home)
    (tmp_path / "batten.py").write_text("raise SystemExit('from PYTHONPATH')")
    linux.write_launchers(built)
    built.rename(moved)
    (link := Path(tmp_path, "link")).symlink_to(moved / "batten")
    environment = os.environ | {"PYTHONPATH": str(tmp_path)}
    child = subprocess.run([link, "a b", "*"], env=environment, capture_output=True, text=True)
    assert (child.returncode, child.stdout) == (3, f"{moved.resolve()}/batten|a b|*\n")
