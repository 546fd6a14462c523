import numpy as np
import pytest

from core import BattenError
from core.document.storage.loading import parse_document
from core.exporting.formats import FORMATS, export_chunks, export_file
from core.exporting.options import ExportOptions
from core.progress import Cancelled
from tests.core.exporting.cases import Y, exported, graph

LONG = graph(np.arange(9000), np.sin(np.arange(9000) / 90))


def unconverted(svg, suffix):
    return svg


@pytest.mark.parametrize("suffix", FORMATS)
def test_a_cancel_leaves_the_old_file_and_no_draft(tmp_path, suffix):
    def cancel(fraction):
        if fraction > 0.2:
            raise Cancelled

    path = tmp_path / f"old{suffix}"
    path.write_text("old")
    with pytest.raises(Cancelled):
        export_file(LONG, path, ExportOptions(), cancel, unconverted)
    assert [(each, each.read_text()) for each in tmp_path.iterdir()] == [(path, "old")]


@pytest.mark.parametrize(
    "options", [{"samples": 20_000}, {"max_error": 0.1}, {"max_error": 0.1, "even": True}]
)
def test_progress_only_rises_and_ends_at_one(options):
    reports = []
    list(export_chunks(LONG, ".csv", ExportOptions(**options), reports.append))
    assert len(reports) > 3 and reports == sorted(reports) and reports[-1] == 1


def test_the_first_rows_come_without_the_rest():
    reports = []
    chunks = export_chunks(graph(), ".csv", ExportOptions(samples=10**7), reports.append)
    assert (next(chunks) + next(chunks)).startswith(b"x,y,dy,d2y,curvature\n1,5,")
    assert max(reports) < 0.01


def test_a_document_exports_as_one_that_opens():
    assert parse_document(exported(graph(), ".batten"), "it").curve.nodes.y.tolist() == Y.tolist()


def test_the_suffix_picks_the_format_in_any_case(tmp_path):
    export_file(graph(), tmp_path / "fan.C", ExportOptions())
    assert "double fan(double x)" in (tmp_path / "fan.C").read_text()
    with pytest.raises(BattenError, match=r"Use one of \.csv, \.svg"):
        export_file(graph(), tmp_path / "fan.doc", ExportOptions())
