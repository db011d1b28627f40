"""The survey (simulated rankings)"""

import numpy as np
from statsmodels.duration.hazard_regression import PHReg

from orcap_app.files.examples import example
from orcap_app.progress import unwatched
from orcap_app.study.recommendation import recommend
from orcap_app.study.uncertainty import uncertainty
from survey import hb
from survey.fitting import fit
from survey.sample import sample_of
from survey.synthetic import simulate_rankings
from tests.benchmarks.measure import race, shown, timed
from tests.populations import one_camp, ranked
from tests.support import DECK, SURGEONS


def rows(folder):
    rankings = simulate_rankings(DECK, SURGEONS, 300, np.random.default_rng(0))
    fit(sample_of([(DECK, ranks) for ranks in rankings]))
    own, fitted = timed(lambda: fit(sample_of([(DECK, ranks) for ranks in rankings])), 5)
    people = np.repeat(np.arange(300), len(DECK.cards))
    peer, cox = timed(lambda: PHReg(np.ravel(rankings), np.tile(DECK.matrix, (300, 1)), strata=people).fit(), 3)
    yield race("Logit of 300 respondents", own, "PHReg", peer, 30)
    gap = np.abs(fitted.coefficients / cox.params - 1).max()
    yield "Its largest relative gap to PHReg", f"{gap:.0e}", "", "the same estimates", gap < 1e-5
    answer = recommend(example("hospital"))
    own = timed(lambda: uncertainty(answer), 3)[0]
    yield "1,000 redraws of the example, through the plan and its rota", shown(own), "", "none", ""
    yield from _hb(answer)


def _hb(answer):
    paper = recommend(example("paper").with_responses(answer.study.responses, answer.study.decks))
    samples = [survey.group.sample for name, survey in answer.surveys.items() if name in paper.surveys]
    resampled = timed(lambda: uncertainty(paper), 3)[0]
    own = timed(lambda: [hb.posterior(sample, unwatched) for sample in samples], 3)[0]
    yield (
        "hb of the example's first 44 people",
        shown(own),
        f"1,000 resamples: {shown(resampled)}",
        "twice those",
        own <= 2 * resampled,
    )
    many = ranked(one_camp(3000, random := np.random.default_rng(0)), 3, random)
    large, found = timed(lambda: hb.posterior(many, unwatched))
    met = large / own <= 3000 / 44 and found.convergence.reached
    yield "hb of 3,000 people", shown(large), f"{large / own:.0f}× that of 44", "converged, at most 68×", met
