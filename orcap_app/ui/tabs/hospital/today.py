"""Today's rooms, cases and costs."""

from orcap_app.exhibits import day as days
from orcap_app.exhibits.fields import HOSPITAL
from orcap_app.planning.rooms.day import today
from orcap_app.progress import Progress
from orcap_app.study.cautions import day_cautions
from orcap_app.study.model import Study
from orcap_app.ui.page import Page, View, Work
from orcap_app.ui.session import Session
from orcap_app.ui.widgets.results import Rows


class TodayPage(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.form.section("Rooms", HOSPITAL, "rooms cases_per_room arrivals_per_day day_start current_reliability")
        cases = "case_mean_minutes case_sd_minutes case_distribution first_start_mean_minutes first_start_sd_minutes"
        self.form.section("Cases", HOSPITAL, cases)
        money = "margin_per_case regular_cost_per_hour overtime_premium_per_hour working_days_per_year currency"
        self.form.section("Money", HOSPITAL, money)

    def work(self, study: Study) -> Work:
        def run(progress: Progress) -> View:
            day = today(study.scenario.hospital)
            rows: Rows = [
                {"day": days.day_chart(day)},
                {"load": days.load_chart(day), "figures": days.day_figures(day)},
            ]
            return View(days.day_sentence(day), rows, list(day_cautions(day)))

        return run
