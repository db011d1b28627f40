"""A log's dates, times and lengths."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from orcap_app.errors import InputError
from orcap_app.files.logs.headings import unit_in
from orcap_app.files.logs.stamps import Stamps
from orcap_app.files.tables.datetimes import DateOrder, DateTimes
from orcap_app.files.tables.durations import MINUTES_IN, written_minutes
from orcap_app.files.tables.numbers import AmbiguousNumber, decimal_mark, is_blank, is_number, read_number
from orcap_app.files.tables.reading import Reading, Undecided
from orcap_app.files.tables.records import Records
from orcap_app.files.tables.rows import carried_on
from orcap_app.planning.arrays import Flags, Floats, Ints
from orcap_app.planning.inputs import MINUTES_PER_DAY
from orcap_app.progress import Progress

# With clock times alone, an earlier end is the next morning only up to this length; beyond, they are swapped.
_LONGEST_OVERNIGHT = 16 * 60
_ORDERS: tuple[DateOrder, ...] = ("day-first", "month-first")
_SURELY_A_CASE = 240
_ENOUGH_NEAR_MIDNIGHT = 6


def placeholders(entered: Floats, left: Floats) -> tuple[Flags, Flags]:
    """Where a time in, or out, of 00:00 or 23:59 stands for none: it makes a case unlike all the others."""
    midnight = [np.isin(times % MINUTES_PER_DAY, (0, MINUTES_PER_DAY - 1)) for times in (entered, left)]
    lengths = left - entered
    usual = lengths[~(midnight[0] | midnight[1]) & (lengths > 0)]
    longest = max(float(np.quantile(usual, 0.99)) if len(usual) else MINUTES_PER_DAY, _SURELY_A_CASE)
    # In a large log some cases do end on the stroke of midnight, as often as in the minutes around it.
    around = int((abs((left + 10) % MINUTES_PER_DAY - 9.5) <= 10).sum() - midnight[1].sum())
    by_chance = around >= _ENOUGH_NEAR_MIDNIGHT and midnight[1].sum() <= around / 3
    odd = ~((lengths > 0) & ((lengths <= longest) | (by_chance & ~midnight[0])))
    return midnight[0] & odd, midnight[1] & odd


class Clock(NamedTuple):
    """Each case's ordinal day, and its times as minutes on the calendar."""

    day: Ints
    scheduled: Floats
    entered: Floats
    left: Floats


