"""Writes the example documents. Run it from the checkout: python -m scripts.make_examples"""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtGui import QGuiApplication

from core.analysis.known.sampling import clamp_to_function, sample_function
from core.arrays import Floats
from core.document.backdrop import Backdrop
from core.document.curve import Curve
from core.document.editing.fitting import fit_curve
from core.document.geometry.graph import GraphGeometry
from core.document.geometry.path import LOOP
from core.document.model import Document
from core.document.overlays import END_OVERLAYS
from core.document.storage.saving import save_document
from core.importing.charts.tracing import trace_line
from core.splines.axes import Axis
from core.splines.fitting.goals import Automatic
from core.splines.interpolation.ends import PERIODIC, End
from core.splines.interpolation.rules import CORNER
from core.splines.limits.limit import Limit
from core.splines.points import Points
from gui.files.examples import example_path
from gui.widgets.images import encoded, pixels_of
from scripts import pump_chart as chart


def points(x: ArrayLike, y: ArrayLike) -> Points:
    return Points(np.array(x, float), np.array(y, float))


def worked_example() -> Document:
    return Document(
        (Curve(points(range(1, 7), [5, 6, 6.5, 5.5, 5.5, 7])),),
        note="Six nodes with natural ends. Press Working to see the curve solved in fractions.",
    )


def runge() -> Document:
    document = sample_function(Document((Curve(name="Spline"),)), "1/(1+25x^2)", (-1, 1), 11)
    note = "One polynomial through these 11 nodes swings wildly near the ends. The spline does not."
    return replace(document, overlays=("polynomial",), note=note)


def sine(note: str) -> Document:
    """Over a range at whose ends f″ is far from 0."""
    return replace(
        sample_function(Document((Curve(name="Spline"),)), "sin(x)", (1, 8), 8), note=note
    )


def sine_wrong_ends() -> Document:
    document = sine(
        "Natural ends run out straight, and the sine does not. The error gathers there."
    )
    return replace(document, overlays=END_OVERLAYS[:3])


def sine_right_ends() -> Document:
    return clamp_to_function(sine("Clamped to the sine's true slopes, the error keeps its bounds."))


def cam() -> Document:
    curve = Curve(
        points([0, 90, 180, 240, 360], [0, 0, 20, 20, 0]),
        name="Lift",
        start=PERIODIC,
        end=PERIODIC,
        straight=frozenset({0, 2}),
        limits=(Limit("slope_min", -0.35), Limit("slope_max", 0.35)),
        keep_limits=True,
        least="jerk",
    )
    return Document(
        (curve,),
        x_axis=Axis("Cam angle", "°"),
        y_axis=Axis("Lift", "mm"),
        grid=(5.0, 0.5),
        note="Two dwells, joined with the least jerk at no more than 0.35 mm a degree. "
        "Drag the top of the rise to the left, and watch the speed press against its limit.",
    )


def fan() -> Document:
    curve = Curve(
        points([30, 45, 60, 70, 80, 90], [20, 20, 35, 70, 100, 100]),
        name="Duty",
        geometry=GraphGeometry(outside="constant"),
        limits=(Limit("y_min", 20), Limit("y_max", 100), Limit("rising", 0)),
        keep_limits=True,
    )
    return Document(
        (curve,),
        x_axis=Axis("Temperature", "°C"),
        y_axis=Axis("Fan duty", "%"),
        overlays=("ordinary",),
        grid=(1.0, 1.0),
        note="The duty never falls, and stays between 20% and 100%. Drag a node and see it hold, "
        "then untick Keep the limits.",
    )


def naca_2412() -> Document:
    """The four-digit formula with a closed trailing edge: 2% camber at 40%, 12% thick."""
    camber, place, thickness, chord = 0.02, 0.4, 0.12, 200
    x = (1 - np.cos(np.linspace(0, np.pi, 19))) / 2
    half = (
        5 * thickness * (0.2969 * np.sqrt(x) + np.polyval([-0.1036, 0.2843, -0.3516, -0.126, 0], x))
    )
    span = np.where(x < place, place, 1 - place)
    line = x + 1j * camber * (1 - ((x - place) / span) ** 2)
    normal = 1j * np.exp(1j * np.arctan(-2 * camber * (x - place) / span**2))
    outline = np.round(
        chord * np.append((line + half * normal)[::-1], (line - half * normal)[1:-1]), 4
    )
    curve = Curve(points(outline.real, outline.imag), LOOP, "NACA 2412", pins={0: CORNER})
    return Document(
        (curve,),
        x_axis=Axis("x", "mm"),
        y_axis=Axis("y", "mm"),
        aids=frozenset({"comb"}),
        note="A loop with a corner at the trailing edge. Drag a node, and watch the comb.",
    )


