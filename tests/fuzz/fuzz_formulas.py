"""Any text gives a formula or a refusal, and so does all that is then done with the formula.

Run it by name:  FUZZ_EXAMPLES=20000 pytest tests/fuzz/fuzz_formulas.py
"""

from contextlib import suppress

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from core import BattenError
from core.analysis.known.convergence import convergence
from core.analysis.known.error_bounds import assess
from core.analysis.known.formula import parse_formula
from core.analysis.known.sampling import clamp_to_function, sample_function
from core.document.model import Document
from core.numerics.formulas.taylor import FUNCTIONS
from tests.fuzz.effort import fuzz

WORDS = [*FUNCTIONS, *"x()+-*/^|√π²⁻ˣ−.,=e 019", "**", "pi", "1e308", "f(x)="]
NUMBERS = st.sampled_from(["0", "1", "2", "3", "0.3", "2.5", "25", "pi", "1e-300", "1e300"])
PLACES = st.sampled_from([-1.0, 0.0, 0.3, 1.0, 2.0, 7.0]) | st.floats()


def _compounds(parts):
    return st.builds("{}({})".format, st.sampled_from([*FUNCTIONS, "-"]), parts) | st.builds(
        "({}){}({})".format, parts, st.sampled_from("+-*/^"), parts
    )


FORMULAS = st.recursive(st.just("x") | NUMBERS, _compounds, max_leaves=8)


@fuzz
@given(st.text() | st.lists(st.sampled_from(WORDS), max_size=60).map("".join) | FORMULAS)
def test_any_text_gives_finite_values_or_a_refusal(text):
    with suppress(BattenError):
        formula = parse_formula(text)
        for derivative in range(6):
            assert np.isfinite(formula([0.25, 1.5], derivative)).all()


@fuzz
@given(FORMULAS, PLACES, PLACES, st.integers(2, 40))
def test_any_formula_is_assessed_or_refused(text, one, other, count):
    with suppress(BattenError):
        span = min(one, other), max(one, other)
        document = sample_function(Document(), text, span, count)
        with suppress(BattenError):
            document = clamp_to_function(document)
        formula = parse_formula(text)
        for error in assess(formula, document.solve(), document.curve.rules).errors:
            assert error.largest >= 0
            assert (error.bound is None) == bool(error.reason)
        for series in convergence(formula, *span):
            assert (series.errors > 0).all()
