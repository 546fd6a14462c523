import json
from dataclasses import fields, replace

import numpy as np
import pytest

from core import BattenError
from core.document.backdrop import Backdrop, Calibration
from core.document.curve import Curve
from core.document.model import Document
from core.document.storage.loading import MAX_VALUES, load_document, parse_document
from core.document.storage.saving import document_chunks, save_document
from core.splines.axes import Axis
from core.splines.fitting.band import Band
from core.splines.interpolation.ends import NOT_A_KNOT, End, clamped
from core.splines.interpolation.rules import CORNER, Pin
from core.splines.limits.limit import Limit
from core.splines.points import DataPoints
from tests.documents import KITE, WORKED, curve_of, document_of, points
from tests.shared import ROOT

SAMPLES = ROOT / "tests" / "samples"
VERSION_1 = Document(
    curves=(
        curve_of(
            points(*WORKED),
            name='Lüfter <b>"1"</b>',
            colour="#009e73",
            start=NOT_A_KNOT,
            end=End("second", (0.1,)),
            outside="linear",
            pins={2: CORNER, 3: Pin((-0.5,))},
            limits={"y_max": 7.0, "rising": 0.0},
            data=DataPoints([1, 1, 2.5], [5, 5.1, 6]),
            function="sin(x)",
        ),
        curve_of(
            points(np.add(KITE[0], 2), np.add(KITE[1], 2)),
            "path",
            name="Kite",
            visible=False,
            method="makima",
            start=clamped(1, 0),
            parameter="centripetal",
            pins={1: Pin((1.0, 2.0))},
        ),
        Curve(name="Empty"),
    ),
    active=1,
    x_axis=Axis("Time", "s", "date"),
    y_axis=Axis("R", "kΩ", "log"),
    overlays=("natural", "pchip"),
    aids=frozenset({"comb"}),
    span=(1.5, 4.0),
    grid=(0.5, 0.25),
    note="One of everything.",
)
VERSION_2 = VERSION_1.with_curve(
    replace(
        VERSION_1.curves[0],
        former_starts=(clamped(1.5),),
        former_ends=(clamped(-2),),
        straight=frozenset({2}),
        keep_limits=True,
        least="jerk",
        pins={**VERSION_1.curves[0].pins, 4: Pin(sides=((0.25,), ()))},
    ).with_fit(
        absolute_sigma=True,
        data=DataPoints([1, 1, 2.5], [5, 5.1, 6], [0.1, 0.1, 0.2], [1, 0, 1], [0, 0, 1], [1, 0, 0]),
        goal="smooth 0.5",
        robust=True,
        x_range=(0.5, np.inf),
        freedom=3,
    ),
    index=0,
)
MARKS = Calibration((4 + 30j, 44 + 30.5j, 4 + 30j, 4.5 + 2j), (1, 9, 0.5, 20))
VERSION_2 = replace(
    VERSION_2, backdrop=Backdrop(b"\xff\xd8\xff...", 48, 32, MARKS, True, 0.4, False)
)
EVERYTHING = VERSION_2.with_curve(
    VERSION_2.curves[0].with_limits(
        Limit("y_max", 6.75, (1.5, 2.5)), Limit("convex", 0.0, (5.0, np.inf))
    ),
    index=0,
)
EVERYTHING = replace(EVERYTHING, bands="both", level=0.9).with_curve(
    EVERYTHING.curves[0].with_fit(
        start=clamped(0),
        end=End("natural"),
        through=points([1, 4], [5, 5.5]),
        band=Band(
            *np.array([[1, 6], [5, 7], [1, 0.5], [0, -0.125], [0, 0.25], [0.5, 0.75], [0.5, 1]]),
            3.5,
            (Limit("rising"),),
            logs=(False, True),
        ),
        why_no_band="None was asked for.",
        true_inverse=points([2.5], [6.25]),
    ),
    index=0,
)
EVERYTHING = replace(EVERYTHING, backdrop=replace(EVERYTHING.backdrop, frame=(3 + 31j, 45.5 + 1j)))
EVERYTHING = EVERYTHING.with_curve(
    replace(EVERYTHING.curves[0], against="points", reference=points([1.5, 4.5], [5.5, 5.25])), 0
)


def plain(value):
    """A document as nested lists, in which equal means bit for bit."""
    if isinstance(value, np.ndarray):
        return value.tobytes()
    if hasattr(value, "__dataclass_fields__"):
        return [plain(getattr(value, field.name)) for field in fields(value)]
    return [plain(entry) for entry in value] if isinstance(value, tuple) else value


def damaged(change):
    parsed = json.loads((SAMPLES / "version-3.batten").read_bytes())
    change(parsed)
    return json.dumps(parsed).encode()


@pytest.mark.parametrize(("version", "document"), [(1, VERSION_1), (2, VERSION_2), (3, EVERYTHING)])
def test_the_saved_sample_of_each_version_opens_whole(version, document):
    assert plain(load_document(SAMPLES / f"version-{version}.batten")) == plain(document)


