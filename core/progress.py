"""How long work reports its progress, and how it is cancelled."""

from collections.abc import Callable

Progress = Callable[[float], None]
"""Called with the fraction done, several times a second. It raises `Cancelled` to stop the work."""


class Cancelled(Exception):
    """The user stopped the work."""


def silent(fraction: float) -> None:
    """The progress report for work that nobody watches."""


def stage(progress: Progress, start: float, stop: float) -> Progress:
    """The report for one stage of the work, which runs from `start` to `stop` of the whole."""
    return lambda fraction: progress(start + (stop - start) * fraction)


def monotone(progress: Progress) -> Progress:
    """A report that starts now and never goes back, though a stage may be tried again."""
    furthest = 0.0

    def report(fraction: float) -> None:
        nonlocal furthest
        furthest = max(furthest, fraction)
        progress(furthest)

    report(0.0)
    return report
