"""The cheapest week for a spill of cases: a Saturday, an evening, both or neither, and what is then sent away.

Every such week gets a lower bound on its cost at once. They are then priced from the lowest bound up, until no bound
is below the cheapest week found. So the answer is that of a full search, though few timetables are ever made.
"""

import math
from collections.abc import Collection
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from orcap_app.planning.arrays import Floats
from orcap_app.planning.expansion.contract.terms import WeekTerms
from orcap_app.planning.expansion.week.limits import ShiftLimits, limits_of
from orcap_app.planning.expansion.week.pricing import Priced, Pricing, StaffedShift
from orcap_app.planning.inputs import Scenario
from orcap_app.planning.sources import EVENING, KINDS, ShiftKind

_NOTHING = 1e-9
"""Cases a day."""
_SATURDAYS_AT_ONCE = 64


@dataclass(frozen=True)
class Week:
    shifts: dict[ShiftKind, StaffedShift] = field(default_factory=dict)
    sent_away: float = 0
    """Cases of today's mix a working day."""


class _Found(NamedTuple):
    cost: float
    saturday: Priced | None
    evening: Priced | None
    sent_away: float


class _Saturdays(NamedTuple):
    """Ways to begin a week, with an entry each. A layout of −1 is no Saturday."""

    layout: Floats
    cases: Floats
    least_cost: Floats
    rest: Floats
    """The spill that it leaves."""
    pool: Floats
    """The cases a working day that its pool holds; and below, those that it draws."""
    drawn: Floats
    lists: Floats


