"""A later case log set against the agreed terms."""

from orcap_app.exhibits.logs import audit as exhibits
from orcap_app.exhibits.logs import audit_basis as basis
from orcap_app.exhibits.reading import rejected_table
from orcap_app.files.logs.reader import ReadLog
from orcap_app.files.shift_column import marked_rows, marking_columns
from orcap_app.planning.logs.audit import Audit, audit
from orcap_app.planning.logs.finding_lists import Scope
from orcap_app.progress import Progress
from orcap_app.report.audit_page import audit_page
from orcap_app.study.model import Study
from orcap_app.study.offers.agreement import terms_to_audit
from orcap_app.ui.page import View, Work
from orcap_app.ui.printing import PrintButtons
from orcap_app.ui.session import Session
from orcap_app.ui.tabs.hospital.log_page import LogPage
from orcap_app.ui.tabs.recommendation import ShiftChoice
from orcap_app.ui.widgets.basics import Choice, label
from orcap_app.ui.widgets.results import Rows
from orcap_app.ui.widgets.tick_list import TickList

_TIMETABLE, _ROOMS = ("timetable", ""), ("rooms", "")


def _rows(found: Audit, read: ReadLog) -> Rows:
    place, any_left_out = read.records.place, bool(found.found.left_out)
    return [
        {"table": exhibits.audit_table(found)},
        {"told": basis.how_told(found)},
        {"weeks": exhibits.weeks_chart(found)} if found.weeks else {},
        {"rule": exhibits.rule(found.agreement)},
        {"breaches": exhibits.breaches_table(found)} if found.breaches else {},
        {"left out": basis.left_out_table(found, place)} if any_left_out else {},
        {"rows left out": basis.left_out_rows_table(found, place)} if any_left_out else {},
        {"skipped": rejected_table(read.skipped)} if read.skipped else {},
    ]


class AuditPage(LogPage[Audit]):
    filters_cases = False

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._told_by = Choice("Find them by", [(_TIMETABLE, "The agreed timetable")])
        self._told_by.setEnabled(False)
        self._told_by.activated.connect(self._offer_ticks)
        self._tickable: dict[tuple[str, str], list[str]] = {}
        self._ticks = TickList("Which are the shift's")
        self._ticks.ticks_changed.connect(self.refresh)
        self._ticks.hide()
        self._shift = ShiftChoice(self.refresh)
        self._terms = label(role="muted")
        self._buttons = PrintButtons(lambda: audit_page(session.study, self.result))
        self.form.heading("The shift's lists")
        self.form.labelled("Find them by", self._told_by)
        self.form.add(self._ticks)
        self.form.heading("The promise")
        self.form.part(lambda study: study.has_optional_kinds).labelled("Shift", self._shift)
        self.form.add(self._terms)
        self.form.heading("One page")
        self.form.add(self._buttons)

    def use(self, name: str, read: ReadLog) -> None:
        columns = {("column", heading): values for heading, values in marking_columns(read.records).items()}
        # Shorter names first, so that room 2 comes before room 10.
        self._tickable = {_ROOMS: sorted(read.log.room_names, key=lambda room: (len(room), room)), **columns}
        ways = [(_TIMETABLE, "The agreed timetable"), (_ROOMS, "Their rooms")]
        self._told_by.offer([*ways, *((way, f"The column “{way[1]}”") for way in columns)])
        self._told_by.pick(_TIMETABLE)
        self._told_by.setEnabled(True)
        self._ticks.clear()
        self._ticks.hide()
        super().use(name, read)

    def _offer_ticks(self) -> None:
        names = self._tickable.get(self._told_by.value, [])
        self._ticks.offer(names, ())
        self._ticks.setVisible(bool(names))
        self.refresh()

    def follow(self, study: Study) -> None:
        self._shift.offer_kinds(list(study.agreements) or study.permitted_kinds)
        kind = self._shift.value
        self._terms.setText(exhibits.agreement_sentence(study.agreements.get(kind) if kind else None))

    def inputs(self, study: Study) -> object:
        return super().inputs(study), self._told_by.value, self._ticks.ticked, self._shift.value

    def work(self, study: Study) -> Work[Audit]:
        read, period, remarks = self.read, self.selection, self.reading_notes
        way, ticked, kind = self._told_by.value, self._ticks.ticked, self._shift.value
        _, heading = way

        def run(progress: Progress) -> View[Audit]:
            if read is None:
                words = "Once the shift runs, open the hospital's whole case log to see whether the promise is kept."
                return View(words, [{"rule": exhibits.rule()}])
            if way != _TIMETABLE and not ticked:
                return View(f"Tick what marks the shift under “{heading}”." if heading else "Tick the shift's rooms.")
            marked = marked_rows(read.records, heading, ticked) if heading else None
            scope = Scope(marked, ticked if way == _ROOMS else (), period.first_day, period.last_day)
            found = audit(read.cases, terms_to_audit(study, kind, progress), scope, study.agreements.values())
            return View(exhibits.audit_sentence(found), _rows(found, read), [*basis.cautions(found), *remarks], found)

        return run

    def present(self, view: View[Audit] | None) -> None:
        self._buttons.setEnabled(bool(view and view.result))