def track() -> Document:
    x = [0, 150, 300, 410, 420, 335, 250, 185, 120, 20, -70, -80]
    y = [0, -5, 0, 55, 160, 200, 150, 160, 240, 260, 190, 70]
    return Document(
        (Curve(points(x, y), LOOP, "Centre line", limits=(Limit("radius", 35),)),),
        x_axis=Axis("East", "m"),
        y_axis=Axis("North", "m"),
        aids=frozenset({"comb", "marks"}),
        note="No bend should be tighter than 35 m. Drag a node until one is, then ease the path.",
    )


def lecture() -> Document:
    curve = Curve(points(range(5), [1, 3, 2, 4, 1]), name="Spline")
    return Document(
        (replace(curve, start=End("slope", (1.0,)), end=End("slope", (-2.0,))),),
        overlays=("natural", "not-a-knot", "clamped"),
        note="Five nodes, clamped to slopes 1 and −2. Click a row under Compare to give the "
        "curve those ends, then press Working.",
    )


def spectrum() -> Document:
    """A lamp with an absorption dip, one spike, and a detector that fails at the red end."""

    def bell(centre: float, width: float) -> Floats:
        return np.exp(-(((x - centre) / width) ** 2))

    x = np.arange(400.0, 881.0)
    y = 150 + 1500 * bell(560, 110) + 500 * bell(700, 45) - 450 * bell(485, 9)
    y += np.random.default_rng(1).normal(0, np.where(x > 820, 260, 14))
    y[x == 640] += 420
    curve = Curve(points(x, y.round()), name="Lamp")
    axes = Axis("Wavelength", "nm"), Axis("Intensity", "counts")
    note = (
        "Made-up data, fitted automatically. Drag the right edge to 820 nm to leave out the noisy "
        "end, then click the spike and press X."
    )
    return fit_curve(Document((curve,), 0, *axes, note=note), Automatic()).document


def outline() -> Document:
    x = [0, 9, 21, 36, 52, 66, 74, 75.5, 70, 60, 53, 51, 54]
    y = [0, 17, 33, 44, 53, 56, 56, 53, 48, 40, 27, 14, 0]
    pins, straight = {0: CORNER, 12: CORNER}, frozenset({12})
    return Document(
        (Curve(points(x, y), LOOP, "Fin", pins=pins, straight=straight),),
        x_axis=Axis("x", "mm"),
        y_axis=Axis("y", "mm"),
        aids=frozenset({"comb"}),
        note="A fin with two corners. Size it with Ctrl+T, then try Fair Path and Ease to a Least "
        "Radius in the Curve menu, and watch the comb.",
    )


def pump_chart() -> Document:
    image = chart.pump_chart()
    backdrop = Backdrop(encoded(image), image.width(), image.height(), chart.CALIBRATION, True)
    name, axes = "Impeller 200 mm", (Axis("Flow", "m³/h"), Axis("Head", "m"))
    note = "A made-up chart, with one line traced. Press T and click another."
    document = Document((Curve(name=name),), 0, *axes, note=note, backdrop=backdrop)
    click = complex(chart.line_pixels(name, np.array(25.0)))
    return trace_line(document, pixels_of(image), click, 5).document


def main() -> None:
    _ = QGuiApplication(["", "-platform", "offscreen"])
    for make in (
        worked_example,
        runge,
        sine_wrong_ends,
        sine_right_ends,
        cam,
        fan,
        naca_2412,
        track,
        lecture,
        spectrum,
        outline,
        pump_chart,
    ):
        save_document(make(), example_path(make.__name__.replace("_", "-")))


if __name__ == "__main__":
    main()
