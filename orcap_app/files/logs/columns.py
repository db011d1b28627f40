"""Which column of a case log plays which role, by its heading and by its values."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

import numpy as np

from orcap_app.errors import InputError
from orcap_app.files.logs.dates import date_column, holds_dates, same_days
from orcap_app.files.logs.headings import (
    OF_THE_OPERATION,
    ROLES,
    likely_roles,
    only_in_translation,
    plain_words,
    prefixed_roles,
    readable,
    shared_prefix,
    unit_in,
)
from orcap_app.files.tables.datetimes import DateTimes
from orcap_app.files.tables.durations import written_minutes
from orcap_app.files.tables.numbers import is_blank, is_number, read_number
from orcap_app.files.tables.privacy import holds_values
from orcap_app.files.tables.records import Heading, Records, column_named, find_records
from orcap_app.files.tables.rows import HEADER_SEARCH_ROWS, Sheet, TableFile
from orcap_app.files.tables.zones import offset_in_heading
from orcap_app.files.vocabulary import says
from orcap_app.planning.inputs import MOST_ROOMS
from orcap_app.wording import listed
from survey.names import fold

# Where two columns are equally likely for one of these, the figures depend on the choice.
_WORTH_ASKING = ("in", "out", "date", "room", "scheduled", "duration", "booked")
_TIMES = ("in", "out", "scheduled", "scheduled_end")
_SAMPLE = 400
_FEW_VALUES = 12
_MOST_CODES_OF_A_FLAG = 3  # Yes, no and not known.
_LONGEST_BOOKING = 7 * 60


def log_records(table: TableFile, named: tuple[str, ...] = (), sheet: str | None = None) -> Records:
    """Under the heading row with the most known headings, or else the first of the widest rows."""
    wanted = {fold(heading) for heading in named}

    def as_heading(sheet: Sheet, at: int) -> Heading:
        row = sheet.rows[at]
        stated = len(wanted & {*map(fold, row.cells)})
        known = sum(bool(likely_roles(cell)) for cell in set(row.cells)) + stated
        enough = bool(stated) or readable({role for cell in row.cells for role in likely_roles(cell)})
        if not enough and holds_values(row):
            known = 0  # "Emergency" and "Theatre" are values as well as headings.
        elif not enough:
            shared = shared_prefix(row.cells)
            roles = [likely_roles(cell) or prefixed_roles(cell, shared) for cell in set(row.cells)]
            known, enough = sum(map(bool, roles)), readable({role for own in roles for role in own})
        return Heading(at, known if enough else 0, (known, sum(map(bool, row.cells)), len(sheet.rows) - at))

    def heading_of(sheet: Sheet) -> Heading:
        found = [as_heading(sheet, at) for at in range(min(len(sheet.rows), HEADER_SEARCH_ROWS))]
        return max(found, key=lambda heading: (heading.known, *heading.tie_break))

    return find_records(table, heading_of, sheet)


def sample_of(records: Records, column: int) -> list[str]:
    rows = records.rows[:: max(len(records.rows) // _SAMPLE, 1)]
    return [
        cell
        for row in rows
        if not is_blank(cell := row[column]) and cell != records.header[column] and not says("total", cell)
    ]


def _is_a_length(cell: str, role: str) -> bool:
    """Under "Booked", 08:30 is the time of day for which the case was booked."""
    minutes = written_minutes(cell)
    return minutes is not None and (role == "duration" or minutes < _LONGEST_BOOKING)


def is_a_quantity(heading: str, cells: Iterable[str]) -> bool:
    """Hours of notice or a count, where 1 does not mean yes."""
    numbers = {read_number(cell, large=False) for cell in set(cells) if is_number(cell)}
    measured = unit_in(heading) is not None and not heading.endswith("(s)")
    return bool(numbers) and (measured or len(numbers) > _MOST_CODES_OF_A_FLAG or any(n % 1 for n in numbers))


def _fits(role: str, heading: str, cells: list[str]) -> bool:
    """Whether these values could be those of the role."""

    def most(test: object) -> bool:
        return bool(np.mean(np.asarray(test, float)) >= 0.5)

    if not cells:
        return False
    if role == "date":
        read = DateTimes.read(cells, dates_only=True)
        return most(np.maximum(read.day_first, read.month_first) > 0)
    numbers = [is_number(cell.removesuffix(" min")) for cell in cells]
    if role in _TIMES:
        minutes = DateTimes.read(cells).minutes
        # Booked lengths such as 45 and 130 can be read as times, but not as those of a working day.
        small = most(numbers) and not most(np.nan_to_num(minutes) >= 300)
        counted_from_zero = role in ("in", "out") and most(numbers) and not only_in_translation(heading, role)
        return (most(~np.isnan(minutes)) and not small) or counted_from_zero
    if role in ("duration", "booked"):
        return most(numbers) or most([_is_a_length(cell, role) for cell in cells])
    distinct = set(cells)
    if role in ("room", "site"):
        return (
            len(distinct) <= MOST_ROOMS
            and not all(cell.isalpha() and (says("yes", cell) or says("no", cell)) for cell in distinct)
            and (len(cells) < 30 or len(distinct) <= 0.6 * len(cells))
            and not most([bool(re.search(r"\d:\d\d", cell)) for cell in cells])
        )
    if role == "case":
        return len(distinct) > 0.3 * len(cells)
    if role == "urgency":
        in_words = any(says("unplanned", cell) or says("elective", cell) for cell in distinct)
        return in_words or (likely_roles(heading).get(role) == 0 and not is_a_quantity(heading, cells))
    return (
        role != "status"
        or says("cancelled", heading)
        or any(says("cancelled", cell) or says("done", cell) for cell in distinct)
    )


def _by_values_alone(role: str, cells: list[str]) -> bool:
    distinct, (other, usual) = set(cells), ("unplanned", "elective") if role == "urgency" else ("cancelled", "done")
    return len(distinct) <= _FEW_VALUES and all(any(says(word, cell) for cell in distinct) for word in (other, usual))


def _alike(records: Records, role: str, first: int, second: int) -> bool:
    pairs = {(row[first], row[second]) for row in records.rows[:: max(len(records.rows) // _SAMPLE, 1)]}
    if role in ("room", "date"):  # A code and a name for the same thing.
        return len(pairs) == len({a for a, _ in pairs}) == len({b for _, b in pairs})
    return all(a == b for a, b in pairs)


@dataclass
class LogColumns:
    at: dict[str, int] = field(default_factory=dict)
    stated: frozenset[str] = frozenset()
    more_urgency: tuple[int, ...] = ()
    """An add-on flag beside an emergency flag, say."""
    rivals: dict[str, list[int]] = field(default_factory=dict)
    """Columns that are as likely as the one chosen, and differ from it."""
    passed_over: dict[str, list[int]] = field(default_factory=dict)
    places: dict[str, int] = field(default_factory=dict)
    """For a role that was matched by a heading, the place of the pattern."""
    by_ending: set[str] = field(default_factory=set)
    """Roles that were matched by the end of a heading, after a prefix that the other headings do not have."""
    unused_dates: list[int] = field(default_factory=list)
    dated: bool = False
    """Whether the cases have a date, in a column of its own or with their times."""


class _Likelihood(NamedTuple):
    """The least is the likeliest."""

    place: int
    translated: bool
    in_utc: bool

    @classmethod
    def of(cls, role: str, heading: str, place: int) -> "_Likelihood":
        return cls(place, only_in_translation(heading, role), offset_in_heading(heading) == 0)


def _match_by_headings(records: Records, found: LogColumns, roles: list[str], roles_of: list[dict[str, int]]) -> None:
    """Fill in `found`. `roles_of` has the likely roles of each column."""
    header, samples = records.header, cache(lambda column: sample_of(records, column))
    for role in roles:
        free = [column for column in range(len(header.cells)) if column not in found.at.values()]
        named = sorted(
            (_Likelihood.of(role, header[column], roles_of[column][role]), column)
            for column in free
            if role in roles_of[column]
        )
        fitting = [(own, column) for own, column in named if _fits(role, header[column], samples(column))]
        if not fitting and role in ("in", "out", "duration") and not readable(set(found.at)):
            # Its rows will say what is wrong with them.
            fitting = [(own, column) for own, column in named if not own.translated]
        if fitting:
            (likeliest, best), *others = fitting
            found.at[role], found.places[role] = best, likeliest.place
            found.passed_over[role] = [column for _, column in named if column != best]
            rivals = [column for own, column in others if own == likeliest and not _alike(records, role, best, column)]
            found.rivals |= {role: rivals} if rivals and role in _WORTH_ASKING else {}
            found.more_urgency += tuple(column for _, column in others if role == "urgency")


def _match_by_endings(records: Records, found: LogColumns, roles: list[str]) -> None:
    """Only for roles that no whole heading has. Rivals for a role that the log can do without are all passed over."""
    headings, shared = records.header.cells, shared_prefix(records.header.cells)
    needed = () if readable(set(found.at)) else ("in", "out", "duration")
    roles = [role for role in roles if role in needed or role not in ("out", "duration")]
    _match_by_headings(records, found, roles, [prefixed_roles(heading, shared) for heading in headings])
    for role in (role for role in roles if role in found.at):
        heading = headings[found.at[role]]
        if shared and role in likely_roles(" ".join(plain_words(heading)[shared:])):
            continue
        if role not in needed and role in found.rivals:
            del found.at[role], found.rivals[role]
        else:
            found.by_ending.add(role)


def _match_by_values(records: Records, found: LogColumns, roles: list[str]) -> None:
    for role in (role for role in ("urgency", "status") if role in roles):
        free = [column for column in range(len(records.header.cells)) if column not in found.at.values()]
        if fitting := [column for column in free if _by_values_alone(role, sample_of(records, column))]:
            found.at[role] = fitting[0]
            found.more_urgency += tuple(fitting[1:]) if role == "urgency" else ()


def _match_dates(records: Records, found: LogColumns) -> None:
    """Where the cases have no date yet, a column of dates is theirs if no other could be."""
    free = [column for column in range(len(records.header.cells)) if column not in found.at.values()]
    dates = [own for at in free if (own := date_column(at, records.header[at], sample_of(records, at)))]
    starts = (found.at[role] for role in ("in", "scheduled") if role in found.at)
    found.dated = "date" in found.at or any(holds_dates(sample_of(records, column)) for column in starts)
    likely = [own.at for own in dates if own.could_be_the_cases]
    wanted = not found.dated and "date" not in found.stated
    if wanted and likely and all(same_days(records, likely[0], other) for other in likely[1:]):
        found.at["date"], found.dated = likely[0], True
    found.unused_dates = [own.at for own in dates if own.at != found.at.get("date")]


def match_columns(records: Records, stated: Mapping[str, int | None]) -> LogColumns:
    """`stated` columns stand, and None leaves a role out."""
    found = LogColumns({role: at for role, at in stated.items() if at is not None}, frozenset(stated))
    skipped = {*stated, *(("out",) if "duration" in found.at and "out" not in found.at else ())}

    def unmatched() -> list[str]:
        return [role for role in ROLES if role not in skipped and role not in found.at]

    _match_by_headings(records, found, unmatched(), [likely_roles(heading) for heading in records.header.cells])
    _match_by_endings(records, found, unmatched())
    _match_by_values(records, found, unmatched())
    _prefer_room_times(found)
    _match_dates(records, found)
    return found


def _prefer_room_times(columns: LogColumns) -> None:
    """A stated time in the room is better than the times of the operation."""
    of_operation = OF_THE_OPERATION in (columns.places.get("in"), columns.places.get("out"))
    if of_operation and columns.places.get("duration") in (0, 1):
        for role in {"in", "out"} - columns.stated:
            columns.at.pop(role, None)
            columns.rivals.pop(role, None)


def columns_named(records: Records, named: Mapping[str, str]) -> dict[str, int | None]:
    if unknown := [role for role in named if role not in ROLES]:
        raise InputError(f"“{unknown[0]}” is not a column role. The roles are {listed(ROLES)}.")
    return {role: column_named(records, heading) if heading else None for role, heading in named.items()}
