"""Answers on their way from the server's threads to the one thread that owns the study."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from typing import Any

from orcap_app.phones.ballot import Answer

_PATIENCE_SECONDS = 20

Store = Callable[[list[Any]], bool]
"""Takes answers of the ballot's own kind, and says whether they are on disk."""


class Inbox:
    def __init__(self) -> None:
        self._waiting: list[tuple[Answer, Future[bool]]] = []
        self._changed, self._open = threading.Condition(), True

    def post(self, response: Answer) -> bool:
        """Waits, and says whether the answer is on disk."""
        stored = Future[bool]()
        with self._changed:
            if not self._open:
                return False
            self._waiting.append((response, stored))
            self._changed.notify()
        with suppress(TimeoutError):
            return stored.result(_PATIENCE_SECONDS)
        return False

    def deliver(self, store: Store, wait: float = 0, last: bool = False) -> None:
        """Hand over all that is waiting, so that a crowd costs one write."""
        with self._changed:
            self._changed.wait_for(lambda: self._waiting, wait)
            waiting, self._waiting, self._open = self._waiting, [], self._open and not last
        safe = False
        try:
            safe = bool(waiting) and store([response for response, _ in waiting])
        finally:
            for _, stored in waiting:
                stored.set_result(safe)
