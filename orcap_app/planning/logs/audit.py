"""Was the promise kept? A later case log set against an agreed contract."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

import numpy as np

from orcap_app.errors import InputError
from orcap_app.planning.arrays import Flags, Floats, Ints
from orcap_app.planning.estimates import Estimate, clustered_share
from orcap_app.planning.inputs import MINUTES_PER_DAY, clock_minutes
from orcap_app.planning.logs.agreement import Agreement
from orcap_app.planning.logs.case_log import CaseLog
from orcap_app.planning.logs.demand import weekday
from orcap_app.planning.rooms.day import HOME_IN_TIME

Verdict = Literal["kept", "broken", "too early to tell"]

MARGIN = 0.05
"""A promise is kept once the log rules out a shortfall of this much."""
TOLERATED_BREACHES = 0.1
FEWEST_DAYS = 10
SLOT_TOLERANCE_MINUTES = 5
_EARLY_MINUTES = 30


@dataclass(frozen=True)
class Breach:
    day: date
    room: str
    cases: int
    over_cap: bool
    squeezed_minutes: float
    """The most that any buffer was cut by; zero if none was."""
    other_kinds: int
    """Cases of a kind that was not agreed."""


@dataclass(frozen=True)
class Audit:
    agreement: Agreement
    first_day: date
    last_day: date
    days: int
    cases: int
    reliability: Estimate | None
    """Of the cases that follow another, which are the ones that buffers protect."""
    first_cases_on_time: float
    weeks: dict[date, Estimate]
    finishes: Floats
    """Per room and day, in minutes from the agreed start."""
    breaches: tuple[Breach, ...]
    breach_share: Estimate
    finished: Estimate
    """The share of room-days that ended by the agreed time."""
    handover: Estimate | None
    """The share whose room was free for the first case. None if not promised, or the log has no day lists."""
    kinds_checked: bool

    @property
    def home_in_time(self) -> float:
        return self.finished.value

    @property
    def handover_broken(self) -> bool:
        return self.handover is not None and self.handover.high < self.agreement.reliability

    @property
    def finish_broken(self) -> bool:
        return self.agreement.plan is not None and self.finished.high < HOME_IN_TIME

    @property
    def starts_broken(self) -> bool:
        return self.reliability is not None and self.reliability.high < self.agreement.reliability

    @property
    def buffers_broken(self) -> bool:
        return self.breach_share.low > TOLERATED_BREACHES

    @property
    def verdict(self) -> Verdict:
        if self.days < FEWEST_DAYS:
            return "too early to tell"
        if self.starts_broken or self.buffers_broken or self.handover_broken or self.finish_broken:
            return "broken"
        punctual = self.agreement.cap == 1 or (
            self.reliability is not None and self.reliability.low >= self.agreement.reliability - MARGIN
        )
        if self.agreement.plan:
            punctual &= self.finished.low >= HOME_IN_TIME - MARGIN
            punctual &= self.handover is None or self.handover.low >= self.agreement.reliability - MARGIN
        return "kept" if punctual and self.breach_share.value <= TOLERATED_BREACHES else "too early to tell"


def _share_by_day(days: Ints, hits: Flags) -> Estimate | None:
    index = np.unique(days, return_inverse=True)[1]
    return clustered_share(np.bincount(index, hits).astype(float), np.bincount(index).astype(float))


def _covered(log: CaseLog, agreement: Agreement, evenings_only: bool) -> tuple[CaseLog, Ints]:
    """The cases under the agreement in scheduled order, and the day on which each one's shift began."""
    log = log.only((log.place >= 0) & ~np.isnan(log.scheduled))
    if not len(log):
        raise InputError("An audit needs each case's date, room, scheduled start and time into the room.")
    days = log.day
    if evenings_only:
        opens = clock_minutes(agreement.evening_start)
        lasts = (clock_minutes(agreement.day_start) - opens) % MINUTES_PER_DAY or MINUTES_PER_DAY
        # A planned evening shares the afternoon with day lists, whose late cases must not be taken for its own.
        early = SLOT_TOLERANCE_MINUTES if agreement.plan else _EARLY_MINUTES
        shift, into = np.divmod(log.scheduled - opens + early, MINUTES_PER_DAY)
        evening = into < lasts + early - 2 * _EARLY_MINUTES
        if not evening.any():
            raise InputError(
                f"No case in this log is scheduled in the evening shift, from {agreement.evening_start}. "
                "Check the log, or audit all of its cases."
            )
        log, days = log.only(evening), shift[evening].astype(int)
    order = np.lexsort((log.scheduled, log.room, days))
    return log.only(order), days[order]


