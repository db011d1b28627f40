"""Every way to lay out one kind of shift, and what its rooms cost to staff. Nothing here depends on the staff's terms.

A layout is a pool of cases, a number of days a week, a number of rooms, and a cap on the cases in each room.
Costs begin as lower bounds, and a layout is taken to end in time until it is known not to. A timetable is computed
only when a search asks for it, and whatever it shows is kept. So resamples and other years use the same work.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from orcap_app.planning.arrays import Flags, Floats, Ints
from orcap_app.planning.expansion.week.bounds import SPARE_MINUTES, first_starts, list_bounds
from orcap_app.planning.expansion.week.limits import ShiftLimits
from orcap_app.planning.inputs import MINUTES_PER_DAY
from orcap_app.planning.rooms import queue
from orcap_app.planning.rooms.shift import Shape, Shift

# Promises are computed this many at a time: about as quick as one, and most searches stay among the highest.
_BLOCK = 25
_QUOTES_KEPT = 20_000


@dataclass(frozen=True)
class Quote:
    """What is known so far of one layout with so many cases a shift. Each array has an entry per promise."""

    costs: Floats
    """Of staffing all its rooms for a shift; infinite where it ends too late."""
    finishes: Floats
    exact: Flags
    """Elsewhere the cost is a lower bound, and the finish is not known."""


@lru_cache(maxsize=4096)
def _cost_and_finish(shape: Shape, promises: tuple[float, ...], longest_list: int) -> tuple[Floats, Floats]:
    """The finishes are by (cap − 1, promise). They outlive a table, since another latest finish changes neither."""
    return shape.frontier(promises, longest_list).cost_per_day[0], shape.timetables(promises, longest_list).finishes


class Layouts:
    """Arrays have an entry per layout: a pool, d days a week, e rooms and a cap of k.

    An argument named `layout`, `pool` or `promise` is an index into these arrays, the pools or the promises.
    No layout is larger than `largest_spill` could need, and a fixed `rooms` or `cap` is the only one allowed.
    """

    def __init__(
        self, limits: ShiftLimits, largest_spill: float, promises: tuple[float, ...], rooms: int | None, cap: int | None
    ) -> None:
        self.limits, self.promises, self._promises = limits, np.array(promises), promises
        hospital, permitted = limits.rules.hospital, len(limits.days)
        self._rules = {count: limits.rules_on(count) for count in range(1, permitted + 1)}
        self._bounds = [list_bounds(limits.rules, pool, limits.latest_finish, promises) for pool in limits.pools]
        self.room_costs = np.full((len(self._bounds), max(len(b.costs) for b in self._bounds), len(promises)), np.inf)
        """Lower bounds, by (pool, cases in the room, promise)."""
        for pool, bounds in enumerate(self._bounds):
            self.room_costs[pool, : len(bounds.costs)] = bounds.costs
        day_counts = [permitted] if limits.every_day else range(1, permitted + 1)
        groups = [
            self._of_pool(pool, days, largest_spill, rooms, cap)
            for pool in range(len(limits.pools))
            for days in day_counts
        ]
        self.pool, self.days, self.rooms, self.cap, self.highest = np.concatenate(groups, axis=1)
        """`highest` is the place of the last promise at which a layout may end in time, or −1."""
        self._first_highest = self.highest.copy()
        means = np.array([pool.case_mean_minutes for pool in limits.pools])
        self.shifts_a_day = self.days / len(limits.weekdays)
        self.spill_a_case = self.shifts_a_day * means[self.pool] / hospital.case_mean_minutes
        """What one more case on every shift takes of the spill, which is in cases of today's mix a working day."""
        self.part_of_demand = np.array([limits.part_of_demand(pool) for pool in limits.pools])[self.pool]
        places = np.array([self.rooms * self.cap, self.rooms * (self.cap - 1) * (cap is None)])
        self.most_cases, self.fewest_cases = queue.most_arrivals(places, limits.longest_wait)
        """A shift with no more than the fewest could have a lower cap, which ends sooner and is more even."""
        self._quotes: dict[tuple[int, float], Quote] = {}
        self._timetabled: set[object] = set()

    def _of_pool(
        self, pool: int, days: int, largest_spill: float, fixed_rooms: int | None, fixed_cap: int | None
    ) -> Ints:
        """The layouts of one pool on so many days. The rows are their pool, days, rooms, cap and `highest`."""
        limits, rules, mean = self.limits, self._rules[days], self.limits.pools[pool].case_mean_minutes
        cases = largest_spill * len(limits.weekdays) / days * rules.hospital.case_mean_minutes / mean
        # Both terms exceed the spare places that the longest wait needs: one for a full queue, one for a slack one.
        places = math.ceil(cases + min(0.6 / (limits.longest_wait - 0.5), 4 * math.sqrt(cases) + 8))
        rooms = np.array([fixed_rooms]) if fixed_rooms else np.arange(1, places + 1)
        rooms = rooms[rooms <= limits.most_rooms]
        least_minutes = self._bounds[pool].minutes
        caps = np.arange(1, min(int(MINUTES_PER_DAY / mean) + 2, len(least_minutes)))
        caps = caps[caps == fixed_cap] if fixed_cap else caps
        opens = [
            first_starts(rules.handover(count), rules.earliest_start, rules.slot_minutes, self._promises)
            for count in rooms.tolist()
        ]
        finishes = np.reshape(opens, (len(rooms), 1, len(self.promises))) + least_minutes[caps]
        highest = (finishes <= limits.latest_finish).sum(axis=2) - 1
        e, k = np.meshgrid(rooms, caps, indexing="ij")
        kept = (highest >= 0) & (e * k <= limits.most_cases) & (bool(fixed_cap) | (e * (k - 1) < places))
        return np.array([np.full(kept.sum(), pool), np.full(kept.sum(), days), e[kept], k[kept], highest[kept]], int)

    def quote(self, layout: int, cases: float) -> Quote:
        """What is known of this layout with so many cases. At first that is only a lower bound on its cost."""
        if (quote := self._quotes.get((layout, cases))) is None:
            if len(self._quotes) > _QUOTES_KEPT:
                self._quotes.clear()
            rooms, bounds = self.rooms[layout], self.room_costs[self.pool[layout]]
            whole, part = divmod(cases / rooms, 1)
            costs = rooms * ((1 - part) * bounds[int(whole)] + part * bounds[int(whole) + 1])
            quote = Quote(costs, np.full(len(costs), np.nan), np.zeros(len(costs), bool))
            self._quotes[layout, cases] = quote
        return quote

    def _shape(self, layout: int, cases: float) -> Shape:
        pool, rules = self.limits.pools[self.pool[layout]], self._rules[self.days[layout]]
        return Shape(rules, pool, int(self.rooms[layout]), int(self.cap[layout]), cases)

    def _block(self, promise: int) -> slice:
        """The promises that are computed together with this one. Blocks are counted down from the highest."""
        end = len(self._promises) - (len(self._promises) - 1 - promise) // _BLOCK * _BLOCK
        return slice(max(end - _BLOCK, 0), end)

    def _longest_list(self, layout: int, block: slice) -> int:
        """One timetable serves every cap of a pool that might end in time."""
        return int(self.cap[(self.pool == self.pool[layout]) & (self._first_highest >= block.start)].max())

    def settle(self, layout: int, cases: float, quote: Quote, promise: int) -> None:
        """Fills in the quote at this promise and its neighbours, or else lowers `highest` if the layout ends late."""
        shape, block = self._shape(layout, cases), self._block(promise)
        promises, longest, latest = self._promises[block], self._longest_list(layout, block), self.limits.latest_finish
        if (key := (self.pool[layout], self.days[layout], shape.rooms, block.start)) not in self._timetabled:
            self._rule_out_late(layout, block, shape.timetables(promises, longest).finishes)
            self._timetabled.add(key)
            if self.highest[layout] < promise:
                return
        costs, finishes = _cost_and_finish(shape, promises, longest)
        quote.finishes[block] = finishes[shape.cases_per_room - 1]
        quote.costs[block] = np.where(quote.finishes[block] <= latest + 1e-6, costs, np.inf)
        quote.exact[block] = True

    def _rule_out_late(self, layout: int, block: slice, finishes: Floats) -> None:
        """Lowers `highest` for every layout that these finishes show to end too late.

        A higher promise, a higher cap or a later handover can only finish later.
        """
        alike = (self.pool == self.pool[layout]) & (self.days == self.days[layout])
        if self.limits.rules.rule == "any":
            alike &= self.rooms >= self.rooms[layout]
        spare = np.where(self.rooms[alike] == self.rooms[layout], 1e-6, SPARE_MINUTES)
        own = finishes[np.minimum(self.cap[alike], len(finishes)) - 1]
        in_time = own <= self.limits.latest_finish + spare[:, None]
        last = np.where(in_time[:, ::-1].any(axis=1), len(own.T) - np.argmax(in_time[:, ::-1], axis=1), 0)
        highest = np.where(in_time[:, -1], len(self.promises), block.start + last) - 1
        self.highest[alike] = np.minimum(self.highest[alike], highest)

    def shift(self, layout: int, cases: float, quote: Quote, promise: int) -> Shift:
        block = self._block(promise)
        return Shift(
            self._shape(layout, cases),
            self.limits.first_days(int(self.days[layout])),
            self._promises[promise],
            float(quote.finishes[promise]),
            float(quote.costs[promise]),
            self._promises[block],
            self._longest_list(layout, block),
        )
