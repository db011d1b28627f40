"""The check of a prediction: who should put each card above today's shift, and who did."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from orcap_app.planning.arrays import Floats
from orcap_app.planning.expansion.contract.population import range_of
from orcap_app.planning.sources import KINDS
from orcap_app.progress import Progress, unwatched
from orcap_app.study.staff.utilities import Surveyed
from survey.cards import Deck


class CardShare(NamedTuple):
    predicted: float
    counted: int
    people: int
    """Those who put the two cards in an order."""


def _predicted(survey: Surveyed, card: Floats, base: Floats, progress: Progress) -> float:
    """By the same population that a contract is priced on, with the gap between the cards in the place of γ."""
    levels = dict(zip(survey.group.sample.terms, card, strict=True))
    kind = next((kind for kind in KINDS if levels.get(kind)), None)
    gap = np.array([card - base, 0 * card, 0 * card])
    own = survey.on(kind) if kind else survey
    population, found = own.population(progress), own.posterior()
    population = replace(population, means=found.means @ gap.T, covariances=gap @ found.covariances @ gap.T)
    if kind is None:  # Having no price for an extra shift says nothing about a day card.
        population = replace(population, ceiling=np.ones(1), lost_by_chance=0)
    return range_of(population.shares(0, 0)).value


def card_shares(survey: Surveyed, deck: Deck, base: str, progress: Progress = unwatched) -> dict[str, CardShare]:
    """By label, for every card but the `base` that they are set against."""
    people = [at for at, response in enumerate(survey.group.responses) if response.deck == deck.id]
    sample, against = survey.group.sample, deck.labels.index(base)
    cards, ranks = sample.cards[people[0]], sample.ranks[people]
    found = {}
    for at, label in enumerate(deck.labels):
        if at != against:
            above, below = (ranks[:, at] < ranks[:, against]).sum(), (ranks[:, at] > ranks[:, against]).sum()
            predicted = _predicted(survey, cards[at], cards[against], progress)
            found[label] = CardShare(predicted, int(above), int(above + below))
    return found
