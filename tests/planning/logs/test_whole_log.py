"""Plans from a log in which unplanned cases hold the rooms, checked against its raw rows."""

from collections import Counter

import numpy as np
import pytest
from pytest import approx

from orcap_app import api
from orcap_app.files.studies import StudyFile
from orcap_app.planning.logs.calibration import Calibration
from orcap_app.planning.logs.shift_log import ShiftLog
from orcap_app.planning.rooms.day_lists import day_lists
from orcap_app.study.cautions.general import cautions
from orcap_app.study.logged import logged_figures, with_figures
from orcap_app.study.recommendation import recommend
from tests import busy_hospital
from tests.busy_hospital import MAIN, TURNOVER
from tests.support import EXAMPLES, FIXTURES, load_log, pdf_pages, write_csv

CASES = list(busy_hospital.cases())


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return write_csv(tmp_path_factory.mktemp("log") / "year.csv", busy_hospital.rows())


@pytest.fixture(scope="module")
def applied(path, growth):
    log = load_log(path).cases

    def applied(rooms=None, services=None, **need):
        study = with_figures(
            growth, logged_figures(ShiftLog(Calibration(log.planned()), log, rooms, services), growth.scenario)
        )
        with_no_space_by_day = {"growth": 0.1, "fullest_day_rooms": 0.7}
        return study.with_value("scenario.need", growth.scenario.need.changed(**with_no_space_by_day | need))

    return applied


def rooms_free_at(minute, cases):
    """By day: the main rooms that no case, of any kind, holds at that minute or later in the evening."""
    held = {(day, room) for day, room, *_, into, out in cases if out + TURNOVER > minute and into <= 1320}
    return {day: sum((day, room) not in held for room in MAIN) for day in {case[0] for case in cases}}


@pytest.mark.parametrize("rule", ["any", "own"])
def test_the_rooms_are_free_as_often_as_promised_in_another_year(applied, rule):
    evening = recommend(applied(MAIN, handover=rule, latest_finish="23:30")).planned.shift
    free = np.array(list(rooms_free_at(evening.opens, list(busy_hospital.cases(1000, seed=1))).values()))
    delivered = np.mean(free >= evening.shape.rooms) if rule == "any" else free.mean() / len(MAIN)
    expected = 1 - float(evening.shape.rules.handover(evening.shape.rooms).survival(np.array(evening.opens)))
    assert delivered >= evening.reliability - 0.02 and delivered == approx(expected, abs=0.06)


def test_no_evening_starts_while_an_add_on_holds_the_room(growth, tmp_path):
    log = load_log(FIXTURES / "add-ons-hold-the-room.csv").cases
    study = with_figures(growth, logged_figures(ShiftLog(Calibration(log.planned()), log), growth.scenario))
    study = study.with_value("scenario.need", {"extra_cases_per_day": 0.4, "latest_finish": "23:59"})
    assert min(ends[0] for _, ends in study.scenario.day_ends.days) == 18 * 60 + 58
    for promise in (None, 0.5, 0.9):
        answer = recommend(study.with_value("questions.promised_reliability", promise))
        assert answer.planned.shift.opens >= 18 * 60 + 58


def test_the_back_test_shows_each_weekday_and_warns_of_a_late_one(applied):
    answer = recommend(applied(MAIN, growth=0.22).with_value("questions.built_rooms", 0))
    test = answer.backtest
    assert [(day.name, day.days) for day in test.weekdays] == [(n, 16) for n in ("Mon", "Tue", "Wed", "Thu", "Fri")]
    assert [day.name for day in test.late_weekdays] == ["Thu"]
    assert any("of Thursdays" in caution for caution in cautions(answer))
    later = sorted(rooms_free_at(answer.planned.shift.opens, CASES).items())[160:]
    assert test.delivered.on_time[0] == approx(
        np.mean([rooms >= answer.outcome.shift_rooms for _, rooms in later]), abs=0.05
    )


