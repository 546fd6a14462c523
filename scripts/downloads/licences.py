"""The licences of all that a download holds, gathered into one folder."""

import json
import shutil
import tempfile
from collections.abc import Iterator
from importlib.metadata import distributions
from pathlib import Path
from typing import NamedTuple

from .interpreter import QT, WINDOWS, Interpreter
from .tools import HERE, files_in, run

_GNU = Path("/usr/share/common-licenses")
# Qt's wheels hold no notices of the code that Qt has from others, so Debian's lists are taken.
_WITHIN_QT = ("qt6-base-dev", "qt6-image-formats-plugins")
_WITHIN_QT_ON_LINUX = ("qt6-wayland", "icu-devtools")
_WITHIN_THE_INSTALLER = ("mingw-w64-common", "nsis")


class Part(NamedTuple):
    """Something that is bundled. `texts` maps a name within its folder to a licence's file."""

    name: str
    version: str
    texts: dict[str, Path]


class CondaPackage(NamedTuple):
    part: Part
    file_names: set[str]


def conda_packages(python: Interpreter) -> list[CondaPackage]:
    """What micromamba installed. Its record of that goes when the folder is pruned."""
    packages = []
    for path in sorted(python.home.glob("conda-meta/*.json")):
        record = json.loads(path.read_text())
        texts = _texts_in(Path(record["extracted_package_dir"], "info/licenses"))
        names = {Path(name).name for name in record["files"] if "site-packages" not in name}
        packages.append(CondaPackage(Part(record["name"], record["version"], texts), names))
    return packages


def write_licences(python: Interpreter, packages: list[CondaPackage], folder: Path) -> None:
    """Of the conda packages, only those count that still have a library in the pruned folder."""
    kept = {path.name for path in files_in(python.home) if {".so", ".dll"} & set(path.suffixes)}
    with tempfile.TemporaryDirectory() as scratch:
        extra = _WITHIN_THE_INSTALLER if python.system is WINDOWS else _WITHIN_QT_ON_LINUX
        notices = {name: _debian_notice(name, Path(scratch)) for name in (*_WITHIN_QT, *extra)}
        parts = [
            *(package.part for package in packages if package.file_names & kept),
            *wheels(python.site_packages),
            Part("Qt", QT, _lgpl()),
            Part("notices", "", {f"{name}.txt": path for name, path in notices.items()}),
        ]
        copy_texts(parts, folder)
    listed = sorted(
        (f"  {part.name} {part.version}" for part in parts if part.version), key=str.lower
    )
    about = (HERE / "licences.txt").read_text("utf-8")
    about = about.format(parts="\n".join(listed), qt=QT, qt_series=QT.rpartition(".")[0])
    (folder / "README.txt").write_text(about, "utf-8")


def wheels(site_packages: Path) -> Iterator[Part]:
    for wheel in distributions(path=[str(site_packages)]):
        (info,) = {site_packages / f.parts[0] for f in wheel.files or () if f.name == "METADATA"}
        beside = {name: path for name, path in _texts_in(info).items() if name.startswith("LICEN")}
        texts = _texts_in(info / "licenses") or beside
        is_qt = wheel.name.lower().startswith(("pyside6", "shiboken6"))  # they omit the LGPL
        yield Part(wheel.name, wheel.version, _lgpl() if is_qt else texts)


def copy_texts(parts: list[Part], folder: Path) -> None:
    """Ends the build if a part has no licence to show."""
    for part in parts:
        if not part.texts:
            raise SystemExit(f"{part.name} {part.version} comes without the text of its licence.")
        for name, source in part.texts.items():
            copy = folder / part.name / name
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, copy)


def _lgpl() -> dict[str, Path]:
    """The LGPL is a list of permissions added to the GPL, so both are needed."""
    return {f"{name}.txt": _GNU / name for name in ("LGPL-3", "GPL-3")}


def _texts_in(folder: Path) -> dict[str, Path]:
    return {path.relative_to(folder).as_posix(): path for path in files_in(folder)}


def _debian_notice(package: str, scratch: Path) -> Path:
    run("apt-get", "download", package, folder=scratch)
    run("dpkg-deb", "--extract", next(scratch.glob(f"{package}_*.deb")), scratch)
    return scratch / "usr/share/doc" / package / "copyright"
