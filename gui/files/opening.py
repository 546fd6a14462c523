"""Making a document ready to show, which for a huge one is work for another thread."""

import re
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from core.analysis.scene import Scene
from core.document.editing.clips import take_table
from core.document.model import Document
from core.errors import placed
from core.importing.loading import Loaded
from core.importing.shaping import Request
from core.importing.tables.options import Verdict
from core.notices import Notice, Option, joined
from core.progress import Progress
from gui.state.editor import Editor, Offer
from gui.state.fitting import fit_offers
from gui.widgets.wording import IMPORT_LABELS, in_window_terms, remedies

ADD_TABLE, OTHER_COLUMNS = "Add Table", "Other Columns…"
_MOST_REMEDIES = 2  # more would crowd the message


class Opened(NamedTuple):
    scene: Scene
    notices: tuple[Notice, ...]
    native: bool  # it is just what a `.batten` file holds
    verdict: Verdict = Verdict()  # on the ways to read a table
    request: Request = Request()  # how it was read


def prepare(loaded: Loaded, source: Path | str, progress: Progress) -> Opened:
    """Solves the curves, and works out what the first frame will ask for."""
    with placed(str(source)):
        scene = Scene(loaded.document)
    scene.warm_up(progress)
    return Opened(scene, loaded.notices, loaded.native, loaded.verdict, loaded.request)


def reading_offers(notices: tuple[Notice, ...], read: Callable[[Option], None]) -> list[Offer]:
    """A button for each way of reading a table that its notices propose."""
    found = remedies(Notice(*notices), IMPORT_LABELS).items()
    return [Offer(text, partial(read, option)) for text, option in found][:_MOST_REMEDIES]


def in_brief(notices: tuple[Notice, ...], name: str, offers: list[Offer]) -> list[str]:
    """A file's notices for the window, those that propose another reading first.

    They lose the file's name, which is in the title, and a last sentence that only names buttons.
    """
    lines, buttons = [], {offer.text for offer in offers}
    for notice in sorted(notices, key=lambda each: not remedies(each, IMPORT_LABELS)):
        found = remedies(notice, IMPORT_LABELS)
        first = next((i for i, part in enumerate(notice.parts) if isinstance(part, Option)), 0)
        head = "".join(map(str, notice.parts[:first])).rpartition(". ")[0]
        is_offered = {*notice.options} == {found[text] for text in found if text in buttons}
        text = f"{head}." if head and is_offered else in_window_terms(notice)
        text = re.sub(f"^{re.escape(name)}[:,] ", "", text)
        lines.append(re.sub("^[a-z](?=[a-z]+ )", lambda letter: letter[0].upper(), text))
    return lines


def add_table(editor: Editor, table: Document, notices: tuple[Notice, ...], *offers: Offer) -> None:
    if editor.edit(ADD_TABLE, lambda document: take_table(document, table)):
        editor.wants_fit.emit()
        if table.x_axis.is_date and not editor.document.x_axis.is_date:
            notices += (
                Notice(
                    "The dates are shown as seconds since 1970. To see them as dates, "
                    "double-click the x axis and set its Scale to Dates."
                ),
            )
        remarks, fit = fit_offers(editor)
        if notices or remarks:
            editor.say(joined("\n", *notices, *remarks), "notice", *fit, *offers)
        elif any(offer.text == OTHER_COLUMNS for offer in offers):
            editor.say("The table has other columns too.", "info", *offers)
