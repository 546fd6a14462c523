"""Past a limit the refusal is clear, in a child process with little memory and processor time."""

import os
import subprocess
import sys
import zipfile

import openpyxl
import pytest

from core.importing.tables import capacity as limits
from tests.shared import ROOT

CHILD = """
import pathlib, resource, sys
from core import BattenError
from core.importing.tables.importer import read_table
resource.setrlimit(resource.RLIMIT_AS, (700 * 2**20,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
try:
    read_table(pathlib.Path(sys.argv[1]))
except BattenError as error:
    print(error)
"""


def many_rows(path):
    path.write_bytes(b"1,2\n" * (limits.MAX_ROWS + 1))


def far_corner(path):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["CC1000000"] = 1
    book.save(path)


def many_columns(path):
    path.write_text(("1," * limits.MAX_COLUMNS + "1\n") * 3)


def long_line(path):
    path.write_text("1,2\n" * 50_000 + "1" * (limits.MAX_LINE_LENGTH + 1))


def many_curves(path):
    path.write_text("0,1\n1,2\n\n" * (limits.MAX_CURVES + 1))


def many_points(path):
    path.write_text("x,y," * 100 + "\n" + ("1,2," * 100 + "\n") * 3 + "1,2\n" * 200_000)


def huge_file(path):
    with path.open("wb") as file:
        file.truncate(2**31)


def inflating_workbook(path):
    with (
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/workbook.xml", "w") as part,
    ):
        for _ in range(limits.MAX_UNPACKED_BYTES // 2**20 + 1):
            part.write(bytes(2**20))


@pytest.mark.skipif(sys.platform != "linux", reason="the cap on memory is Linux's")
@pytest.mark.parametrize(
    ("write", "message"),
    [
        (many_rows, "limit of 10,000,000 rows"),
        (many_columns, "2,001 columns, and the limit is 2,000"),
        (long_line, "line 50001 is longer than the limit of 100,000 characters"),
        (many_curves, "201 curves, and the limit is 200"),
        (many_points, "limit of 20,000,000 points"),
        (huge_file, "limit of 1,024 MB"),
        (inflating_workbook, "unpacks to more than the limit of 256 MB"),
        (far_corner, "Delete any cells far from the table"),
    ],
)
def test_a_table_past_a_limit_is_refused(tmp_path, write, message):
    path = tmp_path / "table"
    write(path)
    child = subprocess.run(
        [sys.executable, "-c", CHILD, str(path)],
        cwd=ROOT,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        capture_output=True,
        text=True,
    )
    path.unlink()
    assert message in child.stdout, child.stderr
