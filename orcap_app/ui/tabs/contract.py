"""The Contract tab: the terms, their rivals, and who would accept them."""

from datetime import date

from PySide6.QtCore import Qt

from orcap_app.exhibits import contract
from orcap_app.exhibits.day import day_chart
from orcap_app.exhibits.fields import CATEGORY, EXPANSION, QUESTIONS
from orcap_app.exhibits.verdict import negotiation_note, verdict
from orcap_app.planning.expansion.outcome import PaperOutcome
from orcap_app.planning.rooms.day import Day
from orcap_app.planning.rooms.evening import Evening
from orcap_app.progress import Progress
from orcap_app.study.agreement import agreement_of
from orcap_app.study.cautions import cautions
from orcap_app.study.model import Study
from orcap_app.study.recommendation import Recommendation, recommend
from orcap_app.ui import dialogs
from orcap_app.ui.page import Page, Result, View, Work
from orcap_app.ui.session import Session
from orcap_app.ui.tabs.categories import FIXED_BONUS, category_grid
from orcap_app.ui.tabs.simulation_check import check_button
from orcap_app.ui.widgets.basics import button, label, row
from orcap_app.ui.widgets.results import Rows

_PROMISE = QUESTIONS.promised_reliability


class RecommendationPage(Page[Result]):
    """A page about the study's recommendation."""

    def describe(self, answer: Recommendation, progress: Progress) -> View[Result]:
        """Runs off the interface thread."""
        raise NotImplementedError

    def work(self, study: Study) -> Work[Result]:
        return lambda progress: self.describe(recommend(study, progress), progress)


class TermsPage(RecommendationPage[Recommendation]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.form.section(
            "The extra rooms",
            EXPANSION.rooms,
            EXPANSION.cases_per_room,
            EXPANSION.arrivals_per_day,
            EXPANSION.evening_start,
            EXPANSION.profit_polynomial,
        )
        self.form.section("Negotiate", QUESTIONS.promised_reliability)
        self.form.add(category_grid(session, CATEGORY.staff_per_room, FIXED_BONUS))
        self._back = button("Back to the best terms", self._stop_negotiating)
        self._check = check_button(self, self._evening)
        self._agree = button("Record as agreed", self._record)
        self.form.add(self._back)
        self.form.heading("Then")
        self.form.add(row(self._check, self._agree))
        self.results.chart("chart").least_height = 250
        plot = self.results.chart("chart").plot
        plot.setCursor(Qt.CursorShape.SplitHCursor)
        plot.picked.connect(lambda x, y: session.set(_PROMISE.path, min(max(round(x, 2), 0.01), 0.99), _PROMISE.label))

    def _evening(self) -> Day | Evening:
        found = self.result.planned.evening if self.result.planned else self.result.evening
        assert found is not None
        return found

    def _stop_negotiating(self) -> None:
        study = self.session.study
        questions = study.questions.changed(promised_reliability=None, fixed_bonuses=())
        self.session.edit(study.changed(questions=questions), "Back to the best terms")

    def _record(self) -> None:
        study = self.session.study.changed(agreement=agreement_of(self.result, date.today()))
        self.session.edit(study, "Record as agreed")
        dialogs.announce(self, "These terms are recorded as agreed. Audit them later on the Hospital tab.")

    def describe(self, answer: Recommendation, progress: Progress) -> View[Recommendation]:
        rows: Rows = [{"chart": contract.contract_chart(answer, answer.outcome.by_promise(progress))}]
        if terms := answer.contract:
            rows = [
                *rows,
                {"terms": contract.terms_table(answer, terms)},
                {"money": contract.money_table(answer, terms)},
            ]
        return View(verdict(answer), rows, [*negotiation_note(answer), *cautions(answer)], answer)

    def present(self, view: View[Recommendation] | None) -> None:
        asked = self.session.study.questions
        self._back.setEnabled(asked.promised_reliability is not None or bool(asked.fixed_bonuses))
        for action in (self._check, self._agree):
            action.setEnabled(bool(view and self.result.evening))
        if view and self.result.contract:
            self.form.sliders[_PROMISE.path].setValue(round(100 * self.result.contract.reliability))


class ComparePage(RecommendationPage[None]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.form.section(
            "The extra rooms",
            EXPANSION.rooms,
            EXPANSION.cases_per_room,
            EXPANSION.arrivals_per_day,
            EXPANSION.evening_start,
        )

    def describe(self, answer: Recommendation, progress: Progress) -> View[None]:
        evening = {"day": day_chart(answer.evening, "A full evening on these terms")} if answer.evening else {}
        rows: Rows = [
            {"rivals": contract.rivals_table(answer)},
            {"slopes": contract.slopes_table(best)} if isinstance(best := answer.best, PaperOutcome) else {},
            {"curve": contract.curve_note(best)} if isinstance(best, PaperOutcome) else {},
            evening,
        ]
        return View(contract.rivals_sentence(answer), rows)


class AcceptancePage(RecommendationPage[None]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.results.chart("chart").least_height = 220
        self.form.section("Win a share", QUESTIONS.share_to_win)
        self.form.section("Or fill the rota", QUESTIONS.evenings_a_week)
        self.form.add(category_grid(session, CATEGORY.staff_per_room, CATEGORY.headcount))
        self.form.add(label("A category that was not surveyed is won at its typed utility.", "muted"))

    def describe(self, answer: Recommendation, progress: Progress) -> View[None]:
        if not answer.surveys:
            return View("This page needs individual rankings. Collect them on the Survey tab.")
        share = answer.study.questions.share_to_win
        winning = answer.winning(dict.fromkeys(answer.surveys, share))
        contracts = {"Current terms": answer.outcome, f"Wins {share:.0%}": winning}
        contracts |= {"Fills the rota": answer.winning(answer.rota_shares)} if answer.rota_shares else {}
        rows: Rows = [
            {"chart": contract.acceptance_chart(answer, answer.contract)} if answer.contract else {},
            {"table": contract.contracts_table(answer, "Terms judged person by person", contracts)},
            {"rota": contract.rota_note(answer)},
        ]
        return View(contract.winning_sentence(answer, winning), rows)


PAGES = {"Terms": TermsPage, "Compare": ComparePage, "Who would say yes": AcceptancePage}
