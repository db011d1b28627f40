"""A page's cautions. The gravest come first, and a long list is folded so that the answer stays in view."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from orcap_app.ui.widgets.basics import STRETCH, button, column, label, row

_SHOWN = 4


class Notes(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._notes: Sequence[str] = ()
        self._text, self._fold = label(role="notes"), button("", self._write, "link")
        self._fold.setCheckable(True)
        self._fold.setAccessibleName("All cautions")
        self.setLayout(column(self._text, row(self._fold, STRETCH), spacing=0))

    def show_notes(self, notes: Sequence[str]) -> None:
        self._notes = notes
        self._write()
        self.setVisible(bool(notes))

    def _write(self) -> None:
        """Folding away one caution would save no room."""
        is_long = len(self._notes) > _SHOWN + 1
        is_folded = is_long and not self._fold.isChecked()
        self._text.setText("\n".join(self._notes[:_SHOWN] if is_folded else self._notes))
        self._fold.setText(f"{len(self._notes) - _SHOWN} more cautions ▾" if is_folded else "Fewer cautions ▴")
        self._fold.setVisible(is_long)
