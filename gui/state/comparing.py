"""Acting on a comparison: taking a row or another program's spline, and giving it points."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from core.analysis.overlay_curves import OverlayCurve, RefittedOverlay
from core.analysis.scene import Scene
from core.document.curve import Curve
from core.document.editing import edits
from core.document.model import Document
from core.document.overlays import OVERLAYS, usual_overlays, why_not
from core.errors import BattenError
from core.notices import Notice
from core.numerals import counted
from core.progress import Progress
from core.splines.interpolation.programs import Program
from core.splines.points import NO_POINTS, Points
from gui.state.editor import Editor

if TYPE_CHECKING:
    from core.analysis.verdict import Verdict


def take_row(editor: Editor, row: OverlayCurve) -> None:
    """Makes a row the active curve. One that was fitted anew brings its nodes along."""
    if row.key == "polynomial":
        editor.say("The single polynomial is for comparison only: it is not a spline.")
    elif isinstance(row, RefittedOverlay) and not row.is_active:
        if editor.edit(f"Use {row.title}", lambda d: _with_fit_of(row, d)):
            editor.say(f"The data have been fitted again with “{row.title}”. Each node kept its x.")
    elif row.key:
        editor.edit(f"Use {row.title}", lambda d: edits.use_overlay(d, row.key))


def _with_fit_of(row: RefittedOverlay, document: Document) -> Document:
    """Later fits are given the row's ends too, unless those are a fit's own slopes."""
    used = edits.use_overlay(document, row.key)
    curve, nodes = used.curve, document.true(row.live.x.copy(), row.live.y.copy())
    if curve.is_graph:  # whose x would come back from their logarithms a rounding away
        nodes = replace(nodes, x=curve.nodes.x)
    plain = curve.has_ends and not curve.ends_tied
    start, end = (
        own if plain and (not own.values or own == given) else None
        for own, given in ((curve.start, curve.fit.start), (curve.end, curve.fit.end))
    )
    used = edits.change_fit(edits.change_curve(used, nodes=nodes), start=start, end=end)
    if not (curve.kept_limits and plain):
        return used
    from core.document.editing.fitting import fit_curve
    from core.splines.fitting.goals import Refit

    return edits.change_fit(fit_curve(used, Refit()).document, goal=curve.fit.goal)


def take_verdict(editor: Editor, verdict: Verdict) -> None:
    if verdict.row:
        take_row(editor, verdict.row)
    elif other := verdict.other:

        def taken(document: Document) -> Document:
            own, curve = other.curve, document.curve.with_geometry(other.curve.geometry)
            curve = replace(curve.with_ends(own.start, own.end), method=own.method, pins=own.pins)
            return _showing(document.with_curve(edits.with_ends_in_order(curve)), other.key)

        editor.edit(f"Use {verdict.title}", taken)


def applies(program: Program, curve: Curve) -> bool:
    """Whether the curve can be made as this program makes it."""
    return why_not(curve, program.choice) is None and not (program.parameter and curve.is_graph)


def take_program(editor: Editor, program: Program) -> None:
    def taken(document: Document) -> Document:
        if program.parameter:
            document = edits.change_geometry(document, parameter=program.parameter)
        return edits.use_overlay(document, program.choice)

    if editor.edit(f"Match {program.name}", taken):
        choice = OVERLAYS[program.choice]
        what = f"{choice.title} ends" if choice.end else f"the method {choice.title}"
        editor.say(f"The curve is now the one that {program} gives, with {what}.")


def compare_with(
    editor: Editor, source: Path | str | Points, before: Document | None = None
) -> None:
    """Measures the overlays against points, and shows their match.

    With `before`, that earlier state of the document takes the points, in place of the present one.
    """
    from core.analysis.ranking import Comparison
    from core.analysis.verdict import verdict_of
    from core.importing.reference import with_reference

    def read(before: Document, progress: Progress) -> tuple[Document, tuple[Notice, ...]]:
        document, notices = with_reference(before, source, progress)
        document = replace(document, overlays=document.overlays or usual_overlays(document.curve))
        comparison = Comparison(Scene(document.alone(document.curve, document.overlays)))
        verdict = verdict_of(comparison)
        if comparison.problem:
            raise BattenError(comparison.problem)
        other = verdict.other
        same = other and other.curve.geometry == document.curve.geometry
        return _showing(document, other.key if other and same else ""), notices

    with editor.reporting():
        work = partial(read, before or editor.history.document)
        document, notices = editor.tasks.run("Comparing", work)
        if editor.edit("Compare with Points", lambda _: document):
            editor.wants_tab.emit("Compare")
            count = counted(len(document.curve.reference), "point")
            editor.say(Notice(f"Comparing with {count}.", *(Notice(" ", each) for each in notices)))


def may_be_points(before: Document, after: Document) -> bool:
    """Whether an edit added a curve that may have been meant as points for the one before it."""
    old, added = (
        before.curve,
        after.curves[:-1] == before.curves and after.curve is after.curves[-1],
    )
    if not (added and before.overlays and old.solvable and after.curve.nodes):
        return False
    own, new = old.nodes.x, after.curve.nodes.x
    return not old.is_graph or bool(own[0] <= new.min() and new.max() <= own[-1])


def as_measured(editor: Editor) -> Document:
    """The document for an export, with the evidence that is on the screen as its own choice."""
    document, evidence = editor.history.document, editor.scene.evidence
    if evidence in ("active", document.curve.against):
        return document
    return edits.change_curve(document, against=evidence)


def remove_points(editor: Editor) -> None:
    editor.edit("Remove Points", lambda d: edits.change_curve(d, against="", reference=NO_POINTS))


def _showing(document: Document, key: str) -> Document:
    """The document with this overlay too, if there is one of that key."""
    return replace(document, overlays=tuple(k for k in OVERLAYS if k in (*document.overlays, key)))
