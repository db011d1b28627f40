"""A log as a plan sees it: elective cases are the demand, every case holds its room, and only some may work shifts."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from orcap_app.errors import InputError
from orcap_app.planning.arrays import Flags, Floats, Ints
from orcap_app.planning.inputs import MINUTES_PER_DAY, MOST_LOGGED_DAYS, MOST_ROOMS, DayEnds
from orcap_app.planning.logs.calibration import Calibration
from orcap_app.planning.logs.case_log import CaseLog
from orcap_app.planning.logs.demand import weekday
from orcap_app.planning.rooms.handover import FEWEST_DAYS
from orcap_app.planning.sources import DAY_NAMES

RECENT_DAYS = 20
"""A room is out of use if it had cases on at most one of so many of the last working days."""
_NIGHT_BEGINS, _NIGHT_ENDS = 22 * 60, 5 * 60


def _codes(names: tuple[str, ...], chosen: tuple[str, ...]) -> list[int]:
    return [code for code, name in enumerate(names) if name in chosen]


@dataclass(frozen=True)
class ShiftLog:
    planned: Calibration
    """Of the cases that make the demand."""
    whole: CaseLog
    """Every case of the same rooms and period."""
    ticked_rooms: tuple[str, ...] | None = None
    """Those that may work extra shifts. None is all that are still in use."""
    ticked_services: tuple[str, ...] | None = None
    """None is all."""

    def __post_init__(self) -> None:
        for kind, ticked in (("room", self.ticked_rooms), ("service", self.ticked_services)):
            if ticked is not None and not ticked:
                raise InputError(f"No {kind} may work extra shifts. Tick at least one.")

    @property
    def working_days(self) -> Ints:
        return self.planned.demand.working_days if self.planned.demand else np.zeros(0, int)

    @cached_property
    def by_day(self) -> CaseLog:
        """The cases that held a room on a working day. Night work is in no evening's way."""
        whole = self.whole
        entered = whole.began % MINUTES_PER_DAY
        at_night = (entered > _NIGHT_BEGINS) | (entered < _NIGHT_ENDS)
        return whole.only(np.isin(whole.day, self.working_days) & (whole.room >= 0) & ~at_night)

    @cached_property
    def out_of_use(self) -> tuple[str, ...]:
        """The rooms that were used in the first part of the log, and hardly or not at all at its end."""
        days, log = self.working_days, self.by_day
        if len(days) < FEWEST_DAYS:
            return ()
        recent = log.only(log.day >= days[-min(RECENT_DAYS, len(days) // 2)])
        days_used = np.bincount(np.unique(recent.room_day) % max(len(log.room_names), 1), minlength=len(log.room_names))
        seen = np.unique(self.whole.room[self.whole.room >= 0])
        unused = tuple(log.room_names[code] for code in seen if days_used[code] <= 1)
        return unused if len(unused) < len(seen) else ()

    @cached_property
    def rooms(self) -> tuple[str, ...]:
        """The rooms that may work extra shifts."""
        names = [self.whole.room_names[code] for code in np.unique(self.whole.room[self.whole.room >= 0])]
        if self.ticked_rooms is None:
            return tuple(name for name in names if name not in self.out_of_use)
        return tuple(name for name in names if name in self.ticked_rooms)

    def may_move(self, log: CaseLog) -> Flags:
        """The elective cases of the permitted rooms and services. Until some are ticked, unnamed ones count too."""
        in_room = np.isin(log.room, _codes(log.room_names, self.rooms))
        movable = log.elective & (in_room | ((log.room < 0) & (self.ticked_rooms is None)))
        if self.ticked_services is not None:
            movable &= np.isin(log.service, _codes(log.service_names, self.ticked_services))
        return np.asarray(movable)

    def held_minutes(self, log: CaseLog) -> Floats:
        """With turnover. A case that was not timed is given the mean length."""
        return np.nan_to_num(log.minutes, nan=self.planned.in_room_mean) + (self.planned.turnover or 0)

    @cached_property
    def days(self) -> tuple[tuple[str, tuple[float, ...]], ...]:
        """Each working day's name, and when each permitted room's last case of any kind had left it ready."""
        log = self.by_day
        log = log.only((log.place >= 0) & np.isin(log.room, _codes(log.room_names, self.rooms)))
        room_days, which = np.unique(log.room_day, return_inverse=True)
        ends = np.zeros(len(room_days))
        np.maximum.at(ends, which, log.began + self.held_minutes(log) - log.day * MINUTES_PER_DAY)
        ends = np.minimum(ends, 2 * MINUTES_PER_DAY)
        dates = room_days // max(len(log.room_names), 1)
        return tuple(
            (DAY_NAMES[weekday(date)], tuple(np.sort(ends[dates == date])[:MOST_ROOMS].round(1).tolist()))
            for date in np.unique(dates)[-MOST_LOGGED_DAYS:]
        )

    @property
    def day_ends(self) -> DayEnds | None:
        """None unless the log has rooms, dates and times for enough days."""
        if len(self.days) < FEWEST_DAYS:
            return None
        return DayEnds.model_validate({"days": self.days, "rooms": [name[:120] for name in self.rooms[:MOST_ROOMS]]})

    def part(self, cases: CaseLog) -> "ShiftLog":
        """The same rooms and services, on the days of some of the planned cases."""
        rooms = self.rooms or self.ticked_rooms
        return replace(self, planned=replace(self.planned, cases=cases), ticked_rooms=rooms)
