"""How long work reports its progress, and how it is stopped."""

from collections.abc import Callable

# Called with the share done. The caller stops the work by raising from it.
Progress = Callable[[float], None]


def unwatched(share: float) -> None:
    """Progress that nobody follows."""


def stage(progress: Progress, start: float, end: float) -> Progress:
    """Progress for the part of a job that runs from `start` to `end` of the whole."""
    return lambda share: progress(start + (end - start) * share)
