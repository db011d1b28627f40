"""The efficient frontier of wait, reliability and profit (sections 3 to 6.1), and program EF."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import repeat
from typing import NamedTuple

import numpy as np

from orcap_app.errors import InputError
from orcap_app.planning.arrays import Flags, Floats
from orcap_app.planning.inputs import (
    HIGHEST_RELIABILITY,
    LOWEST_RELIABILITY,
    MINUTES_PER_DAY,
    MOST_CASES_PER_ROOM,
    Hospital,
    Method,
)
from orcap_app.planning.rooms import queue
from orcap_app.planning.rooms.durations import case_length, first_start
from orcap_app.planning.rooms.staffing import Staffing, staff
from orcap_app.planning.rooms.timetable import Timetables, delivered_reliability
from orcap_app.planning.rooms.timetable_exact import exact_timetables, follow_timetables
from orcap_app.planning.rooms.timetable_paper import paper_timetables

RELIABILITIES = tuple(percent / 100 for percent in range(1, 100))
MOST_RELIABILITIES = 1000
# Two points are alike on a measure within its noise, and one is better only by a clear margin. The margins are far
# wider than the noise, so that a tiny gain on one measure is never set against a tiny loss, taken for none, on another.
_WAIT_NOISE, _CLEAR_WAIT = 2e-9, 1e-6
"""In days."""
_COST_NOISE, _CLEAR_COST = 1e-9, 1e-7
"""As shares of the cost."""


class Point(NamedTuple):
    """One way to run the rooms. Money is for all rooms; minutes and chances are for one."""

    cases_per_room: int
    reliability: float
    wait_days: float
    room_load: tuple[float, ...]
    start_minutes: tuple[float, ...]
    day_minutes: float
    overtime_chance: float
    overtime_minutes: float
    cost_per_day: float
    profit_per_day: float
    efficient: bool
    fits_in_day: bool


@dataclass(frozen=True)
class Frontier:
    """Arrays have a row per number of cases a room and a column per reliability, both ascending."""

    hospital: Hospital
    cases: tuple[int, ...]
    reliabilities: Floats
    wait_days: Floats
    loads: list[Floats]
    timetables: Timetables
    staffing: Staffing

    @cached_property
    def cost_per_day(self) -> Floats:
        return self.hospital.rooms * self.staffing.cost

    @cached_property
    def profit_per_day(self) -> Floats:
        revenue = self.hospital.margin_per_case * self.hospital.arrivals_per_day
        return np.round(revenue - self.cost_per_day, 4)

    @cached_property
    def fits_in_day(self) -> Flags:
        """Whether the staffed hours, and a full room's expected last end, lie within 24 hours."""
        ends = self.timetables.mean_ends[:, np.array(self.cases) - 1].T
        return np.maximum(ends, self.staffing.day_minutes) <= MINUTES_PER_DAY

    @cached_property
    def efficient(self) -> Flags:
        """Whether no other point is as good on all three measures and clearly better on one."""
        cost, waits = self.cost_per_day, self.wait_days
        # By (cases, reliability): the least cost of being at least so reliable, and of being more so.
        as_reliable = np.minimum.accumulate(cost[:, ::-1], axis=1)[:, ::-1]
        more_reliable = np.column_stack([as_reliable[:, 1:], np.full(len(cost), np.inf)])
        beaten = np.zeros(cost.shape, bool)
        for row, wait in enumerate(waits):
            quicker, as_quick = waits < wait - _CLEAR_WAIT, waits <= wait + _WAIT_NOISE
            as_cheap, cheaper = cost[row] * (1 + _COST_NOISE), cost[row] * (1 - _CLEAR_COST)
            beaten[row] |= (as_reliable[quicker] <= as_cheap).any(axis=0)
            beaten[row] |= (more_reliable[as_quick] <= as_cheap).any(axis=0)
            beaten[row] |= (as_reliable[as_quick] < cheaper).any(axis=0)
        return ~beaten

    def _points(self, row: int, columns: slice) -> Iterator[Point]:
        cases, staffing = self.cases[row], self.staffing
        measures = (
            staffing.day_minutes,
            staffing.overtime_chance,
            staffing.overtime_minutes,
            self.cost_per_day,
            self.profit_per_day,
            self.efficient,
            self.fits_in_day,
        )
        return map(
            Point,
            repeat(cases),
            self.reliabilities[columns].tolist(),
            repeat(float(self.wait_days[row])),
            repeat(tuple(self.loads[row].tolist())),
            map(tuple, self.timetables.starts[columns, :cases].tolist()),
            *(measure[row, columns].tolist() for measure in measures),
        )

    def point(self, row: int, column: int) -> Point:
        return next(self._points(row, slice(column, None)))

    def points(self) -> list[Point]:
        return [point for row in range(len(self.cases)) for point in self._points(row, slice(None))]

    def best(self, longest_wait_days: float, least_reliability: float) -> Point | None:
        """Program EF: the most profitable plan within both limits that fits in a day."""
        allowed = np.outer(self.wait_days <= longest_wait_days, self.reliabilities >= least_reliability - 1e-12)
        allowed &= self.fits_in_day
        if not allowed.any():
            return None
        cost = np.where(allowed, self.cost_per_day, np.inf)
        rows, columns = np.nonzero(cost <= cost.min() * (1 + _COST_NOISE))
        choice = np.lexsort((rows, -columns))[0]
        return self.point(int(rows[choice]), int(columns[choice]))

    def delivered(self, row: int) -> Floats:
        """The reliability that these timetables reach with the hospital's true case lengths."""
        starts = self.timetables.starts[:, : self.cases[row]]
        real = follow_timetables(case_length(self.hospital), first_start(self.hospital), starts)
        return delivered_reliability(real.on_time, self.loads[row])


