"""Which cases of a whole export are the shift's, and why each of the others is not."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from enum import Enum
from typing import Literal

from orcap_app.errors import InputError
from orcap_app.planning.logs.agreement import Agreement
from orcap_app.planning.logs.by_timetable import Sorted, by_timetable
from orcap_app.planning.logs.case_log import CaseLog, Selection
from orcap_app.planning.logs.longer_lists import CLEARLY_LONGER_MINUTES, by_bookings, whole_list
from orcap_app.planning.logs.room_days import Case, RoomDay, room_days
from orcap_app.planning.logs.shift_list import NEAR_MINUTES, ShiftList, list_from
from orcap_app.wording import listed, some

Method = Literal["column", "rooms", "timetable", "bookings"]

# A rarer name may be a stray cell of text, which could point to a patient.
_FEWEST_CASES_TO_QUOTE = 3


class LeftOut(Enum):
    """The values are the `reason`s that scripts see."""

    INCOMPLETE = "no date, room or time in"
    OTHER_PERIOD = "outside the period"
    OTHER_WEEKDAY = "on a weekday with no shift"
    UNPLANNED = "emergency or add-on"
    UNSCHEDULED = "no scheduled start"
    UNMARKED = "not marked as the shift's"
    ORDINARY = "on a list that was not booked to be longer"
    EARLIER = "scheduled before the shift"
    LATER = "scheduled after the shift"
    OTHER_ROOM = "in a room with no list of the shift"
    SURPLUS = "in a further room, with the agreed rooms filled"
    IN_DOUBT = "cannot be told from a late day list"


@dataclass(frozen=True)
class Marked:
    """The rows that a column of the log gives to the shift."""

    heading: str
    values: tuple[str, ...]
    rows: frozenset[int]


@dataclass(frozen=True)
class Scope:
    """What the user says about where the shift is in a log. Empty is everywhere."""

    marked: Marked | None = None
    rooms: tuple[str, ...] = ()
    first_day: date | None = None
    last_day: date | None = None

    def covers(self, day: date) -> bool:
        return (self.first_day or date.min) <= day <= (self.last_day or date.max)


@dataclass(frozen=True)
class Found:
    scope: Scope
    method: Method
    lists: list[ShiftList]
    lists_in_doubt: int
    """How many of those that cannot be told from day lists may be the shift's."""
    left_out: dict[LeftOut, list[int]]
    """Row numbers, for each reason that has any."""
    urgency_known: bool
    room_days: list[RoomDay]
    """All of the log's, the shift's or not."""


def _named_rooms(log: CaseLog, names: tuple[str, ...]) -> set[str]:
    selection = Selection(rooms=names)
    if unknown := selection.unmatched(log):
        uses = Counter(log.room_names[code] for code in log.room.tolist() if code >= 0)
        usual = [f"“{name}”" for name in sorted(uses) if uses[name] >= _FEWEST_CASES_TO_QUOTE]
        raise InputError(f"The log has no room “{unknown[0]}”." + f" It has {some(usual, 30)}." * bool(usual))
    return {log.room_names[code] for code in set(selection.of(log).room.tolist()) if code >= 0}


def _marked_lists(rooms: Sequence[RoomDay], marked: Marked, agreement: Agreement) -> Sorted:
    """A marked add-on is on its room's list, but makes no list by itself. One marked case marks a whole longer list."""
    lists = [ShiftList(room, tuple(case for case in room.cases if case.row in marked.rows)) for room in rooms]
    taken = [own for own in lists if any(case.has_slot for case in own.cases)]
    if agreement.longer_lists:
        taken = [whole for own in taken if (whole := whole_list(own.room_day, agreement)).cases]
    return Sorted(taken)


def _reason(case: Case, room: RoomDay, agreement: Agreement, scope: Scope) -> LeftOut:
    applies = {
        LeftOut.OTHER_PERIOD: not scope.covers(room.day),
        LeftOut.OTHER_WEEKDAY: not agreement.runs_on(room.day),
        LeftOut.UNPLANNED: not case.elective,
        LeftOut.UNSCHEDULED: not case.has_slot,
        LeftOut.UNMARKED: scope.marked is not None and case.row not in scope.marked.rows,
        LeftOut.ORDINARY: bool(agreement.longer_lists) and case.scheduled <= agreement.home_by_minutes,
        LeftOut.EARLIER: case.scheduled < -NEAR_MINUTES,
        LeftOut.LATER: case.scheduled > agreement.home_by_minutes,
    }
    return next((reason for reason, holds in applies.items() if holds), LeftOut.OTHER_ROOM)


