import csv
from itertools import combinations

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import linprog
from scipy.stats import ttest_1samp
from statsmodels.duration.hazard_regression import PHReg

from survey.cards import Attribute, Card, Deck
from survey.errors import SurveyError
from survey.estimate import mean_of_people
from survey.fitting import fit, individuals, resample
from survey.likelihood import Likelihood
from survey.sample import UNRANKED, Sample, sample_of
from survey.synthetic import CONSISTENCY, simulate_rankings
from tests.support import DECK, SURGEONS, command, simulated_sample


def ranks_by(utility):
    return tuple(np.argsort(np.argsort(-utility)) + 1.0)


def cox(sample):
    people = np.repeat(np.arange(len(sample)), sample.ranks.shape[1])
    chosen = sample.ranks < sample.ranks.max(axis=1, keepdims=True)
    model = PHReg(sample.ranks.ravel(), sample.cards.reshape(-1, 3), status=chosen.ravel(), strata=people, ties="efron")
    return model.fit()


def test_the_salad_rankings_give_their_published_logit(data, capsys):
    found, _ = command(
        capsys, "fit", data / "rankings/salad_ranks.csv", "--cards", data / "rankings/salad_features.csv"
    )
    everyone = found["categories"]["All"]
    assert everyone["coefficients"] == approx({"acetic": 3.274, "gluconic": 0.274}, abs=5e-4)
    assert -2 * everyone["log_likelihood"] == approx(152.9, abs=0.05)


def test_the_salad_rankings_give_their_published_unclustered_errors(data):
    ranks = np.loadtxt(data / "rankings/salad_ranks.csv", delimiter=",", skiprows=1)
    cards = np.loadtxt(data / "rankings/salad_features.csv", delimiter=",", skiprows=1, usecols=(1, 2))
    sample = Sample(("acetic", "gluconic"), np.tile(cards, (len(ranks), 1, 1)), ranks, ranks > 0)
    assert fit(sample).unclustered_errors == approx([0.576, 0.045], abs=5e-4)


def test_the_carpet_ranking_gives_its_published_ols(data, capsys):
    carpet = data / "rankings/radiant_carpet.csv"
    found, _ = command(capsys, "fit", carpet, "--cards", carpet, "--method", "ols", "--as-levels", "price")
    published = {"design=B": 8, "design=C": 4.5, "brand=Glory": -0.5, "brand=Bissell": 1.5, "price=1.39": -2.833}
    published |= {"price=1.59": -7.667, "seal=Yes": 1.5, "money_back=Yes": 4.5}
    assert found["categories"]["All"]["coefficients"] == approx(published, abs=5e-4)


def test_the_game_rankings_give_their_published_logit(data):
    with (data / "rankings/mlogit_game2_long.csv").open() as file:
        rows = list(csv.DictReader(file))
    others = sorted({row["platform"] for row in rows} - {"PC"})
    cards = [
        [
            float(row["own"]),
            *((row["platform"] == p) * x for p in others for x in (1, float(row["hours"]), float(row["age"]))),
        ]
        for row in rows
    ]
    ranks = np.array([float(row["ch"]) for row in rows]).reshape(-1, 6)
    found = fit(Sample(tuple(map(str, range(16))), np.array(cards).reshape(-1, 6, 16), ranks, ranks > 0))
    assert (found.coefficients[0], found.unclustered_errors[0]) == approx((0.963367, 0.190396), abs=2e-6)
    assert found.log_likelihood == approx(-516.55, abs=0.005)


@pytest.mark.parametrize(
    "coarsen",
    [lambda r: r, lambda r: np.ceil(r / 2), lambda r: np.where(r <= 4, r, UNRANKED)],
    ids=["full", "ties", "top four"],
)
def test_the_logit_matches_a_stratified_cox_model(coarsen):
    full = simulated_sample(20)
    sample = Sample(full.terms, full.cards, coarsen(full.ranks), full.fitted)
    found, other = fit(sample), cox(sample)
    assert found.coefficients == approx(other.params, rel=1e-5)
    assert found.unclustered_errors == approx(other.bse, rel=1e-4)


