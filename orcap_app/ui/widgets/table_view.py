"""A read-only table that is as tall as its rows, up to a point."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QAbstractItemView, QTableView, QTabWidget, QWidget

from orcap_app.exhibits.table import Table
from orcap_app.ui.widgets.basics import STRETCH, column, tip
from orcap_app.ui.widgets.exhibit import Exhibit

Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_DISPLAY = Qt.ItemDataRole.DisplayRole
_ALIGNMENT = Qt.ItemDataRole.TextAlignmentRole
_TIP = Qt.ItemDataRole.ToolTipRole
_SIDES = tuple(
    side | Qt.AlignmentFlag.AlignVCenter for side in (Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignRight)
)
_PADDING = 18


class _TableModel(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.table, self._right = Table("", (), []), list[bool]()
        self.headings: list[str] = []

    def show(self, table: Table) -> None:
        reshaped = (len(table.rows), table.headings) != (len(self.table.rows), self.table.headings)
        if reshaped:
            self.beginResetModel()
            self.headings = list(table.headings)
        self.table, self._right = table, table.numeric_columns
        if reshaped:
            self.endResetModel()

    def indent(self, column: int) -> str:
        """Keeps words off the figures that end just before them."""
        return "\u2003" if column and self._right[column - 1] and not self._right[column] else ""

    def rowCount(self, parent: Index = _ROOT) -> int:
        return len(self.table.rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(self.headings)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if orientation == Qt.Orientation.Vertical or section >= len(self.headings):
            return None
        return (
            "\n".join(self.indent(section) + line for line in self.headings[section].split("\n"))
            if role == _DISPLAY
            else _SIDES[self._right[section]]
            if role == _ALIGNMENT
            else None
        )

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        if role in (_DISPLAY, _TIP):
            text = str(self.table.rows[index.row()][index.column()])
            return self.indent(index.column()) + text if role == _DISPLAY else tip(text) if len(text) > 30 else None
        return _SIDES[self._right[index.column()]] if role == _ALIGNMENT else None


def _two_lines(heading: str) -> str:
    spaces = [at for at, ch in enumerate(heading) if ch == " "]
    at = min(spaces, key=lambda at: abs(at - len(heading) / 2), default=None)
    return heading if at is None else f"{heading[:at]}\n{heading[at + 1 :]}"


class PlainTable(QTableView):
    def __init__(self, most_rows: int = 25) -> None:
        super().__init__()
        self.most_rows, self._model = most_rows, _TableModel()
        self.setModel(self._model)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(10)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 5)
        self.horizontalHeader().setHighlightSections(False)

    @property
    def table(self) -> Table:
        return self._model.table

    def show_table(self, table: Table) -> None:
        self._model.show(table)
        self._fit()
        self.viewport().update()

    def _fit(self) -> None:
        """Share out the width. Headings take two lines before anything has to scroll."""
        table, width = self.table, self.fontMetrics().horizontalAdvance
        if not table.headings:
            return
        cells = [
            min(max(map(width, sorted((str(row[at]) for row in table.rows[:200]), key=len)[-3:]), default=0), 420)
            for at in range(len(table.headings))
        ]
        scrolls = len(table.rows) > self.most_rows
        room = self.width() - 2 * self.frameWidth() - scrolls * self.verticalScrollBar().sizeHint().width()
        for headings in (list(table.headings), [_two_lines(heading) for heading in table.headings]):
            widths = [max(cell, *map(width, h.split("\n"))) + _PADDING for cell, h in zip(cells, headings, strict=True)]
            widths = [own + width(self._model.indent(at)) for at, own in enumerate(widths)]
            if sum(widths) <= room:
                break
        if headings != self._model.headings:
            self._model.headings = headings
            self._model.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(headings) - 1)
        share, rest = divmod(max(room - sum(widths), 0), len(widths))
        for at, own in enumerate(widths):
            self.setColumnWidth(at, own + share + (at < rest))
        top = self.fontMetrics().height() * (1 + any("\n" in heading for heading in headings)) + 8
        self.horizontalHeader().setFixedHeight(top)
        bar = self.horizontalScrollBar().sizeHint().height() * (sum(widths) > room)
        self.setFixedHeight(
            top + min(len(table.rows), self.most_rows) * self.verticalHeader().defaultSectionSize() + bar + 4
        )

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._fit()


def tabbed_tables(names: tuple[str, ...], most_rows: int) -> tuple[QTabWidget, list[PlainTable]]:
    tabs, views = QTabWidget(), [PlainTable(most_rows) for _ in names]
    for name, view in zip(names, views, strict=True):
        holder = QWidget()
        holder.setLayout(column(view, STRETCH))
        view.setAccessibleName(name)
        tabs.addTab(holder, name)
    return tabs, views


class TableView(Exhibit):
    def __init__(self, mark: Callable[[], str]) -> None:
        self.view = view = PlainTable()
        super().__init__(view, mark)
        self.stack.addStretch(1)

    def show_table(self, table: Table) -> None:
        self.entitle(table.title, table.caption)
        self.view.show_table(table)

    def numbers(self) -> Table:
        return self.view.table
