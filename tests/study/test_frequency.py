"""How often a shift comes, on the cards and against the plan."""

import pytest
from pytest import approx

from orcap_app.exhibits.survey.deck import hours_cautions, wordings
from orcap_app.study.cards.frequency import frequency_in, how_often
from orcap_app.study.cards.hours import with_draft_followed, with_planned_hours
from orcap_app.study.cards.shift_deck import finish_in
from orcap_app.study.cautions.general import cautions
from orcap_app.study.recommendation import recommend

A_WEEK = "questions.evenings_a_week"


@pytest.mark.parametrize(
    ("words", "a_week"),
    [
        ("Evening 17:00–21:00", None),
        ("Evening, in place of a day shift", None),
        ("Evening to 21:00 every week", 1),
        ("Two evenings a week", 2),
        ("Saturday, every other week", 0.5),
        ("Fortnightly Saturday", 0.5),
        ("Late list, 3 times per month", 36 / 52),
    ],
)
def test_a_facilitators_own_words_are_read(words, a_week):
    assert frequency_in(words) == approx(a_week)


@pytest.mark.parametrize("a_week", [0.1, 0.3, 0.5, 0.9, 1, 1.25, 2, 5])
def test_orcaps_words_are_read_back_and_are_no_time_of_day(a_week):
    words = f"Evening 17:00–21:00, {how_often(a_week)}"
    assert (frequency_in(words), finish_in(words)) == (approx(a_week, rel=0.05), 21 * 60)


def test_the_cards_say_it_and_nobody_works_two_saturdays_a_week(district):
    evening, saturday = wordings(with_draft_followed(district.with_value(A_WEEK, 2)).deck)[1:3]
    assert evening.endswith(", twice a week") and saturday.endswith(", once a week")


def test_a_plan_that_asks_for_more_than_the_cards_said_is_warned_of(planned):
    warning = "The plan asks each volunteer for an evening 3 times a week, but the cards say once a week."
    more = planned.with_value(A_WEEK, 3)
    assert warning in " ".join(cautions(recommend(more)))
    assert warning in hours_cautions(more.deck, with_planned_hours(more).deck_plan)
    assert "asks each volunteer" not in " ".join(cautions(recommend(planned)))


def test_cards_that_do_not_say_are_taken_for_once_a_week(surveyed):
    assert "how often" not in " ".join(cautions(recommend(surveyed)))
    assert "but the cards do not say how often." in " ".join(cautions(recommend(surveyed.with_value(A_WEEK, 2))))
