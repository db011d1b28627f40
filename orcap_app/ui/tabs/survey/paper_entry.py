"""Fast entry of paper answer sheets: type the letters, press Enter."""

import uuid
from collections.abc import Callable

from PySide6.QtWidgets import QCheckBox

from orcap_app.ui.dialogs import reporting
from orcap_app.ui.session import Session
from orcap_app.ui.tabs.survey.answer_entry import AnswerEntry
from orcap_app.ui.widgets.basics import Choice, StudyLine, column, label, row
from survey.cards import Deck
from survey.errors import SurveyError
from survey.rankings import Response, TypedOrder, read_order, require_preference


class PaperEntry(AnswerEntry):
    def __init__(self, session: Session, deck: Callable[[], Deck]) -> None:
        super().__init__(session)
        self._deck = deck
        self.category = Choice("Category of the sheet")
        self.letters = StudyLine(placeholderText="Letters, best first; then Enter")
        self.letters.setAccessibleName("Card letters, best first")
        self.partial = QCheckBox("Accept sheets that rank only their top cards")
        top = row(label("Category", wrap=False), self.category)
        self.setLayout(column(top, self.letters, self.status, self.partial, spacing=4))
        self.letters.textChanged.connect(self.follow)
        self.partial.clicked.connect(self.follow)
        self.letters.returnPressed.connect(self._record)

    def _read(self) -> tuple[TypedOrder, str]:
        """What is typed, and what is wrong with it already."""
        order = read_order(self.letters.text(), self._deck().labels)
        faults = (("Not in this deck", order.unknown), ("Typed twice", order.repeated))
        return order, " ".join(f"{name}: {' '.join(labels)}." for name, labels in faults if labels)

    def follow(self) -> None:
        self.category.offer((category.name, category.name) for category in self._session.study.scenario.category)
        order, faults = self._read()
        rest = (
            f"Still to come: {' '.join(order.missing)}" if order.missing else "" if faults else "Complete. Press Enter."
        )
        self._say(
            f"{faults} {rest}".strip() if self.letters.text() else "Put = between cards that are tied.", bool(faults)
        )

    def _record(self) -> None:
        order, faults = self._read()
        try:
            if faults or self.category.value is None:
                raise SurveyError(faults.rstrip(".") or "add a category under Team first")
            require_preference(order.ranks)
            if order.missing and not self.partial.isChecked():
                raise SurveyError(f"it lacks {' '.join(order.missing)}")
        except SurveyError as error:
            self._refuse(error)
            return
        response = Response(uuid.uuid4().hex, self._deck().id, self.category.value, order.ranks, "paper")
        with reporting(self):
            self._session.edit(self._session.study.with_responses([response]), "Paper sheet")
            self.letters.clear()
            self._confirm(f"Recorded as person {len(self._session.study.responses)}. Write that number on the sheet.")
