"""How precise a survey with a given deck and number of people would be, by simulation."""

from dataclasses import dataclass

import numpy as np

from orcap_app.planning.sources import EVENING, KINDS, LONGER_LIST, OPTIONAL_KINDS, ShiftKind
from orcap_app.progress import Progress, unwatched
from orcap_app.study.cards.shift_deck import BONUS, RELIABILITY
from orcap_app.study.staff.utilities import PUBLISHED_SURGEONS
from survey.cards import Deck
from survey.estimate import Interval
from survey.synthetic import simulate_surveys

SURVEYS = 200
TIMES_AN_EVENING = dict.fromkeys(OPTIONAL_KINDS, 1.2) | {LONGER_LIST: 0.5}
"""How much each other kind of shift is minded. It is assumed, as the paper asked about evenings alone."""
_PUBLISHED_TOP_BONUS = 1500


@dataclass(frozen=True)
class Precision:
    """The assumed truth, and where 95% of the surveys put it."""

    people: int
    prices: dict[ShiftKind, Interval]
    no_bonus_reliability: Interval | None


def precision(deck: Deck, people: int, today: float, seed: int, progress: Progress = unwatched) -> Precision:
    """For people like the paper's surgeons, with the pull of a bonus scaled to the deck's largest bonus."""
    like, bonuses = PUBLISHED_SURGEONS, deck.matrix[:, deck.terms.index(BONUS)]
    assumed: dict[str, float] = {
        EVENING: like.shift,
        **{kind.value: times * like.shift for kind, times in TIMES_AN_EVENING.items()},
        RELIABILITY: like.reliability,
        BONUS: like.bonus * _PUBLISHED_TOP_BONUS / float(np.ptp(bonuses)),
    }
    truth = np.array([assumed.get(term, 0.0) for term in deck.terms])
    surveys = simulate_surveys(deck, truth, people, SURVEYS, seed, progress)
    found = dict(zip(deck.terms, np.vstack([truth, surveys]).T, strict=True))

    def price(shift: str, paid_in: str) -> Interval:
        ratios = -found[shift] / np.maximum(found[paid_in], 1e-12)
        return Interval(float(ratios[0]), *np.quantile(ratios[1:], [0.025, 0.975]).tolist())

    prices = {kind: price(kind, BONUS) for kind in KINDS if kind in found}
    return Precision(people, prices, price(EVENING, RELIABILITY).mapped(1, today) if EVENING in found else None)
