"""Decks that offer a Saturday. All rankings here are simulated."""

from collections import Counter

import numpy as np
import pytest

from orcap_app.errors import InputError
from orcap_app.files.studies import StudyFile
from orcap_app.planning.sources import ShiftKind
from orcap_app.study.cards.shift_deck import (
    DeckPlan,
    Extra,
    as_shown,
    finish_in,
    shift_deck,
    stated_finish,
    todays_card,
)
from orcap_app.study.staff.utilities import category_utilities
from survey.design import efficiency
from survey.errors import SurveyError
from tests.saturdays import SATURDAY_DECK, SATURDAY_PLAN, with_simulated_rankings
from tests.support import DECK


@pytest.mark.parametrize("seed", range(5))
def test_the_deck_is_efficient_and_no_card_is_both_shifts(seed):
    deck = shift_deck(SATURDAY_PLAN.changed(seed=seed, holdouts=3), 0.36, "$")
    assert deck.terms == ("evening", "saturday", "reliability", "bonus")
    assert {card.levels[:2] for card in deck.cards} == {(0, 0), (1, 0), (0, 1)}
    assert min(Counter(card.levels[:2] for card in deck.cards if not card.holdout).values()) >= 3
    assert np.linalg.matrix_rank(np.column_stack([np.ones(12), deck.matrix[deck.fitted]])) == 5
    assert deck.fitted[deck.labels.index(todays_card(deck, 0.36))]
    assert efficiency(as_shown(deck)) > 0.9


def test_too_few_cards_are_refused():
    with pytest.raises(SurveyError, match="4 cards cannot identify 4 utilities"):
        shift_deck(SATURDAY_PLAN.changed(size=4), 0.5, "$")


def test_a_plan_without_a_saturday_gives_the_deck_that_it_always_gave():
    assert shift_deck(DeckPlan(saturday_hours="08:00–16:00"), 0.5, "$").id == DECK.id == "3a25882d4ce208d0"
    assert as_shown(DECK) == DECK


def test_each_shift_states_its_own_finish():
    assert (stated_finish(SATURDAY_DECK), stated_finish(SATURDAY_DECK, ShiftKind.SATURDAY)) == (21 * 60, 16 * 60)
    assert stated_finish(DECK, ShiftKind.SATURDAY) is None
    assert [finish_in(words, ShiftKind.SATURDAY) for words in ("07:30–11:30", "14:00–01:00")] == [690, 1500]


def test_a_known_price_of_a_saturday_is_recovered(paper):
    prices = [
        category_utilities(with_simulated_rankings(paper, seed))[0].survey.price(ShiftKind.SATURDAY)
        for seed in range(20)
    ]
    assert sum(price.low < 2000 < price.high for price in prices) >= 17
    assert np.mean([price.value for price in prices]) == pytest.approx(2000, rel=0.05)


def test_a_saturday_that_was_not_asked_has_no_price(surveyed):
    assert category_utilities(surveyed)[0].survey.price(ShiftKind.SATURDAY) is None


def test_a_stored_further_attribute_named_saturday_stays_one(paper, tmp_path):
    extra = Extra(name="saturday", levels=("No", "Yes"), offered="No")
    older = paper.with_value("deck_plan.extras", (extra,)).with_planned_deck()
    study = StudyFile.open(StudyFile.create(tmp_path / "older.orcap", older).path).study
    assert as_shown(study.deck) == study.planned_deck and "saturday=Yes" in study.deck.terms
    with pytest.raises(InputError, match="a further attribute has that name"):
        study.with_value("deck_plan.saturday", True)
