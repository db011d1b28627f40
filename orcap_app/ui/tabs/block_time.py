"""The Block time tab: waits with and without the wait list, and blocks to move."""

from dataclasses import replace

from orcap_app.exhibits.inputs.field import Field
from orcap_app.exhibits.inputs.fields import HOSPITAL, QUESTIONS, SERVICE
from orcap_app.exhibits.rooms import blocks
from orcap_app.exhibits.rooms.day import backlog_note
from orcap_app.exhibits.rooms.lists import papers_hours_note
from orcap_app.planning.blocks.findings import Reallocation, reallocate, wait_list_findings
from orcap_app.planning.blocks.schedule import blocks_of
from orcap_app.planning.sources import WEEKDAYS
from orcap_app.progress import Progress
from orcap_app.study.model import Study
from orcap_app.ui.page import Page, Result, View, Work
from orcap_app.ui.session import Session
from orcap_app.ui.widgets.basics import button
from orcap_app.ui.widgets.grid import Column, Grid
from orcap_app.ui.widgets.results import Rows

_PATH = "scenario.service"


class _ServicesPage(Page[Result]):
    form_width = 78

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        short = {
            SERVICE.arrivals_per_day: "Cases",
            SERVICE.case_mean_minutes: "Mean",
            SERVICE.case_sd_minutes: "Spread",
        }
        columns = [Column(SERVICE.name), *(Column(replace(field, label=text)) for field, text in short.items())]
        columns += [
            Column(Field(day, "count", "Rooms held on this weekday.", path=f"block_rooms.{at}"))
            for at, day in enumerate(WEEKDAYS)
        ]
        self.form.heading("Services and their blocks")
        self.form.add(Grid(session, "service", _PATH, [*columns, Column(SERVICE.wait_list_use)], self._new_service))
        self.form.hint(
            "Cases are per day, their mean and spread are minutes, and the weekdays are rooms held. "
            "To fill the table from a case log, load one on the Hospital tab."
        )
        self.form.section("The rooms", HOSPITAL.rooms, HOSPITAL.cases_per_room, HOSPITAL.case_mean_minutes)
        self.form.section("The simulation", QUESTIONS.simulated_days, QUESTIONS.seed)

    def _new_service(self, name: str) -> dict[str, object]:
        scenario = self.session.study.scenario
        hospital = scenario.hospital
        free = [hospital.rooms > sum(s.block_rooms[day] for s in scenario.service) for day in range(len(WEEKDAYS))]
        return {
            "name": name,
            "arrivals_per_day": 0.8 * hospital.cases_per_room,
            "case_mean_minutes": hospital.case_mean_minutes,
            "case_sd_minutes": hospital.case_sd_minutes,
            "block_rooms": tuple(map(int, free)),
        }

    def inputs(self, study: Study) -> object:
        return (study.scenario.hospital, study.scenario.service, study.questions.simulated_days, study.questions.seed)


class WaitsPage(_ServicesPage[None]):
    def work(self, study: Study) -> Work[None]:
        days, seed = study.questions.simulated_days, study.questions.seed

        def run(progress: Progress) -> View[None]:
            found = wait_list_findings(blocks_of(study.scenario), days, seed, progress)
            rows: Rows = [
                {"chart": blocks.use_chart(found)},
                {"waits": blocks.waits_table(found)},
                {"rooms": blocks.compared_rooms_table(found)},
            ]
            notes = [*blocks.run_cautions(found.blocks, days), *papers_hours_note(study.scenario)]
            return View(blocks.findings_sentence(found, study.scenario), rows, notes)

        return run


class MovesPage(_ServicesPage[Reallocation]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._apply = button("Make these moves", self._move, "primary")
        self.form.heading("The suggestion")
        self.form.add(self._apply)

    def _move(self) -> None:
        self.session.edit(self.session.study.with_value(_PATH, self.result.blocks.services), "Move blocks")

    def work(self, study: Study) -> Work[Reallocation]:
        def run(progress: Progress) -> View[Reallocation]:
            if not study.scenario.service:
                return View("Add the services and their blocks first.")
            found = reallocate(
                blocks_of(study.scenario), study.questions.simulated_days, study.questions.seed, progress
            )
            rows: Rows = [
                {"moves": blocks.moves_table(found)} if found.confirmed else {},
                {"waits": blocks.reallocation_table(found)},
            ]
            return View(blocks.reallocation_sentence(found), rows, backlog_note(study.scenario), found)

        return run

    def present(self, view: View[Reallocation] | None) -> None:
        self._apply.setEnabled(bool(view and view.result and view.result.confirmed))


PAGES = {"Waits": WaitsPage, "Move blocks": MovesPage}
