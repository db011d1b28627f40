"""An evening shift: rooms that are taken over from the day lists, for one pool of cases."""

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
from orcap_app.planning.rooms.handover import Handover, always_free_by, handover
from orcap_app.planning.rooms.staffing import staff
from orcap_app.planning.rooms.timetable import Timetables
from orcap_app.planning.rooms.timetable_exact import Occupied, exact_timetables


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
    """What every evening of one hospital has in common."""

    hospital: Hospital
    rule: HandoverRule
    day_ends: DayEnds | None
    earliest_start: float
    shortest_minutes: float
    pay_premium: float

    def handover(self, rooms: int) -> Handover:
        free = handover(self.hospital, self.rule, self.day_ends, 1 if self.rule == "own" else rooms)
        # All that never hold an evening up are the same one, so that their evenings share timetables.
        return always_free_by(self.earliest_start) if free.latest <= self.earliest_start else free

    @cached_property
    def paid(self) -> Hospital:
        """The hospital at the evening's hourly rates."""
        rates = ("regular_cost_per_hour", "overtime_premium_per_hour")
        return self.hospital.model_copy(
            update={key: getattr(self.hospital, key) * (1 + self.pay_premium) for key in rates}
        )


@lru_cache(maxsize=24)
def _timetables(
    length: Duration, first: Duration, free: Handover, earliest: float, promises: tuple[float, ...], cases: int
) -> tuple[Floats, Timetables, Floats]:
    """The first scheduled start t1, the timetable from then on, and the finish, for each promise."""
    levels = np.array(promises)
    opens = np.maximum(free.quantile(levels), earliest)
    occupied = Occupied(lambda minutes: free.survival(opens[:, None] + minutes), max(free.latest - opens.min(), 0))
    timetables = exact_timetables(length, first, levels, cases, occupied)
    return opens, timetables, opens + timetables.last_ends_by(HOME_IN_TIME)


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
    def wait_days(self) -> float:
        return queue.exact_wait(self.cases_per_shift, self.rooms * self.cases_per_room)

    def timetables(self, promises: tuple[float, ...]) -> tuple[Floats, Timetables, Floats]:
        rules = self.rules
        first, free = first_start(rules.hospital), rules.handover(self.rooms)
        return _timetables(self.length, first, free, rules.earliest_start, promises, self.cases_per_room)

    def frontier(self, promises: tuple[float, ...]) -> Frontier:
        """The evening as a suite of its own. Pay runs from the first scheduled start."""
        own = {"rooms": self.rooms, "cases_per_room": self.cases_per_room, "arrivals_per_day": self.cases_per_shift}
        suite, timetables = self.rules.paid.model_copy(update=own), self.timetables(promises)[1]
        loads = [queue.room_load(self.cases_per_shift, self.rooms, self.cases_per_room)]
        staffing = staff(suite, timetables, loads, self.rules.shortest_minutes)
        waits = np.array([self.wait_days])
        return Frontier(suite, (self.cases_per_room,), np.array(promises), waits, loads, timetables, staffing)

    def at(self, promise: float) -> "Shift":
        finish, cost = self.timetables((promise,))[2][0], self.frontier((promise,)).cost_per_day[0, 0]
        return Shift(self, promise, float(finish), float(cost), (promise,))


@dataclass(frozen=True)
class Shift:
    """A shape at one promise. Times are minutes after midnight."""

    shape: Shape
    reliability: float
    finish: float
    """When a full room has ended on nine evenings in ten."""
    staffing_cost: float
    computed_with: tuple[float, ...]
    """The promises that were computed together, and so shared a grid."""

    @property
    def starts(self) -> Floats:
        opens, timetables, _ = self.shape.timetables(self.computed_with)
        column = self.computed_with.index(self.reliability)
        return np.asarray(opens[column] + timetables.starts[column])

    @property
    def opens(self) -> float:
        return float(self.starts[0])

    @property
    def room_free(self) -> float:
        """The chance that the first case finds its room free."""
        return 1 - float(self.shape.rules.handover(self.shape.rooms).survival(np.array(self.opens)))

    @cached_property
    def day(self) -> Day:
        frontier, mean = self.shape.frontier(self.computed_with), float(self.shape.length.excess(np.zeros(1))[0])
        return day_of(frontier, self.computed_with.index(self.reliability), mean, self.opens)
