"""Public charts, with model-labelled lines."""

import pytest

from benchmarks.real_charts import chart_document, outcome
from tests.shared import outside_file, outside_json


@pytest.mark.parametrize("name", ["black-on-log-grid.gif", "error-bars-and-band.png"])
def test_one_click_traces_each_line(qapp, name):
    (chart,) = (each for each in outside_json("corpus/charts.json") if each["file"] == name)
    document, pixels = chart_document(chart, outside_file("corpus/charts"))
    assert {outcome(document, pixels, line).clicks for line in chart["lines"]} == {1}
