"""A deck from a table with a row per card."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from pathlib import Path

from orcap_app.errors import InputError
from orcap_app.files.tables.numbers import decimal_mark, is_blank, is_number, read_number
from orcap_app.files.tables.rows import HEADER_SEARCH_ROWS, Row, Sheet, TableFile
from orcap_app.files.vocabulary import says
from orcap_app.planning.sources import EVENING, KINDS, OPTIONAL_KINDS, ShiftKind
from orcap_app.study.cards.shift_deck import (
    BONUS,
    DAY,
    KIND_NAMES,
    RELIABILITY,
    SHIFT,
    SHIFT_TERMS,
    DeckPlan,
    optional_kinds_on,
    shift_attribute,
)
from orcap_app.wording import count, listed
from survey.cards import MOST_CARDS, Attribute, Card, Deck, Level
from survey.errors import SurveyError
from survey.names import fold

MOST_CARDS_IN_A_FILE = 2000
MOST_TERMS = 60
_LABELS = {"card", "cards", "cardid", "label", "id", "name", "profile", "concept", "item"}
_NUMBERS = {"no", "nr", "number", "cardno", "cardnumber", "option", "#"}
_FEWEST_TO_COUNT = 5
_REMARKS = {"description", "note", "notes", "comment", "comments", "remark", "remarks"}
_NOT_ATTRIBUTES = {"", "rank", "ranking", "index", "unnamed0", *_REMARKS}
SHIFTS = dict.fromkeys(("day", "dayshift", "daytime", "am", "no", "n", "false", "0"), 0.0) | dict.fromkeys(
    ("evening", "eveningshift", "late", "pm", "yes", "y", "true", "1", "x"), 1.0
)
SHIFT_NAMES = {
    **dict.fromkeys(("day", "dayshift", "daytime"), DAY),
    "late": EVENING.value,
    **{spelling: kind.value for name, kind in KIND_NAMES.items() for spelling in (name, f"{name}shift")},
    **{kind.days[0].lower(): kind.value for kind in KINDS if len(kind.days) == 1},
}
"""For a column that names several kinds. A yes or a 0 could then mean two things, and so could “Weekend”."""


def _header(sheet: Sheet) -> int:
    """The first row that is about as wide as the table; titles above it are narrower."""
    filled = [sum(map(bool, row.cells)) for row in sheet.rows[:HEADER_SEARCH_ROWS]]
    usual = sorted(filled)[len(filled) * 2 // 3]
    named = (at for at, row in enumerate(sheet.rows[:HEADER_SEARCH_ROWS]) if fold(row[0]) in _LABELS and filled[at] > 1)
    return next(named, next(at for at, count in enumerate(filled) if count >= max(usual - 1, min(usual, 2))))


def _marks_column(header: Row, rows: list[Row]) -> int | None:
    """The column that marks holdout cards: by its heading, by its words, or as SPSS's STATUS_ of 0, 1 and 2."""
    for column, heading in enumerate(header.cells):
        cells = {row[column] for row in rows}
        spss = fold(heading) == "status" and {cell.casefold() for cell in cells} <= {
            "0",
            "1",
            "2",
            "design",
            "holdout",
            "simulation",
        }
        worded = len(cells) <= 3 < len(rows) and any(says("holdout", cell) and len(cell) < 15 for cell in cells)
        if spss or worded or fold(heading) in ("holdout", "isholdout", "holdoutcard"):
            return column
    return None


def _looks_like_cards(sheet: Sheet) -> tuple[int, int]:
    names = {fold(cell) for cell in sheet.rows[_header(sheet)].cells}
    return len(names & {*_LABELS, *SHIFT_TERMS, "shift"}), len(names)