@pytest.mark.parametrize("people", [8, 30])
def test_logit_intervals_cover_a_known_truth(people):
    truth = SURGEONS * CONSISTENCY / np.std(DECK.matrix @ SURGEONS)
    fits = [fit(simulated_sample(people, seed, taste_spread=0)) for seed in range(500)]
    for weights, value in zip(np.eye(3), truth, strict=True):
        assert 0.92 <= np.mean([f.interval(weights).low <= value <= f.interval(weights).high for f in fits]) <= 0.98


@pytest.mark.parametrize("people", [8, 30])
def test_intervals_on_prices_cover_the_truth_when_tastes_differ(people):
    fits = [fit(simulated_sample(people, seed)) for seed in range(500)]
    for above, below in ((0, 2), (0, 1), (1, 2)):
        ratios = [f.ratio(np.eye(3)[above], np.eye(3)[below]) for f in fits]
        truth = SURGEONS[above] / SURGEONS[below]
        assert 0.92 <= np.mean([r.low is None or r.low <= truth <= r.high for r in ratios]) <= 0.98


@pytest.mark.parametrize("method", ["ols", "linmap"])
@pytest.mark.parametrize("people", [8, 30])
def test_individual_methods_cover_their_own_population_mean(method, people):
    population, random = simulated_sample(600, seed=5), np.random.default_rng(0)
    own = individuals(population, method)
    fits = [mean_of_people(method, population.terms, own[random.integers(600, size=people)]) for _ in range(600)]
    for weights, value in zip(np.eye(3), own.mean(axis=0), strict=True):
        assert 0.92 <= np.mean([f.interval(weights).low <= value <= f.interval(weights).high for f in fits]) <= 0.98


def test_ols_is_the_mean_of_individual_regressions():
    sample = simulated_sample(9)
    own = np.linalg.lstsq(np.column_stack([np.ones(12), DECK.matrix]), 13 - sample.ranks.T)[0][1:]
    found = fit(sample, "ols")
    assert found.coefficients == approx(own.mean(axis=1))
    assert found.standard_errors == approx(own.std(axis=1, ddof=1) / 3)


def test_rankings_that_fit_one_utility_fall_back_on_ols_and_say_so():
    found = fit(sample_of([(DECK, ranks_by(DECK.matrix @ SURGEONS))] * 5))
    assert found.method == "ols"
    assert "too few or too alike" in found.notes[0]


def test_everyone_putting_days_first_has_no_finite_logit_either():
    noise = np.random.default_rng(0).random((15, 12))
    assert fit(sample_of([(DECK, ranks_by(row - 5 * DECK.matrix[:, 0])) for row in noise])).method == "ols"


def test_linmap_minimises_violations_as_the_primal_program_does():
    sample = simulated_sample(12)
    for ranks, found in zip(sample.ranks, individuals(sample, "linmap"), strict=True):
        gaps = np.array([DECK.matrix[a] - DECK.matrix[b] for a, b in combinations(np.argsort(ranks), 2)])
        count = len(gaps)
        least = linprog(
            [0] * 3 + [1] * count,
            np.hstack([-gaps, -np.eye(count)]),
            np.zeros(count),
            [[*gaps.mean(axis=0), *[0] * count]],
            [1],
            [(None, None)] * 3 + [(0, None)] * count,
        )
        assert (gaps @ found).mean() == approx(1)
        assert np.maximum(-gaps @ found, 0).sum() == approx(least.fun, abs=1e-6)


def test_linmap_reproduces_a_perfect_ranking_strictly():
    ranks = ranks_by(DECK.matrix @ SURGEONS)
    utility = DECK.matrix @ fit(sample_of([(DECK, ranks)]), "linmap").coefficients
    assert np.diff(utility[np.argsort(ranks)]).max() < -1e-4


