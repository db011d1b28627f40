"""H, the time at which an evening gets its rooms from the day lists, in minutes after midnight."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from scipy.special import bdtr, betaincinv

from orcap_app.planning.arrays import Floats
from orcap_app.planning.inputs import DayEnds, HandoverRule, Hospital, clock_minutes
from orcap_app.planning.rooms.day_lists import ListClock
from orcap_app.planning.rooms.durations import case_length, cautious, first_start
from orcap_app.planning.rooms.timetable import Timetables
from orcap_app.planning.rooms.timetable_exact import exact_timetables

_POINTS = 1000
_NEGLIGIBLE = 1e-6
_DAY_QUANTILES = 101
FEWEST_DAYS = 10
"""That a logged handover may rest on."""


@dataclass(frozen=True, eq=False)
class Handover:
    """The `rank`-th earliest of so many independent `lists`. Each has `ended` by `minutes` with that chance."""

    minutes: Floats
    ended: Floats
    rank: int = 1
    lists: int = 1

    @cached_property
    def _later(self) -> Floats:
        return 1 - self.ended if self.lists == 1 else bdtr(self.rank - 1, self.lists, self.ended)

    @cached_property
    def latest(self) -> float:
        return float(self.quantile(np.array(1 - _NEGLIGIBLE)))

    def survival(self, minutes: Floats) -> Floats:
        """P(H > minutes)."""
        return np.interp(minutes, self.minutes, self._later, left=1)

    def quantile(self, share: Floats) -> Floats:
        of_one = share if self.lists == 1 else betaincinv(self.rank, self.lists - self.rank + 1, share)
        return np.interp(of_one, self.ended, self.minutes)


class FullList(NamedTuple):
    """A full day list that is booked by minutes, and so has no cap."""

    clock: ListClock
    cases: float


@lru_cache(maxsize=4)
def day_timetable(hospital: Hospital) -> Timetables:
    """A full day list at today's reliability."""
    promise = np.array([hospital.current_reliability])
    return exact_timetables(case_length(hospital), first_start(hospital), promise, hospital.cases_per_room)


def list_end(day: Timetables, opens: float = 0) -> Handover:
    """The end of the last case of a single timetable."""
    minutes = np.linspace(day.starts[0, -1], day.latest, _POINTS)
    ended = np.maximum.accumulate(1 - day.still_running(minutes[:, None, None])[:, 0, -1])
    return Handover(opens + minutes, np.append(ended[:-1], 1))


@lru_cache(maxsize=4)
def _end_of_a_full_list(hospital: Hospital, by_hours: FullList | None) -> Handover:
    if by_hours is None:
        return list_end(day_timetable(hospital), clock_minutes(hospital.day_start))
    clock, cases = by_hours
    minutes = np.linspace(0, clock.timetable(cases).latest + clock.unplanned_minutes, 2 * _POINTS)
    ended = np.maximum.accumulate(1 - clock.still_running(minutes, cases))
    return Handover(clock.opens + minutes, np.append(ended[:-1], 1))


@lru_cache(maxsize=64)
def _logged(quantiles: tuple[float, ...], sample_size: int | None = None) -> Handover:
    return Handover(cautious(np.sort(quantiles), sample_size), np.linspace(0, 1, len(quantiles)))


def always_free_by(minutes: float) -> Handover:
    return _logged((minutes - 1, minutes - 1))


def free_times(days: Iterable[Sequence[float]], rule: HandoverRule, rooms: int) -> Floats:
    """From each day's ends: every room's, or when so many `rooms` were free. A room with no case is not counted on."""
    if rule == "own":
        return np.concatenate([np.array(ends) for ends in days])
    return np.array([sorted(ends)[min(rooms, len(ends)) - 1] for ends in days])


def on_days(logged: DayEnds | None, names: Collection[str]) -> DayEnds | None:
    """The ends on some days of the week; or on all, where the log has too few of those."""
    days = tuple(day for day in logged.days if day[0] in names) if logged else ()
    return logged.model_copy(update={"days": days}) if logged and len(days) >= FEWEST_DAYS else logged


def _from_log(logged: DayEnds, rule: HandoverRule, rooms: int) -> Handover:
    """The rooms of one day run late together, so it is the days that make the sample."""
    if not logged.days:
        ends = logged.own if rule == "own" else logged.earliest[min(rooms, len(logged.earliest)) - 1]
        return _logged(ends, logged.logged_days)
    free = free_times((ends for _, ends in logged.days), rule, rooms)
    # At Weibull's positions a new day falls below the π-quantile with chance π, however few days were seen.
    quantiles = np.quantile(free, np.linspace(0, 1, _DAY_QUANTILES), method="weibull")
    return _logged(tuple(np.round(quantiles, 1).tolist()), len(logged.days))


@lru_cache(maxsize=1024)
def handover(
    hospital: Hospital, rule: HandoverRule, logged: DayEnds | None, rooms: int, by_hours: FullList | None = None
) -> Handover:
    """For an evening of so many `rooms`: its own room's day list, or the last of the first rooms to come free."""
    if logged:
        return _from_log(logged, rule, rooms)
    own = _end_of_a_full_list(hospital, by_hours)
    return own if rule == "own" else replace(own, rank=min(rooms, hospital.rooms), lists=hospital.rooms)
