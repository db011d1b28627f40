"""The open study: the one place that holds it, changes it, saves it and signals that it changed."""

import time
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from orcap_app.errors import USER_ERRORS
from orcap_app.exhibits.inputs.field import Field
from orcap_app.study.cards.hours import with_draft_followed
from orcap_app.study.kept_answers import renaming, with_answers_kept
from orcap_app.study.kept_plan import KeptPlan
from orcap_app.study.model import Study
from orcap_app.study.offers.offer import Offer, SignUp
from orcap_app.ui.storage import Storage
from survey.cards import Deck
from survey.rankings import Response

_SAVE_AFTER_MS = 400
_ONE_EDIT_SECONDS = 1.5
_UNDO_STEPS = 200
_SAVED_AT_ONCE = "responses", "sign_ups", "offers", "saved"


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
        self._recorded: set[str] = set()
        self._renamings: list[dict[str, str]] = []
        self._issued: dict[str, Deck] = {}
        self._timer = QTimer(self, singleShot=True, interval=_SAVE_AFTER_MS)
        self._timer.timeout.connect(self.save)

    def _become(self, study: Study) -> None:
        before, self.study = self.study, study
        if renamed := renaming(before, study):
            self._renamings.append(renamed)
        if any(getattr(study, name) != getattr(before, name) for name in _SAVED_AT_ONCE):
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

    def earlier(self) -> list[Study]:
        """The states that undo leads back to, the latest first."""
        return [study for _, study in reversed(self._past)]

    def set(self, path: str, value: Any, what: str) -> None:
        self.edit(self.study.with_value(path, value), what, run=path)

    def write(self, field: Field, value: Any) -> None:
        self.edit(field.written(self.study, value), field.label, run=field.path)

    def follow_draft(self) -> None:
        """Bring a deck that nobody has seen in line with its settings. That is no edit, so there is nothing to undo."""
        with suppress(*USER_ERRORS):  # The Cards page says why the settings make no deck.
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
        self._recorded.update(response.id for response in responses)
        return self._keep(study)

    def issue_offer(self, offer: Offer) -> Offer:
        """The offer is about to be printed, served or shown. No undo takes it out of the study."""
        self._keep(self.study.with_offer(offer))
        return offer

    def record_sign_ups(self, sign_ups: Sequence[SignUp], offers: Sequence[Offer] = ()) -> bool:
        """As `record`, for answers to an offer."""
        return self._keep(self.study.with_sign_ups(sign_ups, offers))

    def withdraw(self, sign_up: SignUp) -> None:
        """For a sheet that was mistyped. It is the only way in which a sign-up leaves the study."""
        self._keep(self.study.changed(sign_ups=tuple(each for each in self.study.sign_ups if each.id != sign_up.id)))

    def keep_plan(self, plan: KeptPlan) -> None:
        """No undo takes it away."""
        self._keep(self.study.with_plan_kept(plan))

    def forget_plan(self, plan: KeptPlan) -> None:
        self._keep(self.study.changed(saved=tuple(each for each in self.study.saved if each != plan)))

    def _keep(self, study: Study) -> bool:
        if study != self.study:
            self._become(study)
        else:
            self.save()  # Answers are sent again when the first save failed.
        return self.storage.on_disk

    def name_follower(self) -> Callable[[str], str]:
        """A function that gives the present name of a category that is known by its name at this moment."""
        seen = len(self._renamings)

        def present_name(name: str) -> str:
            for renamed in self._renamings[seen:]:
                name = renamed.get(name, name)
            return name

        return present_name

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
            self._become(with_answers_kept(study, self.study, self._recorded))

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
