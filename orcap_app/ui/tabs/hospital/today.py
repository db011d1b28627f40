"""Today's rooms, cases and costs."""

from orcap_app.exhibits.inputs.fields import HOSPITAL, NEED, PRINTING
from orcap_app.exhibits.rooms import day as days
from orcap_app.exhibits.rooms import lists
from orcap_app.planning.rooms.day import today
from orcap_app.planning.rooms.day_lists import day_lists
from orcap_app.progress import Progress
from orcap_app.study.cautions.general import day_cautions
from orcap_app.study.cautions.slips import slips
from orcap_app.study.model import Study
from orcap_app.ui.page import Page, View, Work
from orcap_app.ui.session import Session
from orcap_app.ui.tabs.recommendation import has_plan
from orcap_app.ui.widgets.results import Rows


def pays_by_hours(study: Study) -> bool:
    return study.scenario.hospital.day_lists == "hours"


def _lists_view(study: Study) -> View[None]:
    own = day_lists(study.scenario)
    rows: Rows = [{"ends": lists.ends_chart(own)}, {"lists": lists.lists_figures(own)}]
    return View(lists.lists_sentence(own), rows, list(slips(study.scenario)))


class TodayPage(Page[None]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.form.section("", HOSPITAL.name)
        self.form.section("Rooms", HOSPITAL.rooms, HOSPITAL.arrivals_per_day, HOSPITAL.current_reliability)
        self.form.section("Day lists", HOSPITAL.day_start, HOSPITAL.day_end, HOSPITAL.day_lists)
        self.form.part(lambda study: not pays_by_hours(study)).section("", HOSPITAL.cases_per_room)
        self.form.section("", HOSPITAL.weekdays, HOSPITAL.lists_a_week, HOSPITAL.day_use)
        self.form.part(has_plan).section("", NEED.fullest_day_rooms)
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
        self.form.section("Printing", PRINTING.paper)

    def work(self, study: Study) -> Work[None]:
        def run(progress: Progress) -> View[None]:
            if pays_by_hours(study):
                return _lists_view(study)
            day = today(study.scenario.hospital)
            rows: Rows = [
                {"day": days.day_chart(day)},
                {"load": days.load_chart(day), "figures": days.day_figures(day)},
            ]
            backlog = days.backlog_note(study.scenario)
            notes = [
                *slips(study.scenario),
                *day_cautions(day),
                *lists.unpaid_hours_note(study.scenario, day),
                *backlog,
            ]
            return View(days.day_sentence(day, backlog=bool(backlog)), rows, notes)

        return run
