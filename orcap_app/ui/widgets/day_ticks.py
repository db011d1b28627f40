"""A tick box for each day of the week."""

from collections.abc import Collection, Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QWidget

from orcap_app.planning.sources import DAY_NAMES
from orcap_app.ui.widgets.basics import STRETCH, row


class DayTicks(QWidget):
    clicked = Signal()

    def __init__(self, help: str) -> None:
        super().__init__()
        self.setProperty("role", "days")
        self._boxes = {day: QCheckBox(day) for day in DAY_NAMES}
        for box in self._boxes.values():
            box.setAccessibleDescription(help)
            box.clicked.connect(lambda: self.clicked.emit())
        self._row, self._offered = row(STRETCH, *self._boxes.values(), spacing=9), tuple(DAY_NAMES)
        self.setLayout(self._row)

    @property
    def days(self) -> tuple[str, ...]:
        return tuple(day for day in self._offered if self._boxes[day].isChecked())

    def offer(self, days: Sequence[str]) -> None:
        """Shows only these days, in this order."""
        if tuple(days) != self._offered:
            self._offered = tuple(days)
            for day, box in self._boxes.items():
                box.setVisible(day in days)
            for day in days:
                self._row.removeWidget(self._boxes[day])
                self._row.addWidget(self._boxes[day])

    def tick(self, days: Collection[str] | None) -> None:
        """None is every working day."""
        for day, box in self._boxes.items():
            box.setChecked(days is None or day in days)
