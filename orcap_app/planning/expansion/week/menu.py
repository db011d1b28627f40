"""What the search needs of any kind of shift: the sizes that it comes in, and what each costs on the staff's terms."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from orcap_app.planning.arrays import Floats, Ints
from orcap_app.planning.expansion.contract.parties import Party
from orcap_app.planning.expansion.contract.terms import Terms
from orcap_app.planning.expansion.week.supply import SupplyCurve
from orcap_app.planning.rooms.longer_lists import LongerLists
from orcap_app.planning.rooms.shift import Shift

HUGE = 1e100

AnyShift = Shift | LongerLists


@dataclass(frozen=True)
class StaffedShift:
    """A shift with its people. Money is for one shift and all its rooms."""

    shift: AnyShift
    parties: tuple[Party, ...]
    bonus_cost: float
    overhead: float
    spill_taken: float
    """In cases of today's mix a working day."""
    shifts_a_day: float

    @property
    def cost(self) -> float:
        return self.shift.staffing_cost + self.bonus_cost + self.overhead


class Priced(NamedTuple):
    """A layout at its cheapest promise."""

    cost: float
    """A working day, shaded by a millionth in favour of a higher promise."""
    staffed: Callable[[], StaffedShift]


class Sizes(Protocol):
    """Each array has an entry per layout. Its cases are those of one shift."""

    rooms: Ints
    days: Ints
    """How often it comes in a week."""
    shifts_a_day: Floats
    spill_a_case: Floats
    part_of_demand: Floats
    fewest_cases: Floats
    most_cases: Floats


class Pricing(ABC):
    """One kind's layouts on its terms. It bounds the cost of all of them at once, and prices any one exactly."""

    def __init__(self, layouts: Sizes, terms: Terms) -> None:
        self.layouts, self.terms = layouts, terms
        self._curves: dict[float, SupplyCurve] = {}

    @property
    def every_layout(self) -> Ints:
        return np.arange(len(self.layouts.rooms))

    @property
    def day_lists_needed(self) -> Ints:
        """The fewest a week beside which each layout could run."""
        return np.zeros(len(self.layouts.rooms), int)

    def possible(self, some: Ints, day_lists: float) -> Ints:
        """Those of `some` layouts that could run beside so many day lists a week."""
        return some[self.day_lists_needed[some] <= day_lists]

    @property
    @abstractmethod
    def least_rates(self) -> Floats:
        """A lower bound on what each layout pays for one case of the spill. It is huge for one that cannot run."""

    @abstractmethod
    def least_costs(self, some: Ints, cases: Floats) -> Floats:
        """Lower bounds on what `some` layouts cost a working day, each with so many cases a shift."""

    @abstractmethod
    def price(self, layout: int, cases: float, ceiling: float) -> Priced | None:
        """A layout at its cheapest promise, or None unless that costs less than `ceiling` a working day."""

    def most_taken(self, demand: float) -> Floats:
        """How much of the spill each layout can take, within its places and its pool."""
        layouts = self.layouts
        return (
            np.minimum(layouts.most_cases, layouts.part_of_demand * demand / layouts.shifts_a_day)
            * layouts.spill_a_case
        )

    def supply(self, demand: float) -> SupplyCurve:
        if demand not in self._curves:
            can_run = self.least_rates < HUGE
            self._curves[demand] = SupplyCurve.of_any_one(self.least_rates[can_run], self.most_taken(demand)[can_run])
        return self._curves[demand]

    def cheapest_and_largest(self, demand: float, day_lists: float) -> tuple[StaffedShift, StaffedShift] | None:
        """Of the layouts that can run, each at its fullest. The first pays least for a case. None if none can run."""
        taken = self.most_taken(demand)
        cases = taken / self.layouts.spill_a_case
        some = self.possible(np.flatnonzero((cases > self.layouts.fewest_cases) & (self.least_rates < HUGE)), day_lists)
        cheapest, rate = None, math.inf
        for layout in some[np.argsort(self.least_rates[some], kind="stable")].tolist():
            if self.least_rates[layout] < rate and (priced := self.price(layout, cases[layout], rate * taken[layout])):
                cheapest, rate = priced, priced.cost / taken[layout]
        if cheapest is None:
            return None
        largest_first = some[np.argsort(-taken[some], kind="stable")].tolist()
        largest = next(filter(None, (self.price(layout, cases[layout], math.inf) for layout in largest_first)))
        return cheapest.staffed(), largest.staffed()
