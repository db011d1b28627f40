"""A course: the rooms that are open in each year, each year's week, and what the whole is worth today."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from orcap_app.planning.arrays import Floats, Ints
from orcap_app.planning.expansion.week.search import Week
from orcap_app.planning.expansion.years.day_rooms import DayRooms, cases_a_day_room
from orcap_app.planning.expansion.years.discounting import CashFlow
from orcap_app.planning.expansion.years.timeline import Timeline
from orcap_app.planning.inputs import Scenario
from orcap_app.planning.sources import SOURCES, CapacitySource, Cost, OtherSource, ShiftKind

CourseName = Literal["mix", "never_build", "build_only", "nothing"]


class FirstStep(NamedTuple):
    """What a board decides: the rooms to order within twelve months, and the shifts to open in the first year."""

    built_rooms: int
    shifts: tuple[ShiftKind, ...] = ()

    def decides_as(self, other: "FirstStep") -> bool:
        """Whether both order the same rooms, with shifts or without. One kind is easily swapped for another."""
        return (self.built_rooms, bool(self.shifts)) == (other.built_rooms, bool(other.shifts))


@dataclass(frozen=True)
class Year:
    """One year of a course. Its cases and its money are for one working day, but for `upkeep` and `cash`."""

    scenario: Scenario
    number: int
    extra_cases: float
    built_rooms: int
    """Those open by then. Any that `day` does not use stand dark."""
    day: DayRooms
    week: Week
    lost_per_case: float

    @property
    def demand(self) -> float:
        return self.scenario.hospital.arrivals_per_day + self.extra_cases

    @property
    def margin(self) -> float:
        """The margin on the extra cases, which is the same on every course."""
        return self.scenario.hospital.margin_per_case * self.extra_cases

    @property
    def cases(self) -> dict[CapacitySource, float]:
        """The cases of today's mix that each source takes. They add up to the demand."""
        in_todays_rooms = min(self.day.cases_per_day, self.scenario.hospital.rooms * cases_a_day_room(self.scenario))
        cases: dict[CapacitySource, float] = {kind: each.spill_taken for kind, each in self.week.shifts.items()}
        cases[OtherSource.TODAYS_ROOMS] = in_todays_rooms
        cases[OtherSource.NEW_ROOMS] = self.day.cases_per_day - in_todays_rooms
        cases[OtherSource.SENT_AWAY] = self.week.sent_away
        return {source: cases.get(source, 0.0) for source in SOURCES}

    @cached_property
    def costs(self) -> dict[Cost, float]:
        """What the year costs beyond today's costs."""
        shifts = self.week.shifts.values()
        return {
            Cost.SENT_AWAY: self.lost_per_case * self.week.sent_away if self.week.sent_away else 0.0,
            Cost.DAY_STAFFING: self.day.extra_cost,
            Cost.SHIFT_STAFFING: sum(each.shift.staffing_cost * each.shifts_a_day for each in shifts),
            Cost.OVERHEAD: sum(each.overhead * each.shifts_a_day for each in shifts),
            Cost.BONUSES: sum(each.bonus_cost * each.shifts_a_day for each in shifts),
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

    @cached_property
    def works(self) -> bool:
        """False if cases spill that no shift can take and that may not be sent away."""
        return all(math.isfinite(year.gain) for year in self.years)

    def first_with(self, kind: ShiftKind | None = None) -> Year | None:
        """The first year that has this kind of shift, or any."""
        return next((y for y in self.years if (kind in y.week.shifts if kind else y.week.shifts)), None)

    @cached_property
    def opened(self) -> Ints:
        """The rooms that open at the start of each year."""
        return np.diff([year.built_rooms for year in self.years], prepend=0)

    @cached_property
    def first_step(self) -> FirstStep:
        return FirstStep(int(self.opened[: self.timeline.first_orders].sum()), tuple(self.years[0].week.shifts))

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
        return self.years[0].scenario.expansion.evening_setup_cost if self.first_with() else 0.0

    @cached_property
    def cash(self) -> CashFlow:
        """The outlay today and the level yearly cash that are worth the same."""
        yearly = self.today([year.cash for year in self.years]) / float(self.timeline.weights.sum())
        return CashFlow(self.years[0].scenario.expansion, self.building + self.set_up - self.rooms_left, yearly)

    @property
    def npv(self) -> float | None:
        return self.cash.npv if self.works else None
