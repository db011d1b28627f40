"""One kind of timetabled shift on the staff's terms: each layout at its cheapest promise, bonuses included."""

from functools import cached_property, partial

import numpy as np

from orcap_app.errors import InputError
from orcap_app.planning.arrays import Floats, Ints
from orcap_app.planning.expansion.contract.terms import Terms
from orcap_app.planning.expansion.week.layouts import Layouts, Quote
from orcap_app.planning.expansion.week.menu import HUGE, Priced, Pricing, StaffedShift
from orcap_app.planning.inputs import HIGHEST_RELIABILITY, LOWEST_RELIABILITY
from orcap_app.planning.rooms.frontier import RELIABILITIES

# Among equally cheap promises the highest is taken, which gives the staff more at no cost.
_TIE_BREAK = 1e-6


def promises_to_try(terms: Terms) -> tuple[float, ...]:
    """Whole points, as people would state them, unless another has been negotiated."""
    promised = terms.promised
    if promised is not None and not LOWEST_RELIABILITY <= promised <= HIGHEST_RELIABILITY:
        raise InputError(
            f"A plan's promise must be from {LOWEST_RELIABILITY} to {HIGHEST_RELIABILITY}, not {promised:g}."
        )
    return RELIABILITIES if promised is None or promised in RELIABILITIES else (promised,)


class ShiftPricing(Pricing):
    layouts: Layouts

    def __init__(self, layouts: Layouts, terms: Terms) -> None:
        super().__init__(layouts, terms)
        self.limits = layouts.limits
        promises = self.layouts.promises
        allowed = promises >= terms.lowest_promise - 1e-9 if terms.promised is None else promises == terms.promised
        self._barred, self._preference = np.where(allowed, 0, np.inf), 1 - _TIE_BREAK * promises
        self._bonuses: dict[tuple[int, int], Floats] = {}
        self._rota_matters = any(party.goal for party in (*terms.parties, *terms.unasked))

    def _bonus_costs(self, rooms: int, days: int) -> Floats:
        """By promise. Only a rota makes a room's bonuses depend on how many there are, and a rota is slow to price."""
        if (costs := self._bonuses.get((rooms, days))) is None:
            if self._rota_matters or (rooms, days) == (1, 1):
                costs = self.terms.bonus_costs(rooms, self.limits.rota_days(days), self.layouts.promises) + self._barred
            else:
                costs = rooms * self._bonus_costs(1, 1)
            self._bonuses[rooms, days] = costs
        return costs

    @cached_property
    def _least_room_costs(self) -> Floats:
        """With the bonuses of the smallest rota, by (pool, cases in the room, highest promise allowed + 1)."""
        layouts = self.layouts
        loads = layouts.room_costs
        fewest_days = int(layouts.days.min(initial=len(self.limits.weekdays)))
        cheapest = np.minimum.accumulate(loads + self._bonus_costs(1, fewest_days), axis=2) * (1 - _TIE_BREAK)
        # A huge cost stands for an infinite one, so that it can be interpolated.
        return np.minimum(np.concatenate([np.full((*loads.shape[:2], 1), np.inf), cheapest], axis=2), HUGE**2)

    def least_costs(self, some: Ints, cases: Floats) -> Floats:
        layouts, bounds = self.layouts, self._least_room_costs
        rooms, pool, promises = layouts.rooms[some], layouts.pool[some], layouts.highest[some] + 1
        whole = (cases / rooms).astype(int)
        below, above = bounds[pool, whole, promises], bounds[pool, whole + 1, promises]
        costs = rooms * below + (cases - rooms * whole) * (above - below) + self.limits.overhead * (1 - _TIE_BREAK)
        return np.where(below < HUGE, costs * layouts.shifts_a_day[some], np.inf)

    @cached_property
    def least_rates(self) -> Floats:
        layouts, bounds = self.layouts, self._least_room_costs[:, 1:]
        a_case = np.minimum.accumulate(bounds / np.arange(1, bounds.shape[1] + 1)[:, None], axis=1)
        each = a_case[layouts.pool, layouts.cap - 1, layouts.highest + 1]
        each += self.limits.overhead * (1 - _TIE_BREAK) / layouts.most_cases
        return np.asarray(each * layouts.shifts_a_day / layouts.spill_a_case)

    def price(self, layout: int, cases: float, ceiling: float) -> Priced | None:
        """The promise that looks cheapest is made exact, again and again, until the cheapest is one that is exact."""
        layouts = self.layouts
        quote, shifts = layouts.quote(layout, cases), float(layouts.shifts_a_day[layout])
        others = self._bonus_costs(int(layouts.rooms[layout]), int(layouts.days[layout])) + self.limits.overhead
        while (end := layouts.highest[layout] + 1) > 0:
            scores = ((quote.costs + others) * self._preference)[:end]
            promise = int(scores.argmin())
            if (cost := float(scores[promise]) * shifts) >= ceiling:
                break
            if quote.exact[promise]:
                return Priced(cost, partial(self._staffed, layout, cases, quote, promise))
            layouts.settle(layout, cases, quote, promise)
        return None

    def _staffed(self, layout: int, cases: float, quote: Quote, promise: int) -> StaffedShift:
        layouts = self.layouts
        rooms, days = int(layouts.rooms[layout]), int(layouts.days[layout])
        return StaffedShift(
            layouts.shift(layout, cases, quote, promise),
            self.terms.staffing(rooms, self.limits.rota_days(days)),
            float(self._bonus_costs(rooms, days)[promise]),
            self.limits.overhead,
            cases * float(layouts.spill_a_case[layout]),
            float(layouts.shifts_a_day[layout]),
        )
