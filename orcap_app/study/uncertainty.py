"""How sure the recommendation is: respondents resampled through the fit, the contract or plan, and the decision."""

from dataclasses import dataclass, replace

import numpy as np

from orcap_app.planning.arrays import Floats
from orcap_app.planning.expansion.contract import Utility
from orcap_app.progress import Progress, stage, unwatched
from orcap_app.study.recommendation import Recommendation
from survey.fitting import resample

RESAMPLES = 1000


def middle(values: Floats) -> tuple[float, float] | None:
    """The middle 95% of the resamples that have a value."""
    known = values[~np.isnan(values)]
    return (float(np.quantile(known, 0.025)), float(np.quantile(known, 0.975))) if len(known) else None


@dataclass(frozen=True)
class Uncertainty:
    """An entry per resample; NaN where it has no contract."""

    held_fixed: tuple[str, ...]
    """Categories that were typed, or have one respondent. They add nothing to the intervals."""
    reliability: Floats
    bonuses: dict[str, Floats]
    advantage: Floats
    probability_same_choice: float
    """That the best option builds as many rooms as the recommended one, and has an evening if that has."""

    @property
    def probability_extend(self) -> float:
        return float(np.mean(self.advantage >= 0))

    @property
    def probability_no_contract(self) -> float:
        return float(np.mean(np.isnan(self.advantage)))


def uncertainty(answer: Recommendation, progress: Progress = unwatched, times: int = RESAMPLES) -> Uncertainty | None:
    """None when no category has two respondents: typed utilities have no interval."""
    surveys = {name: survey for name, survey in answer.surveys.items() if survey.fit.respondents > 1}
    if not surveys:
        return None
    random, draws = np.random.default_rng(answer.study.questions.seed), {}
    for index, (name, survey) in enumerate(surveys.items()):
        part = stage(progress, index / len(surveys) / 2, (index + 1) / len(surveys) / 2)
        draws[name] = (resample(survey.group.sample, survey.fit, times, random, part) @ survey.to_utility.T).tolist()
    base, parties = answer.outcome.under(built_rooms=None), answer.terms.parties
    results, agrees = np.full((times, 2 + len(parties)), np.nan), np.zeros(times, bool)
    for draw in range(times):
        progress(0.5 + draw / times / 2)
        drawn = (replace(p, utility=Utility(*draws[p.name][draw])) if p.name in draws else p for p in parties)
        outcome = base.under(parties=tuple(drawn))
        agrees[draw] = outcome.choice == answer.outcome.choice
        if contract := outcome.contract:
            results[draw] = [contract.reliability, outcome.decision.advantage, *contract.bonuses.values()]
    names = [party.name for party in parties]
    return Uncertainty(
        held_fixed=tuple(name for name in names if name not in surveys),
        reliability=results[:, 0],
        bonuses={name: results[:, 2 + index] for index, name in enumerate(names) if name in surveys},
        advantage=results[:, 1],
        probability_same_choice=float(agrees.mean()),
    )
