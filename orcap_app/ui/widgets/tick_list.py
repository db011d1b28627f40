"""A short list of names, each with a tick box."""

from collections.abc import Collection, Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QListWidget, QListWidgetItem

_ROWS_SHOWN = 6


class TickList(QListWidget):
    """A click anywhere on a row turns its tick, and so does the space bar."""

    ticks_changed = Signal()

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._when_pressed = Qt.CheckState.Checked
        self.itemChanged.connect(self.ticks_changed)
        self.itemClicked.connect(self._click)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if item := self.itemAt(event.position().toPoint()):
            self._when_pressed = item.checkState()
        super().mousePressEvent(event)

    def _click(self, item: QListWidgetItem) -> None:
        """Qt has already turned the tick if the click was on the box."""
        if item.checkState() == self._when_pressed:
            ticked = self._when_pressed == Qt.CheckState.Checked
            item.setCheckState(Qt.CheckState.Unchecked if ticked else Qt.CheckState.Checked)

    def offer(self, names: Sequence[str], ticked: Collection[str]) -> None:
        self.clear()
        for name in names:
            item = QListWidgetItem(name)
            item.setCheckState(Qt.CheckState.Checked if name in ticked else Qt.CheckState.Unchecked)
            self.addItem(item)
        self.setFixedHeight(_ROWS_SHOWN * max(self.sizeHintForRow(0), 0) + 2 * self.frameWidth() + 2)

    @property
    def ticked(self) -> tuple[str, ...]:
        items = (self.item(row) for row in range(self.count()))
        return tuple(item.text() for item in items if item.checkState() == Qt.CheckState.Checked)
