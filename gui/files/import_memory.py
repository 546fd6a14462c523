"""The columns that the user chose in a table, remembered for files of the same layout."""

import json
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from core.errors import BattenError
from core.importing.loading import Loaded, Loader, is_table
from core.importing.tables.options import ImportOptions, NeedsOption, Verdict
from core.notices import Notice
from core.progress import Progress, silent
from gui.state.settings import settings

_KEY, _MOST = "table_layouts", 100
_REMEMBERED = "x y x_start x_step sigma group replicates sheet points_in separator decimal dates"


def remember(verdict: Verdict, options: ImportOptions) -> None:
    """Rows are a place in one file, and two columns alone are too common a layout to tell."""
    if verdict.has_others and not options.rows:
        layouts = _layouts()
        layouts.pop(verdict.signature, None)
        layouts[verdict.signature] = {name: getattr(options, name) for name in _REMEMBERED.split()}
        settings().setValue(_KEY, json.dumps(dict(list(layouts.items())[-_MOST:])))


def verdict_on(path: Path) -> Verdict:
    """How a file's readings rank with no options, though none of them can be read to the end."""
    from core.importing.tables.importer import open_source
    from core.importing.tables.ranking.readings import rank

    with suppress(BattenError):
        return rank(open_source(path, ImportOptions()), ImportOptions()).verdict
    return Verdict()


def as_remembered(read: Callable[[Progress], Loaded], progress: Progress) -> Loaded:
    """Reads a file. A table for which nothing is asked is read as the last of its layout was."""
    if (
        not (isinstance(read, Loader) and is_table(read.path))
        or read.request.reading != ImportOptions()
    ):
        return read(progress)
    try:
        loaded = read(progress)
    except NeedsOption:
        if again := _again(read, verdict_on(read.path)):
            return again
        raise
    return _again(read, loaded.verdict) or loaded


def _again(read: Loader, verdict: Verdict) -> Loaded | None:
    with suppress(
        BattenError, LookupError, TypeError, AttributeError
    ):  # the last two: bad settings
        stored = _layouts()[verdict.signature]
        lists = {name: tuple(stored[name]) for name in ("y", "group")}
        options = ImportOptions(**stored | lists)
        options.check()
        loaded = replace(read, request=replace(read.request, reading=options))(silent)
        said = Notice(
            f"{read.path.name} was read with the choices that you last made for a table laid out "
            "like it."
        )
        sure = verdict._replace(doubt=None)
        return loaded._replace(notices=(said, *loaded.notices), verdict=sure)
    return None


def _layouts() -> dict[str, Any]:
    try:
        return dict(json.loads(str(settings().value(_KEY, "{}"))))
    except (ValueError, TypeError):
        return {}
