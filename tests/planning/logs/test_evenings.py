"""From a log to a planned evening."""

import numpy as np
import pytest
from pytest import approx

from orcap_app.planning.logs.calibration import Calibration
from orcap_app.planning.logs.evening_backtest import backtest_evening, replay_on
from orcap_app.planning.logs.pools import day_ends, pools
from orcap_app.study.logged import logged_figures, with_figures
from orcap_app.study.recommendation import recommend
from tests.support import load_log

LOGS = {"quarter_us_dates.csv": None, "vitaldb.csv": "seconds"}


@pytest.fixture(scope="module")
def logs(data):
    return {name: load_log(data / "case-logs" / name, unit=unit).log.planned() for name, unit in LOGS.items()}


def planned(growth, found, rule="any", finish="22:00"):
    study = with_figures(growth, logged_figures(found))
    return recommend(study.with_value("scenario.need.handover", rule).with_value("scenario.need.latest_finish", finish))


def test_the_quarters_pools_and_handover_against_pandas(logs, data):
    import pandas as pd

    frame = pd.read_csv(data / "case-logs" / "quarter_day_first.csv", parse_dates=["wheels_in", "wheels_out"])
    frame["length"] = (frame.wheels_out - frame.wheels_in).dt.total_seconds() / 60 + 29
    found = Calibration(logs["quarter_us_dates.csv"])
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
    assert (day_ends(found).own[50], day_ends(found).earliest[1][50]) == approx((ends.median(), second.median()))


def test_todays_reliability_counts_the_cases_that_the_promise_does(logs):
    found = Calibration(logs["quarter_us_dates.csv"])
    assert (logged_figures(found)["scenario.hospital.current_reliability"], round(found.reliability, 2)) == (0.21, 0.36)


def test_vitaldbs_pools_keep_their_whole_spread_and_no_emergency(logs):
    found = Calibration(logs["vitaldb.csv"])
    assert (len(found.log), day_ends(found)) == (6388 - 782, None)
    assert pools(found)[-1].case_sd_minutes == approx(109.8) and found.spreads["procedure"] < 70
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
        fitted = Calibration(log.only(seen))
        evening = planned(growth, fitted, rule, finish).planned.evening
        found = replay_on(evening, fitted, log.only(~seen)).delivered
        assert min(found.on_time) >= evening.reliability - 0.02 and found.finished >= 0.88
    shown = backtest_evening(planned(growth, Calibration(log), rule, finish).planned.evening, Calibration(log))
    assert min(shown.delivered.on_time) >= shown.reliability - 0.02 and shown.delivered.finished >= 0.88


def test_a_typed_pool_has_no_back_test(growth, logs):
    assert backtest_evening(recommend(growth).planned.evening, Calibration(logs["vitaldb.csv"])) is None
