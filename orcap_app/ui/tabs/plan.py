"""The Plan tab: the options, their money, what would turn the decision, and how sure it is."""

from orcap_app.exhibits.inputs.assumptions import examples_left
from orcap_app.exhibits.inputs.fields import QUESTIONS
from orcap_app.exhibits.offers.agreement import differences
from orcap_app.exhibits.offers.sign_ups import cost_of_the_answers, standing_sentences
from orcap_app.exhibits.plan import confidence, options, picture, sensitivity
from orcap_app.exhibits.plan.acceptance import reversal
from orcap_app.exhibits.plan.efficiency import efficiency_sentences
from orcap_app.exhibits.plan.growth import growth_sentence
from orcap_app.exhibits.plan.obstacles import reasons
from orcap_app.exhibits.plan.overrun import overrun_sentence
from orcap_app.exhibits.plan.paper_case import PaperStory
from orcap_app.exhibits.plan.shift import backtest_table, lists_sentence, shift_sentence
from orcap_app.exhibits.plan.unit_costs import unit_costs_chart, unused_sources
from orcap_app.exhibits.plan.verdict import money_sentence, negotiation_note, story_of, terms_sentence, verdict
from orcap_app.exhibits.plan.waiting import standard_sentence
from orcap_app.planning.expansion.sensitivity import swings
from orcap_app.planning.expansion.years.growth import growth_range
from orcap_app.planning.expansion.years.later_finish import best_by_finish
from orcap_app.planning.sources import EVENING
from orcap_app.progress import Progress, stage
from orcap_app.study.cautions.general import cautions, input_cautions, plan_cautions
from orcap_app.study.model import Study
from orcap_app.study.recommendation import Recommendation
from orcap_app.study.uncertainty import uncertainty
from orcap_app.ui.page import View
from orcap_app.ui.session import Session
from orcap_app.ui.tabs import question
from orcap_app.ui.tabs.recommendation import RecommendationPage, has_outlook, has_plan
from orcap_app.ui.widgets.basics import Choice, button
from orcap_app.ui.widgets.results import Rows

_OPTIONS_SHOWN = 7


def _is_fixed_by_hand(study: Study) -> bool:
    return study.questions != study.with_open_terms().questions


def _pick_path(study: Study) -> str:
    return "questions.course" if has_outlook(study) else "questions.built_rooms"


def _shift_rows(answer: Recommendation) -> Rows:
    """The terms of one shift, what it does, and its back-test."""
    assert answer.outcome.staffed is not None
    words = [terms_sentence(answer), shift_sentence(answer.outcome.staffed)]
    words += [lists_sentence(answer.lists)] if answer.lists else []
    backtest = {f"{answer.kind} back-test": backtest_table(answer.backtest)} if answer.backtest else {}
    return [{answer.kind: "\n".join(words)}, backtest]


class OptionsPage(RecommendationPage[Recommendation]):
    form_width = 52
    before_the_survey = True

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        for key in ("waiting", "years"):
            self.results.chart(key).least_height = 215
        question.offer_a_plan(self.form, session)
        self.typed_evening()
        form = self.form.part(has_plan)
        question.ask_the_question(form, session)
        form.part(_is_fixed_by_hand).add(
            button("Back to the best", lambda: session.edit(session.study.with_open_terms(), "Back to the best"))
        )
        more = form.more()
        question.ask_the_finer_points(more, session)
        more.heading("Choose for yourself")
        self._option = Choice("Option")
        self._option.activated.connect(
            lambda: session.set(_pick_path(session.study), self._option.value, "Choose an option")
        )
        more.labelled("Option", self._option)
        more.section("", QUESTIONS.evening_rooms, QUESTIONS.evening_cases_per_room)

    def describe(self, answer: Recommendation, progress: Progress) -> View[Recommendation]:
        notes = [*differences(answer), *negotiation_note(answer), *reversal(answer), *plan_cautions(answer)]
        story, outcome = story_of(answer), answer.outcome
        if isinstance(story, PaperStory):
            rows: Rows = [{"options": story.options_table()}, {"cash": story.cash_chart()}]
            return View(verdict(answer), rows, notes, answer)
        chosen, shifts = outcome.chosen, answer.first_week if answer.recommended else []
        pictures = list(picture.pictures(outcome).items()) if chosen.works else []
        rows = [
            dict(pictures[:2]),
            {"options": story.options_table(_OPTIONS_SHOWN)},
            {"need": story.need_sentence()},
            {"reasons": "\n".join(reasons(answer, outcome.plan.options))},
            {"costs": unit_costs_chart(answer), **dict(pictures[2:])},
            {"unused": "\n".join(unused_sources(answer))},
            *(line for shift in shifts for line in _shift_rows(shift)),
            {"standing": "\n".join([*standing_sentences(answer).values(), *cost_of_the_answers(answer)])},
        ]
        return View(verdict(answer), rows, notes, answer)

    def present(self, view: View[Recommendation] | None) -> None:
        if view and (outcome := self.result.planned):
            listed = [(option.key, options.option_name(option)) for option in outcome.plan.options]
            self._option.offer([(None, "The best"), *listed])
            self._option.pick(None if outcome.picked is None else outcome.chosen.key)


