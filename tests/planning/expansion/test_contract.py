from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy.optimize import linprog

from orcap_app.errors import InputError
from orcap_app.exhibits.plan.verdict import verdict
from orcap_app.planning.expansion.contract.parties import Party, Utility
from orcap_app.planning.expansion.contract.program import Program
from orcap_app.planning.expansion.sensitivity import swings
from orcap_app.planning.rooms.day import plan_day
from orcap_app.planning.rooms.profit_curve import TypedCurve, profit_curve
from orcap_app.study.recommendation import recommend

CURVE = TypedCurve((9708, 2039, -3569))
SLACK = 1e-5


def programs(evening, reliability, bonus):
    party = st.tuples(st.integers(1, 8), st.builds(Utility, evening, reliability, bonus))
    lists = st.lists(party, min_size=1, max_size=4)
    return lists.map(lambda own: Program(CURVE, 0.5, tuple(Party(str(at), *each) for at, each in enumerate(own))))


def steps(low, high, size):
    return st.integers(round(low / size), round(high / size)).map(lambda n: n * size)


usual = programs(steps(-60, -1, 0.1), steps(10, 150, 0.1), steps(0.005, 0.2, 0.001))
any_signs = programs(steps(-60, 30, 1), steps(-50, 150, 10), steps(-0.02, 0.1, 0.01))


def scaled(program, key, factor):
    first, *others = program.parties
    utility = replace(first.utility, **{key: getattr(first.utility, key) * factor})
    return replace(program, parties=(replace(first, utility=utility), *others))


def linear_program(program):
    """PP with the concave curve as the least of its tangents. Variables: π, profit, bonuses."""
    count, at = len(program.parties), np.linspace(0, 1, 400)
    slope = np.minimum(0, 2039 - 7138 * at)
    height = np.polyval([-3569, 2039, 9708], np.maximum(at, 2039 / 7138))
    rows = [[-s, 1, *[0] * count] for s in slope]
    limits = list(height - slope * at)
    for index, party in enumerate(program.parties):
        rows.append([-party.utility.reliability, 0, *(-party.utility.bonus * np.eye(count)[index])])
        limits.append(party.utility.shift - party.utility.reliability * 0.5)
    costs = [0, -1, *(party.people for party in program.parties)]
    return linprog(costs, rows, limits, bounds=[(0, 1), (None, None), *[(0, None)] * count])


@given(any_signs)
def test_any_signs_give_the_linear_programs_optimum_or_name_who_refuses(program):
    contract, other = program.solve(), linear_program(program)
    if other.success:
        assert contract.net == pytest.approx(-other.fun, abs=0.02)
        assert all(0 <= bonus < np.inf for bonus in contract.bonuses.values())
    else:
        assert contract is None
        assert program.refusers()


@given(usual)
def test_proposition_5_zero_is_in_the_subgradient_at_the_optimum(program):
    best = program.solve()
    for party in program.parties:
        u = party.utility
        assert best.bonuses[party.name] == pytest.approx(
            max(0, -(u.shift + u.reliability * (best.reliability - 0.5)) / u.bonus), abs=1e-6
        )
    for row in program.slopes():
        assert row.reliability >= best.reliability - SLACK or row.right >= -1e-3
        assert row.reliability <= best.reliability + SLACK or row.left <= 1e-3


@given(usual)
def test_corollary_5_1_more_categories_never_lower_the_reliability(program):
    best, hardest = program.solve(), max(program.parties, key=lambda party: party.no_bonus_reliability(0.5))
    for party in program.parties:
        assert replace(program, parties=(party,)).solve().reliability <= best.reliability + SLACK
    alone = replace(program, parties=(hardest,)).solve()
    if alone.bonus_cost == 0:
        assert (best.reliability, best.bonus_cost) == pytest.approx((alone.reliability, 0), abs=SLACK)


@given(usual, st.sampled_from(["shift", "reliability", "bonus"]), st.floats(0.9, 1.1))
def test_section_7_2_a_category_past_its_breakpoint_does_not_matter(program, key, factor):
    program = scaled(program, "shift", 0.1)
    moved, best = scaled(program, key, factor), program.solve()
    assume(all(p.parties[0].no_bonus_reliability(0.5) < best.reliability - SLACK for p in (program, moved)))
    assert (moved.solve().reliability, moved.solve().net) == pytest.approx((best.reliability, best.net), abs=SLACK)


@given(usual, st.floats(0.1, 1))
def test_section_7_2_less_dislike_of_evenings_raises_profit_and_lowers_reliability(program, factor):
    milder = scaled(program, "shift", factor)
    assert milder.solve().net >= program.solve().net - SLACK
    assert milder.solve().reliability <= program.solve().reliability + SLACK
    assert milder.parties[0].no_bonus_reliability(0.5) <= program.parties[0].no_bonus_reliability(0.5)
    assert (milder.bonus_cost(CURVE.grid) <= program.bonus_cost(CURVE.grid)).all()


@given(usual, st.floats(1, 3))
def test_section_7_2_more_taste_for_reliability_raises_profit(program, factor):
    keener, before = scaled(program, "reliability", factor), program.solve()
    assume(before.reliability >= 0.5)
    after, level = keener.solve(), keener.parties[0].no_bonus_reliability(0.5)
    assert after.net >= before.net - SLACK
    assert level <= program.parties[0].no_bonus_reliability(0.5)
    assert (keener.bonus_cost(CURVE.grid[500:]) <= program.bonus_cost(CURVE.grid[500:])).all()
    assert after.reliability >= min(before.reliability, level) - SLACK


