"""Any document, and any spelling of an end condition, gives a result or a refusal.

Run it by name:  FUZZ_EXAMPLES=20000 pytest tests/fuzz/fuzz_documents.py
"""

import json
from contextlib import suppress

from hypothesis import given
from hypothesis import strategies as st

from core import BattenError, interpolate
from core.analysis.measures import MEASURES
from core.analysis.scene import Scene
from core.document.storage.loading import parse_document
from core.document.storage.saving import document_chunks
from core.plot.view.framing import bounds
from core.splines.interpolation.ends import parse_end
from tests.fuzz.effort import fuzz
from tests.shared import ROOT

SAMPLES = [
    ROOT / "tests/samples/version-1.batten",
    *sorted(ROOT.glob("resources/examples/[cftr]*")),
]
WORDS = "graph path loop log date periodic slope=1 slope=1;2 not-a-knot pchip linear nan polynomial"
VALUES = st.recursive(
    st.none()
    | st.booleans()
    | st.integers()
    | st.floats()
    | st.text(max_size=9)
    | st.sampled_from(WORDS.split()),
    lambda inner: (
        st.lists(inner, max_size=4)
        | st.dictionaries(
            st.sampled_from(["0", "1", "x", "y", "radius", "convex"]), inner, max_size=3
        )
    ),
    max_leaves=6,
)


def places(value):
    """Every container with each of its keys."""
    for key in value if isinstance(value, dict) else range(len(value)):
        yield value, key
        if isinstance(value[key], dict | list):
            yield from places(value[key])


def open_and_use(content):
    with suppress(BattenError):
        document = parse_document(content, "fuzzed")
        saved = b"".join(document_chunks(document))
        try:
            assert b"".join(document_chunks(parse_document(saved, "saved"))) == saved
        except BattenError as error:
            raise AssertionError(f"what was saved does not open: {error}") from None
        scene = Scene(document)
        bounds(scene)
        if live := scene.active:
            for measure in MEASURES[type(live.shape)]:
                measure.read(live)
        for check in scene.limit_checks():
            check.verdict()
            check.broken_stretches()
        for overlay in scene.overlays:
            overlay.figures()


@fuzz
@given(st.sampled_from(SAMPLES), st.data())
def test_a_document_with_other_values(sample, data):
    parsed = json.loads(sample.read_bytes())
    for _ in range(data.draw(st.integers(1, 3))):
        every = list(places(parsed))
        container, key = every[data.draw(st.integers(0, len(every) - 1))]
        like = st.floats() if isinstance(container[key], float) else st.sampled_from(WORDS.split())
        container[key] = data.draw(like | VALUES)
    open_and_use(json.dumps(parsed).encode())


@fuzz
@given(st.sampled_from(SAMPLES), st.integers(0, 2000), st.integers(0, 40), st.binary(max_size=12))
def test_a_document_with_other_bytes(sample, at, cut, put):
    content = sample.read_bytes()
    open_and_use(content[:at] + put + content[at + cut :])


@fuzz
@given(
    st.text()
    | st.lists(st.sampled_from([*WORDS.split(), *"=;,.-−e 019", "second", "clamped", "e308"])).map(
        "".join
    )
)
def test_any_spelling_of_an_end(text):
    with suppress(BattenError):
        end = parse_end(text)
        assert parse_end(str(end)) == end
        interpolate([0, 1, 3], [1, 2, 1], end, end)
