"""A document as it is drawn: its curves solved, with the overlays, and kept in step with it."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple, cast

import numpy as np

from ..arrays import NO_INDICES, Floats, Indices
from ..document.curve import Curve
from ..document.model import Document
from ..document.overlays import OVERLAYS, evidence_for, is_comparing, why_not
from ..errors import BattenError
from ..progress import Progress
from ..splines.axes import Axes
from ..splines.limits.limit import LIMITS, WHOLE_CURVE, Limit
from ..splines.live.curve import LiveCurve
from .evidence import left_out_cache
from .limit_checks import LimitCheck, limit_check
from .limit_words import sentence
from .measures import quick_caches
from .overlay_curves import OverlayCurve, overlay_curve

if TYPE_CHECKING:  # the solver and the fits are left out of the editor's start-up
    from ..splines.live.constrained import ConstrainedCurve, Explanation
    from .refitting import Refitter

_AT_ONCE = 32_768  # segments between two reports of progress
_LONG = 2048  # nodes
_MENDING = ("constant", "linear")  # the ways to go on outside that may keep the limits


class Scene:
    """`curves` has a live curve for each of the document's, or None where nodes are too few.

    With `patience`, limits that take more than so many seconds are solved on another thread.
    """

    def __init__(self, document: Document, patience: float | None = None) -> None:
        self.document, self._patience = document, patience
        self.curves = [self._build(document, curve) for curve in document.curves]
        self._overlays: dict[str, OverlayCurve] = {}
        self.evidence = "active"  # the key of `EVIDENCE` that the overlays are measured against
        self.refitter: Refitter | None = None  # where that is the data
        self._choose_overlays()

    @property
    def active(self) -> LiveCurve | None:
        return self.curves[self.document.active]

    @property
    def overlays(self) -> list[OverlayCurve]:
        """The document's overlays that apply, in the table's order."""
        return list(self._overlays.values())

    @property
    def active_overlay(self) -> OverlayCurve | None:
        """The overlay that is the active curve itself."""
        return next((overlay for overlay in self._overlays.values() if overlay.is_active), None)

    def nodes(self, index: int | None = None) -> tuple[Floats, Floats]:
        """The nodes of a curve, the active one unless given, as now drawn."""
        i = self.document.active if index is None else index
        live = self.curves[i]
        return (live.x, live.y) if live else self.document.splined(self.document.curves[i].nodes)

    def limit_checks(self) -> list[LimitCheck]:
        """A check for each limit that applies to the active curve, in the table's order."""
        live, keys = self.active, list(LIMITS)
        limits = sorted(
            self.document.curve.applicable_limits, key=lambda each: keys.index(each.key)
        )
        axes = Axes(self.document.x_axis, self.document.y_axis)
        return [limit_check(live, each, axes, i) for i, each in enumerate(limits)] if live else []

    def set_patience(self, seconds: float | None) -> None:
        self._patience = seconds
        for live in _constrained(self.curves):
            live.patience = seconds

    @property
    def busy(self) -> bool:
        """Whether there is work on other threads, for `collect` to take up."""
        return any(live.busy for live in _constrained(self.curves))

    def is_pending(self, index: int) -> bool:
        """Whether a curve is still being solved, so that its shape is only the ordinary one."""
        return any(live.pending for live in _constrained([self.curves[index]]))

    def explanation(self) -> "Explanation":
        """Why the active curve, which is refused, is so. It is empty until that is worked out."""
        return _constrained([self.active])[0].explanation()

    def collect(self, seconds: float | None = 0) -> bool:
        """Takes up the work that other threads finish within so long. Gives whether any was."""
        done = [live for live in _constrained(self.curves) if live.collect(seconds)]
        if self.active in done:
            self._follow(lambda overlay: overlay.follow(NO_INDICES, []))
        return bool(done)

    def abandon(self) -> None:
        for live in _constrained(self.curves):
            live.abandon()

    def check_met(self) -> None:
        """Raises the refusal of any visible curve whose requirements cannot be met."""
        for curve, live in zip(self.document.curves, self.curves, strict=True):
            if curve.visible and live and (refusal := live.refusal):
                raise refusal

    def move(self, nodes: Indices, x: Floats, y: Floats) -> list[range]:
        """Moves nodes of the active curve ahead of the document. Gives the changed segments."""
        assert self.active is not None
        changed = self.active.move(nodes, x, y)
        if self.refitter:
            self.refitter.roughly = True
        self._follow(lambda overlay: overlay.follow(nodes, changed))
        return changed

    def adjusts_to(self, document: Document) -> bool:
        """Whether `show` can get there without solving any curve from the start."""
        old = self.document
        if len({(d.logs, d.active, len(d.curves)) for d in (old, document)}) > 1:
            return False
        recounted = len(old.curve.nodes) != len(document.curve.nodes)
        alike = (old.curve.against, old.curve.fit) == (document.curve.against, document.curve.fit)
        kept = old.overlays if alike and not recounted else ()
        return set(document.overlays) <= set(kept) and all(
            map(_adjusts, old.curves, document.curves)
        )

    def show(self, document: Document) -> None:
        """Catches up with another state of the document, re-solving only what differs.

        If a curve cannot be solved, this raises `BattenError` and keeps the old state.
        """
        old, active, before = self.document, self.active, self.curves
        try:
            self.curves = self._curves_of(document)
            self.document = document
            unsettled = [live for live in self.curves if live and live.settle()]
            rough = self.refitter and self.refitter.settle()
            if (unsettled or rough) and self.active is active:
                self._follow(lambda overlay: overlay.follow(NO_INDICES, []))
        except BattenError:  # some curves may have been changed already
            self.curves = [self._build(old, curve) for curve in old.curves]
            raise
        finally:
            for live in set(_constrained(before)).difference(self.curves):
                live.abandon()
            if self.active is not active:
                self._overlays = {}
            self._choose_overlays()

    def warm_up(self, progress: Progress) -> None:
        """Fills the caches that the first frame reads, which on a huge curve takes a while."""
        caches = [cache for live in self.curves if live for cache in live.envelopes()]
        if self.active:
            caches += quick_caches(self.active)
        for overlay in self.overlays:
            caches += overlay.caches()
        if self.evidence == "nodes":
            solved = self.active, *(overlay.cached for overlay in self.overlays)
            caches += [left_out_cache(live) for live in solved if isinstance(live, LiveCurve)]
        whole = sum(cache.backlog for cache in caches)
        for cache in caches:
            while cache.backlog:
                progress(1 - sum(each.backlog for each in caches) / whole)
                cache.refresh(_AT_ONCE)

    def _curves_of(self, document: Document) -> list[LiveCurve | None]:
        before = self.document.curves
        if self.document.logs != document.logs:
            return [self._build(document, curve) for curve in document.curves]
        if len(before) == len(document.curves):
            return [self._adjusted(i, document) for i in range(len(before))]
        # A curve was added or removed. The others are the very same objects as before.
        solved = {id(curve): live for curve, live in zip(before, self.curves, strict=True)}
        return [
            solved.pop(id(curve), None) or self._build(document, curve) for curve in document.curves
        ]

    def _adjusted(self, index: int, document: Document) -> LiveCurve | None:
        """The live curve at an index, changed in place if it can be."""
        live, before = self.curves[index], self.document.curves[index]
        after = document.curves[index]
        if before is after:
            return live
        if live is None or not _adjusts(before, after):
            return self._build(document, after)
        moved = NO_INDICES
        if len(before.nodes) != len(after.nodes):
            gone, new = before.nodes.splice_to(after.nodes)
            live.ordinary.splice(gone, *document.splined(after.nodes.take(new)))
            if live is self.active:
                self._overlays = {}
        elif len(moved := before.nodes.moved_in(after.nodes)):
            places = document.splined(after.nodes.take(moved))
            changed = live.move(moved, *places)
            if live is self.active:
                self._follow(lambda overlay: overlay.follow(moved, changed))
        if (before.known_ends, live.rules.pins) != (after.known_ends, after.pins):
            resolved = live.change_rules(after.rules)
            if live is self.active:
                self._follow(lambda overlay: overlay.change_rules(after, resolved))
        return live

    def _build(self, document: Document, curve: Curve) -> LiveCurve | None:
        if not curve.solvable:
            return None
        ordinary = curve.geometry.live(*document.splined(curve.nodes), curve.rules)
        if not curve.is_constrained:
            return ordinary
        from ..splines.live.constrained import ConstrainedCurve

        return ConstrainedCurve(ordinary, document.requirements(curve), self._patience)

    def _follow(self, catch_up: Callable[[OverlayCurve], None]) -> None:
        """Brings each overlay up to date, and drops any that can no longer be solved."""
        for key, overlay in list(self._overlays.items()):
            try:
                catch_up(overlay)
            except BattenError:
                del self._overlays[key]

    def _choose_overlays(self) -> None:
        curve, kept = self.document.curve, self._overlays
        self._overlays, before = {}, self.refitter
        # The ordinary spline alone is there to show what the requirements have changed.
        compares = curve.against or is_comparing(self.document)
        measured = self.active and self.document.overlays and compares
        self.evidence = evidence_for(curve) if measured else "active"
        if self.evidence != "data" or self.active is None:
            self.refitter = None
        elif not (before and before.serves(curve, self.active)):
            from .refitting import Refitter

            self.refitter = Refitter(self.document, self.active)
        kept = kept if self.refitter is before else {}
        for key in OVERLAYS:
            if self.active and key in self.document.overlays and why_not(curve, key) is None:
                with suppress(BattenError):  # it overflows, though the active curve does not
                    self._overlays[key] = kept.get(key) or overlay_curve(
                        key, curve, self.active, self.refitter
                    )


