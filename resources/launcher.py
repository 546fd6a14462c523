"""Batten, a desktop editor for cubic splines. It exports all that `core` and `gui` do."""

# An install holds this file as `batten/__init__.py`, beside `main.py`, `core` and `gui`.

import sys
from importlib import import_module
from pathlib import Path as _Path
from typing import TYPE_CHECKING

__all__ = [
    "BattenError",
    "Path",
    "Spline",
    "edit",
    "fit",
    "interpolate",
    "interpolate_path",
    "load",
    "open_window",
    "save",
]

if TYPE_CHECKING:  # neither is beside this file in a checkout
    from .core import (  # type: ignore[import-not-found,import-untyped]
        BattenError,
        Path,
        Spline,
        fit,
        interpolate,
        interpolate_path,
        load,
        save,
    )
    from .gui import edit, open_window  # type: ignore[import-not-found,import-untyped]
else:

    def __getattr__(name: str) -> object:
        """Each name is imported on first use, so that the commands load nothing twice."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(
            import_module(".gui" if name in ("edit", "open_window") else ".core", __name__), name
        )

    def __dir__() -> list[str]:
        return __all__


_HOME = _Path(__file__).resolve().parent

if not (_HOME / "main.py").exists():  # an editable install leaves those in the checkout
    _checkouts = (_Path(each) for each in sys.path if _Path(each, "resources/launcher.py").exists())
    _HOME = next(_checkouts, _HOME).resolve()
    vars()["__path__"].append(str(_HOME))


def run() -> int:
    """The `batten` command."""
    sys.path.insert(0, str(_HOME))
    import main

    return main.main()


def run_gui() -> int | str:
    """`batten-gui [FILE]`, for a desktop: it has no console, so errors go to the window."""
    sys.path.insert(0, str(_HOME))
    from core.errors import BattenError
    from gui import application

    try:
        return application.run(_Path(sys.argv[1]) if sys.argv[1:] else None, None)
    except BattenError as error:  # there is no display
        return f"batten: {error}"
