"""What a column of a log could be, by its values alone, and so in any language."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np

from orcap_app.files.logs.headings import plain_words, unit_in
from orcap_app.files.logs.names import codes_of
from orcap_app.files.tables.datetimes import DateTimes
from orcap_app.files.tables.durations import MINUTES_IN, written_minutes
from orcap_app.files.tables.numbers import is_blank, is_number, read_number
from orcap_app.files.tables.records import Records
from orcap_app.files.vocabulary import says
from orcap_app.planning.arrays import Floats, Ints
from orcap_app.planning.inputs import MOST_ROOMS

# A long log is judged by runs of rows, since cases that follow each other in a room mostly stand together.
_RUNS, _ROWS_A_RUN = 6, 1000
_GLANCE = 200
NEARLY_ALL = 0.9
# Lengths such as 45, 130 and 1:30 can be read as times of day, but not as those of a working day.
_EARLIEST_USUAL_TIME = 5 * 60
_USUAL_LENGTHS = 10, 600
_LONGEST_LOG_DAYS = 15 * 365
_SPREADSHEET_SERIAL_DIGITS = 5
_MOST_CODES = 4


def mostly(passing: object, share: float = 0.5) -> bool:
    found = np.asarray(passing, float)
    return bool(found.size and found.mean() >= share)


def _are_round(minutes: Floats) -> bool:
    return mostly(minutes[~np.isnan(minutes)] % 5 == 0, NEARLY_ALL)


def _days_of(read: DateTimes) -> Ints:
    """In the order of day and month that reads more dates, or else that puts them closer together."""

    def plausibility(days: Ints) -> tuple[int, int]:
        known = days[days > 0]
        return len(known), -int(np.ptp(known)) if len(known) else 0

    return max(read.day_first, read.month_first, key=plausibility)


@dataclass(frozen=True, eq=False)
class Values:
    """A column's cells in a sample of the rows. One that is blank, a total or a repeated heading is empty."""

    at: int
    heading: str
    cells: list[str]

    @cached_property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    @cached_property
    def distinct(self) -> set[str]:
        return set(self.filled)

    @cached_property
    def glance(self) -> list[str]:
        """Enough of the filled cells to tell their kind."""
        return self.filled[:: 1 + len(self.filled) // _GLANCE]

    @cached_property
    def are_numbers(self) -> bool:
        return mostly([is_number(cell.removesuffix(" min")) for cell in self.glance])

    @cached_property
    def _date_times(self) -> DateTimes:
        first = DateTimes.read(self.glance, dates_only=True)
        readable = mostly((_days_of(first) > 0) | ~np.isnan(first.minutes))
        return DateTimes.read(self.cells if readable else [""] * len(self.cells), dates_only=True)

    @cached_property
    def days(self) -> Ints:
        """−1 for none."""
        return _days_of(self._date_times)

    @property
    def clock(self) -> Floats:
        """Minutes after midnight; NaN for none."""
        return self._date_times.minutes

    @cached_property
    def has_dates(self) -> bool:
        return 2 * int((self.days > 0).sum()) > len(self.filled)

    @cached_property
    def spans_a_lifetime(self) -> bool:
        """As dates of birth do. A few mistyped years do not count."""
        days = self.days[self.days > 0]
        return len(days) > 1 and bool(np.ptp(np.quantile(days, [0.1, 0.9], method="nearest")) > _LONGEST_LOG_DAYS)

    @cached_property
    def _may_be_codes(self) -> bool:
        return self.are_numbers and not says("date", " ".join(plain_words(self.heading)))

    @cached_property
    def are_dates(self) -> bool:
        """Numbers that could be dates are so only if cases share them."""
        days = self.days[self.days > 0]
        if not self.has_dates or not self._may_be_codes:
            return self.has_dates
        return not self.spans_a_lifetime and len(np.unique(days)) < NEARLY_ALL * len(days)

    @cached_property
    def could_be_the_day(self) -> bool:
        """Not so a report's period, or dates of birth."""
        days = self.days[self.days > 0]
        return bool(
            self.are_dates
            and np.ptp(days) > 0
            and not self.spans_a_lifetime
            and len(days) >= NEARLY_ALL * len(self.filled)
        )

    @property
    def may_be_serials(self) -> bool:
        """A spreadsheet's numbers for days look like the codes of procedures."""
        return self._may_be_codes and len(self.filled[0]) == _SPREADSHEET_SERIAL_DIGITS

    @cached_property
    def are_times(self) -> bool:
        """Times of day that differ from case to case."""
        known = self.clock[~np.isnan(self.clock)]
        # Other numbers have 60 to 99 in place of the minutes.
        enough = len(known) >= (0.97 if self.are_numbers else 0.7) * len(self.filled)
        if not enough or len(np.unique(known)) < 2 or np.ptp(known) < 60:
            return False
        return self.has_dates or bool(np.median(known) >= _EARLIEST_USUAL_TIME)

    @cached_property
    def are_round(self) -> bool:
        """As a timetable's times are. Some hospitals also record the real ones so."""
        return _are_round(self.clock)

    @cached_property
    def lengths(self) -> Floats | None:
        """Minutes, if they could be those of cases."""
        unit = MINUTES_IN[unit_in(self.heading) or "minutes"]

        def minutes(cell: str) -> float:
            if (written := written_minutes(cell)) is not None:
                return written
            return unit * read_number(cell, large=False) if is_number(cell) else np.nan

        first = np.array([minutes(cell) for cell in self.glance])
        if self.are_times or not mostly(first > 0, NEARLY_ALL) or len(self.distinct) < 2:
            return None
        if not _USUAL_LENGTHS[0] <= np.nanmedian(first) <= _USUAL_LENGTHS[1] or mostly(np.diff(first) >= 0, 0.97):
            return None  # The latter count the rows.
        known = {cell: minutes(cell) for cell in (*self.distinct, "")}
        return np.array([known[cell] for cell in self.cells])

    @property
    def are_round_lengths(self) -> bool:
        """As booked slots are."""
        return self.lengths is not None and _are_round(self.lengths)

    @cached_property
    def labels(self) -> Ints:
        """A number for each name; −1 for none."""
        return codes_of(self.cells)[0]

    @cached_property
    def could_be_places(self) -> bool:
        """A few names, each of which many cases share."""
        return (
            0 < len(self.distinct) <= MOST_ROOMS
            and not all(cell.isalpha() and (says("yes", cell) or says("no", cell)) for cell in self.distinct)
            and (len(self.filled) < 30 or len(self.distinct) <= 0.6 * len(self.filled))
            and not mostly([bool(re.search(r"\d:\d\d", cell)) for cell in self.glance])
        )

    @cached_property
    def could_be_an_urgency(self) -> bool:
        """A few codes, of which most cases have the same one. A blank is one too."""
        if not 0 < len(self.distinct) <= _MOST_CODES or self.has_dates or self.are_times:
            return False
        (_, usual), *others = Counter(self.cells).most_common()
        return bool(others) and 3 * usual >= 2 * len(self.cells)

    def goes_with(self, other: "Values") -> bool:
        """As a code and a name for the same thing do."""
        pairs = set(zip(self.cells, other.cells, strict=True))
        return len(pairs) == len({own for own, _ in pairs}) == len({theirs for _, theirs in pairs})


_known: WeakKeyDictionary[Records, list[Values]] = WeakKeyDictionary()


def values_of(records: Records) -> list[Values]:
    """For each column."""
    if records not in _known:
        rows = records.rows
        if len(rows) > _RUNS * _ROWS_A_RUN:
            starts = (run * len(rows) // _RUNS for run in range(_RUNS))
            rows = [row for start in starts for row in rows[start : start + _ROWS_A_RUN]]
        columns = []
        for at, heading in enumerate(records.header.cells):
            cells = [row[at] for row in rows]
            empty = {cell for cell in set(cells) if is_blank(cell) or cell == heading or is_a_total(cell)}
            columns.append(Values(at, heading, ["" if cell in empty else cell for cell in cells]))
        _known[records] = columns
    return _known[records]


def is_a_total(cell: str) -> bool:
    return (cell[:1].isalpha() or not cell[-1:].isdigit()) and says("total", cell)
