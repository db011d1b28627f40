"""Every evening that could take one spill of cases, searched best first.

There is a row for each pool and number of rooms, and a column for each promise. Costs and finishes begin as lower
bounds that need no timetable. Whenever the best cell is still a bound, its timetable is computed, until the best cell
is an exact one. So the answer is that of a full search, though few timetables are ever made. Nothing here depends on
the staff or on the latest finish, so resamples and later finishes use the same table.
"""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from orcap_app.planning.arrays import Floats, Ints
from orcap_app.planning.inputs import MINUTES_PER_DAY, MOST_CASES_PER_ROOM, Pool
from orcap_app.planning.rooms import queue
from orcap_app.planning.rooms.day import HOME_IN_TIME
from orcap_app.planning.rooms.durations import Duration, first_start
from orcap_app.planning.rooms.handover import list_end
from orcap_app.planning.rooms.shift import Shape, Shift, ShiftRules, pool_length
from orcap_app.planning.rooms.staffing import room_cost
from orcap_app.planning.rooms.timetable_exact import exact_timetables

# Promises are computed this many at a time: about as quick as one, and most searches stay among the highest.
_BLOCK = 25
# The grid's own error must not lift a bound above the figure that it bounds.
_SPARE_MINUTES, _SPARE_SHARE = 1.0, 0.002


@lru_cache(maxsize=64)
def _least_room_costs(setting: ShiftRules, length: Duration, promises: tuple[float, ...]) -> Floats:
    """For a room that is known to have 0, 1, 2... cases, by (cases, promise). It is convex in the cases.

    Each start is at least the π-quantile of a case after the one before, and on average at least its mean. Cost is
    convex in a room's end, so by Jensen's inequality a last case that always began at that time would cost no more.
    """
    paid, shortest, levels = setting.paid, setting.shortest_minutes, np.array(promises)
    first = first_start(paid)
    mean, delay = length.excess(np.zeros(1)), first.excess(np.zeros(1))
    slots = np.maximum(length.quantile(levels), mean)
    second = np.maximum(list_end(exact_timetables(length, first, levels[:1], 1)).quantile(levels), mean + delay)
    cases = np.arange(MOST_CASES_PER_ROOM + 2)[:, None]
    last_start = np.minimum(second - slots, delay) + (cases - 1) * slots
    premium = paid.overtime_premium_per_hour
    staffed = np.maximum(
        last_start + length.quantile(np.array(premium / (paid.regular_cost_per_hour + premium))), shortest
    )
    # The second term is what that formula wrongly charges an empty room.
    overtime = length.excess(staffed - last_start) - length.excess(staffed[0] - last_start[0])
    worked = room_cost(paid, np.maximum(cases * mean, shortest), np.zeros(1))
    return np.maximum(
        room_cost(paid, staffed, overtime) - room_cost(paid, staffed[0] - shortest, np.zeros(1)), worked
    ) * (1 - _SPARE_SHARE)


def _least_costs(setting: ShiftRules, length: Duration, loads: Floats, promises: tuple[float, ...]) -> Floats:
    """For a room with these mean loads, by (load, promise)."""
    costs, whole = _least_room_costs(setting, length, promises), loads.astype(int)
    return costs[whole] + (loads - whole)[:, None] * (costs[whole + 1] - costs[whole])


def _least_lengths(length: Duration, caps: Ints, promises: Floats) -> Floats:
    """From the first start to the finish, by (cap, promise): by the slots, or else by Cantelli's inequality."""
    slotted = (caps[:, None] - 1) * length.quantile(promises) + length.quantile(np.array(HOME_IN_TIME))
    return np.maximum(slotted, (caps * length.mean - np.sqrt(caps) * length.sd / 3)[:, None]) - _SPARE_MINUTES


@lru_cache(maxsize=1024)
def _opens(setting: ShiftRules, promises: tuple[float, ...], rooms: int) -> Floats:
    return np.maximum(setting.handover(rooms).quantile(np.array(promises)), setting.earliest_start)


