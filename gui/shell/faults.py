"""What nobody expected: an error is logged and shown, and a signal to stop saves the work first."""

import signal
import socket
import sys
import traceback
from collections.abc import Callable
from datetime import datetime
from types import TracebackType

from PySide6.QtCore import QObject, QSocketNotifier

from gui.state.editor import NO_MEMORY, Editor
from gui.state.settings import data_folder

_LOG_BYTES = 2**20


def report_faults(editor: Editor) -> None:
    seen: set[str] = set()

    def report(
        kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        if isinstance(error, MemoryError):
            editor.say(NO_MEMORY, "error")
            return
        text = "".join(traceback.format_exception(kind, error, trace))
        if text in seen:  # a fault in painting would otherwise repeat without end
            return
        seen.add(text)
        print(text, file=sys.stderr)
        editor.say(
            f"Something went wrong inside Batten ({kind.__name__}: {error}). "
            f"Your document is unharmed, and can be saved. {_log(text)}",
            "error",
        )

    sys.excepthook = report


def before_termination(act: Callable[[], None], parent: QObject) -> None:
    """Acts on Ctrl-C, SIGTERM or SIGHUP, which then end the process. A second ends it at once."""
    reader, writer = socket.socketpair()  # Python's handlers would not wake Qt's loop
    writer.setblocking(False)
    signal.set_wakeup_fd(writer.fileno())
    for name in {"SIGINT", "SIGTERM", "SIGHUP"} & set(dir(signal)):
        if signal.getsignal(signal.Signals[name]) != signal.SIG_IGN:  # as under nohup
            signal.signal(signal.Signals[name], lambda n, _: signal.signal(n, signal.SIG_DFL))

    def terminate() -> None:
        try:
            act()
        finally:
            signal.raise_signal(reader.recv(1)[0])

    def release() -> None:
        signal.set_wakeup_fd(-1)
        reader.close()
        writer.close()

    QSocketNotifier(reader.fileno(), QSocketNotifier.Type.Read, parent).activated.connect(terminate)
    parent.destroyed.connect(release)


def _log(text: str) -> str:
    path = data_folder() / "batten.log"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        full = path.exists() and path.stat().st_size > _LOG_BYTES
        with path.open("w" if full else "a", encoding="utf-8", errors="replace") as log:
            log.write(f"{datetime.now():%Y-%m-%d %H:%M:%S}\n{text}\n")
    except OSError:
        return "The log could not be written."
    return f"The details are in {path}."
