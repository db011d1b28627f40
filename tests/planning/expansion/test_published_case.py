"""Every published figure of Lovejoy and Li's section 8, recomputed from their printed inputs."""

import pytest
from pytest import approx

from orcap_app.planning.expansion.decision import Decision
from orcap_app.planning.expansion.years.discounting import CashFlow
from orcap_app.study.recommendation import recommend


@pytest.fixture(scope="module")
def answer(paper):
    return recommend(paper)


def over(paper, years, timing):
    return paper.with_value("scenario.expansion.horizon_years", years).with_value(
        "scenario.expansion.cash_flow_timing", timing
    )


def test_no_bonus_reliabilities(answer):
    assert [p.no_bonus_reliability(0.5) for p in answer.terms.parties[:2]] == approx([0.944311, 0.639659], abs=1e-6)


def test_the_optimum_is_the_surgeons_breakpoint_with_no_bonus(answer):
    assert answer.contract.reliability == approx(0.944311, abs=1e-6)
    assert set(answer.contract.bonuses.values()) == {0}


def test_profit_at_the_optimum(answer):
    assert (answer.contract.profit, answer.outcome.program.curve.at(0.94)) == approx((8450.89, 8471.09), abs=0.01)


def test_profit_at_todays_reliability(answer):
    assert (answer.decision.build_profit_per_shift, answer.decision.build.yearly) == approx((9835.25, 2_557_165))


def test_bonus_only(answer):
    only = answer.outcome.bonus_only().contract
    assert (*only.bonuses.values(), only.bonus_cost) == approx((1613.04, 503.85, 0, 7256.86), abs=0.01)


def test_years_until_building_wins(answer):
    assert answer.outcome.bonus_only().decision.years_until_building_wins == approx(3.786, abs=1e-3)
    assert answer.decision.extends
    assert answer.decision.years_until_building_wins is None


def test_the_subgradients_of_figure_2b(paper):
    start, nurses, surgeons, end = recommend(paper.without_row("scenario.category", 2)).outcome.program.slopes()
    found = start.right, nurses.left, nurses.right, surgeons.left, surgeons.right
    assert found == approx((36_238, 33_709, 4_749, 2_607, -4_671), rel=0.02)
    assert (start.left, end.right) == (None, None)


def test_the_bonus_and_the_pool_at_75_percent(paper):
    found = recommend(over(paper, 10, "start").with_value("questions.promised_reliability", 0.75))
    assert found.contract.bonuses["Surgeons"] == approx(705.43, abs=0.01)
    assert found.decision.bonus_pool == approx(1133.8, abs=0.05)


@pytest.mark.parametrize(
    ("years", "timing", "least"), [(10, "start", 0.620), (10, "end", 0.613), (float("inf"), "end", 0.814)]
)
def test_least_reliability_at_which_extending_wins(paper, years, timing, least):
    assert recommend(over(paper, years, timing)).break_even_reliability == approx(least, abs=5e-4)


def test_the_bonuses_printed_for_63_percent_are_those_of_61(answer):
    assert list(answer.outcome.program.price(0.63).bonuses.values()) == approx([1141.09, 34.85, 0], abs=0.01)
    assert list(answer.outcome.program.price(0.61).bonuses.values()) == approx([1214, 107, 0], abs=0.5)


@pytest.mark.parametrize(
    ("outlay", "yearly", "years"), [(100, 11, 0), (100, 10, None), (100, 9, None), (90, 9, 0), (130, 20, 3)]
)
def test_when_building_pulls_ahead_of_an_evening_that_costs_100_and_brings_10_a_year(paper, outlay, yearly, years):
    costs = paper.scenario.expansion.changed(cost_of_capital=0)
    decision = Decision(CashFlow(costs, outlay, yearly), CashFlow(costs, 100, 10), 0, 1)
    assert decision.years_until_building_wins == years
