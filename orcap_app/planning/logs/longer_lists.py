"""Longer lists in a log, told from ordinary day lists by how far they were booked, and never by how they went."""

import math
from collections.abc import Iterable
from datetime import timedelta
from itertools import groupby

from orcap_app.planning.logs.agreement import Agreement
from orcap_app.planning.logs.by_timetable import Sorted
from orcap_app.planning.logs.list_checks import CheckedList
from orcap_app.planning.logs.room_days import RoomDay
from orcap_app.planning.logs.shift_list import ShiftList
from orcap_app.planning.sources import DAY_NAMES

CLEARLY_LONGER_MINUTES = 15


def whole_list(room: RoomDay, agreement: Agreement) -> ShiftList:
    """A room's elective cases, from the morning on. One that is scheduled after the agreed finish is night work."""
    return ShiftList(
        room, tuple(case for case in room.cases if case.has_slot and case.when <= agreement.home_by_minutes)
    )


def _booked_until(own: ShiftList, agreement: Agreement) -> float:
    """In minutes after the day's end. A case with no booked time is taken to be of average length."""
    if not own.cases:
        return -math.inf
    last = own.cases[-1]
    return last.scheduled + (agreement.case_minutes if math.isnan(last.booked_minutes) else last.booked_minutes)


def by_bookings(rooms: Iterable[RoomDay], agreement: Agreement) -> Sorted:
    """Those booked clearly past the day's end. If a week has too many, the furthest booked count."""
    lists = (whole_list(room, agreement) for room in rooms)
    longer = [own for own in lists if _booked_until(own, agreement) > CLEARLY_LONGER_MINUTES]
    found = Sorted()
    for _, of_the_week in groupby(longer, lambda own: own.day - timedelta(_days_into_the_week(own, agreement))):
        furthest_first = sorted(of_the_week, key=lambda own: -_booked_until(own, agreement))
        found.taken += furthest_first[: agreement.longer_lists]
        found.surplus += furthest_first[agreement.longer_lists :]
    return found


def _days_into_the_week(own: ShiftList, agreement: Agreement) -> int:
    first = DAY_NAMES.index(agreement.days[0]) if agreement.days else 0
    return (own.day.weekday() - first) % len(DAY_NAMES)


def check_longer_list(own: ShiftList, agreement: Agreement, turnover: float) -> CheckedList:
    """It has no timetable of its own, so only its finish can be set against the terms."""
    first, last = own.cases[0], max(own.cases, key=lambda case: case.entered)
    return CheckedList(
        day=own.day,
        room=own.room_day.room,
        cases=len(own.cases),
        first_on_time=first.entered <= first.scheduled + agreement.grace_minutes,
        finish=None if math.isnan(last.left) else last.left + turnover,
        interruptions=sum(first.entered < case.entered < last.entered for case in own.others),
    )
