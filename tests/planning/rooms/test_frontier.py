import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from orcap_app.errors import InputError
from orcap_app.planning.rooms.day import plan_day, today
from orcap_app.planning.rooms.durations import case_length
from orcap_app.planning.rooms.frontier import compute_frontier
from orcap_app.planning.rooms.improvement import Improvement, gain
from orcap_app.planning.rooms.replay import check
from orcap_app.study.cautions.general import day_cautions
from tests.oracles import lattice_day, simulate_days
from tests.support import FIXTURES

SHAPES = ["lognormal", "gamma", "normal"]
hospitals = st.fixed_dictionaries(
    {
        "case_distribution": st.sampled_from(SHAPES),
        "case_sd_minutes": st.floats(10, 150),
        "first_start_sd_minutes": st.floats(0, 30),
        "overtime_premium_per_hour": st.floats(30, 900),
        "arrivals_per_day": st.floats(30, 74.6),
    }
)


@pytest.mark.parametrize("method", ["exact", "paper"])
def test_reference_points(hospital, method):
    found = {(p.cases_per_room, p.reliability): p for p in compute_frontier(hospital, method).points()}
    assert len(found) == 594
    for wanted in json.loads((FIXTURES / "example-frontier.json").read_text())[method]:
        point = found[wanted["cases_per_room"], wanted["reliability"]]
        assert point.wait_days == pytest.approx(wanted["wait_days"], abs=1e-5)
        assert point.room_load == pytest.approx(wanted["room_load"], abs=1e-5)
        assert point.start_minutes == pytest.approx(wanted["start_minutes"], abs=0.1)
        assert point.day_minutes == pytest.approx(wanted["day_minutes"], abs=0.1)
        assert point.cost_per_day == pytest.approx(wanted["cost_per_day"], rel=1e-4)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize(
    ("mean", "sd", "first", "rooms", "cases", "arrivals"),
    [
        (150, 150, (10, 8), 1, 12, 11.94),
        (30, 21, (0, 0), 100, 12, 900),
        (400, 12, (-5, 40), 3, 2, 5),
        (90, 45, (10, 0.3), 1, 1, 0.8),
    ],
)
def test_exact_matches_a_fine_lattice_on_extreme_hospitals(hospital, shape, mean, sd, first, rooms, cases, arrivals):
    extreme = hospital.changed(
        case_distribution=shape,
        case_mean_minutes=mean,
        case_sd_minutes=sd,
        first_start_mean_minutes=first[0],
        first_start_sd_minutes=first[1],
        rooms=rooms,
        arrivals_per_day=arrivals,
    )
    for point in compute_frontier(extreme, "exact", (cases,), (0.01, 0.5, 0.99)).points():
        starts, day, cost = lattice_day(extreme, point.reliability, point.room_load)
        assert point.start_minutes == pytest.approx(starts, abs=0.5)
        assert point.day_minutes == pytest.approx(day, abs=0.5)
        assert point.cost_per_day == pytest.approx(rooms * cost, rel=5e-4)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("reliability", [0.2, 0.94])
def test_exact_timetables_deliver_their_promise_in_simulation(hospital, shape, reliability):
    own = hospital.changed(case_distribution=shape, case_sd_minutes=110)
    day = plan_day(own, 4, reliability)
    point, ends = day.point, simulate_days(own, day.point.start_minutes, 300_000)
    assert (ends[:, :-1] <= point.start_minutes[1:]).mean(axis=0) == pytest.approx(reliability, abs=0.003)
    assert (ends <= day.late_ends).mean(axis=0) == pytest.approx(0.9, abs=0.003)
    assert np.maximum(ends - point.day_minutes, 0).mean(axis=0) @ point.room_load[1:] == pytest.approx(
        point.overtime_minutes, rel=0.01
    )
    assert (ends > point.day_minutes).mean(axis=0) @ point.room_load[1:] == pytest.approx(300 / 450, abs=0.003)


def test_an_empirical_shape_keeps_the_stated_moments_and_its_promise(hospital):
    two_humps = np.concatenate([np.linspace(40, 80, 300), np.linspace(200, 400, 100)]).round()
    own = hospital.changed(case_distribution="empirical", case_sample_minutes=tuple(two_humps))
    draws = case_length(own).sample(np.random.default_rng(0), 400_000)
    assert (draws.mean(), draws.std()) == pytest.approx((150, 60), rel=0.005)
    point = plan_day(own, 3, 0.8).point
    simulated = check(own, point)
    assert simulated.reliability.value == pytest.approx(0.8, abs=0.004)
    assert simulated.cost_per_day.value == pytest.approx(point.cost_per_day, rel=0.002)


@pytest.mark.parametrize("method", ["exact", "paper"])
def test_cases_that_never_vary_run_back_to_back(hospital, method):
    fixed = hospital.changed(case_sd_minutes=0, first_start_sd_minutes=0)
    point = compute_frontier(fixed, method, (3,), (0.9,)).point(0, 0)
    assert point.start_minutes == pytest.approx([0, 160, 310], abs=0.05)
    assert point.day_minutes == pytest.approx(460, abs=0.05)


