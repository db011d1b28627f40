"""What lets the search pass over most weeks: its lower bounds, and the work that searches share."""

import math
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import linprog

from orcap_app.files.scenarios import read_scenario
from orcap_app.planning.expansion.week.bounds import list_bounds
from orcap_app.planning.expansion.week.layouts import Layouts
from orcap_app.planning.expansion.week.limits import limits_of
from orcap_app.planning.expansion.week.memory import SearchMemory
from orcap_app.planning.expansion.week.supply import Spill, SupplyCurve
from orcap_app.planning.rooms.frontier import RELIABILITIES
from orcap_app.planning.rooms.shift import Shape
from orcap_app.study.recommendation import recommend
from tests.support import FIXTURES


@pytest.mark.parametrize("seed", range(5))
def test_a_supply_curve_is_the_cheapest_blend_of_one_layout_of_each_kind(seed):
    random, lost = np.random.default_rng(seed), 2000
    rates, most = random.uniform(1000, 2500, (2, 12)), random.uniform(0.5, 10, (2, 12))
    curve = SupplyCurve.of_all(map(SupplyCurve.of_any_one, rates, most), lost)
    one_of_each = np.kron(np.eye(2), np.ones(12))
    for spill in (0.3, 4, 11, 25):
        limits = np.vstack([one_of_each, most.ravel()]), [1, 1, spill]
        blend = linprog(((rates - lost) * most).ravel(), *limits)
        assert curve.least_cost(np.array(spill), lost) == approx(lost * spill + blend.fun, abs=0.01)


@pytest.mark.parametrize("seed", range(8))
def test_no_bound_is_above_the_timetable_that_it_stands_for(district, seed):
    random = np.random.default_rng(seed)
    changes = {
        "hospital.case_distribution": ["lognormal", "gamma", "normal"][seed % 3],
        "hospital.overtime_premium_per_hour": random.choice([0, 210, 900]),
        "hospital.first_start_mean_minutes": random.choice([-10, 0, 15]),
        "need.handover": ["own", "any"][seed % 2],
        "need.slot_minutes": int(random.choice([0, 5, 30])),
        "need.shortest_shift_hours": random.choice([0, 4]),
        "need.latest_finish": "23:30",
    }
    scenario = district.scenario
    for path, value in changes.items():
        scenario = scenario.with_input(path, value)
    pools = [scenario.pools[-1], scenario.pools[0].changed(case_sample_minutes=tuple(random.gamma(6, 12, 80)))]
    for limits in limits_of(scenario).values():
        for pool in pools:
            bounds = list_bounds(limits.rules, pool, limits.latest_finish, RELIABILITIES)
            rooms, cap = int(random.integers(1, 12)), int(random.integers(1, len(bounds.costs)))
            load = cap - random.uniform(0.05, 0.95)
            shape = Shape(limits.rules, pool, rooms, cap, rooms * load)
            timetables = shape.timetables(RELIABILITIES)
            least = [np.interp(load, range(len(bounds.costs)), costs) for costs in bounds.costs.T]
            assert (np.diff(bounds.costs, 2, axis=0) >= -1e-6).all()
            assert (least <= shape.frontier(RELIABILITIES).cost_per_day[0] / rooms).all()
            assert (bounds.minutes[cap] <= timetables.finishes[-1] - timetables.opens).all()


@pytest.mark.parametrize("wait", [0.505, 0.55, 2])
def test_some_layout_is_large_enough_for_the_largest_spill_however_short_the_wait(wait):
    scenario = read_scenario(FIXTURES / "large.toml")[0].scenario.with_input("need.longest_wait_days", wait)
    layouts = Layouts(limits_of(scenario)["saturday"], 4, RELIABILITIES, None, None)
    for pool in range(len(scenario.pools)):
        assert (layouts.most_cases * layouts.spill_a_case)[(layouts.pool == pool) & (layouts.cap == 2)].max() >= 4


def test_threads_that_share_layouts_find_the_weeks_that_one_thread_does(district):
    terms = recommend(district).outcome.week_terms
    questions = [(lost, spill) for spill in np.linspace(0.4, 4, 6) for lost in (2000, 2200, 3000, math.inf)]

    def cheapest(memory, lost, spill):
        week = memory.search(district.scenario, terms, lost, 4).cheapest(Spill(spill, 50))
        return week and {kind: (each.shift.shape, each.shift.reliability) for kind, each in week.shifts.items()}

    alone, shared, usual = SearchMemory(), SearchMemory(), sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as threads:
            together = list(threads.map(lambda question: cheapest(shared, *question), questions))
    finally:
        sys.setswitchinterval(usual)
    assert together == [cheapest(alone, *question) for question in questions]


def test_a_large_hospital_keeps_its_values():
    plan = recommend(read_scenario(FIXTURES / "large.toml")[0]).outcome.plan
    assert [course.npv for course in plan.options] == approx([36_992_317, 30_757_846, 32_889_391, 2_568_147], abs=20)
