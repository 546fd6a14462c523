"""A live curve that keeps its limits, has straight segments, or has the least jerk."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import replace
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from ...arrays import NO_INDICES, Floats, Indices
from ...errors import BattenError
from ...progress import Cancelled
from ..interpolation.rules import Rules
from ..limits.offer import OfferedBound, offered_bound
from ..limits.problem import Problem
from ..limits.refusal import Refusal, evident_refusal
from ..limits.requirements import Requirements, Watch, unwatched
from ..limits.solving import constrain
from ..limits.standing import Design, Standing
from ..shapes.path import Shape
from ..shapes.spline import Spline
from .curve import LiveCurve, OrdinaryCurve, differing_nodes

T = TypeVar("T")

_FEW_UNKNOWNS = 200


class Explanation(NamedTuple):
    """Why a curve is refused, and a bound that would mend it."""

    error: BattenError | None = None
    offer: OfferedBound | None = None


class ConstrainedCurve(LiveCurve):
    """It follows the ordinary curve. Requirements that cannot be met are left out of its shape.

    With `patience`, a long solve goes to another thread, and is waited for only so many seconds.
    Past that the curve is `pending` and shows the ordinary one, until `collect` finds it done.
    """

    def __init__(
        self, ordinary: OrdinaryCurve, requirements: Requirements, patience: float | None = None
    ) -> None:
        self._ordinary, self.requirements, self.patience = ordinary, requirements, patience
        self.x, self.y, self.rules = ordinary.x, ordinary.y, ordinary.rules
        self._design, self._unsettled = Design(requirements), NO_INDICES
        self._is_heavy = False  # whether the last solve needed a thread
        self._solving: _Work[Standing] | None = None
        self._explaining: _Work[Explanation] | None = None
        self._explanation: Explanation | None = None
        super().__init__(self._met(NO_INDICES))

    @property
    def ordinary(self) -> OrdinaryCurve:
        return self._ordinary

    @property
    def shape_differs(self) -> bool:
        return self.shape is not self._unchanged

    @property
    def pending(self) -> bool:
        return self._solving is not None

    @property
    def busy(self) -> bool:
        """Whether there is work on another thread, for `collect` to take up."""
        return bool(self._solving or self._explaining)

    @property
    def refusal(self) -> BattenError | None:
        return _refusal(self._unchanged, self.rules, self.requirements) if self.refused else None

    def explanation(self) -> Explanation:
        """While it is being worked out, it has only what the nodes show by themselves."""
        if self.refused and not (self._explanation or self._explaining):
            ordinary, rules, requirements = self._unchanged, self.rules, self.requirements

            def explain(watch: Watch) -> Explanation:
                watched = replace(requirements, watch=watch)
                error = _refusal(ordinary, rules, watched)
                if not (isinstance(error, Refusal) and isinstance(ordinary, Spline)):
                    return Explanation(error)
                return Explanation(error, offered_bound(ordinary, rules, watched, error))

            self._explaining = _Work(explain)
            is_done = self.collect(self.patience and self.patience / 2)
            if not is_done and isinstance(ordinary, Spline):
                evident = evident_refusal(Problem(ordinary, rules, requirements))
                self._explanation = Explanation(evident)
        return self._explanation or Explanation()

    def collect(self, seconds: float | None = 0) -> bool:
        """Takes up any work that is done within so long. Gives whether there was some."""
        if (solving := self._solving) and solving.is_done(seconds):
            self._solving = None
            shape, self.refused = solving.result()
            self.replace_shape(shape)
            return True
        if (explaining := self._explaining) and explaining.is_done(seconds):
            self._explaining, self._explanation = None, Explanation()
            self._explanation = explaining.result()
            return True
        return False

    def abandon(self) -> None:
        """Stops the work on other threads."""
        for work in (self._solving, self._explaining):
            if work:
                work.cancelled = True
        self._solving = self._explaining = None

    def move(self, nodes: Indices, x: Floats, y: Floats) -> list[range]:
        changed = self._ordinary.move(nodes, x, y)
        self._unsettled = np.union1d(self._unsettled, nodes)
        self.replace_shape(self._met(nodes, roughly=True))
        return changed

    def change_rules(self, rules: Rules) -> list[range]:
        nodes = differing_nodes(self.rules, rules, len(self.x) - 1)
        changed = self._ordinary.change_rules(rules)
        self.rules = rules
        self.replace_shape(self._met(nodes, is_last=True))
        return changed

    def settle(self) -> bool:
        moved, self._unsettled = self._unsettled, NO_INDICES
        if len(moved):
            self.replace_shape(self._met(moved, is_last=True))
        return len(moved) > 0

    def _met(self, changed: Indices, roughly: bool = False, is_last: bool = False) -> Shape:
        """The shape after a change at these nodes. Any solve before it gives way."""
        self._unchanged = ordinary = self._ordinary.snapshot()
        design, rules, earlier = self._design, self.rules, self._solving
        self.abandon()
        self.refused, self._explanation = False, None

        def note() -> None:
            if earlier:
                earlier.is_done(None)  # the design is its own until then
            design.note_change(changed, rules.periodic, is_last)

        def solve(watch: Watch) -> Standing:
            return design.solve(ordinary, rules, roughly, watch)

        def solve_after_earlier(watch: Watch) -> Standing:
            note()
            watch(0)
            return solve(watch)

        patience, start = self.patience, time.monotonic()
        if patience is None or not (earlier or (roughly and self._is_heavy)):
            note()
            try:  # most solves are over sooner than a thread has started
                shape, self.refused = solve(unwatched if patience is None else _brief(patience / 2))
                self._is_heavy = False
                return shape
            except Cancelled:
                self._is_heavy, work = True, _Work(solve)
        else:
            work = _Work(solve_after_earlier)
        if not work.is_done((patience or 0) / (10 if earlier else 1) - (time.monotonic() - start)):
            self._solving = work
            return ordinary
        shape, self.refused = work.result()
        return shape


def _brief(seconds: float) -> Watch:
    """The watch that stops a solve after so long, or before a step that may take as long."""
    deadline = time.monotonic() + seconds

    def watch(unknowns: int) -> None:
        if unknowns > _FEW_UNKNOWNS or time.monotonic() > deadline:
            raise Cancelled

    return watch


def _refusal(ordinary: Shape, rules: Rules, requirements: Requirements) -> BattenError | None:
    """Found from the start, so that it is in the very words of the command line."""
    try:
        constrain(ordinary, rules, requirements)
    except BattenError as error:
        return error
    return None


class _Work(Generic[T]):
    """A function that runs on a thread of its own, and stops soon after it is `cancelled`."""

    def __init__(self, work: Callable[[Watch], T]) -> None:
        self.cancelled = False
        self._outcome: Future[T] = Future()
        self._thread = threading.Thread(target=self._run, args=(work,), name="Solving", daemon=True)
        self._thread.start()

    def is_done(self, seconds: float | None) -> bool:
        """Waits for at most so long, or with None for as long as it takes."""
        self._thread.join(seconds)
        return self._outcome.done()

    def result(self) -> T:
        return self._outcome.result()

    def _run(self, work: Callable[[Watch], T]) -> None:
        try:
            self._outcome.set_result(work(self._watch))
        except BaseException as error:  # raised again by `result`, on the caller's thread
            self._outcome.set_exception(error)

    def _watch(self, unknowns: int) -> None:
        if self.cancelled:
            raise Cancelled
