"""Economies that shorten the editor's start, for a process that is Batten's own."""

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from importlib import import_module
from types import ModuleType

_UNUSED = {  # the parts of pyqtgraph that neither Batten nor its plots need
    "pyqtgraph": "imageview",
    "pyqtgraph.graphicsItems": "ArrowItem BoxplotItem ColorBarItem CurvePoint DateAxisItem "
    "ErrorBarItem FillBetweenItem GradientEditorItem GradientLegend GraphItem GridItem "
    "HistogramLUTItem ImageItem IsocurveItem LinearRegionItem PColorMeshItem ROI ScaleBar "
    "TargetItem VTickGroup",
    "pyqtgraph.widgets": "BusyCursor CheckTable ColorButton ColorMapMenu ColorMapWidget ComboBox "
    "DataFilterWidget DataTreeWidget DiffTreeWidget FeedbackButton GradientWidget "
    "GraphicsLayoutWidget GroupBox HistogramLUTWidget JoystickButton LayoutWidget PathButton "
    "ProgressDialog RawImageWidget RemoteGraphicsView ScatterPlotWidget SpinBox TableWidget "
    "TreeWidget ValueLabel VerticalLabel",
}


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
    """Imports only what plots need. If this pyqtgraph will not have that, it is left unimported."""
    if "pyqtgraph" in sys.modules:
        return
    for package, names in _UNUSED.items():
        for name in names.split():
            empty = sys.modules[f"{package}.{name}"] = ModuleType(f"{package}.{name}")
            vars(empty).update({"__all__": [], name: None})
    try:
        with _qt_on_demand():
            import_module("pyqtgraph")
    except Exception:  # the plots will then import all of it, in the usual way
        for name in [name for name in sys.modules if name.partition(".")[0] == "pyqtgraph"]:
            del sys.modules[name]


@contextmanager
def _qt_on_demand() -> Iterator[None]:
    """PySide builds each class on first use, but pyqtgraph copies all of them into its own modules.

    It is given stand-ins that begin empty, and fetch each class when it is asked for.
    """
    package = import_module("PySide6")
    modules = {name: import_module(f"PySide6.{name}") for name in ("QtCore", "QtGui", "QtWidgets")}
    for name, module in modules.items():
        stand_in = sys.modules[f"pyqtgraph.Qt.{name}"] = ModuleType(f"pyqtgraph.Qt.{name}")
        vars(stand_in)["__getattr__"] = partial(_fetch, module, stand_in)
        setattr(package, name, stand_in)
    try:
        yield
    finally:
        vars(package).update(modules)


def _fetch(module: ModuleType, stand_in: ModuleType, name: str) -> object:
    setattr(stand_in, name, value := getattr(module, name))
    return value