class WeekSearch:
    """`lost` is the cost of a case that is sent away. It is infinite where none may be."""

    def __init__(self, limits: tuple[ShiftLimits, ...], terms: WeekTerms, lost: float, largest_spill: float) -> None:
        self._lost, self._most_lists = lost, terms.of(EVENING).most_lists
        self._pricing = {each.rules.kind: Pricing(each, terms.of(each.rules.kind), largest_spill) for each in limits}
        self._weeks: dict[object, Week | None] = {}

    def _loss(self, left: Floats) -> Floats:
        return np.where(left > _NOTHING, self._lost * np.maximum(left, _NOTHING), 0)

    def least_cost(self, spill: Floats, kinds: Collection[ShiftKind] = KINDS) -> Floats:
        """A quick lower bound on the week's shifts and losses: as if each kind took its most, at its best rate."""
        cost, left = np.zeros(np.shape(spill)), spill
        pricings = [self._pricing[kind] for kind in kinds if kind in self._pricing]
        for pricing in sorted(pricings, key=lambda each: each.least_cost_a_case):
            if pricing.least_cost_a_case < self._lost:
                layouts = pricing.layouts
                taken = np.minimum(
                    left, (layouts.most_cases * layouts.spill_a_case)[layouts.highest >= 0].max(initial=0)
                )
                cost, left = cost + taken * pricing.least_cost_a_case, left - taken
        return np.asarray(cost + self._loss(left))

    def cheapest(self, spill: float, demand: float, kinds: tuple[ShiftKind, ...] = KINDS) -> Week | None:
        """`demand` is all the cases a day, which sets the size of the pools. None if no week takes what it must."""
        if spill <= _NOTHING:
            return Week()
        if (key := (spill, demand, kinds)) not in self._weeks:
            self._weeks[key] = self._search(spill, demand, kinds)
        return self._weeks[key]

    def _search(self, spill: float, demand: float, kinds: tuple[ShiftKind, ...]) -> Week | None:
        evenings, saturdays = (self._pricing.get(kind) if kind in kinds else None for kind in KINDS)
        best, beginnings = _Found(self._lost * spill, None, None, spill), self._saturdays(saturdays, spill, demand)
        floors = np.add(beginnings.least_cost, self.least_cost(beginnings.rest, KINDS[:1] if evenings else ()))
        order = np.argsort(floors, kind="stable")
        for first in range(0, len(order), _SATURDAYS_AT_ONCE):
            some = order[first : first + _SATURDAYS_AT_ONCE]
            if len(some := some[floors[some] < best.cost]):
                best = self._best_after(_Saturdays(*(each[some] for each in beginnings)), evenings, demand, best)
        if math.isinf(best.cost):
            return None
        found = zip(KINDS, (best.evening, best.saturday), strict=True)
        shifts = {kind: self._pricing[kind].staffed(priced) for kind, priced in found if priced}
        return Week(shifts, best.sent_away if best.sent_away > _NOTHING else 0.0)

    @staticmethod
    def _saturdays(pricing: Pricing | None, spill: float, demand: float) -> _Saturdays:
        """A Saturday takes first, and takes all that it can."""
        none = np.array([[-1, 0, 0, spill, 0, 0, 0]], float).T
        if pricing is None:
            return _Saturdays(*none)
        layouts = pricing.layouts
        pool = layouts.part_of_demand * demand
        wanted = np.minimum(spill / layouts.spill_a_case, pool / layouts.shifts_a_day)
        cases = np.minimum(wanted, layouts.most_cases)
        rest, drawn = spill - cases * layouts.spill_a_case, cases * layouts.shifts_a_day
        each = np.array([np.arange(len(layouts)), cases, pricing.least_costs(cases), rest, pool, drawn, layouts.rooms])
        return _Saturdays(*np.hstack([none, each[:, wanted > layouts.fewest_cases]]))

    def _evenings(self, pricing: Pricing, before: _Saturdays, demand: float) -> tuple[Floats, Floats, Floats]:
        """By (Saturday, layout): the evening's cases, the least that it costs, and the spill that is then left."""
        layouts, rest = pricing.layouts, before.rest[:, None]
        pool = layouts.part_of_demand * demand
        # The pools overlap, so both shifts together draw no more than the larger one holds.
        may_draw = np.minimum(pool, np.maximum(pool, before.pool[:, None]) - before.drawn[:, None])
        wanted = np.minimum(rest / layouts.spill_a_case, (may_draw + _NOTHING) / layouts.shifts_a_day)
        cases = np.clip(wanted, 0, layouts.most_cases)
        possible = (wanted > layouts.fewest_cases + 100 * _NOTHING) & (
            (before.lists[:, None] == 0)
            | (before.lists[:, None] + layouts.rooms * layouts.days <= self._most_lists + 1e-9)
        )
        return cases, np.where(possible, pricing.least_costs(cases), np.inf), rest - cases * layouts.spill_a_case

    def _best_after(self, before: _Saturdays, evenings: Pricing | None, demand: float, best: _Found) -> _Found:
        """The cheapest week that begins with one of these Saturdays, if it beats `best`. Column 0 has no evening."""
        nothing = np.zeros((len(before.rest), 1))
        cases, least, left = nothing, nothing, before.rest[:, None]
        if evenings:
            found = self._evenings(evenings, before, demand)
            cases, least, left = (np.hstack(pair) for pair in zip((cases, least, left), found, strict=True))
        losses, saturday_costs = self._loss(left), before.least_cost.copy()
        bounds = least + losses + saturday_costs[:, None]
        while True:
            row, column = divmod(int(bounds.argmin()), bounds.shape[1])
            if bounds[row, column] >= best.cost:
                return best
            bounds[row, column] = np.inf
            cost, saturday, evening = float(losses[row, column]), None, None
            if before.layout[row] >= 0:
                ceiling = best.cost - cost - least[row, column]
                saturday = self._pricing[ShiftKind.SATURDAY].price(
                    int(before.layout[row]), float(before.cases[row]), ceiling
                )
                # What has been learnt of this Saturday holds with every evening.
                known = saturday.cost if saturday else ceiling
                bounds[row] += max(known - saturday_costs[row], 0)
                saturday_costs[row] = max(known, saturday_costs[row])
                if saturday is None:
                    continue
                cost += saturday.cost
            if evenings and column:
                if (evening := evenings.price(column - 1, float(cases[row, column]), best.cost - cost)) is None:
                    continue
                cost += evening.cost
            if cost < best.cost:
                best = _Found(cost, saturday, evening, float(left[row, column]))


_searches = lru_cache(maxsize=16)(WeekSearch)


def week_search(scenario: Scenario, terms: WeekTerms, lost: float, largest_spill: float) -> WeekSearch:
    """The spill is rounded up, so that scenarios which differ a little share their work."""
    size = 2.0 ** math.ceil(math.log2(max(largest_spill, 1)))
    return _searches(tuple(limits_of(scenario).values()), terms, lost, size)