def stable_cases(hospital: Hospital) -> tuple[int, ...]:
    """The six smallest numbers of cases a room that give a steady state."""
    least = queue.fewest(hospital.arrivals_per_day, hospital.rooms)
    if least > MOST_CASES_PER_ROOM:
        queue.require_steady_state(hospital.arrivals_per_day, hospital.rooms, hospital.cases_per_room)
    return tuple(range(least, min(least + 5, MOST_CASES_PER_ROOM) + 1))


def _check(hospital: Hospital, cases: Sequence[int], reliabilities: Sequence[float]) -> None:
    if not cases or not 0 < len(reliabilities) <= MOST_RELIABILITIES:
        raise InputError(f"Give at least one number of cases, and 1 to {MOST_RELIABILITIES} reliabilities.")
    for count in cases:
        if not 1 <= count <= MOST_CASES_PER_ROOM:
            raise InputError(f"Cases a room must be from 1 to {MOST_CASES_PER_ROOM}, not {count}.")
        queue.require_steady_state(hospital.arrivals_per_day, hospital.rooms, count)
    for reliability in reliabilities:
        if not LOWEST_RELIABILITY - 1e-9 <= reliability <= HIGHEST_RELIABILITY + 1e-9:
            raise InputError(
                f"Reliability must be from {LOWEST_RELIABILITY} to {HIGHEST_RELIABILITY}, not {reliability:g}: "
                "it is a share, and certainty would need endless buffers."
            )


@lru_cache(maxsize=6)
def compute_frontier(
    hospital: Hospital,
    method: Method = "exact",
    cases: tuple[int, ...] | None = None,
    reliabilities: tuple[float, ...] = RELIABILITIES,
) -> Frontier:
    cases = tuple(sorted(set(stable_cases(hospital) if cases is None else cases)))
    _check(hospital, cases, reliabilities)
    levels = np.unique(reliabilities)
    timetables: Timetables
    if method == "exact":
        timetables = exact_timetables(case_length(hospital), first_start(hospital), levels, cases[-1])
    else:
        timetables = paper_timetables(hospital, levels, cases[-1])
    wait = queue.exact_wait if method == "exact" else queue.paper_wait
    arrivals, rooms = hospital.arrivals_per_day, hospital.rooms
    waits = np.round([wait(arrivals, rooms * count) for count in cases], 9)
    loads = [queue.room_load(arrivals, rooms, count) for count in cases]
    return Frontier(hospital, cases, levels, waits, loads, timetables, staff(hospital, timetables, loads))
