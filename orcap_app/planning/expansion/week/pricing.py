"""One kind of shift on the staff's terms: what each layout costs at its cheapest promise, bonuses included."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from orcap_app.errors import InputError
from orcap_app.planning.arrays import Floats
from orcap_app.planning.expansion.contract.parties import Party
from orcap_app.planning.expansion.contract.terms import Terms
from orcap_app.planning.expansion.week.layouts import Quote, layouts_of
from orcap_app.planning.expansion.week.limits import DAYS_A_WEEK, ShiftLimits
from orcap_app.planning.inputs import HIGHEST_RELIABILITY, LOWEST_RELIABILITY
from orcap_app.planning.rooms.frontier import RELIABILITIES
from orcap_app.planning.rooms.shift import Shift

# Among equally cheap promises the highest is taken, which gives the staff more at no cost.
_TIE_BREAK = 1e-6


@dataclass(frozen=True)
class StaffedShift:
    """A shift with its people. Money is for one shift and all its rooms."""

    shift: Shift
    parties: tuple[Party, ...]
    bonus_cost: float
    overhead: float
    spill_taken: float
    """In cases of today's mix a working day."""

    @property
    def cost(self) -> float:
        return self.shift.staffing_cost + self.bonus_cost + self.overhead

    @property
    def shifts_a_day(self) -> float:
        return len(self.shift.days) / DAYS_A_WEEK


class Priced(NamedTuple):
    """A layout at its cheapest promise."""

    cost: float
    """A working day."""
    layout: int
    cases: float
    quote: Quote
    promise: int


def _promises(terms: Terms) -> tuple[float, ...]:
    """Whole points, as people would state them, unless another has been negotiated."""
    promised = terms.promised
    if promised is not None and not LOWEST_RELIABILITY <= promised <= HIGHEST_RELIABILITY:
        raise InputError(
            f"A plan's promise must be from {LOWEST_RELIABILITY} to {HIGHEST_RELIABILITY}, not {promised:g}."
        )
    return RELIABILITIES if promised is None or promised in RELIABILITIES else (promised,)


class Pricing:
    def __init__(self, limits: ShiftLimits, terms: Terms, largest_spill: float) -> None:
        limits = limits.within(*terms.within) if terms.within else limits
        self.limits, self.terms = limits, terms
        self.layouts = layouts_of(limits, largest_spill, _promises(terms), terms.rooms, terms.cases_per_room)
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
        loads = layouts.room_costs[:, : layouts.cap.max(initial=0) + 2]
        fewest_days = int(layouts.days.min(initial=DAYS_A_WEEK))
        cheapest = np.minimum.accumulate(loads + self._bonus_costs(1, fewest_days), axis=2) * (1 - _TIE_BREAK)
        # A huge cost stands for an infinite one, so that it can be interpolated.
        return np.minimum(np.concatenate([np.full((*loads.shape[:2], 1), np.inf), cheapest], axis=2), 1e200)

    def least_costs(self, cases: Floats) -> Floats:
        """Lower bounds a working day, for cases a shift whose last axis is the layouts."""
        layouts, bounds = self.layouts, self._least_room_costs
        loads = cases / layouts.rooms
        whole = loads.astype(int)
        below, above = (bounds[layouts.pool, whole + more, layouts.highest + 1] for more in (0, 1))
        costs = layouts.rooms * (below + (loads - whole) * (above - below)) + self.limits.overhead * (1 - _TIE_BREAK)
        return np.where(below < 1e100, costs * layouts.shifts_a_day, np.inf)

    @cached_property
    def least_cost_a_case(self) -> float:
        """A lower bound on what any such shift pays for one case of the spill."""
        layouts, bounds = self.layouts, self._least_room_costs[:, 1:]
        a_case = np.minimum.accumulate(bounds / np.arange(1, bounds.shape[1] + 1)[:, None], axis=1)
        each = a_case[layouts.pool, layouts.cap - 1, layouts.highest + 1]
        each += self.limits.overhead * (1 - _TIE_BREAK) / layouts.most_cases
        least = float((each * layouts.shifts_a_day / layouts.spill_a_case).min(initial=np.inf))
        return least if least < 1e100 else math.inf

    def price(self, layout: int, cases: float, ceiling: float) -> Priced | None:
        """None unless it costs less than `ceiling` a working day. Only as much is computed as it takes to tell."""
        layouts = self.layouts
        quote, shifts = layouts.quote(layout, cases), float(layouts.shifts_a_day[layout])
        others = self._bonus_costs(int(layouts.rooms[layout]), int(layouts.days[layout])) + self.limits.overhead
        while (end := layouts.highest[layout] + 1) > 0:
            # Read before the costs, in case another thread is settling the same quote.
            exact = quote.exact.copy()
            scores = ((quote.costs + others) * self._preference)[:end]
            promise = int(scores.argmin())
            if (cost := float(scores[promise]) * shifts) >= ceiling:
                break
            if exact[promise]:
                return Priced(cost, layout, cases, quote, promise)
            layouts.settle(layout, cases, quote, promise)
        return None

    def staffed(self, priced: Priced) -> StaffedShift:
        layouts, layout = self.layouts, priced.layout
        rooms, days = int(layouts.rooms[layout]), int(layouts.days[layout])
        return StaffedShift(
            layouts.shift(layout, priced.cases, priced.quote, priced.promise),
            self.terms.staffing(rooms, self.limits.rota_days(days)),
            float(self._bonus_costs(rooms, days)[priced.promise]),
            self.limits.overhead,
            priced.cases * float(layouts.spill_a_case[layout]),
        )
