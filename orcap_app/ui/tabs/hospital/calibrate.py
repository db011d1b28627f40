"""Figures from a case log, and applying them to the scenario."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from PySide6.QtWidgets import QCheckBox, QWidget

from orcap_app.errors import InputError
from orcap_app.exhibits.inputs.fields import QUESTIONS, SHAPES
from orcap_app.exhibits.logs import case_log
from orcap_app.exhibits.logs.todays_lists import lists_tables, trend_sentence
from orcap_app.exhibits.plan.shift import backtest_table
from orcap_app.exhibits.reading import reading_table, rejected_table
from orcap_app.exhibits.table import Table
from orcap_app.files.logs.reader import ReadLog
from orcap_app.planning.blocks.findings import cases_per_room_to_cope
from orcap_app.planning.blocks.schedule import Blocks
from orcap_app.planning.logs.backtest import backtest
from orcap_app.planning.logs.calibration import Calibration
from orcap_app.planning.logs.predictability import Knowledge
from orcap_app.planning.logs.shift_log import ShiftLog
from orcap_app.progress import Progress, stage
from orcap_app.study.logged import GROUPS, TREND, lists_in, logged_figures, with_figures
from orcap_app.study.model import Study
from orcap_app.study.recommendation import recommend
from orcap_app.ui import dialogs
from orcap_app.ui.page import View, Work
from orcap_app.ui.session import Session
from orcap_app.ui.tabs.hospital.log_page import LogPage
from orcap_app.ui.widgets.basics import Choice, button, column, label, row
from orcap_app.ui.widgets.doubts import in_plain_words
from orcap_app.ui.widgets.results import Rows
from orcap_app.ui.widgets.tick_list import TickList
from orcap_app.wording import count

_INVITATION = (
    "Export a few months of cases from the scheduling system, as CSV or Excel. Times in and out of the room are enough "
    "to start; the date, room, scheduled start, service and procedure each tell more. No row of it is stored."
)


class _Measured(NamedTuple):
    calibration: Calibration
    knowledge: Knowledge
    figures: dict[str, Any]
    offered: set[str]


def _evening_backtest(study: Study, progress: Progress) -> dict[str, Table]:
    """Of the evening that the plan has, or would have, with this log applied."""
    with suppress(InputError):  # The Plan tab says why there is none.
        if test := recommend(study, stage(progress, 0.6, 0.9), allow_provisional=True).backtest:
            return {"evening": backtest_table(test)}
    return {}


def _as_before(names: Sequence[str], earlier: Collection[str]) -> Sequence[str]:
    """The ticks of the log that was applied last, if this one has the same names."""
    return [name for name in names if name in earlier] if earlier and set(earlier) <= set(names) else names


def _hours_in_use(study: Study) -> str:
    hours = f"{study.scenario.hospital.day_start} to {study.scenario.day_end}"
    return f"The log is measured against day lists from {hours}. Change those hours under Today."


class CalibratePage(LogPage[_Measured]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._apply = button("Apply these changes", self._apply_figures, "primary")
        self.form.add(self._apply)
        self.form.told(_hours_in_use)
        self._rooms, self._shift_services = TickList("Rooms for extra shifts"), TickList("Services for extra shifts")
        self._permitted = QWidget()
        self._permitted.setLayout(
            column(label("Who may work extra shifts", "heading"), row(self._rooms, self._shift_services), spacing=4)
        )
        self._permitted.setContentsMargins(0, 8, 0, 0)
        self._permitted.hide()
        self.form.add(self._permitted)
        for ticks in (self._rooms, self._shift_services):
            ticks.ticks_changed.connect(self.refresh)
        self.form.heading("Take from it")
        self._take = {name: QCheckBox(name) for name in GROUPS}
        for box in self._take.values():
            box.setChecked(True)
            box.clicked.connect(self.refresh)
            self.form.add(box)
        self.form.section("Reading it", QUESTIONS.grace_minutes, QUESTIONS.turnover_minutes)
        self._knowledge = Choice("The scheduler knows", [(None, "Whatever predicts best")])
        self._shape = Choice("Shape of case length", [(None, "The best fit"), *SHAPES])
        for choice in (self._knowledge, self._shape):
            self.form.labelled(choice.accessibleName(), choice)
            choice.activated.connect(self.refresh)
        self._services = button("Fill the services for Block time", self._fill_services)
        self.form.add(self._services)

    def mark(self, study: Study) -> str:
        return ""

    def use(self, name: str, read: ReadLog) -> None:
        known = Calibration(read.log).spreads
        self._knowledge.offer([(None, "Whatever predicts best"), *((key, case_log.KNOWLEDGE[key]) for key in known)])
        self._offer_ticks(read)
        super().use(name, read)

    def _offer_ticks(self, read: ReadLog) -> None:
        log, scenario = read.cases, self.session.study.scenario
        in_use = ShiftLog(Calibration(log.planned() if len(log.planned().timed) else log), log).rooms
        rooms_before = scenario.day_ends.rooms if scenario.day_ends else ()
        services_before = {name for pool in scenario.evening_pool for name, _ in pool.services}
        self._rooms.offer(sorted(log.room_names), _as_before(in_use, rooms_before))
        self._shift_services.offer(sorted(log.service_names), _as_before(log.service_names, services_before))
        self._rooms.setVisible(bool(log.room_names))
        self._shift_services.setVisible(bool(log.service_names))
        self._permitted.setVisible(bool(log.room_names or log.service_names))

    @property
    def _ticks(self) -> tuple[tuple[str, ...] | None, tuple[str, ...] | None]:
        """The rooms and the services. None where the log has no such column, or every service is ticked."""
        rooms, services = self._rooms, self._shift_services
        return rooms.ticked if rooms.count() else None, services.ticked if len(
            services.ticked
        ) < services.count() else None

    def inputs(self, study: Study) -> object:
        return super().inputs(study), self._knowledge.value, self._shape.value, self._wanted, self._ticks

    @property
    def _wanted(self) -> set[str]:
        return {path for name, paths in GROUPS.items() if self._take[name].isChecked() for path in paths}

    def work(self, study: Study) -> Work[_Measured]:
        read, selection, knows, chosen = self.read, self.selection, self._knowledge.value, self._shape.value
        wanted, remarks, ticks = self._wanted, self.reading_notes, self._ticks

        def run(progress: Progress) -> View[_Measured]:
            if read is None:
                return View("Open a case log to measure your hospital instead of guessing.", [{"about": _INVITATION}])
            found = Calibration(
                selection.of(read.cases), study.questions.grace_minutes, study.questions.turnover_minutes
            )
            knowledge = knows if knows in found.spreads else found.best_knowledge
            shape = chosen or found.best_shape(knowledge)
            source = ShiftLog(found, replace(selection, services=(), elective=False).of(read.cases), *ticks)
            offered, lists = logged_figures(source, study.scenario, knowledge, shape), lists_in(source, study.scenario)
            figures = {path: value for path, value in offered.items() if path in wanted}
            progress(0.5)
            test = backtest(found, knowledge, shape)
            trend, outlook = offered.get(TREND), study.scenario.outlook
            rows: Rows = [
                *({"lists": table} for table in lists_tables(lists)),
                {"trend": trend_sentence(trend, outlook.growth_per_year if outlook else None)} if trend else {},
                {"measured": case_log.log_table(found), "changes": case_log.changes_table(study, figures)},
                {
                    "lengths": case_log.lengths_chart(found, knowledge),
                    "spreads": case_log.spreads_table(found, knowledge),
                },
                _evening_backtest(with_figures(study, figures), progress),
                {"backtest": case_log.backtest_table(test)}
                if test
                else {"about": "There are too few cases to try timetables on."},
                {"reading": reading_table(in_plain_words(read.reading))},
                {"skipped": rejected_table(read.skipped)} if read.skipped else {},
            ]
            notes = [
                *remarks,
                *case_log.log_cautions(found),
                *case_log.planning_cautions(lists, study.scenario, offered),
            ]
            return View(case_log.log_sentence(found), rows, notes, _Measured(found, knowledge, figures, set(offered)))

        return run

    def present(self, view: View[_Measured] | None) -> None:
        measured = view.result if view else None
        self._apply.setEnabled(bool(measured and measured.figures))
        self._services.setEnabled(measured is not None)
        for name, box in self._take.items() if view else ():
            box.setEnabled(bool(measured and measured.offered.intersection(GROUPS[name])))

    def _apply_figures(self) -> None:
        self.session.edit(with_figures(self.session.study, self.result.figures), "Apply the case log")
        dialogs.announce(self, "The hospital now has the log's figures. Costs and margins are still as they were.")

    def _fill_services(self) -> None:
        with dialogs.reporting(self):
            services = self.result.calibration.services(self.result.knowledge)
            study = self.session.study.with_value("scenario.service", services, "logged")
            now = study.scenario.hospital.cases_per_room
            if (needed := cases_per_room_to_cope(Blocks(study.scenario.hospital, services)) or now) > now:
                question = (
                    f"A room takes whole cases, up to the time of {now} average ones. That is too short a day for some "
                    "services' blocks to hold the cases that the log shows were done, so their backlog would grow."
                )
                raised = f"Allow {needed} cases a room"
                if (choice := dialogs.choose(self, question, raised, f"Keep {now}")) is None:
                    return
                if choice == raised:
                    study = study.with_value("scenario.hospital.cases_per_room", needed, "logged")
            self.session.edit(study, "Fill the services")
            dialogs.announce(self, f"Block time now has the log's {count(len(services), 'service')}.")