def test_section_7_2_on_reliability_fails_when_the_optimum_is_below_todays():
    program = Program(CURVE, 0.9, (Party("Surgeons", 2, Utility(-37, 10, 0.023)),))
    assert program.solve().reliability < 0.9
    assert scaled(program, "reliability", 1.5).solve().net < program.solve().net


@given(usual, st.floats(1, 10))
def test_section_7_2_more_taste_for_money_raises_profit_and_lowers_reliability(program, factor):
    greedier = scaled(program, "bonus", factor)
    assert greedier.solve().net >= program.solve().net - SLACK
    assert greedier.solve().reliability <= program.solve().reliability + SLACK
    assert greedier.parties[0].no_bonus_reliability(0.5) == program.parties[0].no_bonus_reliability(0.5)


@given(usual)
def test_section_7_2_bounds_and_the_condition_for_no_bonus(program):
    best, floor = (
        program.solve(),
        replace(program, parties=tuple(replace(p, fixed_bonus=0) for p in program.parties)).solve(),
    )
    bonus_only = CURVE.at(0.5) + sum(p.people * p.utility.shift / p.utility.bonus for p in program.parties)
    assert best.net >= program.price(0.5).net == pytest.approx(bonus_only)
    assert floor is None or best.net >= floor.net - SLACK
    for party in program.parties:
        level = party.no_bonus_reliability(0.5)
        if level <= 1 and party.utility.bonus <= -party.people * party.utility.reliability / CURVE.slope(level):
            assert best.bonuses[party.name] == pytest.approx(0, abs=0.01)


def test_a_curve_with_two_peaks_gives_the_higher():
    wavy = TypedCurve((10_000, -30_000, 70_000, -46_000))
    program = Program(wavy, 0.5, (Party("Surgeons", 1, Utility(-37, 83, 0.023)),))
    fine = np.linspace(0, 1, 1_000_001)
    assert program.solve().reliability == pytest.approx(fine[np.argmax(program.net(fine))], abs=2e-6)


def test_the_computed_example_has_its_optimum_between_breakpoints(surveyed):
    answer = recommend(surveyed.changed(responses=()))
    assert answer.contract.reliability == pytest.approx(0.88, abs=0.005)
    assert answer.contract.bonuses["Surgeons"] == pytest.approx(230, abs=10)
    for level in (0.0123, answer.contract.reliability, 0.987):
        direct = plan_day(surveyed.scenario.extra_rooms, 3, level).point.profit_per_day
        assert profit_curve(surveyed.scenario).at(level) == pytest.approx(direct, abs=0.1)


def test_a_category_that_nothing_wins_is_named(paper):
    stubborn = paper.with_value("scenario.category.1.bonus", -0.01).with_value("scenario.category.1.evening", -90)
    answer = recommend(stubborn)
    assert (answer.contract, answer.decision.extends, answer.break_even_reliability) == (None, False, None)
    assert verdict(answer).startswith("Build new rooms. No terms win Nurses")


def test_a_fixed_bonus_moves_the_promise_to_where_it_suffices(paper):
    answer = recommend(paper.with_fixed_bonus("Surgeons", 705.43))
    assert answer.contract.reliability == pytest.approx(0.75, abs=1e-5)
    assert answer.contract.surpluses["Nurses"] == pytest.approx((-13.1 + 93.8 * 0.25) / 0.026, abs=0.05)
    assert recommend(answer.study.with_value("questions.promised_reliability", 0.7)).contract is None


@pytest.mark.parametrize(("timing", "first_year"), [("end", 1), ("start", 0)])
@pytest.mark.parametrize("rate", [0, 0.077])
def test_net_present_value_is_the_sum_of_discounted_years(paper, timing, first_year, rate):
    extra = paper.scenario.expansion.changed(
        horizon_years=12,
        cash_flow_timing=timing,
        cost_of_capital=rate,
        running_cost_per_room_year=50_000,
        evening_setup_cost=200_000,
    )
    answer = recommend(paper.with_value("scenario.expansion", extra))
    years = sum((1 + rate) ** -(first_year + year) for year in range(12))
    assert answer.decision.build.npv == pytest.approx((2_557_165 - 100_000) * years - 6e6)
    assert answer.decision.extend.npv == pytest.approx(260 * 8450.888 * years - 200_000)
    only = answer.outcome.bonus_only().decision
    assert only.build.value_after(only.years_until_building_wins) == pytest.approx(
        only.extend.value_after(only.years_until_building_wins)
    )


def test_for_ever_needs_a_cost_of_capital(paper):
    with pytest.raises(InputError, match="cost of capital above zero"):
        verdict(recommend(paper.with_value("scenario.expansion.cost_of_capital", 0)))


def test_it_says_when_neither_option_pays(surveyed):
    assert verdict(recommend(surveyed.with_value("scenario.hospital.margin_per_case", 500))).startswith(
        "Neither option pays"
    )


def test_the_decision_turns_where_the_sensitivity_says(paper):
    answer = recommend(paper)
    found = {(swing.category, swing.key): swing for swing in swings(answer.outcome)}
    assert found[None, "expansion.build_cost_per_room"].flips_at == pytest.approx(
        (9835.25 - 8450.888) * 260 / 0.077 / 2, rel=1e-4
    )
    assert found["Surgeons", "bonus"].flips_at is None
    turn = found["Surgeons", "evening"].flips_at
    for value, extends in ((turn + 0.01, True), (turn - 0.01, False)):
        moved = recommend(paper.with_value("scenario.category.0.evening", value))
        assert moved.decision.extends is extends
