"""Made-up local cases, written out in UTC by Python's datetime, must come back as they were."""

from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from orcap_app import api
from orcap_app.files.tables.reading import Undecided
from tests.support import load_log, write_csv

HEAD = ("Room", "Scheduled", "Wheels In", "Wheels Out")
FAR = ["America/Los_Angeles", "America/New_York", "Asia/Kolkata", "Australia/Sydney"]
ISO = "%Y-%m-%dT%H:%M:%SZ"


def cases(zone, opens=7.5, a_day=5):
    """Scheduled, in and out, on six weeks of weekdays in which Europe, America and Australia change their clocks."""
    for day in (day for day in range(42) if day % 7 < 5):
        for place in range(a_day):
            due = datetime(2025, 3, 3, tzinfo=ZoneInfo(zone)) + timedelta(day, hours=opens + 2.25 * place)
            yield due, due + timedelta(minutes=7), due + timedelta(minutes=112)


def utc(moment, pattern=ISO):
    return moment.astimezone(UTC).strftime(pattern)


def in_utc(zone, pattern=ISO, **shape):
    return [("OR 1", *(utc(moment, pattern) for moment in case)) for case in cases(zone, **shape)]


@pytest.fixture
def read(tmp_path):
    def read(head, rows, zone=None):
        return load_log(write_csv(tmp_path / "log.csv", [head, *rows]), zone=zone and ZoneInfo(zone))

    return read


def assert_local(read, zone):
    entered = [case[1] for case in cases(zone)]
    assert read.log.day.tolist() == [moment.toordinal() for moment in entered]
    assert read.log.entered.tolist() == [1440 * at.toordinal() + 60 * at.hour + at.minute for at in entered]
    assert (set(read.log.minutes), set(read.log.delay), read.reading.warnings) == ({105}, {7}, [])


@pytest.mark.parametrize("zone", FAR)
@pytest.mark.parametrize(
    "pattern",
    [
        ISO,
        "%Y-%m-%d %H:%M:%S.000+00:00",
        "%Y-%m-%d %H:%M:%S+00",
        "%m/%d/%Y %I:%M %p UTC",
        "%Y-%m-%d %H:%M:%S +0000 UTC",
        "%d %b %Y %H:%M GMT",
    ],
)
def test_stamps_with_odd_hours_need_the_zone(read, zone, pattern):
    with pytest.raises(Undecided, match="--time-zone NAME"):
        read(HEAD, in_utc(zone, pattern))
    assert_local(read(HEAD, in_utc(zone, pattern), zone), zone)


@pytest.mark.parametrize("form", ["{} (UTC)", "{}_utc", "{}Utc", "GMT {}", "{} in UTC"])
def test_a_heading_is_a_stamp(read, form):
    head, rows = ("Room", *map(form.format, HEAD[1:])), in_utc(FAR[0], "%Y-%m-%d %H:%M")
    with pytest.raises(Undecided, match="stamped in UTC"):
        read(head, rows)
    assert_local(read(head, rows, FAR[0]), FAR[0])


@pytest.mark.parametrize("zone", ["Europe/London", "Europe/Berlin"])
def test_stamps_with_a_working_days_hours_are_only_warned_of(read, zone):
    assert "--time-zone NAME" in read(HEAD, in_utc(zone)).reading.warnings[0]
    assert_local(read(HEAD, in_utc(zone), zone), zone)


@pytest.mark.parametrize("zone", FAR)
def test_odd_hours_with_no_stamp_are_only_warned_of(read, zone):
    rows = in_utc(zone, "%Y-%m-%d %H:%M")
    assert "do not fit a working day" in read(HEAD, rows).reading.warnings[0]
    moved = read(HEAD, rows, zone)
    assert "taken as UTC" in moved.reading.warnings.pop()
    assert_local(moved, zone)


def test_evening_lists_are_not_odd(read):
    assert not read(HEAD, in_utc("UTC", "%Y-%m-%d %H:%M", opens=16, a_day=3)).reading.warnings


