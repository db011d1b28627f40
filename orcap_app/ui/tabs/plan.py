"""The plan: its options, and their money."""

from orcap_app.exhibits.inputs.assumptions import examples_left
from orcap_app.exhibits.inputs.fields import QUESTIONS
from orcap_app.exhibits.offers.agreement import differences
from orcap_app.exhibits.offers.sign_ups import cost_of_the_answers, standing_sentences
from orcap_app.exhibits.plan import options, picture
from orcap_app.exhibits.plan.acceptance import reversal
from orcap_app.exhibits.plan.obstacles import reasons
from orcap_app.exhibits.plan.overrun import why_not_build
from orcap_app.exhibits.plan.paper_case import PaperStory
from orcap_app.exhibits.plan.shift import backtest_table, lists_sentence, shift_sentence
from orcap_app.exhibits.plan.unit_costs import unit_costs_chart, unused_sources
from orcap_app.exhibits.plan.verdict import money_sentence, negotiation_note, story_of, terms_sentence, verdict
from orcap_app.exhibits.plan.waiting import standard_sentence
from orcap_app.progress import Progress
from orcap_app.study.cautions.general import input_cautions, plan_cautions
from orcap_app.study.cautions.staffing import headcount_limits
from orcap_app.study.model import Study
from orcap_app.study.recommendation import Recommendation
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
        question.ask_the_typed_evening(self.form)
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
        plan, chosen, shifts = outcome.plan, outcome.chosen, answer.first_week if answer.recommended else []
        pictures = list(picture.pictures(outcome).items()) if chosen.works else []
        rows = [
            dict(pictures[:2]),
            {"options": story.options_table(_OPTIONS_SHOWN)},
            {"need": story.need_sentence()},
            {"reasons": "\n".join([*reasons(answer, plan.options), *why_not_build(plan), *headcount_limits(answer)])},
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


class MoneyPage(RecommendationPage[None]):
    form_width = OptionsPage.form_width
    before_the_survey = True

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        question.ask_the_money(self.form)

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
