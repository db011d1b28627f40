"""The day shift, as demand rises and more lists are opened: in rooms that stand dark, are built or are rented."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from orcap_app.errors import InputError
from orcap_app.planning.expansion.week.limits import without_money
from orcap_app.planning.expansion.week.supply import Step, SupplyCurve
from orcap_app.planning.inputs import MOST_ROOMS, Hospital, Scenario
from orcap_app.planning.rooms import queue
from orcap_app.planning.rooms.day_lists import DayLists, day_lists
from orcap_app.planning.rooms.handover import day_timetable
from orcap_app.planning.rooms.staffing import staff

_NO_SPILL = 1e-6

Load = tuple[float, float]
"""Lists and cases, on a working day."""


@dataclass(frozen=True)
class DayRooms:
    """The day shift with so many lists a week."""

    lists: int
    new_rooms: int
    """Those that it needs beyond today's, whether they are built or rented."""
    cases_per_day: float
    spill: float
    """The cases of today's mix that it does not take."""
    extra_cost: float
    """Per day, over today's."""
    fuller: tuple[Step, ...] = ()
    """The space that is left on its lists, which costs much overtime."""

    def with_more(self, cases: float) -> "DayRooms":
        """With so many cases of the spill put into that space."""
        cost = self.extra_cost + float(SupplyCurve.of_steps(self.fuller).least_cost(np.array(cases), 0))
        return replace(self, cases_per_day=self.cases_per_day + cases, spill=self.spill - cases, extra_cost=cost)


def _lists_needed(lists: DayLists, demand: float) -> int:
    """A week, to meet all the demand by day."""
    hospital = lists.hospital
    return max(math.ceil((demand - _NO_SPILL) * len(hospital.weekdays) / lists.usual), hospital.todays_lists)


def rooms_needed(scenario: Scenario, extra: float) -> int:
    """To meet all the demand by day, today's rooms included."""
    hospital = scenario.hospital
    needed = _lists_needed(day_lists(scenario), hospital.arrivals_per_day + extra)
    return max(math.ceil(needed / len(hospital.weekdays)), hospital.rooms)


@lru_cache(maxsize=16)
def _in_the_papers_queue(hospital: Hospital, loads: tuple[Load, ...]) -> list[float]:
    """A list's cost at each load. Its queue takes whole rooms, so it has the nearest number, each as full."""
    whole_rooms = [(max(round(lists), 1), cases / lists) for lists, cases in loads]
    chances = [queue.room_load(rooms * each, rooms, hospital.cases_per_room) for rooms, each in whole_rooms]
    return [float(cost) for cost in staff(hospital, day_timetable(hospital), chances).cost[:, 0]]


def _require_space_under_the_cap(lists: DayLists) -> None:
    hospital = lists.hospital
    queue.require_steady_state(hospital.arrivals_per_day, hospital.rooms, hospital.cases_per_room)
    if lists.cases_today >= hospital.cases_per_room:
        raise InputError(
            f"Today's {hospital.todays_lists} lists a week (lists_a_week) have {lists.cases_today:.1f} cases each, "
            f"which needs a cap above {hospital.cases_per_room} (cases_per_room). Raise it, or pay lists for "
            'their hours (day_lists = "hours").'
        )


def day_costs(lists: DayLists, loads: list[Load]) -> dict[Load, float]:
    """What the day costs to staff at each load."""
    distinct = tuple(dict.fromkeys(loads))
    if lists.by_hours:
        each = [lists.cost(cases / count) for count, cases in distinct]
    else:
        _require_space_under_the_cap(lists)
        each = _in_the_papers_queue(without_money(lists.hospital), distinct)
    return {load: load[0] * cost for load, cost in zip(distinct, each, strict=True)}


def new_rooms_for(hospital: Hospital, lists: int) -> int:
    """The rooms beyond today's that so many lists a week need."""
    return max(math.ceil(lists / len(hospital.weekdays)) - hospital.rooms, 0)


def require_few_enough_rooms(scenario: Scenario, extra: float) -> None:
    if (needed := rooms_needed(scenario, extra)) > MOST_ROOMS:
        waiting = "[waiting] patients" if scenario.waiting else "backlog_cases"
        cause = f" Lower growth_per_year, {waiting} or horizon_years." if scenario.outlook else ""
        raise InputError(f"{extra:g} more cases a day would take {needed:,} rooms; the limit is {MOST_ROOMS}.{cause}")


def list_counts(lists: DayLists, demand: float) -> list[int]:
    """From today's lists a week to the first number that leaves no spill. The paper opens a new room every day."""
    hospital, needed = lists.hospital, _lists_needed(lists, demand)
    if lists.by_hours or needed <= hospital.room_days:
        return list(range(hospital.todays_lists, needed + 1))
    days = len(hospital.weekdays)
    return [*range(hospital.todays_lists, hospital.room_days), *range(hospital.room_days, needed + days, days)]


def _dear_space(lists: DayLists, a_day: float) -> tuple[Step, ...]:
    """On so many lists a day, between the usual load and a full one. Each whole case more has its own rate."""
    if lists.usual == lists.full:
        return ()
    loads = [lists.usual, *range(math.floor(lists.usual) + 1, math.ceil(lists.full)), lists.full]
    widths, dearer = np.diff(loads), np.diff([lists.cost(load) for load in loads])
    return tuple(Step(float(cost / width), float(a_day * width)) for cost, width in zip(dearer, widths, strict=True))


@lru_cache(maxsize=4)
def day_rooms(scenario: Scenario, extras: tuple[float, ...]) -> list[list[DayRooms]]:
    """For each year's extra demand, each number of lists that is worth a look. Today's comes first."""
    hospital, lists = scenario.hospital, day_lists(scenario)
    days, demands = len(hospital.weekdays), [hospital.arrivals_per_day + extra for extra in extras]
    for extra in extras:
        require_few_enough_rooms(scenario, extra)

    def loads_of(demand: float) -> dict[int, Load]:
        *too_few, enough = list_counts(lists, demand)
        full = {count: (count / days, lists.usual * (count / days)) for count in too_few}
        return full | {enough: (enough / days, demand)}

    today, years = (hospital.todays_lists / days, hospital.arrivals_per_day), list(map(loads_of, demands))
    costs = day_costs(lists, [today, *(load for year in years for load in year.values())])

    def day(count: int, load: Load, demand: float) -> DayRooms:
        a_day, cases = load
        new_rooms = new_rooms_for(hospital, count)
        return DayRooms(count, new_rooms, cases, demand - cases, costs[load] - costs[today], _dear_space(lists, a_day))

    return [
        [day(count, load, demand) for count, load in year.items()] for year, demand in zip(years, demands, strict=True)
    ]
