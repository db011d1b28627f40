"""Today's lists from a log: their number, their use and their weekdays, and the trend in their cases."""

import re
from datetime import date, timedelta

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from orcap_app import api
from orcap_app.planning.logs.calibration import Calibration
from orcap_app.planning.logs.demand import demand_of
from orcap_app.planning.logs.shift_log import ShiftLog
from orcap_app.planning.logs.trend import trend_of
from orcap_app.study.cautions.general import input_cautions
from orcap_app.study.logged import logged_figures, with_figures
from orcap_app.study.model import new_study
from orcap_app.study.recommendation import recommend
from tests import busy_hospital
from tests.support import FIXTURES, load_log, refusal, write_csv

HEADINGS = "Date", "Room", "Urgency", "Scheduled Start", "Wheels In", "Wheels Out"
LIST = ("08:00", "09:30"), ("10:00", "11:30"), ("12:00", "13:30")
SUNDAY = date(2027, 1, 3)


def small_hospital(folder, days=range(1, 6), weeks=10, more=()):
    """Three rooms, of which the third is dark on the week's last day. Turnover is 30 minutes."""
    rows = [HEADINGS]
    for week, day in np.ndindex(weeks, 7):
        today = SUNDAY + timedelta(weeks=week, days=day)
        for room in range(3 - (day == days[-1])) if day in days else ():
            rows += [(today, f"OR {room}", "Elective", start, start, out) for start, out in LIST]
        rows += [(today, *case) for on, *case in more if on == day]
    return write_csv(folder / "log.csv", rows)


def applied(study, path):
    log = load_log(path).cases
    return with_figures(study, logged_figures(ShiftLog(Calibration(log.planned()), log), study.scenario))


def test_work_after_the_days_end_does_not_fill_the_day(tmp_path):
    """Mondays have an emergency at night, and Tuesdays one from 15:00 that leaves its room ready at 17:00."""
    more = (1, "OR 0", "Emergency", "", "19:00", "20:30"), (2, "OR 0", "Emergency", "", "15:00", "16:30")
    answer = api.calibrate(small_hospital(tmp_path, more=more), day_end="16:00")
    assert (answer.data["weekdays"], answer.data["lists_a_week"]) == (["Mon", "Tue", "Wed", "Thu", "Fri"], 14)
    assert answer.data["day_use"] == approx((14 * 360 + 60) / (14 * 480))
    rows = [line.split() for line in answer.summary.splitlines() if line.startswith(("Monday", "Tuesday", "Friday"))]
    assert rows == [
        ["Monday", "3.0", "24", "75%", "0.0"],
        ["Tuesday", "3.0", "24", "79%", "1.0"],
        ["Friday", "2.0", "16", "75%", "0.0"],
    ]
    hospital = applied(new_study().with_day_end("16:00"), tmp_path / "log.csv").scenario.hospital
    assert (hospital.rooms, hospital.lists_a_week, hospital.unplanned_minutes_per_room) == (3, 14, round(120 / 14, 1))


def test_with_no_stated_end_the_lists_are_said_to_last_eight_hours(tmp_path, capsys):
    answer = api.calibrate(log := small_hospital(tmp_path))
    assert (
        answer.data["day_use"] == 0.75
        and "paid from 08:00 to 16:00" in answer.summary
        and "--day-end" in answer.summary
    )
    assert "24-hour time" in refusal(capsys, "calibrate", log, "--day-end", "five")
    assert "after the lists' first case (08:00)" in refusal(capsys, "calibrate", log, "--day-end", "5:00")


def test_a_busy_year_against_minutes_counted_one_by_one(tmp_path):
    filled, lists = np.zeros((240 * 2, 10, 2 * 1440), bool), set()
    for day, room, _, urgency, _, into, out in busy_hospital.cases():
        place = (day - day.replace(month=1, day=1)).days, list(busy_hospital.ROOMS).index(room)
        filled[place][into : out + busy_hospital.TURNOVER] = True
        lists |= {place} if urgency == "Elective" else set()
    data = api.calibrate(write_csv(tmp_path / "log.csv", busy_hospital.rows()), day_end="15:30").data
    assert data["day_use"] == approx(np.mean([filled[place][450:930].mean() for place in lists]))
    assert data["lists_a_week"] == round(len(lists) / 48)


def test_a_room_that_holds_only_add_ons_is_named_and_left_out(tmp_path):
    log = small_hospital(tmp_path, more=[(day, "Trauma", "Emergency", "", "09:00", "11:00") for day in range(1, 6)])
    warnings = " ".join(api.plan(FIXTURES / "misreads/three-rooms.toml", log=log).warnings)
    assert "“Trauma” holds only or mainly emergencies and add-ons, so it is not among the rooms." in warnings
    assert applied(new_study(), log).scenario.hospital.rooms == 3