@pytest.mark.parametrize("kind", ["path", "loop"])
def test_a_path_that_version_1_saved_with_periodic_ends_opens(kind):
    curve = {"kind": kind, "start": "periodic", "end": "periodic"}
    curve["nodes"] = dict(zip("xy", KITE, strict=True))
    saved = json.dumps({"format": "batten", "version": 1, "curves": [curve]})
    assert plain(parse_document(saved.encode(), "")) == plain(document_of(*KITE, kind=kind))


def test_every_field_is_saved(tmp_path):
    first = EVERYTHING.curves[0]
    for value, default in (
        (EVERYTHING, Document()),
        (first, Curve()),
        (first.geometry, Curve().geometry),
        (first.fit, Curve().fit),
    ):
        unset = [
            f.name for f in fields(value) if getattr(value, f.name) == getattr(default, f.name)
        ]
        assert set(unset) <= {"visible", "method", "former_geometry"}  # these are tested apart
    save_document(EVERYTHING, tmp_path / "all.batten")
    assert plain(load_document(tmp_path / "all.batten")) == plain(EVERYTHING)


@pytest.mark.parametrize("count", [2, 50, 10_001, 200_000])
def test_any_floats_come_back_bit_for_bit(count):
    values = np.random.default_rng(count).integers(0, 2**64, 3 * count + 9, np.uint64).view(float)
    values = values[np.isfinite(values)]
    document = document_of(values[:count], values[-count:], kind="path")
    assert plain(parse_document(b"".join(document_chunks(document)), "")) == plain(document)


def test_a_name_that_is_not_valid_unicode_survives():
    document = replace(document_of(name="caf\udce9\n\\"))
    assert parse_document(b"".join(document_chunks(document)), "").curve.name == "caf\udce9\n\\"


def test_a_newer_format_is_refused_with_its_version():
    with pytest.raises(
        BattenError,
        match=r"^new\.batten is in format version 7, and this Batten reads up to version 3",
    ):
        parse_document(b'{"format": "batten", "version": 7}', "new.batten")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b'{"format": "batten",\n "version": ', "line 2"),
        (b"\x80\x81\x82 binary", "not text"),
        (b"[1, 2]", "format"),
        (b"[" * 100_000, "nested deeper"),
        (b"[" * 30 + b"]" * 30, "nested deeper"),
        (b"9" * 9000, "digits"),
        (damaged(lambda d: d.update(version="1")), "version must be a whole number"),
        (damaged(lambda d: d.update(curves=[])), "curves must list"),
        (damaged(lambda d: d.update(active=3)), "active must be"),
        (damaged(lambda d: d.update(overlays=[["x"]])), "overlays"),
        (damaged(lambda d: d["curves"][0]["nodes"]["x"].reverse()), r"curves\[0\].nodes.x\[1\]"),
        (damaged(lambda d: d["curves"][0]["nodes"]["y"].pop()), "pair up"),
        (damaged(lambda d: d["curves"][0]["nodes"].pop("y")), "y is missing"),
        (damaged(lambda d: d["curves"][0]["nodes"].update(y=[np.nan] * 6)), "NaN"),
        (damaged(lambda d: d["curves"][0]["nodes"].update(y=["!"])), "Base64"),
        (damaged(lambda d: d["curves"][0].update(colour='red" onload="x')), "colour"),
        (damaged(lambda d: d["curves"][0].update(start="periodic")), "both ends"),
        (damaged(lambda d: d["curves"][0].update(pins={"9": []})), "not the index of a node"),
        (damaged(lambda d: d["curves"][0].update(straight=[5])), "no segment 5"),
        (damaged(lambda d: d["curves"][0].update(method="x")), r"curves\[0\].method"),
        (damaged(lambda d: d["curves"][0]["data"].update(sigma=[1, 0, 1])), "sigma must be above"),
        (damaged(lambda d: d["curves"][0]["data"].update(used=[1])), "used must pair"),
        (damaged(lambda d: d["curves"][0].update(limits={"radius": 0})), "above 0"),
        (damaged(lambda d: d["curves"][0].update(limits=[{"up": 1}])), "limits: “up” is not"),
        (damaged(lambda d: d["curves"][0].update(limits=[{"to": 1}])), "needs a limit"),
        (damaged(lambda d: d["curves"][0].update(limits=[3])), "limits must be like"),
        (damaged(lambda d: d["curves"][0]["limits"][2].update(to=[2])), "“to” must be"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_damaged_file_is_refused_with_the_place(content, message):
    with pytest.raises(BattenError, match=rf"^bad\.batten .*{message}"):
        parse_document(content, "bad.batten")


def test_too_many_values_are_refused_before_they_are_parsed():
    with pytest.raises(BattenError, match="limit of 25,000,000 values"):
        parse_document(b"[" + b"0," * (MAX_VALUES + 1), "huge.batten")