def exported_scene(document: Document) -> Scene:
    """The editor measures overlays against the best evidence. An export waits to be asked."""
    curve = document.curve
    return Scene(document.with_curve(replace(curve, against=curve.against or "active")))


def first_limit(scene: Scene, key: str, stretch: tuple[float, float] = WHOLE_CURVE) -> Limit:
    """A new limit, with a round bound that the active curve just keeps."""
    limit, document = Limit(key, 0.0, stretch), scene.document
    if not limit.kind.valued:
        return limit
    worst, sign = math.nan, limit.kind.sign
    if scene.active:  # whatever the bound, the verdict has the curve's extreme
        trial = {None: 1e-300, 0: document.curve.nodes.y.item(0)}.get(limit.kind.derivative, 0.0)
        axes = Axes(document.x_axis, document.y_axis)
        worst = limit_check(scene.active, replace(limit, bound=trial), axes, -1).verdict().worst
    if not 1e-290 < abs(worst) < 1e290:
        return Limit(key, float(key == "radius"), stretch)
    step = 10.0 ** (math.floor(math.log10(abs(worst))) - 2)
    return Limit(key, float(f"{sign * np.ceil(sign * worst / step - 1e-9) * step:.3g}"), stretch)


class OutsideBreach(NamedTuple):
    """What to tell the user of a graph that breaks its limits beyond its end nodes."""

    text: str
    mended_by: str | None  # a key of `OUTSIDE` under which no limit is broken there


