"""The row of tick boxes that shows and hides each plot under the canvas."""

from functools import partial

from PySide6.QtWidgets import QLabel, QSizePolicy

from core.plot.layers.strips import STRIPS, wanted_strips
from gui.plots.stack import PlotStack
from gui.state.editor import Change, Editor
from gui.state.verbs import show_plot
from gui.widgets.controls import column, described, tick_box
from gui.widgets.flow import Flow
from gui.widgets.panel import Panel


class PlotChooser(Panel):
    listens = Change.DOCUMENT | Change.DISPLAY

    def __init__(self, editor: Editor, stack: PlotStack) -> None:
        super().__init__(editor)
        self._stack = stack
        self._boxes = {name: tick_box("", "", partial(show_plot, editor, name)) for name in STRIPS}
        self._flow = Flow(gap=10)
        for part in (QLabel("Plots"), *self._boxes.values()):
            part.setParent(self._flow)
        column(self, self._flow, gap=0).setContentsMargins(8, 2, 0, 2)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def refresh(self, change: Change) -> None:
        document = self.editor.document
        offered = wanted_strips(self.editor.plot, (1, 2, 3))
        shown = [plot.objectName() for plot in self._stack.plots]
        for name, box in self._boxes.items():
            if name in offered and (title := STRIPS[name].title(document)) != box.text():
                described(box, f"Plot of {title}", STRIPS[name].meaning(document)).setText(title)
            box.setChecked(name in shown)
            box.setVisible(name in offered)
        self._flow.arrange()
