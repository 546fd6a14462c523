"""Which curves a picture or a drawing shows, and how each is named and stroked."""

from dataclasses import replace
from typing import NamedTuple

from ..analysis.overlay_curves import OverlayCurve
from ..analysis.scene import Scene
from ..colours import OVERLAY_STROKES, Stroke
from ..document.model import Document
from ..document.overlays import OVERLAYS, spelling
from ..errors import BattenError
from ..live.cached_shape import CachedShape


class LengthUnit(NamedTuple):
    millimetres: float
    dxf_code: int


LENGTH_UNITS = {
    "µm": LengthUnit(0.001, 13),
    "um": LengthUnit(0.001, 13),
    "mm": LengthUnit(1.0, 4),
    "cm": LengthUnit(10.0, 5),
    "m": LengthUnit(1000.0, 6),
    "km": LengthUnit(1e6, 7),
    "in": LengthUnit(25.4, 1),
    "ft": LengthUnit(304.8, 2),
}


class Drawn(NamedTuple):
    name: str
    cached: CachedShape
    stroke: Stroke
    overlay: OverlayCurve | None = None  # if it is an overlay

    @property
    def is_polynomial(self) -> bool:
        return self.overlay is not None and self.overlay.key == "polynomial"


def scene_of(document: Document) -> Scene:
    """The visible curves. What belongs to the active curve is left out if that one is hidden."""
    shown = [i for i, curve in enumerate(document.curves) if curve.visible and curve.solvable]
    if not shown:
        if document.curve.visible:
            document.solve()  # which says how many nodes it needs
        raise BattenError("There is no curve to draw. Make one visible.")
    curves = tuple(document.curves[i] for i in shown)
    if document.active in shown:
        return Scene(replace(document, curves=curves, active=shown.index(document.active)))
    plain = Document(curves, 0, document.x_axis, document.y_axis)
    return Scene(plain.with_curve(replace(plain.curve, limits={})))


def drawn_curves(scene: Scene) -> list[Drawn]:
    """The document's curves, then the overlays. One that is the active curve is drawn once."""
    document, same = scene.document, scene.active_overlay
    found = [
        Drawn(curve.name, live, Stroke(curve.colour))
        for curve, live in zip(document.curves, scene.curves, strict=True)
        if live is not None
    ]
    if scene.overlays:
        own = found[document.active]
        label = _title(same) if same else spelling(document.curve)
        name = (
            f"{own.name}: {label}" if len(found) > 1 else f"{label[0].upper()}{label[1:]} (chosen)"
        )
        stroke = Stroke(OVERLAY_STROKES[same.key].colour) if same else own.stroke
        found[document.active] = Drawn(name, own.cached, stroke)
    overlays = (overlay for overlay in scene.overlays if overlay is not same)
    return found + [Drawn(_title(r), r.cached, OVERLAY_STROKES[r.key], r) for r in overlays]


def _title(overlay: OverlayCurve) -> str:
    """The overlay's title, with its values if it takes any."""
    valued = OVERLAYS[overlay.key].end in ("slope", "second")
    values = overlay.name.replace("clamped", "0").replace("slope=", "").replace("second=", "")
    return f"{overlay.title} {values}" if valued else overlay.title
