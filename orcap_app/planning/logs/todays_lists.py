"""Today's day lists as a log shows them. A list is one room on one working day, with an elective case in its hours."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from orcap_app.planning.arrays import Floats, Ints
from orcap_app.planning.inputs import MINUTES_PER_DAY, MOST_CASES_PER_ROOM, MOST_ROOMS
from orcap_app.planning.logs.case_log import CaseLog
from orcap_app.planning.logs.demand import weekday
from orcap_app.planning.logs.shift_log import ShiftLog
from orcap_app.planning.rooms.queue import fewest
from orcap_app.planning.sources import DAY_NAMES

USUAL_HOURS = 8
"""Of a list whose end nobody has stated."""


class ListsOfADay(NamedTuple):
    """On an average day of some kind. The last two are None where the log has no times."""

    lists: float
    use: float | None
    late_minutes: float | None
    """Of all its lists together."""


def _minutes_into_the_day(log: CaseLog) -> Floats:
    return log.began - log.day * MINUTES_PER_DAY


@dataclass(frozen=True)
class TodaysLists:
    source: ShiftLog
    opens: float
    ends: float
    """The lists' paid hours, in minutes after midnight."""

    def _in_the_day(self, log: CaseLog) -> CaseLog:
        """The cases that began before the day's end. One with no time is taken to have."""
        return log.only(~(_minutes_into_the_day(log) >= self.ends)) if self.ends > self.opens else log

    @cached_property
    def _lists(self) -> Ints:
        """Each list's number as a room-day, in order."""
        working = self.source.planned.working
        return np.unique(self._in_the_day(working.only(working.elective)).room_day)

    @cached_property
    def _days(self) -> Ints:
        return self._lists // max(len(self.source.whole.room_names), 1)

    @cached_property
    def _cases(self) -> CaseLog:
        """Of any kind, in the rooms that had a list."""
        log = self.source.by_day
        return log.only(np.isin(log.room_day, self._lists)).sequenced()

    @cached_property
    def _used_and_late(self) -> tuple[Floats, Floats] | None:
        """By list: the minutes of its hours that cases and turnovers filled, and how long it ran on after them.

        An emergency that began after the day's end is no part of either.
        """
        log = self._cases
        began, held = _minutes_into_the_day(log), self.source.held_minutes(log)
        if self.ends <= self.opens or not len(log) or np.isnan(began).mean() > 0.5:
            return None
        which, ready = np.searchsorted(self._lists, log.room_day), began + held
        # A turnover that was quicker than usual must not be counted twice.
        next_began = np.where(np.roll(log.place, -1) > 0, np.roll(began, -1), np.inf)
        in_hours = np.clip([began, np.minimum(ready, next_began)], self.opens, self.ends)
        used = np.bincount(which, np.where(np.isnan(began), held, in_hours[1] - in_hours[0]), len(self._lists))
        late, of_the_list = np.zeros(len(self._lists)), (began < self.ends) | (log.elective & ~np.isnan(began))
        np.maximum.at(late, which[of_the_list], ready[of_the_list] - self.ends)
        return np.minimum(used, self.ends - self.opens), late

    def on(self, name: str | None = None) -> ListsOfADay | None:
        """For one day of the week, or for any working day. None if it had no list."""
        days = self.source.working_days
        chosen = np.ones(len(self._days), bool) if name is None else weekday(self._days) == DAY_NAMES.index(name)
        if not chosen.any():
            return None
        count = len(days) if name is None else int((weekday(days) == DAY_NAMES.index(name)).sum())
        if self._used_and_late is None:
            return ListsOfADay(float(chosen.sum()) / count, None, None)
        used, late = (each[chosen] for each in self._used_and_late)
        return ListsOfADay(len(used) / count, float(used.mean()) / (self.ends - self.opens), float(late.sum()) / count)

    @property
    def weekdays(self) -> tuple[str, ...] | None:
        demand = self.source.planned.demand
        return demand.weekdays if demand else None

    @property
    def a_week(self) -> int | None:
        usual = self.on()
        return max(round(usual.lists * len(self.weekdays)), 1) if usual and self.weekdays else None

    @property
    def use(self) -> float | None:
        usual = self.on()
        return usual.use if usual else None

    @property
    def unplanned_minutes(self) -> float | None:
        """A list: what the cases that are no part of the demand took, if they began before the day's end."""
        if not len(self._lists):
            return None
        log = self._in_the_day(self._cases)
        others = log.only(~np.isin(log.row, self.source.planned.cases.row))
        return round(min(float(self.source.held_minutes(others).sum()) / len(self._lists), MINUTES_PER_DAY), 1)

    @cached_property
    def rooms(self) -> tuple[str, ...]:
        """Those that had a list in at least half of the weeks, and are still in use."""
        names, weeks = self.source.whole.room_names, self._days // len(DAY_NAMES)
        in_weeks = np.bincount(np.unique(weeks * len(names) + self._lists % max(len(names), 1)) % max(len(names), 1))
        regular = (names[code] for code in np.flatnonzero(2 * in_weeks >= len(np.unique(weeks))))
        return tuple(name for name in regular if name not in self.source.out_of_use)

    @property
    def rooms_for_add_ons(self) -> tuple[str, ...]:
        """Those that have no regular list, and most of whose cases are emergencies or add-ons."""
        log = self.source.whole.only(self.source.whole.room >= 0)
        cases, elective = (np.bincount(log.room, weights, len(log.room_names)) for weights in (None, log.elective))
        mostly = (log.room_names[code] for code in np.flatnonzero(2 * elective < cases))
        return tuple(name for name in mostly if name not in self.rooms)

    def hospital_figures(self, others: dict[str, Any]) -> dict[str, Any]:
        """The fields of `Hospital` that the lists fill, to go with the log's `others`."""
        figures: dict[str, Any] = {"unplanned_minutes_per_room": self.unplanned_minutes}
        if self.use is not None:
            figures["day_use"] = max(round(self.use, 3), 0.01)
        if self.a_week and self.weekdays and "rooms" in others:
            days = len(self.weekdays)
            # A room that has closed, or is seldom used, must not count as one that stands dark.
            rooms = min(max(len(self.rooms), self.a_week // days, 1), MOST_ROOMS)
            lists = min(self.a_week, rooms * days)
            cap = max(others["cases_per_room"], fewest(others["arrivals_per_day"] * days, lists))
            figures |= {"rooms": rooms, "weekdays": self.weekdays, "lists_a_week": lists}
            figures["cases_per_room"] = min(cap, MOST_CASES_PER_ROOM)
        return figures


def todays_lists(source: ShiftLog, opens: float, ends: float | None = None) -> TodaysLists:
    """They open when the log says, if it does. With no end, they last for the usual hours."""
    logged = source.planned.day_start
    opens = opens if logged is None else logged
    return TodaysLists(source, opens, opens + 60 * USUAL_HOURS if ends is None else ends)
