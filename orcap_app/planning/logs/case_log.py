"""A hospital's cases as arrays. It holds times and room, service and procedure names, and no patients."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from datetime import date
from typing import Any

import numpy as np

from orcap_app.planning.arrays import Flags, Floats, Ints

SITE_AND_ROOM = ": "
"""What joins the two in the name of a room, where a log has several sites."""


@dataclass(frozen=True, eq=False)
class CaseLog:
    """An entry per case. Times are minutes on a calendar of ordinal days. NaN and −1 mean not known."""

    row: Ints
    minutes: Floats
    """Time in the room; NaN for a case that was done, but not timed."""
    day: Ints
    scheduled: Floats
    entered: Floats
    booked: Floats
    room: Ints
    service: Ints
    procedure: Ints
    elective: Flags
    """False for emergencies and add-ons."""
    room_names: tuple[str, ...]
    service_names: tuple[str, ...]
    procedure_names: tuple[str, ...]
    place: Ints
    """0 for a room's first case of the day, 1 for its second. Kept when the log is filtered, like `gap`."""
    gap: Floats
    """Minutes since the case before it left the room; negative for an overlap."""

    def __len__(self) -> int:
        return len(self.row)

    @property
    def room_day(self) -> Ints:
        """One number per room and day; −1 where either is not known."""
        return np.where((self.day >= 0) & (self.room >= 0), self.day * len(self.room_names) + self.room, -1)

    @property
    def delay(self) -> Floats:
        return self.entered - self.scheduled

    @property
    def overlapping_rows(self) -> list[int]:
        return sorted(self.row[self.gap < 0].tolist())

    def only(self, chosen: Flags | Ints) -> "CaseLog":
        values: dict[str, Any] = {field.name: getattr(self, field.name) for field in fields(self)}
        return CaseLog(**(values | {name: v[chosen] for name, v in values.items() if not isinstance(v, tuple)}))

    @property
    def timed(self) -> "CaseLog":
        return self.only(~np.isnan(self.minutes)) if np.isnan(self.minutes).any() else self

    @property
    def began(self) -> Floats:
        """The time in, or failing that the scheduled one."""
        return np.where(np.isnan(self.entered) & np.isnan(self.minutes), self.scheduled, self.entered)

    def planned(self) -> "CaseLog":
        """The elective cases, among which each room's first is counted anew.

        Each keeps its gap after the case that really went before, so that an add-on is never taken for turnover.
        """
        if self.elective.all():
            return self
        in_order = self.sequenced()
        elective = in_order.only(in_order.elective)
        placed = elective.sequenced()
        return replace(placed, gap=np.where(placed.place > 0, elective.gap, np.nan))

    def split_for_testing(self) -> tuple["CaseLog", "CaseLog"]:
        """The first two thirds of the days and the rest.

        A log with no dates is split at random, because its rows may be sorted by length or by procedure.
        """
        days = np.unique(self.day[self.day >= 0])
        if len(days) > 2:
            first_later = days[2 * len(days) // 3]
            return self.only((self.day >= 0) & (self.day < first_later)), self.only(self.day >= first_later)
        shuffled = np.random.default_rng(0).permutation(np.argsort(self.row, kind="stable"))
        earlier, later = np.split(shuffled, [2 * len(self) // 3])
        return self.only(earlier), self.only(later)

    def sequenced(self) -> "CaseLog":
        """In order of day, room and time, with `place` and `gap` filled in."""
        log = self.only(np.lexsort((self.began, self.room_day)))
        key = np.where(np.isnan(log.began), -1, log.room_day)
        follows = (np.diff(key, prepend=-1) == 0) & (key >= 0)
        index = np.arange(len(log))
        place = index - np.maximum.accumulate(np.where(follows, 0, index))
        gap = log.entered - np.roll(log.entered + log.minutes, 1)
        return replace(log, place=np.where(key >= 0, place, -1), gap=np.where(follows, np.round(gap, 4), np.nan))


@dataclass(frozen=True)
class Selection:
    """Which cases count. Empty is everything."""

    services: tuple[str, ...] = ()
    rooms: tuple[str, ...] = ()
    first_day: date | None = None
    last_day: date | None = None
    elective: bool = False

    def _named(self, log: CaseLog) -> list[tuple[Ints, dict[str, list[int]]]]:
        """For services and rooms: each case's code, and the codes of each name asked for. A site names its rooms."""

        def spellings(name: str) -> set[str]:
            return {name.casefold(), *name.casefold().split(SITE_AND_ROOM, 1)}

        kinds = (self.services, log.service_names, log.service), (self.rooms, log.room_names, log.room)

        def codes_of(wanted: str, names: Sequence[str]) -> list[int]:
            return [code for code, name in enumerate(names) if wanted.strip().casefold() in spellings(name)]

        return [(codes, {one: codes_of(one, names) for one in wanted}) for wanted, names, codes in kinds]

    def unmatched(self, log: CaseLog) -> list[str]:
        """The names asked for that the log does not have."""
        return [name for _, wanted in self._named(log) for name, codes in wanted.items() if not codes]

    def names_in(self, log: CaseLog) -> tuple[tuple[str, ...], tuple[str, ...]]:
        """The services and the rooms asked for, as the log spells them."""
        (_, services), (_, rooms) = self._named(log)
        return (
            tuple(log.service_names[code] for codes in services.values() for code in codes),
            tuple(log.room_names[code] for codes in rooms.values() for code in codes),
        )

    def of(self, log: CaseLog) -> CaseLog:
        log = log.planned() if self.elective else log
        keep = np.ones(len(log), bool)
        for codes, wanted in self._named(log):
            if wanted:
                keep &= np.isin(codes, [code for own in wanted.values() for code in own])
        if self.first_day:
            keep &= log.day >= self.first_day.toordinal()
        if self.last_day:
            keep &= (log.day >= 0) & (log.day <= self.last_day.toordinal())
        return log.only(keep)
