import os
import subprocess
import sys
from pathlib import Path

import pytest

from core import BattenError
from core.files import MAX_FILE_BYTES, atomic_write, read_bytes
from tests.shared import ROOT

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs signals and resource limits")

SAVE = """
import os, resource, signal, sys
from pathlib import Path
from core import BattenError
from core.document.storage.saving import save_document
from tests.documents import document_of

def progress(done):
    if done > 0.4 and sys.argv[2] == "kill":
        os.kill(os.getpid(), signal.SIGKILL)

if sys.argv[2] == "full":
    resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))
try:
    save_document(document_of(range(300_000), range(300_000)), Path(sys.argv[1]), progress)
except BattenError as error:
    sys.exit(str(error))
"""


@posix_only
@pytest.mark.parametrize(
    ("fate", "code", "message"), [("kill", -9, ""), ("full", 1, "cannot be written")]
)
def test_a_kill_or_a_full_disk_during_a_save_leaves_the_old_file_whole(
    tmp_path, fate, code, message
):
    path = tmp_path / "work.batten"
    path.write_text("old")
    child = subprocess.run(
        [sys.executable, "-c", SAVE, path, fate], cwd=ROOT, capture_output=True, text=True
    )
    assert (child.returncode, path.read_text()) == (code, "old")
    assert message in child.stderr
    assert fate == "kill" or list(tmp_path.iterdir()) == [path]


@posix_only
def test_a_link_is_followed_and_permissions_are_kept(tmp_path):
    real, link = tmp_path / "real", tmp_path / "link"
    real.write_text("old")
    real.chmod(0o640)
    link.symlink_to(real)
    with atomic_write(link) as file:
        file.write(b"new")
    assert (link.is_symlink(), real.read_text(), real.stat().st_mode & 0o777) == (
        True,
        "new",
        0o640,
    )


@pytest.mark.parametrize(("name", "message"), [("", "is a folder"), ("nowhere/a.csv", "no folder")])
def test_an_unwritable_place_is_named(tmp_path, name, message):
    with pytest.raises(BattenError, match=message), atomic_write(tmp_path / name):
        pass


def test_a_file_that_another_program_has_locked_says_to_close_it(tmp_path, monkeypatch):
    def locked(*_):
        raise PermissionError(13, "Access is denied")

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(BattenError, match="Excel, close it"), atomic_write(tmp_path / "a.csv"):
        pass
    assert list(tmp_path.iterdir()) == []


def test_a_missing_or_oversized_file_is_refused_unread(tmp_path):
    path = tmp_path / "huge.batten"
    with pytest.raises(BattenError, match="no such file"):
        read_bytes(path)
    with path.open("wb") as file:
        file.truncate(MAX_FILE_BYTES + 1)
    with pytest.raises(BattenError, match="larger than the limit"):
        read_bytes(path)
    path.unlink()
