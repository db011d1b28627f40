"""How precise a survey with a given deck and number of people would be, by simulation."""

from dataclasses import dataclass

import numpy as np

from orcap_app.progress import Progress, unwatched
from orcap_app.study.shift_deck import SHIFT_TERMS
from orcap_app.study.utilities import PUBLISHED_SURGEONS
from survey.cards import Deck
from survey.estimate import Interval
from survey.synthetic import simulate_surveys

SURVEYS = 200
_PUBLISHED_TOP_BONUS = 1500


@dataclass(frozen=True)
class Precision:
    """The assumed truth, and where 95% of the surveys put it."""

    people: int
    evening_price: Interval
    no_bonus_reliability: Interval


def precision(deck: Deck, people: int, today: float, seed: int, progress: Progress = unwatched) -> Precision:
    """For people like the paper's surgeons, with their taste for money scaled to the deck's largest bonus."""
    columns = [deck.terms.index(term) for term in SHIFT_TERMS]
    like = PUBLISHED_SURGEONS
    truth = np.zeros(len(deck.terms))
    truth[columns] = (
        like.evening,
        like.reliability,
        like.bonus * _PUBLISHED_TOP_BONUS / np.ptp(deck.matrix[:, columns[2]]),
    )
    found = np.vstack([truth, simulate_surveys(deck, truth, people, SURVEYS, seed, progress)])[:, columns]

    def spread(column: int) -> Interval:
        ratios = -found[:, 0] / np.maximum(found[:, column], 1e-12)
        return Interval(float(ratios[0]), *np.quantile(ratios[1:], [0.025, 0.975]).tolist())

    return Precision(people, spread(2), spread(1).mapped(1, today))
