"""Makes a cam's profile from the active curve, with a preview and the cam's figures."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np
from PySide6.QtWidgets import QLabel, QWidget

from core.analysis.measures import tightest_radius
from core.analysis.scene import Scene
from core.colours import FAINT, PAPER, TEXT, Stroke
from core.document.editing.cams import CamDesign, design_cam
from core.document.editing.outlines import outline
from core.document.model import Document
from core.errors import BattenError
from core.notices import Level, Notice, Option
from core.numerals import parse_number, shortest
from core.plot.items import Fill, Item, Label, Marker
from core.plot.view.ticks import round_step
from core.plot.view.viewport import Viewport
from gui.dialogs.previewing import PreviewDialog
from gui.previews.sketch import Sketch
from gui.state.editor import Editor
from gui.widgets.controls import Choice, Field, Note, button, described, row

_FIGURES = {
    "Largest pressure angle": (
        "The angle between the cam's push and the follower's travel. Over 30° the follower may jam"
    ),
    "Least radius": "The profile's tightest radius where it bulges outwards",
    "Tightest hollow": (
        "The profile's tightest radius where it curves inwards. A cutter must be no larger"
    ),
    "Peak speed": "The follower's highest speed, with the cam turning as fast as given above",
    "Peak acceleration": "The follower's largest acceleration, at the cam's speed given above",
}
_WAYS = {"clockwise": "Clockwise", "anticlockwise": "Anticlockwise"}


class CamDialog(PreviewDialog):
    """Hands the document of the profile to `show_cam`."""

    settable = ("cam_base",)

    def __init__(
        self, editor: Editor, show_cam: Callable[[Document], None], parent: QWidget
    ) -> None:
        super().__init__("Make Cam", parent)
        self._document, self._show_cam = editor.history.document, show_cam
        unit, y = self._document.y_axis.unit[:12], self._document.curve.nodes.y
        usual = round_step(min(max(2 * float(np.abs(y).max()), 1e-30), 1e30) if y.any() else 10)
        self._base = self._field("Base radius", "The cam's radius where the lift is 0", usual)
        self._roller = self._field("Roller radius", "0 for a knife-edge follower", usual / 5)
        self._rpm = self._field(
            "Cam speed",
            "How fast the cam turns. It sets the follower's peak speed and acceleration, and "
            "does not change the profile",
            100,
        )
        self._way = Choice("Turns", "The way that the cam turns, as seen here", _WAYS)
        self._way.chosen.connect(self.choice_changed)
        self.form.addRow("Base radius", row(self._base, unit))
        self.form.addRow("Roller radius", row(self._roller, unit))
        self.form.addRow("Turns", self._way)
        self.form.addRow("Cam speed", row(self._rpm, "rpm"))
        self._figures = {name: Note("…", faint=False) for name in _FIGURES}
        for name, tip in _FIGURES.items():
            self._figures[name].setAccessibleDescription(name)
            self._figures[name].setWordWrap(False)
            self.form.addRow(described(QLabel(name), name, tip), self._figures[name])
        self.form.addRow(Note("The profile opens in a new window. Export it from there."))
        self._sketch = Sketch("Cam preview", "The cam at 0°, with its base circle and follower", 24)
        make = button(
            "Make Cam",
            "Open the profile in a new window, from which it can be exported",
            lambda: self.queue(self._make),
        )
        make.setDefault(True)
        self.lay_out(self._sketch, buttons=[make])
        self._base.setFocus()
        self._base.selectAll()

    def set_option(self, option: Option) -> None:
        self._base.setText(option.value or "")
        self.choice_changed()

    def update_preview(self) -> None:
        try:
            design, profile = self._designed()
            if (rpm := parse_number(self._rpm.text())) <= 0:
                raise BattenError("Type a speed above 0.")
        except BattenError:
            self._show_figures({})
            self._sketch.show_items(np.zeros(1, complex), lambda view: ())
            raise
        live = Scene(profile).active
        drawn = tightest_radius(live).value if live else None
        self._show_figures(design.figures(drawn) | design.motion(rpm))
        self._draw(design, profile)
        self.tell(Notice(design.warning(), level=Level.WARNING))

    def _field(self, name: str, tip: str, usual: float) -> Field:
        field = Field(name, tip)
        field.setText(shortest(usual))
        field.textEdited.connect(self.choice_changed)
        return field

    def _designed(self) -> tuple[CamDesign, Document]:
        base, roller = parse_number(self._base.text()), parse_number(self._roller.text() or "0")
        clockwise = self._way.key == "clockwise"

        def work(_: object) -> tuple[CamDesign, Document]:
            design = design_cam(self._document, base, roller)
            return design, design.profile(clockwise)

        return self.tasks.run("Making the cam", work)

    def _make(self) -> None:
        design, profile = self._designed()
        with suppress(BattenError):  # the speed is needed for nothing else
            rpm = parse_number(self._rpm.text())
            figures = design.figures(None) | design.motion(rpm)
            about = (
                f"Its largest pressure angle is {figures['Largest pressure angle']}. At "
                f"{shortest(rpm)} rpm, "
                f"the peak acceleration is {figures['Peak acceleration']}."
            )
            profile = replace(profile, note=f"{profile.note} {about}")
        self.accept()
        self._show_cam(profile)

    def _show_figures(self, figures: dict[str, str]) -> None:
        for name, label in self._figures.items():
            label.setText(figures.get(name, "–"))

    def _draw(self, design: CamDesign, profile: Document) -> None:
        cam, loop, colour = design.cam, profile.ordinary(), profile.curve.colour
        points, circle = outline(loop, loop.knots)[::8], np.exp(1j * np.linspace(0, 2 * np.pi, 181))
        centre = cam.base + cam.roller + cam.lift(0.0)
        follower = centre + (
            cam.roller * circle
            if cam.roller
            else cam.base / 6 * np.array([0, 1 + 0.4j, 1 - 0.4j, 0])
        )
        arrow = cam.base / 2 * circle[15:76][:: -1 if self._way.key == "clockwise" else 1]
        head = arrow[-1] + (arrow[-6] - arrow[-1]) * np.array([1 + 0.5j, 0, 1 - 0.5j])

        def items(view: Viewport) -> Iterator[Item]:
            yield Item(view.at(points), Fill(colour, 0.14))
            yield Item(view.at(cam.base * circle), Stroke(FAINT, (4, 3), 1.0))
            yield Item(view.at(points), Stroke(colour, (), 2.0))
            for line in (follower, arrow, head):
                yield Item(view.at(line), Stroke(TEXT, (), 1.2))
            yield Item(view.at(np.zeros(1, complex)), Marker(TEXT, PAPER, 4))
            yield Item(complex(view.left + 8, view.top + 12), Label("The cam at 0°", FAINT))

        self._sketch.show_items(np.append(points, follower), items)
