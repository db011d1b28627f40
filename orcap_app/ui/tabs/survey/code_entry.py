"""The phones' page as a file, and the codes that come back from it."""

from collections.abc import Callable

from orcap_app.errors import InputError
from orcap_app.files.disk import write_bytes
from orcap_app.phones.ballot import AnyBallot, Ballot
from orcap_app.phones.codes import read_answers
from orcap_app.phones.page import ranking_page
from orcap_app.ui import dialogs
from orcap_app.ui.session import Session
from orcap_app.ui.tabs.survey import ballots
from orcap_app.ui.tabs.survey.answer_entry import AnswerEntry
from orcap_app.ui.widgets.basics import StudyLine, button, column, row
from orcap_app.wording import listed, people


class CodeEntry(AnswerEntry):
    """For people who are absent, or whom the network keeps out."""

    def __init__(self, session: Session, ballot: Callable[[], AnyBallot]) -> None:
        super().__init__(session)
        self._ballot = ballot
        self._code = StudyLine(placeholderText="Their code; then Enter")
        self._code.setAccessibleName("Answer code")
        self._say("Send the page by mail. It ends with a code to send back.")
        self.setLayout(column(row(button("Save the page…", self._save), self._code), self.status, spacing=4))
        self._code.returnPressed.connect(self._record)

    def _save(self) -> None:
        with dialogs.reporting(self):
            ballot = self._ballot()
            name = f"Shift {'survey' if isinstance(ballot, Ballot) else 'sign-up'} {ballot.code}"
            if path := dialogs.ask_save(self, "Save the page", "Web page (*.html)", name):
                write_bytes(path, ranking_page(ballot, served=False).encode())
                ballots.issue(self._session, ballot)
                dialogs.announce(self, f"Saved {path}")

    def _record(self) -> None:
        """A code of either kind is taken, whichever is being asked."""
        before = self._session.study
        try:
            read = read_answers(self._code.text(), before)
            ballots.record(self._session, read)
        except InputError as error:
            self._refuse(error)
            return
        known = {each.id for each in before.responses} | {each.id for each in before.sign_ups}
        added = {each.id: each.category for each in read if each.id not in known}
        self._code.clear()
        recorded = f"Recorded {people(len(added))}: {listed(sorted(set(added.values())))}." if added else ""
        corrected = self._session.study.sign_ups != before.sign_ups
        self._confirm(recorded or ("That corrects an earlier answer." if corrected else "That answer is already here."))