@dataclass
class LogTimes:
    records: Records
    reading: Reading
    columns: dict[str, int]
    unit: str | None
    order: DateOrder | None
    skipped: Flags
    """Rows that are no cases."""
    datetimes: dict[str, DateTimes] = field(default_factory=dict)
    stamps: dict[str, Stamps] = field(default_factory=dict)

    def heading(self, role: str) -> str:
        return self.records.header[self.columns.get(role)]

    def has_dates(self, role: str) -> bool:
        own = self.datetimes[role]
        return bool((np.maximum(own.day_first, own.month_first) >= 0).any())

    def texts(self, role: str) -> list[str]:
        if (column := self.columns.get(role)) is None:
            return [""] * len(self.records.rows)
        texts = list(self.records.column(column))
        for at in np.flatnonzero(self.skipped).tolist():
            texts[at] = ""
        return self._filled_down(role, texts) if role in ("date", "room") else texts

    def _filled_down(self, role: str, texts: list[str]) -> list[str]:
        """Reports and merged cells give a date or a room only where it changes."""
        filled = [at for at, text in enumerate(texts) if text]
        if not filled or len(filled) > 0.7 * len(texts) or not self.skipped[: filled[0]].all():
            return texts
        rows, day = self.records.rows, self.columns.get("date") if role == "room" else None
        changes = [texts[a] != texts[b] or rows[b][day] not in ("", rows[b - 1][day]) for a, b in pairwise(filled)]
        if changes and np.mean(changes) < 0.9:
            return texts
        self.reading.decide(f"A blank {role}", "the same as in the row above", "it is given only where it changes")
        return carried_on(texts)

    def place(self, role: str, index: int) -> str:
        heading, row = self.records.header[self.columns[role]], self.records.place(self.records.rows[index].number)
        return f"{self.records.table.path}, row {row}, column “{heading}”"

    def lengths(self, role: str) -> Floats:
        """Minutes, from numbers in the column's unit or from cells that give their own."""
        texts = self.texts(role)
        named = unit_in(self.heading(role))
        unit = (named or self.unit if role == "booked" else self.unit or named) or "minutes"
        written = {text: written_minutes(text) for text in set(texts)}
        if role in self.columns and role != "in":
            why = "as stated" if unit == self.unit else "by its heading" if named else "assumed"
            if all(minutes is not None for text, minutes in written.items() if not is_blank(text)):
                self.reading.decide(f"Unit for {role}", "as each cell is written")
            else:
                self.reading.decide(f"Unit for {role}", unit, why)
        scale = MINUTES_IN[unit]
        mark = decimal_mark(texts) or (None if self.records.separator == ";" else ".")
        known = {}
        for text, minutes in written.items():
            try:
                known[text] = read_number(text.removesuffix(" min"), mark) * scale if minutes is None else minutes
            except AmbiguousNumber as error:
                raise InputError(f"{self.place(role, texts.index(text))}: {error}.") from None
            except ValueError:
                known[text] = math.nan
        return np.array([known[text] for text in texts])

    def days(self, role: str) -> Ints:
        """A column's order comes from the user, its own dates, or the other columns; it is never assumed."""
        own = self.datetimes[role]
        if self.order or not len(own.open_to_doubt):
            return own.days(self.order or "day-first")
        proofs = [own.proof(order) for order in _ORDERS]
        if all(map(len, proofs)):
            first, second = (int(proof[0]) for proof in proofs)
            other = self.records.place(self.records.rows[second].number)
            doubt = f"Some dates have the day first, but the one in row {other} has the month first."
            raise Undecided(self.place(role, first), doubt, "--dates ", _ORDERS)
        others = [datetimes for datetimes in self.datetimes.values() if datetimes is not own]
        for evidence in (
            [len(proof) for proof in proofs],
            [sum(len(other.proof(order)) for other in others) for order in _ORDERS],
            [sum(self._matches(own, other, order) for other in others) for order in _ORDERS],
        ):
            if max(evidence) > 10 * min(evidence):
                order = _ORDERS[int(np.argmax(evidence))]
                self.reading.decide(f"Dates for {role}", order.replace("-", " "), "as other dates show")
                return own.days(order)
        at = int(own.open_to_doubt[0])
        raise Undecided(self.place(role, at), "The dates could have the day or the month first.", "--dates ", _ORDERS)

    @staticmethod
    def _matches(own: DateTimes, other: DateTimes, order: DateOrder) -> int:
        """How many doubtful dates, read in this order, equal an undoubted one in the same row."""
        at = own.open_to_doubt
        return int(
            np.sum((other.day_first[at] == other.month_first[at]) & (own.days(order)[at] == other.day_first[at]))
        )

    @cached_property
    def offsets(self) -> bool:
        """Whether "in" and "out" count from some zero of their own, as in research data, and are no clock times."""
        cells = [text for text in self.texts("out")[:500] if not is_blank(text)]
        if not cells or not all(map(is_number, cells)):
            return False
        return bool(np.isnan(DateTimes.read(cells).minutes).mean() > 0.1)

    def clock_times(self, progress: Progress) -> Clock:
        """As they are written, in whatever time zone."""
        roles = ("date", "scheduled", "in", "out")
        for done, role in enumerate(roles):
            progress(0.7 * done / len(roles))
            texts = [""] * len(self.records.rows) if self.offsets and role != "date" else self.texts(role)
            self.datetimes[role] = DateTimes.read(texts, dates_only=role == "date")
            self.stamps[role] = Stamps.read(self.heading(role), texts)
        days = {role: self.days(role) for role in roles}
        day = days["date"]
        for role in ("in", "scheduled"):
            day = np.where(day < 0, days[role], day)
        scheduled, entered, left = (
            np.where(days[role] < 0, np.maximum(day, 0), days[role]) * MINUTES_PER_DAY + self.datetimes[role].minutes
            for role in roles[1:]
        )
        entered += MINUTES_PER_DAY * ((days["in"] < 0) & (entered - scheduled < -MINUTES_PER_DAY / 2))
        scheduled += MINUTES_PER_DAY * ((days["scheduled"] < 0) & (entered - scheduled > MINUTES_PER_DAY * 0.75))
        wrapped = (left - entered) % MINUTES_PER_DAY
        return Clock(
            day,
            scheduled,
            entered,
            np.where((days["out"] < 0) & (wrapped <= _LONGEST_OVERNIGHT), entered + wrapped, left),
        )

    def minutes(self, entered: Floats, left: Floats) -> Floats:
        stated = self.lengths("duration")
        if self.offsets and "duration" not in self.columns:
            if not (self.unit or unit_in(self.records.header[self.columns["out"]])):
                doubt = "These are numbers, not times of day, and have no unit."
                raise Undecided(self.place("out", 0), doubt, "--unit ", tuple(MINUTES_IN))
            return self.lengths("out") - self.lengths("in")
        clocks_went_forward = np.nan_to_num(self.stamps["out"].ahead - self.stamps["in"].ahead)
        return np.where(np.isnan(left - entered), stated, np.round(left - entered - clocks_went_forward, 4))

    def booked(self, scheduled: Floats) -> Floats:
        """As stated, or else the scheduled end less the scheduled start."""
        booked = self.lengths("booked")
        if "booked" not in self.columns and "scheduled_end" in self.columns:
            booked = (DateTimes.read(self.texts("scheduled_end")).minutes - scheduled) % MINUTES_PER_DAY
        return np.where((booked > 0) & (booked <= MINUTES_PER_DAY), booked, np.nan)
