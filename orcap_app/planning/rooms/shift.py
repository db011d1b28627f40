"""An extra shift of any kind: so many rooms for one pool of cases."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from orcap_app.errors import InputError
from orcap_app.planning.arrays import Floats
from orcap_app.planning.inputs import DayEnds, HandoverRule, Hospital, Pool
from orcap_app.planning.rooms import queue
from orcap_app.planning.rooms.day import HOME_IN_TIME, Day, day_of
from orcap_app.planning.rooms.durations import LARGEST_VARIATION, Duration, duration, first_start
from orcap_app.planning.rooms.frontier import Frontier
from orcap_app.planning.rooms.handover import FullList, Handover, always_free_by, handover
from orcap_app.planning.rooms.staffing import staff
from orcap_app.planning.rooms.timetable import Timetables
from orcap_app.planning.rooms.timetable_exact import GridTimetables, Occupied, exact_timetables, rounded_up
from orcap_app.planning.sources import ShiftKind


@lru_cache(maxsize=32)
def pool_length(pool: Pool, hospital: Hospital) -> Duration:
    mean, sd = pool.case_mean_minutes, pool.case_sd_minutes
    if sd > LARGEST_VARIATION * mean:
        raise InputError(
            f"“{pool.name}”: the spread of case length (case_sd_minutes, {sd:g}) may be at most "
            f"{LARGEST_VARIATION} times its mean ({mean:g})."
        )
    if pool.case_sample_minutes:
        return duration("empirical", mean, sd, pool.case_sample_minutes, pool.logged_cases)
    return duration(hospital.case_distribution, mean, sd, hospital.case_sample_minutes)


@dataclass(frozen=True)
class ShiftRules:
    """What all of a hospital's shifts of one kind have in common."""

    kind: ShiftKind
    hospital: Hospital
    rule: HandoverRule | None
    """None for a shift that follows no day list."""
    day_ends: DayEnds | None
    earliest_start: float
    shortest_minutes: float
    pay_premium: float
    slot_minutes: int
    full_list: FullList | None = None
    """What it waits for, where the day lists are booked by minutes."""

    @cached_property
    def _timing(self) -> Hospital:
        """Pay moves no handover, so it is kept out of the key under which those are kept."""
        return self.hospital.model_copy(update={"regular_cost_per_hour": 1, "overtime_premium_per_hour": 1})

    def handover(self, rooms: int) -> Handover:
        waits_for = 1 if self.rule == "own" else rooms
        free = self.rule and handover(self._timing, self.rule, self.day_ends, waits_for, self.full_list)
        # All that never hold a shift up are the same one, so that their shifts share timetables.
        return free if free and free.latest > self.earliest_start else always_free_by(self.earliest_start)

    @cached_property
    def paid(self) -> Hospital:
        """The hospital at the shift's hourly rates."""
        rates = ("regular_cost_per_hour", "overtime_premium_per_hour")
        return self.hospital.model_copy(
            update={key: getattr(self.hospital, key) * (1 + self.pay_premium) for key in rates}
        )

    def timetables(self, pool: Pool, rooms: int, promises: tuple[float, ...], cases: int) -> "ShiftTimetables":
        length, first = pool_length(pool, self._timing), first_start(self.hospital)
        return _timetables(length, first, self.handover(rooms), self.earliest_start, self.slot_minutes, promises, cases)


class ShiftTimetables:
    """For several promises, and every cap up to the longest list. Times are minutes after midnight."""

    def __init__(self, opens: Floats, longest: GridTimetables) -> None:
        self.opens = opens
        """t1, the first scheduled start, from which the timetables count."""
        self._by_cap = [longest.first(cap) for cap in range(1, longest.starts.shape[1] + 1)]
        self.finishes = np.array([opens + each.last_ends_by(HOME_IN_TIME) for each in self._by_cap])
        """By (cap − 1, promise)."""

    def of(self, cap: int) -> Timetables:
        return self._by_cap[cap - 1]


