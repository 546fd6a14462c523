import json

import numpy as np
import pytest

from core.document.storage.loading import load_document

LOG = "t,a,b,c,d\n" + "".join(
    f"{i // 2},{i * i},{i % 5},{i * 7 % 11},{9 - i**3}\n" for i in range(20)
)


def test_each_reading_has_options_that_a_command_takes(batten, folder):
    (folder / "log.csv").write_text(LOG)
    listed = json.loads(batten("inspect log.csv").out)
    assert listed["sure"] is False
    assert "can be read in several ways" in batten("export log.csv -o -").err
    for reading in listed["readings"]:
        done = batten(f"export log.csv -o - --table nodes --names {' '.join(reading['options'])}")
        assert (done.status, "several ways" in done.err) == (0, False)
        assert reading["about"].startswith(done.rows[0][1])


def test_two_plain_columns_are_sure(batten, folder):
    assert batten("inspect points.csv -o ways.json").out == ""
    listed = json.loads((folder / "ways.json").read_text())
    assert (listed["sure"], listed["readings"][0]["options"]) == (True, ["--x", "1", "--y", "2"])


def test_a_document_has_no_readings(batten):
    batten("export points.csv -o p.batten")
    status, _, err = batten("inspect p.batten")
    assert (status, "is not a table" in err) == (2, True)


@pytest.mark.parametrize("source", ["ntc.csv", "ntc.batten"])
def test_formulas_take_the_tables_own_x_and_y(batten, folder, source):
    (folder / "ntc.csv").write_text("T (C),R (kohm)\n0,30\n25,10\n50,2.5\n")
    batten("export ntc.csv -o ntc.batten")
    done = batten(f"export {source} -o - --table nodes --names --map-x 4095*y/(y+10) --map-y x")
    assert done.rows[0] == ["T", "R"]
    np.testing.assert_allclose(done.columns, [[819, 2047.5, 3071.25], [50, 25, 0]])


def test_an_uncertainty_follows_the_formula(batten, folder):
    (folder / "s.csv").write_text("x,y,e\n0,1,0.1\n1,2,0.1\n2,3,0.2\n")
    batten("export s.csv -o s.batten --sigma e --map-y y^2")
    assert load_document(folder / "s.batten").curve.fit.data.sigma == pytest.approx([0.2, 0.4, 1.2])


def test_a_point_where_the_formula_has_no_value_is_named(batten, folder):
    (folder / "z.csv").write_text("0,0\n1,10\n2,100\n")
    done = batten("export z.csv -o - --table nodes --map-y log10(y)")
    assert (done.columns.tolist(), "line 1: skipped" in done.err) == ([[1, 2], [1, 2]], True)
    status, _, err = batten("export z.csv -o - --map-y 2*z")
    assert (status, "--map-y" in err and "“z” is not a known name" in err) == (2, True)
