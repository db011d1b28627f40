from datetime import date

import numpy as np
import pytest
from pytest import approx

from orcap_app.planning.blocks.schedule import blocks_of
from orcap_app.planning.logs.backtest import backtest
from orcap_app.planning.logs.calibration import Calibration
from orcap_app.planning.logs.case_log import Selection
from orcap_app.planning.logs.demand import demand_of
from orcap_app.planning.rooms.day import plan_day
from tests.support import command, load_log, log_rows, write_csv


@pytest.mark.parametrize("name", ["quarter_us_dates.csv", "quarter_day_first.csv"])
@pytest.mark.parametrize("headed", [True, False], ids=["its own headings", "meaningless headings"])
def test_the_published_quarter(data, name, headed, tmp_path):
    head, _, rows = (data / "case-logs" / name).read_text(encoding="utf-8").partition("\n")
    head = head if headed else ",".join("abcdefghijklm"[: head.count(",") + 1])
    (tmp_path / name).write_text(f"{head}\n{rows}", encoding="utf-8")
    read = load_log(tmp_path / name)
    found = Calibration(read.log)
    assert (len(read.log), found.rooms, len(found.demand.working_days), found.turnover) == (2172, 8, 62, 29)
    assert (found.in_room_mean, found.spreads["nothing"]) == approx((79.70, 31.82), abs=0.005)
    assert [496 * Calibration(read.log, grace).first_case_on_time for grace in (0, 5, 10, 15)] == approx(
        [0, 230, 437, 478]
    )
    assert found.reliability == approx(0.364, abs=5e-4)
    assert len(read.log.overlapping_rows) == 8
    assert found.demand.poisson is False


def test_the_vitaldb_cases(data, capsys):
    found, _ = command(
        capsys, "calibrate", data / "case-logs/vitaldb.csv", "--column", "duration=caseend", "--unit", "seconds"
    )
    assert (found["cases"], found["rooms"], found["days"], found["reliability"]) == (6388, None, None, None)
    assert (found["in_room_mean_minutes"], found["in_room_sd_minutes"]) == approx((189.14, 110.98), abs=0.005)
    # 67.75 if three procedures that are each spelt in two ways are counted as six.
    assert found["within_procedure_sd_minutes"] == approx(67.75, abs=0.02)


def test_the_corrupt_vitaldb_row_is_listed(data, capsys):
    columns = "--column", "in=anestart", "--column", "out=aneend", "--unit", "seconds"
    found, _ = command(capsys, "calibrate", data / "case-logs/vitaldb.csv", *columns)
    assert [each["reason"] for each in found["skipped"]].count("not positive") == 1
    assert found["cases"] + len(found["skipped"]) == 6388


def test_services_filled_from_the_quarter_fit_its_rooms(data, paper):
    found = Calibration(load_log(data / "case-logs/quarter_us_dates.csv").log)
    hospital = paper.scenario.hospital.changed(**found.hospital_figures("procedure", "lognormal"))
    blocks = blocks_of(paper.scenario.changed(hospital=hospital, service=found.services("procedure")))
    assert len(blocks.services) == 10
    assert sum(service.arrivals_per_day for service in blocks.services) == approx(2172 / 62, abs=0.05)
    assert blocks.rooms_held.sum(axis=1).tolist() == [8] * 5


@pytest.fixture(scope="module")
def simulated(hospital, tmp_path_factory):
    rows = log_rows(600, plan_day(hospital, 3, 0.3).point.start_minutes, rooms=4)
    return load_log(write_csv(tmp_path_factory.mktemp("log") / "log.csv", rows)).log


def test_a_simulated_hospital_is_recovered(simulated):
    found = Calibration(simulated, 0)
    figures = found.hospital_figures("nothing", found.best_shape("nothing"))
    assert (figures["rooms"], found.cases_per_room, figures["arrivals_per_day"]) == (4, 3, 12)
    assert figures["cases_per_room"] == 4, "three a room would leave no steady state"
    assert (figures["case_mean_minutes"], figures["case_sd_minutes"]) == approx((150, 60), rel=0.03)
    assert figures["case_distribution"] == "lognormal"
    assert found.first_case_on_time == approx(0.118, abs=0.02)


@pytest.mark.parametrize("shape", ["lognormal", "empirical"])
def test_the_back_test_delivers_what_a_true_model_promises(simulated, shape):
    test = backtest(Calibration(simulated), "nothing", shape)
    assert test.held_out_cases == 2400
    assert [share.value for share in test.delivered.values()] == approx(list(test.delivered), abs=0.035)


def test_a_filter_keeps_each_cases_place_in_its_day(simulated):
    chosen = Selection(services=("a",), rooms=("OR 1",), first_day=date(2025, 1, 13), last_day=date(2025, 1, 17)).of(
        simulated
    )
    assert np.bincount(chosen.place).tolist() == [5, 5, 5]


def test_weekends_and_holidays_are_set_apart_in_any_working_week():
    days = np.arange(739_000, 739_140)
    counts = np.where(np.isin(days % 7, (5, 6)), 3, np.random.default_rng(0).poisson(40, len(days)))
    counts[np.flatnonzero(counts > 3)[10]] = 4
    found = demand_of(np.repeat(days, counts))
    assert (len(found.working_days), found.weekend_days, found.holidays, found.cases_set_apart) == (99, 40, 1, 124)
    assert found.cases_per_day == approx(40, abs=1.5)
    assert found.poisson
