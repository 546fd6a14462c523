"""The editor. What is exported here is public."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from gui.shell.window import MainWindow

__all__ = ["edit", "open_window"]


def open_window(path: str | PathLike[str] | None = None) -> "MainWindow":
    """Shows an editor window on a document or a table. It starts a `QApplication` if none exists.

    `window.spline` is the active curve as now drawn. A file that cannot be read gets a message
    in the window.
    """
    with _editor_modules():
        from gui.application import qt_application

        qt_application()
        from gui.shell.window import MainWindow

    window = MainWindow()
    window.show_up()
    if path is not None:
        window.files.open_path(Path(path), dialogs=False)
    window.recovery.offer()
    return window


def edit(x: Any, y: "ArrayLike | None" = None) -> Any:
    """Opens the window on nodes `x` and `y`, on a curve, or on a list of curves, and waits.

    When the window closes, this returns the active curve: a `Spline` or a `Path`. A fit is shown
    with its data, and keeps them.
    """
    curves = _callers("core.scripting.curves")
    document = curves.document_of([x if y is None else _callers("core").interpolate(x, y)])
    content = b"".join(_callers("core.document.storage.saving").document_chunks(document))
    with _editor_modules():
        from gui.application import qt_application

        application = qt_application()
        from gui.session import edited

        content = edited(content, application)
    document = _callers("core.document.storage.loading").parse_document(content, "the curve")
    return curves.curve_of(document, document.active)


def _picture(svg: bytes, suffix: str) -> bytes:
    """A PNG or a PDF for `save`."""
    with _editor_modules():
        from gui.printing import convert_once

        return convert_once(svg, suffix)


def _callers(module: str) -> Any:
    """A module of the `core` that stands beside this package: `batten.core`, once installed."""
    return import_module(__name__.removesuffix("gui") + module)


@contextmanager
def _editor_modules() -> Iterator[None]:
    """Makes `core` and `gui` importable, as the editor's modules name them so.

    Once installed, those are a second copy beside `batten.core`. So a document passes between the
    two as its file's content, and an error is raised again as the caller's own kind.
    """
    home, own_error = Path(__file__).resolve().parents[1], _callers("core").BattenError
    sys.path.insert(0, str(home))  # ahead of any core.py or gui.py beside the user's script
    try:
        packages = [import_module(name) for name in ("core", "gui")]
    finally:
        sys.path.remove(str(home))
    if str(home) not in sys.path:
        sys.path.append(str(home))
    for package in packages:
        if Path(package.__file__ or "").resolve().parent.parent != home:
            raise own_error(
                f"Batten's window needs the module name {package.__name__}, which this program "
                f"has given to {package.__file__}. Rename that module."
            )
    try:
        yield
    except packages[0].BattenError as error:
        raise own_error(str(error)) from None
