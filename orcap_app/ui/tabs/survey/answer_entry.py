"""What every way of typing in answers has: a line that says truly what became of the last one."""

from PySide6.QtWidgets import QWidget

from orcap_app.ui.session import Session
from orcap_app.ui.widgets.basics import label, restyle

NOT_ON_DISK = "Not saved: it is in this window only. Do not enter it again, but use File > Save as now."


class AnswerEntry(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self.status = session, label(role="muted")

    def _say(self, text: str, wrong: bool = False) -> None:
        self.status.setText(text)
        restyle(self.status, "role", "error" if wrong else "muted")

    def _refuse(self, cause: Exception) -> None:
        self._say(f"Not recorded: {str(cause).rstrip('.')}.", wrong=True)

    def _confirm(self, text: str) -> None:
        """Say this only if the study is on disk."""
        on_disk = self._session.storage.on_disk
        self._say(text if on_disk else NOT_ON_DISK, wrong=not on_disk)
