"""The cheapest week for a spill of cases: at most one shift of each kind, and what becomes of the rest.

The kinds take their turns, and each shift takes all that it can of what the earlier ones left. So a week is built up
one kind at a time. A part-built week has a lower bound on its cost: that of its shifts so far, and of the supply curve
of the kinds still to come. Weeks are carried on from the lowest bound up, until no bound is below the cheapest week
found. The answer is that of a full search, though few timetables are ever made. What the shifts leave goes to fuller
day lists, is outsourced or is sent away, whichever is the cheapest.
"""

import math
from collections.abc import Collection, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

import numpy as np

from orcap_app.planning.arrays import Floats, Ints
from orcap_app.planning.expansion.week.full_weeks import FullWeeks, full_weeks, menu_of
from orcap_app.planning.expansion.week.menu import Priced, Pricing, StaffedShift
from orcap_app.planning.expansion.week.supply import NO_CASES, Spill, SupplyCurve
from orcap_app.planning.sources import KINDS, ShiftKind

# Arrays of about so many weeks make the best use of numpy, without running far ahead of the cheapest week found.
_WEEKS_AT_ONCE = 4000
_NO_SHIFT = -1


@dataclass(frozen=True)
class Week:
    shifts: dict[ShiftKind, StaffedShift] = field(default_factory=dict)
    sent_away: float = 0
    """This and the two below are cases of today's mix a working day."""
    outsourced: float = 0
    on_fuller_lists: float = 0

    @property
    def extra_lists(self) -> int:
        """The lists that its shifts have between them. A longer list counts as one."""
        return sum(each.shift.a_week * each.shift.rooms for each in self.shifts.values())


class _Question(NamedTuple):
    spill: Spill
    kinds: frozenset[ShiftKind]
    """Those that the week may have."""
    required: frozenset[ShiftKind]
    """Those that it must have."""


class _Drafts(NamedTuple):
    """Part-built weeks, with a row each. The first three arrays have a column for each kind that has had its turn."""

    layouts: Ints
    cases: Floats
    least_costs: Floats
    rest: Floats
    """The spill that is left."""
    largest_pool: Floats
    """The cases a working day in the largest pool that has been drawn on."""
    drawn: Floats
    """The cases a working day that the shifts draw from their pools."""
    lists: Floats
    """The rooms that they open, over the whole week."""

    def rows(self, some: Ints) -> "_Drafts":
        return _Drafts(*(each[some] for each in self))  # type: ignore[arg-type]


