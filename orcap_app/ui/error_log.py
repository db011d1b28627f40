"""Unexpected errors: logged, shown, and survived."""

import sys
import traceback
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
from types import TracebackType

from PySide6.QtWidgets import QWidget

from orcap_app import __version__
from orcap_app.files import places
from orcap_app.ui.dialogs import message

_LARGEST_LOG = 1_000_000


def log(error: BaseException) -> str:
    """Append the error to the log, and return what to tell the user."""
    path = places.home() / "errors.log"
    entry = f"{datetime.now():%Y-%m-%d %H:%M:%S} orcap {__version__}\n{''.join(traceback.format_exception(error))}\n"
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("w" if path.exists() and path.stat().st_size > _LARGEST_LOG else "a", encoding="utf-8") as file:
            file.write(entry)
    return (
        f"orcap met an unexpected error ({type(error).__name__}: {error}). Your study is not harmed. The "
        f"details are in {path}."
    )


def install_exception_hook(window: QWidget, save: Callable[[], object]) -> None:
    showing = False

    def closed() -> None:
        nonlocal showing
        showing = False

    def hook(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        nonlocal showing
        text = log(error)
        if not showing:
            showing = True
            box = message(window, text)
            box.finished.connect(closed)
            save()

    sys.excepthook = hook
