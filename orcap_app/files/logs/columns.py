"""Which column of a case log plays which role, by its heading, as far as its values allow."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from orcap_app.errors import InputError
from orcap_app.files.logs.headings import (
    OF_THE_OPERATION,
    ROLES,
    likely_roles,
    plain_words,
    prefixed_roles,
    readable,
    shared_prefix,
    unit_in,
)
from orcap_app.files.logs.values import Values, mostly
from orcap_app.files.tables.datetimes import DateTimes
from orcap_app.files.tables.durations import written_minutes
from orcap_app.files.tables.numbers import is_number, read_number
from orcap_app.files.tables.privacy import holds_values
from orcap_app.files.tables.records import Heading, Records, column_named, find_records
from orcap_app.files.tables.rows import HEADER_SEARCH_ROWS, Sheet, TableFile
from orcap_app.files.tables.zones import offset_in_heading
from orcap_app.files.vocabulary import says
from orcap_app.wording import listed
from survey.names import fold

URGENT = "U"

# Where two columns are equally likely for one of these, the figures depend on the choice.
_WORTH_ASKING = ("in", "out", "date", "room", "scheduled", "duration", "booked")
_TIMES = ("in", "out", "scheduled", "scheduled_end")
_MOST_CODES_OF_A_FLAG = 3  # Yes, no and not known.
_WIDE = 0.75  # Of the fullest row. A heading or two may be blank.
_LONGEST_BOOKING = 7 * 60


def log_records(table: TableFile, named: tuple[str, ...] = (), sheet: str | None = None) -> Records:
    """Under the heading row with the most known headings, or else the first wide row."""
    wanted = {fold(heading) for heading in named}

    def as_heading(sheet: Sheet, at: int, wide: int) -> Heading:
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
        filled = sum(map(bool, row.cells))
        return Heading(
            at, known if enough else 0, (known, filled if known else min(filled, wide), len(sheet.rows) - at)
        )

    def heading_of(sheet: Sheet) -> Heading:
        wide = math.ceil(_WIDE * max(sum(map(bool, row.cells)) for row in sheet.rows[:HEADER_SEARCH_ROWS]))
        found = [as_heading(sheet, at, wide) for at in range(min(len(sheet.rows), HEADER_SEARCH_ROWS))]
        return max(found, key=lambda heading: (heading.known, *heading.tie_break))

    return find_records(table, heading_of, sheet)


def _is_a_length(cell: str, role: str) -> bool:
    """Under "Booked", 08:30 is the time of day for which the case was booked."""
    minutes = written_minutes(cell)
    return minutes is not None and (role == "duration" or minutes < _LONGEST_BOOKING)


def is_a_quantity(heading: str, cells: Iterable[str]) -> bool:
    """Hours of notice or a count, where 1 does not mean yes."""
    numbers = {read_number(cell, large=False) for cell in set(cells) if is_number(cell)}
    measured = unit_in(heading) is not None and not heading.endswith("(s)")
    return bool(numbers) and (measured or len(numbers) > _MOST_CODES_OF_A_FLAG or any(n % 1 for n in numbers))


def _are_clock_times(column: Values) -> bool:
    """Booked lengths such as 45 and 130 can be read as times, but not as those of a working day."""
    minutes = DateTimes.read(column.glance).minutes
    if column.are_numbers:
        counting = len(minutes) > 4 and mostly(np.diff(minutes) == 1)
        return bool(np.isnan(minutes).mean() <= 0.1) and not counting and mostly(np.nan_to_num(minutes) >= 300)
    return mostly(~np.isnan(minutes))


def _count_from_a_zero(entered: Values, left: Values) -> bool:
    """As the times of research data do. They keep their order, which other numbers do not."""
    pairs = [pair for pair in zip(entered.cells[:200], left.cells[:200], strict=True) if all(map(is_number, pair))]
    in_order = [read_number(first, large=False) < read_number(last, large=False) for first, last in pairs]
    return entered.are_numbers and left.are_numbers and bool(pairs) and bool(np.mean(in_order) > 0.9)


def fits(role: str, column: Values) -> bool:
    """Whether these values could be those of the role."""
    heading, cells = column.heading, column.glance
    if not cells:
        return False
    if role == "date":
        return column.has_dates and not column.spans_a_lifetime
    if role in _TIMES:
        return _are_clock_times(column)
    if role in ("duration", "booked"):
        return column.are_numbers or mostly([_is_a_length(cell, role) for cell in cells])
    if role in ("room", "site"):
        return column.could_be_places
    if role == "case":
        return len(column.distinct) > 0.3 * len(column.filled)
    if role == "urgency":
        in_words = any(says("unplanned", cell) or says("elective", cell) for cell in set(cells))
        in_words |= URGENT in column.distinct and says("priority", heading)
        return in_words or (likely_roles(heading).get(role) == 0 and not is_a_quantity(heading, cells))
    return (
        role != "status"
        or says("cancelled", heading)
        or any(says("cancelled", cell) or says("done", cell) for cell in column.distinct)
    )


def _alike(role: str, first: Values, second: Values) -> bool:
    return first.goes_with(second) if role in ("room", "date") else first.cells == second.cells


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
    proposal: dict[str, int | None] = field(default_factory=dict)
    """What the values would change, where they are not clear enough to do so. None leaves a role out."""
    proposal_is_a_guess: bool = False
    """No choice of columns puts the cases one after another in their rooms."""
    unexplained_times: list[int] = field(default_factory=list)
    """Columns that may be the room's times after all, where only headings speak for the matched ones."""

    def drop(self, role: str) -> None:
        for known in (self.at, self.places, self.rivals, self.passed_over):
            known.pop(role, None)
        self.by_ending.discard(role)

    @property
    def open_roles(self) -> list[str]:
        """A stated duration stands in place of a time out."""
        settled = {*self.stated, *self.at, *(("out",) if "duration" in self.stated & self.at.keys() else ())}
        return [role for role in ROLES if role not in settled]


