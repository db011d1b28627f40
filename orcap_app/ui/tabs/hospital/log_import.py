"""Opening a case log: its columns matched over a preview."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QGridLayout, QProgressBar, QWidget

from orcap_app.errors import USER_ERRORS
from orcap_app.exhibits.table import Table
from orcap_app.files.logs.columns import LogSheet, log_sheet, usual_columns
from orcap_app.files.logs.reader import MINUTES_IN, AmbiguousDates, ReadLog, read_log
from orcap_app.files.tables.reader import read_table
from orcap_app.ui import dialogs, error_log
from orcap_app.ui.jobs import Worker, wait_for
from orcap_app.ui.widgets.basics import STRETCH, Choice, button, column, label, restyle, row
from orcap_app.ui.widgets.table_view import PlainTable
from orcap_app.wording import count

_ROLES = {
    "date": "Date",
    "room": "Room",
    "service": "Service",
    "procedure": "Procedure",
    "description": "Its description",
    "urgency": "Elective or urgent",
    "scheduled": "Scheduled start",
    "in": "Into the room",
    "out": "Out of the room",
    "duration": "Or a duration",
    "booked": "Booked length",
}
_PREVIEW_ROWS = 8


class LogImport(QDialog):
    def __init__(self, parent: QWidget, sheet: LogSheet) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Case log: {sheet.table.path.name}")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(920, 480)
        self._sheet = sheet
        self.log: ReadLog | None = None
        headings, usual = sheet.header.cells, usual_columns(sheet.header)
        self.roles = {
            role: Choice(name, [(None, "Not in this log"), *enumerate(headings)]) for role, name in _ROLES.items()
        }
        self.unit = Choice(
            "Durations are in", [(None, "As headed, or minutes"), *((unit, unit.capitalize()) for unit in MINUTES_IN)]
        )
        self.order = Choice(
            "03/04 means", [(None, "As the dates show"), ("day-first", "3 April"), ("month-first", "March 4")]
        )
        grid = QGridLayout()
        for place, choice in enumerate([*self.roles.values(), self.unit, self.order]):
            grid.addWidget(label(choice.accessibleName(), wrap=False), place % 4, place // 4 * 2)
            grid.addWidget(choice, place % 4, place // 4 * 2 + 1)
            grid.setColumnStretch(place // 4 * 2 + 1, 1)
            choice.activated.connect(self._read)
        for role, choice in self.roles.items():
            choice.pick(usual.get(role))
        preview = PlainTable()
        preview.setAccessibleName("The first rows of the log")
        preview.show_table(
            Table("", headings, [[r[at] for at in range(len(headings))] for r in sheet.rows[:_PREVIEW_ROWS]])
        )
        self.status, self._bar = label(role="heading"), QProgressBar(textVisible=False)
        self.use = button("Use this log", self.accept, "primary")
        self.use.setDefault(True)
        private = label(
            "Only the matched columns are read, and no row of the log is stored in the study.", "muted", wrap=False
        )
        actions = row(private, STRETCH, button("Cancel", self.reject), self.use)
        self.setLayout(column(grid, preview, self.status, self._bar, STRETCH, actions, margin=14, spacing=10))
        self._worker = Worker(self)
        self._worker.done.connect(self._show)
        self._worker.failed.connect(self._fail)
        self._worker.progressed.connect(self._progress)
        self.finished.connect(self._worker.cancel)
        self._read()

    def _read(self) -> None:
        columns = {role: choice.value for role, choice in self.roles.items() if choice.value is not None}
        sheet, unit, order = self._sheet, self.unit.value, self.order.value
        self._worker.submit(lambda progress: read_log(sheet, columns, unit, order, progress))

    def _enter(self, text: str, log: ReadLog | None = None, working: bool = False) -> None:
        self.log = log
        self.status.setText(text)
        restyle(self.status, "invalid", log is None and not working)
        self.use.setEnabled(log is not None)
        self._bar.setVisible(working)

    def _progress(self, share: float) -> None:
        self._enter("Reading…", working=True)
        self._bar.setValue(round(100 * share))

    def _show(self, log: ReadLog) -> None:
        rest = f"{count(len(log.skipped), 'row')} cannot, and will be listed" if log.skipped else "no row is left out"
        self._enter(f"{count(len(log.log), 'case')} can be used; {rest}.", log)

    def _fail(self, error: Exception) -> None:
        ask = " Choose what 03/04 means." * isinstance(error, AmbiguousDates)
        self._enter(f"{error}{ask}" if isinstance(error, USER_ERRORS) else error_log.log(error))


def ask_for_log(parent: QWidget, use: Callable[[str, ReadLog], None]) -> None:
    """`use` is given the file's name and its cases."""
    path = dialogs.ask_open(parent, "Open a case log", dialogs.TABLES)
    with dialogs.reporting(parent):
        if path and (
            sheet := wait_for(parent, "Reading the log…", lambda progress: log_sheet(read_table(path, progress)))
        ):
            dialog = LogImport(parent, sheet)
            dialog.accepted.connect(lambda: use(path.name, dialog.log) if dialog.log else None)
            dialog.open()