@pytest.mark.parametrize("zone", [*FAR, "Europe/London"])
@pytest.mark.parametrize("stated", [False, True])
def test_times_with_an_offset_are_local(read, zone, stated):
    rows = [("OR 1", *(moment.isoformat() for moment in case)) for case in cases(zone)]
    assert_local(read(HEAD, rows, zone if stated else None), zone)


def test_an_offset_that_is_not_the_zones_is_pointed_out(read):
    kept = read(HEAD, [("OR 1", *(moment.isoformat() for moment in case)) for case in cases(FAR[1])], FAR[0])
    assert "150 cases is not that of America/Los_Angeles" in kept.reading.warnings.pop()
    assert_local(kept, FAR[1])


def test_local_times_are_not_moved_out_of_the_working_day(read):
    kept = read(HEAD, in_utc("UTC", "%Y-%m-%d %H:%M"), FAR[0])
    assert "left as they are" in kept.reading.warnings.pop()
    assert_local(kept, "UTC")


DATES = {
    "local": lambda moment: f"{moment:%Y-%m-%d}",
    "in UTC": lambda moment: utc(moment, "%Y-%m-%d"),
    "local, stamped": lambda moment: f"{moment:%Y-%m-%d}T00:00:00Z",
}


@pytest.mark.parametrize("zone", FAR)
@pytest.mark.parametrize("pattern", [ISO, "%H:%MZ"])
@pytest.mark.parametrize("dates", DATES)
def test_a_date_in_a_column_of_its_own(read, zone, pattern, dates):
    rows = [(DATES[dates](case[1]), *row) for case, row in zip(cases(zone), in_utc(zone, pattern), strict=True)]
    assert_local(read(("Date", *HEAD), rows, zone), zone)


@pytest.mark.parametrize("zone", FAR)
@pytest.mark.parametrize("write", [utc, lambda at: utc(at, "%H:%MZ"), lambda at: f"{at:%H:%M}"])
def test_a_date_that_is_local_midnight_in_utc(read, zone, write):
    rows = [(utc(case[1].replace(hour=0, minute=0)), "OR 1", *map(write, case)) for case in cases(zone)]
    assert_local(read(("Date", *HEAD), rows, zone), zone)


@pytest.mark.parametrize("zone", [*FAR, "Europe/Berlin"])
@pytest.mark.parametrize("write", [lambda at: f"{at:%H:%M}", lambda at: utc(at, "%Y-%m-%d %H:%M")])
def test_an_unstamped_schedule_is_on_the_clock_that_fits(read, zone, write):
    rows = [("OR 1", write(due), utc(entered), utc(left)) for due, entered, left in cases(zone)]
    assert_local(read(HEAD, rows, zone), zone)


def test_a_local_column_is_preferred_to_its_twin_in_utc(read):
    rows = [("OR 1", *(f"{at:%Y-%m-%d %H:%M}" for at in case), *map(utc, case[1:])) for case in cases(FAR[0])]
    assert_local(read((*HEAD, "Wheels In UTC", "Wheels Out UTC"), rows), FAR[0])


@pytest.mark.parametrize(
    "times", [("2025-03-30T00:30Z", "2025-03-30T01:30Z"), ("2025-03-30T01:30+01:00", "2025-03-30T03:30+02:00")]
)
def test_a_case_keeps_its_length_when_the_clocks_change(read, times):
    log = read(HEAD[2:], [times], "Europe/Berlin").log
    assert (log.entered[0] % 1440, log.minutes[0]) == (90, 60)


def test_a_zone_is_checked(calibrate):
    rows = in_utc(FAR[0])
    assert calibrate(HEAD, rows, time_zone="america/los angeles").data["days"] == 30
    assert "Check the time zone" in calibrate(HEAD, rows, time_zone="Asia/Tokyo").warnings[0]
    with pytest.raises(api.InputError, match="Did you mean America/Chicago"):
        calibrate(HEAD, rows, time_zone="chicago")
    with pytest.raises(api.InputError, match="not a time zone"):
        calibrate(HEAD, rows, time_zone="+2")
