"""Who would accept: error in points and coverage of the 95% interval, in 100 simulated surveys a row"""

import numpy as np

from orcap_app.files.examples import example
from orcap_app.planning.expansion.contract.parties import Party, Utility
from orcap_app.planning.expansion.contract.population import range_of
from orcap_app.planning.expansion.contract.program import Program
from orcap_app.planning.expansion.contract.rota import Rota, Target
from orcap_app.planning.rooms.profit_curve import profit_curve
from tests.populations import CHANGE, SHARES, offers, one_camp, survey_of, true_share, two_camps, with_never

HEADINGS = (
    "Tastes",
    "Never",
    "People",
    "Rankings",
    *(f"At {share:.0%}" for share in SHARES),
    "At orcap's terms",
    "Camps seen",
)
_SURVEYS = 100
_CASES = (
    *(("Differ by 30%", one_camp, never, 30) for never in (0, 0.25, 0.4)),
    ("Differ by 30%", one_camp, 0.25, 8),
    ("Two camps", two_camps, 0, 30),
)


def _chosen_terms(survey, curve):
    """The most profitable that are 90% sure of 20 volunteers among 60, or None."""
    population = survey.population()
    party = Party(
        "Surgeons", 4, Utility(*population.means.mean(axis=0)), goal=Target(population, False, None, Rota(60, 1), 0.9)
    )
    contract = Program(curve, 0.5, (party,)).solve()
    return contract and (contract.reliability - 0.5, contract.bonuses["Surgeons"])


def rows(folder):
    curve = profit_curve(example("paper").scenario)
    for name, tastes, never, people in _CASES:
        kind = with_never(tastes, never)
        everyone = kind(100_000, np.random.default_rng(0))
        for noise, consistency in (("careful", 3), ("noisy", 1.5)):
            fixed = [(CHANGE, bonus) for bonus in offers(tastes, consistency)]
            found, camps = np.full((_SURVEYS, len(fixed) + 1, 4), np.nan), []
            for seed in range(_SURVEYS):
                random = np.random.default_rng(seed)
                survey = survey_of(kind(people, random), consistency, random)
                camps.append(any("two camps" in note for note in survey.population_notes))
                for at, terms in enumerate([*fixed, _chosen_terms(survey, curve)]):
                    if terms:
                        truth = true_share(everyone, consistency, *terms)
                        found[seed, at] = truth, *range_of(survey.population().shares(*terms))
            truth, value, low, high = found.transpose(2, 0, 1)
            covered = ((low <= truth) & (truth <= high)).sum(axis=0) / np.isfinite(truth).sum(axis=0)
            cells = (
                f"{100 * bias:+.1f}, {share:.0%}"
                for bias, share in zip(np.nanmean(value - truth, axis=0), covered, strict=True)
            )
            yield name, f"{never:.0%}", str(people), noise, *cells, f"{np.mean(camps):.0%}"
