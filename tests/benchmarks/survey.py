"""The survey (simulated rankings)"""

import numpy as np
from statsmodels.duration.hazard_regression import PHReg

from orcap_app.files.examples import example
from orcap_app.study.recommendation import recommend
from orcap_app.study.uncertainty import uncertainty
from survey.fitting import fit
from survey.sample import sample_of
from survey.synthetic import simulate_rankings
from tests.benchmarks.measure import race, shown, timed
from tests.support import DECK, SURGEONS


def rows(folder):
    rankings = simulate_rankings(DECK, SURGEONS, 300, np.random.default_rng(0))
    own, fitted = timed(lambda: fit(sample_of([(DECK, ranks) for ranks in rankings])), 5)
    people = np.repeat(np.arange(300), len(DECK.cards))
    peer, cox = timed(lambda: PHReg(np.ravel(rankings), np.tile(DECK.matrix, (300, 1)), strata=people).fit(), 3)
    yield race("Logit of 300 respondents", own, "PHReg", peer, 30)
    gap = np.abs(fitted.coefficients / cox.params - 1).max()
    yield "Its largest relative gap to PHReg", f"{gap:.0e}", "", "the same estimates", gap < 1e-5
    answer = recommend(example("hospital"))
    own = timed(lambda: uncertainty(answer), 3)[0]
    yield "1,000 resamples of 44 people, through the fit and PP", shown(own), "", "about 2 s", own < 2
