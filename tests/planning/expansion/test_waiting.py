"""The waiting list: against reference values, an integer program and simulated patients, and as properties."""

from math import exp, log

import numpy as np
import pytest
from pytest import approx

from orcap_app.planning.expansion.years.plan import best_after
from orcap_app.progress import unwatched
from orcap_app.study.recommendation import recommend
from tests.capacity_oracle import COURSES, CapacityOracle
from tests.patient_simulation import play_list
from tests.plans import changed, plan_of, with_a_random_list


@pytest.mark.parametrize(
    ("change", "values"),
    [
        ({}, [5_271_641, 3_591_840, 1_469_500, 3_200_685]),
        ({"longer_lists": None}, [5_030_260, 2_853_230, 1_469_500, 3_200_685]),
        ({"hospital": {"margin_per_case": 0}}, [-28_607_682, -29_942_232, -32_277_666, 0]),
        ({"hospital": {"case_mean_minutes": 110}}, [13_801_387, 13_058_920, 13_651_557, 10_281_567]),
        ({"waiting": {"target_share": None}}, [6_205_285, 6_205_285, 6_205_285, 3_200_685]),
    ],
)
def test_reference_values(waiting, change, values):
    assert [course.npv for course in plan_of(waiting, **change).options] == approx(values, rel=0.002, abs=15_000)


def test_the_reference_course(waiting):
    mix, *_, nothing = courses = plan_of(waiting).options
    first = mix.years[0]
    assert [course.meets_standard_from for course in courses] == [2, 2, 3, None]
    assert mix.orders == [(4, 1, 6e6), (52, 1, 6e6)] and mix.capital == [6e6, 0, 0, 0, 6e6, 0, 0, 0, 0, 0]
    assert (first.day.lists, first.week.shifts["longer_list"].shift.a_week) == (60, 8)
    assert (first.cash, first.extra_cases) == (approx(445_000, abs=2000), approx(7.05, abs=0.005))
    lists = [mix.waiting[0].patients, mix.waiting[1].patients, nothing.waiting[-1].patients]
    assert lists == approx([3000, 1564, 14_721], abs=0.5)


@pytest.mark.parametrize("seed", [1, 3, 9, 12, 16, 19, 20])
def test_a_random_hospital_against_an_integer_program(every_source, seed):
    study = with_a_random_list(every_source, seed, years=5)
    oracle, due = CapacityOracle(study.scenario), study.scenario.waiting.by_year
    values, held_from = zip(*map(oracle.with_standard, COURSES), strict=True)
    courses = plan_of(study).options
    assert [course.npv for course in courses] == approx(values, abs=30_000)
    assert tuple(course.meets_standard_from and max(course.meets_standard_from, due) for course in courses) == held_from


@pytest.mark.parametrize("seed", range(40, 52))
def test_every_course_keeps_the_rules_of_the_list_and_the_best_is_the_best(every_source, seed):
    study = changed(with_a_random_list(every_source, seed, 8), outlook={"growth_per_year": (seed - 43) / 100})
    plan, scenario = plan_of(study), study.scenario
    stated, today = scenario.waiting, 250 * scenario.hospital.arrivals_per_day
    leaving, k = stated.leave_per_year * stated.patients, 1
    if stated.share_today:
        k = -log(1 - stated.share_today) * stated.patients / (18 * (today + leaving) / 52)
    for course in plan.options:
        patients = stated.patients
        for year, state in zip(course.years, course.waiting, strict=True):
            joining = today * (1 + scenario.outlook.growth_per_year) ** year.number + leaving
            patients = patients * (1 - stated.leave_per_year) + joining - 250 * sum(year.cases.values())
            assert state == approx((patients, 1 - exp(-k * 18 * joining / 52 / patients)))
            assert patients >= min(joining / 26, stated.patients) - 1e-4
            assert year.number < (course.meets_standard_from or 99) or state.within_target >= stated.target_share
            assert year.day.lists <= 5 * (scenario.hospital.rooms + year.built_rooms + year.rented_rooms)
            assert 250 * year.week.outsourced <= (scenario.outsourcing.most_per_year or np.inf) + 1e-6
        assert (course.years_late, -course.npv) >= (plan.best.years_late, -plan.best.npv - 0.01)


def test_the_list_rises_while_a_room_is_built_and_then_catches_up(waiting):
    late = {"waiting": {"by_year": 4}, "outlook": {"growth_per_year": 0.06}, "expansion": {"most_new_rooms": None}}
    course = plan_of(waiting, **late).options[2]
    lists = [state.patients for state in course.waiting]
    assert lists[1] > 4500 and course.first_room_opens == 3 and course.meets_standard_from in (3, 4)


def test_a_standard_that_cannot_be_met_is_planned_as_if_there_were_none(waiting):
    few = {"expansion": {"most_new_rooms": 0}, "rented": None, "outlook": {"growth_per_year": 0.06}}
    missed, dropped = plan_of(waiting, **few), plan_of(waiting, **few, waiting={"target_share": None})
    assert [course.meets_standard_from for course in missed.options] == [None] * 4
    assert [course.npv for course in missed.options] == [course.npv for course in dropped.options]


def test_shifts_that_meet_the_standard_sooner_win_though_they_are_worth_less(waiting):
    study = changed(waiting, rented=None, outsourcing=None, hospital={"margin_per_case": 0}, waiting={"by_year": 2})
    outcome = recommend(changed(study, expansion={"evening_setup_cost": 9e6})).outcome
    assert (outcome.chosen.meets_standard_from, outcome.plan.without_shifts.meets_standard_from) == (2, 3)
    assert outcome.decision.advantage < 0 and outcome.decision.extends and outcome.decision.pays


def test_a_first_step_that_has_been_taken_is_kept(waiting):
    plan = plan_of(waiting)
    slower = changed(waiting, outlook={"growth_per_year": 0}).scenario
    course = best_after(slower, plan.terms, plan.best.first_step, unwatched)
    assert course.orders == [(4, 1, 6e6)] and set(course.years[0].week.shifts) <= {"saturday", "longer_list"}


def test_lists_under_the_papers_cap_clear_a_list_too(district):
    stated = {"patients": 3000, "target_share": 0.92, "by_year": 3}
    scenario = district.scenario.changed(outlook=district.scenario.outlook.changed(backlog_cases=0), waiting=stated)
    plan = plan_of(district.changed(scenario=scenario))
    assert plan.best.meets_standard_from <= 3 and {year.day.lists % 5 for year in plan.best.years} == {0}


@pytest.mark.parametrize(
    ("course", "year", "formula", "in_no_order", "in_turn"),
    [(0, 0, 0.57, 0.57, 0.85), (0, 2, 0.92, 0.87, 1), (3, 10, 0.28, 0.29, 0.33)],
)
def test_the_share_within_the_target_on_simulated_patients(waiting, course, year, formula, in_no_order, in_turn):
    """These are the rows of docs/waiting.md. Four steady years come first, and the last of them ends today."""
    planned = plan_of(waiting).options[course]
    joining = [10_950] * 4 + [10_500 * 1.025**each + 450 for each in range(1, 11)]
    done = [10_500] * 4 + [250 * sum(each.cases.values()) for each in planned.years]
    state = [planned.timeline.waiting_list.today, *planned.waiting][year]
    assert state.within_target == approx(formula, abs=0.005)
    for strictly, share in (False, in_no_order), (True, in_turn):
        played = play_list(np.random.default_rng(0), joining, done, 0.1, strictly, 4500)[:, 3 + year]
        assert (played[0], played[1]) == (approx(state.patients, rel=0.045), approx(share, abs=0.01))
