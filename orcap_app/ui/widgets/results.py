"""The right-hand side of a page: rows of charts, tables and sentences."""

from collections.abc import Callable, Mapping, Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QLabel, QSizePolicy, QWidget

from orcap_app.exhibits.chart import Chart
from orcap_app.exhibits.table import Table
from orcap_app.ui.widgets.basics import column, label, row
from orcap_app.ui.widgets.chart_view import ChartView
from orcap_app.ui.widgets.table_view import TableView

Rows = Sequence[Mapping[str, Chart | Table | str]]
_SIDE_BY_SIDE_DIGITS = 110


class Heading(str):
    """It opens a part of a long page."""


def _heading() -> QLabel:
    made = label(role="part")
    made.setContentsMargins(0, 10, 0, 0)
    return made


def _paragraph() -> QLabel:
    made = label()
    made.setAlignment(Qt.AlignmentFlag.AlignTop)
    return made


def _is_empty(item: Chart | Table | str) -> bool:
    return not item if isinstance(item, str) else item.is_empty


class Results(QWidget):
    """Each exhibit has a key, and keeps its widget from one result to the next."""

    def __init__(self, mark: Callable[[], str]) -> None:
        super().__init__()
        self._mark, self._stack = mark, column()
        self._widgets: dict[str, QWidget] = {}
        self._wanted: list[list[str]] = []
        self._arrangement: list[list[str]] = []
        self.setLayout(self._stack)

    def _widget(self, key: str, make: Callable[[], QWidget]) -> QWidget:
        if key not in self._widgets:
            widget = self._widgets[key] = make()
            widget.setParent(self)
            widget.hide()
            policy = widget.sizePolicy()
            policy.setHorizontalPolicy(QSizePolicy.Policy.Ignored)
            widget.setSizePolicy(policy)
        return self._widgets[key]

    def chart(self, key: str) -> ChartView:
        view = self._widget(key, lambda: ChartView(self._mark))
        assert isinstance(view, ChartView)
        return view

    def table(self, key: str) -> TableView:
        view = self._widget(key, lambda: TableView(self._mark))
        assert isinstance(view, TableView)
        return view

    def top_of(self, key: str) -> int:
        return self._widgets[key].y() if key in self._widgets else 0

    def show_rows(self, rows: Rows) -> None:
        rows = [{key: item for key, item in line.items() if not _is_empty(item)} for line in rows]
        for key, item in (pair for line in rows for pair in line.items()):
            if isinstance(item, Chart):
                self.chart(key).show_chart(item)
            elif isinstance(item, Table):
                self.table(key).show_table(item)
            elif isinstance(text := self._widget(key, _heading if isinstance(item, Heading) else _paragraph), QLabel):
                text.setText(item)
        self._wanted = [list(line) for line in rows if line]
        self._arrange()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def _arrange(self) -> None:
        """In a narrow window, every exhibit gets a row of its own."""
        narrow = self.width() < _SIDE_BY_SIDE_DIGITS * self.fontMetrics().horizontalAdvance("0")
        arrangement = [[key] for line in self._wanted for key in line] if narrow else self._wanted
        if arrangement == self._arrangement:
            return
        self._arrangement = arrangement
        while item := self._stack.takeAt(0):
            if isinstance(old := item.layout(), QHBoxLayout):
                # `takeAt` would leave each widget's old item alive, and Qt then keeps a wrapped text's old height.
                for widget in self._widgets.values():
                    old.removeWidget(widget)
                old.deleteLater()
        charts = False
        for keys in arrangement:
            widgets = [self._widgets[key] for key in keys]
            has_chart = any(isinstance(widget, ChartView) for widget in widgets)
            self._stack.addLayout(line := row(), int(has_chart))
            for widget in widgets:
                line.addWidget(widget, 3 if isinstance(widget, ChartView) else 2)
            charts |= has_chart
        self._stack.addStretch(int(not charts))
        for key, widget in self._widgets.items():
            widget.setVisible(any(key in keys for keys in arrangement))
