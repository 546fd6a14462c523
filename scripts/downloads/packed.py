"""Batten's modules as bytecode in one file. The downloads hold this as `batten.packed`.

The first window needs some 200 modules, and Windows is slow to find and open so many files. Each
module still has its source as its `__file__`, so it finds its resources as it does in a checkout.
"""

import marshal
import sys
from importlib.machinery import ModuleSpec, SourceFileLoader
from importlib.util import spec_from_file_location
from pathlib import Path
from types import CodeType
from typing import Any

_PACK = "modules.marshal"


def pack(home: Path) -> None:
    """Compiles the packages `core` and `gui` of this folder into its pack."""
    modules = {}
    for source in (*home.glob("core/**/*.py"), *home.glob("gui/**/*.py")):
        path = source.relative_to(home)
        name = ".".join(path.with_suffix("").parts).removesuffix(".__init__")
        code = compile(source.read_bytes(), path.as_posix(), "exec", dont_inherit=True)
        modules[name] = path.as_posix(), marshal.dumps(code)
    (home / _PACK).write_bytes(marshal.dumps(dict(sorted(modules.items()))))


def use(home: Path = Path(__file__).parent) -> None:
    """Has those modules imported from the pack from now on."""
    modules: dict[str, tuple[str, bytes]] = marshal.loads((home / _PACK).read_bytes())

    class Loader(SourceFileLoader):
        def get_code(self, fullname: str) -> CodeType:
            return marshal.loads(modules[fullname][1])

    class Finder:
        def find_spec(self, name: str, *_: object, **__: object) -> ModuleSpec | None:
            if name not in modules:
                return None
            source = str(home / modules[name][0])
            loader: Any = Loader(name, source)  # the stubs for 3.15 ask for a method that is gone
            return spec_from_file_location(name, source, loader=loader)

    sys.meta_path.insert(0, Finder())
