"""The terms of one shift: its promise and bonuses, and the other terms that could be had."""

from dataclasses import replace
from datetime import date
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QHideEvent

from orcap_app.exhibits.chart import Chart
from orcap_app.exhibits.inputs.fields import QUESTIONS
from orcap_app.exhibits.kept.findings import kept_on
from orcap_app.exhibits.offers.agreement import standing_of_the_terms
from orcap_app.exhibits.offers.years_ahead import not_needed_yet, years_ahead
from orcap_app.exhibits.plan import contract
from orcap_app.exhibits.plan.paper_case import curve_note, slopes_table
from orcap_app.exhibits.plan.sensitivity import bounds
from orcap_app.exhibits.plan.shift import shift_chart, shift_sentence
from orcap_app.exhibits.plan.verdict import negotiation_note, story_of, terms_headline, verdict
from orcap_app.exhibits.rooms.day import day_chart, promise
from orcap_app.planning.expansion.paper_case import PaperOutcome
from orcap_app.planning.rooms.day import Day
from orcap_app.planning.rooms.shift import Shift
from orcap_app.planning.sources import KINDS, TIMETABLED_KINDS
from orcap_app.progress import Progress
from orcap_app.study.cautions.general import cautions
from orcap_app.study.cautions.staffing import doubtful_rotas
from orcap_app.study.model import Study
from orcap_app.study.offers.agreement import with_agreement
from orcap_app.study.offers.drafting import draft
from orcap_app.study.recommendation import Recommendation
from orcap_app.ui import dialogs
from orcap_app.ui.page import View
from orcap_app.ui.session import Session
from orcap_app.ui.tabs.categories import category_grid, fixed_bonus
from orcap_app.ui.tabs.shift_page import Describer, ShiftPage
from orcap_app.ui.tabs.simulation_check import check_button
from orcap_app.ui.widgets.basics import Slider, button, row
from orcap_app.ui.widgets.results import Heading, Rows


def _promise_row(answer: Recommendation, progress: Progress, explored: float | None) -> dict[str, Chart | str]:
    """Longer lists have no promise to choose, so their finish stands in its place."""
    if answer.kind in TIMETABLED_KINDS:
        return {"chart": story_of(answer).promise_chart(answer.outcome.by_promise(progress), explored)}
    return {"lists": shift_sentence(staffed)} if (staffed := answer.outcome.staffed) else {}


def _full_shift(answer: Recommendation) -> Chart | str:
    if isinstance(answer.best, PaperOutcome):
        return day_chart(answer.day, "A full evening on these terms") if answer.day else ""
    if (shift := answer.outcome.timetabled) is None:
        return ""
    title = "" if answer.recommended else "The best shift, if there were one"
    return shift_chart(shift, answer.outcome.limits[answer.kind].latest_finish, title)


def _other_terms(answer: Recommendation) -> Rows:
    timetable = {"shift": chart} if (chart := _full_shift(answer)) else {}
    if answer.best.contract is None:
        return [timetable]
    facts = [contract.rivals_sentence(answer), *bounds(answer)]
    rows: Rows = [
        timetable,
        {"others": Heading("Other terms")},
        {"facts": "\n".join(f"•  {fact}" for fact in facts)},
        {"rivals": contract.rivals_table(answer)},
    ]
    if isinstance(best := answer.best, PaperOutcome):
        return [*rows, {"slopes": slopes_table(best)}, {"curve": curve_note(best)}]
    return rows


def _terms_view(own: Recommendation, progress: Progress, explored: float | None) -> View[Recommendation]:
    if own.outcome.copes:
        return View(f"{verdict(own)} No extra shift is needed, and so no terms.")
    answer = own if explored is None else own.on(own.outcome.under(promised=explored))
    terms = answer.contract
    rows: Rows = [
        _promise_row(own, progress, explored),
        {"terms": contract.terms_table(answer, terms)} if terms else {},
        {"money": contract.money_table(answer, terms)} if terms else {},
    ]
    if explored is None:
        notes = [*negotiation_note(answer), *cautions(answer)]
        return View(terms_headline(answer), rows, notes, answer, rest=lambda progress: _other_terms(answer))
    unchanged = f"Nothing changes until you adopt it. The study's answer is still: {terms_headline(own)}"
    return View(f"If you promised {promise(explored)}: {terms_headline(answer)}", rows, [unchanged], answer)


class TermsPage(ShiftPage):
    """The plot and the slider only explore. The study's terms change by a button, or by typing them."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._explored: float | None = None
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
            part.add(category_grid(session, "bonus", fixed_bonus(kind)))
        self._back = button(
            "Back to the best terms", lambda: session.edit(session.study.with_open_terms(), "Back to the best terms")
        )
        self._check = check_button(self, self._subject)
        self._agree = button("Record as agreed", self._record)
        self.form.add(self._back)
        self.form.heading("Then")
        self.form.add(row(self._check, self._agree))
        self.form.told(standing_of_the_terms)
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
        doubts = [*not_needed_yet(answer), *doubtful_rotas(answer)]
        if not answer.recommended:
            doubts = [f"These terms are not recommended. {verdict(answer)}"]
        question = "\n\n".join([*doubts, "Record them as agreed all the same?"])
        if doubts and not dialogs.choose(self, question, "Record them"):
            return
        self.session.edit(with_agreement(answer, date.today(), *years_ahead(answer)), "Record as agreed")
        self.session.keep_plan(kept_on("Terms agreed", date.today(), answer))
        dialogs.announce(self, "These terms are recorded as agreed. Once the shift runs, audit it under Documents.")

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
        self._check.setVisible(self.kind in TIMETABLED_KINDS)
        self._agree.setEnabled(bool(view and draft(self.result.study, self.result.outcome)) and not exploring)
        if self._explored is not None:
            self.slider.setValue(round(100 * self._explored))
        elif view and self.result.contract:
            self.slider.setValue(round(100 * self.result.contract.reliability))

    def hideEvent(self, event: QHideEvent) -> None:
        self._explored = None
        super().hideEvent(event)
