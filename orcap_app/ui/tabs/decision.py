"""The Decision tab: extend or build, what would turn it, and how sure it is."""

from orcap_app.exhibits import confidence, decision, sensitivity
from orcap_app.exhibits.assumptions import examples_left
from orcap_app.exhibits.fields import EXPANSION, QUESTIONS
from orcap_app.exhibits.verdict import negotiation_note, verdict
from orcap_app.planning.expansion.sensitivity import swings
from orcap_app.progress import Progress
from orcap_app.study.cautions import cautions
from orcap_app.study.recommendation import Recommendation
from orcap_app.study.uncertainty import uncertainty
from orcap_app.ui.page import View
from orcap_app.ui.session import Session
from orcap_app.ui.tabs.contract import RecommendationPage
from orcap_app.ui.widgets.results import Rows


class _MoneyPage(RecommendationPage[None]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.form.section("Build", EXPANSION.rooms, EXPANSION.build_cost_per_room, EXPANSION.running_cost_per_room_year)
        self.form.section("Extend", EXPANSION.evening_setup_cost)
        self.form.section(
            "Counting the money", EXPANSION.cost_of_capital, EXPANSION.horizon_years, EXPANSION.cash_flow_timing
        )


class ChoicePage(_MoneyPage):
    def describe(self, answer: Recommendation, progress: Progress) -> View[None]:
        rows: Rows = [
            {
                "cash": decision.cash_chart(answer),
                "advantage": decision.advantage_chart(answer, answer.outcome.by_promise(progress)),
            },
            {"break_even": decision.break_even_sentence(answer)},
            {"options": decision.options_table(answer)},
        ]
        return View(decision.money_sentence(answer), rows, negotiation_note(answer) + examples_left(answer.study))


class SensitivityPage(_MoneyPage):
    def describe(self, answer: Recommendation, progress: Progress) -> View[None]:
        moved = swings(answer.outcome, progress)
        rows: Rows = [
            {"tornado": sensitivity.tornado_chart(answer, moved)},
            {"bounds": "\n".join(f"•  {bound}" for bound in sensitivity.bounds(answer))},
            {"table": sensitivity.swings_table(answer, moved)},
        ]
        return View(sensitivity.flip_sentence(answer, moved), rows, negotiation_note(answer))


class ConfidencePage(_MoneyPage):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.form.section("Resampling", QUESTIONS.seed)

    def describe(self, answer: Recommendation, progress: Progress) -> View[None]:
        if answer.terms_refused:
            return View(verdict(answer), notes=negotiation_note(answer))
        spread = uncertainty(answer, progress)
        if spread is None:
            return View(
                confidence.NO_INTERVAL, [{"next": "Collect rankings on the Survey tab, or look at Sensitivity."}]
            )
        value, promise = confidence.resample_charts(answer, spread)
        rows: Rows = [
            {"value": value, "promise": promise},
            {"intervals": confidence.intervals_table(answer, spread)},
            {"next": " ".join(confidence.confidence_notes(spread))},
        ]
        return View(
            confidence.confidence_sentence(answer, spread), rows, [*negotiation_note(answer), *cautions(answer)]
        )


PAGES = {"Extend or build": ChoicePage, "Sensitivity": SensitivityPage, "How sure": ConfidencePage}
