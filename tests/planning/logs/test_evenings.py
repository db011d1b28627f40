"""From a log to a planned evening, and back to its audit."""

from datetime import datetime, timedelta

import numpy as np
import pytest
from pytest import approx

from orcap_app.exhibits.audit import audit_sentence, unchecked
from orcap_app.planning.logs.audit import audit
from orcap_app.planning.logs.calibration import Calibration
from orcap_app.planning.logs.evening_backtest import backtest_evening, replay_on
from orcap_app.planning.logs.pools import day_ends, pools
from orcap_app.study.agreement import agreement_of
from orcap_app.study.logged import logged_figures, with_figures
from orcap_app.study.recommendation import recommend
from tests.support import load_log, write_csv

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


class TestAudit:
    @pytest.fixture
    def run(self, growth, tmp_path):
        study = growth.with_value("scenario.evening_pool.0.procedures", ("Hernia repair (49505)",))
        agreed = agreement_of(recommend(study))

        def run(day_ends=880, mean=85, last=None, procedure="49505", day_lists=True):
            random, rows = np.random.default_rng(0), [("Date", "Room", "Procedure", "Scheduled", "In", "Out")]
            for number, room in np.ndindex(80, 4):
                day = datetime(2027, 1, 4) + timedelta(number // 5 * 7 + number % 5)
                cases = [("Hip", 450, 455, 600), ("Hip", 620, 620, day_ends)] * day_lists
                free = day_ends + 20
                for place, start in enumerate(930 + np.array(agreed.start_minutes)):
                    begins = max(free, start)
                    free = begins + (last if last and place == 2 else mean) * random.lognormal(-0.04, 0.28)
                    cases.append((procedure, start, begins, max(free - 20, begins + 5)))
                for name, *times in cases:
                    rows.append(
                        (f"{day:%F}", room, name, *(f"{day + timedelta(minutes=round(t)):%F %R}" for t in times))
                    )
            return audit(load_log(write_csv(tmp_path / "later.csv", rows)).log, agreed)

        return run

    def test_an_honest_evening_is_kept(self, run):
        found = run()
        assert (found.verdict, found.cases, found.handover.value, unchecked(found)) == ("kept", 960, 1, [])

    def test_a_late_handover_breaks_it(self, run):
        found = run(day_ends=935, mean=60)
        assert (found.verdict, found.starts_broken, found.handover.value) == ("broken", False, 0)
        assert "the room was free for the first case on 0%" in audit_sentence(found)

    def test_a_late_finish_breaks_it(self, run):
        found = run(last=140)
        assert (found.verdict, found.starts_broken, found.finish_broken) == ("broken", False, True)

    def test_other_kinds_of_case_break_it(self, run):
        found = run(procedure="Knee")
        assert (found.verdict, found.breaches[0].other_kinds) == ("broken", 3) and "kinds of case" in audit_sentence(
            found
        )

    def test_a_log_of_evenings_alone_says_what_it_cannot_show(self, run):
        assert unchecked(run(day_lists=False)) == ["The handover is not checked, because the log has no day lists."]
