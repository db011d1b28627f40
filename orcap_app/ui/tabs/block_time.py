"""Block time: waits with and without the wait list, and blocks to move."""

from dataclasses import replace

from orcap_app.exhibits.inputs.field import Field
from orcap_app.exhibits.inputs.fields import QUESTIONS, SERVICE
from orcap_app.exhibits.rooms import blocks
from orcap_app.exhibits.rooms.lists import papers_hours_note
from orcap_app.planning.blocks.findings import Reallocation, reallocate, wait_list_findings
from orcap_app.planning.blocks.schedule import blocks_of
from orcap_app.planning.sources import WEEKDAYS
from orcap_app.progress import Progress, stage
from orcap_app.study.model import Study
from orcap_app.ui.page import Page, View, Work
from orcap_app.ui.session import Session
from orcap_app.ui.widgets.basics import button, label, say
from orcap_app.ui.widgets.grid import Column, Grid
from orcap_app.ui.widgets.results import Rows

_PATH = "scenario.service"


def _moves(found: Reallocation) -> Rows:
    return [
        {"moves": blocks.moves_table(found)} if found.confirmed else {},
        {"after": blocks.reallocation_table(found)},
    ]


class BlockTimePage(Page[Reallocation]):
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
            "To fill the table from a case log, open one under Hospital."
        )
        self._apply = button("Make these moves", self._move)
        self._suggestion = label()
        self.form.heading("Moving blocks")
        self.form.add(self._suggestion)
        self.form.add(self._apply)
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

    def _move(self) -> None:
        self.session.edit(self.session.study.with_value(_PATH, self.result.blocks.services), "Move blocks")

    def work(self, study: Study) -> Work[Reallocation]:
        days, seed = study.questions.simulated_days, study.questions.seed

        def run(progress: Progress) -> View[Reallocation]:
            schedule = blocks_of(study.scenario)
            found = wait_list_findings(schedule, days, seed, stage(progress, 0, 0.7))
            moved = reallocate(schedule, days, seed, stage(progress, 0.7, 1)) if study.scenario.service else None
            rows: Rows = [
                {"chart": blocks.use_chart(found)},
                {"waits": blocks.waits_table(found)},
                {"rooms": blocks.compared_rooms_table(found)},
                *(_moves(moved) if moved else ()),
            ]
            notes = [*blocks.run_cautions(found.blocks, days), *papers_hours_note(study.scenario)]
            return View(blocks.findings_sentence(found, study.scenario), rows, notes, moved)

        return run

    def present(self, view: View[Reallocation] | None) -> None:
        say(self._suggestion, blocks.reallocation_sentence(view.result) if view and view.result else "")
        self._apply.setEnabled(bool(view and view.result and view.result.confirmed))
