"""Lower bounds on a shift's cost and finish that need no timetable. They let the search compute only a few."""

from functools import lru_cache

import numpy as np

from orcap_app.planning.arrays import Floats, Ints
from orcap_app.planning.inputs import MOST_CASES_PER_ROOM
from orcap_app.planning.rooms.day import HOME_IN_TIME
from orcap_app.planning.rooms.durations import Duration, first_start
from orcap_app.planning.rooms.handover import Handover, list_end
from orcap_app.planning.rooms.shift import ShiftRules
from orcap_app.planning.rooms.staffing import room_cost
from orcap_app.planning.rooms.timetable_exact import exact_timetables, rounded_up

# The grid's own error must not lift a bound above the figure that it bounds.
SPARE_MINUTES, _SPARE_SHARE = 1.0, 0.002


@lru_cache(maxsize=64)
def least_room_costs(rules: ShiftRules, length: Duration, promises: tuple[float, ...]) -> Floats:
    """For a room that is known to have 0, 1, 2... cases, by (cases, promise). It is convex in the cases.

    Each start is at least the π-quantile of a case after the one before, and on average at least its mean. Cost is
    convex in a room's end, so by Jensen's inequality a last case that always began at that time would cost no more.
    """
    paid, shortest, levels = rules.paid, rules.shortest_minutes, np.array(promises)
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


def least_lengths(length: Duration, caps: Ints, promises: Floats) -> Floats:
    """From the first start to the finish, by (cap, promise): by the slots, or else by Cantelli's inequality."""
    slotted = (caps[:, None] - 1) * length.quantile(promises) + length.quantile(np.array(HOME_IN_TIME))
    return np.maximum(slotted, (caps * length.mean - np.sqrt(caps) * length.sd / 3)[:, None]) - SPARE_MINUTES


@lru_cache(maxsize=1024)
def first_starts(free: Handover, earliest: float, slot: int, promises: tuple[float, ...]) -> Floats:
    """These are exact."""
    return rounded_up(np.maximum(free.quantile(np.array(promises)), earliest), slot)
