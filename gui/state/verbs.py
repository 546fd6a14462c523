"""Things that are done to the open document, from a menu or from a panel alike."""

from dataclasses import replace

import numpy as np

from core.analysis.bands import has_band
from core.document.curve import GEOMETRIES, Curve
from core.document.editing import edits
from core.document.editing.blanks import blanks_notice, set_axis_without_blanks
from core.document.editing.node_edits import all_pins, delete_nodes, set_pins
from core.document.model import Document
from core.document.overlays import is_comparing, usual_overlays
from core.splines.interpolation.rules import CORNER, Pin
from gui.state.editor import Editor, Offer
from gui.state.fitting import edit_and_fit

JOINTS = {"smooth": "Smooth", "corner": "Corner", "pinned": "Pinned slope"}
MOST_PINS = 10_000  # each pin costs a solve of its own


def add_curve(editor: Editor) -> None:
    editor.edit(
        "Add Curve", lambda d: edits.add_curves(d, Curve(geometry=GEOMETRIES[d.curve.kind]))
    )


def duplicate_curve(editor: Editor) -> None:
    if editor.edit("Duplicate Curve", edits.duplicate_curve):
        editor.say("A copy now lies under the curve, and stays as it is while you edit.")


def toggle_visible(editor: Editor) -> None:
    shown = not editor.curve.visible
    editor.edit(
        "Show Curve" if shown else "Hide Curve", lambda d: edits.change_curve(d, visible=shown)
    )


def is_alone(editor: Editor) -> bool:
    return sum(curve.visible for curve in editor.document.curves) == editor.curve.visible == 1


def toggle_alone(editor: Editor) -> None:
    """Hides every curve but the active one, or if that is so already, shows them all."""
    every, active = is_alone(editor), editor.document.active
    curves = (
        replace(c, visible=every or i == active) for i, c in enumerate(editor.document.curves)
    )
    shown = tuple(curves)
    if editor.edit("Show Curves" if every else "Hide Curves", lambda d: replace(d, curves=shown)):
        editor.wants_seen.emit()


def remove_curve(editor: Editor) -> None:
    editor.edit("Remove Curve", edits.remove_curve)


def toggle_comparison(editor: Editor) -> None:
    """Overlays every end condition, or on a loop the local methods; or takes all away."""
    kept = tuple(key for key in editor.document.overlays if key == "ordinary")
    wanted = kept if is_comparing(editor.document) else usual_overlays(editor.curve) + kept
    editor.edit("Compare", lambda d: replace(d, overlays=wanted))


def set_joint(editor: Editor, joint: str) -> None:
    """Gives the selected nodes one of the `JOINTS`. A slope is pinned at its present value."""
    live, nodes = editor.live, editor.selection
    if live is None or not len(nodes):
        return
    if len(nodes) > MOST_PINS and joint != "smooth":
        editor.say(
            f"At most {MOST_PINS:,} nodes can be set at once. "
            "For a corner at every node, set Method to Linear.",
            "error",
        )
        return
    pins: list[Pin | None] = [None if joint == "smooth" else CORNER] * len(nodes)
    if joint == "pinned":
        slopes = [part(live.parameters[nodes], 1).tolist() for part in live.shape.components]
        pins = [Pin(slope) for slope in zip(*slopes, strict=True)]
    wanted = dict(zip(nodes.tolist(), pins, strict=True))
    editor.edit(f"Make {JOINTS[joint].title()}", lambda d: set_pins(d, wanted))


def delete(editor: Editor) -> None:
    nodes = editor.selection
    editor.edit(
        "Delete Node" if len(nodes) == 1 else "Delete Nodes", lambda d: delete_nodes(d, nodes)
    )


def select_all(editor: Editor) -> None:
    editor.select(np.arange(len(editor.curve.nodes)))


def joint_of(pin: Pin | None) -> str:
    return "smooth" if pin is None else "corner" if pin.is_corner else "pinned"


def selected_pins(editor: Editor) -> list[Pin]:
    pins, nodes = all_pins(editor.curve), editor.selection
    pinned = np.array(list(pins), int)
    chosen = nodes.searchsorted(pinned, "right") > nodes.searchsorted(pinned)
    return [pins[i] for i in pinned[chosen].tolist()]


def have_joint(editor: Editor, joint: str) -> bool:
    """Whether all selected nodes have this joint. Open ends do not count for a corner."""
    curve, nodes = editor.curve, editor.selection
    if joint == "corner" and not curve.rules.periodic:
        nodes = nodes[slice(*nodes.searchsorted([1, len(curve.nodes) - 1]))]
    return 0 < len(nodes) == list(map(joint_of, selected_pins(editor))).count(joint)


def toggle_joint(editor: Editor, joint: str) -> None:
    set_joint(editor, "smooth" if have_joint(editor, joint) else joint)


def toggle_aid(editor: Editor, key: str) -> None:
    if editor.edit(f"Show or Hide {key.title()}", lambda d: replace(d, aids=d.aids ^ {key})):
        editor.wants_seen.emit()


def show_plot(editor: Editor, name: str, shown: bool) -> None:
    added, hidden = editor.display.added_plots - {name}, editor.display.hidden_plots - {name}
    if shown:
        editor.show(added_plots=added | {name}, hidden_plots=hidden)
    else:
        editor.show(added_plots=added, hidden_plots=hidden | {name})


def toggle_log(editor: Editor, which: str) -> None:
    before, axis = editor.document, editor.document.axes[which]
    changed = replace(axis, scale="linear" if axis.is_log else "log")
    editor.edit("Change Scale", lambda d: set_axis_without_blanks(d, which, changed))
    report_new_scale(editor, before)


def report_new_scale(editor: Editor, before: Document) -> None:
    """Says if a new scale has set blanks aside, outdated a fit, or changed what a chart shows."""
    backdrop = editor.document.backdrop
    if blanks := blanks_notice(before, editor.document):
        editor.say(blanks, "notice", Offer("Undo", editor.undo))
    elif backdrop and backdrop.calibrated and editor.document.logs != before.logs:
        editor.say(
            "The picture is now read on this scale too. That is right only if its chart has it.",
            "info",
            Offer("Undo", editor.undo),
        )
    elif has_band(before) and not has_band(editor.document):
        editor.say(
            "The fit was made on the other scale, so its band no longer holds and is hidden.",
            "warning",
            Offer("Fit Again", lambda: edit_and_fit(editor, "Fit", lambda document: document)),
        )
