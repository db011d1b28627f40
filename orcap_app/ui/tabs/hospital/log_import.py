"""Opening a case log: its columns matched over a preview, with how it was read."""

from collections.abc import Callable
from typing import cast

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QGridLayout, QProgressBar, QWidget

from orcap_app.errors import InputError
from orcap_app.exhibits.reading import reading_table, rejected_table
from orcap_app.exhibits.table import Table
from orcap_app.files.logs.columns import LogColumns, columns_named, log_records
from orcap_app.files.logs.local_time import TIME_ZONE
from orcap_app.files.logs.matching import match_columns
from orcap_app.files.logs.reader import ReadLog, read_log
from orcap_app.files.tables.datetimes import DateOrder
from orcap_app.files.tables.durations import MINUTES_IN
from orcap_app.files.tables.reader import read_table
from orcap_app.files.tables.records import Records, name_of
from orcap_app.files.tables.rows import TableFile
from orcap_app.files.tables.zones import zone_named
from orcap_app.progress import Progress
from orcap_app.ui import dialogs
from orcap_app.ui.jobs import Worker, wait_for
from orcap_app.ui.widgets.basics import STRETCH, button, column, label, restyle, row, say
from orcap_app.ui.widgets.doubts import (
    DATES,
    SHEET,
    TAKE_PROPOSAL,
    UNIT,
    Doubts,
    WholeChoice,
    in_plain_words,
    plain_refusals,
)
from orcap_app.ui.widgets.table_view import tabbed_tables
from orcap_app.wording import count

_ROLES = {
    "date": "Date",
    "room": "Room",
    "site": "Site",
    "service": "Service",
    "case": "Case number",
    "in": "Into the room",
    "out": "Out of the room",
    "duration": "Or time in the room",
    "scheduled": "Scheduled start",
    "scheduled_end": "Scheduled end",
    "booked": "Booked length",
    "procedure": "Procedure",
    "description": "Procedure's description",
    "urgency": "Elective or urgent",
    "status": "Done or cancelled",
}
_PREVIEW_ROWS, _ROLES_A_COLUMN = 7, 5
_NOTHING = Table("", ("",), [])
_Attempt = tuple[LogColumns, ReadLog | InputError]


