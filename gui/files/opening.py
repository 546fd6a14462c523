"""Making a document ready to show, which for a huge one is work for another thread."""

from pathlib import Path
from typing import NamedTuple

from core.analysis.scene import Scene
from core.document.clips import take_table
from core.document.model import Document
from core.errors import BattenError
from core.importing.loading import Loaded
from core.progress import Progress
from gui.state.editor import Editor, Offer
from gui.state.fitting import fit_offers

ADD_TABLE = "Add Table"


class Opened(NamedTuple):
    scene: Scene
    notices: tuple[str, ...]
    native: bool  # it is just what a `.batten` file holds
    columns: int = 0  # of a table, if the user has not been shown them


def prepare(loaded: Loaded, source: Path | str, progress: Progress) -> Opened:
    """Solves the curves, and works out what the first frame will ask for."""
    try:
        scene = Scene(loaded.document)
    except BattenError as error:
        raise BattenError(f"{source}: {error}") from None
    scene.warm_up(progress)
    return Opened(scene, loaded.notices, loaded.native, loaded.columns)


def add_table(editor: Editor, table: Document, notices: tuple[str, ...], *offers: Offer) -> None:
    if editor.edit(ADD_TABLE, lambda document: take_table(document, table)):
        editor.wants_fit.emit()
        if table.x_axis.is_date and not editor.document.x_axis.is_date:
            notices += ("The dates are shown as Unix seconds. Axes and Grid can change that.",)
        remarks, fit = fit_offers(editor)
        if notices or remarks:
            editor.say("\n".join([*notices, *remarks]), "notice", *fit, *offers)
