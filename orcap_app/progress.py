"""How long work reports its progress, and how it is stopped."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from threading import Event, Thread
from typing import TextIO

# Called with the share done. The caller stops the work by raising from it.
Progress = Callable[[float], None]
QUIET_SECONDS, _REDRAW_SECONDS = 2.0, 0.25


def unwatched(share: float) -> None:
    """Progress that nobody follows."""


def stage(progress: Progress, start: float, end: float) -> Progress:
    """Progress for the part of a job that runs from `start` to `end` of the whole."""
    return lambda share: progress(start + (end - start) * share)


command_progress: ContextVar[Progress] = ContextVar("command_progress", default=unwatched)
"""Where a command reports. It is no argument, because the arguments of the commands' functions are public."""


@contextmanager
def shown_on(terminal: TextIO | None) -> Iterator[None]:
    """Keeps one line up to date while a slow command runs, and then wipes it. A pipe or a file gets nothing."""
    began, done, shares = time.monotonic(), Event(), [0.0]

    def draw() -> None:
        if terminal and terminal.isatty() and not done.wait(QUIET_SECONDS):
            while not done.is_set():
                share = f", {shares[0]:.0%} done" if shares[0] else ""
                line = f"Working: {time.monotonic() - began:.0f} s{share}"
                print(f"\r{line}", end="", file=terminal, flush=True)
                done.wait(_REDRAW_SECONDS)
            print(f"\r{' ' * 40}\r", end="", file=terminal, flush=True)

    def report(share: float) -> None:
        shares[0] = max(shares[0], min(share, 0.99))

    drawing, token = Thread(target=draw, daemon=True), command_progress.set(report)
    drawing.start()
    try:
        yield
    finally:
        done.set()
        drawing.join()
        command_progress.reset(token)
