"""What follows the agreed start in one room, and how much it looks like a list of the shift."""

import math
from dataclasses import dataclass
from datetime import date

from orcap_app.planning.logs.agreement import Agreement
from orcap_app.planning.logs.room_days import Case, RoomDay

NEAR_MINUTES = 7.5
"""A time this near an agreed one is taken for it, since schedulers round to the quarter hour."""
_BACK_TO_BACK_MINUTES = 45
_END_OF_LIST_MINUTES = 60


@dataclass(frozen=True, eq=False)
class ShiftList:
    room_day: RoomDay
    cases: tuple[Case, ...]

    @property
    def day(self) -> date:
        return self.room_day.day

    @property
    def others(self) -> list[Case]:
        """The room's other cases that day."""
        own = {case.row for case in self.cases}
        return [case for case in self.room_day.cases if case.row not in own]

    @property
    def begins_as_agreed(self) -> bool:
        return abs(self.cases[0].when) <= NEAR_MINUTES

    @property
    def may_continue_day_list(self) -> bool:
        """Whether nothing parts it from the list before: neither a change of service, nor a gap in the bookings."""
        first = self.cases[0]
        earlier = [case for case in self.others if case.has_slot and case.scheduled <= first.when]
        if not earlier:
            return False
        last = earlier[-1]
        changes_service = min(first.service, last.service) >= 0 and first.service != last.service
        after_a_gap = first.when - (last.scheduled + last.booked_minutes) > _BACK_TO_BACK_MINUTES
        return not (changes_service or after_a_gap)

    def timetabled(self, agreement: Agreement) -> list[Case]:
        """Its scheduled cases, less those that were plainly put between the agreed slots or after them all."""
        slotted = [case for case in self.cases if case.has_slot]
        in_slots: list[Case] = []
        for start in agreement.start_minutes:
            nearest = min(slotted, key=lambda case: abs(case.scheduled - start))
            if abs(nearest.scheduled - start) > NEAR_MINUTES or nearest in in_slots:
                return in_slots + [case for case in slotted if not in_slots or case.scheduled > in_slots[-1].scheduled]
            in_slots.append(nearest)
        return in_slots

    def slots_matched(self, agreement: Agreement) -> int:
        """How many agreed starts have a case. A list that was moved as a whole matches them too, but for its first."""

        def matched(moved_by: float) -> int:
            return sum(
                any(abs(case.scheduled - moved_by - start) <= NEAR_MINUTES for case in self.cases)
                for start in agreement.start_minutes
            )

        return max(matched(0), matched(self.cases[0].when) - 1)


def list_from(room_day: RoomDay, agreement: Agreement, urgency_known: bool, start: float = 0) -> ShiftList | None:
    """The first elective case scheduled from `start`, and the elective cases that follow it.

    Where the log does not say which cases are elective, one with no scheduled time is taken for an add-on, and one
    that is scheduled after the agreed finish for night work.
    """
    latest = agreement.home_by_minutes
    slotted = [case for case in room_day.cases if case.has_slot and start - NEAR_MINUTES <= case.scheduled <= latest]
    if not slotted:
        return None
    first = min(slotted, key=lambda case: abs(case.scheduled - start))
    cases = [first]
    for case in room_day.cases[room_day.cases.index(first) + 1 :]:
        follows_on = case.when <= cases[-1].left + _END_OF_LIST_MINUTES and case.entered > first.entered
        if (case.has_slot and case.when <= latest) or (urgency_known and case.elective and follows_on):
            cases.append(case)
    return ShiftList(room_day, tuple(cases))


def slot_of(case: Case, place: int, agreement: Agreement) -> float:
    """The agreed start of a list's case. It is later than its place says if an earlier slot was left empty."""
    if place >= agreement.cap:
        return math.inf
    reached = [start for start in agreement.start_minutes if start <= case.when + NEAR_MINUTES]
    return max([agreement.start_minutes[place], *reached])