class LogImport(QDialog):
    def __init__(self, parent: QWidget, table: TableFile) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Case log: {table.path.name}")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(980, 600)
        self._table, self._sheet, self._stated = table, "", dict[str, int | None]()
        self._records: Records | None = None
        self.log: ReadLog | None = None
        self.roles = {role: WholeChoice(name) for role, name in _ROLES.items()}
        self._doubts = Doubts(table, self._read)
        grid = QGridLayout()
        self._doubts.offer(UNIT, tuple(MINUTES_IN))
        for place, (role, choice) in enumerate(self.roles.items()):
            across, down = divmod(place, _ROLES_A_COLUMN)
            grid.addWidget(label(choice.accessibleName(), wrap=False), down, 2 * across)
            grid.addWidget(choice, down, 2 * across + 1)
            grid.setColumnStretch(2 * across + 1, 1)
            choice.activated.connect(lambda _, role=role: self._state(role))
        tabs, (self._preview, self._how, self._left_out) = tabbed_tables(
            ("The file", "How it was read", "Rows not used"), _PREVIEW_ROWS
        )
        self.status = label(role="heading")
        self._notes = label(role="notes")
        self._proposal: dict[str, int | None] = {}
        self._take = button(TAKE_PROPOSAL, self._take_proposal, "primary")
        self._bar = QProgressBar(textVisible=False)
        self.use = button("Use this log", self.accept, "primary")
        self.use.setDefault(True)
        private = label(
            "Only the columns chosen above are read, and no row of the log is stored in the study.", "muted", wrap=False
        )
        offer, which = row(self._take, STRETCH), label("Which column of the file holds each of these?", "muted")
        actions = row(private, STRETCH, button("Cancel", self.reject), self.use)
        self.setLayout(
            column(
                self.status,
                self._notes,
                offer,
                self._bar,
                self._doubts,
                which,
                grid,
                tabs,
                actions,
                margin=14,
                spacing=8,
            )
        )
        self._worker = Worker(self)
        self._worker.done.connect(self._show)
        self._worker.failed.connect(lambda error: self._enter(self._doubts.explain(error)))
        self._worker.progressed.connect(self._progress)
        self.finished.connect(self._worker.cancel)
        self._read()

    def _state(self, role: str) -> None:
        """A column has one role, so the latest choice takes it from an earlier one."""
        chosen = self.roles[role].value
        self._stated = {other: at for other, at in self._stated.items() if at is None or at != chosen} | {role: chosen}
        self._read()

    def _take_proposal(self) -> None:
        self._stated |= self._proposal
        self._read()

    def _open_sheet(self) -> Records:
        if self._records is None or self._sheet != (self._doubts.answer(SHEET) or ""):
            self._records, self._sheet, self._stated = None, self._doubts.answer(SHEET) or "", {}
            self._records = records = log_records(self._table, sheet=self._sheet)
            headings = records.header.cells
            self._preview.show_table(
                Table("", headings, [[r[at] for at in range(len(headings))] for r in records.rows[:_PREVIEW_ROWS]])
            )
            for choice in self.roles.values():
                choice.offer([(None, "Not in this log"), *((at, name_of(records, at)) for at in range(len(headings)))])
        return self._records

    def _read(self) -> None:
        try:
            records = self._open_sheet()
            stated = columns_named(records, self._doubts.columns) | self._stated
        except InputError as error:
            self._worker.cancel()
            self._proposal = {}
            self._enter(self._doubts.explain(error))
            return
        unit, order = self._doubts.answer(UNIT), cast(DateOrder | None, self._doubts.answer(DATES))
        zone = zone_named(name) if (name := self._doubts.answer(TIME_ZONE)) else None

        def read(progress: Progress) -> _Attempt:
            progress(0)
            columns = match_columns(records, stated)
            try:
                return columns, read_log(records, columns, unit, order, progress, zone)
            except InputError as refusal:
                return columns, refusal

        self._worker.submit(read)

    def _enter(self, text: str, log: ReadLog | None = None, working: bool = False) -> None:
        self.log = log
        self.status.setText(text)
        restyle(self.status, "invalid", log is None and not working)
        say(self._notes, "\n".join(map(self._doubts.advise, log.reading.warnings[:4])) if log else "")
        self._how.show_table(reading_table(in_plain_words(log.reading)) if log else _NOTHING)
        self._left_out.show_table(rejected_table(log.skipped) if log else _NOTHING)
        self.use.setEnabled(log is not None)
        self._take.setVisible(bool(self._proposal) and not working)
        self._bar.setVisible(working)

    def _progress(self, share: float) -> None:
        self._enter("Reading…", working=True)
        self._bar.setValue(round(100 * share))

    def _show(self, attempt: _Attempt) -> None:
        columns, log = attempt
        self._proposal = columns.proposal
        for role, choice in self.roles.items():
            choice.pick(columns.at.get(role))
        if isinstance(log, InputError):
            self._enter(self._doubts.explain(log))
            return
        for flag, options in log.reading.open_flags.items():
            self._doubts.offer(flag, options)
        rest = f"{count(len(log.skipped), 'row')} cannot" if log.skipped else "no row is left out"
        self._enter(f"{count(len(log.log), 'case')} can be used; {rest}.", log)


def ask_for_log(parent: QWidget, use: Callable[[str, ReadLog], None]) -> None:
    """`use` is given the file's name and its cases."""
    path = dialogs.ask_open(parent, "Open a case log", dialogs.TABLES)
    with dialogs.reporting(parent), plain_refusals():
        if path and (table := wait_for(parent, "Reading the log…", lambda progress: read_table(path, progress))):
            dialog = LogImport(parent, table)
            dialog.accepted.connect(lambda: use(path.name, dialog.log) if dialog.log else None)
            dialog.open()
