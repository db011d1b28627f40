"""Simulated respondents, for examples and for judging a deck before anyone is asked."""

from collections.abc import Callable

import numpy as np

from survey.cards import Deck, Floats
from survey.fitting import fit
from survey.rankings import Ranks
from survey.sample import sample_of

# A simulated person's utility varies this much over the cards, against Gumbel noise of scale 1. They then
# put about six pairs in seven in their true order.
CONSISTENCY = 3.0
TASTE_SPREAD = 0.25


def simulate_rankings(
    deck: Deck, coefficients: Floats, people: int, random: np.random.Generator, taste_spread: float = TASTE_SPREAD
) -> list[Ranks]:
    """Rankings by people whose own coefficients scatter about these, by a share `taste_spread` of each."""
    scale = CONSISTENCY / max(float(np.std(deck.matrix @ coefficients)), 1e-12)
    tastes = scale * coefficients * random.normal(1, taste_spread, (people, len(coefficients)))
    utility = tastes @ deck.matrix.T + random.gumbel(size=(people, len(deck.cards)))
    return [tuple(row) for row in (np.argsort(np.argsort(-utility)) + 1.0).tolist()]


def simulate_surveys(
    deck: Deck, coefficients: Floats, people: int, times: int, seed: int, progress: Callable[[float], None]
) -> Floats:
    """The coefficients that `times` surveys of so many people would estimate, by (survey, term)."""
    random = np.random.default_rng(seed)
    estimates = []
    for survey in range(times):
        progress(survey / times)
        answers = [(deck, ranks) for ranks in simulate_rankings(deck, coefficients, people, random)]
        estimates.append(fit(sample_of(answers)).coefficients)
    return np.array(estimates)
