"""A deck that offers a Saturday, and simulated surgeons who want $1,200 for an evening and $2,000 for a Saturday."""

import numpy as np

from orcap_app.study.cards.shift_deck import DeckPlan, shift_deck
from survey.rankings import Response
from survey.synthetic import simulate_rankings

SATURDAY_PLAN = DeckPlan(saturday=True, evening_hours="15:30–21:00", saturday_hours="08:00–16:00")
SATURDAY_DECK = shift_deck(SATURDAY_PLAN, 0.5, "$")
TRUTH = np.array([-30, -50, 80, 0.025])


def with_simulated_rankings(study, seed=0):
    rankings = simulate_rankings(SATURDAY_DECK, TRUTH, 40, np.random.default_rng(seed))
    name = study.scenario.category[0].name
    responses = [Response(str(at), SATURDAY_DECK.id, name, ranks, "simulated") for at, ranks in enumerate(rankings)]
    return study.with_deck(SATURDAY_DECK).with_responses(responses)
