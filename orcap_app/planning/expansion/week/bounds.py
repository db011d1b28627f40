"""Lower bounds on a list's length and cost, from one timetable that serves every layout of a pool.

That timetable is for a room that is free from the start. Waiting for a day list can only make a list longer and dearer.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from orcap_app.planning.arrays import Floats
from orcap_app.planning.inputs import MOST_CASES_PER_ROOM, Pool
from orcap_app.planning.rooms.day import HOME_IN_TIME
from orcap_app.planning.rooms.durations import Duration, first_start
from orcap_app.planning.rooms.handover import Handover
from orcap_app.planning.rooms.shift import ShiftRules, pool_length
from orcap_app.planning.rooms.staffing import room_cost
from orcap_app.planning.rooms.timetable_exact import GridTimetables, Occupied, exact_timetables, rounded_up

# The grid's own error must not lift a bound above the figure that it bounds, nor tip a start into the next slot.
SPARE_MINUTES, _SPARE_SHARE, _SLOT_LEEWAY_MINUTES = 1.0, 0.002, 0.1


class ListBounds(NamedTuple):
    """Both arrays are by (cases in the room, promise), and begin with an empty room."""

    minutes: Floats
    """From the first start until the list has ended on nine shifts in ten."""
    costs: Floats
    """Of staffing the room. They are convex in the cases, so they also bound a room with so many on average."""


def _longest_list(length: Duration, minutes: float) -> int:
    """The most cases that could end within so many minutes on nine shifts in ten, by Cantelli's inequality."""
    caps = np.arange(1, MOST_CASES_PER_ROOM + 1)
    return int(caps[caps * length.mean - np.sqrt(caps) * length.sd / 3 <= minutes + SPARE_MINUTES].max(initial=1))


@lru_cache(maxsize=12)
def _in_a_free_room(
    length: Duration, first: Duration, slot: int, promises: tuple[float, ...], cases: int
) -> GridTimetables:
    # A room that is said never to be occupied gets the same grid as the shifts' own timetables.
    free = Occupied(lambda minutes: np.zeros((len(promises), len(minutes))), 0)
    return exact_timetables(length, first, np.array(promises), cases, free, slot, _SLOT_LEEWAY_MINUTES if slot else 0)


def _convex_below(costs: Floats) -> Floats:
    """Lowers each row to the lowest straight line between a row before it and a row after it."""
    lowered = costs.copy()
    for at in range(1, len(costs) - 1):
        before, after = np.arange(at)[:, None], np.arange(at + 1, len(costs))[None, :]
        along = ((at - before) / (after - before))[..., None]
        lowered[at] = np.minimum(costs[at], ((1 - along) * costs[before] + along * costs[after]).min(axis=(0, 1)))
    return lowered


@lru_cache(maxsize=64)
def _bounds(rules: ShiftRules, length: Duration, promises: tuple[float, ...], cases: int) -> ListBounds:
    paid, empty = rules.paid, np.zeros((1, len(promises)))
    timetables = _in_a_free_room(length, first_start(paid), rules.slot_minutes, promises, cases)
    lists = [timetables.first(cap) for cap in range(1, cases + 1)]
    # Each list is staffed as if its number of cases were known beforehand, which can only be cheaper.
    within_hours = paid.overtime_premium_per_hour / (paid.regular_cost_per_hour + paid.overtime_premium_per_hour)
    staffed = np.maximum([each.last_ends_by(within_hours) for each in lists], rules.shortest_minutes)
    costs = room_cost(paid, staffed, timetables.overrun(staffed.T).T)
    return ListBounds(
        np.vstack([empty, *(each.last_ends_by(HOME_IN_TIME) - SPARE_MINUTES for each in lists)]),
        _convex_below(np.vstack([room_cost(paid, rules.shortest_minutes, empty), costs])) * (1 - _SPARE_SHARE),
    )


def list_bounds(rules: ShiftRules, pool: Pool, latest_finish: float, promises: tuple[float, ...]) -> ListBounds:
    """The bounds for every list of this pool's cases that might end by the latest finish."""
    length = pool_length(pool, rules.hospital)
    # A lower promise bounds a higher one too. Below the top 25, few are ever the best, so every fifth will do.
    tried = (*promises[:-25:5], *promises[-25:])
    found = _bounds(rules, length, tried, _longest_list(length, latest_finish - rules.earliest_start))
    at_or_below = np.searchsorted(tried, promises, side="right") - 1
    return ListBounds(found.minutes[:, at_or_below], found.costs[:, at_or_below])


@lru_cache(maxsize=1024)
def first_starts(free: Handover, earliest: float, slot: int, promises: tuple[float, ...]) -> Floats:
    """The first scheduled start at each promise. This one is exact."""
    return rounded_up(np.maximum(free.quantile(np.array(promises)), earliest), slot)