class _Likelihood(NamedTuple):
    """The least is the likeliest."""

    is_the_reports_period: bool
    place: int
    in_utc: bool

    @classmethod
    def of(cls, role: str, column: Values, place: int) -> "_Likelihood":
        return cls(role == "date" and len(column.distinct) == 1, place, offset_in_heading(column.heading) == 0)


def _is_counted(role: str, at: int, columns: list[Values]) -> bool:
    """Whether this time in or out and its other end count from a zero."""
    if role not in ("in", "out") or not columns[at].are_numbers:
        return False
    other, shared = "out" if role == "in" else "in", shared_prefix([own.heading for own in columns])
    ends = (own for own in columns if other in (likely_roles(own.heading) or prefixed_roles(own.heading, shared)))
    return any(_count_from_a_zero(*((columns[at], own) if role == "in" else (own, columns[at]))) for own in ends)


def _match(columns: list[Values], found: LogColumns, roles: list[str], roles_of: list[dict[str, int]]) -> None:
    """Fill in `found`. `roles_of` has the likely roles of each column."""
    for role in roles:
        named = sorted(
            (_Likelihood.of(role, column, roles_of[at][role]), at)
            for at, column in enumerate(columns)
            if role in roles_of[at] and at not in found.at.values()
        )
        fitting = [(own, at) for own, at in named if fits(role, columns[at]) or _is_counted(role, at, columns)]
        if fitting:
            (likeliest, best), *others = fitting
            found.at[role], found.places[role] = best, likeliest.place
            found.passed_over[role] = [at for _, at in named if at != best]
            rivals = [at for own, at in others if own == likeliest and not _alike(role, columns[best], columns[at])]
            found.rivals |= {role: rivals} if rivals and role in _WORTH_ASKING else {}
            found.more_urgency += tuple(at for _, at in others if role == "urgency")


def _match_by_endings(columns: list[Values], found: LogColumns, roles: list[str]) -> None:
    """Only for roles that no whole heading has. Rivals for a role that the log can do without are all passed over."""
    headings = [column.heading for column in columns]
    shared = shared_prefix(headings)
    needed = () if readable(set(found.at)) else ("in", "out", "duration")
    roles = [role for role in roles if role in needed or role not in ("out", "duration")]
    _match(columns, found, roles, [prefixed_roles(heading, shared) for heading in headings])
    for role in (role for role in roles if role in found.at):
        heading = headings[found.at[role]]
        if shared and role in likely_roles(" ".join(plain_words(heading)[len(shared) :])):
            continue
        if role not in needed and role in found.rivals:
            found.drop(role)
        else:
            found.by_ending.add(role)


def by_headings(columns: list[Values], stated: Mapping[str, int | None]) -> LogColumns:
    """`stated` columns stand, and None leaves a role out."""
    found = LogColumns({role: at for role, at in stated.items() if at is not None}, frozenset(stated))
    _match(columns, found, found.open_roles, [likely_roles(column.heading) for column in columns])
    _match_by_endings(columns, found, found.open_roles)
    # A column of the time in the room is better than the times of the operation.
    of_operation = OF_THE_OPERATION in (found.places.get("in"), found.places.get("out"))
    if of_operation and found.places.get("duration") in (0, 1):
        for role in {"in", "out"} - found.stated:
            found.drop(role)
    return found


def columns_named(records: Records, named: Mapping[str, str]) -> dict[str, int | None]:
    if unknown := [role for role in named if role not in ROLES]:
        raise InputError(f"“{unknown[0]}” is not a column role. The roles are {listed(ROLES)}.")
    return {role: column_named(records, heading) if heading else None for role, heading in named.items()}
