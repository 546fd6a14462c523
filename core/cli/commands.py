"""The table of commands, and the reading of their arguments and of the editor's."""

import signal
import threading
from argparse import SUPPRESS
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path

from ..errors import BattenError, quoted
from ..exporting.job import Rasteriser
from ..file_names import matching_file
from ..importing.loading import Loader
from ..importing.shaping import Request
from ..version import VERSION
from .console import Console
from .curve_flags import add_curve_flags, add_fit_flags, request_from
from .parsing import Parser
from .reading_flags import add_reading_flags

Editor = Callable[[Path | None, Loader | None], int]

COMMANDS = {
    "export": ("FILE -o OUT", "writes the curve in the format of OUT's suffix"),
    "compare": ("FILE [-o OUT]", "sets the end conditions side by side"),
    "explain": ("FILE [-o OUT]", "prints the worked solution"),
    "inspect": ("FILE [-o OUT]", "lists the ways to read a table"),
}
"""Each is a module of this package with `DESCRIPTION`, `add_options` and `run`, imported on use."""


def dispatch(argv: Sequence[str], editor: Editor, console: Console, convert: Rasteriser) -> int:
    """Runs the command that comes first, or else the editor. Gives the exit status."""
    if argv[0] not in COMMANDS:
        return _edit(argv, editor, console)
    with _stopping_cleanly():
        _command(argv[0], argv[1:], console, convert)
    return 0


def _command(name: str, argv: Sequence[str], console: Console, convert: Rasteriser) -> None:
    command = import_module(f".{name}", __package__)
    usage = f"batten {name} {COMMANDS[name][0]} [options]"
    parser = Parser(f"batten {name}", command.DESCRIPTION, usage=usage)
    parser.add_argument("file", metavar="FILE", type=Path, help="a document, table or drawing")
    command.add_options(parser)
    _add_shared_flags(parser)
    given = parser.read(argv)
    given.file = matching_file(given.file)
    command.run(given, console, convert)


def _edit(argv: Sequence[str], editor: Editor, console: Console) -> int:
    commands = "".join(
        f"\n  batten {name:8}{use:16}{does}" for name, (use, does) in COMMANDS.items()
    )
    about = (
        "Opens the editor on a .batten document, a table, a drawing or a picture of a chart.\n\n"
        f"commands:{commands}\n\n"
        "Each takes the options below, and lists its own with --help."
    )
    parser = Parser("batten", about, usage="batten [FILE] [options]")
    parser.add_argument("files", nargs="*", help=SUPPRESS)
    parser.add_argument("--version", action="store_true", help="print the version and exit")
    parser.add_argument("--add-to-desktop", action="store_true", help="put Batten in Linux's menu")
    parser.add_argument("--remove-from-desktop", action="store_true", help="take it out again")
    _add_shared_flags(parser)
    if len(argv) > 1 and argv[0].isalpha() and not Path(argv[0]).exists():
        raise BattenError(
            f"{quoted(argv[0])} is neither a file nor a command. "
            f"The commands are {', '.join(COMMANDS)}."
        )
    given = parser.read(argv)
    if given.version:
        console.write(f"batten {VERSION}\n")
        return 0
    if given.add_to_desktop or given.remove_from_desktop:
        from .desktop import add_to_desktop, remove_from_desktop

        console.tell(add_to_desktop() if given.add_to_desktop else remove_from_desktop())
        return 0
    request = request_from(given, single=False)
    if len(given.files) > 1:
        parser.error("The editor opens one file, and a command must come first")
    if not given.files:
        if request != Request():
            parser.error("These options need a file to apply to")
        return editor(None, None)
    path = matching_file(Path(given.files[0]))
    return editor(path, Loader(path, request))


def _add_shared_flags(parser: Parser) -> None:
    add_reading_flags(parser)
    add_curve_flags(parser)
    add_fit_flags(parser)


@contextmanager
def _stopping_cleanly() -> Iterator[None]:
    """A request to terminate acts as Ctrl-C does, so that no half-written draft is left behind."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, before)
