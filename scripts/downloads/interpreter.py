"""A Python for Windows or Linux in a plain folder: conda-forge's build, with wheels from PyPI."""

import sys
from dataclasses import dataclass
from pathlib import Path

from .tools import remove, run

VERSION = "{}.{}".format(*sys.version_info)  # `prepare_builder` in setup.sh chooses it
QT = "6.9.3"  # from 6.10, its wheels need glibc 2.34 on Linux, and on Windows do not run under Wine
GLIBC = 28  # the Linux download runs on glibc 2.28 and later


@dataclass(frozen=True)
class System:
    name: str
    conda_platform: str
    wheel_platforms: tuple[str, ...]
    standard_library: str
    conda_packages: tuple[str, ...] = ()


WINDOWS = System("windows", "win-64", ("win_amd64",), "Lib")
LINUX = System(
    "linux",
    "linux-64",
    ("manylinux2014_x86_64", *(f"manylinux_2_{minor}_x86_64" for minor in range(17, GLIBC + 1))),
    f"lib/python{VERSION}",
    ("xcb-util-cursor", "xcb-util-keysyms", "xcb-util-wm", "libxkbcommon"),  # desktops lack these
)


@dataclass(frozen=True)
class Interpreter:
    system: System
    home: Path

    @property
    def standard_library(self) -> Path:
        return self.home / self.system.standard_library

    @property
    def site_packages(self) -> Path:
        return self.standard_library / "site-packages"

    def create(self, *requirements: str) -> None:
        """Makes the folder afresh, with these requirements installed."""
        remove(self.home)
        run(
            *("micromamba", "create", "--yes", "--always-copy", "--no-pyc", "--prefix", self.home),
            *("--override-channels", "--channel", "conda-forge"),
            *("--platform", self.system.conda_platform),
            *("--relocate-prefix", "/opt/batten/python"),  # so that no file names this folder
            *(f"python={VERSION}", *self.system.conda_packages),
        )
        if self.system is WINDOWS:
            remove(self.home / "lib")  # pip, in a folder that Windows could not tell from Lib
        remove(self.site_packages)
        run(
            *(sys.executable, "-m", "pip", "install", "--only-binary=:all:", "--no-compile"),
            *(f"--platform={platform}" for platform in self.system.wheel_platforms),
            *(f"--target={self.site_packages}", f"PySide6-Essentials=={QT}", *requirements),
        )
