"""The table of actions. The menus, the toolbar and the list of shortcuts are made from it."""

import sys
from collections.abc import Callable
from dataclasses import dataclass

from core.document.curve import KINDS
from core.document.overlays import is_comparing
from gui.dialogs.questions import choose_colour
from gui.files import clipboard
from gui.plots import fixing
from gui.shell import commands
from gui.shell.docks import DESIGN, RESULTS
from gui.shell.workspace import Workspace
from gui.state import constraints, fitting, verbs

Condition = Callable[[Workspace], object]


@dataclass(frozen=True)
class Action:
    """`keys` has spaces between its shortcuts. An action with an `icon` is on the toolbar too.

    `on` lists the kinds of `Target` whose right click offers it. "x" or "y" is that axis alone.
    """

    text: str
    tip: str
    run: Callable[[Workspace], object]
    keys: str = ""
    enabled: Condition | None = None
    checked: Condition | None = None
    icon: str = ""
    label: str = ""  # on the toolbar, where the icon alone does not say it
    on: str = ""
    folds: bool = False  # it is hidden, and not only disabled, while it does not apply
    any_time: bool = False  # it works while long work runs
    kinds: str = " ".join(KINDS)  # those of the active curve for which it is enabled

    def applies(self, window: Workspace) -> bool:
        suits = window.editor.curve.kind in self.kinds.split()
        return suits and (not self.enabled or bool(self.enabled(window)))


def _selected(window: Workspace) -> bool:
    return len(window.editor.selection) > 0


def _has_nodes(window: Workspace) -> bool:
    return len(window.editor.curve.nodes) > 0


def _solved(window: Workspace) -> bool:
    return window.editor.live is not None


def _shows_chart(window: Workspace) -> object:
    return window.editor.document.backdrop and window.editor.document.backdrop.visible


def _delete(window: Workspace) -> None:
    editor = window.editor
    fitting.leave_out(editor, editor.points) if len(editor.points) else verbs.delete(editor)


def _aid(key: str, text: str, tip: str, keys: str) -> Action:
    return Action(
        text,
        tip,
        lambda w: verbs.toggle_aid(w.editor, key),
        keys,
        checked=lambda w: key in w.editor.document.aids,
        icon=key,
        label=key.title(),
        on="canvas",
    )


def _log(which: str) -> Action:
    return Action(
        f"Logarithmic &{which}",
        f"Put {which} on a log scale, for values that span several powers of ten",
        lambda w: verbs.toggle_log(w.editor, which),
        checked=lambda w: w.editor.document.axes[which].is_log,
        on=which,
    )


def _step(text: str, keys: str, step: int, extend: bool = False) -> Action:
    return Action(
        text,
        "Choose nodes by keyboard",
        lambda w: commands.step_selection(w, step, extend),
        keys,
        _has_nodes,
    )


def _range_edge(edge: int, text: str) -> Action:
    def run(window: Workspace) -> None:
        editor = window.editor
        fitting.set_range_edge(editor, edge, editor.curve.points_to_fit.x.item(editor.target.index))

    tip = "Leave out all the data points on the other side of this one"
    return Action(text, tip, run, kinds="graph", on="point residual")


def _tab(title: str, number: int) -> Action:
    tip = (DESIGN | RESULTS)[title].tip
    return Action(title, tip, lambda w: commands.go_to_tab(w, title), f"Ctrl+{number}")


RECENT, THEME = "Open &Recent", "&Theme"
"""Submenus whose entries are not in the table."""

UNDO = Action(
    "&Undo",
    "Undo the last edit",
    lambda w: w.editor.undo(),
    "Ctrl+Z",
    lambda w: w.editor.history.undo_label,
    icon="undo",
)
REDO = Action(
    "&Redo",
    "Redo the last undone edit",
    lambda w: w.editor.redo(),
    "Ctrl+Shift+Z Ctrl+Y",
    lambda w: w.editor.history.redo_label,
    icon="redo",
)

Entry = Action | str | None  # None is a separator

