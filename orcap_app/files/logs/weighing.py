"""What a log's values show, weighed against what its headings say.

A sure heading or a stated column always stands. The values fill in the rest where they are clear. Where they are not,
or where they speak against a heading, their reading becomes a proposal for the user to take or leave.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from orcap_app.files.logs.columns import LogColumns, fits
from orcap_app.files.logs.headings import OF_THE_OPERATION, is_of_elsewhere, likely_roles, names_another_date, readable
from orcap_app.files.logs.occupancy import Occupancies, Occupancy, span
from orcap_app.files.logs.values import Values
from orcap_app.planning.inputs import MINUTES_PER_DAY

Roles = dict[str, Values | None]
"""None leaves a role out."""

# These bound the search in an export of hundreds of columns.
_MOST_TIMES, _MOST_ROOM_COLUMNS, _MOST_DATES = 20, 30, 5
_AS_GOOD = 0.9
# So many cases in a row would hardly miss each other by luck, in any of the readings that are tried.
_BEYOND_CHANCE = 16
_SAME_MINUTES = 1.5
_USUAL_DELAY = 45
_TIMING = ("in", "out", "duration")


def _minutes_apart(one: Values, other: Values) -> float:
    apart = abs((one.clock - other.clock + MINUTES_PER_DAY / 2) % MINUTES_PER_DAY - MINUTES_PER_DAY / 2)
    return np.inf if np.isnan(apart).all() else float(np.nanmedian(apart))


class _Weighing:
    def __init__(self, found: LogColumns, columns: list[Values]) -> None:
        self.found, self.columns = found, columns
        self.occupancies = Occupancies(self.matched("site"))

    def matched(self, role: str) -> Values | None:
        at = self.found.at.get(role)
        return self.columns[at] if at is not None and at < len(self.columns) else None

    def candidates(self, role: str, columns: Sequence[Values | None]) -> list[Values | None]:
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
            if (roles := likely_roles(column.heading)).keys() & {*_TIMING, "room", "date"}
            if column.filled and column.at not in self.found.at.values() and len(column.distinct) > 1
            if not any(fits(role, column) for role in roles) and not (column.are_numbers and self.counts_from_zero)
        ]
        return 0 in places or len(places) > 1

    @property
    def counts_from_zero(self) -> bool:
        return any(own and own.are_numbers and not own.are_times for own in map(self.matched, ("in", "out")))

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

    @cached_property
    def as_matched(self) -> Occupancy | None:
        entered, end = self.matched("in"), self.matched("out") or self.matched("duration")
        if not (entered and end and entered.are_times):
            return None
        return next(self.occupancies.of(entered, [end], self.matched("room"), self.matched("date")), None)

    @property
    def headings_hold(self) -> bool:
        return self.as_matched is not None and self.as_matched.is_orderly and not self.headings_are_belied

    def with_rooms(self, room: Values | None, day: Values | None, ends: Sequence[Values]) -> list[Occupancy]:
        starts = (own for own in self.candidates("in", self.times) if own and own.are_times)
        return [each for entered in starts for each in self.occupancies.of(entered, ends, room, day)]

    def widest_orderly(self, ends: Sequence[Values]) -> list[Occupancy]:
        """For each choice of room and day that is about as good as the best. The likeliest comes first."""
        rooms, days = [self.matched("room")], [self.matched("date")]
        if not self.headings_hold:
            places = [own for own in self.columns if own.could_be_places and len(own.distinct) > 1]
            places = [own for own in places if not own.has_dates]
            places.sort(key=lambda column: (column not in rooms, len(column.distinct)))
            dates = [own for own in self.columns if own.could_be_the_day and not own.are_times]
            rooms = self.candidates("room", [None, *places[:_MOST_ROOM_COLUMNS]])
            days = self.candidates("date", list(dict.fromkeys([*days, None, *dates[:_MOST_DATES]])))
        orderly = (
            [each for each in self.with_rooms(room, day, ends) if each.is_orderly] for room in rooms for day in days
        )
        widest = [max(own, key=lambda each: each.minutes) for own in orderly if own]
        most = max((each.filled for each in widest), default=0)
        return sorted((each for each in widest if each.filled >= _AS_GOOD * most), key=self.unlikeliness)

    def unlikeliness(self, each: Occupancy) -> tuple[object, ...]:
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

    def is_spoken_for(self, role: str, column: Values) -> bool:
        """Whether its heading makes it something else."""
        other_roles = any(at == column.at for other, at in self.found.at.items() if other != role)
        roles = likely_roles(column.heading)
        of_the_operation = roles.get(role) == OF_THE_OPERATION and role in ("in", "out")
        of_another_day = role == "date" and names_another_date(column.heading)
        return other_roles or of_the_operation or of_another_day or is_of_elsewhere(column.heading)

    def scheduled_start(self, best: Occupancy) -> Values | None:
        """The one column of round times that lies close to real times in."""
        if best.entered.are_round or ((matched := self.matched("scheduled")) and matched.are_round):
            return None
        near = [
            own
            for own in self.candidates("scheduled", self.columns)
            if own and own.are_times and own.are_round
            if _minutes_apart(own, best.entered) <= min(_USUAL_DELAY, _minutes_apart(own, best.end))
        ]
        if len(near) != 1 or (is_of_elsewhere(near[0].heading) and not self.headings_are_belied):
            return None
        return near[0]

    def is_the_duration(self, best: Occupancy) -> bool:
        """Whether the matched duration equals the span of these times."""
        duration, minutes = self.matched("duration"), span(best.entered, best.end)
        if duration is None or duration.lengths is None or minutes is None or not best.end.are_times:
            return False
        return bool(np.mean(abs(duration.lengths - minutes) <= _SAME_MINUTES) > 0.7)

    def times_are_better(self, best: Occupancy) -> bool:
        """Whether these times have anything to add to the matched ones, or to the matched duration."""
        at, duration = self.found.at, self.matched("duration")
        if not readable(set(at)) or self.headings_are_belied:
            return True
        if (own := self.as_matched) and own.room and best.room and (own.is_impossible or not own.has_lists):
            return True
        if {"in", "out"} <= at.keys():
            return self.as_matched is None or best.minutes > self.as_matched.minutes + _SAME_MINUTES
        if "duration" in self.found.stated or duration is None or duration.lengths is None or not best.end.are_times:
            return False
        if self.is_the_duration(best):
            return "in" not in at
        return bool(best.minutes > np.nanmedian(duration.lengths))

    def changes(self, best: Occupancy) -> Roles:
        roles: Roles = {}
        if self.times_are_better(best):
            roles |= {"in": best.entered, "out" if best.end.are_times else "duration": best.end}
        if best.room and best.has_real_rooms:
            roles["room"] = best.room
        if best.day or best.entered.has_dates:
            roles["date"] = best.day
        if (roles.get("in") or self.matched("in")) is best.entered and (scheduled := self.scheduled_start(best)):
            roles["scheduled"] = scheduled
        return self.unlike_the_headings(roles)

    def unlike_the_headings(self, roles: Roles) -> Roles:
        return {role: own for role, own in roles.items() if own is not self.matched(role)}

    def yields(self, role: str, best: Occupancy) -> bool:
        """Whether what the headings gave for this role gives way to values that are clear."""
        matched, place = self.matched(role), self.found.places.get(role)
        if role in ("in", "out") and matched is None and self.matched("duration"):
            return self.is_the_duration(best) or self.found.places.get("duration", 0) >= OF_THE_OPERATION
        if role in ("in", "out") and place == OF_THE_OPERATION:
            return True
        return matched is None or (role == "date" and len(matched.distinct) == 1)

    def has_a_longer_length(self, best: Occupancy) -> bool:
        """A length that always goes with the span, and is longer, may be the time in the room."""
        minutes = span(best.entered, best.end)
        assert minutes is not None
        for column in self.columns:
            if column.lengths is not None and not likely_roles(column.heading) and not is_of_elsewhere(column.heading):
                beyond = (column.lengths - minutes)[~np.isnan(column.lengths - minutes)]
                if len(beyond) and np.mean(beyond > _SAME_MINUTES) > 0.95 and beyond.std() < np.nanstd(minutes) / 2:
                    return True
        return False

    def doubts(self, best: Occupancy, rivals: Sequence[Occupancy], changes: Roles) -> Iterator[bool]:
        for role, column in changes.items():
            yield not self.yields(role, best) or (column is not None and self.is_spoken_for(role, column))
        yield best.followed < _BEYOND_CHANCE
        if changes.keys() & _TIMING and not self.is_the_duration(best):
            yield not best.end.are_times or best.entered.are_round or best.end.are_round or not best.has_real_rooms
            yield self.has_a_longer_length(best)
            others = self.with_rooms(best.room, best.day, self.times)
            yield any(each.minutes > best.minutes and not each.is_impossible for each in others)
        for rival in rivals:
            if (room := changes.get("room")) and rival.room and not self.is_spoken_for("room", rival.room):
                yield len(rival.room.distinct) <= len(room.distinct) and not room.goes_with(rival.room)
            if (day := changes.get("date")) and rival.day and not self.is_spoken_for("date", rival.day):
                yield bool(np.mean(day.days == rival.day.days) < _AS_GOOD)

    def is_sure(self, role: str) -> bool:
        """Whether it is stated, or headed as the room's."""
        headed = self.found.places.get(role, OF_THE_OPERATION) < OF_THE_OPERATION and not self.headings_are_belied
        return role in self.found.at and (headed or role in self.found.stated)

    def widest_in_order(self, ends: Sequence[Values]) -> Roles:
        """For a log whose cases cannot be laid in rooms: its widest pair of times, or else its longest lengths."""
        if self.is_sure("duration") or (self.is_sure("in") and self.is_sure("out")):
            return {}
        pairs = [
            each
            for each in self.with_rooms(None, None, ends)
            if each.entered is self.matched("in") or not self.is_sure("in")
            if each.end is self.matched("out") or not self.is_sure("out")
        ]
        if widest := max(pairs, key=lambda each: each.minutes, default=None):
            return {"in": widest.entered, "out": widest.end}
        lengths = {own: np.nanmedian(own.lengths) for own in self.free_lengths if own.lengths is not None}
        lacking = lengths and not readable(set(self.found.at))
        return {"duration": max(lengths, key=lengths.__getitem__)} if lacking else {}

    @property
    def free_lengths(self) -> list[Values]:
        taken = [at for role, at in self.found.at.items() if role != "duration"]
        unmatched = [column for column in self.columns if column.at not in taken]
        return [own for own in self.candidates("duration", unmatched) if own and own.lengths is not None]

    def verdict(self) -> tuple[Roles, bool]:
        """What the values would change, and whether they are clear enough to do so."""
        ends = [own for own in self.candidates("out", self.times) if own and own.are_times]
        readings = self.widest_orderly(ends) or self.widest_orderly(self.free_lengths)
        if not readings:
            return self.unlike_the_headings(self.widest_in_order(ends)), False
        best, *rivals = readings
        if readable(set(self.found.at)) and best.followed < _BEYOND_CHANCE:
            # So few cases are nothing against a heading, but they may point to a room that has none.
            room = None if self.matched("room") else self.changes(best).get("room")
            roles: Roles = {"room": room} if room and not self.is_spoken_for("room", room) else {}
            return self.unlike_the_headings(self.widest_in_order(ends) | roles), False
        changes = self.changes(best)
        return changes, not any(self.doubts(best, rivals, changes))


def weigh(found: LogColumns, columns: list[Values]) -> None:
    """Change `found` where the values are clear, and give it a proposal where they are not."""
    changes, clear = _Weighing(found, columns).verdict()
    proposal = {role: column.at if column else None for role, column in changes.items()}
    if not clear:
        found.proposal = proposal
        return
    for role, at in proposal.items():
        found.drop(role)
        if at is not None:
            found.at[role] = at