def _turnover_by_day(whole: CaseLog, covered: CaseLog) -> float | None:
    """None if the log has no day lists. An evening's own gaps hold its buffers, so they would not do."""
    by_day = whole.only(~np.isin(whole.row, covered.row))
    gaps = by_day.gap[by_day.gap >= 0]
    return float(np.median(gaps)) if len(gaps) else 0.0 if len(by_day) else None


def audit(whole: CaseLog, agreement: Agreement, evenings_only: bool = True) -> Audit:
    log, days = _covered(whole, agreement, evenings_only)
    plan, turnover = agreement.plan, _turnover_by_day(whole, log) if agreement.plan else None
    keys = days * len(log.room_names) + log.room
    _, first, room_day, loads = np.unique(keys, return_index=True, return_inverse=True, return_counts=True)
    place = np.arange(len(log)) - first[room_day]
    follows, on_time = place > 0, log.delay <= agreement.grace_minutes + 1e-4

    # A case booked shorter or longer than the average moves the next start by as much, and keeps its buffer.
    # A plan's slots are the same for every case.
    booked = log.booked - np.nanmean(log.booked) if (~np.isnan(log.booked)).any() else log.booked
    slots = np.append(np.diff(agreement.start_minutes), -np.inf)[np.clip(place - 1, 0, agreement.cap - 1)]
    cut = slots + np.roll(np.nan_to_num(booked), 1) * (plan is None) - np.diff(log.scheduled, prepend=0)
    squeezed = np.maximum.reduceat(np.where(follows & (cut > SLOT_TOLERANCE_MINUTES), cut, 0), first)
    strays = plan.other_kinds(log) if plan else None
    other_kinds = np.zeros(len(first), int) if strays is None else np.add.reduceat(strays.astype(int), first)
    breached = (loads > agreement.cap) | (squeezed > 0) | (other_kinds > 0)
    room_free = on_time | ~(log.delay - log.gap + (turnover or 0) > agreement.grace_minutes + 1e-4)

    opened = days[first] * MINUTES_PER_DAY + clock_minutes(agreement.evening_start)
    ends = np.maximum.reduceat(log.entered + log.minutes, first) + (turnover or 0)
    finishes = (ends - (opened if evenings_only else log.scheduled[first])).astype(float)
    breach_share, finished = (
        _share_by_day(days[first], hits) for hits in (breached, finishes <= agreement.home_by_minutes)
    )
    assert breach_share is not None and finished is not None
    mondays = days - weekday(days)
    weeks = {
        int(m): _share_by_day(days[follows & (mondays == m)], on_time[follows & (mondays == m)])
        for m in np.unique(mondays)
    }
    return Audit(
        agreement=agreement,
        first_day=date.fromordinal(int(days.min())),
        last_day=date.fromordinal(int(days.max())),
        days=len(np.unique(days)),
        cases=len(log),
        reliability=_share_by_day(days[follows], on_time[follows]),
        first_cases_on_time=float(on_time[first].mean()),
        weeks={date.fromordinal(monday): share for monday, share in weeks.items() if share},
        finishes=finishes,
        breaches=tuple(
            Breach(
                date.fromordinal(int(days[first[at]])),
                log.room_names[log.room[first[at]]],
                int(loads[at]),
                bool(loads[at] > agreement.cap),
                float(squeezed[at]),
                int(other_kinds[at]),
            )
            for at in np.flatnonzero(breached)
        ),
        breach_share=breach_share,
        finished=finished,
        handover=None if turnover is None else _share_by_day(days[first], room_free[first]),
        kinds_checked=strays is not None,
    )
