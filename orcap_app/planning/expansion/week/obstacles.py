"""Why no week can take a spill of cases, and the smallest change to each limit that would let one."""

import math
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from orcap_app.planning.expansion.contract.parties import Party
from orcap_app.planning.expansion.contract.program import refusers
from orcap_app.planning.expansion.contract.rota import short_of
from orcap_app.planning.expansion.contract.terms import Terms, WeekTerms
from orcap_app.planning.expansion.week.limits import ShiftLimits, limits_of, need_of
from orcap_app.planning.expansion.week.memory import MEMORY
from orcap_app.planning.expansion.week.search import Week
from orcap_app.planning.expansion.week.supply import Spill
from orcap_app.planning.inputs import MINUTES_PER_DAY, Scenario, clock_of
from orcap_app.planning.rooms.shift import Shift
from orcap_app.planning.sources import EVENING, KINDS, LONGER_LIST, ShiftKind

LATEST_FINISH_SUGGESTED = MINUTES_PER_DAY
_FINISH_STEP = 5
_LONGEST_WAIT_SUGGESTED = 10
_LOOSEST = {"need.handover": "any", "need.most_of_logged_pool": 1, "need.most_cases_per_shift": None}


@dataclass(frozen=True)
class Obstacle:
    """Each remedy would be enough alone. It is None where no reasonable change to that limit is."""

    refused_by: tuple[str, ...] = ()
    short_of: tuple[tuple[str, int, int], ...] = ()
    """Where there are too few staff: the name, the volunteers that the smallest shift needs, and the headcount."""
    finish: float | None = None
    finish_as_punctual: float | None = None
    """Both are the evening's, in minutes after midnight. The second would also keep today's reliability."""
    rooms: tuple[tuple[ShiftKind, int], ...] = ()
    """The rooms that a kind of shift would need, for each kind where more of them would do."""
    wait_shifts: float | None = None
    loosened: tuple[str, ...] = ()
    """The paths of the inputs in `_LOOSEST` that would do."""
    capped: bool = False
    """Whether lifting the most bonus that pay rules allow would do."""
    unfixed: bool = False
    """Whether leaving the promise, the bonuses, the rooms and the cap open would do."""


def _first(values: range, works: Callable[[int], object]) -> int | None:
    """The first value that works, where every later one then does."""
    if not values or not works(values[-1]):
        return None
    return values[bisect_left(values, True, hi=len(values) - 1, key=lambda value: bool(works(value)))]


@dataclass(frozen=True)
class Task:
    """A spill that has to be taken whole."""

    scenario: Scenario
    terms: WeekTerms
    spill: Spill
    kinds: tuple[ShiftKind, ...] = KINDS

    @property
    def limits(self) -> dict[ShiftKind, ShiftLimits]:
        return {kind: limits for kind, limits in limits_of(self.scenario).items() if kind in self.kinds}

    def week(self) -> Week | None:
        return MEMORY.search(self.scenario, self.terms, math.inf, self.spill.cases).cheapest(self.spill, self.kinds)

    def week_with(self, path: str, value: object) -> Week | None:
        """The cheapest week if one of the scenario's inputs had another value."""
        return replace(self, scenario=self.scenario.with_input(path, value)).week()

    def earliest_finish(self) -> int | None:
        now = int(self.limits[EVENING].latest_finish)
        later = range((now // _FINISH_STEP + 1) * _FINISH_STEP, LATEST_FINISH_SUGGESTED + 1, _FINISH_STEP)
        return _first(later, lambda finish: self.week_with("need.latest_finish", clock_of(finish)))

    def fewest_rooms(self, kind: ShiftKind, above: int) -> int | None:
        """For longer lists, these are lists a week."""
        hospital = self.scenario.hospital
        key, most = ("most_a_week", hospital.room_days) if kind == LONGER_LIST else ("most_rooms", hospital.rooms)
        return _first(range(above + 1, most + 1), lambda rooms: self.week_with(kind.path(key), rooms))

    def shortest_wait(self) -> float | None:
        tenths = range(math.floor(10 * need_of(self.scenario).longest_wait_days) + 1, 10 * _LONGEST_WAIT_SUGGESTED + 1)
        found = _first(tenths, lambda wait: self.week_with("need.longest_wait_days", wait / 10))
        return found and found / 10


def _opposition(task: Task) -> tuple[tuple[Party, ...], tuple[str, ...]]:
    """Staff stand in the way if a week would fit with nobody to win. Gives its people, and those who refuse it."""
    alone = replace(task, terms=task.terms.each(lambda terms: replace(terms, parties=(), unasked=())))
    if (week := alone.week()) is None:
        return (), ()
    if EVENING in week.shifts and any(party.goal for party in task.terms.of(EVENING).everyone(1, 1)):
        week = alone.week_with(EVENING.path("most_rooms"), alone.fewest_rooms(EVENING, above=0)) or week
    for kind, staffed in week.shifts.items():
        terms, limits, shift = task.terms.of(kind), task.limits[kind], staffed.shift
        promises, days = np.array(terms.promises), limits.rota_days(shift.a_week)
        if isinstance(shift, Shift) and terms.promised is None:
            promises = promises[shift.shape.timetables(terms.promises).finishes[-1] <= limits.latest_finish + 1e-6]
        if np.isinf(terms.bonus_costs(shift.rooms, days, promises)).all():
            parties = terms.everyone(shift.rooms, days)
            return parties, refusers(parties, promises - terms.today)
    return (), ()


def _uncapped(terms: Terms) -> Terms:
    return terms.each(lambda party: replace(party, most_bonus=None))


@lru_cache(maxsize=64)
def obstacle(task: Task) -> Obstacle:
    """Takes a task that no week can do, and tries loosening each limit in turn."""
    limits, terms, (parties, refused) = task.limits, task.terms, _opposition(task)
    weekdays = task.scenario.hospital.weekdays
    some_evenings = EVENING in limits and len(limits[EVENING].days) < len(weekdays)
    loosest = ({"need.evenings": weekdays} if some_evenings else {}) | _LOOSEST
    enough_rooms = ((kind, task.fewest_rooms(kind, above=own.most_rooms)) for kind, own in limits.items())
    as_punctual = replace(task, terms=terms.each(lambda each: replace(each, lowest_promise=each.today)))
    finish = task.earliest_finish() if EVENING in limits else None
    return Obstacle(
        refused_by=refused,
        short_of=short_of(parties),
        finish=finish,
        finish_as_punctual=finish and as_punctual.earliest_finish(),
        rooms=tuple((kind, rooms) for kind, rooms in enough_rooms if rooms),
        wait_shifts=task.shortest_wait(),
        loosened=tuple(path for path, value in loosest.items() if task.week_with(path, value)),
        capped=bool(refused) and replace(task, terms=terms.each(_uncapped)).week() is not None,
        unfixed=replace(task, terms=terms.free).week() is not None,
    )
