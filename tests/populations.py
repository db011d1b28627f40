"""Simulated staff whose true tastes are known, to judge estimates of who would accept."""

import numpy as np

from orcap_app.planning.expansion.contract.population import Population, range_of
from survey.camps import lower_camp
from survey.fitting import posterior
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


def ranked(tastes, consistency, random):
    """`consistency` is the spread of the average utility over the cards, against Gumbel noise of scale 1."""
    utility = consistency / np.std(DECK.matrix @ SURGEONS) * tastes @ DECK.matrix.T
    ranks = np.argsort(np.argsort(-utility - random.gumbel(size=utility.shape))) + 1.0
    return sample_of([(DECK, tuple(row)) for row in ranks.tolist()])


def offers(kind):
    """The bonuses that truly win each of `SHARES`, and what they win."""
    evening, reliability, money = kind(200_000, np.random.default_rng(0)).T
    asking = np.where(money > 0, (-evening - reliability * CHANGE) / money, np.inf)
    bonuses = np.maximum(np.quantile(asking, SHARES), 0)
    return bonuses, (asking[:, None] <= bonuses).mean(axis=0)


def surveyed(kind, people, consistency, bonuses, seed):
    """The estimated share and its interval at each bonus, and whether two camps were seen."""
    random = np.random.default_rng(seed)
    found = posterior(ranked(kind(people, random), consistency, random))
    shares = Population(found.means, found.covariances, people).shares(CHANGE, bonuses)
    return np.array([range_of(draws) for draws in shares]), bool(lower_camp(found.people[:, 0]))
