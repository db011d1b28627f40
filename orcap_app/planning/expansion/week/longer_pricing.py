"""Longer lists on the staff's terms. Their layouts differ only in how many there are a week."""

import math
from functools import cached_property, partial

import numpy as np

from orcap_app.planning.arrays import Floats, Ints
from orcap_app.planning.expansion.contract.terms import Terms
from orcap_app.planning.expansion.week.limits import ShiftLimits
from orcap_app.planning.expansion.week.menu import HUGE, Priced, Pricing, StaffedShift
from orcap_app.planning.rooms.longer_lists import LongerList, LongerLists


class _ListsAWeek:
    def __init__(self, most: int, weekdays: int, more_cases: float) -> None:
        self.days: Ints = np.arange(1, most + 1)
        self.rooms: Ints = np.ones(most, int)
        self.shifts_a_day: Floats = self.days / weekdays
        self.spill_a_case: Floats = self.shifts_a_day
        self.part_of_demand: Floats = np.ones(most)
        self.fewest_cases: Floats = np.zeros(most)
        self.most_cases: Floats = np.full(most, more_cases)


class LongerPricing(Pricing):
    def __init__(self, each: LongerList, limits: ShiftLimits, terms: Terms, largest_spill: float) -> None:
        weekdays = len(limits.weekdays)
        most = min(limits.most_rooms, math.ceil(largest_spill * weekdays / each.more_cases), terms.most_lists + 1e-9)
        as_offered = each.home_by <= limits.latest_finish and limits.days == limits.weekdays
        super().__init__(_ListsAWeek(int(most) if as_offered else 0, weekdays, each.more_cases), terms)
        self._each, self._bonuses = each, dict[int, float]()

    def _bonus_cost(self, a_week: int) -> float:
        """Of one list. A rota is slow to price, and a larger one never costs less."""
        if a_week not in self._bonuses:
            self._bonuses[a_week] = float(self.terms.bonus_costs(1, a_week, np.array([self.terms.today]))[0])
        return self._bonuses[a_week]

    @property
    def day_lists_needed(self) -> Ints:
        return self.layouts.days

    @cached_property
    def least_rates(self) -> Floats:
        loads = np.maximum(self._each.loads, 1e-9)
        rate = ((self._each.cost(loads) + self._bonus_cost(1)) / loads).min()
        return np.full(len(self.layouts.days), min(rate, HUGE**2))

    def least_costs(self, some: Ints, cases: Floats) -> Floats:
        return (self._each.cost(cases) + self._bonus_cost(1)) * self.layouts.shifts_a_day[some]

    def price(self, layout: int, cases: float, ceiling: float) -> Priced | None:
        lists = LongerLists(self._each, int(self.layouts.days[layout]), cases)
        a_day = float(self.layouts.shifts_a_day[layout])
        cost = (lists.staffing_cost + self._bonus_cost(lists.a_week)) * a_day
        return Priced(cost, partial(self._staffed, lists, a_day)) if cost < ceiling else None

    def _staffed(self, lists: LongerLists, a_day: float) -> StaffedShift:
        parties, bonus_cost = self.terms.staffing(1, lists.a_week), self._bonus_cost(lists.a_week)
        return StaffedShift(lists, parties, bonus_cost, 0, lists.more_cases * a_day, a_day)
