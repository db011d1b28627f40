"""From a log to a planned evening."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from orcap_app.planning.logs.calibration import Calibration
from orcap_app.planning.logs.pools import members, pools
from orcap_app.planning.logs.shift_backtest import backtest_shift
from orcap_app.planning.logs.shift_log import ShiftLog
from orcap_app.planning.rooms.handover import free_times
from orcap_app.planning.rooms.shift_replay import deliver, simulate_handovers
from orcap_app.study.logged import logged_figures, with_figures
from orcap_app.study.recommendation import recommend
from tests.support import load_log

LOGS = {"quarter_us_dates.csv": None, "vitaldb.csv": "seconds"}


@pytest.fixture(scope="module")
def logs(data):
    return {name: load_log(data / "case-logs" / name, unit=unit).log for name, unit in LOGS.items()}


def source(log, *ticks):
    return ShiftLog(Calibration(log.planned()), log, *ticks)


def planned(growth, found, rule="any", finish="22:00"):
    study = with_figures(growth, logged_figures(found, growth.scenario)).with_value(
        "scenario.need.most_of_logged_pool", 1
    )
    return recommend(study.with_value("scenario.need.handover", rule).with_value("scenario.need.latest_finish", finish))


def test_the_quarters_pools_and_handover_against_pandas(logs, data):
    import pandas as pd

    frame = pd.read_csv(data / "case-logs" / "quarter_day_first.csv", parse_dates=["wheels_in", "wheels_out"])
    frame["length"] = (frame.wheels_out - frame.wheels_in).dt.total_seconds() / 60 + 29
    found = source(logs["quarter_us_dates.csv"])
    for pool, limit in zip(pools(found), (60, 90, 120, 9999), strict=True):
        own = frame[frame.booked_time_min <= limit]
        assert (pool.share, pool.case_mean_minutes, pool.case_sd_minutes) == approx(
            (len(own) / 2172, own.length.mean(), own.length.std()), rel=0.004
        )
    assert "Neurectomy, intrinsic musculature of foot (28055)" in pools(found)[0].procedures
    ends = (
        ((frame.wheels_out - frame.wheels_out.dt.normalize()).dt.total_seconds() / 60 + 29)
        .groupby([frame.date, frame.or_suite])
        .max()
    )
    second = ends.groupby(level=0).apply(lambda day: sorted(day)[1])
    days = [ends for _, ends in found.day_ends.days]
    assert sorted(free_times(days, "own", 1)) == approx(sorted(ends))
    assert sorted(free_times(days, "any", 2)) == approx(sorted(second))


def test_todays_reliability_counts_the_cases_that_the_promise_does(logs, growth):
    found = source(logs["quarter_us_dates.csv"])
    assert logged_figures(found, growth.scenario)["scenario.hospital.current_reliability"] == 0.21
    assert round(found.planned.reliability, 2) == 0.36


def test_vitaldbs_pools_keep_their_whole_spread_and_no_emergency(logs):
    found = source(logs["vitaldb.csv"])
    assert (len(found.planned.log), found.day_ends) == (6388 - 782, None)
    assert pools(found)[-1].case_sd_minutes == approx(109.8) and found.planned.spreads["procedure"] < 70
    assert [pool.longest_expected_minutes for pool in pools(found)] == [90, 120, 180, None], (
        "too few take under an hour"
    )


@pytest.mark.parametrize("name", LOGS)
@pytest.mark.parametrize(("rule", "finish"), [("any", "22:00"), ("own", "22:00"), ("own", "23:59")])
def test_the_promise_holds_on_cases_that_the_plan_has_not_seen(growth, logs, name, rule, finish):
    log = logs[name]
    order = log.day if (log.day >= 0).any() else log.row
    turns = np.unique(order, return_inverse=True)[1] % 2 == 0
    for seen in (order <= np.quantile(order, 2 / 3), order <= np.median(order), order > np.median(order), turns):
        fitted, later, random = source(log.only(seen)), source(log.only(~seen)), np.random.default_rng(0)
        evening = planned(growth, fitted, rule, finish).planned.shift
        shape, cases = evening.shape, later.planned.log
        lengths = cases.minutes[members(fitted, cases, shape.pool.longest_expected_minutes)]
        free = simulate_handovers(shape.rules, shape.rooms, random)
        free = free_times([ends for _, ends in later.days], rule, shape.rooms) if later.days else free
        delays = np.maximum(later.planned.first_delays if later.days else random.normal(10, 8, 1000), 0)
        drawn = random.choice(lengths + (later.planned.turnover or 0), (40_000, shape.cases_per_room))
        found = deliver(evening.starts, evening.finish, np.resize(free, 40_000), random.choice(delays, 40_000), drawn)
        assert min(found.on_time) >= evening.reliability - 0.02 and found.finished >= 0.88
    assert planned(growth, source(log), rule, finish).backtest.kept


def test_a_log_with_no_dates_is_split_at_random_so_that_its_order_does_not_matter(growth, logs):
    log = logs["vitaldb.csv"]
    by_length = replace(log, row=np.argsort(np.argsort(log.minutes)))
    assert planned(growth, source(by_length)).backtest.kept
    earlier, later = by_length.split_for_testing()
    assert (len(earlier), earlier.minutes.mean()) == approx((2 * len(later), later.minutes.mean()), rel=0.03)


def test_a_typed_pool_has_no_back_test(growth, logs):
    held = with_figures(growth, logged_figures(source(logs["vitaldb.csv"]), growth.scenario)).held_out
    assert held.pools and backtest_shift(recommend(growth).planned.shift, held) is None
