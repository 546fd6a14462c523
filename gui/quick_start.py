"""Two economies that take a fifth off the editor's start, for a process that is Batten's own."""

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from importlib import import_module
from types import ModuleType


@contextmanager
def collecting_nothing() -> Iterator[None]:
    """Pauses the collection of garbage, of which a start makes almost none."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()  # or the first collection would go through all that has been loaded
        gc.enable()


def import_pyqtgraph() -> None:
    """PySide builds each class on first use, but pyqtgraph copies all 700 into its own modules.

    It is given stand-ins that begin empty, and fetch each class when it is asked for.
    """
    if "pyqtgraph" in sys.modules:
        return
    package = import_module("PySide6")
    modules = {name: import_module(f"PySide6.{name}") for name in ("QtCore", "QtGui", "QtWidgets")}
    for name, module in modules.items():
        stand_in = sys.modules[f"pyqtgraph.Qt.{name}"] = ModuleType(f"pyqtgraph.Qt.{name}")
        vars(stand_in)["__getattr__"] = partial(_fetch, module, stand_in)
        setattr(package, name, stand_in)
    try:
        import_module("pyqtgraph")
    finally:
        vars(package).update(modules)


def _fetch(module: ModuleType, stand_in: ModuleType, name: str) -> object:
    setattr(stand_in, name, value := getattr(module, name))
    return value