class _Search:
    """One search, for one spill. It keeps the cheapest week that it has found, if any is below the ceiling."""

    def __init__(self, pricings: Sequence[Pricing], question: _Question, lost: float, most_lists: float) -> None:
        self._pricings, self._lost, self._most_lists = pricings, lost, most_lists
        self._asked, self._required = question.spill, question.required
        self._spill, self._demand = question.spill.cases, question.spill.demand
        self._besides_shifts = question.spill.besides_shifts(lost)
        self._cost, self._left = math.inf, self._spill
        self._shifts: dict[Pricing, Priced] | None = None

    def run(self, ceiling: float) -> tuple[float, Week | None]:
        """The cheapest week and its cost; or the ceiling and None, if no week costs less."""
        self._cost, no_columns, zero = ceiling, np.zeros((1, 0)), np.zeros(1)
        with_no_shift = float(self._besides_shifts.least_cost(np.array(self._spill), self._lost))
        if not self._required and with_no_shift < ceiling:
            self._cost, self._shifts = with_no_shift, {}
        if self._spill > NO_CASES and self._pricings:
            spill = zero + self._spill
            self._carry_on(_Drafts(no_columns.astype(int), no_columns, no_columns, spill, zero, zero, zero))
        if self._shifts is None:
            return ceiling, None
        staffed = {pricing.terms.kind: priced.staffed() for pricing, priced in self._shifts.items()}
        in_order = {kind: staffed[kind] for kind in KINDS if kind in staffed}
        on_fuller_lists, outsourced, sent_away = self._asked.shared_out(self._left, self._lost)
        return self._cost, Week(in_order, sent_away, outsourced, on_fuller_lists)

    def _supply(self, pricings: Sequence[Pricing]) -> SupplyCurve:
        shifts = (pricing.supply(self._demand) for pricing in pricings)
        return SupplyCurve.of_all([self._besides_shifts, *shifts], self._lost)

    def _least_with_each_layout(self, pricing: Pricing) -> Floats:
        """A lower bound on any week that has this layout. It leaves to the other kinds what they do more cheaply."""
        others, rates = self._supply([each for each in self._pricings if each is not pricing]), pricing.least_rates
        wanted = np.where(rates < self._lost, self._spill - others.cheaper_than(rates), 0)
        fewest = pricing.layouts.fewest_cases * pricing.layouts.spill_a_case
        taken = np.maximum(np.minimum(wanted, pricing.most_taken(self._demand)), fewest)
        return np.where(
            taken <= self._spill, rates * taken + others.least_cost(self._spill - taken, self._lost), np.inf
        )

    @cached_property
    def _floors(self) -> list[Floats]:
        return [self._least_with_each_layout(pricing) for pricing in self._pricings]

    def _carry_on(self, drafts: _Drafts) -> None:
        """Finishes these drafts in every way that could be cheaper than the best week so far."""
        turn = drafts.layouts.shape[1]
        if not len(drafts.rest):
            return None
        if turn == len(self._pricings):
            return self._price(drafts)
        pricing = self._pricings[turn]
        if len(drafts.rest) * len(pricing.every_layout) <= _WEEKS_AT_ONCE:
            return self._carry_on(self._with_one_more_shift(drafts, pricing, pricing.every_layout))
        # There are too many to list at once, so the most promising go first, and their cost rules out others.
        to_come = self._supply(self._pricings[turn:])
        bounds = drafts.least_costs.sum(axis=1) + to_come.least_cost(drafts.rest, self._lost)
        waiting = np.argsort(bounds, kind="stable")
        while len(waiting := waiting[bounds[waiting] < self._cost]):
            layouts = np.flatnonzero(self._floors[turn] < self._cost)
            now, waiting = np.split(waiting, [1 + _WEEKS_AT_ONCE // (len(layouts) + 1)])
            self._carry_on(self._with_one_more_shift(drafts.rows(now), pricing, layouts))

    def _with_one_more_shift(self, drafts: _Drafts, pricing: Pricing, some: Ints) -> _Drafts:
        """Each draft as it is, unless this kind is required, and then with each of these layouts that can follow it."""
        layouts, some = pricing.layouts, pricing.possible(some, self._asked.day_lists)
        a_day, spill_a_case = layouts.shifts_a_day[some], layouts.spill_a_case[some]
        pool, lists = layouts.part_of_demand[some] * self._demand, layouts.rooms[some] * layouts.days[some]
        # The pools overlap, so the shifts together draw no more than the largest one holds.
        may_draw = np.minimum(pool, np.maximum(pool, drafts.largest_pool[:, None]) - drafts.drawn[:, None])
        wanted = np.minimum(drafts.rest[:, None] / spill_a_case, (may_draw + NO_CASES) / a_day)
        # A shift's own rota is part of its price. Here the staff must also have turns enough for all of them.
        staffable = (drafts.lists[:, None] == 0) | (drafts.lists[:, None] + lists <= self._most_lists + 1e-9)
        row, column = np.nonzero(staffable & (wanted > layouts.fewest_cases[some] + 100 * NO_CASES))
        cases = np.minimum(wanted[row, column], layouts.most_cases[some[column]])
        unchanged = np.zeros(0 if pricing.terms.kind in self._required else len(drafts.rest), int)
        before = drafts.rows(np.append(np.arange(len(unchanged)), row))

        def added(amounts: Floats | Ints) -> Floats:
            return np.append(unchanged, amounts)

        return _Drafts(
            layouts=np.column_stack([before.layouts, np.append(unchanged + _NO_SHIFT, some[column])]),
            cases=np.column_stack([before.cases, added(cases)]),
            least_costs=np.column_stack([before.least_costs, added(pricing.least_costs(some[column], cases))]),
            rest=before.rest - added(cases * spill_a_case[column]),
            largest_pool=np.maximum(before.largest_pool, added(pool[column])),
            drawn=before.drawn + added(cases * a_day[column]),
            lists=before.lists + added(lists[column]),
        )

    def _price(self, weeks: _Drafts) -> None:
        """Prices whole weeks from the lowest bound up, and keeps any that is cheaper than the best so far."""
        costs, losses = weeks.least_costs, self._besides_shifts.least_cost(weeks.rest, self._lost)
        while (bounds := costs.sum(axis=1) + losses).min() < self._cost:
            at, shifts = int(bounds.argmin()), {}
            for turn in np.flatnonzero(weeks.layouts[at] != _NO_SHIFT).tolist():
                layout, cases = int(weeks.layouts[at, turn]), float(weeks.cases[at, turn])
                ceiling = self._cost - losses[at] - (costs[at].sum() - costs[at, turn])
                priced = self._pricings[turn].price(layout, cases, ceiling)
                # What has been learnt of this shift holds in every week that has it.
                alike = (weeks.layouts[:, turn] == layout) & (weeks.cases[:, turn] == cases)
                costs[alike, turn] = priced.cost if priced else ceiling
                if priced is None:
                    break
                shifts[self._pricings[turn]] = priced
            else:
                self._cost, self._shifts, self._left = costs[at].sum() + losses[at], shifts, float(weeks.rest[at])
            losses[at] = np.inf


class WeekSearch:
    """Finds weeks on one set of limits and terms, and keeps them. Any thread may ask it.

    `lost` is the cost of a case that is sent away, and is infinite where none may be. `most_lists` is the room-shifts a
    week that the staff can work.
    """

    def __init__(
        self, pricings: Sequence[Pricing], lost: float, most_lists: float, lock: AbstractContextManager[object]
    ) -> None:
        # A shift that has a day to itself takes first, and one that follows the day lists takes what is left.
        self._pricings = sorted(pricings, key=lambda pricing: pricing.terms.kind.follows_day_lists)
        self._lost, self._most_lists, self._lock = lost, most_lists, lock
        self._found: dict[_Question, Week | None] = {}
        self._full: dict[float, list[FullWeeks]] = {}

    def _alternatives(self, kinds: Collection[ShiftKind], required: Collection[ShiftKind] = ()) -> list[list[Pricing]]:
        """The kinds that could share a week. It has only one of those that want the hours after the day lists."""
        permitted = [pricing for pricing in self._pricings if pricing.terms.kind in kinds]
        on_own_days = [pricing for pricing in permitted if not pricing.terms.kind.follows_day_lists]
        found = [[*on_own_days, pricing] for pricing in permitted[len(on_own_days) :]] or [on_own_days]
        return [each for each in found if set(required) <= {pricing.terms.kind for pricing in each}]

    def least_costs(self, spills: Floats, besides: Spill, kinds: Collection[ShiftKind]) -> Floats:
        """A quick lower bound on what the week costs a working day, were these the cases of that spill."""
        steps, bounds = besides.besides_shifts(self._lost), []
        with self._lock:
            for pricings in self._alternatives(kinds):
                shifts = (pricing.supply(besides.demand) for pricing in pricings)
                bounds.append(SupplyCurve.of_all([steps, *shifts], self._lost).least_cost(spills, self._lost))
        return np.asarray(np.min(bounds, axis=0))

    def enough_demand(self) -> float:
        """The cases a day beyond which no pool holds any week back."""
        with self._lock:
            sizes = [pricing.layouts for pricing in self._pricings if len(pricing.every_layout)]
            drawn = [(each.most_cases * each.shifts_a_day / each.part_of_demand).max() for each in sizes]
        return float(sum(drawn))

    def at_best(self, kind: ShiftKind, demand: float, day_lists: int) -> tuple[StaffedShift, StaffedShift] | None:
        """One kind alone: its cheapest full shift by the case, and its largest. None if it cannot run."""
        with self._lock:
            pricing = next(pricing for pricing in self._pricings if pricing.terms.kind == kind)
            return pricing.cheapest_and_largest(demand, day_lists)

    def when_full(self, demand: float) -> list[FullWeeks]:
        """For each set of kinds that could share a week, with pools of the size that this demand gives them."""
        with self._lock:
            if demand not in self._full:
                menus = {pricing: menu_of(pricing, demand) for pricing in self._pricings}
                together = dict.fromkeys(
                    some
                    for pricings in self._alternatives(KINDS)
                    for size in range(len(pricings) + 1)
                    for some in combinations(pricings, size)
                )
                self._full[demand] = [
                    full_weeks([menus[pricing] for pricing in some], demand, self._most_lists) for some in together
                ]
            return self._full[demand]

    def cheapest(
        self, spill: Spill, kinds: Collection[ShiftKind] = KINDS, required: Collection[ShiftKind] = ()
    ) -> Week | None:
        """The cheapest week that has the `required` kinds of shift, and no others than `kinds`.

        None if no such week takes all that it must.
        """
        question = _Question(spill, frozenset(kinds), frozenset(required))
        with self._lock:
            if question not in self._found:
                cost, week = math.inf, None
                for pricings in self._alternatives(kinds, required):
                    cost, cheaper = _Search(pricings, question, self._lost, self._most_lists).run(cost)
                    week = cheaper or week
                self._found[question] = week
            return self._found[question]
