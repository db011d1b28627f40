"""Who would say yes to the terms, and whether that fills the rota."""

from dataclasses import replace

from orcap_app.exhibits.chart import Chart
from orcap_app.exhibits.inputs.fields import QUESTIONS
from orcap_app.exhibits.offers.sign_ups import cost_of_the_answers, sign_ups_tables, standing_sentences
from orcap_app.exhibits.plan import acceptance
from orcap_app.exhibits.plan.verdict import terms_headline, verdict
from orcap_app.exhibits.table import Table
from orcap_app.progress import Progress
from orcap_app.study.cautions.general import utility_cautions
from orcap_app.study.cautions.staffing import staffing_cautions
from orcap_app.study.recommendation import Recommendation
from orcap_app.ui.page import View
from orcap_app.ui.session import Session
from orcap_app.ui.tabs.shift_page import ShiftPage
from orcap_app.ui.widgets.results import Rows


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
        self.form.section("", QUESTIONS.rota_confidence)
        self.form.hint("A category that was not asked is won at its typed amounts. Headcounts are under Staff > Team.")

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
            said = f"{said} {terms_headline(answer)}".strip()
        if not answer.surveys:
            return View(
                said or "This page needs rankings, or answers to the offer. Get them under Staff > Collect.",
                rows,
                notes,
            )
        if not any(entry.category.headcount for entry in answer.staffed):
            notes.append("To see whether the rota fills, type how many are on staff under Staff > Team.")
        goals = {"goals": acceptance.goals_table(answer)}
        if answer.tried is None:
            return View(said or verdict(answer), [*rows, goals], notes)
        rows = [*rows, {"chart": _as_advised(answer, acceptance.acceptance_chart(answer))}, goals]
        return View(said or acceptance.headline(answer), rows, [*notes, *acceptance.price_of_more(answer)])
