import numpy as np
import pytest
from pytest import approx

from orcap_app.errors import InputError
from orcap_app.exhibits.plan.obstacles import reason
from orcap_app.exhibits.plan.verdict import verdict
from orcap_app.planning.expansion.outcome import contract_of
from orcap_app.planning.expansion.sensitivity import swings
from orcap_app.planning.expansion.week.layouts import Layouts
from orcap_app.planning.expansion.week.obstacles import obstacle
from orcap_app.planning.inputs import clock_of
from orcap_app.planning.rooms.frontier import RELIABILITIES
from orcap_app.planning.rooms.shift import Shape
from orcap_app.planning.rooms.shift_replay import check_shift
from orcap_app.study.recommendation import recommend
from orcap_app.wording import clock
from tests import plan_oracle


def needing(study, **need):
    return study.with_value("scenario.need", study.scenario.need.changed(**need))


def plan_of(study):
    return recommend(study).planned.plan


@pytest.mark.parametrize(
    ("change", "values", "best", "evening"),
    [
        ({}, (14_138_478, 12_767_328), 0, (4, "Short cases", ["15:30", "17:46", "19:54"], 1319.5)),
        ({"handover": "own"}, (12_202_823, 11_878_053), 0, (6, "All cases", ["17:48"], 1318)),
        ({"handover": "own", "most_evening_rooms": 3}, (0, 11_878_053), 1, None),
        (
            {"evening_pay_premium": 0.3},
            (10_619_906, 10_985_815),
            2,
            (4, "Short cases", ["15:30", "17:46", "19:54"], 1319.5),
        ),
    ],
)
def test_reference_values(growth, change, values, best, evening):
    plan = plan_of(needing(growth, **change))
    assert [option.npv or 0 for option in plan.options] == approx([*values, 11_635_644], rel=2e-3)
    assert plan.best.built_rooms == best
    if evening:
        found, (rooms, pool, starts, finish) = plan.options[0], evening
        staffed = found.years[0].week.shifts.get("evening")
        shift, contract = staffed.shift, contract_of(staffed, plan.scenario)
        assert (shift.shape.rooms, shift.shape.pool.name) == (rooms, pool)
        assert (list(map(clock, shift.starts)), shift.finish) == (starts, approx(finish, abs=0.5))
        assert (contract.reliability, contract.bonuses["Surgeons"]) == (0.91, approx(124.57, abs=0.01))


def test_todays_rooms_are_the_answer_when_they_cope(growth):
    small = {"rooms": 9, "cases_per_room": 4, "arrivals_per_day": 27, "case_mean_minutes": 110, "case_sd_minutes": 45}
    study = needing(growth, extra_cases_per_day=4).with_value(
        "scenario.hospital", growth.scenario.hospital.changed(**small)
    )
    answer = recommend(study.with_value("scenario.category", ()))
    assert [option.npv for option in answer.planned.plan.options] == approx([14_919_558], rel=1e-4)
    assert verdict(answer).startswith("Use today's rooms")


def random_hospital(growth, seed):
    random = np.random.default_rng(seed)
    rooms, cap, mean = int(random.integers(3, 7)), int(random.integers(3, 5)), random.uniform(110, 150)
    hospital = growth.scenario.hospital.changed(
        rooms=rooms,
        cases_per_room=cap,
        arrivals_per_day=rooms * cap * random.uniform(0.8, 0.95),
        case_distribution=str(random.choice(["lognormal", "gamma"])),
        case_mean_minutes=mean,
        case_sd_minutes=mean * random.uniform(0.2, 0.45),
        first_start_mean_minutes=random.uniform(0, 20),
        first_start_sd_minutes=random.uniform(2, 12),
        overtime_premium_per_hour=random.uniform(60, 400),
        current_reliability=round(random.uniform(0.2, 0.6), 2),
    )
    return needing(
        growth.with_value("scenario.hospital", hospital).with_value("scenario.evening_pool.0.share", 0.5),
        extra_cases_per_day=random.uniform(2, 4.5),
        latest_finish=clock_of(random.uniform(21.5, 24) * 60),
        handover=("own", "any")[seed % 2],
        longest_wait_days=random.uniform(0.7, 3),
        shortest_shift_hours=float(random.choice([0, 3, 5])),
        evening_pay_premium=float(random.choice([0, 0.2])),
    )


