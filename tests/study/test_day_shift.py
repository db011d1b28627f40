import pytest

from orcap_app.exhibits.survey.deck import card_lines, day_shift_reminder, full_instruction
from orcap_app.study.cards.shift_deck import RANKING_STORED, DeckPlan, shift_deck, stated_finish

PLAN = DeckPlan(evening_hours="17:00–21:00", saturday=True, saturday_hours="08:00–14:00")


@pytest.mark.parametrize(
    ("day_shift", "words"), [("replaced", "in place of a day shift"), ("kept", "on top of your day shifts")]
)
def test_cards_say_what_becomes_of_the_day_shift(day_shift, words):
    deck = shift_deck(PLAN.changed(day_shift=day_shift), 0.5, "$")
    shifts = {card_lines(deck, card)[0][1] for card in deck.cards}
    assert shifts == {"Day", f"Evening 17:00–21:00, {words}", f"Saturday 08:00–14:00, {words}"}
    assert stated_finish(deck) == 21 * 60 and deck.cards == shift_deck(PLAN, 0.5, "$").cards


def test_an_unstated_day_shift_leaves_a_released_deck_as_it_was_and_is_asked_for(surveyed):
    assert surveyed.planned_deck.id == surveyed.deck.id and "Choose it" in day_shift_reminder(surveyed)
    assert not day_shift_reminder(surveyed.with_value("deck_plan.day_shift", "kept"))


def test_a_stored_instruction_is_kept_and_people_are_still_told_what_is_stored(surveyed, district):
    assert surveyed.instruction.endswith("your name is not recorded.")
    assert [full_instruction(study).count(RANKING_STORED) for study in (surveyed, district)] == [1, 1]
