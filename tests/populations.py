"""Simulated staff whose true tastes are known, to judge estimates of who would accept."""

import numpy as np

from orcap_app.planning.expansion.contract.population import range_of
from orcap_app.study.model import new_study
from orcap_app.study.staff import utilities
from survey.rankings import Response
from survey.sample import sample_of
from tests.support import DECK, SURGEONS

CHANGE = 0.25
SHARES = (0.5, 0.75, 0.9)


def one_camp(people, random):
    return SURGEONS * random.normal(1, 0.3, (people, 3))


def two_camps(people, random):
    """Three in ten mind evenings three times as much as the rest."""
    tastes = SURGEONS * random.normal(1, 0.1, (people, 3))
    tastes[:, 0] *= np.where(random.random(people) < 0.3, 1.875, 0.625)
    return tastes


def with_never(kind, share):
    """So many people would take no evening at any price."""

    def tastes(people, random):
        found = kind(people, random)
        found[random.random(people) < share, 0] = -1e4
        return found

    return tastes


def _rankings(tastes, consistency, random):
    """`consistency` is the spread of the average utility over the cards, against Gumbel noise of scale 1."""
    utility = consistency / np.std(DECK.matrix @ SURGEONS) * tastes @ DECK.matrix.T
    return list(map(tuple, (np.argsort(np.argsort(-utility - random.gumbel(size=utility.shape))) + 1.0).tolist()))


def ranked(tastes, consistency, random):
    return sample_of([(DECK, ranks) for ranks in _rankings(tastes, consistency, random)])


def survey_of(tastes, consistency, random):
    rankings = _rankings(tastes, consistency, random)
    responses = tuple(Response(str(at), DECK.id, "Surgeons", ranks, "simulated") for at, ranks in enumerate(rankings))
    return utilities.surveyed(new_study(), utilities.Group("Surgeons", responses, (DECK,)), "ols")


def true_share(tastes, change, bonus):
    return np.mean(tastes @ [1, change, 0] + np.maximum(tastes[:, 2], 0) * bonus >= 0)


def offers(kind):
    """The bonuses that truly win each of `SHARES`, and what they win."""
    evening, reliability, money = kind(200_000, np.random.default_rng(0)).T
    asking = np.where(money > 0, (-evening - reliability * CHANGE) / money, np.inf)
    bonuses = np.maximum(np.quantile(asking, SHARES), 0)
    return bonuses, (asking[:, None] <= bonuses).mean(axis=0)


def surveyed(kind, people, consistency, bonuses, seed):
    """The estimated share and its interval at each bonus, and whether two camps were seen."""
    random = np.random.default_rng(seed)
    survey = survey_of(kind(people, random), consistency, random)
    ranges = [range_of(draws) for draws in survey.population().shares(CHANGE, bonuses)]
    return np.array(ranges), any("two camps" in note for note in survey.population_notes)