# fmt: off
MENUS: dict[str, list[Entry]] = {
    "&File": [
        Action("&New", "Start an empty document", lambda w: w.files.new(), "Ctrl+N"),
        Action("&Open…", "Open a document, a table, a drawing or a picture",
               lambda w: w.files.open(), "Ctrl+O", icon="open"),
        RECENT,
        Action("&Import Options…", "Choose a table's columns, sheet, separator or kind",
               lambda w: w.files.import_table(), "Ctrl+I"),
        Action("Other &Columns…", "See the table's other curves, and open one",
               lambda w: w.files.offer_columns(), "Ctrl+Shift+I",
               lambda w: w.files.has_other_columns, icon="columns", label="Columns", on="axis",
               folds=True),
        Action("Add &Picture…", "Lay a picture of a chart behind the curves, to trace it",
               lambda w: w.files.choose_chart()),
        Action("Recover &Unsaved Work", "Open work that a crash left behind",
               lambda w: w.recovery.recover()),
        None,
        Action("&Save", "Save the document", lambda w: w.files.save(), "Ctrl+S", icon="save"),
        Action("Save &As…", "Save under another name", lambda w: w.files.save_as(), "Ctrl+Shift+S"),
        Action("&Export…", "Write a table, a picture, a drawing or code", commands.export, "Ctrl+E",
               _solved, icon="export", label="Export"),
        Action("Export A&gain", "Repeat the last export, to the same file", commands.export_again,
               "Ctrl+Shift+E", _solved),
        None,
        Action("&Quit", "Close the window", lambda w: w.close(), "Ctrl+Q Ctrl+W", any_time=True),
    ],
    "&Edit": [
        UNDO,
        REDO,
        None,
        Action("Cu&t", "Cut the selected nodes", lambda w: clipboard.cut(w.editor), "Ctrl+X",
               _selected, on="node row"),
        Action("&Copy", "Copy the selected nodes", lambda w: clipboard.copy(w.editor), "Ctrl+C",
               _selected, on="node row"),
        Action("Copy &Figure", "Copy the plots as a picture, for a slide or a report",
               commands.copy_figure, "Ctrl+Shift+C", _solved, on="canvas"),
        Action("&Paste", "Paste nodes, a table or a picture; in the Nodes table, over its cells",
               commands.paste, "Ctrl+V", on="canvas row"),
        Action("&Delete", "Remove the selected nodes, or leave out the selected data points",
               _delete, "Del Backspace", lambda w: _selected(w) or fitting.can_leave_out(w.editor),
               on="node row"),
        Action("&Insert Node", "Add a node in the selected segment", commands.insert, "Ins N"),
        Action("&Size, Turn or Move…", "Size, scale, mirror, turn or move the selection, or all",
               commands.transform, "Ctrl+T", _has_nodes, on="node canvas curve"),
        Action("Apply a Fo&rmula…", "Convert every point's x or y by a formula",
               commands.apply_formula, enabled=_has_nodes, on="axis"),
        None,
        Action("Select &All", "Select every node", lambda w: verbs.select_all(w.editor),
               "Ctrl+A", _has_nodes, on="canvas row"),
        _step("Select &Next Node", "] PgDown", +1),
        _step("Select Pre&vious Node", "[ PgUp", -1),
        _step("E&xtend Selection", "Shift+PgDown", +1, extend=True),
    ],
    "&Curve": [
        Action("&Compare End Conditions", "See the curve under other choices for its two ends",
               commands.compare, "Ctrl+K", _solved, lambda w: is_comparing(w.editor.document),
               icon="compare", label="Compare"),
        Action("Show the &Working", "See the equations behind the curve, solved step by step",
               lambda w: w.docks.show_working(not w.docks.shows_working),
               "Ctrl+Shift+M" if sys.platform == "darwin" else "Ctrl+M",  # ⌘M is Minimise
               checked=lambda w: w.docks.shows_working, icon="working", label="Working"),
        None,
        Action("C&orner", "Make the selected nodes corners, or smooth again",
               lambda w: verbs.toggle_joint(w.editor, "corner"), "C", _selected,
               lambda w: verbs.have_joint(w.editor, "corner"), on="node row"),
        Action("&Pin Slope", "Set the slope at the selected nodes yourself, or free it again",
               lambda w: verbs.toggle_joint(w.editor, "pinned"), "P", _selected,
               lambda w: verbs.have_joint(w.editor, "pinned"), on="node row"),
        Action("&Straight Segment (Dwell)", "Make the selected segment straight, or curved again. "
               "In a motion, a level one is a dwell",
               lambda w: constraints.toggle_straight(w.editor),
               "S", lambda w: len(w.editor.segments), lambda w: constraints.are_straight(w.editor),
               on="segment node row"),
        Action("Add Li&mit Here…", "Add a limit on the selected segment, or between the selected "
               "nodes", commands.add_limit_here, "Shift+L", lambda w: len(w.editor.segments),
               kinds="graph", on="segment node row canvas"),
        Action("&Keep the Limits", "Bend the curve between its nodes so that it keeps its limits",
               lambda w: constraints.keep_limits(w.editor, not w.editor.curve.keep_limits), "L",
               lambda w: w.editor.curve.limits, lambda w: w.editor.curve.keep_limits,
               kinds="graph", on="segment curve"),
        Action("Least &Jerk", "Make the acceleration change as gently as it can, as suits a motion",
               lambda w: constraints.toggle_jerk(w.editor), enabled=_solved,
               checked=lambda w: w.editor.curve.least == "jerk", on="segment curve"),
        Action("Ease to a Least Rad&ius…", "Open each bend of a path that is tighter than a radius",
               commands.ease_path, enabled=_solved, kinds="path loop", on="canvas segment"),
        Action("&Fair Path…", "Smooth out a path's bumps, moving it no further than you allow",
               commands.fair_path, enabled=_solved, kinds="path loop", on="canvas segment node"),
        Action("Make Cam…", "Turn a follower's lift over 360° into the outline of its cam",
               commands.make_cam, enabled=_solved, kinds="graph"),
        None,
        Action("&Add Curve", "Add an empty curve", lambda w: verbs.add_curve(w.editor),
               on="curve"),
        Action("&Duplicate Curve", "Keep a copy of this curve as it now is, to compare with",
               lambda w: verbs.duplicate_curve(w.editor), "Ctrl+D", on="curve"),
        Action("Show Only This Curve", "Hide all the other curves, or show them again",
               lambda w: verbs.toggle_alone(w.editor), "H",
               lambda w: len(w.editor.document.curves) > 1, lambda w: verbs.is_alone(w.editor),
               on="curve canvas segment"),
        Action("&Remove Curve", "Remove this curve", lambda w: verbs.remove_curve(w.editor),
               enabled=lambda w: len(w.editor.document.curves) > 1, on="curve"),
        None,
        Action("Cali&brate Picture…", "Say where the chart's axes are, and what they read",
               commands.calibrate, enabled=lambda w: w.editor.document.backdrop, on="canvas"),
        Action("Trace a &Line", "Then click a line of the picture, and a curve is fitted to it",
               lambda w: w.editor.show(tracing=not w.editor.display.tracing), "T", _shows_chart,
               lambda w: w.editor.display.tracing),
        Action("Ax&es and Grid…", "Names, units, scales, ranges, and the snap grid",
               commands.edit_axes, "Ctrl+G", on="axis"),
        _log("x"),
        _log("y"),
        Action("Swap x and y", "Give x for each y, as for reading a sensor: the inverse",
               commands.swap_axes, enabled=_has_nodes, on="axis"),
    ],
    "&Data": [
        Action("Fit &Automatically", "Follow the points with a smooth curve of few nodes",
               lambda w: fitting.fit_automatically(w.editor), "Ctrl+F", _solved, icon="fit",
               label="Auto Fit", on="curve canvas segment"),
        Action("&Refit the Heights", "Move each node up or down to where it fits the data best",
               lambda w: fitting.refit(w.editor), "Ctrl+R",
               lambda w: _solved(w) and w.editor.curve.fit.data, kinds="graph", on="node segment"),
        None,
        Action("&Leave Out", "Fit without the selected data points",
               lambda w: fitting.leave_out(w.editor, w.editor.points), "X",
               lambda w: fitting.can_leave_out(w.editor), on="point residual"),
        Action("&Take Back", "Fit the selected data points again, outliers too",
               lambda w: fitting.take_back(w.editor, w.editor.points), "Shift+X",
               lambda w: fitting.can_take_back(w.editor), on="point residual"),
        None,
        Action("List &Minima and Maxima", "List the curve's peaks, dips and inflections",
               lambda w: w.docks.show_tab("Look up"), enabled=_solved),
        None,
        Action("Select &Next Data Point", "Choose data points by keyboard",
               lambda w: fitting.step_point(w.editor, 1), ".", lambda w: w.editor.curve.fit.data),
        Action("Select &Previous Data Point", "Choose data points by keyboard",
               lambda w: fitting.step_point(w.editor, -1), ",", lambda w: w.editor.curve.fit.data),
    ],
    "&View": [
        Action("Zoom to Show &All", "Bring every curve into view", lambda w: w.plots.fit(),
               "Home", icon="everything", on="canvas axis", any_time=True),
        Action("Zoom &In", "Zoom in", lambda w: w.plots.zoom(1.5), "+ =", any_time=True),
        Action("Zoom &Out", "Zoom out", lambda w: w.plots.zoom(1 / 1.5), "-", any_time=True),
        Action("&Equal Scale", "One scale on both axes, so that circles are round",
               lambda w: w.editor.show(equal_scale=not w.editor.display.equal_scale),
               checked=lambda w: w.editor.display.equal_scale, on="canvas axis"),
        None,
        _aid("comb", "Curvature &Comb", "Teeth as long as the curvature, to reveal bumps", "K"),
        _aid("marks", "&Marks", "Mark peaks, dips, inflections and the tightest bend", "M"),
        None,
        Action("&Design Panel", "Show or hide the left panel",
               lambda w: w.docks.design.setVisible(w.docks.design.isHidden()),
               checked=lambda w: not w.docks.design.isHidden()),
        Action("&Results Panel", "Show or hide the right panel",
               lambda w: w.docks.results.setVisible(w.docks.results.isHidden()),
               checked=lambda w: not w.docks.results.isHidden()),
        Action("Reset &Layout", "Put the panels back as at first", lambda w: w.reset_layout()),
        THEME,
    ],
    "&Go": [
        Action("Canvas", "Give the keys to the canvas", lambda w: w.plots.canvas.setFocus(),
               "Ctrl+0 F6"),
        None,
        *map(_tab, ("Nodes", "Coefficients", "Compare", "Look up", "f(x)"), range(1, 6)),
        None,
        *map(_tab, ("Shape", "Limits", "Fit"), range(6, 9)),
    ],
    "E&xamples": [],
    "&Help": [
        Action("&Manual", "How everything works", commands.show_manual, "Shift+F1", any_time=True),
        Action("&Shortcuts", "Every gesture and key",
               commands.list_shortcuts, "F1", any_time=True),
        Action("&About Batten", "The version and the licence", commands.about, any_time=True),
    ],
}

