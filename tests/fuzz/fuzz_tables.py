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
from core.document.curve import KINDS
from core.document.invariants import check_document
from core.importing.tables.importer import read_table, read_text
from core.importing.tables.options import (
    DATE_ORDERS,
    DECIMALS,
    POINTS_IN,
    REPEATS,
    SEPARATORS,
    ImportOptions,
)
from core.importing.tables.survey import survey
from core.importing.tables.table import scanning
from core.progress import silent
from tests.fuzz.effort import fuzz
from tests.shared import ROOT

ODDITIES = (
    '||||x|y|X|t|Time (s)|s|(1)|(2)|nan|inf|#N/A|#|%|!|-|"|""|"a|b"|"1,5"|1,234|1.234|1 234|0,5|'
    "1D3|−1|1e308|-1e308|5e-324|1_0|5 kg|$3|Total|sep=;|2024-01-31|2024-02-30|01/02/03|1.2.2024|"
    "Start|Increment|dt=0.5|fs: 0|Step: 1e308|year|month|1999|Jan|name|"
    "1M|2Y|3k|5 mV|1±2|(1,2)|0930|"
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
        "sigma": names,
        "replicates": st.booleans(),
        "map_y": st.sampled_from(["1/y", "x*y", "log(y)"]),
        "map_x": st.sampled_from(["y", "x^2", "7"]),
        "group": st.lists(names | st.just("none"), max_size=2).map(tuple),
        "rows": st.tuples(st.integers(1, 9), st.none() | st.integers(9, 20)),
        "points_in": st.sampled_from(list(POINTS_IN)),
        "x_start": st.sampled_from([0.0, -1.5, 1e308]),
        "x_step": st.sampled_from([0.1, -2.0, 1e308, 5e-324]),
    },
).map(lambda given: ImportOptions(**given))


def outcome(text, options):
    try:
        document, notices, _ = read_text(text, options)
    except BattenError as error:
        return str(error)
    check_document(document)
    for curve in document.curves:
        assert np.isfinite([curve.nodes.x, curve.nodes.y]).all()
        assert curve.kind != "graph" or (curve.nodes.x[1:] > curve.nodes.x[:-1]).all()
    return [(c.nodes.x.tolist(), c.nodes.y.tolist()) for c in document.curves], notices


def read_file(content, options):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "table")
        path.write_bytes(content)
        with suppress(BattenError):
            assert all(curve.solvable for curve in read_table(path, options).document.curves)


@fuzz
@given(tables, options)
def test_text_reads_the_same_quickly_and_cell_by_cell(text, options):
    quick = outcome(text, options)
    with mock.patch.object(scanning, "read_fast", return_value=None):
        assert outcome(text, options) == quick


@fuzz
@given(tables, options)
def test_every_way_that_is_offered_is_sound(text, options):
    with suppress(BattenError):
        for way in survey(text, options, 4, silent).ways:
            assert way.document.curve.solvable and way.about


@fuzz
@given(tables, st.sampled_from(["utf-8", "utf-16", "cp1252"]), st.binary(max_size=6), options)
def test_any_bytes(text, encoding, junk, options):
    content = text.encode(encoding, errors="replace")
    read_file(content[: len(content) // 2] + junk + content[len(content) // 2 :], options)


def joined(pieces):
    return st.lists(st.sampled_from(pieces.split("|")) | small | small, max_size=40).map("".join)


code = joined(
    '[|]|(|)|{|}|[|]|,|,|, |;|\n| |:|=|x|y|c(|OV(|range(|linspace(|\'|"|"a"|...|#|%|/*|-|*|.|e9|\\'
    '|[1,2]|(3,4)|x=[0,1,2]\n|{"x":1,"y":2}|[]|{}|()|0:2|"\\ud800"|- |name:'
)
markup = joined(
    "\\begin{tabular}{cc}|\\end{tabular}|&|&|\\\\|\\\\|\n|$|{|}|\\multicolumn{2}|\\pm|%|^|-"
    "|<table>|<tr>|<td>|<td colspan=0>|</td>|<sup>|<!--|&#0;|&#xD800;|<|│|─"
)
jcamp = st.builds(
    "##JCAMP-DX=4\n##FIRSTX={}\n##LASTX=9\n##YFACTOR={}\n##NPOINTS={}\n##XYDATA={}\n{}".format,
    small | cells,
    small | cells,
    small | cells,
    st.sampled_from(["(X++(Y..Y))", "(XY..XY)", ""]),
    joined(" | |\n|+|-|.|?|A|b|J|k|%|S|T|s|E|,|$$"),
)


@fuzz
@given(code | markup | jcamp, options)
def test_code_markup_and_jcamp(text, options):
    outcome(text, options)


wording = st.sampled_from(["", *'*&~ ;|"-', ", ", "t=", "Time: ", " s, ", " V", " °C; x (m) = "])
values = small | small | st.sampled_from(["0,5", "1.5e3", "nan", "12:30", "2024-02-30"]) | cells


@st.composite
def printed_lines(draw):
    template = draw(st.lists(wording, min_size=2, max_size=6))
    filled = st.tuples(*(values.map(text.__add__) for text in template[:-1]))
    line = filled.map(lambda parts: "".join(parts) + template[-1])
    return "\n".join(draw(st.lists(line | line | line | cells, min_size=3, max_size=14)))


@fuzz
@given(printed_lines(), options)
def test_printed_lines(text, options):
    outcome(text, options)


def workbook_parts():
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in [("x", "y"), (0, 1.5), (1, 3), (2, 2)]:
        book.active.append(row)
    book.save(file)
    with zipfile.ZipFile(file) as archive:
        return {name: archive.read(name) for name in archive.namelist() if "theme" not in name}


PARTS = workbook_parts()


@fuzz
@given(st.sampled_from([".xls", ".xlsb", ".ods"]), st.floats(0, 1), st.binary(max_size=8))
def test_a_damaged_workbook_of_another_kind(suffix, share, junk):
    content = (ROOT / "tests" / "samples" / f"points{suffix}").read_bytes()
    start = int(share * len(content))
    read_file(content[:start] + junk + content[start + len(junk) :], ImportOptions())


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
