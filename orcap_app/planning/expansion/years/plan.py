"""The capacity plan: for each number of rooms built, the best evening that meets the rest of the same demand."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

from orcap_app.errors import InputError
from orcap_app.planning.expansion.contract.program import Contract, priced
from orcap_app.planning.expansion.contract.terms import Terms
from orcap_app.planning.expansion.week.obstacles import Obstacle, obstacle
from orcap_app.planning.expansion.week.search import Frame, Search, frame_of
from orcap_app.planning.expansion.years.investment import CashFlow
from orcap_app.planning.inputs import FULLEST_DAY_ROOMS, MOST_ROOMS, Hospital, Scenario, clock_minutes
from orcap_app.planning.rooms import queue
from orcap_app.planning.rooms.handover import day_timetable
from orcap_app.planning.rooms.shift import Shift
from orcap_app.planning.rooms.staffing import staff
from orcap_app.progress import Progress, unwatched

FULLEST_QUEUE = 0.95
"""The share of a day room's places that may be filled on average."""
_NO_SPILL = 1e-6


@dataclass(frozen=True)
class DayRooms:
    """The day shift once so many rooms are built."""

    built_rooms: int
    cases_per_day: float
    spill: float
    """δ, the cases of today's mix that it cannot take."""
    extra_cost: float
    """Per day, over today's."""


def cases_a_day_room(scenario: Scenario) -> float:
    """a: what a day room takes on average. It is never less than today."""
    hospital, share = scenario.hospital, scenario.need.fullest_day_rooms if scenario.need else FULLEST_DAY_ROOMS
    minutes = share * (clock_minutes(scenario.expansion.evening_start) - clock_minutes(hospital.day_start))
    minutes -= hospital.unplanned_minutes_per_room
    fullest = min(minutes / hospital.case_mean_minutes, FULLEST_QUEUE * hospital.cases_per_room)
    return max(hospital.arrivals_per_day / hospital.rooms, fullest)


def rooms_needed(scenario: Scenario) -> int:
    """To meet all the demand by day, today's rooms included."""
    demand = scenario.hospital.arrivals_per_day + scenario.extra_cases
    return max(math.ceil((demand - _NO_SPILL) / cases_a_day_room(scenario)), scenario.hospital.rooms)


@lru_cache(maxsize=16)
def _day_rooms(hospital: Hospital, extra: float, each: float, needed: int) -> tuple[DayRooms, ...]:
    rooms, cap, demand = hospital.rooms, hospital.cases_per_room, hospital.arrivals_per_day + extra
    queue.require_steady_state(hospital.arrivals_per_day, rooms, cap)
    if needed > MOST_ROOMS:
        raise InputError(f"{extra:g} more cases a day would take {needed:,} rooms; the limit is {MOST_ROOMS}.")
    days = [(rooms, hospital.arrivals_per_day), *((m, each * m) for m in range(rooms, needed)), (needed, demand)]
    costs = staff(hospital, day_timetable(hospital), [queue.room_load(cases, m, cap) for m, cases in days]).cost[:, 0]
    return tuple(
        DayRooms(m - rooms, cases, demand - cases, float(m * cost - rooms * costs[0]))
        for (m, cases), cost in zip(days[1:], costs[1:], strict=True)
    )


@dataclass(frozen=True)
class Option:
    """One way to meet the demand. It does not work if cases spill and there is no evening for them."""

    day: DayRooms
    search: Search
    evening: Shift | None

    @classmethod
    def found(cls, frame: Frame, terms: Terms, day: DayRooms) -> "Option":
        search = Search(frame, terms, day.spill)
        return cls(day, search, search.cheapest() if day.spill else None)

    @property
    def built_rooms(self) -> int:
        return self.day.built_rooms

    @property
    def works(self) -> bool:
        return self.evening is not None or not self.day.spill

    @property
    def margin(self) -> float:
        """RΔ, which is the same for every option."""
        scenario = self.search.frame.scenario
        return scenario.hospital.margin_per_case * scenario.extra_cases

    @cached_property
    def contract(self) -> Contract | None:
        if self.evening is None:
            return None
        terms, profit = self.search.terms, self.margin - self.day.extra_cost - self.evening.staffing_cost
        return priced(terms.staffing(self.evening.shape.rooms), terms.today, self.evening.reliability, profit)

    @property
    def evening_cost(self) -> float:
        """Per shift, for all rooms and with bonuses."""
        return self.evening.staffing_cost + self.contract.bonus_cost if self.evening and self.contract else 0.0

    @property
    def daily_gain(self) -> float:
        return self.margin - self.day.extra_cost - self.evening_cost

    @cached_property
    def cash(self) -> CashFlow:
        scenario = self.search.frame.scenario
        costs, built = scenario.expansion, self.built_rooms
        outlay = built * costs.build_cost_per_room + (costs.evening_setup_cost if self.evening else 0)
        yearly = self.daily_gain * scenario.hospital.working_days_per_year - built * costs.running_cost_per_room_year
        return CashFlow(costs, outlay, yearly)

    @property
    def npv(self) -> float | None:
        return self.cash.npv if self.works else None

    @cached_property
    def obstacle(self) -> Obstacle | None:
        return None if self.works else obstacle(self.search)


@dataclass(frozen=True)
class Plan:
    frame: Frame
    options: tuple[Option, ...]
    """By rooms built, from none to the first number that needs no evening."""

    @property
    def without_evening(self) -> Option:
        return self.options[-1]

    @cached_property
    def best(self) -> Option:
        """Among equals, the one that builds least."""
        return max((option for option in self.options if option.works), key=lambda option: option.cash.npv)

    @property
    def best_with_evening(self) -> Option | None:
        return max((o for o in self.options if o.evening), key=lambda option: option.cash.npv, default=None)


def make_plan(scenario: Scenario, terms: Terms, progress: Progress = unwatched) -> Plan:
    frame = frame_of(scenario)
    days = _day_rooms(frame.setting.hospital, scenario.extra_cases, cases_a_day_room(scenario), rooms_needed(scenario))
    options: list[Option] = []
    for day in days:
        progress(len(options) / len(days))
        options.append(Option.found(frame, terms, day))
    return Plan(frame, tuple(options))
