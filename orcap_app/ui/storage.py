"""Where the open study is kept: in its own file, or in a recovery copy while it has no name or cannot be saved."""

import uuid
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QLockFile

from orcap_app.errors import InputError
from orcap_app.files import places
from orcap_app.files.disk import exists, real
from orcap_app.files.studies import StudyFile
from orcap_app.locks import claim
from orcap_app.study.model import Study


class AlreadyOpen(InputError):
    def __init__(self, path: Path) -> None:
        super().__init__(f"{path} is open in another orcap window.")


class Storage:
    def __init__(self) -> None:
        self._named: StudyFile | None = None
        self._draft: StudyFile | None = None
        self._locks: dict[Path, QLockFile] = {}
        self.problem = ""
        """Why the last save did not reach the study's own file, and where the work is instead."""
        self.on_disk = True

    @classmethod
    def open(cls, path: Path) -> tuple["Storage", Study]:
        storage = cls()
        storage._claim(path)
        try:
            file = StudyFile.open(path)
        except InputError:
            storage.close()
            raise
        if real(path).parent == real(places.drafts()):
            storage._draft = file
        else:
            storage._named = file
        return storage, file.study

    @property
    def path(self) -> Path | None:
        return self._named.path if self._named else None

    @property
    def needs_a_name(self) -> bool:
        """Whether there is work that is in no file of the user's."""
        return self._draft is not None or not self.on_disk

    def holds(self, path: Path) -> bool:
        return real(path) in self._locks

    def _claim(self, path: Path) -> None:
        if not self.holds(path):
            if (lock := claim(path)) is None:
                raise AlreadyOpen(path)
            self._locks[real(path)] = lock

    def _release(self, path: Path) -> None:
        if lock := self._locks.pop(real(path), None):
            lock.unlock()

    def _save_draft(self, study: Study) -> None:
        if self._draft and exists(self._draft.path):
            self._draft.save(study)
            return
        path = places.drafts() / f"{uuid.uuid4().hex[:12]}.orcap"
        with suppress(OSError):
            path.parent.mkdir(parents=True, exist_ok=True)
        self._claim(path)
        try:
            self._draft = StudyFile.create(path, study)
        except InputError:
            self._release(path)
            raise

    def save(self, study: Study) -> None:
        """Never raises: `problem` and `on_disk` say how it went, and the next save tries again."""
        self.problem, self.on_disk = "", True
        if self._named:
            try:
                self._named.save(study)
                self.discard_draft()
                return
            except InputError as error:
                self.problem = f"{error} "
        try:
            self._save_draft(study)
            self.problem += "Your work is safe in a recovery copy on this computer." * bool(self.problem)
        except InputError as error:
            self.on_disk = False
            self.problem = f"{self.problem or f'{error} '}Your latest work is in this window only."

    def save_as(self, path: Path, study: Study) -> None:
        held = self.holds(path)
        self._claim(path)
        try:
            file = StudyFile.create(path, study)
        except InputError:
            if not held:
                self._release(path)
            raise
        if self._named and not held:
            self._release(self._named.path)
        self._named, self.problem, self.on_disk = file, "", True
        self.discard_draft()

    def discard_draft(self) -> None:
        if self._draft:
            with suppress(OSError):
                self._draft.path.unlink()
            self._release(self._draft.path)
            self._draft = None

    def close(self) -> None:
        for path in list(self._locks):
            self._release(path)
