"""The Plan tab: the options, their money, what would turn the decision, and how sure it is."""

from orcap_app.exhibits import confidence, decision, plan, sensitivity
from orcap_app.exhibits.acceptance import reversal
from orcap_app.exhibits.assumptions import examples_left
from orcap_app.exhibits.chart import Chart
from orcap_app.exhibits.fields import EXPANSION, NEED, POOL, QUESTIONS
from orcap_app.exhibits.money import value_table
from orcap_app.exhibits.obstacles import reasons
from orcap_app.exhibits.shift import backtest_table, lists_sentence, shift_chart, shift_sentence
from orcap_app.exhibits.verdict import negotiation_note, verdict
from orcap_app.planning.expansion.sensitivity import swings
from orcap_app.planning.expansion.years.later_finish import best_by_finish
from orcap_app.planning.rooms.shift import Shift
from orcap_app.progress import Progress
from orcap_app.study.cautions import cautions, input_cautions, plan_cautions
from orcap_app.study.model import Study
from orcap_app.study.recommendation import Recommendation
from orcap_app.study.uncertainty import uncertainty
from orcap_app.ui.page import View
from orcap_app.ui.session import Session
from orcap_app.ui.tabs.recommendation import RecommendationPage, has_no_plan, has_plan
from orcap_app.ui.tabs.simulation_check import check_button
from orcap_app.ui.widgets.basics import Choice, button, label, row
from orcap_app.ui.widgets.grid import Column, Grid
from orcap_app.ui.widgets.results import Rows

_OPTIONS_SHOWN = 7


def _has_logged_pool(study: Study) -> bool:
    return any(pool.logged_cases for pool in study.scenario.evening_pool)


def _against_building(answer: Recommendation, progress: Progress) -> Rows:
    return [
        {
            "cash": decision.cash_chart(answer),
            "advantage": decision.advantage_chart(answer, answer.outcome.by_promise(progress)),
        },
        {"break_even": decision.break_even_sentence(answer)},
    ]


class OptionsPage(RecommendationPage[Recommendation]):
    before_the_survey = True

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        older = self.form.part(has_no_plan)
        older.heading("This study has no plan")
        older.add(
            label(
                "It sets a typed evening against as many new rooms. A plan finds the evening "
                "from your growth and a latest finish.",
                "muted",
            )
        )
        older.add(button("Make a plan", lambda: session.edit(session.study.with_plan(), "Make a plan"), "primary"))
        self.typed_evening()
        form = self.form.part(has_plan)
        form.section("What you need", NEED.growth, NEED.extra_cases_per_day, NEED.latest_finish)
        form.section("What an evening may do", EXPANSION.evening_start, NEED.handover, NEED.most_evening_rooms)
        form.section("", QUESTIONS.must_win)
        form.heading("Choose for yourself")
        self._option = Choice("Option")
        self._option.activated.connect(
            lambda: session.set("questions.built_rooms", self._option.value, "Choose an option")
        )
        form.labelled("Option", self._option)
        form.section("", QUESTIONS.evening_rooms, QUESTIONS.evening_cases_per_room)
        self._back = button(
            "Back to the best", lambda: session.edit(session.study.with_open_terms(), "Back to the best")
        )
        self._check = check_button(self, self._evening)
        form.add(row(self._back, self._check))
        form.heading("Cases that could move")
        form.add(Grid(session, "set", "scenario.evening_pool", [Column(field) for field in POOL], self._new_pool))
        form.add(label("Shorter cases fit an evening better. A case log fills this in.", "muted"))
        form.part(_has_logged_pool).section("", NEED.most_of_logged_pool)
        form.section("Finer points", NEED.shortest_shift_hours, NEED.longest_wait_days, NEED.fullest_day_rooms)

    def _new_pool(self, name: str) -> dict[str, object]:
        hospital = self.session.study.scenario.hospital
        mean, spread = max(round(hospital.case_mean_minutes * 0.6), 1), round(hospital.case_sd_minutes * 0.6)
        return {"name": name, "share": 0.25, "case_mean_minutes": mean, "case_sd_minutes": spread}

    def _evening(self) -> Shift:
        assert self.result.planned is not None and self.result.planned.shift is not None
        return self.result.planned.shift

    def describe(self, answer: Recommendation, progress: Progress) -> View[Recommendation]:
        outcome, notes = answer.planned, [*negotiation_note(answer), *reversal(answer), *plan_cautions(answer)]
        if outcome is None:
            return View(
                verdict(answer),
                [{"options": decision.options_table(answer)}, {"cash": decision.cash_chart(answer)}],
                notes,
                answer,
            )
        found, pictures = outcome.plan, dict[str, Chart]()
        if shift := outcome.shift:
            title = "" if outcome.recommended else "The best shift, if there were one"
            pictures["evening"] = shift_chart(shift, found.limits[shift.kind].latest_finish, title)
        if "evening" in found.limits and not found.copes:
            pictures["finish"] = plan.finish_chart(found, best_by_finish(found, progress))
        words = [
            *reasons(found, found.options),
            *map(shift_sentence, outcome.year.week.shifts.values() if outcome.year else ()),
        ]
        words += [lists_sentence(answer.lists)] if answer.lists else []
        rows: Rows = [
            {"need": plan.need_sentence(found)},
            {"options": plan.options_table(outcome, _OPTIONS_SHOWN)},
            {"words": "\n".join(words)} if words else {},
            pictures,
            {"backtest": backtest_table(answer.backtest)} if answer.backtest else {},
        ]
        return View(verdict(answer), rows, notes, answer)

    def present(self, view: View[Recommendation] | None) -> None:
        study, outcome = self.session.study, self.result.planned if view else None
        self._back.setEnabled(study != study.with_open_terms())
        self._check.setEnabled(bool(outcome and outcome.shift))
        if outcome:
            self._option.offer(
                [(None, "The best"), *((o.built_rooms, plan.option_name(o)) for o in outcome.plan.options)]
            )
            self._option.pick(None if study.questions.built_rooms is None else outcome.chosen.built_rooms)


