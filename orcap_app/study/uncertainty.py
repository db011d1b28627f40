"""How sure the recommendation is: respondents resampled through the fit, the contract or plan, and the decision."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from orcap_app.planning.arrays import Floats
from orcap_app.planning.expansion.contract.parties import Party, Utility
from orcap_app.planning.expansion.contract.pledges import Answered
from orcap_app.planning.expansion.contract.population import EVEN_ODDS
from orcap_app.planning.expansion.contract.rota import Target
from orcap_app.planning.expansion.contract.terms import Terms
from orcap_app.planning.expansion.outcome import Outcome
from orcap_app.planning.sources import ShiftKind
from orcap_app.progress import Progress, stage, unwatched
from orcap_app.study.model import Study
from orcap_app.study.recommendation import Recommendation
from orcap_app.study.staff.utilities import Surveyed
from survey.fitting import resample

RESAMPLES = 1000
RESAMPLES_OF_COURSES = 200
"""Each of these searches many years' weeks."""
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
    probability_extend: float
    """That the best option with shifts beats the best with none."""
    probability_same_step: float
    """That the best option orders as many rooms as the recommended one, and opens shifts if that does."""
    turned_by: dict[str, float]
    """The chance that knowing one category's tastes would change the best option. Empty if knowing all hardly would."""

    def without(self, names: frozenset[str]) -> "Uncertainty":
        return replace(self, bonuses={name: each for name, each in self.bonuses.items() if name not in names})

    @property
    def probability_no_contract(self) -> float:
        return float(np.mean(np.isnan(self.advantage)))


Redraw = Callable[[int], dict[ShiftKind, Party]]
"""One category in one resample, for each kind of shift."""


def _offer(answer: Recommendation) -> float:
    """The change in reliability that is recommended, or else the one that is being tried."""
    return (answer.contract.reliability if answer.contract else answer.terms.promised or answer.today) - answer.today


def _prediction(party: Party) -> Target | None:
    """The goal that rests on rankings, where it has a population to draw from."""
    goal = party.goal.prediction if isinstance(party.goal, Answered) else party.goal
    return goal if isinstance(goal, Target) and goal.population else None


