"""What both downloads are made from: a plain folder with Python, Batten and the licences."""

import compileall
import shutil
import sys
from pathlib import Path
from py_compile import PycInvalidationMode

from . import packed
from .interpreter import Interpreter, System
from .licences import conda_packages, write_licences
from .pruning import prune
from .tools import CHECKOUT


def fill(folder: Path, system: System) -> Interpreter:
    python = Interpreter(system, folder / "python")
    python.create(str(CHECKOUT))
    packages = conda_packages(python)
    prune(python)
    write_licences(python, packages, folder / "licences")
    shutil.copy(packed.__file__, python.site_packages / "batten")
    packed.pack(python.site_packages / "batten")
    _compile(python)
    return python


def _compile(python: Interpreter) -> None:
    """Makes the first start as fast as any, and leaves Python nothing to write into the folder.

    The bytecode is not tied to the sources' dates, which unpacking may change.
    """
    unchecked = PycInvalidationMode.UNCHECKED_HASH
    if not compileall.compile_dir(
        python.standard_library, quiet=1, stripdir=python.home, invalidation_mode=unchecked
    ):
        sys.exit("Some of the download's Python does not compile.")
