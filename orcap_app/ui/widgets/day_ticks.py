"""A tick box for each weekday."""

from collections.abc import Collection

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QWidget

from orcap_app.planning.sources import WEEKDAYS
from orcap_app.ui.widgets.basics import STRETCH, row


class DayTicks(QWidget):
    clicked = Signal()

    def __init__(self, help: str) -> None:
        super().__init__()
        self.setProperty("role", "days")
        self._boxes = {day: QCheckBox(day) for day in WEEKDAYS}
        for box in self._boxes.values():
            box.setAccessibleDescription(help)
            box.clicked.connect(lambda: self.clicked.emit())
        self.setLayout(row(STRETCH, *self._boxes.values(), spacing=9))

    @property
    def days(self) -> tuple[str, ...]:
        return tuple(day for day, box in self._boxes.items() if box.isChecked())

    def tick(self, days: Collection[str] | None) -> None:
        """None is every working day."""
        for day, box in self._boxes.items():
            box.setChecked(days is None or day in days)
