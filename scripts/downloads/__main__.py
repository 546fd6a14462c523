"""Builds the downloads for the systems that are named, into dist/."""

import sys
import tempfile
from pathlib import Path

from . import linux, windows
from .tools import CHECKOUT

_BUILDS = {"windows": windows.build, "linux": linux.build}


def main() -> None:
    destination = CHECKOUT / "dist"
    destination.mkdir(exist_ok=True)
    for system in sys.argv[1:] or _BUILDS:
        print(f"Building for {system.title()}, which takes a few minutes", file=sys.stderr)
        with tempfile.TemporaryDirectory() as scratch:
            download = _BUILDS[system](Path(scratch).resolve(), destination)
        print(
            f"{download.relative_to(CHECKOUT)}: {download.stat().st_size / 1e6:.1f} MB", flush=True
        )


if __name__ == "__main__":
    main()