def test_resamples_are_fits_to_redrawn_people():
    sample = simulated_sample(10)
    draws = resample(sample, fit(sample), 5, np.random.default_rng(3))
    for counts, draw in zip(np.random.default_rng(3).multinomial(9, np.full(10, 0.1), 5), draws, strict=True):
        assert draw == approx(cox(sample.only(np.repeat(np.arange(10), counts))).params, rel=1e-4)


def test_people_who_saw_different_decks_are_pooled():
    team = Attribute("team", ("New", "Familiar"))
    cards = tuple(Card(card.label, (*card.levels, team.levels[at % 3 == 0])) for at, card in enumerate(DECK.cards))
    wider, random = Deck((*DECK.attributes, team), cards), np.random.default_rng(0)
    answers = [(DECK, r) for r in simulate_rankings(DECK, SURGEONS, 200, random, 0)]
    answers += [(wider, r) for r in simulate_rankings(wider, np.append(SURGEONS, 12), 200, random, 0)]
    for method in ("logit", "ols"):
        found = fit(sample_of(answers), method)
        assert found.terms[-1] == "team=Familiar"
        assert found.coefficients / found.coefficients[1] == approx(np.append(SURGEONS, 12) / 83.5, rel=0.15)


def test_attributes_that_move_together_are_refused():
    twins = Deck(
        (Attribute("a", (0, 1, 2)), Attribute("b", (0, 2, 4))), tuple(Card(str(x), (x, 2 * x)) for x in range(3))
    )
    with pytest.raises(SurveyError, match="“b” always moves together with a"):
        fit(sample_of([(twins, (1, 2, 3))]), "ols")


def test_clustered_errors_are_the_sandwich_of_each_persons_numerical_score():
    sample = simulated_sample(12)
    found = fit(sample)

    def log_likelihoods(coefficients):
        ordered = np.take_along_axis(sample.cards @ coefficients, np.argsort(-sample.ranks), axis=1)
        return (ordered - np.logaddexp.accumulate(ordered, axis=1)).sum(axis=1)

    steps = np.diag(1e-5 * abs(found.coefficients))
    scores = np.array(
        [log_likelihoods(found.coefficients + h) - log_likelihoods(found.coefficients - h) for h in steps]
    )
    scores /= 2 * steps.diagonal()[:, None]
    bread = cox(sample).cov_params()
    assert found.covariance == approx(bread @ scores @ scores.T @ bread * 12 / 11, rel=1e-4)
    assert (found.log_likelihood, found.freedom) == approx((log_likelihoods(found.coefficients).sum(), 11))


def test_the_tests_of_ols_are_one_sample_t_tests_of_the_individual_coefficients():
    sample = simulated_sample(5, taste_spread=2)
    for test, own in zip(fit(sample, "ols").tests.values(), individuals(sample, "ols").T, strict=True):
        peer = ttest_1samp(own, 0)
        assert (test.t, test.p, test.low, test.high) == approx(
            (peer.statistic, peer.pvalue, *peer.confidence_interval())
        )


def test_the_logit_is_found_where_newtons_full_steps_overshoot():
    levels = np.array([*[0.0] * 29, 1.0])
    ranks = np.array([[*[2.0] * 29, 1.0], [1.0, *[2.0] * 29]])
    found = fit(Sample(("rare",), np.tile(levels[:, None], (2, 1, 1)), ranks, ranks > 0))
    # The odd card is chosen from thirty on one occasion of two, so it is as strong as the other 29 together.
    assert found.method == "logit" and found.coefficients == approx([np.log(29)])


def test_resampling_steps_reach_the_fit_of_statsmodels():
    sample = simulated_sample(25)
    batched, settled = Likelihood(sample).maximise(np.ones((25, 1)), np.zeros(3))
    assert settled.all() and batched[:, 0] / sample.scales == approx(fit(sample).coefficients, rel=1e-8)
