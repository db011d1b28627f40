"""A course: the rooms that are open in each year, each year's week, and what the whole is worth today."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from orcap_app.planning.arrays import Floats, Ints
from orcap_app.planning.expansion.week.search import Week
from orcap_app.planning.expansion.years.day_rooms import DayRooms
from orcap_app.planning.expansion.years.discounting import CashFlow
from orcap_app.planning.expansion.years.timeline import Timeline
from orcap_app.planning.expansion.years.waiting_list import ListState
from orcap_app.planning.inputs import Scenario
from orcap_app.planning.rooms.day_lists import day_lists
from orcap_app.planning.sources import (
    DARK_LISTS,
    NEW_ROOMS,
    OUTSOURCING,
    RENTED_ROOMS,
    SENT_AWAY,
    TODAYS_LISTS,
    CapacitySource,
    Cost,
    OtherSource,
    ShiftKind,
)

CourseName = Literal["mix", "never_build", "build_only", "nothing"]


class FirstStep(NamedTuple):
    """What a board decides: the rooms to order within twelve months, and what to start in the first year."""

    built_rooms: int
    shifts: tuple[ShiftKind, ...] = ()
    others: tuple[OtherSource, ...] = ()
    """Whichever it has of dark lists, rented rooms and outsourcing."""

    def decides_as(self, other: "FirstStep") -> bool:
        """Whether both order and rent alike, with shifts or without. One kind is easily swapped for another."""
        own, others = ((step.built_rooms, RENTED_ROOMS in step.others, bool(step.shifts)) for step in (self, other))
        return own == others


class Order(NamedTuple):
    """Rooms that are ordered and paid for together."""

    month: int
    """Counted from 0, which is the first year's first."""
    rooms: int
    cost: float


@dataclass(frozen=True)
class Year:
    """One year of a course. Its cases and its money are for one working day, but for `upkeep` and `cash`."""

    scenario: Scenario
    number: int
    extra_cases: float
    """Beyond today's. With a waiting list they are those that are done, and otherwise all that come."""
    built_rooms: int
    """Those open by then. Any that `day` does not use stand dark."""
    day: DayRooms
    week: Week
    lost_per_case: float
    rented_rooms: int = 0
    launched: tuple[CapacitySource, ...] = ()
    """The sources that it has, and that the year before had not."""

    @property
    def demand(self) -> float:
        return self.scenario.hospital.arrivals_per_day + self.extra_cases

    @property
    def margin(self) -> float:
        return self.scenario.hospital.margin_per_case * self.extra_cases

    @property
    def lists(self) -> dict[OtherSource, int]:
        """The day lists a week, by their rooms. Today's rooms are filled first, then those built, then those rented."""
        hospital = self.scenario.hospital
        built = hospital.room_days + self.built_rooms * len(hospital.weekdays)
        reached = np.minimum([0, hospital.todays_lists, hospital.room_days, built, self.day.lists], self.day.lists)
        return dict(zip((TODAYS_LISTS, DARK_LISTS, NEW_ROOMS, RENTED_ROOMS), np.diff(reached).tolist(), strict=True))

    @property
    def cases_a_list(self) -> float:
        return self.day.cases_per_day * len(self.scenario.hospital.weekdays) / self.day.lists

    @property
    def cases(self) -> dict[CapacitySource, float]:
        """The cases of today's mix that each of the scenario's sources takes. They add up to the demand."""
        cases: dict[CapacitySource, float] = {kind: each.spill_taken for kind, each in self.week.shifts.items()}
        cases |= {OUTSOURCING: self.week.outsourced, SENT_AWAY: self.week.sent_away}
        a_list = max(day_lists(self.scenario).usual, self.cases_a_list) / len(self.scenario.hospital.weekdays)
        by_day = self.day.cases_per_day
        for source, lists in self.lists.items():
            cases[source] = min(by_day, lists * a_list)
            by_day -= cases[source]
        return {source: cases.get(source, 0.0) for source in self.scenario.sources}

    @property
    def others(self) -> tuple[OtherSource, ...]:
        """Whichever it has of dark lists, rented rooms and outsourcing."""
        amounts = {DARK_LISTS: self.lists[DARK_LISTS], RENTED_ROOMS: self.rented_rooms}
        return tuple(source for source, amount in (amounts | {OUTSOURCING: self.week.outsourced}).items() if amount)

    @property
    def launch_cost(self) -> float:
        return sum(map(self.scenario.launch_cost, self.launched))

    @cached_property
    def costs(self) -> dict[Cost, float]:
        """What the year costs beyond today's costs."""
        scenario, shifts = self.scenario, self.week.shifts.values()
        days, rented, outsourcing = scenario.hospital.working_days_per_year, scenario.rented, scenario.outsourcing
        return {
            Cost.SENT_AWAY: self.lost_per_case * self.week.sent_away if self.week.sent_away else 0.0,
            Cost.DAY_STAFFING: self.day.extra_cost,
            Cost.SHIFT_STAFFING: sum(each.shift.staffing_cost * each.shifts_a_day for each in shifts),
            Cost.OVERHEAD: sum(each.overhead * each.shifts_a_day for each in shifts),
            Cost.BONUSES: sum(each.bonus_cost * each.shifts_a_day for each in shifts),
            Cost.RENT: self.rented_rooms * rented.cost_per_room_year / days if rented else 0.0,
            Cost.OUTSOURCING: self.week.outsourced * outsourcing.cost_per_case if outsourcing else 0.0,
            # Level demand has one year that stands for all, so its launch is part of the set-up.
            Cost.LAUNCH: self.launch_cost / days if scenario.outlook else 0.0,
        }

    @property
    def gain(self) -> float:
        return self.margin - sum(self.costs.values())

    @property
    def upkeep(self) -> float:
        return self.built_rooms * self.scenario.expansion.running_cost_per_room_year

    @property
    def cash(self) -> float:
        return self.gain * self.scenario.hospital.working_days_per_year - self.upkeep


