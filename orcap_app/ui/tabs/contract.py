"""The Contract tab: the terms, their rivals, and who would accept them."""

from datetime import date

from PySide6.QtCore import Qt
from PySide6.QtGui import QHideEvent

from orcap_app.exhibits import acceptance, contract
from orcap_app.exhibits.day import day_chart, promise
from orcap_app.exhibits.fields import CATEGORY, EXPANSION, NEED, QUESTIONS
from orcap_app.exhibits.sensitivity import bounds
from orcap_app.exhibits.sign_ups import sign_ups_table, standing_sentences
from orcap_app.exhibits.verdict import negotiation_note, verdict
from orcap_app.planning.expansion.outcome import PaperOutcome
from orcap_app.planning.rooms.day import Day
from orcap_app.planning.rooms.shift import Shift
from orcap_app.progress import Progress
from orcap_app.study.agreement import with_agreement
from orcap_app.study.cautions import cautions, utility_cautions
from orcap_app.study.model import Study
from orcap_app.study.recommendation import Recommendation, recommend
from orcap_app.study.staffing_cautions import staffing_cautions
from orcap_app.ui import dialogs
from orcap_app.ui.page import View, Work
from orcap_app.ui.session import Session
from orcap_app.ui.tabs.categories import FIXED_BONUS, category_grid
from orcap_app.ui.tabs.recommendation import RecommendationPage, has_plan
from orcap_app.ui.tabs.simulation_check import check_button
from orcap_app.ui.widgets.basics import Slider, button, label, row
from orcap_app.ui.widgets.results import Rows

_PROMISE = QUESTIONS.promised_reliability


