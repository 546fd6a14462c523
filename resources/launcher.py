"""Batten, a desktop editor for cubic splines. The library is `batten.core`."""

# An install holds this file as `batten/__init__.py`, beside `main.py`, `core` and `gui`.

import sys
from importlib.util import find_spec
from pathlib import Path

_HOME = Path(__file__).resolve().parent

if not (_HOME / "main.py").exists():  # an editable install leaves those in the checkout
    _checkout = find_spec("main")
    if _checkout and _checkout.origin:
        _HOME = Path(_checkout.origin).parent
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
        return application.run(Path(sys.argv[1]) if sys.argv[1:] else None, None)
    except BattenError as error:  # there is no display
        return f"batten: {error}"