@pytest.mark.parametrize("seed", range(6))
def test_a_random_hospital_against_brute_force(growth, seed):
    study = random_hospital(growth, seed)
    plan = plan_of(study)
    for option, (spill, extra_cost) in zip(plan.options, plan_oracle.day_options(study.scenario), strict=True):
        (year,) = option.years
        assert (year.day.spill, year.day.extra_cost) == (approx(spill), approx(extra_cost, abs=3))
        if spill:
            every = plan_oracle.evenings(study.scenario, spill)
            least, most = (
                min(
                    (cost for cost, finish, _ in every if finish <= plan.limits["evening"].latest_finish + slack),
                    default=np.inf,
                )
                for slack in (0.5, -0.5)
            )
            cost = sum(each.cost * each.shifts_a_day for each in year.week.shifts.values())
            assert 0.998 * least <= (cost or np.inf) <= 1.002 * most


@pytest.mark.parametrize("seed", range(6, 18))
def test_the_bounds_hide_no_evening_and_simulation_agrees(growth, seed):
    plan = plan_of(random_hospital(growth, seed))
    layouts = Layouts(plan.limits["evening"], plan.options[0].years[0].day.spill, RELIABILITIES, None, None)
    for at in range(0, len(layouts.rooms), 2):
        cases = (layouts.fewest_cases[at] + layouts.most_cases[at]) / 2
        pool = plan.scenario.pools[layouts.pool[at]]
        shape = Shape(plan.limits["evening"].rules, pool, int(layouts.rooms[at]), int(layouts.cap[at]), cases)
        assert (layouts.quote(at, cases).costs <= 1.0005 * shape.frontier(RELIABILITIES).cost_per_day[0]).all()
        late = shape.timetables(RELIABILITIES).finishes[-1][layouts.highest[at] + 1 :]
        assert (late > plan.limits["evening"].latest_finish).all()
    if best := plan.best_with():
        evening = best.years[0].week.shifts["evening"].shift
        check, full = check_shift(evening)
        assert full.on_time[0] >= evening.reliability - 0.008
        assert full.on_time[1:] == approx([evening.reliability] * (len(full.on_time) - 1), abs=0.008)
        assert (full.finished, check.cost_per_day.value) == (
            approx(0.9, abs=0.008),
            approx(evening.staffing_cost, rel=0.006),
        )


def test_each_remedy_is_enough_and_no_smaller_one_is(growth):
    study = needing(growth, handover="own", most_evening_rooms=3)
    plan = plan_of(study)
    stop = obstacle(plan.task(plan.options[0]))
    for key, enough, too_little in (
        ("latest_finish", clock_of(stop.finish), clock_of(stop.finish - 5)),
        ("most_evening_rooms", dict(stop.rooms)["evening"], dict(stop.rooms)["evening"] - 1),
    ):
        assert [plan_of(needing(study, **{key: value})).options[0].works for value in (enough, too_little)] == [
            True,
            False,
        ]
    words = reason(plan, plan.options[0])
    assert all(
        part in words
        for part in ("in 3 rooms", "latest finish of 22:00", "finish at 23:40", "3 more rooms", "build one more room")
    )


def test_the_handover_and_the_wait_are_named_where_they_would_help(growth):
    plan = plan_of(needing(growth, handover="own", most_evening_rooms=4))
    assert "take the first rooms to come free" in reason(plan, plan.options[0])
    study = needing(growth, handover="own", most_evening_rooms=6, longest_wait_days=0.8).with_value(
        "scenario.evening_pool", ()
    )
    plan = plan_of(study)
    assert obstacle(plan.task(plan.options[0])).wait_shifts == 1.3, "5.5 cases in 6 places wait 1.294 days"


