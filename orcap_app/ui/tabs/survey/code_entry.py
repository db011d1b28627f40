"""The ranking page as a file, and the codes that come back from it."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from orcap_app.errors import InputError
from orcap_app.files.disk import write_bytes
from orcap_app.phones.ballot import Ballot
from orcap_app.phones.codes import read_codes
from orcap_app.phones.page import ranking_page
from orcap_app.ui import dialogs
from orcap_app.ui.session import Session
from orcap_app.ui.widgets.basics import StudyLine, button, column, label, restyle, row
from orcap_app.wording import listed, people
from survey.cards import Deck


class CodeEntry(QWidget):
    """For people who are absent, or whom the network keeps out."""

    def __init__(self, session: Session, deck: Callable[[], Deck]) -> None:
        super().__init__()
        self._session, self._deck = session, deck
        self._code, self._status = StudyLine(placeholderText="Their code; then Enter"), label(role="muted")
        self._code.setAccessibleName("Answer code")
        self._say("Send the page by mail. It ends with a code to send back.")
        self.setLayout(column(row(button("Save the page…", self._save), self._code), self._status, spacing=4))
        self._code.returnPressed.connect(self._record)

    def _say(self, text: str, wrong: bool = False) -> None:
        self._status.setText(text)
        restyle(self._status, "role", "error" if wrong else "muted")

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
            self._say(f"Nothing was recorded: {str(error).rstrip('.')}.", True)
            return
        added = [response.category for response in self._session.study.responses[len(before.responses) :]]
        self._code.clear()
        self._say(
            f"Recorded {people(len(added))}: {listed(sorted(set(added)))}." if added else "That answer is already here."
        )
