"""Batten's mathematics, documents, readers and writers. What is exported here is public."""

from typing import TYPE_CHECKING

from .errors import BattenError
from .splines.fitting.api import fit
from .splines.interpolation.path import interpolate_path
from .splines.limits.interpolation import interpolate
from .splines.shapes.path import Path
from .splines.shapes.spline import Spline

__all__ = [
    "BattenError",
    "Path",
    "Spline",
    "fit",
    "interpolate",
    "interpolate_path",
    "load",
    "save",
]

if TYPE_CHECKING:
    from .scripting.files import load, save
else:

    def __getattr__(name: str) -> object:
        """The readers and writers are imported on first use, so that the rest starts quickly."""
        if name not in ("load", "save"):
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from .scripting import files

        return getattr(files, name)
