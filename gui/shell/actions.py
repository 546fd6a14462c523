"""The table of actions. The menus, the toolbar and the list of shortcuts are made from it."""

import sys
from collections.abc import Callable
from dataclasses import dataclass

from core.document.curve import KINDS
from gui.dialogs.questions import choose_colour
from gui.files import clipboard
from gui.plots import fixing
from gui.shell import commands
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


def _plot(k: int, text: str, tip: str) -> Action:
    return Action(
        text,
        tip,
        lambda w: verbs.toggle_plot(w.editor, k),
        checked=lambda w: k in w.editor.display.derivatives,
        any_time=True,
    )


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
        f"Spline the logarithm of {which}, for data that span decades",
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

    tip = "Put an edge of the range of x at this data point"
    return Action(text, tip, run, kinds="graph", on="point residual")


def _tab(title: str, number: int) -> Action:
    return Action(
        title, f"Go to the {title} tab", lambda w: commands.go_to_tab(w, title), f"Ctrl+{number}"
    )


def _section(title: str, keys: str = "") -> Action:
    return Action(
        title, f"Go to the {title} section", lambda w: commands.go_to_section(w, title), keys
    )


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
        Action("Apply a Fo&rmula…", "Work out a new x or y for every point, as to change a unit",
               commands.apply_formula, enabled=_has_nodes, on="axis"),
        None,
        Action("Select &All", "Select every node", lambda w: verbs.select_all(w.editor),
               "Ctrl+A", _has_nodes, on="canvas row"),
        _step("Select &Next Node", "] PgDown", +1),
        _step("Select Pre&vious Node", "[ PgUp", -1),
        _step("E&xtend Selection", "Shift+PgDown", +1, extend=True),
    ],
    "&Curve": [
        Action("&Compare End Conditions", "Overlay every end condition that applies",
               commands.compare, "Ctrl+K", _solved, lambda w: w.editor.document.overlays,
               icon="compare", label="Compare"),
        Action("Show the &Working", "The tridiagonal system, solved step by step",
               lambda w: w.docks.show_working(w.docks.working.isHidden()),
               "Ctrl+Shift+M" if sys.platform == "darwin" else "Ctrl+M",  # ⌘M is Minimise
               checked=lambda w: not w.docks.working.isHidden(), icon="working", label="Working"),
        None,
        Action("C&orner", "Make the selected nodes corners, or smooth again",
               lambda w: verbs.toggle_joint(w.editor, "corner"), "C", _selected,
               lambda w: verbs.have_joint(w.editor, "corner"), on="node row"),
        Action("&Pin Slope", "Give the selected nodes tangent handles, or take them away",
               lambda w: verbs.toggle_joint(w.editor, "pinned"), "P", _selected,
               lambda w: verbs.have_joint(w.editor, "pinned"), on="node row"),
        Action("&Straight Segment", "Make the selected segment, or those between the selected "
               "nodes, straight or curved again", lambda w: constraints.toggle_straight(w.editor),
               "S", lambda w: len(w.editor.segments), lambda w: constraints.are_straight(w.editor),
               on="segment node row"),
        Action("Add Li&mit Here…", "Add a limit on the selected segment, or between the selected "
               "nodes", commands.add_limit_here, "Shift+L", lambda w: len(w.editor.segments),
               kinds="graph", on="segment node row canvas"),
        Action("&Keep the Limits", "Bend the curve between its nodes so that it keeps its limits",
               lambda w: constraints.keep_limits(w.editor, not w.editor.curve.keep_limits), "L",
               lambda w: w.editor.curve.limits, lambda w: w.editor.curve.keep_limits,
               kinds="graph", on="segment curve"),
        Action("Least &Jerk", "Have the least ∫S‴², as suits a motion, not the least ∫S″²",
               lambda w: constraints.toggle_jerk(w.editor), enabled=_solved,
               checked=lambda w: w.editor.curve.least == "jerk", on="segment curve"),
        Action("Ease to a Least Rad&ius…", "Move a path's nodes until no bend is too tight",
               commands.ease_path, enabled=_solved, kinds="path loop", on="canvas segment"),
        Action("&Fair Path…", "Even out a path's curvature, within a distance",
               commands.fair_path, enabled=_solved, kinds="path loop", on="canvas segment node"),
        Action("Make Cam…", "Turn a periodic lift over 360° into a cam's profile",
               commands.make_cam, enabled=_solved, kinds="graph"),
        None,
        Action("&Add Curve", "Add an empty curve", lambda w: verbs.add_curve(w.editor),
               on="curve"),
        Action("&Duplicate Curve", "Keep a ghost of this curve as it now is",
               lambda w: verbs.duplicate_curve(w.editor), "Ctrl+D", on="curve"),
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
        Action("Swap x and y", "Give x as a function of y, as for reading a sensor",
               commands.swap_axes, enabled=_has_nodes, on="axis"),
    ],
    "&Data": [
        Action("Fit &Automatically", "As few nodes as the noise justifies",
               lambda w: fitting.fit_automatically(w.editor), "Ctrl+F", _solved, on="curve"),
        Action("&Refit the Heights", "The nodes keep their x, and take the heights that fit best",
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
        Action("List &Minima and Maxima", "Each one's exact place, and the inflections",
               lambda w: w.docks.show_tab("Look up"), enabled=_solved),
        None,
        Action("Select &Next Data Point", "Choose data points by keyboard",
               lambda w: fitting.step_point(w.editor, 1), ".", lambda w: w.editor.curve.fit.data),
        Action("Select &Previous Data Point", "Choose data points by keyboard",
               lambda w: fitting.step_point(w.editor, -1), ",", lambda w: w.editor.curve.fit.data),
    ],
    "&View": [
        Action("&Fit View", "Bring every curve into view", lambda w: w.plots.fit(), "Home",
               icon="fit", on="canvas axis", any_time=True),
        Action("Zoom &In", "Zoom in", lambda w: w.plots.zoom(1.5), "+ =", any_time=True),
        Action("Zoom &Out", "Zoom out", lambda w: w.plots.zoom(1 / 1.5), "-", any_time=True),
        Action("&Equal Scale", "One scale on both axes, so that circles are round",
               lambda w: w.editor.show(equal_scale=not w.editor.display.equal_scale),
               checked=lambda w: w.editor.display.equal_scale, on="canvas axis"),
        None,
        _aid("comb", "Curvature &Comb", "Teeth as long as the curvature, to judge fairness", "K"),
        _aid("marks", "&Marks", "Mark extrema, inflections and the tightest radius", "M"),
        _plot(1, "Plot of S′, or x(t) and y(t)", "The first plot under the canvas"),
        _plot(2, "Plot of S″, or Curvature", "The second plot under the canvas"),
        _plot(3, "Plot of S‴ (&Jerk)", "A graph's third derivative"),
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
        *(_tab(title, i + 1)
          for i, title in enumerate(("Nodes", "Coefficients", "Compare", "Fit", "f(x)"))),
        None,
        _section("Shape", "Ctrl+6"),
        _section("Overlays", "Ctrl+7"),
        _section("Limits", "Ctrl+8"),
        _tab("Look up", 9),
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
# fmt: on

TOOLBAR = ("open columns save", "undo redo", "fit", "compare working", "comb marks", "export")
"""The icons of the toolbar's actions, group by group."""
