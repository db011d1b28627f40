"""How sure the plan is: what would turn the decision, and whether other people's rankings would."""

from functools import partial

from orcap_app.exhibits.plan import confidence, options, sensitivity
from orcap_app.exhibits.plan.efficiency import efficiency_sentences
from orcap_app.exhibits.plan.growth import growth_sentence
from orcap_app.exhibits.plan.overrun import overrun_sentence
from orcap_app.exhibits.plan.verdict import negotiation_note
from orcap_app.planning.expansion.sensitivity import Swing
from orcap_app.planning.expansion.years.growth import growth_range
from orcap_app.planning.expansion.years.later_finish import best_by_finish
from orcap_app.planning.sources import EVENING
from orcap_app.progress import Progress, stage
from orcap_app.study.cautions.general import cautions
from orcap_app.study.recommendation import Recommendation
from orcap_app.study.replanning import with_each_input_moved, with_other_respondents
from orcap_app.ui.page import View
from orcap_app.ui.tabs.recommendation import RecommendationPage
from orcap_app.ui.widgets.results import Heading, Rows

_TURNING_POINTS = 4


def _bullets(facts: list[str]) -> str:
    return "\n".join(f"•  {fact}" for fact in facts if fact)


def _of_the_forecast(answer: Recommendation, progress: Progress) -> list[str]:
    """Other growth, a building that overruns, and lists that do more or less than is planned."""
    if not answer.planned:
        return []
    plan = answer.outcome.plan
    reach = growth_range(plan, progress)
    return [
        growth_sentence(plan, reach) if reach else "",
        overrun_sentence(plan, lambda _: progress(1)) if answer.follows_the_best else "",
        *efficiency_sentences(plan, lambda _: progress(1)),
    ]


def _of_the_survey(answer: Recommendation, progress: Progress) -> Rows:
    if answer.terms_refused or answer.outcome.copes:
        return []
    heading = {"survey": Heading("If other staff had been asked")}
    if (spread := with_other_respondents(answer, progress)) is None:
        return [heading, {"sure": confidence.NO_INTERVAL}]
    sure = f"{confidence.confidence_sentence(answer, spread)} {confidence.more_people_sentence(answer, spread)}"
    value, promise = confidence.resample_charts(answer, spread)
    return [
        heading,
        {"sure": sure},
        {"value": value, "promise": promise},
        {"intervals": confidence.intervals_table(answer, spread)},
        {"covers": " ".join(confidence.confidence_notes(spread))},
    ]


def _of_each_input(answer: Recommendation, moved: list[Swing], progress: Progress) -> Rows:
    outcome = answer.outcome
    has_a_finish = EVENING in outcome.limits and not outcome.copes
    by_finish = best_by_finish(outcome.plan, progress) if has_a_finish else None
    return [
        {"inputs": Heading("If one input were different")},
        {"tornado": sensitivity.tornado_chart(answer, moved)} if answer.contract else {},
        {"finish": options.finish_chart(outcome.plan, by_finish)} if by_finish else {},
        {"table": sensitivity.swings_table(answer, moved)},
    ]


def _in_detail(answer: Recommendation, moved: list[Swing], progress: Progress) -> Rows:
    return [*_of_the_survey(answer, stage(progress, 0, 0.7)), *_of_each_input(answer, moved, stage(progress, 0.7, 1))]


class HowSurePage(RecommendationPage[None]):
    form_width = 0
    before_the_survey = True

    def describe(self, answer: Recommendation, progress: Progress) -> View[None]:
        moved = with_each_input_moved(answer, stage(progress, 0, 0.8))
        nearest, *others = sensitivity.turning_points(answer, moved, _TURNING_POINTS)
        facts = _bullets([*others, *_of_the_forecast(answer, stage(progress, 0.8, 1))])
        notes = [*negotiation_note(answer), *cautions(answer)]
        return View(nearest, [{"facts": facts}], notes, rest=partial(_in_detail, answer, moved))
