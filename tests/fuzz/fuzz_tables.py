"""Whatever a table holds, reading it gives sound curves or a `BattenError`.

FUZZ_EXAMPLES=20000 pytest tests/fuzz/fuzz_tables.py
"""

import io
import tempfile
import zipfile
from contextlib import suppress
from pathlib import Path
from unittest import mock

import numpy as np
import openpyxl
from hypothesis import given
from hypothesis import strategies as st

from core import BattenError
from core.document.model import KINDS
from core.reading import scanning
from core.reading.importer import preview, read_table, read_text
from core.reading.options import DATE_ORDERS, DECIMALS, REPEATS, SEPARATORS, ImportOptions
from tests.fuzz.effort import fuzz

ODDITIES = (
    '||||x|y|X|t|Time (s)|s|(1)|(2)|nan|inf|#N/A|#|%|!|-|"|""|"a|b"|"1,5"|1,234|1.234|1 234|0,5|'
    "1D3|−1|1e308|-1e308|5e-324|1_0|5 kg|$3|Total|sep=;|2024-01-31|2024-02-30|01/02/03|1.2.2024|"
    "20240131|Date|31 Jan 2024|12:30|23:59:60|"
    "2024-01-31T00:00Z|0000-01-01|٣|²|\x0c|\xa0|\x1c|\u2028"
)
small = st.integers(-3, 9).map(str)
cells = st.one_of(
    small, small, st.floats().map(repr), st.sampled_from(ODDITIES.split("|")), st.text(max_size=4)
)
rows = st.lists(small, min_size=2, max_size=2) | st.lists(cells, max_size=5)
tables = st.builds(
    lambda rows, separator, end: end.join(map(separator.join, rows)),
    st.lists(rows, max_size=14),
    st.sampled_from([",", ",", ";", "\t", " ", "|", ", "]),
    st.sampled_from(["\n", "\r\n", "\r"]),
)
names = st.sampled_from(["1", "2", "3", "x", "y", "", "²"])
options = st.just(ImportOptions()) | st.fixed_dictionaries(
    {},
    optional={
        "x": names,
        "y": st.lists(names, max_size=2).map(tuple),
        "curve": names,
        "kind": st.sampled_from(list(KINDS)),
        "repeats": st.sampled_from(list(REPEATS)),
        "log": st.sampled_from(["x", "y", "xy"]),
        "separator": st.sampled_from(list(SEPARATORS)),
        "decimal": st.sampled_from(list(DECIMALS)),
        "dates": st.sampled_from(list(DATE_ORDERS)),
        "fitting": st.booleans(),
    },
).map(lambda given: ImportOptions(**given))


def outcome(text, options):
    try:
        document, notices, _ = read_text(text, options)
    except BattenError as error:
        return str(error)
    for curve in document.curves:
        assert np.isfinite([curve.nodes.x, curve.nodes.y]).all()
        assert curve.kind != "graph" or (curve.nodes.x[1:] > curve.nodes.x[:-1]).all()
    return [(c.nodes.x.tolist(), c.nodes.y.tolist()) for c in document.curves], notices


def read_file(content, options):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "table")
        path.write_bytes(content)
        with suppress(BattenError):
            shown = preview(path, options)
            assert all(len(row) == len(shown.columns) for row in shown.rows)
        with suppress(BattenError):
            assert all(curve.solvable for curve in read_table(path, options).document.curves)


@fuzz
@given(tables, options)
def test_text_reads_the_same_quickly_and_cell_by_cell(text, options):
    quick = outcome(text, options)
    with mock.patch.object(scanning, "read_fast", return_value=None):
        assert outcome(text, options) == quick


@fuzz
@given(tables, st.sampled_from(["utf-8", "utf-16", "cp1252"]), st.binary(max_size=6), options)
def test_any_bytes(text, encoding, junk, options):
    content = text.encode(encoding, errors="replace")
    read_file(content[: len(content) // 2] + junk + content[len(content) // 2 :], options)


def workbook_parts():
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in [("x", "y"), (0, 1.5), (1, 3), (2, 2)]:
        book.active.append(row)
    book.save(file)
    with zipfile.ZipFile(file) as archive:
        return {name: archive.read(name) for name in archive.namelist() if "theme" not in name}


PARTS = workbook_parts()


@fuzz
@given(st.sampled_from(sorted(PARTS)), st.integers(0, 1200), st.integers(0, 9), cells)
def test_a_damaged_workbook(damaged, start, length, patch):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, part in PARTS.items():
            if name == damaged:
                part = part[:start] + patch.encode() + part[start + length :]
            archive.writestr(name, part)
    read_file(file.getvalue(), ImportOptions())
