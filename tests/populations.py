"""Simulated staff whose true tastes are known, to judge estimates of who would accept."""

import numpy as np
from scipy import optimize, special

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


def _scale(consistency):
    """`consistency` is the spread of the average utility over the cards, against Gumbel noise of scale 1."""
    return consistency / np.std(DECK.matrix @ SURGEONS)


def _rankings(tastes, consistency, random):
    utility = _scale(consistency) * tastes @ DECK.matrix.T
    return list(map(tuple, (np.argsort(np.argsort(-utility - random.gumbel(size=utility.shape))) + 1.0).tolist()))


def ranked(tastes, consistency, random):
    return sample_of([(DECK, ranks) for ranks in _rankings(tastes, consistency, random)])


def survey_of(tastes, consistency, random):
    rankings = _rankings(tastes, consistency, random)
    responses = tuple(Response(str(at), DECK.id, "Surgeons", ranks, "simulated") for at, ranks in enumerate(rankings))
    return utilities.surveyed(new_study(), utilities.Group("Surgeons", responses, (DECK,)), "ols")


def true_share(tastes, consistency, change, bonus):
    """Who would put the shift above today's, slips and all. The gap between two Gumbel errors is logistic."""
    return np.mean(special.expit(_scale(consistency) * tastes @ [1, change, bonus]))


def offers(kind, consistency):
    """The bonuses that truly win each of `SHARES`."""
    people = kind(100_000, np.random.default_rng(0))

    def surplus(bonus, share):
        return true_share(people, consistency, CHANGE, bonus) - share

    return np.array([optimize.brentq(surplus, -5000, 10_000, (share,), xtol=0.5) for share in SHARES]).clip(0)


def surveyed(kind, people, consistency, bonuses, seed):
    """The estimated share and its interval at each bonus, and whether two camps were seen."""
    random = np.random.default_rng(seed)
    survey = survey_of(kind(people, random), consistency, random)
    ranges = [range_of(draws) for draws in survey.population().shares(CHANGE, bonuses)]
    return np.array(ranges), any("two camps" in note for note in survey.population_notes)