def test_what_the_paper_timetable_delivers_matches_simulation(hospital):
    promised = compute_frontier(hospital, "paper", (3,), (0.02, 0.5, 0.94))
    load = promised.loads[0]
    for starts, delivered in zip(promised.timetables.starts, promised.delivered(0), strict=True):
        on_time = (simulate_days(hospital, starts, 300_000)[:, :-1] <= starts[1:]).mean(axis=0)
        assert delivered == pytest.approx(np.average(on_time, weights=[load[2] + load[3], load[3]]), abs=0.003)


@given(hospitals)
def test_proposition_1_reliability_makes_everything_later_and_dearer(hospital, changes):
    found = compute_frontier(hospital.changed(**changes), "exact", (3,), (0.05, 0.3, 0.6, 0.8, 0.97))
    for rising in (
        found.timetables.starts,
        found.timetables.ends_by(0.3),
        found.staffing.day_minutes[0],
        found.cost_per_day[0],
    ):
        assert (np.diff(rising, axis=0) >= -0.02).all()


@given(hospitals)
def test_proposition_3_profit_falls_with_cases_a_room_when_overtime_is_convex(hospital, changes):
    found = compute_frontier(hospital.changed(**changes), "exact", (3, 4, 5), (0.01,))
    exposure = np.append(0, found.timetables.overrun(found.staffing.day_minutes[0][:, None])[0])
    assert (np.diff(exposure, 2) >= -0.05).all()
    assert (np.diff(found.profit_per_day[:, 0]) <= 1).all()


@pytest.mark.parametrize("changes", [{}, {"rooms": 3, "arrivals_per_day": 2, "case_sd_minutes": 5}])
def test_efficient_means_that_no_other_point_dominates(hospital, changes):
    points = compute_frontier(hospital.changed(**changes)).points()
    merits = np.array([(-p.wait_days, p.reliability, p.profit_per_day) for p in points])
    noise, clear = np.array([1e-8, 0, 2e-4]), np.array([1e-6, 0, 0.01])
    dominated = [((merits >= own - noise).all(axis=1) & (merits > own + clear).any(axis=1)).any() for own in merits]
    assert [p.efficient for p in points] == [not each for each in dominated]
    assert any(dominated) or not changes


def test_rounding_does_not_decide_which_points_are_efficient(hospital):
    """Release 1.0 found all 594 efficient: each higher cap waits less and costs more, if only in the last digits."""
    for margin in (0, 2750, 2750.000001, 1e9):
        for rate in (300, 300.00001, 299.99997, 3e6):
            rates = {"regular_cost_per_hour": rate, "overtime_premium_per_hour": rate / 2}
            assert compute_frontier(hospital.changed(margin_per_case=margin, **rates)).efficient.sum() == 594


def test_program_ef_finds_the_best_plan_within_the_limits(hospital):
    surface = compute_frontier(hospital)
    assert (surface.best(1, 0.75).cases_per_room, surface.best(1, 0.75).reliability) == (3, 0.75)
    assert surface.best(0.51, 0.75).cases_per_room == 4
    assert surface.best(0.4, 0.75) is None


def test_rarely_used_rooms_get_no_regular_hours_and_say_so(hospital):
    day = today(hospital.changed(arrivals_per_day=5))
    assert day.point.day_minutes == 0
    assert day.point.cost_per_day == pytest.approx(5 * 160.4 * 450 / 60, rel=1e-3)
    assert "no regular hours" in next(day_cautions(day))


def test_a_day_over_24_hours_is_flagged(hospital):
    assert plan_day(hospital, 5, 0.9).point.fits_in_day
    assert "24 hours" in next(day_cautions(plan_day(hospital, 8, 0.9)))


def test_certainty_is_refused(hospital):
    with pytest.raises(InputError, match="endless buffers"):
        compute_frontier(hospital, "exact", None, (1.0,))


def test_the_check_by_simulation_agrees_with_the_promise(hospital):
    point = plan_day(hospital, 3, 0.88).point
    found = check(hospital, point)
    for estimate, promised in (
        (found.wait_days, 0.547943),
        (found.reliability, 0.88),
        (found.cost_per_day, point.cost_per_day),
    ):
        assert abs(estimate.value - promised) < 1.6 * (estimate.high - estimate.value)


def test_an_improvement_can_be_taken_as_money_or_as_reliability(hospital):
    change = Improvement(spread_cut=0.25, first_start_cut=0.5)
    better = hospital.changed(case_sd_minutes=45, first_start_mean_minutes=5, first_start_sd_minutes=4)
    found, load = gain(hospital, change), today(hospital).point.room_load

    def yearly_cost(which, reliability):
        return 260 * 25 * lattice_day(which, reliability, load)[2]

    saving = yearly_cost(hospital, 0.5) - yearly_cost(better, 0.5)
    assert found.money_a_year(0.5) == pytest.approx(saving, rel=0.005)
    for share in (0.4, 1):
        spent = yearly_cost(better, found.reliability_for(share)) - yearly_cost(better, 0.5)
        assert spent == pytest.approx(share * saving, rel=0.01)
