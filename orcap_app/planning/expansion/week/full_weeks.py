"""The weeks whose shifts are all full, and that no cheaper week beats.

With a waiting list there is always a next patient, so no shift is opened that is not filled.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from orcap_app.planning.arrays import Floats, Ints
from orcap_app.planning.expansion.week.fronts import nearest_to_the_hull, unbeaten
from orcap_app.planning.expansion.week.menu import HUGE, Priced, Pricing, StaffedShift
from orcap_app.planning.expansion.week.supply import NO_CASES
from orcap_app.planning.sources import KINDS, ShiftKind

_SIZES_KEPT = 60
"""Of the weeks with the same kinds of shift. A large hospital has thousands, most of them much alike."""


class FullWeeks(NamedTuple):
    """Weeks that all have the same kinds of shift. Each array has an entry per week, and is for a working day."""

    cases: Floats
    """Of today's mix."""
    costs: Floats
    day_lists: Ints
    """The fewest a week that it needs."""
    menus: dict[ShiftKind, list[Priced]]
    picks: Ints
    """By (week, kind): its place on that kind's menu."""

    def shifts(self, week: int) -> dict[ShiftKind, StaffedShift]:
        picked = dict(zip(self.menus, self.picks[week].tolist(), strict=True))
        return {kind: self.menus[kind][picked[kind]].staffed() for kind in KINDS if kind in picked}


class Menu(NamedTuple):
    """The full shifts of one kind that no larger one beats on cost."""

    pricing: Pricing
    layouts: Ints
    cases: Floats
    """On one shift."""
    priced: list[Priced]


def menu_of(pricing: Pricing, demand: float) -> Menu:
    """From the largest down, a layout is priced only if its bound is below the cost of all that are larger."""
    taken = pricing.most_taken(demand)
    cases = taken / pricing.layouts.spill_a_case
    some = np.flatnonzero((cases > pricing.layouts.fewest_cases + 100 * NO_CASES) & (pricing.least_rates < HUGE))
    bounds = pricing.least_costs(some, cases[some])
    order = np.lexsort([bounds, -taken[some].round(9)])
    kept, ceiling = dict[int, Priced](), math.inf
    for layout, bound in zip(some[order].tolist(), bounds[order].tolist(), strict=True):
        if bound < ceiling and (priced := pricing.price(layout, float(cases[layout]), ceiling)):
            kept[layout], ceiling = priced, priced.cost
    layouts = np.array(list(kept), int)
    return Menu(pricing, layouts, cases[layouts], list(kept.values()))


def full_weeks(menus: Sequence[Menu], demand: float, most_lists: float) -> FullWeeks:
    """Those with one shift from each menu. With no menus, that is the one week that has no shift."""
    sizes = [len(menu.layouts) for menu in menus]
    picks = np.indices(sizes).reshape(len(menus), math.prod(sizes)).T
    cases, costs, drawn, largest_pool, turns = np.zeros((5, len(picks)))
    day_lists = np.zeros(len(picks), int)
    for menu, pick in zip(menus, picks.T, strict=True):
        layouts, own = menu.pricing.layouts, menu.layouts[pick]
        cases += menu.cases[pick] * layouts.spill_a_case[own]
        costs += np.array([each.cost for each in menu.priced])[pick]
        drawn += menu.cases[pick] * layouts.shifts_a_day[own]
        largest_pool = np.maximum(largest_pool, layouts.part_of_demand[own] * demand)
        turns += layouts.rooms[own] * layouts.days[own]
        day_lists += menu.pricing.day_lists_needed[own]
    # A shift's own rota is part of its price. Two must also share the staff's turns, and the larger of their pools.
    fits = (len(menus) < 2) | ((turns <= most_lists + 1e-9) & (drawn <= largest_pool + NO_CASES))
    kept = np.flatnonzero(fits)
    kept = kept[unbeaten(cases[kept], costs[kept])]
    kept = kept[nearest_to_the_hull(cases[kept], costs[kept], _SIZES_KEPT)]
    by_kind = {menu.pricing.terms.kind: menu.priced for menu in menus}
    return FullWeeks(cases[kept], costs[kept], day_lists[kept], by_kind, picks[kept])
