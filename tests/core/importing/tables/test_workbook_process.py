"""The cap on the memory of the process that reads a workbook."""

import ctypes
import struct
import subprocess
import sys
from unittest.mock import Mock

import openpyxl
import pytest

from core import BattenError
from core.importing.tables.formats import workbook_process
from core.importing.tables.importer import read_table

CAP = """
import runpy, sys
print(runpy.run_path(sys.argv[1])["cap_memory"](2**28))
try:
    bytearray(2**29)
except MemoryError:
    print("refused")
"""


@pytest.mark.skipif(sys.platform == "darwin", reason="macOS has no such cap")
def test_the_system_takes_the_cap_and_keeps_to_it():
    command = [sys.executable, "-c", CAP, workbook_process.__file__]
    said = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    assert said[0] == "True"
    if sys.platform == "win32" and hasattr(ctypes.WinDLL("ntdll"), "wine_get_version"):
        pytest.skip("Wine takes a job's limit on memory, and does not enforce it")
    assert said[1:] == ["refused"]


@pytest.mark.skipif(sys.platform == "darwin", reason="macOS has no such cap")
def test_a_sheet_that_no_memory_could_hold_is_said_to_need_more(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(tmp_path / "corners.xlsx")
    with pytest.raises(BattenError, match="needs more memory"):
        read_table(tmp_path / "corners.xlsx")


def test_on_windows_the_process_joins_a_job_with_that_limit(monkeypatch):
    """The offsets and numbers are those of winnt.h."""
    kernel = Mock(**{"CreateJobObjectW.return_value": 44, "GetCurrentProcess.return_value": 55})
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        patch.setattr(ctypes, "WinDLL", lambda _: kernel, raising=False)
        assert workbook_process.cap_memory(5 * 2**30)
    job, kind, limits, size = kernel.SetInformationJobObject.call_args.args
    assert (job.value, kind, size, len(limits)) == (44, 9, 144, 144)
    assert struct.unpack_from("I", limits, 16)[0] & 0x100  # JOB_OBJECT_LIMIT_PROCESS_MEMORY
    assert struct.unpack_from("Q", limits, 112) == (5 * 2**30,)
    assert [each.value for each in kernel.AssignProcessToJobObject.call_args.args] == [44, 55]
