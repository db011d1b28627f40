"""Keeps answers in a study file that a sync client may swap for an older copy at any time."""

from collections.abc import Sequence
from itertools import count
from pathlib import Path

from orcap_app.errors import InputError
from orcap_app.files.disk import exists
from orcap_app.files.studies import StudyFile
from orcap_app.phones.ballot import Answer, AnyBallot, Ballot
from orcap_app.study.model import Study
from orcap_app.study.offers.offer import SignUp
from survey.rankings import Response


def _issued(study: Study, ballot: AnyBallot) -> Study:
    """People may now have seen the ballot, so what it asks stays in the study."""
    return study.with_deck_issued(ballot.deck) if isinstance(ballot, Ballot) else study.with_offer(ballot.offer)


class Keeper:
    """Whatever a phone has been thanked for, in this session or before it, is in every write."""

    def __init__(self, file: StudyFile, ballot: AnyBallot) -> None:
        self._file, self._ballot = file, ballot
        self.study = file.study
        """The last that held every answer."""

    def begin(self, study: Study) -> None:
        """Write the study that the ballot was made from."""
        self._file.save(_issued(study, self._ballot).changed())
        self.study = self._file.study

    def _completed(self, study: Study, new: Sequence[Answer]) -> Study:
        known = self.study
        rankings = [each for each in (*known.responses, *new) if isinstance(each, Response) and each.source == "phone"]
        sign_ups = [each for each in (*known.sign_ups, *new) if isinstance(each, SignUp) and each.source == "phone"]
        return _issued(study, self._ballot).with_responses(rankings, known.decks).with_sign_ups(sign_ups, known.offers)

    def add(self, new: Sequence[Answer]) -> None:
        """Raises InputError unless they are on disk."""
        try:
            self._file.save(self._completed(self._file.study, new))
        except InputError:
            self._file = StudyFile.open(self._file.path)
            self._file.save(self._completed(self._file.study, new))
        self.study = self._file.study

    def restore(self) -> None:
        """Write again whatever the file has lost. Raises InputError if that cannot be done."""
        if self._file.is_current() and self._file.study is self.study:
            return
        self._file = StudyFile.open(self._file.path)
        if (whole := self._completed(self._file.study, ())) != self._file.study:
            self._file.save(whole)
        self.study = self._file.study

    def rescue(self) -> Path:
        """Write the study under a new name: beside the old one, or failing that in the user's own folder."""
        try:
            return self._copy_into(self._file.path.parent)
        except InputError:
            return self._copy_into(Path.home())

    def _copy_into(self, folder: Path) -> Path:
        names = (folder / f"{self._file.path.stem} rescued {number}.orcap" for number in count(1))
        return StudyFile.create(next(name for name in names if not exists(name)), self.study).path
