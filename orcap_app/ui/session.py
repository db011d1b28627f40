"""The open study: the one place that holds it, changes it, saves it and signals that it changed."""

import time
from collections import deque
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from orcap_app.errors import USER_ERRORS
from orcap_app.study.card_hours import with_draft_followed
from orcap_app.study.model import Study
from orcap_app.ui.storage import Storage
from survey.cards import Deck
from survey.rankings import Response

_SAVE_AFTER_MS = 400
_ONE_EDIT_SECONDS = 1.5
_UNDO_STEPS = 200


class Session(QObject):
    changed = Signal()
    stored = Signal()
    closing = Signal()

    def __init__(self, study: Study, storage: Storage | None = None) -> None:
        super().__init__()
        self.study, self.storage = study, storage or Storage()
        self._saved = study
        self._past: deque[tuple[str, Study]] = deque(maxlen=_UNDO_STEPS)
        self._future: deque[tuple[str, Study]] = deque()
        self._last_edit = "", 0.0
        self._recorded: list[tuple[Response, Deck]] = []
        self._issued: dict[str, Deck] = {}
        self._timer = QTimer(self, singleShot=True, interval=_SAVE_AFTER_MS)
        self._timer.timeout.connect(self.save)

    def _become(self, study: Study) -> None:
        answers_changed, self.study = study.responses != self.study.responses, study
        if answers_changed:
            self.save()
        elif not self._timer.isActive():
            self._timer.start()
        self.changed.emit()

    def edit(self, study: Study, what: str, run: str = "") -> None:
        """An undoable change. Quick changes of the same `run`, such as a drag, are undone as one."""
        if study == self.study:
            return
        earlier, when = self._last_edit
        if not (run and run == earlier and time.monotonic() - when < _ONE_EDIT_SECONDS):
            self._past.append((what, self.study))
        self._last_edit = run, time.monotonic()
        self._future.clear()
        self._become(study)

    def set(self, path: str, value: Any, what: str) -> None:
        self.edit(self.study.with_value(path, value), what, run=path)

    def follow_draft(self) -> None:
        """Bring a deck that nobody has seen in line with its settings. That is no edit, so there is nothing to undo."""
        with suppress(*USER_ERRORS):  # Prepare says why the settings make no deck.
            if (study := with_draft_followed(self.study)) is not self.study:
                self._become(study)

    def issue(self, deck: Deck) -> Deck:
        """The deck is about to be printed, exported or shown. No undo makes it a draft again."""
        self._issued[deck.id] = deck
        if (study := self.study.with_deck_issued(deck)) != self.study:
            self._become(study)
        return deck

    def record(self, responses: Sequence[Response], deck: Deck) -> bool:
        """Keep rankings given on a screen, and say whether they are on disk. No undo ever takes them away."""
        study = self.study.with_responses(responses, [deck])
        self._recorded += [(response, deck) for response in responses]
        if len(study.responses) > len(self.study.responses):
            self._become(study)
        else:
            self.save()  # They are sent again when the first save failed.
        return self.storage.on_disk

    @property
    def undo_name(self) -> str:
        return self._past[-1][0] if self._past else ""

    @property
    def redo_name(self) -> str:
        return self._future[-1][0] if self._future else ""

    def _step(self, source: deque[tuple[str, Study]], target: deque[tuple[str, Study]]) -> None:
        if source:
            what, study = source.pop()
            target.append((what, self.study))
            self._last_edit = "", 0.0
            for deck in self._issued.values():
                study, before = study.with_deck_issued(deck), study.deck
                if before != study.deck == self.study.deck:
                    study = study.changed(deck_made_for=self.study.deck_made_for)
            self._become(
                study.with_responses((r for r, _ in self._recorded), {d.id: d for _, d in self._recorded}.values())
            )

    def undo(self) -> None:
        self._step(self._past, self._future)

    def redo(self) -> None:
        self._step(self._future, self._past)

    def save(self) -> None:
        self._timer.stop()
        if self.study is not self._saved or self.storage.problem:
            self.storage.save(self.study)
            self._saved = self.study
            self.stored.emit()

    def save_as(self, path: Path) -> None:
        self.storage.save_as(path, self.study)
        self._saved = self.study
        self.stored.emit()

    def close(self) -> None:
        self.closing.emit()
        self._timer.stop()
        self.storage.close()
