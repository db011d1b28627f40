"""The rows under one heading row: which sheet holds them, and which other sheets continue it."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, zip_longest

from orcap_app.errors import InputError
from orcap_app.files.tables.privacy import surely_headings
from orcap_app.files.tables.reading import Reading, Undecided, quoted
from orcap_app.files.tables.rows import MOST_ROWS, Rejected, Row, Sheet, TableFile, require_rows_within_limit
from survey.names import fold

# Rows of the second sheet are numbered from here, those of the third from twice this, and so on.
_ROWS_A_SHEET = 10 * MOST_ROWS
_COPIED = 0.8


@dataclass(frozen=True)
class Heading:
    """The likeliest heading row of a sheet."""

    at: int
    known: int
    """How many of its columns make sense; 0 if they are not enough to read the sheet."""
    tie_break: tuple[int, ...] = ()


@dataclass(frozen=True, eq=False)
class Records:
    table: TableFile
    above: Row
    """The row over the heading, where some tools put more of it."""
    header: Row
    rows: list[Row]
    separator: str | None
    sheets: tuple[str, ...]
    reading: Reading

    @cached_property
    def _columns(self) -> list[tuple[str, ...]]:
        return list(islice(zip_longest(*(row.cells for row in self.rows), fillvalue=""), len(self.header.cells)))

    def column(self, at: int) -> tuple[str, ...]:
        return self._columns[at] if at < len(self._columns) else ("",) * len(self.rows)

    def sheet_of(self, number: int) -> str:
        return self.sheets[number // _ROWS_A_SHEET] if len(self.sheets) > 1 else ""

    def rejected(self, number: int, reason: str) -> Rejected:
        return Rejected(number % _ROWS_A_SHEET, reason, self.sheet_of(number))

    def place(self, number: int) -> str:
        return self.rejected(number, "").place


def _named(table: TableFile, name: str) -> Sheet:
    for sheet in table.sheets:
        if sheet.name.casefold() == name.strip().casefold():
            return sheet
    names = [*filter(None, (sheet.name for sheet in table.sheets)), *table.hidden]
    raise InputError(f"{table.path}: there is no sheet “{name}”. It has {quoted(names, 20) or 'no sheets'}.")


def _in_order(sheet: Sheet, at: int, header: Row, equally_known: bool) -> list[Row] | None:
    """A sheet's rows in the columns of `header`, if it has the same ones apart from some that nothing reads."""
    own, wanted = ([fold(cell) for cell in row.cells] for row in (sheet.rows[at], header))
    if own == wanted:
        return sheet.rows[at + 1 :]
    fewer, more = sorted((set(own), set(wanted)), key=len)
    if not (fewer == more or (equally_known and fewer < more)) or len(set(own)) < len(own):
        return None
    columns = [own.index(name) if name in own else None for name in wanted]
    return [Row(row.number, tuple(row[column] for column in columns)) for row in sheet.rows[at + 1 :]]


def find_records(table: TableFile, heading_of: Callable[[Sheet], Heading], name: str | None = None) -> Records:
    reading = Reading(table.path, warnings=list(table.notes))
    found = [(heading_of(sheet), sheet) for sheet in ([_named(table, name)] if name else table.sheets)]
    heading, best = max(found, key=lambda pair: (pair[0].known, *pair[0].tie_break))
    header, rows, sheets, seen = best.rows[heading.at], list[Row](), list[str](), set[tuple[str, ...]]()
    for own, sheet in found if best.name else [(heading, best)]:
        body = _in_order(sheet, own.at, header, own.known == heading.known > 0)
        if body is None and own.known == heading.known > 0:
            doubt = f"The sheets {quoted([best.name, sheet.name])} could each be the one, and their columns differ."
            raise Undecided(table.path, doubt, "--sheet ", (best.name, sheet.name))
        if body is None and own.known:
            reading.warn(f"The sheet “{sheet.name}” has other columns, and was not read. --sheet picks a sheet.")
        if body is None or not (body or sheet is best):
            continue
        if (
            len(found) > 1
            and len(body) > 2
            and len(header.cells) > 2
            and sum(row.cells in seen for row in body) > _COPIED * len(body)
        ):
            reading.warn(f"The sheet “{sheet.name}” mostly repeats another, and was not read. --sheet picks a sheet.")
            continue
        seen.update(row.cells for row in body if len(found) > 1)
        rows += [Row(row.number + _ROWS_A_SHEET * len(sheets), row.cells) for row in body] if sheets else body
        sheets.append(sheet.name)
    require_rows_within_limit(len(rows), table.path)
    if best.name:
        others = [
            *(s.name for s in table.sheets if s.name not in sheets),
            *(f"{each} (hidden)" for each in table.hidden),
        ]
        why = "as stated" if name else "they have the same columns" if len(sheets) > 1 else ""
        reading.decide("Sheets" if len(sheets) > 1 else "Sheet", quoted(sheets), why, others)
    above = best.rows[heading.at - 1] if heading.at else Row(0, ())
    return Records(table, above, header, rows, best.separator, tuple(sheets), reading)


def headings_in_words(records: Records, titles: tuple[str, ...] | None = None) -> str:
    """A sentence that lists the headings, unless a row of data may have been taken for them."""
    if surely_headings(records.header, records.rows):
        return f"It has {quoted(filter(None, titles or records.header.cells), 20)}."
    return (
        f"Row {records.place(records.header.number)} may hold data and not headings, so it is not shown. "
        "If the file has no heading row, add one."
    )


def name_of(records: Records, column: int) -> str:
    """Its heading, or its number where it has none of its own."""
    heading = records.header[column]
    unique = sum(fold(other) == fold(heading) for other in records.header.cells) == 1
    return heading if heading and unique else f"column {column + 1}"


def name_for_a_flag(records: Records, column: int) -> str:
    """One that can be pasted between double quotes, in any shell."""
    name = name_of(records, column)
    return f"column {column + 1}" if re.search(r'["“”„$`%!\\]', name) else name


def column_named(records: Records, heading: str, titles: tuple[str, ...] | None = None) -> int:
    titles = titles or records.header.cells
    for names in (titles, records.header.cells, records.above.cells):
        if fold(heading) in (keys := [fold(name) for name in names]):
            return keys.index(fold(heading))
    if (numbered := re.fullmatch(r"column([1-9][0-9]{0,3})", fold(heading))) and int(numbered[1]) <= len(titles):
        return int(numbered[1]) - 1
    raise InputError(f"{records.table.path}: there is no column “{heading}”. {headings_in_words(records, titles)}")
