"""Columns of dates under headings that orcap does not know. None is passed over without a word."""

from dataclasses import dataclass

import numpy as np

from orcap_app.files.logs.headings import likely_roles, plain_words
from orcap_app.files.tables.datetimes import DateTimes
from orcap_app.files.tables.numbers import is_number
from orcap_app.files.tables.reading import Reading, quoted
from orcap_app.files.tables.records import Records
from orcap_app.files.vocabulary import says

_NEARLY_ALL = 0.9
# Dates of birth spread over a lifetime, and a log does not.
_LONGEST_LOG_DAYS = 15 * 365
_SPREADSHEET_SERIAL_DIGITS = 5


@dataclass(frozen=True)
class DateColumn:
    at: int
    could_be_the_cases: bool
    """False for dates of birth, of booking or of the export, and for numbers that may be codes."""


def _days(cells: list[str]) -> list[int]:
    read = DateTimes.read(cells, dates_only=True)
    return [day for day in np.maximum(read.day_first, read.month_first).tolist() if day > 0]


def holds_dates(cells: list[str]) -> bool:
    return 2 * len(_days(cells)) > len(cells)


def date_column(at: int, heading: str, cells: list[str]) -> DateColumn | None:
    """None if these cells, a sample of the column, are no dates."""
    days, words = _days(cells), " ".join(plain_words(heading))
    if 2 * len(days) <= len(cells):
        return None
    short_span = max(days) - min(days) <= _LONGEST_LOG_DAYS
    may_be_codes = not says("date", words) and all(map(is_number, cells))
    if may_be_codes and not (short_span and len(set(days)) < _NEARLY_ALL * len(days)):
        return None
    serials = may_be_codes and len(cells[0]) == _SPREADSHEET_SERIAL_DIGITS
    like_a_log = short_span and len(set(days)) > 1 and len(days) >= _NEARLY_ALL * len(cells)
    return DateColumn(at, like_a_log and not serials and not says("other_date", words))


def same_days(records: Records, first: int, second: int) -> bool:
    """In nearly every row: a case that runs past midnight ends on another day."""
    rows = [row for row in records.rows[:400] if row[first] and row[second]]
    one, other = (DateTimes.read([row[column] for row in rows], dates_only=True) for column in (first, second))
    alike = (one.day_first == other.day_first) | (one.month_first == other.month_first)
    return bool(alike.sum() >= _NEARLY_ALL * len(rows))


def report_unused_dates(records: Records, unused: list[int], lacking: bool, reading: Reading) -> None:
    """A warning if the cases are `lacking` a date, and otherwise a line in how the file was read."""
    headings = [records.header[column] or f"column {column + 1}" for column in unused]
    if headings and lacking:
        reading.warn(
            f"The cases have no dates, so there are no figures by day. Passed over: {quoted(headings)}. "
            "If one is the day of the case, match it with --column date=HEADER."
        )
    elif headings:
        reading.decide("Other dates, not used", quoted(headings))
    elif lacking and (named := [heading for heading in records.header.cells if "date" in likely_roles(heading)]):
        reading.warn(
            f"No dates can be read under {quoted(named)}, so there are no figures by day. Write them as 2025-03-31."
        )
