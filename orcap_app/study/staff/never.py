"""Who would not work a shift at any price that was offered: those who rank no card of it above today's."""

from typing import NamedTuple

import numpy as np

from orcap_app.planning.arrays import Flags, Floats
from orcap_app.study.cards.shift_deck import BONUS, RELIABILITY
from survey.hb import Posterior
from survey.sample import UNRANKED, Sample

_SIMULATED = 4000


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
    all at their word puts high shares too low.
    """
    had_todays_card: Flags


def would_never(sample: Sample, shift: str, today: float) -> Refusals:
    """A day card that is no better than today's stands for it. Failing that, the worst of the day cards does."""
    seen = ~np.isnan(sample.ranks)
    of_the_shift = seen & (_column(sample, shift) == 1)
    by_day = seen.copy()
    for term in set(sample.terms) - {RELIABILITY, BONUS}:
        by_day &= _column(sample, term) == 0
    like_today = by_day & (_column(sample, BONUS) == 0) & (_column(sample, RELIABILITY) <= today + 0.005)
    best, worst_day = _best(sample, of_the_shift), np.where(by_day, sample.ranks, -np.inf).max(axis=1)
    todays = np.where(like_today.any(axis=1), _best(sample, like_today), worst_day)
    # Where today's card was left unranked with the shift's, nothing is known of their order.
    never = (best >= todays) & (todays < UNRANKED) & of_the_shift.any(axis=1) & by_day.any(axis=1)
    no_worse = by_day & (_column(sample, RELIABILITY) >= today - 0.005)
    return Refusals(
        never, never & (best >= np.where(no_worse, sample.ranks, -np.inf).max(axis=1)), like_today.any(axis=1)
    )


def firm_by_chance(sample: Sample, posterior: Posterior, shift: str, today: float) -> float:
    """The share of a fitted population who would refuse firmly, by a slip or at a price just above the cards'.

    The real refusers include such people, so a prediction must not take them off a second time.
    """
    random, people = np.random.default_rng(0), np.arange(_SIMULATED) % len(sample)
    draws = np.arange(_SIMULATED) % len(posterior.means)
    scales = sample.scales
    spreads = np.linalg.cholesky(posterior.covariances * np.outer(scales, scales) + 1e-12 * np.eye(len(scales)))
    own = np.einsum("pij,pj->pi", spreads[draws], random.standard_normal((_SIMULATED, len(scales)))) / scales
    liking = np.einsum("pct,pt->pc", sample.cards[people], posterior.means[draws] + own)
    liking += random.gumbel(size=liking.shape)
    ranks = np.where(np.isnan(sample.ranks[people]), np.nan, -liking)
    simulated = Sample(sample.terms, sample.cards[people], ranks, sample.fitted[people])
    return float(would_never(simulated, shift, today).firm.mean())
