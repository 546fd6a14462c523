"""Other programs' smoothers, to hold fits against."""

import shutil
import subprocess
import tempfile
import warnings
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from scipy.interpolate import make_smoothing_spline

from core.arrays import Floats


def has_mgcv() -> bool:
    asked = ["Rscript", "-e", "library(mgcv)"]
    return (
        bool(shutil.which("Rscript")) and not subprocess.run(asked, capture_output=True).returncode
    )


def mgcv(tables: Sequence[tuple[Floats, Floats, Floats]]) -> list[Floats]:
    """For each x, y and places: a row of mgcv's values at the places, and one of their errors."""
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, str(i)) for i in range(len(tables))]
        for file, (x, y, places) in zip(files, tables, strict=True):
            np.savetxt(file, np.column_stack([x, y]))
            np.savetxt(file.with_suffix(".at"), places)
        script = Path(__file__).with_name("mgcv.R")
        subprocess.run(["Rscript", script, *files], check=True, capture_output=True)
        return [np.loadtxt(file.with_suffix(".fit"), ndmin=2).T for file in files]


def scipy_smoothed(x: Floats, y: Floats) -> Floats:
    """SciPy's cross-validated smoothing spline at the points, or NaN where it fails.

    It takes no repeated x, and its search for λ needs x to be about 1 apart.
    """
    distinct, group, counts = np.unique(x, return_inverse=True, return_counts=True)
    u = (distinct - distinct[0]) / np.ptp(distinct) * len(distinct)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return make_smoothing_spline(u, np.bincount(group, y) / counts, counts)(u)[group]
    except (ValueError, np.linalg.LinAlgError):
        return np.full(len(x), np.nan)
