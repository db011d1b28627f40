"""How sure the recommendation is: respondents resampled through the fit, the contract or plan, and the decision."""

import math
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from orcap_app.planning.arrays import Floats
from orcap_app.planning.expansion.acceptance import Target
from orcap_app.planning.expansion.contract import Party, Utility
from orcap_app.planning.expansion.outcome import Outcome
from orcap_app.progress import Progress, stage, unwatched
from orcap_app.study.recommendation import Recommendation
from orcap_app.study.utilities import Surveyed
from survey.fitting import resample

RESAMPLES = 1000
WORTH_ASKING = 0.05
"""The share of resamples that must turn the decision before more answers are advised."""
_RESAMPLES_A_CATEGORY = 200


def middle(values: Floats) -> tuple[float, float] | None:
    """The middle 95% of the resamples that have a value. An end is infinite if so many of them are."""
    known = np.sort(values[~np.isnan(values)])
    if not len(known):
        return None
    with np.errstate(invalid="ignore"):
        low, high = np.quantile(known, [0.025, 0.975])
    beside = known[math.floor(0.025 * (len(known) - 1))], known[math.ceil(0.975 * (len(known) - 1))]
    return float(beside[0] if np.isnan(low) else low), float(beside[1] if np.isnan(high) else high)


@dataclass(frozen=True)
class Uncertainty:
    """An entry per resample. Without a contract it is NaN, but infinite for a bonus that no amount would be."""

    held_fixed: tuple[str, ...]
    """Categories that were typed, or have one respondent. They add nothing to the intervals."""
    reliability: Floats
    bonuses: dict[str, Floats]
    advantage: Floats
    probability_same_choice: float
    """That the best option builds as many rooms as the recommended one, and has an evening if that has."""
    probability_turned: float
    """That the best option is another than the one that is best now."""
    turned_by: dict[str, float]
    """The same, with only one category resampled. Empty when the decision hardly ever turns."""

    @property
    def probability_extend(self) -> float:
        return float(np.mean(self.advantage >= 0))

    @property
    def probability_no_contract(self) -> float:
        return float(np.mean(np.isnan(self.advantage)))


def _redrawn(
    party: Party, survey: Surveyed, times: int, random: np.random.Generator, progress: Progress
) -> Callable[[int], Party]:
    """A party that is won person by person takes its average and its spread from one draw of `hb`."""
    goal = party.goal
    if isinstance(goal, Target) and (population := goal.population):

        def known(draw: int) -> Party:
            own = population.draw(draw * max(len(population.means) // times, 1))
            return replace(party, utility=Utility(*own.means[0].tolist()), goal=replace(goal, population=own))

        return known
    utilities = (resample(survey.group.sample, survey.fit, times, random, progress) @ survey.to_utility.T).tolist()
    return lambda draw: replace(party, utility=Utility(*utilities[draw]))


def _solved(base: Outcome, draws: dict[str, Callable[[int], Party]], names: Collection[str], draw: int) -> Outcome:
    return base.under(parties=tuple(draws[p.name](draw) if p.name in names else p for p in base.terms.parties))


def _unpayable(answer: Recommendation, outcome: Outcome) -> list[float]:
    """For a resample with no contract: infinite for those whom no bonus wins on the recommended evening."""
    promise = answer.contract.reliability if answer.contract else answer.terms.promised or answer.today
    change = np.array(promise - answer.today)
    parties = outcome.terms.staffing(max(answer.outcome.evening_rooms, 1))
    return [math.inf if p.fixed_bonus is None and np.isinf(p.bonus(change)) else math.nan for p in parties]


def uncertainty(answer: Recommendation, progress: Progress = unwatched, times: int = RESAMPLES) -> Uncertainty | None:
    """None when no category has two respondents: typed utilities have no interval."""
    surveys = {name: survey for name, survey in answer.surveys.items() if survey.fit.respondents > 1}
    if not surveys:
        return None
    random, draws = np.random.default_rng(answer.study.questions.seed), {}
    base, parties = answer.outcome.under(built_rooms=None), {party.name: party for party in answer.terms.parties}
    for index, (name, survey) in enumerate(surveys.items()):
        part = stage(progress, 0.3 * index / len(surveys), 0.3 * (index + 1) / len(surveys))
        draws[name] = _redrawn(parties[name], survey, times, random, part)
    solved, results, choices = partial(_solved, base, draws), np.full((times, 2 + len(parties)), np.nan), []
    for draw in range(times):
        progress(0.3 + 0.5 * draw / times)
        outcome = solved(draws, draw)
        choices.append(outcome.choice)
        if contract := outcome.contract:
            results[draw] = [contract.reliability, outcome.decision.advantage, *contract.bonuses.values()]
        else:
            results[draw, 2:] = _unpayable(answer, outcome)
    turned, turned_by = 1 - choices.count(base.choice) / times, {}
    for index, name in enumerate(draws if turned >= WORTH_ASKING else ()):
        progress(0.8 + 0.2 * index / len(draws))
        some = range(0, times, max(times // _RESAMPLES_A_CATEGORY, 1))
        alone = turned if len(draws) == 1 else np.mean([solved([name], draw).choice != base.choice for draw in some])
        turned_by[name] = float(alone)
    return Uncertainty(
        held_fixed=tuple(name for name in parties if name not in surveys),
        reliability=results[:, 0],
        bonuses={name: results[:, 2 + index] for index, name in enumerate(parties) if name in surveys},
        advantage=results[:, 1],
        probability_same_choice=choices.count(answer.outcome.choice) / times,
        probability_turned=turned,
        turned_by=turned_by,
    )
