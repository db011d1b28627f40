"""Made-up cards and rankings that the tests of the readers share."""

import numpy as np

from orcap_app.files.rankings.cards import read_cards
from orcap_app.files.tables.reader import read_table
from survey.synthetic import simulate_rankings
from tests.support import FIXTURES, SURGEONS

LETTERED, NUMBERED = (
    read_cards(read_table(FIXTURES / "misreads" / name))[0] for name in ("cards.csv", "cards-numbered.csv")
)
RANKS = [tuple(map(int, ranks)) for ranks in simulate_rankings(NUMBERED, SURGEONS, 8, np.random.default_rng(0))]
ORDERS = [tuple(int(card) + 1 for card in np.argsort(ranks)) for ranks in RANKS]
JOBS = ["Surgeon"] * 4 + ["Nurse"] * 4
EIGHT = range(1, 9)


def ranks(found):
    return [response.ranks for response in found.responses]
