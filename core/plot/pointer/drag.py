"""A drag of some nodes: it moves the scene ahead of the document, and ends as one edit."""

from contextlib import suppress

import numpy as np

from ...analysis.scene import Scene
from ...arrays import NO_INDICES, Floats, Indices
from ...document.editing.node_edits import place_nodes
from ...document.model import Document
from ...errors import BattenError
from ...splines.axes import Axis
from ..view.plotters import plotter_of
from ..view.snapping import landing
from ..view.viewport import Viewport


class _Coordinate:
    """One coordinate of the dragged nodes: where they began, and where they are."""

    def __init__(self, axis: Axis, true: Floats, lead: int, grid: float) -> None:
        self._axis, self._lead, self._grid = axis, lead, grid
        self.origin, self._splined = true, axis.splined(true)
        self.room = -np.inf, np.inf

    def shifted(self, shift: float | None, pixel: float, snap: bool) -> Floats:
        """The true values after a shift in splined ones. None holds them where they began."""
        if shift is None or not (shift or snap):
            return self.origin
        start = self._splined[self._lead]
        target = landing(start + shift, pixel, self._axis, self._grid if snap else None)
        wanted = self._axis.splined(target) - start
        allowed = min(max(wanted, self.room[0]), self.room[1])
        if allowed == 0:
            return self.origin
        moved = self._axis.true(self._splined + allowed)
        if allowed == wanted:
            moved[self.origin == self.origin[self._lead]] = target
        return moved


class NodeDrag:
    """The nodes follow the `grabbed` one. On a graph they stop at neighbours and walls."""

    def __init__(self, scene: Scene, nodes: Indices, grabbed: int, view: Viewport) -> None:
        document, curve = scene.document, scene.document.curve
        self._scene, self._document = scene, document
        # A periodic graph's other end comes along, in y alone.
        ends = np.array([0, len(curve.nodes) - 1])
        self._nodes, self._held = nodes, NO_INDICES
        if curve.ends_tied and (nodes[[0, -1]] == ends).any():
            self._nodes = np.union1d(nodes, ends)
            self._held = self._nodes.searchsorted(ends[nodes[[0, -1]] != ends])
        lead = int(self._nodes.searchsorted(grabbed))
        self._x = _Coordinate(document.x_axis, curve.nodes.x[self._nodes], lead, document.grid[0])
        self._y = _Coordinate(document.y_axis, curve.nodes.y[self._nodes], lead, document.grid[1])
        plotter = plotter_of(curve.shape_type)
        self._x.room = plotter.room_to_drag(scene.nodes()[0], nodes, view.pixel_width)
        self._places = self._x.origin, self._y.origin

    def move(self, pixels: complex, view: Viewport, snap: bool = False, lock: bool = False) -> None:
        """Goes to so many pixels from the start: onto the grid, or locked to the nearer axis.

        Where the curve cannot be solved, as with a path's node on its neighbour, it stays put.
        """
        across = abs(pixels.real) >= abs(pixels.imag)
        dx = None if lock and not across else pixels.real * view.pixel_width
        dy = None if lock and across else -pixels.imag * view.pixel_height
        x = self._x.shifted(dx, view.pixel_width, snap).copy()
        x[self._held] = self._x.origin[self._held]
        with suppress(BattenError):
            self._show(x, self._within_walls(x, self._y.shifted(dy, view.pixel_height, snap)))

    def cancel(self) -> None:
        self._show(self._x.origin, self._y.origin)
        self._scene.show(self._document)

    def result(self) -> Document:
        """The document with the nodes where they now are."""
        return place_nodes(self._document, self._nodes, *self._places).document

    def _within_walls(self, x: Floats, y: Floats) -> Floats:
        """The y, held inside the kept bounds on the value, since the curve must pass through it."""
        curve = self._document.curve
        for limit in curve.kept_limits:
            if limit.kind.derivative == 0:
                limit = limit.in_period(*curve.nodes.x[[0, -1]]) if curve.ends_tied else limit
                on_it = np.any([(start <= x) & (x <= stop) for start, stop in limit.spans], axis=0)
                if curve.ends_tied and len(self._held):  # the two ends have one y
                    on_it[[0, -1]] = on_it[0] or on_it[-1]
                y = np.where(on_it, y.clip(*limit.bounds), y)
        return y

    def _show(self, x: Floats, y: Floats) -> None:
        document = self._document
        if self._scene.active is None:  # there is no curve yet to move ahead
            self._scene.show(place_nodes(document, self._nodes, x, y).document)
        else:
            splined = document.x_axis.splined(x), document.y_axis.splined(y)
            self._scene.move(self._nodes, *splined)
        self._places = x, y
