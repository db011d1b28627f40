"""The day shift, as demand rises and rooms are built."""

import math
from dataclasses import dataclass
from functools import lru_cache

from orcap_app.errors import InputError
from orcap_app.planning.expansion.week.limits import without_money
from orcap_app.planning.inputs import FULLEST_DAY_ROOMS, MOST_ROOMS, Hospital, Scenario, clock_minutes
from orcap_app.planning.rooms import queue
from orcap_app.planning.rooms.handover import day_timetable
from orcap_app.planning.rooms.staffing import staff

FULLEST_QUEUE = 0.95
"""The share of a day room's places that may be filled on average."""
_NO_SPILL = 1e-6


@dataclass(frozen=True)
class DayRooms:
    """The day shift with so many new rooms in use."""

    new_rooms: int
    cases_per_day: float
    spill: float
    """The cases of today's mix that it cannot take."""
    extra_cost: float
    """Per day, over today's."""


def day_minutes(scenario: Scenario) -> int:
    """The hours of the day lists."""
    hospital = scenario.hospital
    minutes = clock_minutes(hospital.day_end or scenario.expansion.evening_start) - clock_minutes(hospital.day_start)
    if hospital.day_end and minutes <= 0:
        raise InputError(
            f"The day lists' end (day_end, {hospital.day_end}) must be after their first case ({hospital.day_start}). "
            "Times are on the 24-hour clock, so five in the afternoon is 17:00."
        )
    return minutes


def cases_a_day_room(scenario: Scenario) -> float:
    """The cases that a day room takes on average. It is never less than today."""
    hospital, share = scenario.hospital, scenario.need.fullest_day_rooms if scenario.need else FULLEST_DAY_ROOMS
    minutes = share * day_minutes(scenario) - hospital.unplanned_minutes_per_room
    fullest = min(minutes / hospital.case_mean_minutes, FULLEST_QUEUE * hospital.cases_per_room)
    return max(hospital.arrivals_per_day / hospital.rooms, fullest)


def rooms_needed(scenario: Scenario, extra: float) -> int:
    """To meet all the demand by day, today's rooms included."""
    demand = scenario.hospital.arrivals_per_day + extra
    return max(math.ceil((demand - _NO_SPILL) / cases_a_day_room(scenario)), scenario.hospital.rooms)


@lru_cache(maxsize=16)
def _day_costs(hospital: Hospital, days: tuple[tuple[int, float], ...]) -> dict[tuple[int, float], float]:
    """For so many rooms and cases a day."""
    loads = [queue.room_load(cases, rooms, hospital.cases_per_room) for rooms, cases in days]
    costs = staff(hospital, day_timetable(hospital), loads).cost[:, 0]
    return {day: day[0] * float(cost) for day, cost in zip(days, costs, strict=True)}


def day_rooms(scenario: Scenario, extras: list[float]) -> list[list[DayRooms]]:
    """For each year's extra demand: from no new room to the first number that leaves no spill."""
    hospital, each = scenario.hospital, cases_a_day_room(scenario)
    today = hospital.rooms, hospital.arrivals_per_day
    queue.require_steady_state(hospital.arrivals_per_day, hospital.rooms, hospital.cases_per_room)
    years = []
    for extra in extras:
        if (needed := rooms_needed(scenario, extra)) > MOST_ROOMS:
            cause = " Lower growth_per_year, backlog_cases or horizon_years." if scenario.outlook else ""
            raise InputError(
                f"{extra:g} more cases a day would take {needed:,} rooms; the limit is {MOST_ROOMS}.{cause}"
            )
        years.append([*((m, each * m) for m in range(hospital.rooms, needed)), (needed, today[1] + extra)])
    costs = _day_costs(without_money(hospital), tuple(dict.fromkeys([today, *(day for days in years for day in days)])))
    return [
        [DayRooms(m - hospital.rooms, cases, days[-1][1] - cases, costs[m, cases] - costs[today]) for m, cases in days]
        for days in years
    ]
