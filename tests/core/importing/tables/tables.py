"""Short ways to read a table in a test."""

import pytest

from core.cli.parsing import flag
from core.importing.tables.importer import read_table, read_text
from core.importing.tables.options import ImportOptions, NeedsOption

D = [(0, 1), (1, 3), (2, 2), (4, 5)]


def read(text, **options):
    return _worded(read_text(text, ImportOptions(**options), "t.csv"))


def read_file(path, *arguments, **settings):
    return _worded(read_table(path, *arguments, **settings))


def _worded(imported):
    """The same table, with its notices as the command line prints them."""
    notices = filter(None, (*imported.notices, imported.verdict.doubt))
    return imported._replace(notices=tuple(notice.worded(flag) for notice in notices))


def pairs(points):
    return list(zip(points.x.tolist(), points.y.tolist(), strict=True))


def nodes(imported):
    return pairs(imported.document.curve.nodes)


def curves(imported):
    return {curve.name: pairs(curve.nodes) for curve in imported.document.curves}


def as_text(points, separator=","):
    return "".join(f"{float(x)!r}{separator}{float(y)!r}\n" for x, y in points)


def question(text, **options):
    """The error with which a table asks for an option."""
    with pytest.raises(NeedsOption) as caught:
        read(text, **options)
    return caught.value
