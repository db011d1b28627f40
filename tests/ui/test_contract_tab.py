import numpy as np
import pytest

from orcap_app.files.examples import example


def test_a_saturdays_terms_are_explored_fixed_and_checked_apart_from_the_evenings(user_of, district):
    user = user_of(district)
    assert user.go("Terms", "Terms").startswith("On Tuesday evenings")
    user.choose("Shift", "Saturdays")
    assert user.answer().startswith("On Saturdays")
    line, best = user.page.results.chart("chart").chart.marks[:2]
    assert best.y[0] == line.y[list(line.x).index(best.x[0])] == pytest.approx(np.nanmax(line.y), rel=0.01)
    user.click_plot("chart", 0.8, 1000)
    assert user.answer().startswith("If you promised 80%: On Saturdays")
    user.click("Adopt this promise")
    user.type_in_cell("Bonus table", 0, 1, "600")
    assert "Surgeons £600" in user.answer()
    asked = user.study.questions
    assert (asked.saturday_reliability, asked.saturday_bonuses) == (0.8, (("Surgeons", 600),))
    assert (asked.promised_reliability, asked.fixed_bonuses) == (None, ())
    user.click("Check by simulation")
    user.bot.waitUntil(lambda: user.front.windowTitle() == "Check by simulation")
    user.click("Close")
    user.go("Terms", "Terms")
    user.choose("Shift", "Saturdays")
    assert user.answer() and user.page.result.kind == "saturday" and user.find("questions.saturday_reliability")


def test_a_plan_that_moves_from_its_agreement_says_so(user_of, district):
    user = user_of(district)
    user.go("Terms", "Terms")
    user.click("Record as agreed")
    assert list(user.study.agreements) == ["evening", "saturday"]
    user.go("Plan", "Options")
    assert "differs from what was agreed" not in user.words()
    user.click("Saturdays")
    for place in (("Plan", "Options"), ("Terms", "Terms")):
        user.go(*place)
        assert "differs from what was agreed" in user.words()


def test_terms_that_are_not_recommended_are_recorded_only_after_a_question(user_of, district):
    user = user_of(district.with_value("questions.course", "build_only"))
    user.go("Terms", "Terms")
    heard = user.when_asked("Cancel")
    user.click("Record as agreed")
    assert "not recommended" in heard[0] and not user.study.agreements
    user.when_asked("Record them")
    user.click("Record as agreed")
    assert user.study.agreements


def test_volunteers_are_per_shift_and_only_supposed_when_it_is_not_recommended(user_of):
    user = user_of(example("district"))
    evening = user.go("Terms", "Who would say yes")
    user.choose("Shift", "Saturdays")
    assert evening != user.answer() and "of 45 surgeons" in user.answer() and "if it were offered" not in user.words()
    user.go("Plan", "Options")
    user.click("More")
    user.choose("Option", "Build only")
    assert user.go("Terms").startswith("Order") and "Saturday is not recommended" in user.words()
