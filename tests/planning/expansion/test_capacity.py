"""Every source of capacity together: against an integer program, by simulation, and as properties."""

from itertools import pairwise

import numpy as np
import pytest
from pytest import approx

from orcap_app.errors import InputError
from orcap_app.planning.rooms.day_lists import day_lists
from tests.capacity_oracle import CapacityOracle
from tests.list_simulation import play_lists
from tests.plans import changed, plan_of, with_random_sources


def test_reference_values(every_source):
    """They are those of an integer program that tries each shift at three loads."""
    found = [course.npv for course in plan_of(every_source).options]
    assert found == approx([5_059_453, 4_250_316, 4_180_534, -8_170_608], abs=10_000)


@pytest.mark.parametrize("seed", range(4))
def test_a_random_hospital_against_an_integer_program(every_source, seed):
    """The program tries few loads, so the search may do a little better than it, but not worse."""
    study = with_random_sources(every_source, seed)
    found, solved = [course.npv for course in plan_of(study).options], CapacityOracle(study.scenario).values()
    assert all(rival - 8_000 <= own <= rival + 30_000 for own, rival in zip(found, solved, strict=True)), (
        found,
        solved,
    )


RELAXED = [
    {"expansion": {"most_new_rooms": None}},
    {"expansion": {"build_cost_per_room": 1.5e6}},
    {"need": {"evenings": ["Mon", "Tue", "Thu"]}},
    {"need": {"most_evening_rooms": 3}},
    {"need": {"launch_cost": 0, "evening_pay_premium": 0}},
    {"saturday": {"most_rooms": 3}},
    {"saturday": {"launch_cost": 0}},
    {"longer_lists": {"most_a_week": None}},
    {"longer_lists": {"pay_premium": 0, "launch_cost": 0}},
    {"rented": {"most_rooms": 2, "cost_per_room_year": 1.5e5}},
    {"outsourcing": {"most_per_year": None}},
    {"outsourcing": {"cost_per_case": 1900}},
    {"hospital": {"cases_per_room": 9}},
]


@pytest.mark.parametrize("seed", range(10, 18))
def test_no_relaxed_limit_cheaper_source_or_shorter_case_lowers_the_best_value(every_source, seed):
    study = with_random_sources(every_source, seed, years=4)
    value, mean = plan_of(study).best.npv, study.scenario.hospital.case_mean_minutes
    least = value - 2e-6 * abs(value) - 1
    shorter = [{"hospital": {"case_mean_minutes": mean - minutes}} for minutes in (2, 10)]
    assert [change for change in [*RELAXED, *shorter] if plan_of(study, **change).best.npv < least] == []
    for section in ("saturday", "longer_lists", "rented", "outsourcing"):
        assert plan_of(study, **{section: None}).best.npv <= value + (value - least)


@pytest.mark.parametrize("hospital", [{}, {"unplanned_minutes_per_room": 25, "case_mean_minutes": 90}])
def test_whole_years_of_lists_cost_what_the_plan_says(every_source, hospital):
    study = changed(every_source, hospital=hospital, outlook={"growth_per_year": 0.04})
    scenario, random = study.scenario, np.random.default_rng(0)
    today = play_lists(random, scenario.hospital, 42 * 5 / 57, 400_000)
    for year in plan_of(study).without_shifts.years[::3]:
        played = play_lists(random, scenario.hospital, year.day.cases_per_day * 5 / year.day.lists, 400_000)
        assert played.cases * year.day.lists / 5 == approx(year.day.cases_per_day, rel=1e-3)
        assert (played.cost * year.day.lists - today.cost * 57) / 5 == approx(year.day.extra_cost, abs=60)


def test_whole_years_of_longer_lists_cost_what_the_plan_says_and_end_in_time(every_source):
    hospital, random, full = every_source.scenario.hospital, np.random.default_rng(0), 0.85 * 510 / 115
    staffed = plan_of(every_source).best.years[1].week.shifts["longer_list"]
    lists = staffed.shift
    ordinary = play_lists(random, hospital, full, 600_000)
    longer = play_lists(random, hospital, full + 0.85 * 120 / 115, 600_000, longer=120, premium=0.1)
    assert (lists.more_cases, lists.staffing_cost) == (
        approx(0.887, abs=5e-4),
        approx(longer.cost - ordinary.cost, abs=6),
    )
    assert lists.home_by - 5 <= np.quantile(longer.ends[longer.booked == 5], 0.9) <= lists.home_by + 1
    # Surgeons lack 12 and anaesthetists 10, at 0.04 for £1. Each of four nurses lacks 3, at 0.1.
    assert (staffed.bonus_cost, staffed.cost) == (300 + 250 + 4 * 30, approx(1940, abs=3))