@lru_cache(maxsize=40)
def _timetables(
    length: Duration,
    first: Duration,
    free: Handover,
    earliest: float,
    slot: int,
    promises: tuple[float, ...],
    cases: int,
) -> ShiftTimetables:
    levels = np.array(promises)
    opens = rounded_up(np.maximum(free.quantile(levels), earliest), slot)
    occupied = Occupied(lambda minutes: free.survival(opens[:, None] + minutes), max(free.latest - opens.min(), 0))
    return ShiftTimetables(opens, exact_timetables(length, first, levels, cases, occupied, slot))


@dataclass(frozen=True)
class Shape:
    """e `rooms` with a cap of k `cases_per_room`, for `cases_per_shift` of one pool."""

    rules: ShiftRules
    pool: Pool
    rooms: int
    cases_per_room: int
    cases_per_shift: float

    @property
    def length(self) -> Duration:
        return pool_length(self.pool, self.rules.hospital)

    @property
    def wait_shifts(self) -> float:
        return queue.exact_wait(self.cases_per_shift, self.rooms * self.cases_per_room)

    def timetables(self, promises: tuple[float, ...], longest_list: int = 0) -> ShiftTimetables:
        return self.rules.timetables(self.pool, self.rooms, promises, max(longest_list, self.cases_per_room))

    def frontier(self, promises: tuple[float, ...], longest_list: int = 0) -> Frontier:
        """The shift as a suite of its own. Pay runs from the first scheduled start."""
        own = {"rooms": self.rooms, "cases_per_room": self.cases_per_room, "arrivals_per_day": self.cases_per_shift}
        suite = self.rules.paid.model_copy(update=own)
        timetables = self.timetables(promises, longest_list).of(self.cases_per_room)
        loads = [queue.room_load(self.cases_per_shift, self.rooms, self.cases_per_room)]
        staffing = staff(suite, timetables, loads, self.rules.shortest_minutes)
        waits = np.array([self.wait_shifts])
        return Frontier(suite, (self.cases_per_room,), np.array(promises), waits, loads, timetables, staffing)

    def at(self, promise: float, days: tuple[str, ...]) -> "Shift":
        finish, cost = self.timetables((promise,)).finishes[-1, 0], self.frontier((promise,)).cost_per_day[0, 0]
        return Shift(self, days, promise, float(finish), float(cost), (promise,))


@dataclass(frozen=True)
class Shift:
    """A shape at one promise, on some days of the week. Times are minutes after midnight."""

    shape: Shape
    days: tuple[str, ...]
    reliability: float
    finish: float
    """When a full room has ended on nine shifts in ten."""
    staffing_cost: float
    computed_with: tuple[float, ...]
    """The promises that were computed together, and so shared a grid. So did the caps up to `longest_list`."""
    longest_list: int = 0

    @property
    def kind(self) -> ShiftKind:
        return self.shape.rules.kind

    @property
    def rooms(self) -> int:
        return self.shape.rooms

    @property
    def a_week(self) -> int:
        return len(self.days)

    @cached_property
    def starts(self) -> Floats:
        tables = self.shape.timetables(self.computed_with, self.longest_list)
        column = self.computed_with.index(self.reliability)
        return np.asarray(tables.opens[column] + tables.of(self.shape.cases_per_room).starts[column])

    @property
    def opens(self) -> float:
        return float(self.starts[0])

    @property
    def home_by(self) -> float:
        """The finish as it is promised: to the minute, and then up to five minutes if the starts are round."""
        return float(rounded_up(np.round(self.finish), min(self.shape.rules.slot_minutes, 5)))

    @cached_property
    def day(self) -> Day:
        frontier = self.shape.frontier(self.computed_with, self.longest_list)
        mean = float(self.shape.length.excess(np.zeros(1))[0])
        return day_of(frontier, self.computed_with.index(self.reliability), mean, self.opens)
