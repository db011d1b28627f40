"""A log as each room's days, with every time counted from the shift's agreed start."""

import math
from collections import defaultdict
from dataclasses import dataclass
from datetime import date

import numpy as np

from orcap_app.planning.inputs import MINUTES_PER_DAY, clock_minutes
from orcap_app.planning.logs.agreement import Agreement
from orcap_app.planning.logs.case_log import CaseLog

_BEFORE_THE_FIRST_LIST_MINUTES = 60


@dataclass(frozen=True)
class Case:
    """NaN means not known, so that any comparison with it is false."""

    row: int
    scheduled: float
    entered: float
    left: float
    booked_minutes: float
    service: int
    elective: bool
    of_another_kind: bool

    @property
    def has_slot(self) -> bool:
        """Whether it was put on a list in advance. An emergency's scheduled time is no such thing."""
        return self.elective and not math.isnan(self.scheduled)

    @property
    def when(self) -> float:
        return self.scheduled if self.has_slot else self.entered


@dataclass(frozen=True, eq=False)
class RoomDay:
    day: date
    room: str
    cases: tuple[Case, ...]
    """Of every kind, in order of `when`. Those after midnight belong to the day before."""


def room_days(log: CaseLog, agreement: Agreement) -> list[RoomDay]:
    """In order of day and room. Cases with no room, date or time in are not among them."""
    log = log.only((log.room >= 0) & (log.day >= 0) & ~np.isnan(log.entered))
    opens = clock_minutes(agreement.evening_start)
    dawn = min(opens, clock_minutes(agreement.day_start)) - _BEFORE_THE_FIRST_LIST_MINUTES
    when = np.where(log.elective & ~np.isnan(log.scheduled), log.scheduled, log.entered)
    days = ((when - dawn) // MINUTES_PER_DAY).astype(int)
    agreed_start = days * MINUTES_PER_DAY + opens
    scheduled, entered = np.round(log.scheduled - agreed_start, 3), np.round(log.entered - agreed_start, 3)
    strays = agreement.plan.other_kinds(log) if agreement.plan else None

    grouped: dict[tuple[int, str], list[Case]] = defaultdict(list)
    for at in np.argsort(when, kind="stable"):
        case = Case(
            row=int(log.row[at]),
            scheduled=float(scheduled[at]),
            entered=float(entered[at]),
            left=round(float(entered[at] + log.minutes[at]), 3),
            booked_minutes=float(log.booked[at]),
            service=int(log.service[at]),
            elective=bool(log.elective[at]),
            of_another_kind=strays is not None and bool(strays[at]),
        )
        grouped[int(days[at]), log.room_names[log.room[at]]].append(case)
    return [RoomDay(date.fromordinal(day), room, tuple(cases)) for (day, room), cases in sorted(grouped.items())]
