"""How sure the recommendation is, from resamples of the people surveyed."""

import math
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from orcap_app.exhibits.chart import Boxes, Chart, Mark, Rule, bars, money_axis, percent_axis
from orcap_app.exhibits.plan.verdict import story_of
from orcap_app.exhibits.table import Table
from orcap_app.planning.arrays import Floats
from orcap_app.study.cautions.general import too_few_asked
from orcap_app.study.recommendation import Recommendation
from orcap_app.study.uncertainty import WORTH_ASKING, Uncertainty, middle
from orcap_app.wording import NONE, chance, in_sentence, listed, percent

NO_INTERVAL = "No staff have ranked cards, so nobody can say how far off the figures for their views may be."

NO_LIMIT = "no limit"


def confidence_sentence(answer: Recommendation, spread: Uncertainty | None) -> str:
    if spread is None:
        return NO_INTERVAL
    return story_of(answer).how_often_best(spread, f"{len(spread.advantage):,} random redraws of the people surveyed")


def confidence_notes(spread: Uncertainty) -> list[str]:
    notes = ["This covers only who happened to be surveyed. Costs, demand and case lengths are taken as given."]
    if spread.held_fixed:
        notes.append(
            f"{listed(spread.held_fixed)}: too few or none were asked, so any error in their views is left out."
        )
    if spread.probability_no_contract:
        notes.append(f"There are no terms for this shift in {chance(spread.probability_no_contract)} of the redraws.")
    return notes


def more_people_sentence(answer: Recommendation, spread: Uncertainty) -> str:
    """Whether more rankings could change the decision, and whose."""
    if any(len(each.pledges.answers) < each.pledges.headcount for each in answer.answers_that_count):
        return "That takes the answers to the offer as they stand. More of them could change the decision."
    if not spread.turned_by:
        if few := [in_sentence(entry.name) for entry in answer.staffed if too_few_asked(entry)]:
            return f"Too few {listed(few)} have been asked to be sure of that."
        return "More rankings are unlikely to change the decision."
    asked = {entry.name: entry.survey.fit.respondents for entry in answer.staffed if entry.survey}
    staff = {entry.name: entry.category.headcount for entry in answer.staffed}
    left = {name: share for name, share in spread.turned_by.items() if asked[name] < (staff[name] or math.inf)}
    order = sorted(left, key=left.__getitem__, reverse=True)
    worth = [name for name in order if left[name] >= WORTH_ASKING]
    if not worth and (not left or max(spread.turned_by.values()) >= WORTH_ASKING):
        return "The decision is close, and everyone whose view could turn it has been asked. Sound them out directly."
    named = [
        f"{in_sentence(name)} ({asked[name]:,}{f' of {staff[name]:,}' if staff[name] else ''} so far)"
        for name in worth or order
    ]
    if not worth:
        return f"Asking more people could change the decision, but only in several categories at once: {listed(named)}."
    return f"Asking more {listed(named, 'or')} could change the decision."


def _could_be_unpayable(answer: Recommendation, name: str) -> bool:
    """Resamples of a few people can miss that money may not move them. Fieller's interval does not."""
    survey, contract = answer.surveys[name], answer.contract
    if contract is None or not contract.bonuses[name] or name in answer.study.fixed_bonuses(answer.kind):
        return False
    price = survey.price(survey.shift)
    return price is None or price.high is None


def intervals_table(answer: Recommendation, spread: Uncertainty) -> Table:
    contract = answer.contract

    def line(title: str, value: float | None, ends: Sequence[float] | None, say: Callable[[float], str]) -> list[str]:
        cells = [NONE if x is None else NO_LIMIT if math.isinf(x) else say(x) for x in (value, *(ends or (None, None)))]
        return [title, *cells]

    story, reliability = story_of(answer), contract.reliability if contract else None
    as_a_share = partial(percent, decimals=story.promise_decimals)
    rows = [line("Promised on time", reliability, middle(spread.reliability), as_a_share)]
    for name, bonuses in spread.bonuses.items():
        ends, paid = middle(bonuses), contract.bonuses[name] if contract else None
        ends = (ends[0], math.inf) if ends and _could_be_unpayable(answer, name) else ends
        rows.append(line(f"Bonus: {name}", paid, ends, partial(story.amount, short=False)))
    ahead = middle(np.where(np.isnan(spread.advantage), -np.inf, spread.advantage)) if contract else None
    rows.append(line(story.advantage, answer.decision.advantage, ahead, story.amount))
    caption = f"“{NO_LIMIT.capitalize()}” means that the rankings leave it open whether any bonus would be enough."
    return Table(
        f"The likely range (95%) of the {answer.kind.noun}'s terms",
        ("", "Estimate", "From", "To"),
        rows,
        caption * any(NO_LIMIT in row for row in rows),
    )


def _histogram(values: Floats, least_width: float) -> Boxes:
    known = values[~np.isnan(values)]
    low, high = np.quantile(known, [0.002, 0.998]) if len(known) else (0, 0)
    counts, edges = np.histogram(np.clip(known, low, high), 24, (low - least_width, high + least_width))
    return bars("", (edges[1:] + edges[:-1]) / 2, counts / len(values), 0.9 * (edges[1] - edges[0]))


def resample_charts(answer: Recommendation, spread: Uncertainty) -> tuple[Chart, Chart]:
    y = percent_axis("Share of the redraws", 0, None)
    value: list[Mark] = [_histogram(spread.advantage, 1000), Rule(story_of(answer).below_zero, 0)]
    promises = percent_axis("Cases starting on time", None, None)
    return (
        Chart(story_of(answer).advantage, money_axis("", answer.study.currency), y, value),
        Chart("The promise", promises, y, [_histogram(spread.reliability, 0.005)]),
    )
