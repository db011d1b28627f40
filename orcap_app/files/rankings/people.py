"""In a file with a row for each card of each person: which rows are one person's, and their first answer."""

from collections import Counter
from dataclasses import replace

from orcap_app.errors import InputError
from orcap_app.files.rankings.roles import CARD, CATEGORY, RANK, RESPONDENT, Layout
from orcap_app.files.tables.reading import Reading, quoted
from orcap_app.files.tables.rows import Row, carried_on
from orcap_app.wording import people as in_people
from survey.names import category_key

_NEARLY_ALL = 0.8


def _is_empty(layout: Layout, row: Row) -> bool:
    return not row[layout.column(CARD)] and not row[layout.column(RANK)]


def _grouped(layout: Layout) -> list[list[Row]]:
    who, what = layout.column(RESPONDENT), layout.column(CATEGORY)
    groups: dict[tuple[str, str, str], list[Row]] = {}
    person, category = "", ""
    for row in (row for row in layout.rows if not _is_empty(layout, row)):
        # Merged cells leave a person's later rows without the respondent and the category.
        category = row[what] or (category if row[who] in ("", person) else "")
        person = row[who] or person
        key = person.casefold(), category_key(category), layout.records.sheet_of(row.number)
        groups.setdefault(key, []).append(row)
    return list(groups.values())


def _split(rows: list[Row], column: int) -> list[list[Row]]:
    parts: dict[str, list[Row]] = {}
    for value, row in zip(carried_on(row[column] for row in rows), rows, strict=True):
        parts.setdefault(value, []).append(row)
    return list(parts.values())


def _has_no_repeat(layout: Layout, rows: list[Row], size: int) -> bool:
    card = layout.column(CARD)
    return len(rows) <= size and (card is None or len({row[card] for row in rows}) == len(rows))


def _are_answers(layout: Layout, groups: list[list[Row]], size: int) -> bool:
    """Whether nearly all rows are in groups that have half of the deck or more, and each card once."""
    whole = [rows for rows in groups if _has_no_repeat(layout, rows, size) and 2 * len(rows) >= size]
    return sum(map(len, whole)) >= _NEARLY_ALL * sum(map(len, groups))


def _dealing_column(layout: Layout, groups: list[list[Row]], size: int) -> int | None:
    """The free column that deals these rows into the fewest single answers."""
    dealt = {column: [part for rows in groups for part in _split(rows, column)] for column in layout.free_columns}
    dealing = [column for column, parts in dealt.items() if _are_answers(layout, parts, size)]
    return min(dealing, key=lambda column: len(dealt[column]), default=None)


def _without_row_numbers(layout: Layout, reading: Reading) -> Layout:
    """A column headed ID may number the rows, and not the people."""
    column = layout.column(RESPONDENT)
    if column is None or RESPONDENT in layout.stated.columns or any(len(rows) > 1 for rows in _grouped(layout)):
        return layout
    reading.decisions[:] = [each for each in reading.decisions if each.subject != f"Column for {RESPONDENT}"]
    return replace(layout, roles={at: role for at, role in layout.roles.items() if at != column})


def _with_respondent(layout: Layout, size: int, reading: Reading) -> Layout:
    """Where no heading gives the people, and the cards come round again."""
    groups = _grouped(layout)
    repeating = sum(len(rows) for rows in groups if not _has_no_repeat(layout, rows, size))
    if layout.column(RESPONDENT) is not None or max(map(len, groups), default=0) < 1.5 * size or not repeating:
        return layout
    column = None if RESPONDENT in layout.stated.columns else _dealing_column(layout, groups, size)
    if column is None:
        raise InputError(
            f"{reading.path}: the rows hold several answers, and no column was found that says whose each is. "
            f"Match it with --column {RESPONDENT}=HEADER."
        )
    reading.decide(f"Column for {RESPONDENT}", quoted([layout.titles[column]]), "each of its values has each card once")
    return replace(layout, roles=layout.roles | {column: RESPONDENT})


def _rounds(rows: list[Row], column: int | None, layout: Layout, size: int) -> list[list[Row]]:
    """By the column that numbers them, or else by the deck coming round again. The earliest is first."""
    if column is None:
        parts = [rows[start : start + size] for start in range(0, len(rows), size)]
        return parts if _are_answers(layout, parts, size) else [rows]
    parts = _split(rows, column)
    numbered = all(part[0][column].isdecimal() for part in parts)
    return sorted(parts, key=lambda part: int(part[0][column][:9])) if numbered else parts


def _first_rounds(
    layout: Layout, people: list[list[Row]], size: int, left_out: dict[int, str], reading: Reading
) -> list[list[Row]]:
    again = [rows for rows in people if len(rows) >= 1.5 * size]
    column = _dealing_column(layout, again, size) if again else None
    firsts, later = [], Counter[int]()
    for person, rows in enumerate(people):
        first, *others = _rounds(rows, column, layout, size) if len(rows) >= 1.5 * size else [rows]
        firsts.append(first)
        for row in (row for part in others for row in part):
            left_out[row.number] = "it is the same respondent's second answer, and their first is kept"
            later[person] += 1
    if later:
        told = "" if column is None else f", by {quoted([layout.titles[column]])},"
        reading.warn(
            f"{in_people(len(later)).capitalize()}{told} answered a second time, and only each first answer is used. "
            "To use a later round, delete the rows of the earlier one."
        )
    return firsts


def answers_of(layout: Layout, size: int, left_out: dict[int, str], reading: Reading) -> tuple[Layout, list[list[Row]]]:
    """The layout with its people's column, and each person's rows. Rows that are nobody's are added to `left_out`."""
    if layout.column(RANK) is None:
        return layout, [[row] for row in layout.rows]
    left_out |= {row.number: "no card is ranked" for row in layout.rows if _is_empty(layout, row)}
    layout = _with_respondent(_without_row_numbers(layout, reading), size, reading)
    return layout, _first_rounds(layout, _grouped(layout), size, left_out, reading)
