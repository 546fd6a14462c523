import io
import shutil
import subprocess
from datetime import datetime, timedelta

import numpy as np
import openpyxl
import pytest

from core import BattenError
from core.splines.axes import Axis
from tests.core.exporting.cases import (
    CASES,
    DATE,
    HOSTILE,
    X,
    columns,
    exported,
    graph,
    probes,
    reference,
)

EARLY = graph(X * 4e8 - 3.8e9, x_axis=DATE)  # from 1862 to 1938


def workbook(document, **settings):
    return openpyxl.load_workbook(io.BytesIO(exported(document, ".xlsx")), **settings)


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_the_formulas_give_the_curve_at_whatever_is_typed(tmp_path):
    expected = {}
    for name, document in CASES.items():
        places, values = probes(document)
        places, expected[name] = (
            np.append(places[:-3:2], places[-3:]),
            np.concatenate([values[:-3:2], values[-3:]]),
        )
        book = workbook(document)
        for row, place in enumerate(places.tolist(), 2):
            dated = datetime(1970, 1, 1) + timedelta(seconds=place) if name == "dates" else place
            book["Evaluate"].cell(row, 1, dated)
        book.save(tmp_path / f"{name}.xlsx")  # which drops the stored results
    (tmp_path / "untouched.xlsx").write_bytes(exported(graph(), ".xlsx"))
    workbook(EARLY).save(tmp_path / "early.xlsx")
    expected["early"] = reference(EARLY)[0](np.linspace(*EARLY.curve.nodes.x[[0, -1]], 21))
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "csv", "--outdir", tmp_path]
    subprocess.run([*command, *tmp_path.glob("*.xlsx")], check=True, capture_output=True)
    for name, values in expected.items():
        wanted = (1, 2) if values.ndim == 2 else 1
        found = np.genfromtxt(
            tmp_path / f"{name}.csv", delimiter=",", comments=None, usecols=wanted
        )
        np.testing.assert_allclose(found[1 : len(values) + 1], values, 1e-8, 1e-8, err_msg=name)
    assert (tmp_path / "untouched.csv").read_text().splitlines()[1].startswith("1,5,")


def test_results_are_stored_for_viewers_that_do_not_calculate():
    x, y, *_ = np.array(list(workbook(graph(), data_only=True)["Evaluate"].values)[1:]).T
    np.testing.assert_allclose(y, reference(graph())[0](x))


def test_dates_that_excel_lacks_are_text():
    book = workbook(EARLY)
    dates = [cell.value for cell in book["Nodes"]["A"][1:]]
    assert dates[0] == book["Evaluate"]["A2"].value == "1862-04-05 03:33:20"
    assert dates[-1] == datetime(1970, 1, 1) + timedelta(seconds=-1e9)
    loop = workbook(graph(EARLY.curve.nodes.x, x_axis=DATE, kind="loop"))["Nodes"]
    assert (loop["A1"].value, loop["A2"].value) == ("x (Unix seconds)", -3.4e9)


def test_the_coefficients_keep_every_digit():
    found = list(workbook(graph())["Coefficients"].values)[1:]
    assert np.array_equal(found, columns(graph(), table="coefficients").T)


def test_a_name_that_looks_like_a_formula_stays_text():
    book = workbook(graph(name=HOSTILE, x_axis=Axis("=SUM(1,2)"), y_axis=Axis("+1", "<i>")))
    cells = [book["Evaluate"]["A1"], book["Nodes"]["B1"], book["About"]["B1"]]
    assert [cell.data_type for cell in cells] == ["s"] * 3
    assert [cell.value[:9] for cell in cells] == ["=SUM(1,2)", "+1 (<i>)", HOSTILE[:9]]


def test_more_nodes_than_a_sheet_has_rows_are_refused():
    with pytest.raises(BattenError, match="1,048,575 rows"):
        exported(graph(np.arange(2**20), np.zeros(2**20), method="linear"), ".xlsx")
