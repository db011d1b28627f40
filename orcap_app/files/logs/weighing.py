"""What a log's values show, weighed against what its headings say.

A sure heading or a stated column always stands. The values fill in the rest where they are clear. Where they are not,
or where they speak against a heading, their reading becomes a proposal for the user to take or leave.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from orcap_app.files.logs.columns import LogColumns
from orcap_app.files.logs.headings import OF_THE_OPERATION, is_of_elsewhere, likely_roles, readable
from orcap_app.files.logs.occupancy import Occupancy, span
from orcap_app.files.logs.search import SAME_MINUTES, TIMING, Roles, Search
from orcap_app.files.logs.values import NEARLY_ALL, Values
from orcap_app.planning.inputs import MINUTES_PER_DAY

# So many cases in a row would hardly miss each other by luck, in any of the readings that are tried.
_BEYOND_CHANCE = 16


def _is_the_duration(search: Search, best: Occupancy) -> bool:
    """Whether a column that is headed as the duration confirms these times."""
    return "duration" in search.found.at and search.duration_of(best) is search.matched("duration")


def _times_are_better(search: Search, best: Occupancy) -> bool:
    """Whether these times have anything to add to the matched ones, or to the matched duration."""
    at, duration = search.found.at, search.matched("duration")
    if not readable(set(at)) or search.headings_are_belied:
        return True
    if (own := search.as_matched) and own.room and best.room and (own.is_impossible or not own.has_lists):
        return True
    if {"in", "out"} <= at.keys():
        return search.as_matched is None or best.minutes > search.as_matched.minutes + SAME_MINUTES
    if "duration" in search.found.stated or duration is None or duration.lengths is None or not best.end.are_times:
        return False
    if _is_the_duration(search, best):
        return "in" not in at
    return bool(best.minutes > np.nanmedian(duration.lengths))


def _site_is_the_room(search: Search, best: Occupancy) -> bool:
    """A heading such as Location may mean either. A whole site would have cases that overlap."""
    site = search.matched("site")
    is_open = "room" in search.found.open_roles and "site" not in search.found.stated
    return is_open and best.room is None and site is not None and len(site.distinct) > 1


def _unlike_the_headings(search: Search, roles: Roles) -> Roles:
    return {role: own for role, own in roles.items() if own is not search.matched(role)}


def _changes(search: Search, best: Occupancy) -> Roles:
    roles: Roles = {}
    if _times_are_better(search, best):
        roles |= {"in": best.entered, "out" if best.end.are_times else "duration": best.end}
        if "duration" in search.found.open_roles and (duration := search.duration_of(best)):
            roles["duration"] = duration
    if best.room and best.has_real_rooms:
        roles["room"] = best.room
    elif _site_is_the_room(search, best):
        roles["room"] = search.matched("site")
    if best.day or best.entered.has_dates:
        roles["date"] = best.day
    if (roles.get("in") or search.matched("in")) is best.entered and (scheduled := search.scheduled_start(best)):
        roles["scheduled"] = scheduled
    return _unlike_the_headings(search, roles)


def _yields(search: Search, role: str, best: Occupancy) -> bool:
    """Whether what the headings gave for this role gives way to values that are clear."""
    matched, place = search.matched(role), search.found.places.get(role)
    if role in ("in", "out") and matched is None and search.matched("duration"):
        return _is_the_duration(search, best) or search.found.places.get("duration", 0) >= OF_THE_OPERATION
    if role in ("in", "out") and place == OF_THE_OPERATION:
        return True
    return matched is None or (role == "date" and len(matched.distinct) == 1)


def _has_a_longer_length(search: Search, best: Occupancy) -> bool:
    """A length that always goes with the span, and is longer, may be the time in the room."""
    minutes = span(best.entered, best.end)
    assert minutes is not None
    for column in search.columns:
        if column.lengths is not None and not likely_roles(column.heading) and not is_of_elsewhere(column.heading):
            beyond = (column.lengths - minutes)[~np.isnan(column.lengths - minutes)]
            if len(beyond) and np.mean(beyond > SAME_MINUTES) > 0.95 and beyond.std() < np.nanstd(minutes) / 2:
                return True
    return False


def _doubts(search: Search, best: Occupancy, rivals: Sequence[Occupancy], changes: Roles) -> Iterator[bool]:
    """Whether each reason to ask the user holds."""
    for role, column in changes.items():
        yield not _yields(search, role, best) or (column is not None and search.is_spoken_for(role, column))
    yield best.followed < _BEYOND_CHANCE
    if changes.keys() & TIMING and not _is_the_duration(search, best):
        # Round times may be a timetable's, and any length fits any time that comes once in a case.
        yield not best.end.are_times or best.entered.are_round or best.end.are_round or not best.has_real_rooms
        yield _has_a_longer_length(search, best)
        # A wider pair that overlaps only now and then may be the room's, in a carelessly kept log.
        others = search.with_rooms(best.room, best.day, search.times)
        yield any(each.minutes > best.minutes and not each.is_impossible for each in others)
    for rival in rivals:
        if (room := changes.get("room")) and rival.room and not search.is_spoken_for("room", rival.room):
            yield len(rival.room.distinct) <= len(room.distinct) and not room.goes_with(rival.room)
        if (day := changes.get("date")) and rival.day and not search.is_spoken_for("date", rival.day):
            yield bool(np.mean(day.days == rival.day.days) < NEARLY_ALL)


def _verdict(search: Search, readings: Sequence[Occupancy]) -> tuple[Roles, bool]:
    """What the values would change, and whether they are clear enough to do so."""
    if not readings:
        return _unlike_the_headings(search, search.likeliest_in_order()), False
    best, *rivals = readings
    if readable(set(search.found.at)) and best.followed < _BEYOND_CHANCE:
        # So few cases are nothing against a heading, but they may point to a room that has none.
        room = None if search.matched("room") else _changes(search, best).get("room")
        roles: Roles = {"room": room} if room and not search.is_spoken_for("room", room) else {}
        return _unlike_the_headings(search, search.likeliest_in_order() | roles), False
    changes = _changes(search, best)
    return changes, not any(_doubts(search, best, rivals, changes))


def _is_where_its_heading_says(column: Values, times: Occupancy) -> bool:
    """The operation lies within the time in the room, and the ward and recovery lie outside it."""
    minutes = span(times.entered, times.end)
    assert minutes is not None
    since_entry = (column.clock - times.entered.clock) % MINUTES_PER_DAY
    within = (since_entry > 0) & (since_entry < minutes)
    is_within = bool(within.sum() > len(column.filled) / 2)
    if is_of_elsewhere(column.heading):
        return not is_within
    return is_within and OF_THE_OPERATION in map(likely_roles(column.heading).get, ("in", "out"))


def _unexplained_times(search: Search) -> list[int]:
    """With no rooms to show that the matched times are the room's, the other times must at least agree with them."""
    found, times = search.found, search.as_matched
    if times is None or times.is_orderly or found.stated & {*TIMING} or len(times.entered.filled) < _BEYOND_CHANCE:
        return []
    used = [found.at.get(role) for role in (*TIMING, "date", "scheduled", "scheduled_end")]
    others = [own for own in search.columns if own.are_times and not own.are_round and own.at not in used]
    return [own.at for own in others if not _is_where_its_heading_says(own, times)]


def weigh(found: LogColumns, columns: list[Values]) -> None:
    """Change `found` where the values are clear, and give it a proposal where they are not."""
    search = Search(found, columns)
    readings = search.widest_orderly(search.ends) or search.widest_orderly(search.free_lengths)
    changes, clear = _verdict(search, readings)
    proposal = {role: column.at if column else None for role, column in changes.items()}
    found.unexplained_times = [] if changes else _unexplained_times(search)
    if not clear:
        found.proposal, found.proposal_is_a_guess = proposal, not readings
        return
    for role, at in proposal.items():
        found.drop(role)
        if at is not None:
            found.at[role] = at