@dataclass(frozen=True)
class _Columns:
    table: TableFile
    sheet: Sheet
    header: Row
    rows: list[Row]
    notes: list[str]

    def error(self, row: Row, column: int, cause: object) -> InputError:
        return InputError(f"{self.table.path}, row {row.number}, column “{self.header[column]}”: {cause}.")

    def is_holdout(self, row: Row, column: int | None) -> bool:
        cell = row[column]
        flag = says("holdout", self.header[column])
        if (
            column is not None
            and flag
            and not (is_blank(cell) or any(says(word, cell) for word in ("yes", "no", "holdout")))
            and fold(cell) != "design"
        ):
            raise self.error(row, column, f"“{cell}” is neither yes nor no")
        return says("holdout", cell) or says("yes", cell)

    def label_column(self) -> int | None:
        names = [fold(cell) for cell in self.header.cells]
        first = next(
            (column for column, name in enumerate(names) if name not in (*_NOT_ATTRIBUTES, "holdout", "status")), 0
        )
        cells = [row[first] for row in self.rows]
        unique = len(set(cells)) == len(cells) and not all(map(is_number, cells))
        return next((column for column, name in enumerate(names) if name in _LABELS), first if unique else None)

    def only_names_cards(self, column: int) -> bool:
        """Words that differ on every card, or a count of the cards that stands first or is headed as their number."""
        cells, key = [row[column] for row in self.rows], attribute_key(self.header[column])
        if key in (*SHIFT_TERMS, *KINDS, SHIFT) or len(cells) < _FEWEST_TO_COUNT or len(set(cells)) < len(cells):
            return False
        counts = cells == [str(number) for number in range(1, len(cells) + 1)]
        return not any(map(is_number, cells)) or (counts and (column == 0 or key in (*_LABELS, *_NUMBERS)))

    def numbers(self, column: int, name: str) -> list[Level]:
        mark = decimal_mark(row[column] for row in self.rows)
        mark = mark or decimal_mark(cell for row in self.rows for cell in row.cells)
        mark = mark or ("." if self.sheet.separator == "," and name != BONUS else None)
        values: list[Level] = []
        for row in self.rows:
            try:
                # No bonus is a few currency units with three decimals.
                values.append(read_number(row[column], None if name == BONUS else mark, name == BONUS or None))
            except ValueError as error:
                raise self.error(row, column, error) from None
        return values

    def attributes(self, column: int, as_words: bool) -> list[tuple[str, list[Level]]]:
        """The column's attribute and its level on each card; or one for each kind, where a column names several."""
        key, cells = attribute_key(self.header[column]), [row[column] for row in self.rows]
        shifts = [SHIFT_NAMES.get(fold(cell)) for cell in cells]
        if key == SHIFT and not as_words and None not in shifts and names_optional_kinds(shifts):
            return [(kind.value, [float(shift == kind) for shift in shifts]) for kind in KINDS if kind in shifts]
        name, values = self.levels(column, as_words)
        if is_optional_kind(key, values):
            return [(key, values)]
        if key in OPTIONAL_KINDS:
            self.notes.append(
                f"{self.table.path.name}: the column “{name}” was read as a further attribute. "
                f"To offer {ShiftKind(key).one} as a shift, it takes the numbers 0 and 1."
            )
        return [(name, values)]

    def require_one_shift_a_card(self, found: dict[str, list[Level]]) -> None:
        kinds = [kind for kind in KINDS if kind in found and (kind == EVENING or is_optional_kind(kind, found[kind]))]
        for at, row in enumerate(self.rows):
            if len(both := [kind for kind in kinds if found[kind][at] == 1]) > 1:
                raise InputError(
                    f"{self.table.path}, row {row.number}: the card is both {both[0].one} and {both[1].one}, and a "
                    f"shift is one or the other. If they are meant to vary apart, give the {both[1].noun} column "
                    "another heading."
                )

    def levels(self, column: int, as_words: bool) -> tuple[str, list[Level]]:
        """The attribute's name, and its level on each card."""
        key, cells = fold(self.header[column]), [row[column] for row in self.rows]
        name = key if key in SHIFT_TERMS else self.header[column]
        strays = [row for row in self.rows if fold(row[column]) not in SHIFTS]
        if key in (EVENING, "shift") and not as_words:
            if not strays:
                return EVENING.value, [SHIFTS[fold(cell)] for cell in cells]
            if len(strays) == 1 and len(cells) > 3 and not is_number(strays[0][column]):
                raise self.error(strays[0], column, f"“{strays[0][column]}” is neither Day nor Evening")
        for row, cell in zip(self.rows, cells, strict=True):
            if not cell or (is_blank(cell) and fold(cell) != "none"):
                raise self.error(row, column, "the card has no value")
        numeric = sum(map(is_number, cells))
        if as_words or (numeric <= len(cells) / 2 and name not in SHIFT_TERMS):
            spellings: dict[str, str] = {}
            return name, [spellings.setdefault(cell.casefold(), cell) for cell in cells]
        values = self.numbers(column, name)
        if name == RELIABILITY and all(1 < float(value) <= 100 for value in values):
            self.notes.append(
                f"{self.table.path.name}: the reliabilities are above 1, so they were read as percentages."
            )
            values = [float(value) / 100 for value in values]
        for row, value in zip(self.rows, values, strict=True):
            if name == RELIABILITY and not 0 <= float(value) <= 1:
                raise self.error(row, column, f"“{row[column]}” is not a share from 0 to 1, or from 0% to 100%")
        return name, values


def _labels(columns: _Columns, column: int | None) -> list[str]:
    if column is None:
        return [str(number) for number in range(1, len(columns.rows) + 1)]
    seen: set[str] = set()
    for row in columns.rows:
        if not row[column] or fold(row[column]) in seen:
            raise columns.error(
                row, column, f"“{row[column]}” is used twice" if row[column] else "the card has no label"
            )
        seen.add(fold(row[column]))
    return [row[column] for row in columns.rows]


def attribute_key(heading: str) -> str:
    """A heading without case or spacing. One that names a kind of shift gives that kind's key."""
    kind = KIND_NAMES.get(fold(heading))
    return kind.value if kind else fold(heading)


