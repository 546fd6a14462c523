"""A refusal in the window's words has each limit as its sentence, and each number with its unit."""

import numpy as np
import pytest

from core.analysis.limit_words import refusal_in_words
from core.document.curve import Curve
from core.document.model import Document
from core.splines.axes import Axis
from core.splines.limits.limit import Limit
from core.splines.limits.refusal import Refusal
from core.splines.points import Points


def refused(limit, x_axis):
    nodes = Points(np.array([10.0, 100, 1000]), np.array([0.0, 18, 20]))
    curve = Curve(nodes, limits=(limit,), keep_limits=True)
    document = Document((curve,), 0, x_axis, Axis("Lift", "mm"))
    with pytest.raises(Refusal) as caught:
        document.solve()
    return refusal_in_words(caught.value, document)


@pytest.mark.parametrize(
    ("limit", "words"),
    [
        (
            Limit("slope_max", 0.1),
            "“Speed S′ at most 0.1 mm/°” cannot be kept between nodes 0 and 1 (x = 10° to 100°): "
            "they climb 18 mm in 90°, which needs a speed of 0.2 mm/°. The nearest bound that can "
            "be met is 0.2 mm/°.",
        ),
        (Limit("y_max", 19), "“Lift at most 19 mm” cannot be kept at node 2 (x = 1000°), where y"),
        (Limit("y_max", 19.999999), "where y is 20 mm."),
        (Limit("second_min", 0), "the acceleration must reach −0.0003996 mm/°²"),  # 2·f[x₀, x₁, x₂]
    ],
)
def test_a_refusal_speaks_in_the_documents_names_and_units(limit, words):
    assert words in refused(limit, Axis("Angle", "°"))


def test_on_a_log_axis_a_run_is_in_decades_and_a_slope_has_no_unit():
    text = refused(Limit("slope_max", 10), Axis("Dose", "mg", "log"))
    assert "(x = 10 mg to 100 mg): they climb 18 mm in 1 decade, which needs a slope of 18." in text
