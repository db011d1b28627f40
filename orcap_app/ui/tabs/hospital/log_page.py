"""What the two pages that read a case log share: opening it, and choosing among its cases."""

from datetime import date

from PySide6.QtCore import QDate
from PySide6.QtWidgets import QCheckBox, QDateEdit

from orcap_app.files.logs.reader import ReadLog
from orcap_app.planning.logs.case_log import Selection
from orcap_app.study.model import Study
from orcap_app.ui.page import Page, Result
from orcap_app.ui.session import Session
from orcap_app.ui.tabs.hospital.log_import import ask_for_log
from orcap_app.ui.widgets.basics import Choice, button, label, say
from orcap_app.ui.widgets.doubts import without_flags
from orcap_app.wording import count


class LogPage(Page[Result]):
    """The log lives only as long as the page: it is never part of the study."""

    filters_cases = True
    """Whether cases can be left out by their service, room or urgency, and not only by their day."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.read: ReadLog | None = None
        self._name = label(role="muted")
        self._service, self._room = Choice("Service"), Choice("Room")
        self._period = QDateEdit(), QDateEdit()
        self.form.heading("The log")
        self.form.add(button("Open a case log…", lambda: ask_for_log(self, self.use), "primary"))
        self.form.add(self._name)
        self._name.hide()
        for choice in (self._service, self._room):
            if self.filters_cases:
                self.form.labelled(choice.accessibleName(), choice)
            choice.activated.connect(self.refresh)
            choice.setEnabled(False)
        self._elective = QCheckBox("Elective cases only")
        self._elective.setChecked(self.filters_cases)
        self._elective.clicked.connect(self.refresh)
        self._elective.hide()
        self.form.add(self._elective)
        for name, day in zip(("From", "To"), self._period, strict=True):
            day.setDisplayFormat("d MMM yyyy")
            day.setCalendarPopup(True)
            day.setSpecialValueText("Any day")
            day.setDate(day.minimumDate())
            day.setEnabled(False)
            day.dateChanged.connect(self.refresh)
            self.form.labelled(name, day)

    def use(self, name: str, read: ReadLog) -> None:
        # With no log in hand, the date fields can be reset without each change starting a computation.
        self.read, log = None, read.log
        say(self._name, name)
        self._elective.setVisible(self.filters_cases and not log.elective.all())
        for choice, names in ((self._service, log.service_names), (self._room, log.room_names)):
            choice.offer([((), "All"), *(((own,), own) for own in sorted(names))])
            choice.pick(())
            choice.setEnabled(bool(names))
        days = log.day[log.day >= 0]
        for edit, pick in zip(self._period, (min, max), strict=True):
            edit.setEnabled(len(days) > 0)
            day = date.fromordinal(int(pick(days))) if len(days) else None
            edit.setDate(QDate(day.year, day.month, day.day) if day else edit.minimumDate())
        self._whole = [edit.date() for edit in self._period]
        self.read = read
        self.refresh()

    @property
    def selection(self) -> Selection:
        if self.read is None:
            return Selection()
        first, last = (
            None if edit.date() == whole else date(edit.date().year(), edit.date().month(), edit.date().day())
            for edit, whole in zip(self._period, self._whole, strict=True)
        )
        return Selection(self._service.value, self._room.value, first, last, self._elective.isChecked())

    @property
    def reading_notes(self) -> list[str]:
        if self.read is None:
            return []
        unplanned, skipped = int((~self.read.log.elective).sum()), len(self.read.skipped)
        fate = "left out" if self._elective.isChecked() else "counted"
        return [
            *[f"{count(unplanned, 'case is', 'cases are')} not elective, and {fate}."]
            * bool(unplanned and self.filters_cases),
            *[f"{count(skipped, 'row')} not used; see the last table."] * bool(skipped),
            *map(without_flags, self.read.reading.warnings),
        ]

    def inputs(self, study: Study) -> object:
        return study, id(self.read), self.selection
