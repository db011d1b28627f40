"""The Contract tab: the terms, their rivals, and who would accept them."""

from dataclasses import replace
from datetime import date
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QHideEvent

from orcap_app.exhibits.chart import Chart
from orcap_app.exhibits.inputs.fields import CATEGORY, EXPANSION, LONGER_LISTS, NEED, OUTLOOK, QUESTIONS, SHIFT_HOURS
from orcap_app.exhibits.offers.sign_ups import cost_of_the_answers, sign_ups_tables, standing_sentences
from orcap_app.exhibits.plan import acceptance, contract
from orcap_app.exhibits.plan.paper_case import curve_note, slopes_table
from orcap_app.exhibits.plan.sensitivity import bounds
from orcap_app.exhibits.plan.shift import shift_chart, shift_sentence
from orcap_app.exhibits.plan.verdict import negotiation_note, story_of, terms_sentence, verdict
from orcap_app.exhibits.rooms.day import day_chart, promise
from orcap_app.exhibits.table import Table
from orcap_app.planning.expansion.paper_case import PaperOutcome
from orcap_app.planning.rooms.day import Day
from orcap_app.planning.rooms.shift import Shift
from orcap_app.planning.sources import EVENING, KINDS, LONGER_LIST, TIMETABLED_KINDS
from orcap_app.progress import Progress
from orcap_app.study.cautions.general import cautions, utility_cautions
from orcap_app.study.cautions.staffing import staffing_cautions
from orcap_app.study.model import Study
from orcap_app.study.offers.agreement import with_agreement
from orcap_app.study.offers.drafting import draft
from orcap_app.study.recommendation import Recommendation
from orcap_app.ui import dialogs
from orcap_app.ui.page import View
from orcap_app.ui.session import Session
from orcap_app.ui.tabs.categories import category_grid, fixed_bonus
from orcap_app.ui.tabs.question import HOME_BY
from orcap_app.ui.tabs.recommendation import has_level_plan, has_optional_kinds, has_outlook, has_plan
from orcap_app.ui.tabs.shift_page import Describer, ShiftPage
from orcap_app.ui.tabs.simulation_check import check_button
from orcap_app.ui.widgets.basics import Slider, button, row
from orcap_app.ui.widgets.results import Rows


def _promise_row(answer: Recommendation, progress: Progress, explored: float | None) -> dict[str, Chart | str]:
    """Longer lists have no promise to choose, so their finish stands in its place."""
    if answer.kind in TIMETABLED_KINDS:
        return {"chart": story_of(answer).promise_chart(answer.outcome.by_promise(progress), explored)}
    return {"lists": shift_sentence(staffed)} if (staffed := answer.outcome.staffed) else {}


def _terms_view(own: Recommendation, progress: Progress, explored: float | None) -> View[Recommendation]:
    if own.outcome.copes:
        return View(f"{verdict(own)} No extra shift is needed, and so no contract.")
    answer = own if explored is None else own.on(own.outcome.under(promised=explored))
    terms = answer.contract
    rows: Rows = [
        _promise_row(own, progress, explored),
        {"terms": contract.terms_table(answer, terms)} if terms else {},
        {"money": contract.money_table(answer, terms)} if terms else {},
    ]
    if explored is None:
        return View(_terms_headline(answer), rows, [*negotiation_note(answer), *cautions(answer)], answer)
    unchanged = f"Nothing changes until you adopt it. The study's answer is still: {_terms_headline(own)}"
    return View(f"If you promised {promise(explored)}: {_terms_headline(answer)}", rows, [unchanged], answer)


def _terms_headline(answer: Recommendation) -> str:
    """Beside a recommended shift of the other kind, the verdict alone would not say that this one has no terms."""
    if answer.contract is None and has_optional_kinds(answer.study):
        return f"The plan has no {answer.kind.noun}. {terms_sentence(answer)}"
    return terms_sentence(answer)