def test_staff_who_cannot_be_won_in_time_are_named(growth):
    study = needing(growth, most_evening_rooms=4).with_value("scenario.category.0.bonus", 0)
    plan = plan_of(study)
    assert reason(plan, plan.options[0]).startswith("Surgeons would refuse every evening that ends by 22:00")
    later = plan_of(needing(study, latest_finish=clock_of(obstacle(plan.task(plan.options[0])).finish)))
    assert later.options[0].years[0].week.shifts["evening"].shift.reliability == 0.95


def test_a_finish_after_midnight_counts_and_one_in_the_morning_is_refused(growth):
    assert plan_of(needing(growth, latest_finish="01:00")).best.npv > plan_of(growth).best.npv
    assert needing(growth, latest_finish="24:00").scenario.need.latest_finish == "00:00"
    with pytest.raises(InputError, match="ten at night is 22:00"):
        plan_of(needing(growth, latest_finish="10:00"))


def test_growth_as_a_share_follows_todays_cases(growth):
    study = growth.with_value("scenario.need.growth", 0.1).with_value("scenario.hospital.arrivals_per_day", 60)
    assert (study.scenario.extra_cases, study.scenario.need.extra_cases_per_day) == (6, None)


def test_upkeep_and_set_up_count_only_where_they_arise(growth):
    dearer = growth.with_value("scenario.expansion.running_cost_per_room_year", 1e5).with_value(
        "scenario.expansion.evening_setup_cost", 5e5
    )
    upkeep = sum(1e5 / 1.077**year for year in range(1, 11))
    lost = [
        before.npv - after.npv for before, after in zip(plan_of(growth).options, plan_of(dearer).options, strict=True)
    ]
    assert lost == approx([5e5, 5e5 + upkeep, 2 * upkeep])


def test_fixed_rooms_caps_and_promises_are_kept(growth):
    study = growth.with_value("questions.evening_rooms", 6).with_value("questions.evening_cases_per_room", 2)
    answer = recommend(study.with_value("questions.promised_reliability", 0.875).with_value("questions.built_rooms", 0))
    evening = answer.planned.shift
    assert (evening.shape.rooms, evening.shape.cases_per_room, evening.reliability) == (6, 2, 0.875)
    assert answer.best.contract == recommend(growth).contract
    same = Shape(evening.shape.rules, evening.shape.pool, 6, 2, 5.5 * 150 / 85).at(0.875, evening.days)
    assert evening.staffing_cost == approx(same.staffing_cost)


def test_the_plan_turns_where_the_sensitivity_says(growth):
    answer = recommend(growth)
    found = {swing.key: swing for swing in swings(answer.outcome) if not swing.category}
    own = recommend(needing(growth, handover="own")).decision.advantage
    assert (found["need.handover"].advantage_low, found["need.handover"].advantage_high) == (
        own,
        answer.decision.advantage,
    )
    finish, demand = found["need.latest_finish"], found["need.extra_cases_per_day"]
    moved = {"latest_finish": "21:30"}, {"latest_finish": "22:30"}, {"extra_cases_per_day": 6.875}
    assert [finish.advantage_low, finish.advantage_high, demand.advantage_high] == [
        recommend(needing(growth, **change)).decision.advantage for change in moved
    ]
    turned, held = (
        recommend(needing(growth, latest_finish=clock_of(finish.flips_at + more))).outcome.first_step for more in (0, 1)
    )
    assert turned == finish.flips_to != held == answer.outcome.first_step
    premium = found["need.evening_pay_premium"]
    turned, held = (recommend(needing(growth, evening_pay_premium=premium.flips_at * part)) for part in (1, 0.99))
    assert turned.outcome.first_step == premium.flips_to != held.outcome.first_step == answer.outcome.first_step