def test_a_room_that_fell_out_of_use_is_left_out_with_a_word(applied, path):
    assert set(applied().scenario.day_ends.rooms) == {*MAIN, "Child 1"}
    assert any("“Old” fell out of use" in each for each in api.plan(FIXTURES / "growth.toml", log=path).warnings)


def test_pools_count_only_the_permitted_rooms_and_services_and_half_of_those(applied):
    study = applied(MAIN[:5], ("Eyes", "Urology"))
    elective = [case for case in CASES if case[3] == "Elective"]
    short = Counter(c[2] for c in elective if c[1] in MAIN[:5] and c[2] != "General" and c[4] <= 60)
    pool, limits = study.scenario.pools[0], recommend(study).planned.plan.limits["evening"]
    assert pool.share == approx(short.total() / len(elective), abs=1e-4)
    assert dict(pool.services) == approx({name: cases / short.total() for name, cases in short.items()}, abs=1e-4)
    assert (limits.part_of_demand(pool), limits.most_rooms) == approx((short.total() / len(elective) / 2, 5), rel=1e-3)


def test_add_ons_take_space_by_day_until_its_end(applied):
    study = applied(fullest_day_rooms=1)
    room_days = {case[:2] for case in CASES}
    taken = sum(min(out + TURNOVER, 930) - into for *_, into, out in CASES if into < 930) / len(room_days)
    hospital = study.scenario.hospital
    lists = day_lists(study.scenario)
    assert lists.full - lists.cases_today == approx((480 - taken) / hospital.case_mean_minutes, rel=0.005)
    assert (hospital.rooms, hospital.lists_a_week) == (9, 45), "The room that closed does not stand dark."


def test_the_services_that_could_fill_the_lists(applied):
    answer = recommend(applied(MAIN))
    shape = answer.planned.shift.shape
    limit = shape.pool.longest_expected_minutes or 999
    suited = Counter(c[2] for c in CASES if c[1] in MAIN and c[3] == "Elective" and c[4] <= limit)
    a_list = shape.cases_per_shift / shape.rooms
    assert answer.lists.by_service == {name: int(1.1 * cases / 48 / 2 / a_list) for name, cases in suited.items()}
    assert answer.lists.needed == 5 * shape.rooms
    many = tuple((f"Service {n}", 0.02) for n in range(50))
    pools = [pool.changed(services=many) for pool in answer.study.scenario.pools]
    scattered = recommend(answer.study.with_value("scenario.evening_pool", pools))
    assert any("The services could fill only" in caution for caution in cautions(scattered))


def test_the_board_report_of_a_saved_study_has_the_back_test(applied, qapp, tmp_path):
    api.report(StudyFile.create(tmp_path / "s.orcap", applied(MAIN)).path, tmp_path / "board.pdf")
    printed = " ".join(pdf_pages(tmp_path / "board.pdf"))
    assert "Tried on logged cases: the planned evening" in printed and "Mon Tue Wed Thu Fri" in printed


def test_a_plan_names_the_figures_that_its_log_could_not_give(tmp_path):
    undated = write_csv(tmp_path / "log.csv", [("Duration (min)",), *((out - into,) for *_, into, out in CASES)])
    warnings = " ".join(api.plan(EXAMPLES / "hospital.toml", log=undated).warnings)
    assert "cannot give the cases a day" in warnings and "the plan uses the example's: 25 rooms" in warnings


def test_rooms_and_services_are_named_to_the_command(path):
    growth = FIXTURES / "growth.toml"
    data = api.plan(growth, log=path, shift_rooms=[name.lower() for name in MAIN], shift_services=["eyes"]).data
    assert data["lists"] is None or set(data["lists"]["services"]) == {"Eyes"}
    with pytest.raises(api.InputError, match="no service or room “Main 9”"):
        api.plan(growth, log=path, shift_rooms=["Main 9"])
    with pytest.raises(api.InputError, match="have no elective cases"):
        api.plan(growth, log=path, shift_rooms=["Child 1"], shift_services=["Eyes"])
