"""Which column of a case log plays which role, by its heading and by its values."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from orcap_app.errors import InputError
from orcap_app.files.tables.datetimes import DateTimes
from orcap_app.files.tables.numbers import is_blank, is_number
from orcap_app.files.tables.reading import Reading, Undecided, quoted
from orcap_app.files.tables.records import Heading, Records, column_named, find_records
from orcap_app.files.tables.rows import HEADER_SEARCH_ROWS, Sheet, TableFile
from orcap_app.files.vocabulary import patterns, says, words_of
from orcap_app.planning.inputs import MOST_ROOMS
from orcap_app.wording import listed
from survey.names import fold

# A column takes the first of these that it can, so a room is found before a site, and a code before its description.
ROLES = (
    "in",
    "out",
    "date",
    "room",
    "site",
    "service",
    "procedure",
    "description",
    "scheduled",
    "scheduled_end",
    "duration",
    "booked",
    "urgency",
    "status",
    "case",
)
# Where two columns are equally likely for one of these, the figures depend on the choice.
_WORTH_ASKING = ("in", "out", "date", "room", "scheduled", "duration", "booked")
_TIMES = ("in", "out", "scheduled", "scheduled_end")
_OF_THE_OPERATION, _VAGUE_DURATION = 2, 3
_SAMPLE = 400
_FEW_VALUES = 12


def unit_in(heading: str) -> str | None:
    last = "".join(words_of(heading)[-1:])
    return next((unit for unit, (pattern,) in patterns("units").items() if pattern.fullmatch(last)), None)


@lru_cache(maxsize=4096)
def likely_roles(heading: str) -> dict[str, int]:
    """The roles that a heading could have, each with the place of its pattern: 0 is the likeliest."""
    words = words_of(heading)
    measured = unit_in(heading) is not None and len(words) > 1
    words = words[: -2 if len(words) > 2 and words[-2] == "in" else -1] if measured else words
    key, found = "".join(words)[:80], dict[str, int]()
    for role in ROLES:
        keys = (key, f"{key}duration") if measured and role in ("duration", "booked") else (key,)
        places = [at for at, pattern in enumerate(patterns("log")[role]) if any(map(pattern.fullmatch, keys))]
        found |= {role: places[0]} if places else {}
    lengths = {role: place for role, place in found.items() if role in ("duration", "booked")}
    return lengths if measured and lengths else found


def _readable(roles: set[str]) -> bool:
    return "duration" in roles or {"in", "out"} <= roles


def log_records(table: TableFile, named: tuple[str, ...] = (), sheet: str | None = None) -> Records:
    """Under the heading row with the most known headings, or else the first of the widest rows."""
    wanted = {fold(heading) for heading in named}

    def heading_of(sheet: Sheet) -> Heading:
        found = []
        for at, row in enumerate(sheet.rows[:HEADER_SEARCH_ROWS]):
            roles, stated = (
                {role for cell in row.cells for role in likely_roles(cell)},
                len(wanted & {*map(fold, row.cells)}),
            )
            known = sum(bool(likely_roles(cell)) for cell in set(row.cells)) + stated
            found.append(
                Heading(
                    at,
                    known * bool(_readable(roles) or stated),
                    (known, sum(map(bool, row.cells)), len(sheet.rows) - at),
                )
            )
        return max(found, key=lambda heading: (heading.known, *heading.tie_break))

    return find_records(table, heading_of, sheet)


def _sample(records: Records, column: int) -> list[str]:
    rows = records.rows[:: max(len(records.rows) // _SAMPLE, 1)]
    return [
        cell
        for row in rows
        if not is_blank(cell := row[column]) and cell != records.header[column] and not says("total", cell)
    ]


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
        return (most(~np.isnan(minutes)) and not small) or (role in ("in", "out") and most(numbers))
    if role in ("duration", "booked"):
        clocks = [re.fullmatch(r"(\d{1,4}):\d\d(?::[\d.]+)?", cell) for cell in cells]
        return most(numbers) or most(
            [clock is not None and (role == "duration" or int(clock[1]) < 7) for clock in clocks]
        )
    distinct = set(cells)
    if role in ("room", "site"):
        return (
            len(distinct) <= MOST_ROOMS
            and (len(cells) < 30 or len(distinct) <= 0.6 * len(cells))
            and not most([bool(re.search(r"\d:\d\d", cell)) for cell in cells])
        )
    if role == "case":
        return len(distinct) > 0.3 * len(cells)
    if role == "urgency":
        return likely_roles(heading).get(role) == 0 or any(
            says("unplanned", cell) or says("elective", cell) for cell in distinct
        )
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


def match_columns(records: Records, stated: Mapping[str, int | None]) -> LogColumns:
    """`stated` columns stand, and None leaves a role out."""
    header, found = records.header, LogColumns({r: at for r, at in stated.items() if at is not None}, frozenset(stated))
    samples = lru_cache(maxsize=None)(lambda column: _sample(records, column))
    skipped = {*stated, *(("out",) if "duration" in found.at and "out" not in found.at else ())}
    for role in (role for role in ROLES if role not in skipped):
        free = [column for column in range(len(header.cells)) if column not in found.at.values()]
        named = sorted((likely_roles(header[c])[role], c) for c in free if role in likely_roles(header[c]))
        fitting = [(place, column) for place, column in named if _fits(role, header[column], samples(column))]
        if not fitting and role in ("urgency", "status"):
            fitting = [(9, column) for column in free if _by_values_alone(role, samples(column))]
        if not fitting and role in ("in", "out", "duration") and not _readable(set(found.at)):
            fitting = named  # Its rows will say what is wrong with them.
        if fitting:
            (place, best), *others = fitting
            found.at[role], found.passed_over[role] = best, [column for _, column in named if column != best]
            rivals = [column for own, column in others if own == place and not _alike(records, role, best, column)]
            found.rivals |= {role: rivals} if rivals and role in _WORTH_ASKING else {}
            found.more_urgency += tuple(column for _, column in others if role == "urgency")
    _prefer_room_times(records, found)
    return found


def _place(records: Records, columns: LogColumns, role: str) -> int | None:
    chosen = role in columns.at and role not in columns.stated
    return likely_roles(records.header[columns.at[role]]).get(role) if chosen else None


def _prefer_room_times(records: Records, columns: LogColumns) -> None:
    """A stated time in the room is better than the times of the operation."""
    of_operation = _OF_THE_OPERATION in (_place(records, columns, "in"), _place(records, columns, "out"))
    if of_operation and _place(records, columns, "duration") in (0, 1):
        for role in {"in", "out"} - columns.stated:
            columns.at.pop(role, None)
            columns.rivals.pop(role, None)


def columns_named(records: Records, named: Mapping[str, str]) -> dict[str, int | None]:
    if unknown := [role for role in named if role not in ROLES]:
        raise InputError(f"“{unknown[0]}” is not a column role. The roles are {listed(ROLES)}.")
    return {role: column_named(records, heading) if heading else None for role, heading in named.items()}


def require_settled(records: Records, columns: LogColumns, reading: Reading) -> None:
    """Refuse columns that are too few or in doubt, and note the rest."""
    path, header, at = records.table.path, records.header, columns.at
    if not _readable(set(at)):
        if {"scheduled", "scheduled_end"} <= at.keys():
            raise InputError(
                f"{path}: this is a schedule, not a log. "
                f"{quoted([header[at['scheduled']], header[at['scheduled_end']]])} are "
                "booked times, and show no delay and no spread. Export the actual times in and out of the room."
            )
        raise InputError(
            f"{path}, row {records.place(header.number)}: it takes columns for the times in "
            "and out of the room, or one for the "
            f"duration. Match them among {quoted(header.cells, 20)}, with --column ROLE=HEADER."
        )
    timed = {"in", "out"} <= at.keys()
    for role, others in columns.rivals.items():
        if not (role == "duration" and timed):
            names = [header[column] for column in (at[role], *others)]
            raise Undecided(
                path, f"{quoted(names)} could each be the “{role}” column, and they differ.", f"--column {role}=", names
            )
    if not timed and _place(records, columns, "duration") == _VAGUE_DURATION and "date" in at:
        dates = _sample(records, at["date"])
        if len(set(dates)) == len(dates) > 3 and not at.keys() & {"room", "procedure", "case"}:
            doubt = (
                f"There is one row a day, so “{header[at['duration']]}” may be a count of cases. "
                "A log needs a row for each case."
            )
            raise Undecided(
                path, f"{doubt} Is it really a case's duration?", "--column duration=", [header[at["duration"]]]
            )
    for role in (role for role in ROLES if role in at):
        how = (
            "as stated"
            if role in columns.stated
            else "by its values"
            if role not in likely_roles(header[at[role]])
            else ""
        )
        reading.decide(
            f"Column for {role}",
            quoted([header[at[role]]]),
            how,
            (header[c] for c in columns.passed_over.get(role, ())),
        )
    if timed and _OF_THE_OPERATION in (likely_roles(header[at[role]]).get(role) for role in ("in", "out")):
        reading.warn(
            f"{quoted([header[at['in']], header[at['out']]])} time the operation, not the "
            "room. Cases look shorter than they "
            "are, turnover longer, and starts later. Export the times in and out of the room if you can."
        )