def is_optional_kind(name: str, values: Iterable[Level]) -> bool:
    """Whether a column offers an optional kind of shift, and is not a further attribute of that name."""
    return name in OPTIONAL_KINDS and set(values) == {0, 1}


def names_optional_kinds(shifts: Collection[str | None]) -> bool:
    return DAY in shifts and any(kind in shifts for kind in OPTIONAL_KINDS)


def _attribute(name: str, values: list[Level], currency: str) -> Attribute:
    if isinstance(values[0], str):
        return Attribute(name, tuple(dict.fromkeys(values)), name)
    levels = tuple(sorted({float(value) for value in values}))
    if name in SHIFT_TERMS or is_optional_kind(name, values):
        return shift_attribute(name, levels, DeckPlan(), currency)
    return Attribute(name, levels, name)


def read_cards(
    table: TableFile, as_words: tuple[str, ...] = (), currency: str = "$", every_kind: bool = True
) -> tuple[Deck, list[str]]:
    """The deck, and notes on how it was read. Columns named in `as_words` get a utility per level.

    Without `every_kind`, an optional kind of shift is an attribute or a level like any other, under the file's name.
    """
    sheet, path = max(table.sheets, key=_looks_like_cards), table.path
    header, *body = sheet.rows[_header(sheet) :]
    rows = [row for row in body if row.cells != header.cells]
    notes = list(table.notes)
    while rows and len(header.cells) > 2 and len(rows[-1].cells) == 1 and len(rows[-1][0]) > 8:
        notes.append(f"{path.name}, row {rows.pop().number}: a remark below the cards was passed over.")
    if not 2 <= len(rows) <= MOST_CARDS_IN_A_FILE:
        raise InputError(f"{path}: it takes a heading row and 2 to {MOST_CARDS_IN_A_FILE:,} cards, not {len(rows)}.")
    names = [fold(cell) for cell in header.cells]
    for row in rows:
        if len(row.cells) > len(names):
            raise InputError(f"{path}, row {row.number}: there are more cells than headings. Is a comma unquoted?")
    if unknown := [name for name in as_words if fold(name) not in names]:
        raise InputError(f"{path}: there is no column “{unknown[0]}”.")
    marks = _marks_column(header, rows)
    if simulated := [
        row for row in rows if says("simulation", row[marks]) or (row[marks] == "2" and fold(header[marks]) == "status")
    ]:
        rows = [row for row in rows if row not in simulated]
        notes.append(f"{path.name}: {count(len(simulated), 'simulation card')} passed over, as nobody ranks those.")
    columns = _Columns(table, sheet, header, rows, notes)
    label = columns.label_column()
    found: dict[str, list[Level]] = {}
    describing = [at for at, key in enumerate(names) if at not in (label, marks) and key not in _NOT_ATTRIBUTES]
    for column in describing:
        in_words = names[column] in map(fold, as_words)
        if len(describing) > 1 and not in_words and columns.only_names_cards(column):
            notes.append(f"{path.name}: the column “{header[column]}” only names the cards, and was passed over.")
            continue
        for name, values in columns.attributes(column, in_words) if every_kind else [columns.levels(column, in_words)]:
            if len(set(values)) < 2 and isinstance(values[0], str):
                notes.append(f"{path.name}: the column “{name}” is the same on every card, and was passed over.")
                continue
            if name in found or len(set(values)) < 2:
                raise columns.error(
                    header, column, "it appears twice" if name in found else "it is the same on every card"
                )
            found[name] = values
    if not found:
        raise InputError(f"{path}, row {header.number}: no column describes the cards.")
    if every_kind:
        columns.require_one_shift_a_card(found)
    cards = (
        Card(text, tuple(values[at] for values in found.values()), columns.is_holdout(row, marks))
        for at, (text, row) in enumerate(zip(_labels(columns, label), rows, strict=True))
    )
    deck = Deck(tuple(_attribute(name, values, currency) for name, values in found.items()), tuple(cards))
    if len(deck.terms) > MOST_TERMS:
        raise InputError(f"{path}: the columns make {len(deck.terms):,} utilities; the limit is {MOST_TERMS}.")
    try:
        deck.require_identified()
    except SurveyError as error:
        raise InputError(f"{path}: {error}") from None
    return deck, notes


def require_shift_cards(deck: Deck, path: Path) -> None:
    """Refuse cards that no contract can be drawn from."""
    needed = (RELIABILITY, BONUS) if optional_kinds_on(deck) else SHIFT_TERMS
    lacking = [term for term in needed if term not in deck.terms]
    if lacking or any(attribute.name == EVENING and attribute.levels != (0, 1) for attribute in deck.attributes):
        problem = f"It lacks {listed(lacking)}." if lacking else "Evening must be 0 or 1."
        raise InputError(f"{path}: a contract needs the columns evening, reliability and bonus. {problem}")
    if len(deck.cards) > MOST_CARDS:
        raise InputError(f"{path}: there are {len(deck.cards)} cards, and a person can rank at most {MOST_CARDS}.")