def _left_out(
    log: CaseLog, rooms: Sequence[RoomDay], lists: Sorted, agreement: Agreement, scope: Scope
) -> dict[LeftOut, list[int]]:
    reasons = dict.fromkeys(log.row.tolist(), LeftOut.INCOMPLETE)
    reasons |= {case.row: _reason(case, room, agreement, scope) for room in rooms for case in room.cases}
    reasons |= {case.row: LeftOut.SURPLUS for own in lists.surplus for case in own.cases}
    reasons |= {case.row: LeftOut.IN_DOUBT for own in lists.in_doubt for case in own.cases}
    for own in lists.taken:
        reasons |= {case.row: LeftOut.EARLIER for case in own.others if reasons[case.row] is LeftOut.OTHER_ROOM}
        for case in own.cases:
            del reasons[case.row]
    rows = {reason: sorted(row for row, own in reasons.items() if own is reason) for reason in LeftOut}
    return {reason: own for reason, own in rows.items() if own}


def _lists_in_doubt(lists: Sorted, rooms: int | None) -> int:
    """Those that begin at the agreed start, and no more on a day than the shift had rooms for."""
    taken = Counter(own.day for own in lists.taken)
    doubtful = Counter(own.day for own in lists.in_doubt if own.begins_as_agreed)
    return sum(min(count, max(rooms - taken[day], 0)) if rooms else count for day, count in doubtful.items())


def _nothing_found(agreement: Agreement, scope: Scope, in_doubt: bool) -> InputError:
    where = f" on {listed(agreement.days, 'or')}" if agreement.days else ""
    where += " in the rooms named" if scope.rooms else ""
    where += " in the period chosen" if scope.first_day or scope.last_day else ""
    if scope.marked:
        return InputError(
            f"No case that “{scope.marked.heading}” marks is an elective one with a scheduled start{where}."
        )
    if agreement.longer_lists:
        return InputError(
            f"No list in this log is booked more than {CLEARLY_LONGER_MINUTES} minutes past {agreement.evening_start}"
            f"{where}. Check the log, or name the column that marks the longer lists."
        )
    cause = (
        f"The lists that begin near {agreement.evening_start}{where} cannot be told from late day lists."
        if in_doubt
        else f"No list in this log begins at the shift's start of {agreement.evening_start}{where}."
    )
    return InputError(f"{cause} Check the log, or name the shift's rooms or the column that marks its cases.")


def lists_by_timetable(log: CaseLog, agreement: Agreement) -> list[ShiftList]:
    rooms = [room for room in room_days(log, agreement) if agreement.runs_on(room.day)]
    return by_timetable(rooms, agreement, not log.elective.all()).taken


def find_lists(log: CaseLog, agreement: Agreement, scope: Scope) -> Found:
    every_room = room_days(log, agreement)
    if not any(case.has_slot for room in every_room for case in room.cases):
        raise InputError("An audit needs each case's date, room, scheduled start and time into the room.")
    named = _named_rooms(log, scope.rooms)
    rooms = [
        room for room in every_room if room.room in named and scope.covers(room.day) and agreement.runs_on(room.day)
    ]
    urgency_known = not log.elective.all()
    method: Method
    if scope.marked:
        method, lists = "column", _marked_lists(rooms, scope.marked, agreement)
    elif agreement.longer_lists:
        method, lists = "bookings", by_bookings(rooms, agreement)
    elif scope.rooms and len(named) <= (agreement.rooms or len(named)):
        method, lists = "rooms", Sorted([own for room in rooms if (own := list_from(room, agreement, urgency_known))])
    else:
        method, lists = "timetable", by_timetable(rooms, agreement, urgency_known)
    if not lists.taken:
        raise _nothing_found(agreement, scope, bool(lists.in_doubt))
    return Found(
        scope=scope,
        method=method,
        lists=sorted(lists.taken, key=lambda own: (own.day, own.room_day.room)),
        lists_in_doubt=_lists_in_doubt(lists, agreement.rooms),
        left_out=_left_out(log, every_room, lists, agreement, scope),
        urgency_known=urgency_known,
        room_days=every_room,
    )
