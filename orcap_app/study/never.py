"""Who would not work a shift at any price that was offered: those who rank no card of it above today's."""

from typing import NamedTuple

import numpy as np

from orcap_app.planning.arrays import Flags, Floats
from orcap_app.study.shift_deck import BONUS, EVENING, RELIABILITY, SATURDAY, SHIFT_TERMS
from survey.sample import UNRANKED, Sample


def _column(sample: Sample, term: str) -> Floats:
    """By (person, card)."""
    return sample.cards[:, :, sample.terms.index(term)] if term in sample.terms else np.zeros(sample.ranks.shape)


def _best(sample: Sample, cards: Flags) -> Floats:
    """Each person's best rank among these cards; infinite if they saw none."""
    return np.asarray(np.where(cards, sample.ranks, np.inf).min(axis=1))


class Refusals(NamedTuple):
    """By person."""

    never: Flags
    firm: Flags
    """Those of them who put the shift below every day card.

    The others prefer today's card to a better day, which is a slip. One noisy ranker in ten makes it, and taking them
    all at their word put high shares ten points too low.
    """
    had_todays_card: Flags


def would_never(sample: Sample, shift: str, today: float) -> Refusals:
    """A day card that is no better than today's stands for it. Failing that, the worst of the day cards does."""
    seen = ~np.isnan(sample.ranks)
    of_the_shift = seen & (_column(sample, shift) == 1)
    by_day = seen & (_column(sample, EVENING) == 0) & (_column(sample, SATURDAY) == 0)
    for further in set(sample.terms) - {*SHIFT_TERMS, SATURDAY}:
        by_day &= _column(sample, further) == 0
    like_today = by_day & (_column(sample, BONUS) == 0) & (_column(sample, RELIABILITY) <= today + 0.005)
    best, worst_day = _best(sample, of_the_shift), np.where(by_day, sample.ranks, -np.inf).max(axis=1)
    todays = np.where(like_today.any(axis=1), _best(sample, like_today), worst_day)
    # Where today's card was left unranked with the shift's, nothing is known of their order.
    never = (best >= todays) & (todays < UNRANKED) & of_the_shift.any(axis=1) & by_day.any(axis=1)
    no_worse = by_day & (_column(sample, RELIABILITY) >= today - 0.005)
    return Refusals(
        never, never & (best >= np.where(no_worse, sample.ranks, -np.inf).max(axis=1)), like_today.any(axis=1)
    )
