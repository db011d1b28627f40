"""The columns that put a log's cases one after another in their rooms.

A case's times keep their order, and a room holds one case at a time. So the time in the room is the widest pair of
times that does not overlap within a room and a day. Any pair is clear of the others if the rooms are cut finely enough,
and a very short one is so in any room. The right reading is the one that fills the most time between cases that follow
each other.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from orcap_app.files.logs.values import NEARLY_ALL, Values
from orcap_app.planning.arrays import Floats, Ints
from orcap_app.planning.inputs import MINUTES_PER_DAY

LONGEST_USUAL_CASE = 5 * 60
"""A log whose median case is longer probably times the patients' stay."""

_FEWEST_FOLLOWED = 8
# Real logs have some slips of the pen, and some hospitals start a case in a side room.
_SLIPS, _MANY = 0.05, 0.3
# The least share of the cases that another follows in real lists, and of the time until then that a case takes.
_FOLLOWED, _BUSY = 0.25, 0.35


@dataclass(frozen=True)
class Occupancy:
    """How the cases lie in their rooms, if these columns are read so."""

    entered: Values
    end: Values
    """The time out, or a length."""
    room: Values | None
    day: Values | None
    """None if the time in has its own date, or there is only one day."""
    followed: int
    """The cases that another follows in the same room on the same day."""
    overlapping: int
    """Those of them that had not ended when the next began."""
    minutes: float
    """The median case."""
    until_next: float
    """The median time from one case's start to the next one's."""
    rooms_a_day: int
    """On the busiest day."""

    @property
    def can_be_judged(self) -> bool:
        return self.followed >= _FEWEST_FOLLOWED

    @property
    def has_lists(self) -> bool:
        return self.can_be_judged and self.followed >= _FOLLOWED * len(self.entered.filled)

    @property
    def is_orderly(self) -> bool:
        busy = self.minutes >= _BUSY * self.until_next
        return self.has_lists and busy and self.overlapping <= max(_SLIPS * self.followed, 1)

    @property
    def is_impossible(self) -> bool:
        return self.can_be_judged and self.overlapping > _MANY * self.followed

    @property
    def filled(self) -> float:
        return self.followed * self.minutes

    @property
    def has_real_rooms(self) -> bool:
        """Most rooms are in use on a busy day. Surgeons, who also do one case at a time, take turns."""
        return self.room is None or self.room.labels.max() + 1 <= 1.25 * self.rooms_a_day


def span(entered: Values, end: Values) -> Floats | None:
    """Each case's minutes, unless the end does not come after the start in nearly every row."""
    if not end.are_times:
        return end.lengths
    minutes = (end.clock - entered.clock) % MINUTES_PER_DAY
    known = ~np.isnan(minutes)
    in_order = (minutes > 0) & (minutes <= MINUTES_PER_DAY / 2)
    if entered.has_dates and end.has_dates:
        in_order &= (end.days == entered.days) | (end.clock < entered.clock)
    if known.sum() < len(entered.filled) / 2 or in_order.sum() < NEARLY_ALL * known.sum():
        return None
    return np.where(in_order, minutes, np.nan)


def _successions(entered: Values, rooms: Ints, days: Ints) -> tuple[Ints, Ints, int]:
    """The rows of each case that is followed, those of the cases that follow, and the most rooms on one day."""
    rows = np.flatnonzero(~np.isnan(entered.clock) & (rooms >= 0) & (days >= 0))
    rows = rows[np.lexsort((entered.clock[rows], rooms[rows], days[rows]))]
    follows = (np.diff(days[rows]) == 0) & (np.diff(rooms[rows]) == 0)
    firsts = np.append(rows[:1], rows[1:][~follows])
    return rows[:-1][follows], rows[1:][follows], int(np.unique(days[firsts], return_counts=True)[1].max(initial=0))


class Occupancies:
    """Of any choice of columns. Sites keep rooms of the same name apart."""

    def __init__(self, site: Values | None) -> None:
        self._site, self._span = site, lru_cache(maxsize=None)(self._span_and_median)

    @staticmethod
    def _span_and_median(entered: Values, end: Values) -> tuple[Floats, float] | None:
        minutes = span(entered, end)
        return None if minutes is None or np.isnan(minutes).all() else (minutes, float(np.nanmedian(minutes)))

    def _rooms(self, room: Values | None, size: int) -> Ints:
        rooms = room.labels if room else np.zeros(size, int)
        if self._site is None:
            return rooms
        return np.where(rooms < 0, -1, rooms + (rooms.max() + 1) * (self._site.labels + 1))

    def of(
        self, entered: Values, ends: Sequence[Values], room: Values | None, day: Values | None
    ) -> Iterator[Occupancy]:
        """One for each of the `ends` that comes after the time in."""
        spans = {end: found for end in ends if (found := self._span(entered, end))}
        if not spans:
            return
        size = len(entered.cells)
        days = day.days if day else entered.days if entered.has_dates else np.zeros(size, int)
        before, after, rooms_a_day = _successions(entered, self._rooms(room, size), days)
        until_next = entered.clock[after] - entered.clock[before]
        usual_wait = float(np.median(until_next)) if len(before) else np.inf
        for end, (minutes, median) in spans.items():
            # Some exports give a case a row for each of its surgeons.
            again = (until_next == 0) & (minutes[before] == minutes[after]) & (room is not None)
            counted = ~np.isnan(minutes[before]) & ~again
            overlapping = int((counted & (minutes[before] > until_next)).sum())
            yield Occupancy(entered, end, room, day, int(counted.sum()), overlapping, median, usual_wait, rooms_a_day)