class TermsPage(ShiftPage):
    """The plot and the slider only explore. The study's terms change by a button, or by typing them."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._explored: float | None = None
        self.typed_evening().section("", EXPANSION.profit_polynomial)
        exploring = self.form.part(lambda study: self.kind in TIMETABLED_KINDS)
        exploring.heading("Explore another promise")
        self.slider = Slider()
        self.slider.setRange(1, 99)
        self.slider.setAccessibleName("Explore a promise")
        self.slider.actionTriggered.connect(lambda: self._explore(self.slider.sliderPosition() / 100))
        self._adopt = button("Adopt this promise", self._adopt_promise)
        self._leave = button("Stop exploring", lambda: self._explore(None))
        exploring.add(self.slider)
        exploring.add(row(self._adopt, self._leave))
        for kind in KINDS:
            part = self.part_for(kind)
            part.heading("Negotiated terms")
            if kind in TIMETABLED_KINDS:
                part.section("", replace(QUESTIONS.promised_reliability, path=f"questions.{kind.key('reliability')}"))
            part.add(category_grid(session, CATEGORY.staff_per_room, fixed_bonus(kind)))
        self._back = button(
            "Back to the best terms", lambda: session.edit(session.study.with_open_terms(), "Back to the best terms")
        )
        self._check = check_button(self, self._subject)
        self._agree = button("Record as agreed", self._record)
        self.form.add(self._back)
        self.form.heading("Then")
        self.form.add(row(self._check, self._agree))
        self.results.chart("chart").least_height = 250
        plot = self.results.chart("chart").plot
        plot.setCursor(Qt.CursorShape.SplitHCursor)
        plot.picked.connect(lambda x, y: self._explore(min(max(round(x, 2), 0.01), 0.99)))

    def choose_shift(self) -> None:
        self._explored = None
        super().choose_shift()

    def _explore(self, promise: float | None) -> None:
        self._explored = promise
        self.refresh()

    def _adopt_promise(self) -> None:
        promise, self._explored = self._explored, None
        self.session.edit(self.session.study.with_promise(promise, self.kind), "Adopt a promise")
        self.refresh()

    def _subject(self) -> Day | Shift:
        found = self.result.outcome.timetabled or self.result.day
        assert found is not None
        return found

    def _record(self) -> None:
        answer = self.result
        doubt = f"These terms are not recommended. {verdict(answer)}\n\nRecord them as agreed all the same?"
        if not answer.recommended and not dialogs.choose(self, doubt, "Record them"):
            return
        self.session.edit(with_agreement(answer, date.today()), "Record as agreed")
        dialogs.announce(self, "These terms are recorded as agreed. Audit them later on the Hospital tab.")

    def inputs(self, study: Study) -> object:
        return super().inputs(study), self._explored

    def describer(self) -> Describer:
        return partial(_terms_view, explored=self._explored)

    def present(self, view: View[Recommendation] | None) -> None:
        super().present(view)
        study, exploring = self.session.study, self._explored is not None
        self._back.setEnabled(study != study.with_open_terms())
        self._adopt.setEnabled(exploring and bool(view and self.result.contract))
        self._leave.setEnabled(exploring)
        self._check.setEnabled(bool(view and self.result.day))
        self._agree.setEnabled(bool(view and draft(self.result.study, self.result.outcome)) and not exploring)
        if self._explored is not None:
            self.slider.setValue(round(100 * self._explored))
        elif view and self.result.contract:
            self.slider.setValue(round(100 * self.result.contract.reliability))

    def hideEvent(self, event: QHideEvent) -> None:
        self._explored = None
        super().hideEvent(event)


class ComparePage(ShiftPage):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.typed_evening()
        self.form.part(has_outlook).section("What is coming", OUTLOOK.growth_per_year)
        self.form.part(has_level_plan).section("What is coming", NEED.extra_cases_per_day)
        self.part_for(EVENING).part(has_plan).section("The evening", HOME_BY, NEED.evening_pay_premium)
        for kind, hours in SHIFT_HOURS.items():
            self.part_for(kind).section(f"The {kind.noun}", hours["latest_finish"], hours["pay_premium"])
        self.part_for(LONGER_LIST).section("Longer lists", LONGER_LISTS.minutes, LONGER_LISTS.pay_premium)

    def describe(self, answer: Recommendation, progress: Progress) -> View[Recommendation]:
        rows: Rows = [{"rivals": contract.rivals_table(answer)}]
        if isinstance(best := answer.best, PaperOutcome):
            evening = {"day": day_chart(answer.day, "A full evening on these terms")} if answer.day else {}
            rows = [*rows, {"slopes": slopes_table(best)}, {"curve": curve_note(best)}, evening]
        elif shift := answer.outcome.timetabled:
            title = "" if answer.recommended else "The best shift, if there were one"
            rows = [
                *rows,
                {"bounds": "\n".join(f"•  {bound}" for bound in bounds(answer))},
                {"shift": shift_chart(shift, answer.outcome.limits[answer.kind].latest_finish, title)},
            ]
        return View(contract.rivals_sentence(answer), rows, _not_advised(answer))


def _not_advised(answer: Recommendation) -> list[str]:
    if answer.recommended or answer.tried is None:
        return []
    return [f"This {answer.kind.noun} is not recommended. The figures say what would happen if it were offered."]


def _as_advised(answer: Recommendation, exhibit: Table | Chart) -> Table | Chart:
    return exhibit if answer.recommended else replace(exhibit, title=f"{exhibit.title}, if it were offered")


class AcceptancePage(ShiftPage):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.results.chart("chart").least_height = 220
        self.form.section("Whom to win", QUESTIONS.must_win, QUESTIONS.share_to_win)
        self.form.section("The rota", QUESTIONS.evenings_a_week, QUESTIONS.rota_confidence)
        self.form.add(category_grid(session, CATEGORY.staff_per_room, CATEGORY.headcount))
        self.form.hint("A category that was not surveyed is won at its typed amounts.")

    def describe(self, answer: Recommendation, progress: Progress) -> View[Recommendation]:
        notes = [
            *_not_advised(answer),
            *acceptance.reversal(answer),
            *cost_of_the_answers(answer),
            *staffing_cautions(answer),
        ]
        notes += [caution for entry in answer.staffed for caution in utility_cautions(entry)]
        predicted = any(not each.pledges for each in answer.turnouts)
        rows: Rows = [
            *({"signed": table} for table in sign_ups_tables(answer)),
            {"turnout": _as_advised(answer, acceptance.turnout_table(answer))} if predicted else {},
        ]
        said = standing_sentences(answer).get(answer.kind, "") if answer.answers else ""
        if not answer.recommended:
            said = f"{said} {_terms_headline(answer)}".strip()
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
        rows = [*rows, {"chart": _as_advised(answer, acceptance.acceptance_chart(answer))}, goals]
        return View(said or acceptance.headline(answer), rows, [*notes, *acceptance.price_of_more(answer)])


PAGES = {"Terms": TermsPage, "Compare": ComparePage, "Who would say yes": AcceptancePage}
