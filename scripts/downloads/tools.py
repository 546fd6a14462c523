"""Where things are, and how to run the programs that a build needs."""

import os
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
CHECKOUT = HERE.parents[1]
BATTEN_VERSION: str = runpy.run_path(str(CHECKOUT / "core/version.py"))["VERSION"]
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "batten")


def run(*command: str | Path, folder: Path | None = None) -> str:
    """A program's output. If it fails, the build ends with all that it said."""
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    if done.returncode:
        sys.exit(f"{done.stdout}{done.stderr}\nThis failed: {' '.join(map(str, command))}")
    return done.stdout


def remove(path: Path) -> None:
    """Removes a file, a link or a folder, if it is there."""
    if path.is_dir() and not path.is_symlink():
        shutil.rmtree(path)
    else:
        path.unlink(missing_ok=True)


def files_in(folder: Path) -> list[Path]:
    return sorted(path for path in folder.rglob("*") if not path.is_dir())
