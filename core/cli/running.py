"""From the command line to an exit status."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ..errors import BattenError
from ..progress import Cancelled
from .console import Console

if TYPE_CHECKING:
    from ..exporting.job import Rasteriser
    from .commands import Editor

BAD_INPUT, INTERRUPTED, CLOSED_PIPE = 2, 130, 141


def run(argv: Sequence[str], editor: Editor, convert: Rasteriser) -> int:
    console = Console()
    try:
        if not argv:  # the editor then starts sooner, without the flags of every command
            return editor(None, None)
        from .commands import dispatch

        status = dispatch(argv, editor, console, convert)
    except SystemExit:  # argparse has printed the help
        return 0
    except BattenError as error:
        console.tell(error.notice)
        return BAD_INPUT
    except MemoryError:
        console.tell("There is not enough memory. Use fewer points or samples.")
        return BAD_INPUT
    except (KeyboardInterrupt, Cancelled):
        console.tell("Cancelled.")
        return INTERRUPTED
    except BrokenPipeError:  # the reader has all that it wants, as `head` does
        console.tell(*console.notices)
        return CLOSED_PIPE
    console.tell(*console.notices)
    return status