class TermsPage(RecommendationPage[Recommendation]):
    """The plot and the slider only explore. The study's terms change by a button, or by typing them."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._explored: float | None = None
        self.typed_evening().section("", EXPANSION.profit_polynomial)
        self.form.heading("Explore another promise")
        self.slider = Slider()
        self.slider.setRange(1, 99)
        self.slider.setAccessibleName("Explore a promise")
        self.slider.actionTriggered.connect(lambda: self._explore(self.slider.sliderPosition() / 100))
        self._adopt, self._leave = (
            button("Adopt this promise", self._adopt_promise),
            button("Stop exploring", lambda: self._explore(None)),
        )
        self.form.add(self.slider)
        self.form.add(row(self._adopt, self._leave))
        self.form.section("Negotiated terms", _PROMISE)
        self.form.add(category_grid(session, CATEGORY.staff_per_room, FIXED_BONUS))
        self._back = button(
            "Back to the best terms", lambda: session.edit(session.study.with_open_terms(), "Back to the best terms")
        )
        self._check = check_button(self, self._evening)
        self._agree = button("Record as agreed", self._record)
        self.form.add(self._back)
        self.form.heading("Then")
        self.form.add(row(self._check, self._agree))
        self.results.chart("chart").least_height = 250
        plot = self.results.chart("chart").plot
        plot.setCursor(Qt.CursorShape.SplitHCursor)
        plot.picked.connect(lambda x, y: self._explore(min(max(round(x, 2), 0.01), 0.99)))

    def _explore(self, promise: float | None) -> None:
        self._explored = promise
        self.refresh()

    def _adopt_promise(self) -> None:
        promise, self._explored = self._explored, None
        self.session.edit(self.session.study.with_value(_PROMISE.path, promise), "Adopt a promise")
        self.refresh()

    def _evening(self) -> Day | Shift:
        found = self.result.planned.shift if self.result.planned else self.result.day
        assert found is not None
        return found

    def _record(self) -> None:
        study = with_agreement(self.result, date.today())
        self.session.edit(study, "Record as agreed")
        dialogs.announce(self, "These terms are recorded as agreed. Audit them later on the Hospital tab.")

    def inputs(self, study: Study) -> object:
        return study, self._explored

    def work(self, study: Study) -> Work[Recommendation]:
        explored = self._explored

        def run(progress: Progress) -> View[Recommendation]:
            own = recommend(study, progress).with_populations(progress)
            if own.planned and own.planned.plan.copes:
                return View(f"{verdict(own)} No evening is needed, and so no contract.", result=own)
            answer = own if explored is None else own.on(own.outcome.under(promised=explored))
            terms = answer.contract
            rows: Rows = [
                {"chart": contract.contract_chart(own, own.outcome.by_promise(progress), explored)},
                {"terms": contract.terms_table(answer, terms)} if terms else {},
                {"money": contract.money_table(answer, terms)} if terms else {},
            ]
            if explored is None:
                return View(verdict(answer), rows, [*negotiation_note(answer), *cautions(answer)], answer)
            unchanged = f"Nothing changes until you adopt it. The study's answer is still: {verdict(own)}"
            return View(f"If you promised {promise(explored)}: {verdict(answer)}", rows, [unchanged], answer)

        return run

    def present(self, view: View[Recommendation] | None) -> None:
        study, exploring = self.session.study, self._explored is not None
        self._back.setEnabled(study != study.with_open_terms())
        self._adopt.setEnabled(exploring and bool(view and self.result.contract))
        self._leave.setEnabled(exploring)
        self._check.setEnabled(bool(view and self.result.day))
        self._agree.setEnabled(self._check.isEnabled() and not exploring)
        if self._explored is not None:
            self.slider.setValue(round(100 * self._explored))
        elif view and self.result.contract:
            self.slider.setValue(round(100 * self.result.contract.reliability))

    def hideEvent(self, event: QHideEvent) -> None:
        self._explored = None
        super().hideEvent(event)


class ComparePage(RecommendationPage[None]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.typed_evening()
        self.form.part(has_plan).section(
            "The need", NEED.extra_cases_per_day, NEED.latest_finish, NEED.evening_pay_premium
        )

    def describe(self, answer: Recommendation, progress: Progress) -> View[None]:
        rows: Rows = [{"rivals": contract.rivals_table(answer)}]
        if isinstance(best := answer.best, PaperOutcome):
            evening = {"day": day_chart(answer.day, "A full evening on these terms")} if answer.day else {}
            rows = [*rows, {"slopes": contract.slopes_table(best)}, {"curve": contract.curve_note(best)}, evening]
        elif answer.contract:
            rows = [*rows, {"bounds": "\n".join(f"•  {bound}" for bound in bounds(answer))}]
        return View(contract.rivals_sentence(answer), rows)


class AcceptancePage(RecommendationPage[None]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.results.chart("chart").least_height = 220
        self.form.section("Whom to win", QUESTIONS.must_win, QUESTIONS.share_to_win)
        self.form.section("The rota", QUESTIONS.evenings_a_week, QUESTIONS.rota_confidence)
        self.form.add(category_grid(session, CATEGORY.staff_per_room, CATEGORY.headcount))
        self.form.add(label("A category that was not surveyed is won at its typed utility.", "muted"))

    def describe(self, answer: Recommendation, progress: Progress) -> View[None]:
        notes = [*acceptance.reversal(answer), *staffing_cautions(answer)]
        notes += [caution for entry in answer.staffed for caution in utility_cautions(entry)]
        notes += [verdict(answer)] * answer.terms_refused
        rows: Rows = [
            {"signed": sign_ups_table(answer)} if answer.signed else {},
            {"turnout": acceptance.turnout_table(answer)} if any(not each.pledges for each in answer.turnouts) else {},
        ]
        said = " ".join(standing_sentences(answer)) if answer.signed else ""
        if not answer.surveys:
            return View(
                said or "This page needs rankings, or answers to the offer. Collect them on the Survey tab.",
                rows,
                notes,
            )
        if not any(entry.category.headcount for entry in answer.staffed):
            notes.append("Type how many of each category are on staff to see whether the rota fills.")
        goals = {"goals": acceptance.goals_table(answer)}
        if answer.tried is None:
            return View(said or verdict(answer), [*rows, goals], notes)
        rows = [*rows, {"chart": acceptance.acceptance_chart(answer)}, goals]
        return View(said or acceptance.headline(answer), rows, [*notes, *acceptance.price_of_more(answer)])


PAGES = {"Terms": TermsPage, "Compare": ComparePage, "Who would say yes": AcceptancePage}