@dataclass(frozen=True)
class Course:
    """One way of meeting the demand of every year. Its sums of money are in today's money."""

    name: CourseName | None
    """None without an outlook, where a course is known by the rooms that it builds."""
    timeline: Timeline
    years: tuple[Year, ...]

    @property
    def key(self) -> CourseName | int:
        """What picks it out among a plan's options."""
        return self.name or self.built_rooms

    @property
    def built_rooms(self) -> int:
        """The new rooms that are open in the last year."""
        return self.years[-1].built_rooms

    @property
    def builds_too_many(self) -> bool:
        most = self.years[0].scenario.expansion.most_new_rooms
        return most is not None and self.built_rooms > most

    @cached_property
    def spills(self) -> bool:
        """Whether it has cases that nothing can take, and that may not be sent away."""
        return not all(math.isfinite(year.gain) for year in self.years)

    @property
    def works(self) -> bool:
        return not (self.spills or self.builds_too_many)

    def first_with(self, kind: ShiftKind | None = None) -> Year | None:
        """The first year that has this kind of shift, or any."""
        return next((y for y in self.years if (kind in y.week.shifts if kind else y.week.shifts)), None)

    @property
    def first_room_opens(self) -> int | None:
        """The number of that year."""
        return next((year.number for year in self.years if year.built_rooms), None)

    @cached_property
    def opened(self) -> Ints:
        """The rooms that open at the start of each year."""
        return np.diff([year.built_rooms for year in self.years], prepend=0)

    @cached_property
    def first_step(self) -> FirstStep:
        ordered, year = int(self.opened[: self.timeline.first_orders].sum()), self.years[0]
        return FirstStep(ordered, tuple(year.week.shifts), year.others)

    @property
    def orders(self) -> list[Order]:
        price = self.years[0].scenario.expansion.build_cost_per_room
        each = zip(self.timeline.ordered_after.tolist(), self.opened.tolist(), strict=True)
        return [Order(math.floor(12 * years + 1e-6), rooms, rooms * price) for years, rooms in each if rooms]

    @property
    def rooms_paid_for(self) -> list[int]:
        """In each year."""
        return [sum(o.rooms for o in self.orders if o.month // 12 == at) for at in range(len(self.years))]

    @property
    def capital(self) -> list[float]:
        """What is paid for rooms in each year, in that year's money."""
        return [rooms * self.years[0].scenario.expansion.build_cost_per_room for rooms in self.rooms_paid_for]

    @property
    def running_total(self) -> Floats:
        """At each year's end: all the cash so far, less capital and set-up, and not discounted."""
        return np.cumsum(np.subtract([year.cash for year in self.years], self.capital)) - self.set_up

    @cached_property
    def waiting(self) -> list[ListState]:
        """At each year's end. It is empty with no waiting list."""
        waiting, days = self.timeline.waiting_list, self.years[0].scenario.hospital.working_days_per_year
        return waiting.states([days * year.demand for year in self.years]) if waiting else []

    @cached_property
    def meets_standard_from(self) -> int | None:
        """The year at whose end the standard is met, as it is at each later one. None if there is no such year."""
        waiting = self.timeline.waiting_list
        return waiting.meets_standard_from([state.patients for state in self.waiting]) if waiting else None

    @property
    def years_late(self) -> float:
        """In meeting the standard. It is zero where there is none, and infinite where it is never met."""
        stated = self.years[0].scenario.waiting
        if stated is None or stated.target_share is None:
            return 0
        return max((self.meets_standard_from or math.inf) - stated.by_year, 0)

    @property
    def merit(self) -> tuple[float, float]:
        """The better course meets the standard sooner, or else is worth more."""
        return -self.years_late, self.cash.npv

    @cached_property
    def sources(self) -> frozenset[CapacitySource]:
        """All that it ever uses, beyond today's lists."""
        found = set[CapacitySource]([NEW_ROOMS] if self.built_rooms else [])
        for year in self.years:
            found.update(year.week.shifts, year.others)
        return frozenset(found)

    @cached_property
    def _deeds(self) -> list[tuple[object, ...]]:
        def deeds(year: Year) -> tuple[object, ...]:
            amounts = round(year.extra_cases, 4), round(year.cash, 0)
            return year.built_rooms, year.rented_rooms, year.day.lists, tuple(year.week.shifts), *amounts

        return list(map(deeds, self.years))

    def does_the_same_as(self, other: "Course") -> bool:
        """Whether the two differ in their names alone."""
        return self is other or self._deeds == other._deeds

    def today(self, yearly: Floats | list[float]) -> float:
        """Today's value of an amount in each year."""
        return float(self.timeline.weights @ yearly)

    @property
    def building(self) -> float:
        return float(self.timeline.room_cost @ self.opened)

    @property
    def rooms_left(self) -> float:
        return float(self.timeline.room_left @ self.opened)

    @property
    def set_up(self) -> float:
        year = self.years[0]
        of_shifts = year.scenario.expansion.evening_setup_cost if self.first_with() else 0.0
        return of_shifts if year.scenario.outlook else of_shifts + year.launch_cost

    @cached_property
    def cash(self) -> CashFlow:
        """The outlay today and the level yearly cash that are worth the same."""
        yearly = self.today([year.cash for year in self.years]) / float(self.timeline.weights.sum())
        return CashFlow(self.years[0].scenario.expansion, self.building + self.set_up - self.rooms_left, yearly)

    @property
    def npv(self) -> float | None:
        return self.cash.npv if self.works else None
