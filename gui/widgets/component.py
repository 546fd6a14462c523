"""The choice between a path's x(t) and y(t), for panels that show one spline."""

from typing import NamedTuple

from core.splines.interpolation.rules import Rules
from core.splines.shapes.spline import Spline
from gui.state.editor import Editor
from gui.widgets.controls import Choice


class Component(NamedTuple):
    spline: Spline
    rules: Rules
    name: str
    variable: str


class ComponentChoice(Choice):
    def __init__(self, editor: Editor) -> None:
        super().__init__(
            "Coordinate", "Which of the path's two splines is shown", {"x": "x(t)", "y": "y(t)"}
        )
        self._editor = editor
        self.setMaximumWidth(80)

    def show_if_needed(self) -> None:
        self.setVisible(self._editor.curve.dimensions > 1)

    def current(self, ordinary: bool = False) -> Component | None:
        live = self._editor.live
        if live is None:
            return None
        shape = (live.ordinary if ordinary else live).shape
        i = self.currentIndex() % len(shape.components)
        return Component(
            shape.components[i], live.rules.component(i), shape.symbols[i], shape.variable
        )