def _drawn_from_hb(answer: Recommendation, party: Party, times: int, margin: bool) -> Callable[[int], Party]:
    """The average and the spread come from one draw. A rota keeps its `margin` for doubt, as another survey's would."""
    goal, thresholds = _prediction(party), None
    assert goal is not None and goal.population is not None
    population = goal.population
    if margin and goal.rota and goal.confidence > EVEN_ODDS:
        bonus = answer.contract.bonuses[party.name] if answer.contract else 0.0
        needed = goal.rota.needs(max(answer.outcome.shift_rooms, 1) * party.people, answer.outcome.shift_days)
        thresholds = population.thresholds_with_margin(bonus, needed, goal.rota.headcount, goal.confidence)

    def drawn(draw: int) -> Party:
        own = population.draw(draw * max(len(population.means) // times, 1), thresholds)
        target = replace(goal, population=own)
        whole = replace(party.goal, prediction=target) if isinstance(party.goal, Answered) else target
        return replace(party, utility=Utility(*own.means[0].tolist()), goal=whole)

    return drawn


def _from_hb(answer: Recommendation, parties: dict[ShiftKind, Party], times: int, margin: bool) -> Redraw:
    each = {kind: _drawn_from_hb(answer.about(kind), party, times, margin) for kind, party in parties.items()}
    return lambda draw: {kind: drawn(draw) for kind, drawn in each.items()}


def _resampled(parties: dict[ShiftKind, Party], survey: Surveyed, coefficients: Floats) -> Redraw:
    utilities = {kind: (coefficients @ survey.on(kind).to_utility.T).tolist() for kind in parties}
    return lambda draw: {kind: replace(p, utility=Utility(*utilities[kind][draw])) for kind, p in parties.items()}


def _solved(base: Outcome, draws: dict[str, Redraw], draw: int) -> Outcome:
    drawn = {name: redraw(draw) for name, redraw in draws.items()}

    def redrawn(terms: Terms) -> Terms:
        return replace(terms, parties=tuple(drawn[p.name][terms.kind] if p.name in drawn else p for p in terms.parties))

    return base.solved(terms=base.week_terms.each(redrawn))


def _unpayable(answer: Recommendation, outcome: Outcome) -> list[float]:
    """For a resample with no contract: infinite for those whom no bonus wins on the recommended evening."""
    change = np.array(_offer(answer))
    on_a_shift = outcome.terms.staffing(max(answer.outcome.shift_rooms, 1), answer.outcome.shift_days)
    parties = on_a_shift[: len(outcome.terms.parties)]
    return [math.inf if p.fixed_bonus is None and np.isinf(p.bonus(change)) else math.nan for p in parties]


def _turned_by(base: Outcome, truths: dict[str, Redraw], times: int, progress: Progress) -> dict[str, float]:
    def turned(draws: dict[str, Redraw], done: int) -> float:
        progress(done / (1 + len(truths)))
        some = range(0, times, max(times // _RESAMPLES_A_CATEGORY, 2 if base.scenario.outlook else 1))
        return float(np.mean([not _solved(base, draws, draw).first_step.decides_as(base.first_step) for draw in some]))

    if (together := turned(truths, 0)) < WORTH_ASKING:
        return {}
    return {
        name: turned({name: truths[name]}, at) if len(truths) > 1 else together for at, name in enumerate(truths, 1)
    }


def resamples_for(study: Study) -> int:
    return RESAMPLES_OF_COURSES if study.scenario.outlook else RESAMPLES


def uncertainty(answer: Recommendation, progress: Progress = unwatched, times: int | None = None) -> Uncertainty | None:
    """None when no category has two respondents: typed utilities have no interval."""
    times = times or resamples_for(answer.study)
    asked = {entry.name: entry.survey for entry in answer.categories if entry.name in answer.surveys}
    surveys = {name: survey for name, survey in asked.items() if survey and survey.fit.respondents > 1}
    if not surveys:
        return None
    random, draws, truths = np.random.default_rng(answer.study.questions.seed), {}, {}
    base, parties = answer.outcome.unpicked(), {party.name: party for party in answer.terms.parties}
    for index, (name, survey) in enumerate(surveys.items()):
        part = stage(progress, 0.3 * index / len(surveys), 0.3 * (index + 1) / len(surveys))
        own = {each.kind: party for each in base.week_terms.shifts for party in each.parties if party.name == name}
        if _prediction(parties[name]):
            draws[name], truths[name] = (_from_hb(answer, own, times, margin) for margin in (True, False))
        else:
            coefficients = resample(survey.group.sample, survey.fit, times, random, part)
            draws[name] = truths[name] = _resampled(own, survey, coefficients)
    results, (agrees, extends) = np.full((times, 2 + len(parties)), np.nan), np.zeros((2, times), bool)
    for draw in range(times):
        progress(0.3 + 0.5 * draw / times)
        outcome = _solved(base, draws, draw)
        agrees[draw] = outcome.first_step.decides_as(answer.outcome.first_step)
        if contract := outcome.contract:
            extends[draw] = outcome.decision.extends
            advantage = outcome.gain.beside(answer.outcome.gain) or 0  # Shifts that are dropped gain nothing.
            results[draw] = [contract.reliability, advantage, *(contract.bonuses[name] for name in parties)]
        else:
            results[draw, 2:] = _unpayable(answer, outcome)
    return Uncertainty(
        held_fixed=tuple(name for name in parties if name not in surveys),
        reliability=results[:, 0],
        bonuses={name: results[:, 2 + index] for index, name in enumerate(parties) if name in surveys},
        advantage=results[:, 1],
        probability_extend=float(extends.mean()),
        probability_same_step=float(agrees.mean()),
        turned_by=_turned_by(base, truths, times, stage(progress, 0.8, 1)),
    )
