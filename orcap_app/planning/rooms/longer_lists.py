"""Longer lists: some day lists are booked and paid until later. Times are minutes after midnight."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from orcap_app.planning.arrays import Floats
from orcap_app.planning.inputs import MOST_CASES_PER_ROOM
from orcap_app.planning.rooms.day import HOME_IN_TIME
from orcap_app.planning.rooms.day_lists import DayLists, whole_cases
from orcap_app.planning.rooms.staffing import room_cost
from orcap_app.planning.rooms.timetable_exact import rounded_up
from orcap_app.planning.sources import LONGER_LIST, ShiftKind


@dataclass(frozen=True)
class LongerList:
    """One list that ends so many `minutes` later. It is filled like the rest, and then takes more cases."""

    lists: DayLists
    minutes: int
    pay_premium: float
    slot_minutes: int

    @property
    def day_end(self) -> int:
        return self.lists.clock.opens + self.lists.minutes

    @property
    def booked_until(self) -> int:
        return self.day_end + self.minutes

    @property
    def more_cases(self) -> float:
        """The most that it takes, beyond those of an ordinary list."""
        return min(self.lists.fullest_share * self.minutes / self.lists.hospital.case_mean_minutes, MOST_CASES_PER_ROOM)

    @cached_property
    def loads(self) -> Floats:
        """From no more cases to the most, with each number that makes a whole list. Its cost is straight between."""
        usual, most = self.lists.usual, self.more_cases
        return np.array([0, *(whole - usual for whole in range(math.floor(usual) + 1, math.ceil(usual + most))), most])

    @cached_property
    def _costs(self) -> Floats:
        lists, usual = self.lists, self.lists.usual
        late = lists.clock.minutes_after(lists.minutes + self.minutes, usual + self.more_cases)
        later = np.interp(usual + self.loads, range(len(late)), late) - lists.clock.late_minutes(lists.minutes, usual)
        return np.maximum(room_cost(lists.hospital, self.minutes * (1 + self.pay_premium), later), 0)

    def cost(self, more_cases: Floats) -> Floats:
        """Its minutes and the change in overtime, over an ordinary list's cost. It is never counted as a saving."""
        return np.interp(more_cases, self.loads, self._costs)

    def _home_by(self, cases: float, paid_until: int) -> float:
        """Nine times in ten, for a list with the larger whole number of cases. It is rounded as a shift's finish is."""
        clock = self.lists.clock
        ends = clock.opens + clock.unplanned_minutes + clock.timetable(cases).last_ends_by(HOME_IN_TIME)[0]
        return float(rounded_up(np.ceil(max(ends, paid_until)), min(self.slot_minutes, 5)))

    @property
    def fullest(self) -> tuple[int, int]:
        """The whole cases behind `home_by`, and those behind `ordinary_home_by`."""
        return len(whole_cases(self.lists.usual + self.more_cases)) - 1, len(whole_cases(self.lists.usual)) - 1

    @cached_property
    def home_by(self) -> float:
        return self._home_by(self.lists.usual + self.more_cases, self.booked_until)

    @property
    def ordinary_home_by(self) -> float:
        """The same for a list that is not longer."""
        return self._home_by(self.lists.usual, self.day_end)


@dataclass(frozen=True)
class LongerLists:
    """So many a week, as a shift. One shift is one list, which the rota puts on any weekday."""

    each: LongerList
    a_week: int
    more_cases: float
    """On each."""

    kind: ClassVar[ShiftKind] = LONGER_LIST
    rooms: ClassVar[int] = 1

    @property
    def days(self) -> tuple[str, ...]:
        return self.each.lists.hospital.weekdays

    @property
    def rooms_a_day(self) -> int:
        """On the busiest day, if they are spread over the week."""
        return math.ceil(self.a_week / len(self.days))

    @property
    def reliability(self) -> float:
        return self.each.lists.hospital.current_reliability

    @property
    def staffing_cost(self) -> float:
        return float(self.each.cost(np.array(self.more_cases)))

    @property
    def opens(self) -> float:
        return self.each.day_end

    @property
    def home_by(self) -> float:
        return self.each.home_by
