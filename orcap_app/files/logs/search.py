"""The search through a log's columns for those that lay its cases in their rooms. Headings say which to try first."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from orcap_app.files.logs.columns import LogColumns, fits
from orcap_app.files.logs.headings import OF_THE_OPERATION, is_of_elsewhere, likely_roles, names_another_date, readable
from orcap_app.files.logs.occupancy import LONGEST_USUAL_CASE, Occupancies, Occupancy, span
from orcap_app.files.logs.values import Values
from orcap_app.planning.inputs import MINUTES_PER_DAY

Roles = dict[str, Values | None]
"""None leaves a role out."""

TIMING = ("in", "out", "duration")
SAME_MINUTES = 1.5
# These bound the search in an export of hundreds of columns.
_MOST_TIMES, _MOST_ROOM_COLUMNS, _MOST_DATES = 20, 30, 5
_AS_GOOD, _MOSTLY = 0.9, 0.7
_USUAL_DELAY = 45


def _minutes_apart(one: Values, other: Values) -> float:
    apart = abs((one.clock - other.clock + MINUTES_PER_DAY / 2) % MINUTES_PER_DAY - MINUTES_PER_DAY / 2)
    return np.inf if np.isnan(apart).all() else float(np.nanmedian(apart))


class Search:
    """`found` has what the headings gave."""

    def __init__(self, found: LogColumns, columns: list[Values]) -> None:
        self.found, self.columns = found, columns
        self._occupancies = Occupancies(self.matched("site"))

    def matched(self, role: str) -> Values | None:
        at = self.found.at.get(role)
        return self.columns[at] if at is not None and at < len(self.columns) else None

    def _candidates(self, role: str, columns: Sequence[Values | None]) -> list[Values | None]:
        """A stated column is the only one for its role, and none for another."""
        if role in self.found.stated:
            return [self.matched(role)]
        taken = [self.matched(other) for other in self.found.stated]
        return [column for column in columns if column is None or column not in taken]

    @cached_property
    def headings_are_belied(self) -> bool:
        """Whether one sure heading, or two others, stand over values that cannot be what they say."""
        places = [
            min(roles.values())
            for column in self.columns
            if (roles := likely_roles(column.heading)).keys() & {*TIMING, "room", "date"}
            if column.filled and column.at not in self.found.at.values() and len(column.distinct) > 1
            if not any(fits(role, column) for role in roles) and not (column.are_numbers and self._counts_from_zero)
        ]
        return 0 in places or len(places) > 1

    @property
    def _counts_from_zero(self) -> bool:
        return any(own and own.are_numbers and not own.are_times for own in map(self.matched, ("in", "out")))

    def _is_sure(self, role: str) -> bool:
        """Whether it is stated, or headed as the room's."""
        headed = self.found.places.get(role, OF_THE_OPERATION) < OF_THE_OPERATION and not self.headings_are_belied
        return role in self.found.at and (headed or role in self.found.stated)

    def is_spoken_for(self, role: str, column: Values) -> bool:
        """Whether its heading makes it something else."""
        other_roles = any(at == column.at for other, at in self.found.at.items() if other != role)
        roles = likely_roles(column.heading)
        of_the_operation = roles.get(role) == OF_THE_OPERATION and role in ("in", "out")
        of_another_day = role == "date" and names_another_date(column.heading)
        return other_roles or of_the_operation or of_another_day or is_of_elsewhere(column.heading)

    @cached_property
    def times(self) -> list[Values]:
        """Those that could be a case's real times. A timetable's are round."""
        times = [column for column in self.columns if column.are_times]
        real = [column for column in times if not column.are_round]
        if len(real) < 2:
            booked = self.matched("scheduled"), self.matched("scheduled_end")
            real = [column for column in times if column not in booked]
        # Setting up and cleaning span more than the case, and do not overlap either.
        in_the_room = [column for column in real if not is_of_elsewhere(column.heading)]
        if not self.headings_are_belied and (len(in_the_room) > 1 or readable(set(self.found.at))):
            real = in_the_room
        return real[:_MOST_TIMES]

    @property
    def ends(self) -> list[Values]:
        return [own for own in self._candidates("out", self.times) if own and own.are_times]

    @property
    def free_lengths(self) -> list[Values]:
        taken = [at for role, at in self.found.at.items() if role != "duration"]
        unmatched = [column for column in self.columns if column.at not in taken]
        return [own for own in self._candidates("duration", unmatched) if own and own.lengths is not None]

    @cached_property
    def as_matched(self) -> Occupancy | None:
        entered, end = self.matched("in"), self.matched("out") or self.matched("duration")
        if not (entered and end and entered.are_times):
            return None
        return next(self._occupancies.of(entered, [end], self.matched("room"), self.matched("date")), None)

    @property
    def _headings_hold(self) -> bool:
        return self.as_matched is not None and self.as_matched.is_orderly and not self.headings_are_belied

    def with_rooms(self, room: Values | None, day: Values | None, ends: Sequence[Values]) -> list[Occupancy]:
        starts = (own for own in self._candidates("in", self.times) if own and own.are_times)
        return [each for entered in starts for each in self._occupancies.of(entered, ends, room, day)]

    def widest_orderly(self, ends: Sequence[Values]) -> list[Occupancy]:
        """For each choice of room and day that is about as good as the best. The likeliest comes first."""
        rooms, days = [self.matched("room")], [self.matched("date")]
        if not self._headings_hold:
            places = [own for own in self.columns if own.could_be_places and len(own.distinct) > 1]
            places = [own for own in places if not own.has_dates]
            places.sort(key=lambda column: (column not in rooms, len(column.distinct)))
            dates = [own for own in self.columns if own.could_be_the_day and not own.are_times]
            dates.sort(key=lambda column: column.may_be_serials)
            rooms = self._candidates("room", [None, *places[:_MOST_ROOM_COLUMNS]])
            days = self._candidates("date", list(dict.fromkeys([*days, None, *dates[:_MOST_DATES]])))
        orderly = (
            [each for each in self.with_rooms(room, day, ends) if each.is_orderly] for room in rooms for day in days
        )
        widest = [max(own, key=lambda each: each.minutes) for own in orderly if own]
        most = max((each.filled for each in widest), default=0)
        return sorted((each for each in widest if each.filled >= _AS_GOOD * most), key=self._unlikeliness)

    def _unlikeliness(self, each: Occupancy) -> tuple[object, ...]:
        room = each.room
        return (
            room is None or room is not self.matched("room"),
            len(room.distinct) if room else 0,
            room is not None and self.is_spoken_for("room", room),
            each.day is None or each.day is not self.matched("date"),
            each.entered.has_dates == (each.day is not None),  # It has two dates, or none.
            each.day is not None and self.is_spoken_for("date", each.day),
            -each.followed,
        )

    def _likeness_to_a_case(self, pair: Occupancy) -> tuple[bool, float, float]:
        """A stay on the ward is wider than the case, but it is too long, or begins far from the scheduled time."""
        timetables = [own for own in self.columns if own.are_times and own.are_round and own not in self.times]
        from_schedule = min((_minutes_apart(own, pair.entered) for own in timetables), default=np.inf)
        return pair.minutes <= LONGEST_USUAL_CASE, -min(from_schedule, _USUAL_DELAY), pair.minutes

    def likeliest_in_order(self) -> Roles:
        """For a log whose cases cannot be laid in rooms: a pair of times, or else its longest lengths."""
        if self._is_sure("duration") or (self._is_sure("in") and self._is_sure("out")):
            return {}
        pairs = [
            each
            for each in self.with_rooms(None, None, self.ends)
            if each.entered is self.matched("in") or not self._is_sure("in")
            if each.end is self.matched("out") or not self._is_sure("out")
        ]
        if likeliest := max(pairs, key=self._likeness_to_a_case, default=None):
            return {"in": likeliest.entered, "out": likeliest.end}
        lengths = {own: np.nanmedian(own.lengths) for own in self.free_lengths if own.lengths is not None}
        lacking = lengths and not readable(set(self.found.at))
        return {"duration": max(lengths, key=lengths.__getitem__)} if lacking else {}

    def scheduled_start(self, best: Occupancy) -> Values | None:
        """The one column of round times that lies close to real times in."""
        if best.entered.are_round or ((matched := self.matched("scheduled")) and matched.are_round):
            return None
        near = [
            own
            for own in self._candidates("scheduled", self.columns)
            if own and own.are_times and own.are_round
            if _minutes_apart(own, best.entered) <= min(_USUAL_DELAY, _minutes_apart(own, best.end))
        ]
        if len(near) != 1 or (is_of_elsewhere(near[0].heading) and not self.headings_are_belied):
            return None
        return near[0]

    def duration_of(self, times: Occupancy) -> Values | None:
        """The column of lengths that equals the span of these times, the matched one first."""
        minutes = span(times.entered, times.end)
        if minutes is None or not times.end.are_times:
            return None
        for own in (self.matched("duration"), *self.free_lengths):
            if own and own.lengths is not None and np.mean(abs(own.lengths - minutes) <= SAME_MINUTES) > _MOSTLY:
                return own
        return None
