"""The search for few nodes, for graphs and paths alike.

Split the worst segments until the goal is met. Then, round after round, take out the nodes that
matter least, let the others slide to make up for them, and split again where that fails: knot
insertion as in FITPACK (Dierckx, 1993), and knot removal as in Lyche and Mørken (1988).
Effort is counted in work and never in time, so the same points always give the same curve.
"""

from dataclasses import dataclass
from typing import Generic, Protocol, TypeVar

import numpy as np

from ...arrays import Floats, Indices
from ...progress import Progress

_FIRST_SHARE = 0.3  # of the nodes, taken out in the first round
_DECAY = 0.5  # of that share, after a round that saves nothing
_PATIENCE = 12  # rounds in a row that may fail to save a node; fewer where nodes are few
_SURPLUSES = (1, 0.5, 0.25, 1, 0.1, 0.5, 0.25, 1, 0.1, 0.5, 0.25, 0.1)  # of nodes, in each round
_STEPS = 24  # to make up for nodes that were taken out
_REPAIR_STEPS = 4
_LARGE_EXCESS = 4  # times the tolerance: too much for a split nearby to mend
_STALL = 7  # steps in a row that may bring no gain
_WEIGHTS = (3e-2, 1e4)  # the floor keeps points that are within the tolerance from being forgotten
_POWER = 1.5
_AIM = 0.97  # of the tolerance: a point with a larger error gains weight


class Trial(Protocol):
    """A curve on the way to the goal."""

    @property
    def excess(self) -> Floats:
        """Each segment's error as a multiple of what is allowed."""

    @property
    def score(self) -> float:
        """What the steps reduce. It is 0 once a tolerance is met."""


T = TypeVar("T", bound=Trial)


class SearchProblem(Protocol[T]):
    """The moves of the search. Node i is the one at which segment i starts."""

    def split(self, trial: T, segments: Indices) -> T:
        """The curve with one more node in each of these segments that has room for it."""

    def without(self, trial: T, nodes: Indices) -> T: ...

    def removal_costs(self, trial: T) -> Floats:
        """About how much error the loss of each node would add; ∞ for one that must stay."""

    def step(self, trial: T) -> T:
        """One step towards a lower score, with the same number of nodes."""

    def work(self, trial: T) -> float:
        """The cost of a step, as a share of what a whole search may spend."""


@dataclass
class Search(Generic[T]):
    problem: SearchProblem[T]
    progress: Progress
    spent: float = 0.0  # the share of the allowed work

    def grow(self, trial: T, most: int, steps: int = 0) -> T:
        """Splits segments until the tolerance is met, or there would be more than `most`.

        So many `steps` follow each round. With none, segments far better than the worst wait.
        """
        while trial.score > 0:
            least = 1 if steps else max(1, trial.excess.max() / 16)
            segments = _peaks(trial.excess, least)
            if len(trial.excess) + len(segments) > most:
                break
            finer = self._counted(self.problem.split(trial, segments))
            if len(finer.excess) == len(trial.excess):
                break
            trial = self.refine(finer, steps)
        return trial

    def repair(self, trial: T, most: int) -> T:
        """Meets the tolerance by steps if it can, and by splitting where it cannot."""
        return self.grow(self.refine(trial, _STEPS), most, _REPAIR_STEPS)

    def prune(self, trial: T) -> T:
        """A curve that meets the tolerance as this one does, on as few nodes as can be found."""
        random, share, failures = np.random.default_rng(0), _FIRST_SHARE, 0
        while self.spent < 1 and failures < min(_PATIENCE, 3 + len(trial.excess)):
            count = len(trial.excess)
            jitter = random.lognormal(0, min(0.3 + failures / 2, 2), count)
            nodes = _cheapest(self.problem.removal_costs(trial) * jitter, int(share * count) or 1)
            if not len(nodes):
                break
            fewer = self.repair(self._counted(self.problem.without(trial, nodes)), count)
            if fewer.score == 0:
                trial = fewer  # even with no node saved, since the next round starts elsewhere
            if len(trial.excess) < count:
                failures = 0
            else:
                share, failures = share * _DECAY, failures + (len(nodes) == 1)
        return trial

    def with_count(self, trial: T, count: int) -> T:
        """The lowest score that can be found with so many segments.

        To escape a local minimum, it adds nodes and takes out others, partly at random.
        """
        random = np.random.default_rng(0)
        best = self.refine(self._resized(trial, count), _STEPS)
        for share in _SURPLUSES:
            if self.spent >= 1:
                break
            more = self._resized(best, count + 1 + int(share * count))
            other = self.refine(self._resized(more, count, random), _STEPS)
            if len(other.excess) == count and other.score < best.score:
                best = other
        return self.refine(best, _STEPS, gain=1e-4)

    def refine(self, trial: T, steps: int, gain: float = 0.02) -> T:
        """The best curve within so many steps, each of which should gain this share."""
        best, stalled = trial, 0
        for _ in range(steps):
            if best.score == 0 or stalled == _STALL:
                break
            trial = self._counted(self.problem.step(trial))
            stalled = 0 if trial.score < (1 - gain) * best.score else stalled + 1
            best = trial if trial.score < best.score else best
        return best

    def _resized(self, trial: T, count: int, random: np.random.Generator | None = None) -> T:
        while missing := count - len(trial.excess):
            batch = min(abs(missing), 1 + len(trial.excess) // 4)
            if missing > 0:
                other = self.problem.split(trial, np.sort(np.argsort(-trial.excess)[:batch]))
            else:
                jitter = random.lognormal(0, 1, len(trial.excess)) if random else 1
                nodes = _cheapest(self.problem.removal_costs(trial) * jitter, batch)
                other = self.problem.without(trial, nodes)
            if len(other.excess) == len(trial.excess):
                break
            trial = self.refine(self._counted(other), _REPAIR_STEPS if self.spent < 1 else 0)
        return trial

    def _counted(self, trial: T) -> T:
        self.spent += self.problem.work(trial)
        self.progress(self.spent / (self.spent + 0.25))
        return trial


def reweighted(weights: Floats, errors: Floats, largest_factor: float) -> Floats:
    """Lawson's algorithm (1961), which leads from least squares towards minimax."""
    factors = ((np.abs(errors) / _AIM) ** _POWER).clip(1 / largest_factor, largest_factor)
    return (weights * factors).clip(*_WEIGHTS)


def extremes(values: Floats, starts: Indices) -> Indices:
    """Where the values are least and greatest in each run, given the runs' first indices."""
    counts = np.diff(starts, append=len(values))
    found = []
    for extreme in (np.minimum, np.maximum):
        hits = np.flatnonzero(values == extreme.reduceat(values, starts).repeat(counts))
        found.append(hits.take(hits.searchsorted(starts), mode="clip"))
    return np.union1d(*found)


def _peaks(excess: Floats, least: float) -> Indices:
    """The segments from `least` up that are no better than their neighbours, or far too bad."""
    padded = np.concatenate([[0], excess, [0]])
    peak = (excess >= padded[:-2]) & (excess >= padded[2:])
    return np.flatnonzero((excess >= least) & (peak | (excess > _LARGE_EXCESS)))


def _cheapest(costs: Floats, count: int) -> Indices:
    """Up to so many cheap nodes, no two of them neighbours."""
    padded = np.concatenate([[np.inf], costs, [np.inf]])
    dips = np.flatnonzero((costs < padded[:-2]) & (costs <= padded[2:]))
    return np.sort(dips[np.argsort(costs[dips], kind="stable")[:count]])
