"""Batten's mathematics, documents, readers and writers. What is exported here is public."""

from .errors import BattenError
from .splines.fitting.api import fit
from .splines.interpolation.path import interpolate_path
from .splines.limits.interpolation import interpolate
from .splines.shapes.path import Path
from .splines.shapes.spline import Spline

__all__ = ["BattenError", "Path", "Spline", "fit", "interpolate", "interpolate_path"]
