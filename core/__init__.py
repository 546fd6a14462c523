"""Batten's mathematics, documents, readers and writers. What is exported here is public."""

from .constrained.interpolation import interpolate
from .errors import BattenError
from .fitting.api import fit
from .spline.path import Path, interpolate_path
from .spline.piecewise import Spline

__all__ = ["BattenError", "Path", "Spline", "fit", "interpolate", "interpolate_path"]