def test_a_log_that_starts_earlier_says_that_the_lists_end_has_not_moved(tmp_path):
    text = (FIXTURES / "misreads/three-rooms.toml").read_text(encoding="utf-8")
    (later := tmp_path / "later.toml").write_text(text.replace('day_start = "08:00"', 'day_start = "09:00"'), "utf-8")
    plans = (api.plan(path, log=small_hospital(tmp_path)) for path in (later, FIXTURES / "misreads/three-rooms.toml"))
    words = "begin at 08:00, and not at 09:00. They are still taken to be paid until 16:00, which makes them 75% full"
    assert [words in " ".join(plan.warnings) for plan in plans] == [True, False]


def test_a_log_with_no_schedule_says_when_its_work_begins_before_the_paid_hours(tmp_path):
    rows = [line.split(",") for line in small_hospital(tmp_path).read_text(encoding="utf-8").splitlines()]
    log = write_csv(tmp_path / "unscheduled.csv", [row[:3] + row[4:] for row in rows])
    text = (FIXTURES / "misreads/three-rooms.toml").read_text(encoding="utf-8")
    (later := tmp_path / "later.toml").write_text(text.replace('day_start = "08:00"', 'day_start = "08:30"'), "utf-8")
    plans = (api.plan(path, log=log) for path in (later, FIXTURES / "misreads/three-rooms.toml"))
    words = "usually come in at 08:00, but the lists are taken to be paid from"
    assert [words in " ".join(plan.warnings) for plan in plans] == [True, False]


def test_evenings_follow_a_week_from_sunday_to_thursday(tmp_path, district):
    log = small_hospital(tmp_path, days=range(5))
    assert applied(new_study(), log).scenario.need.evenings == ("Sun", "Mon", "Tue", "Wed", "Thu")
    assert applied(district.with_evenings(("Thu", "Fri")), log).scenario.need.evenings == ("Thu",)


def test_a_hospital_that_works_saturdays_is_never_told_to_open_them(tmp_path):
    data = api.plan(FIXTURES / "misreads/three-rooms.toml", log=FIXTURES / "misreads/six-day-week.csv").data
    assert not any(year["saturday"] for option in data["options"] for year in option["years"])
    assert "already have day lists" in data["sources"]["saturday"]["reason"]
    small = small_hospital(tmp_path, more=[(6, "OR 0", "Elective", "08:00", "08:00", "09:30")])
    assert "already has small elective lists on 10 Saturdays" in " ".join(api.calibrate(small).warnings)


def test_a_few_days_do_not_tell_the_week(tmp_path):
    data = api.calibrate(small_hospital(tmp_path, days=range(1, 4), weeks=1)).data
    assert (data["weekdays"], data["lists_a_week"], data["day_use"]) == (None, None, 0.75)


def growing_days(random, growth, weeks):
    days = np.array([SUNDAY.toordinal() + 7 * week + day for week in range(weeks) for day in range(1, 6)])
    expected = 40 * (1 + growth) ** ((days - days[0]) / 365.25) * np.tile([1.1, 1, 1, 1, 0.8], weeks)
    return np.repeat(days, random.poisson(expected * np.repeat(random.lognormal(0, 0.04, weeks), 5)))


def test_the_trend_is_scipys_line_through_the_weeks():
    days = growing_days(np.random.default_rng(0), 0.05, 60)
    weekly = np.bincount((days - days[0]) // 7)
    line = stats.linregress(np.arange(60) * 7 / 365.25, np.log(weekly))
    reach, found = stats.t.ppf(0.975, 58) * line.stderr, trend_of(demand_of(days))
    assert [found.low, found.value, found.high] == approx(np.expm1(line.slope + np.array([-reach, 0, reach])))


@pytest.mark.parametrize("weeks", [12, 52])
def test_its_interval_holds_the_true_growth_95_times_in_100(weeks):
    random = np.random.default_rng(weeks)
    trends = (trend_of(demand_of(growing_days(random, 0.05, weeks))) for _ in range(400))
    assert np.mean([each.low <= 0.05 <= each.high for each in trends]) == approx(0.95, abs=0.03)


def test_the_plan_shows_the_trend_beside_the_growth_and_warns_of_an_outdated_use(tmp_path):
    log = small_hospital(tmp_path)
    said = "With growth of 5% a year.* Over 10 weeks, the log's own trend is 0.0% a year .* may be the season"
    assert re.search(said, api.plan(FIXTURES / "misreads/three-rooms.toml", log=log).summary)
    study = applied(new_study(), log)
    each = (
        recommend(own, allow_provisional=True)
        for own in (study, study.with_value("scenario.hospital.case_mean_minutes", 100))
    )
    assert ["as in the log" in " ".join(input_cautions(answer)) for answer in each] == [False, True]
