"""The week and the years: reference values, brute force, simulation and properties."""

import numpy as np
import pytest
from pytest import approx

from orcap_app.planning.expansion.outcome import contract_of
from orcap_app.planning.expansion.sensitivity import swings
from orcap_app.planning.expansion.years.growth import growth_range
from orcap_app.planning.inputs import clock_of
from orcap_app.planning.rooms import queue
from orcap_app.study.cautions.general import cautions
from orcap_app.study.recommendation import recommend
from orcap_app.wording import clock
from tests.course_simulation import simulate_course
from tests.oracles import markov_queue
from tests.outlook_oracle import Oracle
from tests.plans import changed, plan_of


def rooms_of(course):
    return "".join(str(year.built_rooms) for year in course.years)


def sizes(week):
    shifts = {kind: each.shift for kind, each in week.shifts.items()}
    return {kind: (len(s.days), s.shape.rooms, s.shape.cases_per_room, s.shape.pool.name) for kind, s in shifts.items()}


NO_SATURDAY = (10_412_707, 3_901_507, 9_191_268, 791_889), "0011222334"


@pytest.mark.parametrize(
    ("change", "values", "rooms"),
    [
        ({}, (10_966_702, 6_295_535, 9_191_268, 791_889), "0011122333"),
        ({"saturday": None}, *NO_SATURDAY),
        ({"outlook": {"growth_per_year": 0}}, (714_134, 714_134, 180_885, 180_885), "0" * 10),
        (
            {"hospital": {"margin_per_case": 0}, "outlook": {"lost_per_case": 3500}},
            (-26_929_769, -40_057_684, -31_683_329, -58_534_753),
            "0011222333",
        ),
    ],
)
def test_reference_values(district, change, values, rooms):
    plan = plan_of(district, **change)
    assert [course.name for course in plan.options] == ["mix", "never_build", "build_only", "nothing"]
    assert ([course.npv for course in plan.options], rooms_of(plan.options[0])) == (approx(values, rel=0.002), rooms)
    assert plan.best.name == ("mix" if "1" in rooms else "never_build")


def test_pay_rules_that_allow_surgeons_no_bonus_rule_out_saturdays(district):
    plan = plan_of(district.with_value("scenario.category.0.most_bonus", 0))
    assert ([course.npv for course in plan.options], rooms_of(plan.best)) == (
        approx(NO_SATURDAY[0], rel=0.002),
        NO_SATURDAY[1],
    )


def test_the_reference_first_year(district):
    week = plan_of(district).best.years[0].week
    assert sizes(week) == {"evening": (1, 4, 2, "Day cases"), "saturday": (1, 4, 5, "Day cases")}
    evening, saturday = week.shifts["evening"].shift, week.shifts["saturday"].shift
    assert (*map(clock, evening.starts), clock(evening.home_by)) == ("17:00", "19:05", "20:45")
    assert (evening.reliability, saturday.reliability) == (0.95, 0.83)
    bonuses = contract_of(week.shifts["saturday"], district.scenario).bonuses
    assert bonuses == approx({"Surgeons": (45 - 83.5 * 0.33) / 0.04, "Nurses": 0})


@pytest.mark.parametrize(
    ("extra", "saturdays", "values", "week"),
    [
        (0.6, True, (812_700, -6_229_601), {"saturday": (1, 1, 4, "Day cases")}),
        (0.6, False, (755_479, -6_229_601), {"evening": (1, 2, 2, "Day cases")}),
        (3.75, True, (4_289_575, 3_616_981), {"evening": (2, 4, 2, "Day cases"), "saturday": (1, 3, 5, "Day cases")}),
        (3.75, False, (None, 3_616_981), {}),
    ],
)
def test_reference_values_with_level_demand(district, extra, saturdays, values, week):
    plan = plan_of(
        district, need={"extra_cases_per_day": extra}, outlook=None, **{} if saturdays else {"saturday": None}
    )
    assert [option.npv for option in plan.options] == [value and approx(value, rel=0.002) for value in values]
    assert sizes(plan.options[0].years[0].week) == week


def small_hospital(district, seed):
    random = np.random.default_rng(seed)
    rooms, pick = int(random.integers(3, 6)), lambda *options: options[random.integers(len(options))]
    categories = district.scenario.category
    return changed(
        district,
        hospital={
            "rooms": rooms,
            "arrivals_per_day": rooms * random.uniform(3.4, 3.75),
            "case_sd_minutes": random.uniform(25, 50),
            "margin_per_case": random.uniform(1800, 3500),
        },
        expansion={
            "horizon_years": 3,
            "build_cost_per_room": random.uniform(1e6, 4e6),
            "cost_of_capital": random.uniform(0, 0.1),
            "evening_setup_cost": pick(0, 1e5),
        },
        need={
            "evenings": pick(["Mon", "Thu"], ["Tue", "Wed", "Thu"]),
            "most_evening_rooms": 2,
            "latest_finish": clock_of(random.integers(20 * 60, 22 * 60)),
            "handover": pick("any", "any", "own"),
            "longest_wait_days": random.uniform(1, 3),
            "shortest_shift_hours": pick(0, 4),
            "most_cases_per_shift": pick(5, 8),
            "slot_minutes": pick(0, 15),
        },
        saturday={"most_rooms": 2, "latest_finish": "14:00", "pay_premium": pick(0, 0.3)},
        outlook={
            "growth_per_year": random.uniform(0.03, 0.1),
            "backlog_cases": random.uniform(0, 400),
            "backlog_years": pick(1, 2),
            "build_months": pick(0, 6, 18),
            "lost_per_case": pick(None, 4000),
        },
        evening_pool=(district.scenario.evening_pool[0].changed(share=pick(0.12, 0.3)),),
        category=(categories[0].changed(headcount=pick(None, 5)), categories[1]),
    )


