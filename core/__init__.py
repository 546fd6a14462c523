"""Batten's mathematics, documents, readers and writers. What is exported here is public."""

from .errors import BattenError
from .fitting.api import fit
from .spline.graph import interpolate
from .spline.path import Path, interpolate_path
from .spline.piecewise import Spline

__all__ = ["BattenError", "Path", "Spline", "fit", "interpolate", "interpolate_path"]
