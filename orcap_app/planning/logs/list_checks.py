"""One list of the shift set against the agreed terms."""

import math
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

from orcap_app.planning.logs.agreement import Agreement
from orcap_app.planning.logs.room_days import Case
from orcap_app.planning.logs.shift_list import ShiftList, slot_of

SLOT_TOLERANCE_MINUTES = 5
REBOOKING_TOLERANCE_MINUTES = 15


@dataclass(frozen=True)
class CheckedList:
    day: date
    room: str
    cases: int
    first_on_time: bool
    finish: float | None
    """Minutes from the agreed start, turnover included. None if the last case has no time out."""
    interruptions: int
    """Other cases, such as emergencies, that came between its own."""
    later_on_time: tuple[bool, ...] = ()
    room_free: bool | None = None
    """None if the case before has no time out."""
    over_cap: bool = False
    squeezed_minutes: float = 0
    """The most that any buffer was cut by; zero if none was."""
    rebooked_minutes: float = 0
    """How much later than agreed the first case was scheduled; zero if it was not."""
    other_kinds: int = 0
    """Cases of a kind that was not agreed."""

    @property
    def overrun(self) -> bool:
        return bool(self.over_cap or self.squeezed_minutes or self.rebooked_minutes or self.other_kinds)


def _on_time(case: Case, place: int, agreement: Agreement) -> bool:
    """A printed timetable stands, so a case does not become punctual by being rebooked for when it began."""
    due = case.scheduled
    if agreement.plan or place == 0:
        due = min(due, slot_of(case, place, agreement) + REBOOKING_TOLERANCE_MINUTES)
    return case.entered <= due + agreement.grace_minutes


def _room_free(own: ShiftList, first: Case, agreement: Agreement, turnover: float) -> bool | None:
    """At the agreed start, whenever the first case was scheduled. Any case that went in ahead of it holds the room."""
    deadline = agreement.grace_minutes + (max(first.scheduled, 0) if own.begins_as_agreed else 0)
    if first.entered <= deadline:
        return True
    first_slot_empty = slot_of(first, 0, agreement) > 0
    ahead = [case.left for case in own.others if case.entered < (deadline if first_slot_empty else first.entered)]
    if any(left + turnover > deadline for left in ahead):
        return False
    return None if ahead and math.isnan(ahead[-1]) else True


def _squeezed(slotted: list[Case], agreement: Agreement, usual_booking: float) -> float:
    cuts = [0.0]
    for (before, after), (start, next_start) in zip(pairwise(slotted), pairwise(agreement.start_minutes), strict=False):
        # A plan's slots are the same for every case. Otherwise a shorter booking moves the next start by as much.
        longer_by = before.booked_minutes - usual_booking
        allowance = 0 if agreement.plan or math.isnan(longer_by) else longer_by
        cuts.append(next_start - start + allowance - (after.scheduled - before.scheduled))
    return max(cuts) if max(cuts) > SLOT_TOLERANCE_MINUTES else 0.0


def check_list(
    own: ShiftList, agreement: Agreement, turnover: float, usual_booking: float, urgency_known: bool
) -> CheckedList:
    slotted = [case for case in own.cases if case.has_slot]
    timetabled = own.timetabled(agreement)
    # An extra case may be an emergency that the log does not mark, and the night team's to finish.
    first, last = timetabled[0], max(own.cases if urgency_known else timetabled, key=lambda case: case.entered)
    first_on_time, *later_on_time = (_on_time(case, place, agreement) for place, case in enumerate(timetabled))
    rebooked = first.scheduled - slot_of(first, 0, agreement)
    return CheckedList(
        day=own.day,
        room=own.room_day.room,
        cases=len(own.cases),
        first_on_time=first_on_time,
        later_on_time=tuple(later_on_time),
        room_free=_room_free(own, first, agreement, turnover),
        finish=None if math.isnan(last.left) else last.left + turnover,
        over_cap=len(own.cases) > agreement.cap,
        squeezed_minutes=_squeezed(slotted, agreement, usual_booking),
        rebooked_minutes=rebooked if rebooked > REBOOKING_TOLERANCE_MINUTES else 0.0,
        other_kinds=sum(case.of_another_kind for case in own.cases),
        interruptions=sum(first.entered < case.entered < last.entered for case in own.others),
    )
