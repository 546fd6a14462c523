"""How often the first reading of a table is right: python -m benchmarks.tables INDEX [--fit]

INDEX is a JSON list of labelled tables, which lie in the folder of its name. An entry has `file`,
`clear` (anyone would pick one reading), and the right `readings`, each with its `kind`, its number
of `points`, and the first few `x` and `y`. With --fit, it also prints the weights that suit these
tables, held near the present ones. Judge those on other tables.
"""

import json
import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from scipy.optimize import minimize
from scipy.special import logsumexp

from core import BattenError
from core.document.curve import Curve
from core.importing.tables.importer import import_reading, open_source
from core.importing.tables.options import ImportOptions
from core.importing.tables.ranking.readings import rank
from core.importing.tables.ranking.signs import WEIGHTS
from core.importing.tables.survey import survey
from core.numerals import parse_iso_date
from core.progress import silent

Entry = dict[str, Any]


def is_right(curve: Curve, entry: Entry) -> bool:
    """Whether the curve has the first points of a right reading, and about as many in all."""
    for wanted in entry["readings"]:
        for points in filter(None, (curve.nodes, curve.fit.data)):
            x = [parse_iso_date(v) if isinstance(v, str) else v for v in wanted["x"] or points.x]
            has_all = all(
                (np.isclose(points.x, a, 1e-5, 0) & np.isclose(points.y, b, 1e-4, 0)).any()
                for a, b in zip(x, wanted["y"], strict=False)
            )
            as_many = abs(len(points) - wanted["points"]) <= 0.1 * wanted["points"] + 1
            if has_all and as_many and curve.is_graph == (wanted["kind"] == "graph"):
                return True
    return False


def measure(tables: list[tuple[Path, Entry]]) -> None:
    first = among_three = wrong_and_sure = asks = 0
    for path, entry in tables:
        try:
            ways, sure = survey(path, ImportOptions(), 3, silent)
        except BattenError:
            ways, sure = [], False
        right = [is_right(way.document.curve, entry) for way in ways] or [False]
        first, among_three = first + right[0], among_three + any(right)
        wrong_and_sure += sure and not right[0]
        asks += entry["clear"] and not sure
    print(f"Of {len(tables)} tables: the first reading is right in {first}, one of the first three")
    print(f"in {among_three}, and it is wrong and sure in {wrong_and_sure}. It asks on {asks} of")
    print(f"the {sum(entry['clear'] for _, entry in tables)} that are clear.")


def candidates(path: Path, entry: Entry) -> Iterator[list[float]]:
    """For each reading, whether it is right, and then its signs."""
    options = ImportOptions()
    for reading in rank(open_source(path, options), options).readings:
        try:
            document, _ = import_reading(reading, replace(options, fitting=True), "", silent)
        except BattenError:
            continue
        yield [is_right(document.curve, entry), *map(reading.sign, WEIGHTS)]


def fit_weights(tables: list[tuple[Path, Entry]]) -> None:
    """Makes the right readings likeliest, with a Gaussian prior about the present weights."""
    cases = [np.array(list(candidates(*table)), float) for table in tables]
    cases, now = [c for c in cases if len(c) and c[:, 0].any()], np.array([*WEIGHTS.values()])

    def loss(weights: Any) -> float:
        scores = ((case[:, 1:] @ weights, case[:, 0] > 0) for case in cases)
        misfit = sum(logsumexp(score) - logsumexp(score[right]) for score, right in scores)
        return float(misfit + np.sum((weights - now) ** 2) / 4)

    for name, weight in zip(WEIGHTS, minimize(loss, now, method="L-BFGS-B").x, strict=True):
        print(f'    "{name}": {weight:.1f},')


def main() -> None:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    index = Path(sys.argv[1])
    entries = json.loads(index.read_text(encoding="utf-8"))
    tables = [(index.with_suffix("") / entry["file"], entry) for entry in entries]
    measure(tables)
    if "--fit" in sys.argv:
        fit_weights(tables)


if __name__ == "__main__":
    main()
