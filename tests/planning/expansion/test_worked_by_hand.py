"""The search, to the pound, on hospitals whose plans can be worked out by hand."""

from math import inf

import numpy as np
import pytest
from pytest import approx

from orcap_app.errors import InputError
from tests.clockwork import Clockwork
from tests.printed.reader import changed, plan_command
from tests.printed.studies import CLOCKWORK, growing, level, short_cases

ONE_SHORT_CASE_A_ROOM = {
    "need": {"latest_finish": "18:45", "shortest_shift_hours": 1, "most_evening_rooms": 3},
    "saturday": {"latest_finish": "10:15", "most_rooms": 3, "pay_premium": 0},
}


def values_of(study):
    return [-inf if option["npv"] is None else option["npv"] for option in plan_command(study).data["options"]]


def worked_values(study):
    return approx([option.value for option in Clockwork(study).options()], abs=20)


def test_both_shifts_together_draw_no_more_than_their_pool_holds():
    study = changed(CLOCKWORK, evening_pool=short_cases(0.09), **ONE_SHORT_CASE_A_ROOM)
    first = plan_command(study).data["options"][1]["years"][0]
    drawn = sum(first[kind]["cases_per_day"] * len(first[kind]["days"]) / 5 for kind in ("evening", "saturday"))
    assert drawn == approx(0.09 * (18 + 3.38))
    assert first["sent_away_per_day"] == approx(2.38 - drawn * 60 / 120)
    assert values_of(study) == worked_values(study)


@pytest.mark.parametrize(("share", "works"), [(0.099, False), (0.101, True)])
def test_a_spill_that_is_larger_than_the_pool_cannot_be_shared_out(share, works):
    # One case a day spills, which is two short ones. The pool holds its share of 20.
    study = level(2, evening_pool=short_cases(share), **ONE_SHORT_CASE_A_ROOM)
    assert (values_of(study)[0] > -inf) == works


@pytest.mark.parametrize(
    ("years", "cleared"),
    [(1, [300, 0, 0, 0]), (1.5, [200, 100, 0, 0]), (2, [150, 150, 0, 0]), (2.4, [125, 125, 50, 0])],
)
def test_a_backlog_is_cleared_evenly_into_a_part_of_a_year(years, cleared):
    study = growing(0, need={"extra_cases_per_day": 1.5}, outlook={"backlog_cases": 300, "backlog_years": years})
    found = [year["extra_cases_per_day"] for year in plan_command(study).data["options"][0]["years"]]
    assert found == approx([1.5 + cases / 250 for cases in cleared])
    assert values_of(study) == worked_values(study)


@pytest.mark.parametrize("months", [0, 6, 18])
def test_the_losses_at_half_and_double_the_growth(months):
    study = changed(CLOCKWORK, expansion={"build_cost_per_room": 3e6}, outlook={"build_months": months})
    step, losses = Clockwork(study).best().first_step, []
    for rate in 0.03, 0.12:
        known = Clockwork(changed(study, outlook={"growth_per_year": rate}))
        losses.append(
            {"growth_per_year": rate, "loss": approx(known.best().value - known.best(after=step).value, abs=5)}
        )
    assert plan_command(study).data["growth_range"]["losses"] == losses


def test_the_range_of_growth_ends_where_the_first_step_changes_even_at_the_typed_growth():
    def first_step(tenths):
        return Clockwork(growing(tenths / 1000)).best().first_step

    last = next(tenths for tenths in range(50, 80) if first_step(tenths + 1) != first_step(50))
    for typed in last - 7, last:
        assert plan_command(growing(typed / 1000)).data["growth_range"]["highest"] == approx(last / 1000)


def test_day_lists_that_end_before_they_start_are_refused():
    with pytest.raises(InputError, match=r"day_end, 05:00.*after their first case \(08:00\)"):
        plan_command(changed(CLOCKWORK, hospital={"day_end": "05:00"}))


def random_clockwork(seed):
    random = np.random.default_rng(seed)

    def pick(*options):
        return options[random.integers(len(options))]

    return changed(
        CLOCKWORK,
        hospital={"margin_per_case": random.uniform(1500, 3000)},
        expansion={
            "build_cost_per_room": random.uniform(1e6, 5e6),
            "running_cost_per_room_year": pick(0, 150_000),
            "evening_setup_cost": pick(0, 400_000),
            "cost_of_capital": random.uniform(0, 0.1),
            "cash_flow_timing": pick("start", "end"),
        },
        need={"extra_cases_per_day": random.uniform(0, 4), "overhead_per_shift": pick(0, 200, 900)},
        saturday={"pay_premium": pick(0, 0.25)},
        outlook={
            "growth_per_year": random.uniform(-0.02, 0.1),
            "backlog_cases": pick(0, 700, 2000),
            "backlog_years": pick(1, 1.5, 2.25),
            "build_months": pick(0, 12, 18, 30),
            "room_life_years": pick(None, 3, 25),
            "lost_per_case": pick(None, 4000),
        },
        evening_pool=pick((), short_cases(0.08, 100)),
    )


@pytest.mark.parametrize("seed", range(4))
def test_a_random_hospital_against_every_path_of_rooms(seed):
    study = random_clockwork(seed)
    assert values_of(study) == worked_values(study)
    assert plan_command(study).data["options"][0]["ordered_within_a_year"] == Clockwork(study).best().first_step[0]