def test_a_year_has_longer_lists_or_evenings_and_they_share_the_staffs_turns(every_source):
    cheap = {"launch_cost": 0, "evening_pay_premium": 0.03}
    few = tuple(
        category.changed(headcount=48 if category.name == "Nurses" else None)
        for category in every_source.scenario.category
    )
    course = plan_of(every_source, need=cheap, category=few, expansion={"most_new_rooms": 0}, rented=None).best
    weeks = [{kind: each.shift for kind, each in year.week.shifts.items()} for year in course.years]
    assert not any({"evening", "longer_list"} <= week.keys() for week in weeks)
    assert {"evening", "longer_list"} <= set().union(*weeks)
    assert max(sum(shift.rooms * shift.a_week for shift in week.values()) for week in weeks) == 48 / 4


def test_an_evening_waits_for_the_end_of_a_full_list(every_source):
    study = changed(every_source, need={"handover": "own"}, hospital={"unplanned_minutes_per_room": 5})
    ends = play_lists(np.random.default_rng(0), study.scenario.hospital, day_lists(study.scenario).full, 200_000).ends
    free = plan_of(study).limits["evening"].rules.handover(1)
    assert free.quantile(np.array([0.3, 0.6, 0.9])) == approx(np.quantile(ends, [0.3, 0.6, 0.9]), abs=1.5)


def test_space_that_costs_more_overtime_than_a_case_is_worth_is_left_empty(every_source):
    """A fifth case would nearly all be overtime, at £1,120 an hour."""
    dear = changed(every_source, need={"fullest_day_rooms": 1}, hospital={"overtime_premium_per_hour": 560})
    loads = [plan_of(dear, outlook={"lost_per_case": lost}).nothing.years[-1].cases_a_list for lost in (1000, 4000)]
    assert loads == approx([4, 510 / 115])


def test_a_launch_is_paid_in_each_year_that_has_a_source_after_one_that_had_not(every_source):
    course = plan_of(every_source, expansion={"most_new_rooms": 0}).best
    prices = {"evening": 6e4, "saturday": 6e4, "longer_list": 3e4, "rented_rooms": 2.5e5, "outsourcing": 2e4}
    has = [{*year.week.shifts, *["rented_rooms"] * year.rented_rooms} for year in course.years]
    has = [own | {"outsourcing"} if year.week.outsourced else own for own, year in zip(has, course.years, strict=True)]
    due = [sum(prices[source] for source in now - before) for before, now in pairwise([set(), *has])]
    assert [250 * year.costs["Launching"] for year in course.years] == approx(due)
    assert course.built_rooms == 0 and {"saturday", "rented_rooms", "outsourcing"} <= set().union(*has)


def test_saturdays_that_cost_something_to_launch_stop_coming_and_going(district):
    def starts(cost):
        has = ["saturday" in year.week.shifts for year in plan_of(district, saturday={"launch_cost": cost}).best.years]
        return sum(now and not before for before, now in pairwise([False, *has]))

    assert (starts(0), starts(100_000)) == (4, 1)


def test_every_years_cases_add_up_to_its_demand_within_each_limit(every_source):
    for course in plan_of(every_source, outlook={"growth_per_year": 0.06}).options:
        for year in course.years:
            assert sum(year.cases.values()) == approx(year.demand)
            assert year.day.lists <= 5 * (12 + year.built_rooms + year.rented_rooms)
            assert (year.built_rooms <= 4, year.rented_rooms <= 1, year.week.outsourced <= 500 / 250) == (True,) * 3


def test_dark_lists_are_opened_under_the_papers_cap_too(district):
    """Three more lists a week take 2.26 cases a day, which is more than the 1.5 that today's have no space for."""
    plan = plan_of(district, hospital={"lists_a_week": 57, "arrivals_per_day": 42}, outlook={"backlog_cases": 600})
    first = plan.without_shifts.years[0]
    assert (first.day.lists, first.cases["dark_lists"]) == (59, approx(42 * 1.03 + 1.2 - 57 / 5 * 0.85 * 510 / 115))
    assert {year.day.lists for year in plan.nothing.years} == {57}


def test_with_level_demand_a_launch_is_paid_once_and_too_many_rooms_do_not_work(every_source):
    level = {
        "outlook": None,
        "saturday": None,
        "longer_lists": None,
        "rented": None,
        "need": {"extra_cases_per_day": 4.5, "evenings": ()},
    }
    none, one = plan_of(every_source, **level, expansion={"most_new_rooms": 0}).options
    outsourced = 46.5 - 12 * 0.85 * 510 / 115
    assert (none.years[0].week.outsourced, none.cash.outlay) == (approx(outsourced), 20_000)
    assert (one.npv, none.years[0].costs["Launching"]) == (None, 0)
    with pytest.raises(InputError, match="most_new_rooms = 0"):
        plan_of(every_source, **level, expansion={"most_new_rooms": 0}, outsourcing={"most_per_year": 10})