def outside_breach(scene: Scene) -> OutsideBreach | None:
    """Where the active curve breaks its limits outside its nodes, or None if it does not."""
    checks, axis, places = scene.limit_checks(), scene.document.x_axis, []
    for check in checks:
        stretches, (first, last) = check.outside(), scene.nodes()[0][[0, -1]]
        for end in (first, last):  # a breach that starts there but for rounding is said to
            stretches = np.where(np.abs(stretches - end) < 1e-6 * (last - first), end, stretches)
        left, right = stretches[stretches[:, 0] < first], stretches[stretches[:, 0] >= first]
        sides = [f"below x = {axis.with_unit(axis.true(left.max()), 4)}"] if len(left) else []
        sides += [f"above x = {axis.with_unit(axis.true(right.min()), 4)}"] if len(right) else []
        if sides:
            places.append(f"“{sentence(check.limit, scene.document)}” {' and '.join(sides)}")
    if not places:
        return None
    mending = (way for way in _MENDING if not any(len(check.outside(way)) for check in checks))
    text = f"Beyond its end nodes the curve breaks {', and '.join(places)}."
    return OutsideBreach(text, next(mending, None))


def _constrained(curves: list[LiveCurve | None]) -> list["ConstrainedCurve"]:
    return [cast("ConstrainedCurve", live) for live in curves if live and live is not live.ordinary]


def _adjusts(before: Curve, after: Curve) -> bool:
    """Whether a live curve can follow this edit in place. Long ones can gain or lose nodes."""
    fewer, more = sorted((len(before.nodes), len(after.nodes)))
    splices = fewer > _LONG and more - fewer < _LONG and not after.is_constrained
    return (fewer == more or splices) and _structure(before) == _structure(after)


def _structure(curve: Curve) -> tuple[object, ...]:
    """The settings that a live curve cannot change in place."""
    geometry = curve.kind, curve.graph.outside, curve.path.parameter
    required = curve.kept_limits, curve.straight, curve.least
    return *geometry, curve.method, curve.ends_tied, *required