CONTEXT_ONLY = [
    Action("&Trace This Line", "Fit a curve to the picture's line", commands.trace_here,
           enabled=_shows_chart, on="canvas"),
    Action("Steer the Trace Through Thi&s", "Extend or reroute the active curve's trace",
           lambda w: commands.trace_here(w, join=True),
           enabled=lambda w: _shows_chart(w) and w.editor.curve.fit.data, on="canvas"),
    Action("Add Node &Here", "Add a node where you clicked", commands.add_here,
           on="segment point canvas"),
    Action("Select Its &Nodes", "Select the segment's two nodes", commands.select_segment,
           on="segment"),
    Action("Add Node at This &Point", "Make the curve pass through this data point",
           commands.add_at_point, on="point residual"),
    Action("Make the Fit Pass Throu&gh Here", "Fix a point that every fit must pass through",
           lambda w: fixing.fix(w.editor, w.plots.canvas.port()),
           enabled=lambda w: fixing.can_fix(w.editor, w.plots.canvas.port()),
           on="node segment point residual canvas"),
    Action("Fr&ee This Fixed Point", "The fit no longer has to pass through it",
           lambda w: fixing.free(w.editor, w.plots.canvas.port()),
           enabled=lambda w: fixing.fixed_point_at_target(w.editor, w.plots.canvas.port())
           is not None, on="node segment point residual canvas"),
    _range_edge(0, "Fit &from Here On"),
    _range_edge(1, "Fit &up to Here"),
    Action("T&ype Coordinates", "Go to the node's row in the Nodes table",
           lambda w: commands.go_to_tab(w, "Nodes"), on="node"),
    Action("Insert Row &Above", "Add a node before this one",
           lambda w: commands.insert_row(w, w.editor.target.index), enabled=_selected, on="row"),
    Action("Insert Row &Below", "Add a node after this one",
           lambda w: commands.insert_row(w, w.editor.target.index + 1), enabled=_selected,
           on="row"),
    Action("Re&name", "Give this curve another name", commands.rename_curve, on="curve"),
    Action("C&olour…", "Choose this curve's colour", lambda w: choose_colour(w.editor, w),
           on="curve"),
    Action("&Visible", "Show or hide this curve", lambda w: verbs.toggle_visible(w.editor),
           checked=lambda w: w.editor.curve.visible, on="curve"),
]
"""Actions on the thing that was clicked, which lead its menu and are not in the menu bar."""

TOOLBAR = ("open columns save", "undo redo", "everything", "fit compare working", "comb marks",
           "export")
"""The icons of the toolbar's actions, group by group."""
# fmt: on
