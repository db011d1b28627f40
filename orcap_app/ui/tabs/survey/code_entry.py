"""The ranking page as a file, and the codes that come back from it."""

from collections.abc import Callable

from orcap_app.errors import InputError
from orcap_app.files.disk import write_bytes
from orcap_app.phones.ballot import Ballot
from orcap_app.phones.codes import read_codes
from orcap_app.phones.page import ranking_page
from orcap_app.ui import dialogs
from orcap_app.ui.session import Session
from orcap_app.ui.tabs.survey.answer_entry import AnswerEntry
from orcap_app.ui.widgets.basics import StudyLine, button, column, row
from orcap_app.wording import listed, people
from survey.cards import Deck


class CodeEntry(AnswerEntry):
    """For people who are absent, or whom the network keeps out."""

    def __init__(self, session: Session, deck: Callable[[], Deck]) -> None:
        super().__init__(session)
        self._deck = deck
        self._code = StudyLine(placeholderText="Their code; then Enter")
        self._code.setAccessibleName("Answer code")
        self._say("Send the page by mail. It ends with a code to send back.")
        self.setLayout(column(row(button("Save the page…", self._save), self._code), self.status, spacing=4))
        self._code.returnPressed.connect(self._record)

    def _save(self) -> None:
        with dialogs.reporting(self):
            ballot = Ballot.of(self._session.study, self._deck())
            if path := dialogs.ask_save(self, "Save the page", "Web page (*.html)", f"Shift survey {ballot.deck.code}"):
                write_bytes(path, ranking_page(ballot, served=False).encode())
                self._session.issue(ballot.deck)
                dialogs.announce(self, f"Saved {path}")

    def _record(self) -> None:
        before = self._session.study
        try:
            read = read_codes(self._code.text(), before)
            for deck in before.decks:
                if own := [response for response in read if response.deck == deck.id]:
                    self._session.record(own, deck)
        except InputError as error:
            self._refuse(error)
            return
        added = [response.category for response in self._session.study.responses[len(before.responses) :]]
        self._code.clear()
        self._confirm(
            f"Recorded {people(len(added))}: {listed(sorted(set(added)))}." if added else "That answer is already here."
        )