def _shapes(
    setting: ShiftRules, pool: Pool, cases: float, longest_wait: float, fixed: tuple[int | None, int | None]
) -> list[Shape]:
    """For each number of rooms, the least cap that keeps the wait. A higher one finishes later, and is less even."""
    places, (rooms, cap) = queue.least_capacity(cases, longest_wait), fixed
    highest = min(int(MINUTES_PER_DAY / pool.case_mean_minutes) + 1, MOST_CASES_PER_ROOM)
    counts = [rooms] if rooms else range(1, places + 1)
    found = ((count, cap or -(-places // count)) for count in counts if count <= setting.hospital.rooms)
    return [Shape(setting, pool, e, k, cases) for e, k in found if e * k >= places and k <= highest]


class Candidates:
    """`arrivals` are the cases a day that each pool would send. `fixed` holds the rooms and the cap, where they are."""

    def __init__(
        self,
        setting: ShiftRules,
        arrivals: tuple[tuple[Pool, float], ...],
        longest_wait_days: float,
        promises: tuple[float, ...],
        fixed: tuple[int | None, int | None],
    ) -> None:
        self.promises, self._promises = np.array(promises), promises
        groups = [_shapes(setting, pool, cases, longest_wait_days, fixed) for pool, cases in arrivals]
        self.shapes = [shape for group in groups for shape in group]
        self.rooms = np.array([shape.rooms for shape in self.shapes], int)
        self._caps = np.array([shape.cases_per_room for shape in self.shapes], int)
        self._pools = np.repeat(np.arange(len(groups)), [len(group) for group in groups])
        self.costs, self.finishes = np.zeros((2, len(self.shapes), len(promises)))
        for index, (pool, cases) in enumerate(arrivals):
            own, length = self._pools == index, pool_length(pool, setting.hospital)
            self.costs[own] = self.rooms[own, None] * _least_costs(setting, length, cases / self.rooms[own], promises)
            self.finishes[own] = _least_lengths(length, self._caps[own], self.promises)
        counts, which = np.unique(self.rooms, return_inverse=True)
        opens = [_opens(setting, promises, rooms) for rooms in counts.tolist()]
        self.finishes += np.reshape(opens, (len(counts), len(promises)))[which]
        self._exact = np.zeros(self.costs.shape, bool)
        self._same_handover = setting.rule == "own"

    def _block(self, column: int) -> slice:
        end = len(self._promises) - (len(self._promises) - 1 - column) // _BLOCK * _BLOCK
        return slice(max(end - _BLOCK, 0), end)

    def _compute(self, row: int, block: slice) -> None:
        shape, promises = self.shapes[row], self._promises[block]
        finishes = shape.timetables(promises)[2]
        # A higher promise, a higher cap or a later handover can only finish later.
        later = (self._pools == self._pools[row]) & (self._caps >= shape.cases_per_room)
        later &= self._same_handover | (self.rooms >= shape.rooms)
        floor = np.pad(finishes, (0, len(self._promises) - block.stop), "edge") - _SPARE_MINUTES
        cells = later, slice(block.start, None)
        self.finishes[cells] = np.maximum(self.finishes[cells], np.where(self._exact[cells], 0, floor))
        self.finishes[row, block], self.costs[row, block] = finishes, shape.frontier(promises).cost_per_day[0]
        self._exact[row, block] = True

    def least(self, score: Callable[[], Floats]) -> Shift | None:
        """The evening with the lowest finite score, which must not fall when a cost or a finish rises."""
        while self.shapes:
            # Read before the scores, in case another thread is filling in the same table.
            exact, scores = self._exact.copy(), score()
            row, column = divmod(int(np.argmin(scores)), len(self._promises))
            if np.isinf(scores[row, column]):
                break
            block = self._block(column)
            if exact[row, column]:
                finish, cost = float(self.finishes[row, column]), float(self.costs[row, column])
                return Shift(self.shapes[row], self._promises[column], finish, cost, self._promises[block])
            self._compute(row, block)
        return None