class _MoneyPage(RecommendationPage[None]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.form.section("Building", EXPANSION.build_cost_per_room, EXPANSION.running_cost_per_room_year)
        self.form.section("The evening", EXPANSION.evening_setup_cost)
        self.form.part(has_plan).section("", NEED.evening_pay_premium)
        self.form.section(
            "Counting the money", EXPANSION.cost_of_capital, EXPANSION.horizon_years, EXPANSION.cash_flow_timing
        )


class MoneyPage(_MoneyPage):
    before_the_survey = True

    def describe(self, answer: Recommendation, progress: Progress) -> View[None]:
        outcome = answer.planned
        rows: Rows = [
            {"options": value_table(outcome) if outcome else decision.options_table(answer)},
            *(_against_building(answer, progress) if answer.contract else ()),
        ]
        notes = [*negotiation_note(answer), *input_cautions(answer), *examples_left(answer.study)]
        return View(decision.money_sentence(answer), rows, notes)


class SensitivityPage(_MoneyPage):
    before_the_survey = True

    def describe(self, answer: Recommendation, progress: Progress) -> View[None]:
        moved = swings(answer.outcome, progress)
        nearest, *others = sensitivity.turning_points(answer, moved, 4)
        facts = others if answer.planned else [*others, *sensitivity.bounds(answer)]
        rows: Rows = [
            {"others": "\n".join(f"•  {fact}" for fact in facts)} if facts else {},
            {"tornado": sensitivity.tornado_chart(answer, moved)} if answer.contract else {},
            {"table": sensitivity.swings_table(answer, moved)},
        ]
        return View(nearest, rows, [*negotiation_note(answer), *input_cautions(answer)])


class ConfidencePage(_MoneyPage):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.form.section("Resampling", QUESTIONS.seed)

    def describe(self, answer: Recommendation, progress: Progress) -> View[None]:
        if answer.terms_refused or (answer.planned and answer.planned.plan.copes):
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
        words = f"{confidence.confidence_sentence(answer, spread)} {confidence.more_people_sentence(answer, spread)}"
        return View(words, rows, [*negotiation_note(answer), *cautions(answer)])


PAGES = {"Options": OptionsPage, "Money": MoneyPage, "Sensitivity": SensitivityPage, "How sure": ConfidencePage}
