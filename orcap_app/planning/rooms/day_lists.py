"""The day lists, in hours: how full they are, how many more cases they could take, and how late they then run.

A list is one room for one day. One of x cases on average has the whole number below or above x, in the proportions
that give x. It is timetabled at today's reliability, with the whole spread of case length, because the surprise about a
booked time gives only half of the late minutes that real lists have. Unplanned work puts off its end.
"""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from orcap_app.errors import InputError
from orcap_app.planning.arrays import Floats
from orcap_app.planning.inputs import (
    ALL_CASES,
    FULLEST_DAY_ROOMS,
    MOST_CASES_PER_ROOM,
    Hospital,
    Scenario,
    clock_minutes,
)
from orcap_app.planning.rooms.durations import Duration, case_length, duration, first_start
from orcap_app.planning.rooms.staffing import room_cost
from orcap_app.planning.rooms.timetable_exact import GridTimetables, exact_timetables

FULLEST_QUEUE = 0.95
"""Under the paper's cap: the share of a day room's places that may be filled on average."""


def whole_cases(average: float) -> Floats:
    """The share of lists that have 0, 1, 2... cases."""
    counts = np.arange(max(math.ceil(average - 1e-9), 1) + 1)
    return np.asarray(np.maximum(1 - abs(counts - average), 0))


@lru_cache(maxsize=16)
def _timetable(length: Duration, first: Duration, reliability: float, cases: int) -> GridTimetables:
    return exact_timetables(length, first, np.array([reliability]), cases)


@dataclass(frozen=True)
class ListClock:
    """How a day list runs, whatever it costs. Its minutes are counted from when it `opens`."""

    length: Duration
    first: Duration
    reliability: float
    opens: int
    unplanned_minutes: float

    def timetable(self, cases: float) -> GridTimetables:
        """For the longest of the lists that have so many cases on average. It has no unplanned work in it."""
        return _timetable(self.length, self.first, self.reliability, len(whole_cases(cases)) - 1)

    def minutes_after(self, end: float, most_cases: float) -> Floats:
        """What a list of 0, 1, 2... cases is expected to run past this end."""
        planned = self.timetable(most_cases).overrun(np.array(end - self.unplanned_minutes))[0]
        return np.append(max(self.unplanned_minutes - end, 0), planned)

    def late_minutes(self, end: float, cases: float) -> float:
        return float(whole_cases(cases) @ self.minutes_after(end, cases))

    def still_running(self, minutes: Floats, cases: float) -> Floats:
        """The share of lists, of so many cases on average, that have not ended by each of these minutes."""
        planned_end = (minutes - self.unplanned_minutes)[:, None, None]
        return np.asarray(self.timetable(cases).still_running(planned_end)[:, 0] @ whole_cases(cases)[1:])


@dataclass(frozen=True)
class DayLists:
    hospital: Hospital
    minutes: int
    """H, a list's hours."""
    fullest_share: float
    """f, the share of them that may be filled."""
    length: Duration
    """Of a case, with its whole spread."""

    @property
    def by_hours(self) -> bool:
        return self.hospital.day_lists == "hours"

    @property
    def cases_today(self) -> float:
        """On one list."""
        hospital = self.hospital
        return hospital.arrivals_per_day / (hospital.todays_lists / len(hospital.weekdays))

    @property
    def minutes_used(self) -> float:
        """Of one list's hours today, by cases of any kind and their turnovers."""
        hospital = self.hospital
        if hospital.day_use:
            return hospital.day_use * self.minutes
        return self.cases_today * hospital.case_mean_minutes + hospital.unplanned_minutes_per_room

    def use_with(self, cases: float) -> float:
        """The share of its hours that a list of so many cases fills."""
        return (self.minutes_used + (cases - self.cases_today) * self.hospital.case_mean_minutes) / self.minutes

    @property
    def cases_that_fit(self) -> float:
        """On one list, whatever the cap."""
        spare_minutes = max(self.fullest_share * self.minutes - self.minutes_used, 0)
        return self.cases_today + spare_minutes / self.hospital.case_mean_minutes

    @cached_property
    def full(self) -> float:
        """a, the cases that a full list takes on average. It is never less than today."""
        cap = MOST_CASES_PER_ROOM if self.by_hours else FULLEST_QUEUE * self.hospital.cases_per_room
        return max(self.cases_today, min(self.cases_that_fit, cap))

    @cached_property
    def clock(self) -> ListClock:
        hospital = self.hospital
        opens, unplanned = clock_minutes(hospital.day_start), hospital.unplanned_minutes_per_room
        return ListClock(self.length, first_start(hospital), hospital.current_reliability, opens, unplanned)

    @cached_property
    def costs(self) -> Floats:
        """Of a list of 0, 1, 2... cases that is paid for its hours, up to a full one."""
        return room_cost(self.hospital, self.minutes, self.clock.minutes_after(self.minutes, self.full))

    def cost(self, cases: float) -> float:
        return float(np.interp(cases, range(len(self.costs)), self.costs))

    @cached_property
    def usual(self) -> float:
        """The cases that a list takes before any other source is tried. It is a full list, unless that runs late.

        No shift does a case for less than the regular pay for its minutes. So a list is filled for as long as one more
        case adds less overtime than that. Any space that is left competes with the other sources.
        """
        if not self.by_hours:
            return self.full
        regular_pay = self.hospital.regular_cost_per_hour * self.hospital.case_mean_minutes / 60
        dear = np.flatnonzero(np.diff(self.costs) > regular_pay)
        return float(np.clip(dear.min(initial=MOST_CASES_PER_ROOM), self.cases_today, self.full))


def _require_hours(scenario: Scenario) -> None:
    hospital = scenario.hospital
    if scenario.day_minutes <= 0 and (hospital.day_end or hospital.day_lists == "hours"):
        raise InputError(
            f"The day lists' end ({'day_end' if hospital.day_end else 'evening_start'}, {scenario.day_end}) must be "
            f"after their first case ({hospital.day_start}). "
            "Times are on the 24-hour clock, so five in the afternoon is 17:00."
        )


def _whole_length(scenario: Scenario) -> Duration:
    """From a log, the hospital's own spread may be only what a scheduler cannot foresee. That of all cases is whole."""
    hospital = scenario.hospital
    logged = next((pool for pool in scenario.evening_pool if pool.name.casefold() == ALL_CASES.casefold()), None)
    if logged is None:
        return case_length(hospital)
    if logged.case_sample_minutes:
        return duration("empirical", hospital.case_mean_minutes, logged.case_sd_minutes, logged.case_sample_minutes)
    return case_length(hospital.changed(case_sd_minutes=logged.case_sd_minutes))


@lru_cache(maxsize=16)
def day_lists(scenario: Scenario) -> DayLists:
    _require_hours(scenario)
    share = scenario.need.fullest_day_rooms if scenario.need else FULLEST_DAY_ROOMS
    lists = DayLists(scenario.hospital, scenario.day_minutes, share, _whole_length(scenario))
    if lists.by_hours and lists.cases_today > MOST_CASES_PER_ROOM:
        raise InputError(
            f"Today's lists would have {lists.cases_today:.0f} cases each; the limit is {MOST_CASES_PER_ROOM}. "
            "Check the rooms, the lists a week and the cases a day."
        )
    return lists
