"""Today's rooms, cases and costs."""

from orcap_app.exhibits.inputs.fields import HOSPITAL
from orcap_app.exhibits.rooms import day as days
from orcap_app.planning.rooms.day import today
from orcap_app.progress import Progress
from orcap_app.study.cautions.general import day_cautions
from orcap_app.study.cautions.slips import slips
from orcap_app.study.model import Study
from orcap_app.ui.page import Page, View, Work
from orcap_app.ui.session import Session
from orcap_app.ui.widgets.results import Rows


class TodayPage(Page[None]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.form.section(
            "Rooms",
            HOSPITAL.rooms,
            HOSPITAL.cases_per_room,
            HOSPITAL.arrivals_per_day,
            HOSPITAL.day_start,
            HOSPITAL.day_end,
            HOSPITAL.current_reliability,
        )
        self.form.section(
            "Cases",
            HOSPITAL.case_mean_minutes,
            HOSPITAL.case_sd_minutes,
            HOSPITAL.case_distribution,
            HOSPITAL.first_start_mean_minutes,
            HOSPITAL.first_start_sd_minutes,
            HOSPITAL.unplanned_minutes_per_room,
        )
        self.form.section(
            "Money",
            HOSPITAL.margin_per_case,
            HOSPITAL.regular_cost_per_hour,
            HOSPITAL.overtime_premium_per_hour,
            HOSPITAL.working_days_per_year,
            HOSPITAL.currency,
        )

    def work(self, study: Study) -> Work[None]:
        def run(progress: Progress) -> View[None]:
            day = today(study.scenario.hospital)
            rows: Rows = [
                {"day": days.day_chart(day)},
                {"load": days.load_chart(day), "figures": days.day_figures(day)},
            ]
            backlog = days.backlog_note(study.scenario)
            notes = [*slips(study.scenario), *day_cautions(day), *backlog]
            return View(days.day_sentence(day, backlog=bool(backlog)), rows, notes)

        return run
