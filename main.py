"""Batten: opens the editor, or runs a command. `python main.py --help` lists them."""

import sys
from pathlib import Path

from core.cli.running import run
from core.importing.loading import Loader


def main(argv: list[str] | None = None) -> int:
    """Qt is loaded only for the editor, and for a PNG or a PDF."""
    return run(sys.argv[1:] if argv is None else argv, _edit, _convert)


def _edit(path: Path | None, load: Loader | None) -> int:
    from gui import application

    return application.run(path, load)


def _convert(svg: bytes, suffix: str) -> bytes:
    from gui import printing

    return printing.convert(svg, suffix)


if __name__ == "__main__":
    sys.exit(main())
