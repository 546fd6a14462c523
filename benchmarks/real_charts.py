"""Traces labelled charts as a user would: python -m benchmarks.real_charts INDEX.json.

The index lists charts, which are in the folder of the same name beside it. Each has its `file`, its
four `marks` as [column, row, value], which axes are `log`, and `lines`. A line has a `click`, its
two `ends`, points that it passes `through`, and perhaps ends that it is `hidden_to`.
"""

import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from core.arrays import Complexes
from core.document.backdrop import Backdrop, Calibration
from core.document.model import Document
from core.errors import BattenError
from core.importing.charts.raster import Pixels, evenly
from core.importing.charts.tracing import Traced, fit_trace, placement, trace_line
from core.splines.axes import Axis
from gui.widgets.images import decoded, pixels_of, stored

MOST_CLICKS = 4
_NEAR, _NEAR_END, _REACH = 3, 8, 5  # pixels


class Outcome(NamedTuple):
    clicks: int  # that made the trace right, a drag counting as one; or 0 if none did
    unflagged: int  # of the traces on the way, those with a fault where they showed no doubt
    doubted: float  # the share of the last trace that was shown as doubtful


def chart_document(chart: dict[str, Any], folder: Path) -> tuple[Document, Pixels]:
    content = stored((folder / chart["file"]).read_bytes(), chart["file"])
    pixels, marks = pixels_of(decoded(content)), chart["marks"].values()
    calibration = Calibration(tuple(complex(*m[:2]) for m in marks), tuple(m[2] for m in marks))
    backdrop = Backdrop(content, pixels.shape[1], pixels.shape[0], calibration, True)
    x, y = (Axis(scale="log" if name in chart["log"] else "linear") for name in "xy")
    return Document(x_axis=x, y_axis=y, backdrop=backdrop), pixels


def drawn(document: Document) -> Complexes:
    """The active curve in the picture's pixels, from left to right."""
    shape = document.solve()
    t = np.union1d(np.linspace(shape.knots[0], shape.knots[-1], 8000), shape.knots)
    z = evenly(placement(document).inverse(shape.position(t)))
    return z if z[0].real < z[-1].real else z[::-1]


def faults(document: Document, line: dict[str, Any]) -> list[tuple[complex, int | None]]:
    """Each labelled place that the curve misses, worst first, and which end it is if it is one."""
    z, through = drawn(document), [complex(*place) for place in line["through"]]
    found: list[tuple[float, complex, int | None]] = [
        (away, place, None) for place in through if (away := np.abs(z - place).min()) > _NEAR
    ]
    for side in (0, 1):
        ends = [complex(*sorted(line[key])[side]) for key in ("ends", "hidden_to") if key in line]
        if min(abs(end - z[-side]) for end in ends) > _NEAR_END:
            found.append((np.abs(z - ends[0]).min(), ends[0], side))
    return [fault[1:] for fault in sorted(found, key=lambda fault: -fault[0])]


def _is_flagged(traced: Traced, place: complex, side: int | None) -> bool:
    z = drawn(traced.document)
    near = [z[np.abs(z - place).argmin()], z[np.abs(z.real - place.real).argmin()]]
    at = near if side is None else [z[-side]]
    return any(np.abs(doubt[:, None] - at).min() < 3 for doubt in traced.doubts)


def steps(document: Document, pixels: Pixels, line: dict[str, Any]) -> Iterator[Traced]:
    """The first trace, and each after a click on its worst miss or a drag of a wrong end."""
    traced = trace_line(document, pixels, complex(*line["click"]), _REACH)
    yield traced
    while missed := faults(traced.document, line):
        (place, side), trace = missed[0], traced.trace
        if side is None or np.abs(drawn(traced.document) - place).min() > _NEAR_END:
            trace = trace.through(place, _REACH)
        else:
            trace = trace.ending_at(side ^ int(np.diff(trace.ends.real)[0] < 0), place, _REACH)
        yield (traced := fit_trace(traced.document, trace))


def outcome(document: Document, pixels: Pixels, line: dict[str, Any]) -> Outcome:
    unflagged = 0
    try:
        for clicks, traced in zip(range(1, MOST_CLICKS + 1), steps(document, pixels, line)):  # noqa: B905
            missed = faults(traced.document, line)
            unflagged += not all(_is_flagged(traced, *fault) for fault in missed)
            if not missed:
                doubted = len(set().union(*(doubt.tolist() for doubt in traced.doubts)))
                return Outcome(clicks, unflagged, doubted / len(evenly(traced.trace.line)))
    except BattenError:
        pass
    return Outcome(0, unflagged, 1.0)


def main(index: Path) -> None:
    print("| Chart | Line | Clicks | Unflagged faults | Shown as doubtful |\n" + "| --- " * 5 + "|")
    for chart in json.loads(index.read_text(encoding="utf-8")):
        document, pixels = chart_document(chart, index.with_suffix(""))
        for line in chart["lines"]:
            clicks, unflagged, doubted = outcome(document, pixels, line)
            cells = chart["file"], line["name"], clicks or "failed", unflagged, f"{doubted:.0%}"
            print(f"| {' | '.join(map(str, cells))} |", flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
