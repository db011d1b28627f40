"""The shift's lists, told from late day lists by the agreed timetable.

Only what was booked is looked at, never how it went, so that a list is not chosen for having gone well.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import groupby
from typing import NamedTuple

from orcap_app.planning.logs.agreement import Agreement
from orcap_app.planning.logs.room_days import RoomDay
from orcap_app.planning.logs.shift_list import ShiftList, list_from

_LATEST_REBOOKING_MINUTES = 180
_DECOY_MINUTES = (15, 30)
_MOST_CASES_TOLD_APART = 3
_FEWEST_FULL_DAYS = 5


class _Look(NamedTuple):
    """How a list is booked. The greater of two looks is the likelier to be the shift's."""

    slots_matched: int
    begins_as_agreed: bool
    stands_apart: bool
    within_cap: bool
    cases: int

    @property
    def follows_timetable(self) -> bool:
        return self.slots_matched >= 2

    @property
    def beyond_chance(self) -> bool:
        return self.slots_matched >= 3

    @property
    def shows_a_shift(self) -> bool:
        return self.follows_timetable or self.begins_as_agreed

    @property
    def convincing(self) -> bool:
        return self.follows_timetable or (self.begins_as_agreed and self.stands_apart)


@dataclass
class Sorted:
    taken: list[ShiftList] = field(default_factory=list)
    in_doubt: list[ShiftList] = field(default_factory=list)
    """The shift had a room to spare for them, but they cannot be told from day lists."""
    surplus: list[ShiftList] = field(default_factory=list)
    """Likelier lists had filled the agreed rooms."""


def _look(own: ShiftList, agreement: Agreement) -> _Look:
    return _Look(
        slots_matched=own.slots_matched(agreement),
        begins_as_agreed=own.begins_as_agreed,
        stands_apart=not own.may_continue_day_list,
        within_cap=len(own.cases) <= agreement.cap,
        cases=min(len(own.cases), _MOST_CASES_TOLD_APART),
    )


def _decoys(rooms: Sequence[RoomDay], agreement: Agreement, urgency_known: bool) -> Counter[_Look]:
    """How many lists of each look chance would begin at the agreed start: as many as begin shortly before or after."""
    expected = Counter[_Look]()
    for distance in _DECOY_MINUTES:
        found = Counter[_Look]()
        for room in rooms:
            for start in (-distance, distance):
                if any(case.has_slot and abs(case.scheduled - start) < min(_DECOY_MINUTES) / 2 for case in room.cases):
                    own = list_from(room, agreement, urgency_known, start)
                    found.update(
                        [_look(own, agreement)._replace(slots_matched=1, begins_as_agreed=True)] if own else []
                    )
        expected |= Counter({look: (both_sides + 1) // 2 for look, both_sides in found.items()})
    return expected


def _day_list_looks(
    looks: dict[ShiftList, _Look], decoys: Counter[_Look], rooms: int | None, urgency_known: bool
) -> set[_Look]:
    """The looks that day lists are seen to have so often that they would account for half of such lists.

    Day lists show in the decoys, and on full days, when convincing lists had taken all of the shift's rooms.
    """
    convincing = Counter(own.day for own, look in looks.items() if look.convincing)
    full_days = {day for day, lists in convincing.items() if rooms and lists >= rooms}
    other_days = {own.day for own, look in looks.items() if look.shows_a_shift} - full_days
    on_full_days = Counter(look for own, look in looks.items() if own.day in full_days)
    on_other_days = Counter(look for own, look in looks.items() if own.day in other_days)

    def as_common_on_full_days(look: _Look, benefit_of_doubt: int = 0) -> bool:
        return 2 * (on_full_days[look] + benefit_of_doubt) * len(other_days) >= on_other_days[look] * len(full_days)

    def of_day_lists(look: _Look, lists: int) -> bool:
        if look.follows_timetable:
            return False
        if look.begins_as_agreed:
            testable = not look.stands_apart and len(full_days) >= _FEWEST_FULL_DAYS
            return 2 * decoys[look] >= lists or (testable and as_common_on_full_days(look))
        # It takes evidence to say that a list which begins later is the shift's, with its first case rebooked.
        if len(full_days) < _FEWEST_FULL_DAYS and look.stands_apart and urgency_known and rooms:
            return False
        return as_common_on_full_days(look, benefit_of_doubt=2)

    return {look for look, lists in Counter(looks.values()).items() if of_day_lists(look, lists)}


def _candidates(rooms: Iterable[RoomDay], agreement: Agreement, urgency_known: bool) -> dict[ShiftList, _Look]:
    lists = filter(None, (list_from(room, agreement, urgency_known) for room in rooms))
    looks = {own: _look(own, agreement) for own in lists}
    shift_days = {own.day for own, look in looks.items() if look.shows_a_shift}
    return {
        own: look
        for own, look in looks.items()
        if own.day in shift_days and (look.slots_matched or own.cases[0].when <= _LATEST_REBOOKING_MINUTES)
    }


def _share_out(looks: dict[ShiftList, _Look], day_list_looks: set[_Look], rooms: int | None) -> Sorted:
    """Each day, the likeliest lists take the agreed number of rooms."""
    by_day: dict[date, list[ShiftList]] = defaultdict(list)
    for own in looks:
        by_day[own.day].append(own)
    uses = Counter(own.room_day.room for own, look in looks.items() if look.shows_a_shift)

    def likelihood(own: ShiftList) -> tuple[bool, _Look, bool, bool]:
        in_usual_room = 2 * uses[own.room_day.room] > len(by_day)
        return looks[own] not in day_list_looks, looks[own], in_usual_room, not own.cases[0].of_another_kind

    found = Sorted()
    for lists in by_day.values():
        spare = rooms or len(lists)
        for (plausible, look, *_), group in groupby(sorted(lists, key=likelihood, reverse=True), likelihood):
            equals = list(group)
            if spare <= 0 and not look.beyond_chance:
                found.surplus += equals
            elif plausible and (len(equals) <= spare or look.convincing):
                found.taken += equals
                spare -= len(equals)
            else:
                found.in_doubt += equals
                spare -= len(equals) if plausible else 0
    return found


def by_timetable(rooms: Sequence[RoomDay], agreement: Agreement, urgency_known: bool) -> Sorted:
    looks = _candidates(rooms, agreement, urgency_known)
    begun = {own.room_day for own, look in looks.items() if look.shows_a_shift}
    decoys = _decoys([room for room in rooms if room not in begun], agreement, urgency_known)
    day_list_looks = _day_list_looks(looks, decoys, agreement.rooms, urgency_known)
    # Where most lists of a look find no room, those that did find one may be day lists as well.
    placed = Counter(looks[own] for own in _share_out(looks, day_list_looks, agreement.rooms).taken)
    crowded_out = {
        look for look, lists in Counter(looks.values()).items() if 2 * placed[look] < lists and not look.convincing
    }
    return _share_out(looks, day_list_looks | crowded_out, agreement.rooms)
