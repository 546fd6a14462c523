"""A dialog with choices on the left, and on the right a preview that follows them."""

from collections.abc import Callable, Container
from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QDialog, QHBoxLayout, QVBoxLayout, QWidget

from core.errors import BattenError
from core.notices import Level, Notice, Option, Part, joined
from core.progress import Cancelled
from gui.state.editor import NO_MEMORY
from gui.state.tasks import Tasks
from gui.widgets.controls import Note, button, form, row
from gui.widgets.flow import ButtonRow
from gui.widgets.progress import ProgressStrip
from gui.widgets.tab_order import step_focus
from gui.widgets.wording import in_window_terms, remedies

_SETTLE_MS = 120
_LONGEST = 700  # characters of a message


class PreviewDialog(QDialog):
    """Work runs off the UI thread. Whatever is asked for meanwhile cancels it, and comes next."""

    settable: Container[str] = ()  # the names of the options that `set_option` takes

    def __init__(self, title: str, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.tasks = Tasks(self)
        self._warnings, self._remarks = Note(faint=False), Note(faint=False)
        self._remedies = ButtonRow("Do what the message proposes")
        self._next: Callable[[], None] | None = None
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._run_next)
        choices = QWidget()
        choices.setFixedWidth(310)
        self.form = form(choices)
        self._middle = QHBoxLayout()
        self._middle.addWidget(choices)
        self._layout = QVBoxLayout(self)
        self._layout.addLayout(self._middle, 1)
        self._layout.addWidget(self._warnings)
        self._layout.addWidget(self._remarks)
        self._layout.addWidget(self._remedies, 0, Qt.AlignmentFlag.AlignLeft)
        self.resize(min(940, parent.width() - 40), min(560, parent.height() - 40))

    @property
    def status(self) -> str:
        """All that the dialog now says of its preview."""
        return "\n".join(filter(None, [self._warnings.text(), self._remarks.text()]))

    def lay_out(self, preview: QWidget, *rows: QWidget, buttons: list[QWidget]) -> None:
        self._middle.addWidget(preview, 1)
        cancel = button("Close", "Close, and change nothing", self.reject)
        for part in (*rows, row(ProgressStrip(self.tasks), None, *buttons, cancel)):
            self._layout.addWidget(part)
        self.queue(self.update_preview)

    def update_preview(self) -> None:
        raise NotImplementedError

    def set_option(self, option: Option) -> None:
        raise NotImplementedError

    def choice_changed(self) -> None:
        self.queue(self.update_preview, _SETTLE_MS)

    def queue(self, act: Callable[[], None], delay: int = 0) -> None:
        self._next = act
        self.tasks.cancel()
        self._timer.start(delay)

    def tell(self, *messages: Part) -> None:
        """Shows a line for each, the grave ones first and in red, with a button for each remedy."""
        found = remedies(joined("\n", *messages), self.settable).items()
        self._remedies.offer({title: partial(self.set_option, each) for title, each in found})
        for is_grave, show in (
            (True, self._warnings.show_warning),
            (False, self._remarks.show_text),
        ):
            lines = (each for each in messages if (Notice(each).level > Level.NOTE) == is_grave)
            text = in_window_terms(joined("\n", *lines))
            show(text if len(text) <= _LONGEST else f"{text[:_LONGEST]}…")

    def tell_error(self, error: BattenError) -> None:
        self.tell(error.notice)

    def focusNextPrevChild(self, next: bool) -> bool:
        """The buttons of a message are made last, but stand above the dialog's own."""
        return step_focus(self, next)

    def reject(self) -> None:
        if self.tasks.busy:
            self.queue(super().reject)
        else:
            self._next = None
            super().reject()

    def _run_next(self) -> None:
        if self.tasks.busy:
            self._timer.start(20)
            return
        act, self._next = self._next, None
        try:
            if act:
                act()
        except BattenError as error:
            self.tell_error(error)
        except MemoryError:
            self.tell(Notice(NO_MEMORY, level=Level.ERROR))
        except Cancelled:
            self.tell("" if self._next else "Cancelled.")
