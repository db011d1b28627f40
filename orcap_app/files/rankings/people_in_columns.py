"""A table with a row for each card or place and a column for each person, turned to have a row for each person."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

from orcap_app.files.rankings.names import CardNames, rank_text
from orcap_app.files.rankings.roles import CARD, RANK, RESPONDENT, columns_named
from orcap_app.files.rankings.spelled_out import by_headings
from orcap_app.files.tables.numbers import is_blank, is_number
from orcap_app.files.tables.rows import HEADER_SEARCH_ROWS, Row, Sheet, TableFile
from orcap_app.files.vocabulary import says


@dataclass(frozen=True)
class _Turn:
    headings: dict[int, str]
    """What each row of a card or a place will be headed, by the row's number."""
    people: list[int]
    """Their columns."""
    label_column: int = 0


def _filled(rows: list[Row], column: int) -> list[str]:
    return [row[column] for row in rows if not is_blank(row[column])]


def _is_full_order(cells: list[str]) -> bool:
    return len(cells) > 2 and sorted(map(rank_text, cells)) == sorted(str(at + 1) for at in range(len(cells)))


def _one_row_a_card(labels: Mapping[int, str | None], names: CardNames) -> dict[int, str]:
    found = {number: label for number, label in labels.items() if label}
    if sorted(found.values()) != sorted(names.deck.labels):
        return {}
    return {number: f"Card {label}" if label.isdigit() else label for number, label in found.items()}


def _counts_rows(cells: list[str]) -> bool:
    from_zero = [str(at) for at in range(len(cells) + 1)]
    return cells in (from_zero[:-1], from_zero[1:], from_zero[:0:-1])


def _people(header: Row, rows: list[Row], label_column: int, taken: Collection[int]) -> list[int]:
    """The headed columns of numbers, but for an index before the labels."""
    people = []
    for column, title in enumerate(header.cells):
        cells = _filled(rows, column)
        numbers = 2 * sum(is_number(rank_text(cell)) for cell in cells) > len(cells)
        index = column < label_column and _counts_rows(cells)
        if title and numbers and not index and column not in taken:
            people.append(column)
    return people


def _labels_cards(header: Row, rows: list[Row], turn: _Turn) -> bool:
    """Eight people may be labelled as eight cards are, and one person's ranks have every card's number."""
    title, cells = header[turn.label_column], _filled(rows, turn.label_column)
    if columns_named([title], CARD, ()) or says("names_a_card", title):
        return True
    downwards = sum(_is_full_order(_filled(rows, person)) for person in turn.people) > len(turn.people) / 2
    across = sum(_is_full_order([row[person] for person in turn.people]) for row in rows) > len(rows) / 2
    if any(map(is_number, cells)):
        return _counts_rows(cells) and downwards and not across
    return (downwards and not across) or not columns_named([title], RESPONDENT, ())


def _rows_of_cards(header: Row, body: list[Row], names: CardNames) -> _Turn | None:
    if any(columns_named(header.cells, kind, ()) for kind in (RANK, "score")):
        return None  # One person's long file.
    if sum(bool((card := names.in_heading(title)) and not card[0].isdigit()) for title in header.cells) > 1:
        return None
    columns = range(len(header.cells))
    spelled = by_headings(names.deck, header.cells, columns)
    attributes = list(spelled.columns.values())
    for column in (*columns_named(header.cells, CARD, ()), *columns):
        if headings := _one_row_a_card({row.number: names.of(row[column]) for row in body}, names):
            rows = [row for row in body if row.number in headings]
            turn = _Turn(headings, _people(header, rows, column, [column, *attributes]), column)
            if turn.people and _labels_cards(header, rows, turn):
                return turn
    if not spelled.tells_cards_apart:
        return None
    cards = {row.number: names.deck.labels[own[0]] for row in body if (own := spelled.cards_of(row))}
    headings = _one_row_a_card(cards, names)
    people = _people(header, [row for row in body if row.number in headings], min(attributes), attributes)
    return _Turn(headings, people) if people else None


def _rows_of_places(header: Row, body: list[Row], names: CardNames) -> _Turn | None:
    rows = [row for row in body if rank_text(row[0]).isdecimal()]
    if not columns_named([header[0]], RANK, ()) or not _is_full_order([row[0] for row in rows]):
        return None
    people = []
    for column in range(1, len(header.cells)):
        cells = _filled(rows, column)
        if 2 * len(set(map(names.of, cells)) - {None}) > len(cells):
            people.append(column)
    spelled = by_headings(names.deck, header.cells, people)
    if len(people) < 2 or spelled.columns or columns_named(header.cells, CARD, ()):
        return None
    return _Turn({row.number: f"Place {rank_text(row[0])}" for row in rows}, people)


def _turned(sheet: Sheet, names: CardNames) -> Sheet:
    """Other rows, such as each person's role, become columns too. Each row is numbered as its column was."""
    if len(sheet.rows) > len(names.deck.cards) + HEADER_SEARCH_ROWS:
        return sheet
    width = max(sum(map(bool, row.cells)) for row in sheet.rows)
    header, *body = (row for row in sheet.rows if len(row.cells) > 1 or width == 1 or names.of(row[0]))
    while body and 2 * sum(map(bool, header.cells)) < width:
        header, *body = body
    turn = _rows_of_places(header, body, names) or _rows_of_cards(header, body, names)
    if turn is None:
        return sheet
    headings = Row(0, (RESPONDENT, *(turn.headings.get(row.number, row[turn.label_column]) for row in body)))
    people = [Row(column + 1, tuple(row[column] for row in (header, *body))) for column in turn.people]
    return replace(sheet, rows=[headings, *people])


def with_people_in_rows(table: TableFile, names: CardNames) -> TableFile:
    """The same table, unless a sheet had to be turned. A turned sheet's heading row has the number 0."""
    sheets = [_turned(sheet, names) for sheet in table.sheets]
    return table if sheets == table.sheets else replace(table, sheets=sheets)