@pytest.mark.parametrize("seed", range(5))
def test_a_random_small_hospital_against_brute_force(district, seed):
    study = small_hospital(district, seed)
    found = [course.npv for course in plan_of(study).options]
    assert found == approx(Oracle(study.scenario).values(), abs=0.004 * max(map(abs, found)))


def test_the_most_cases_that_a_capacity_takes_wait_just_as_long_as_allowed():
    places = np.array([1, 2, 7, 12, 13, 40, 95])
    for wait in (0.6, 2, 10):
        cases = queue.most_arrivals(places, wait)
        assert [markov_queue(each, 1, c)[0] for each, c in zip(cases, places, strict=True)] == approx(
            [wait] * 7, rel=2e-3
        )


def test_a_whole_course_played_day_by_day_gives_its_cases_cash_and_promises(district):
    course = plan_of(district).best
    played = simulate_course(district.scenario, course, lifetimes=40)
    for year, own in zip(course.years, played.years, strict=True):
        assert own.cases == approx(year.demand - year.week.sent_away, rel=0.004)
        assert own.cash == approx(year.cash, abs=40_000)
        for kind, staffed in year.week.shifts.items():
            assert min(own.on_time[kind]) >= staffed.shift.reliability - 0.025 and own.finished[kind] >= 0.875
    assert played.value == approx(course.npv, rel=0.015)


@pytest.mark.parametrize("seed", range(5, 15))
def test_permitting_more_never_lowers_the_best_value(district, seed):
    study = small_hospital(district, seed)
    need, value = study.scenario.need, plan_of(study).best.npv
    later = clock_of(int(need.latest_finish[:2]) * 60 + 90)
    assert plan_of(study, saturday=None).best.npv <= value + 1
    for more in (
        {"need": {"most_evening_rooms": 3}},
        {"saturday": {"most_rooms": 3}},
        {"need": {"latest_finish": later}},
    ):
        assert plan_of(study, **more).best.npv >= value - 1 - 2e-6 * abs(value)


def test_the_value_has_no_cliff_as_growth_rises(district):
    """No step in value is larger than the whole margin on the cases that the step in growth adds."""
    rates = np.linspace(0.02, 0.04, 21)
    plans = [plan_of(district, outlook={"growth_per_year": rate}) for rate in rates]
    margins = [250 * plan.best.today([year.margin for year in plan.best.years]) for plan in plans]
    steps = np.diff([plan.best.npv for plan in plans])
    assert (steps > 0).all() and (steps <= np.diff(margins)).all()


def test_the_first_step_turns_where_the_range_of_growth_says(district):
    plan = plan_of(district)
    found = growth_range(plan)
    for growth, same in (
        (found.lowest, True),
        (found.lowest - 0.001, False),
        (found.highest, True),
        (found.highest + 0.001, False),
    ):
        assert (plan_of(district, outlook={"growth_per_year": growth}).best.first_step == plan.best.first_step) == same
    half, double = found.regrets
    assert (half.growth, double.growth) == (0.015, 0.06) and half.loss > 0 and double.loss > 0
    # At worst, a room that was ordered in vain is paid for and kept up, and never used.
    assert half.loss < 4_500_000 + 8 * 150_000


def test_a_short_rest_and_an_assumed_saturday_are_pointed_out(district):
    assert not any("rest" in caution for caution in cautions(recommend(district)))
    late = changed(district, need={"latest_finish": "23:30"}).with_value("scenario.category.1.saturday", None)
    said = " ".join(cautions(recommend(late)))
    assert "under eleven hours' rest" in said and "Nurses: taken to mind a Saturday as much as an evening" in said


def test_sensitivity_stays_within_reason_and_covers_saturdays(district):
    found = {(swing.category, swing.key): swing for swing in swings(recommend(small_hospital(district, 1)).outcome)}
    assert {("Surgeons", "saturday"), (None, "saturday.pay_premium"), (None, "outlook.backlog_cases")} <= found.keys()
    assert found[None, "expansion.horizon_years"].flips_at in (None, *range(3, 13))
    assert (found[None, "need.latest_finish"].flips_at or 0) <= 24 * 60
