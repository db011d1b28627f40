"""Was the promise kept? A later case log set against an agreed contract."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from itertools import groupby, pairwise
from statistics import fmean, median
from typing import Literal

from orcap_app.planning.estimates import Estimate
from orcap_app.planning.logs.agreement import Agreement
from orcap_app.planning.logs.case_log import CaseLog
from orcap_app.planning.logs.finding_lists import Found, Scope, find_lists, lists_by_timetable
from orcap_app.planning.logs.list_checks import CheckedList, check_list
from orcap_app.planning.logs.longer_lists import check_longer_list
from orcap_app.planning.logs.promises import Promise, Verdict, judged
from orcap_app.planning.logs.shift_list import NEAR_MINUTES, ShiftList
from orcap_app.planning.rooms.day import HOME_IN_TIME

Part = Literal["starts", "handover", "finish", "terms"]

TOLERATED_BREACHES = 0.1
_MOST_IN_DOUBT = 0.25
_FEWEST_TURNOVERS = 10
_CLEARLY_LATE_MINUTES = 15


@dataclass(frozen=True)
class Turnover:
    minutes: float
    source: Literal["logged", "agreed", "unknown"]


@dataclass(frozen=True)
class Audit:
    agreement: Agreement
    found: Found
    lists: tuple[CheckedList, ...]
    """In order of day."""
    turnover: Turnover
    has_day_lists: bool
    kinds_checked: bool

    @property
    def days(self) -> int:
        return len({own.day for own in self.lists})

    @property
    def cases(self) -> int:
        return sum(own.cases for own in self.lists)

    @property
    def breaches(self) -> list[CheckedList]:
        return [own for own in self.lists if own.overrun]

    def _starts_of(self, lists: Iterable[CheckedList]) -> Promise | None:
        return judged(self.agreement.reliability, ((own.day, held) for own in lists for held in own.later_on_time))

    @cached_property
    def starts(self) -> Promise | None:
        """Of the cases that follow another, which are the ones that buffers protect."""
        return self._starts_of(self.lists)

    @cached_property
    def handover(self) -> Promise | None:
        """None if none was promised, or the log has no day lists."""
        if not (self.agreement.promises_handover and self.has_day_lists):
            return None
        return judged(self.agreement.reliability, ((own.day, own.room_free) for own in self.lists))

    @cached_property
    def finish(self) -> Promise | None:
        home_by = math.ceil(self.agreement.home_by_minutes)  # A log has whole minutes.
        return judged(HOME_IN_TIME, ((own.day, own.finish <= home_by) for own in self.lists if own.finish is not None))

    @cached_property
    def terms(self) -> Promise | None:
        """Of the lists that were booked as agreed. Longer lists have no timetable to be held to."""
        if self.agreement.longer_lists:
            return None
        return judged(1 - TOLERATED_BREACHES, ((own.day, not own.overrun) for own in self.lists))

    @property
    def parts(self) -> dict[Part, Promise]:
        """Those that the verdict rests on."""
        parts: dict[Part, Promise | None] = {
            "starts": self.starts,
            "handover": self.handover,
            "finish": self.finish if self.agreement.plan else None,
            "terms": self.terms,
        }
        return {part: promise for part, promise in parts.items() if promise}

    @property
    def too_much_in_doubt(self) -> bool:
        """The lists that could not be told from day lists are enough to hide a breach, or to feign one."""
        return self.found.lists_in_doubt > _MOST_IN_DOUBT * len(self.lists)

    @property
    def verdict(self) -> Verdict:
        if self.too_much_in_doubt:
            return "too early to tell"
        verdicts = {promise.verdict for promise in self.parts.values()}
        if "broken" in verdicts:
            return "broken"
        starts_unseen = self.agreement.cap > 1 and self.starts is None
        return "kept" if verdicts == {"kept"} and not starts_unseen else "too early to tell"

    @cached_property
    def weeks(self) -> dict[date, Estimate]:
        """The starts of each week, by its Monday."""
        by_monday = groupby(self.lists, lambda own: own.day - timedelta(own.day.weekday()))
        return {monday: starts.delivered for monday, lists in by_monday if (starts := self._starts_of(lists))}


def _turnover(found: Found, agreement: Agreement, others: Sequence[ShiftList]) -> Turnover:
    """From the lists that are neither this shift's nor the `others`, because a shift's gaps hold its buffers.

    A gap may include a wait for the scheduled time. That before a late case cannot, so the shorter median is taken.
    """
    own_rows = {case.row for own in (*found.lists, *others) for case in own.cases}
    gaps, before_late_cases = [], []
    for room in found.room_days:
        for before, after in pairwise(room.cases):
            on_a_day_list = before.has_slot and after.has_slot and not own_rows & {before.row, after.row}
            if on_a_day_list and (gap := after.entered - before.left) >= 0:
                gaps.append(gap)
                before_late_cases += [gap] if after.entered - after.scheduled > _CLEARLY_LATE_MINUTES else []
    if medians := [median(each) for each in (gaps, before_late_cases) if len(each) >= _FEWEST_TURNOVERS]:
        return Turnover(min(medians), "logged")
    agreed = agreement.turnover_minutes
    return Turnover(0, "unknown") if agreed is None else Turnover(agreed, "agreed")


def audit(log: CaseLog, agreement: Agreement, scope: Scope | None = None, besides: Iterable[Agreement] = ()) -> Audit:
    """`log` is the whole export: emergencies, add-ons and day lists hold the rooms that the shift waits for.

    The lists of any shift that was agreed `besides` are no day lists.
    """
    found = find_lists(log, agreement, scope or Scope())
    others = (each for each in besides if each.days != agreement.days and not each.longer_lists)
    turnover = _turnover(found, agreement, [own for each in others for own in lists_by_timetable(log, each)])
    booked = [case.booked_minutes for own in found.lists for case in own.cases if not math.isnan(case.booked_minutes)]
    usual_booking = fmean(booked) if booked else math.nan
    shift_days = {own.day for own in found.lists}
    own_rows = {case.row for own in found.lists for case in own.cases}
    other_cases = (case for room in found.room_days if room.day in shift_days for case in room.cases)

    def checked(own: ShiftList) -> CheckedList:
        if agreement.longer_lists:
            return check_longer_list(own, agreement, turnover.minutes)
        return check_list(own, agreement, turnover.minutes, usual_booking, found.urgency_known)

    return Audit(
        agreement=agreement,
        found=found,
        lists=tuple(map(checked, found.lists)),
        turnover=turnover,
        has_day_lists=any(case.entered < -NEAR_MINUTES and case.row not in own_rows for case in other_cases),
        kinds_checked=agreement.plan is not None and agreement.plan.other_kinds(log) is not None,
    )
