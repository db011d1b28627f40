"""A course: the rooms that are open in each year, each year's week, and what the whole is worth today."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from orcap_app.planning.arrays import Floats, Ints
from orcap_app.planning.expansion.contract.terms import FirstStep
from orcap_app.planning.expansion.week.search import Week
from orcap_app.planning.expansion.years.day_rooms import DayRooms
from orcap_app.planning.expansion.years.investment import CashFlow
from orcap_app.planning.expansion.years.timeline import Timeline
from orcap_app.planning.inputs import Scenario, ShiftKind

CourseName = Literal["mix", "never_build", "build_only", "nothing"]


@dataclass(frozen=True)
class Year:
    """Cases and money are a working day, but for `cash`."""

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
        """RΔ, which is the same on every course."""
        return self.scenario.hospital.margin_per_case * self.extra_cases

    @property
    def loss(self) -> float:
        return self.lost_per_case * self.week.sent_away if self.week.sent_away else 0.0

    @property
    def gain(self) -> float:
        return self.margin - self.day.extra_cost - self.week.cost - self.loss

    @property
    def upkeep(self) -> float:
        """For the whole year."""
        return self.built_rooms * self.scenario.expansion.running_cost_per_room_year

    @property
    def cash(self) -> float:
        return self.gain * self.scenario.hospital.working_days_per_year - self.upkeep


@dataclass(frozen=True)
class Course:
    """It does not work if cases spill that no shift can take and that may not be sent away."""

    name: CourseName | None
    """None without an outlook, where a course is known by the rooms that it builds."""
    timeline: Timeline
    years: tuple[Year, ...]

    @property
    def built_rooms(self) -> int:
        """In the end."""
        return self.years[-1].built_rooms

    @cached_property
    def works(self) -> bool:
        return bool(np.isfinite(sum(year.loss for year in self.years)))

    def first_with(self, kind: ShiftKind | None = None) -> Year | None:
        """The first year that has this kind of shift, or any."""
        return next((y for y in self.years if (kind in y.week.shifts if kind else y.week.shifts)), None)

    @cached_property
    def opened(self) -> Ints:
        """The rooms that open at the start of each year."""
        return np.diff([year.built_rooms for year in self.years], prepend=0)

    @cached_property
    def first_step(self) -> FirstStep:
        week, ordered = self.years[0].week, int(self.opened[: self.timeline.first_orders].sum())
        return FirstStep(ordered, week.evening is not None, week.saturday is not None)

    def today(self, yearly: Floats | list[float]) -> float:
        """Today's value of an amount in each year."""
        return float(self.timeline.weights @ yearly)

    @property
    def building(self) -> float:
        """In today's money, like the two below."""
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
