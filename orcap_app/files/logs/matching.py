"""The steps by which a log's columns get their roles: headings first, and then values."""

from collections.abc import Mapping
from datetime import date

import numpy as np

from orcap_app.files.logs.columns import LogColumns, by_headings
from orcap_app.files.logs.headings import likely_roles, names_another_date, readable
from orcap_app.files.logs.values import NEARLY_ALL, Values, values_of
from orcap_app.files.logs.weighing import weigh
from orcap_app.files.tables.privacy import surely_headings
from orcap_app.files.tables.records import Records
from orcap_app.files.vocabulary import says

_FEW_VALUES = 12
_DAYS_A_WEEK = 7
# For each role that its values can give away: the unusual word and the usual one.
_TELLING_WORDS = {"urgency": ("unplanned", "elective"), "status": ("cancelled", "done")}


def unused(found: LogColumns, columns: list[Values]) -> list[Values]:
    return [column for column in columns if column.at not in (*found.at.values(), *found.more_urgency)]


def is_dated(found: LogColumns, columns: list[Values]) -> bool:
    """Whether the cases have a date, in a column of its own or with their times."""
    starts = [columns[found.at[role]] for role in ("in", "scheduled") if role in found.at]
    return "date" in found.at or any(column.has_dates for column in starts)


def _match_by_words(found: LogColumns, columns: list[Values]) -> None:
    for role in (role for role in _TELLING_WORDS if role in found.open_roles):
        telling = [
            column.at
            for column in unused(found, columns)
            if len(column.distinct) <= _FEW_VALUES
            if all(any(says(word, cell) for cell in column.distinct) for word in _TELLING_WORDS[role])
        ]
        if telling:
            found.at[role] = telling[0]
            found.more_urgency += tuple(telling[1:]) if role == "urgency" else ()


def _drop_the_reports_period(found: LogColumns, columns: list[Values]) -> None:
    """One date for the whole file is the day of the cases only if it is surely headed so, or is the file's only one."""
    day = columns[found.at["date"]] if found.places.get("date") else None
    if day and len(day.distinct) == 1 and any(own.are_dates and own.distinct != day.distinct for own in columns):
        found.drop("date")


def _sharing_a_day(column: Values) -> int:
    """The pairs of cases that have the same date."""
    return int((np.unique(column.days[column.days > 0], return_counts=True)[1] ** 2).sum())


def _is_the_month_of(period: Values, day: Values) -> bool:
    """By their pairing alone, since 1/3 and 1/4 may have been read as two days in January."""
    known = (period.days > 0) & (day.days > 0)
    days, periods = day.days[known].tolist(), period.days[known].tolist()
    months = [date.fromordinal(own).replace(day=1) for own in days]
    return len(set(days)) > len(set(months)) == len(set(periods)) == len(set(zip(months, periods, strict=True)))


def _match_the_day(found: LogColumns, columns: list[Values]) -> None:
    """Where no room shows it. Admissions, discharges and bookings scatter around the days of the lists."""
    if is_dated(found, columns) or "date" in found.stated:
        return
    dates = [
        own
        for own in unused(found, columns)
        if own.could_be_the_day and not own.may_be_serials and not names_another_date(own.heading)
    ]
    dates.sort(key=_sharing_a_day, reverse=True)
    dates = [own for own in dates if not any(_is_the_month_of(own, other) for other in dates)]
    # The first day of each case's week gathers the cases too.
    dates.sort(key=lambda column: np.diff(np.unique(column.days[column.days > 0])).min() >= _DAYS_A_WEEK)
    if not dates:
        return
    day, *others = dates
    # A case that runs past midnight ends on another day.
    rivals = [other for other in others if np.mean(other.days == day.days) < NEARLY_ALL]
    if all(not NEARLY_ALL < _sharing_a_day(rival) / _sharing_a_day(day) <= 1 for rival in rivals):
        found.at["date"] = day.at


def _match_despite_values(found: LogColumns, columns: list[Values]) -> None:
    """With nothing else to go by, a sure heading stands, and its rows will say what is wrong with them."""
    for role in (role for role in ("in", "out", "duration") if role in found.open_roles):
        named = [own for own in unused(found, columns) if role in likely_roles(own.heading) and not own.has_dates]
        if named and not readable(set(found.at)):
            found.at[role], found.places[role] = named[0].at, likely_roles(named[0].heading)[role]


def match_columns(records: Records, stated: Mapping[str, int | None]) -> LogColumns:
    """`stated` columns stand, and None leaves a role out."""
    columns = values_of(records)
    found = by_headings(columns, stated)
    _match_by_words(found, columns)
    _drop_the_reports_period(found, columns)
    # A first row of data is a patient's, and may not be quoted as headings.
    if readable(set(found.at)) or surely_headings(records.header, records.rows):
        weigh(found, columns)
    if not found.proposal:
        _match_despite_values(found, columns)
    _match_the_day(found, columns)
    return found