class _MoneyPage(RecommendationPage[None]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        question.ask_the_money(self.form)


class MoneyPage(_MoneyPage):
    before_the_survey = True

    def describe(self, answer: Recommendation, progress: Progress) -> View[None]:
        story = story_of(answer)
        rows: Rows = [
            {"options": story.money_table()},
            {"rival": story.unlisted_rival() if answer.recommended else ""},
            {"standard": standard_sentence(answer.outcome.plan) if answer.follows_the_best else ""},
            {"lowest": story.lowest_point()},
            *({key: table} for key, table in zip(("years", "cash table"), story.forecast(), strict=False)),
            *(story.against_building(progress) if answer.contract else ()),
        ]
        notes = [*differences(answer), *negotiation_note(answer), *input_cautions(answer), *examples_left(answer.study)]
        return View(money_sentence(answer), rows, notes)


class SensitivityPage(_MoneyPage):
    before_the_survey = True

    def describe(self, answer: Recommendation, progress: Progress) -> View[None]:
        moved, outcome = swings(answer.outcome, stage(progress, 0, 0.7)), answer.outcome
        nearest, *others = sensitivity.turning_points(answer, moved, 4)
        facts = others if answer.planned else [*others, *sensitivity.bounds(answer)]
        reach = growth_range(outcome.plan, stage(progress, 0.7, 0.85)) if answer.planned else None
        has_a_finish = EVENING in outcome.limits and not outcome.copes
        by_finish = best_by_finish(outcome.plan, stage(progress, 0.85, 1)) if has_a_finish else None
        rows: Rows = [
            {"efficiency": "\n".join(efficiency_sentences(outcome.plan, lambda _: progress(1)))}
            if answer.planned
            else {},
            {"overrun": overrun_sentence(outcome.plan, lambda _: progress(1)) if answer.follows_the_best else ""},
            {"growth": growth_sentence(outcome.plan, reach)} if reach else {},
            {"others": "\n".join(f"•  {fact}" for fact in facts)},
            {"tornado": sensitivity.tornado_chart(answer, moved)} if answer.contract else {},
            {"finish": options.finish_chart(outcome.plan, by_finish)} if by_finish else {},
            {"table": sensitivity.swings_table(answer, moved)},
        ]
        return View(nearest, rows, [*negotiation_note(answer), *input_cautions(answer)])


class ConfidencePage(_MoneyPage):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.form.section("Resampling", QUESTIONS.seed)

    def describe(self, answer: Recommendation, progress: Progress) -> View[None]:
        if answer.terms_refused or answer.outcome.copes:
            return View(verdict(answer), notes=negotiation_note(answer))
        spread = uncertainty(answer, progress)
        if spread is None:
            advice = "Collect rankings on the Survey tab, or look at Sensitivity."
            return View(confidence.NO_INTERVAL, [{"next": advice}])
        value, promise = confidence.resample_charts(answer, spread)
        rows: Rows = [
            {"value": value, "promise": promise},
            {"intervals": confidence.intervals_table(answer, spread)},
            {"next": " ".join(confidence.confidence_notes(spread))},
        ]
        words = f"{confidence.confidence_sentence(answer, spread)} {confidence.more_people_sentence(answer, spread)}"
        return View(words, rows, [*negotiation_note(answer), *cautions(answer)])


PAGES = {"Options": OptionsPage, "Money": MoneyPage, "Sensitivity": SensitivityPage, "How sure": ConfidencePage}
