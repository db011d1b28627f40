"""Works out the study's one offer in the background, for the page that asks staff about it."""

from functools import partial

from PySide6.QtCore import QObject, Signal

from orcap_app.errors import USER_ERRORS
from orcap_app.exhibits.offers.notice import Notice, present_notice
from orcap_app.study.model import Study
from orcap_app.ui import error_log
from orcap_app.ui.jobs import Worker

_NO_SHIFT = (
    "The plan has no extra shift to offer. See why under Plan and Terms, or choose an option with such a shift there."
)


class PresentOffer(QObject):
    worked_out = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.notice: Notice | None = None
        """The last that was worked out. It stays while the next is, so that the form does not flicker."""
        self.why_none = ""
        self._basis: Study | None = None
        self._worker = Worker(self)
        self._worker.done.connect(lambda notice: self._take(notice, "" if notice else _NO_SHIFT))
        self._worker.failed.connect(
            lambda error: self._take(None, str(error) if isinstance(error, USER_ERRORS) else error_log.log(error))
        )
        self.is_current = False
        """Whether the notice is that of the study as it now is. Only then may it be put to staff."""

    def follow(self, study: Study) -> None:
        if study != self._basis:
            self._basis, self.is_current = study, False
            self._worker.submit(partial(present_notice, study))

    def _take(self, notice: Notice | None, why_none: str) -> None:
        self.notice, self.why_none, self.is_current = notice, why_none, True
        self.worked_out.emit()

    def stop_work(self) -> None:
        if self._worker.busy:
            self._worker.cancel()
            self._basis = None
