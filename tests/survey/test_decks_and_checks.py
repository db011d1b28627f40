from itertools import combinations, product

import numpy as np
import pytest
from scipy.stats import spearmanr

from orcap_app.exhibits.survey.deck import deck_cautions
from orcap_app.planning.sources import EVENING
from orcap_app.study.cards.precision import precision
from orcap_app.study.cards.shift_deck import DeckPlan, Extra, shift_deck, todays_card
from survey.cards import Card, Deck
from survey.design import efficiency
from survey.diagnostics import check_people, curvature, importances
from survey.errors import SurveyError
from survey.fitting import individuals
from survey.rankings import read_order, reverse, write_order
from survey.sample import sample_of
from survey.synthetic import simulate_rankings
from tests.support import DECK, SURGEONS, simulated_sample

GOOD = "reliability", "bonus"


def test_a_generated_deck_is_as_efficient_as_the_best_of_all():
    deck = shift_deck(DeckPlan(size=7), 0.5, "$")
    today, *others = product((0, 1), range(3), range(3))

    def determinant(cards):
        rows = np.array([[1, e, r == 1, r == 2, b == 1, b == 2] for e, r, b in cards], float)
        return np.linalg.det(rows.T @ rows)

    own = [[a.levels.index(x) for a, x in zip(deck.attributes, card.levels, strict=True)] for card in deck.cards]
    assert determinant(own) == pytest.approx(max(determinant([today, *six]) for six in combinations(others, 6)))


def test_the_full_factorial_is_fully_efficient():
    cards = tuple(Card(str(at), levels) for at, levels in enumerate(product(*(a.levels for a in DECK.attributes))))
    assert efficiency(Deck(DECK.attributes, cards)) == pytest.approx(1)
    assert 0.95 < efficiency(DECK) < 1


@pytest.mark.parametrize("seed", range(4))
def test_a_deck_has_todays_shift_its_holdouts_and_labels_that_hint_at_nothing(seed):
    plan = DeckPlan(size=14, holdouts=2, seed=seed, extras=(Extra(name="Team", levels=("New", "Own"), offered="Own"),))
    deck = shift_deck(plan, 0.36, "€")
    assert deck.fitted[deck.labels.index(todays_card(deck, 0.36))]
    assert (len({card.levels for card in deck.cards}), deck.fitted.sum()) == (16, 14)
    assert abs(spearmanr(range(16), deck.matrix[:, :3] @ SURGEONS).statistic) < 0.35
    assert deck == shift_deck.__wrapped__(plan, 0.36, "€") != shift_deck(plan.changed(seed=9), 0.36, "€")


def test_too_few_cards_are_refused_and_few_are_warned_of(paper):
    with pytest.raises(SurveyError, match="cannot identify"):
        shift_deck(DeckPlan(size=3), 0.5, "$")
    assert [len(deck_cautions(paper, shift_deck(DeckPlan(size=size), 0.5, "$"))) for size in (5, 6)] == [1, 0]


def test_four_times_the_people_halve_the_range():
    few, many = (precision(DECK, people, 0.5, 1).prices[EVENING] for people in (15, 60))
    assert many.low < many.value == pytest.approx(1613.04, abs=0.01)
    assert (few.high - few.low) / (many.high - many.low) == pytest.approx(2, abs=0.45)


def test_typed_orders_show_repeats_omissions_and_ties():
    order = read_order("ca=b, cx", "ABCD")
    assert (order.repeated, order.unknown, order.missing) == (("C",), ("X",), ("D",))
    assert write_order(read_order("c a=b", "ABCD").ranks, "ABCD") == "C A=B"
    assert read_order("10 1 2", ["1", "2", "10"]).ranks == (2, 3, 1)


def test_a_reversed_scale_and_a_random_order_are_flagged():
    deck, random = shift_deck(DeckPlan(holdouts=2), 0.5, "$"), np.random.default_rng(0)
    honest = simulate_rankings(deck, SURGEONS, 30, random)
    careless = [tuple(random.permutation(14) + 1.0) for _ in range(20)]
    sample = sample_of([(deck, ranks) for ranks in (*honest, reverse(honest[0]), *careless)])
    checks = check_people(sample, individuals(sample, "ols"), GOOD)
    assert not any(check.reversed_scale or check.poor_fit for check in checks[:30])
    assert checks[30].reversed_scale and checks[30].fit == checks[0].fit
    assert np.mean([check.poor_fit for check in checks[31:]]) > 0.7
    assert np.mean([c.holdout for c in checks[:30]]) > 0.8 > 0.6 > np.mean([c.holdout for c in checks[31:]])


def test_importance_is_the_mean_of_individual_importances():
    found = importances(simulated_sample(2), np.array([[-1, 0, 0], [1, 2 / 0.45, 1 / 1500]]))
    assert [share.value for share in found.values()] == pytest.approx([0.625, 0.25, 0.125])


def test_the_linearity_test_finds_a_curve_and_rarely_invents_one():
    assert np.mean([curvature(simulated_sample(30, seed), "bonus").curved for seed in range(100)]) < 0.12
    sated = DECK.matrix[:, :2] @ [-2, 5] + 3 * (DECK.matrix[:, 2] > 0) + np.random.default_rng(0).gumbel(size=(30, 12))
    bend = curvature(sample_of([(DECK, tuple(np.argsort(np.argsort(-row)) + 1.0)) for row in sated]), "bonus")
    assert bend.curved and bend.coefficient < 0
    assert curvature(simulated_sample(30), "evening") is None
