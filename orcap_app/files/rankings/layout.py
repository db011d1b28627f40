"""Which columns of a survey export hold what, and which texts name which cards."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

from orcap_app.files.tables.numbers import is_blank, is_number
from orcap_app.files.tables.rows import HEADER_SEARCH_ROWS, Row, Sheet, TableFile
from survey.cards import Deck
from survey.names import fold

# A column's role is one of these, RANK_OF and a card's label, or PLACE and a position from 1.
RESPONDENT, CATEGORY, ORDER, CARD, RANK = "respondent", "category", "order", "card", "rank"
OWN_ID, EXCLUDED, SOURCE = "orcapid", "excluded", "source"
RANK_OF, PLACE = "rank of ", "place "

_NAMES = {
    RESPONDENT: ("respondent", "respondentid", "responseid", "participant", "person", "subject", "chid", "id"),
    CATEGORY: ("category", "professionalcategory", "role", "profession", "job", "jobtitle", "staffgroup", "group"),
    CARD: ("card", "cardid", "profile", "concept", "item", "alternative", "label"),
    RANK: ("rank", "ranking", "position", "place", "ch"),
    OWN_ID: (OWN_ID,),
    EXCLUDED: (EXCLUDED,),
    SOURCE: (SOURCE,),
}
_ASKS_CATEGORY = re.compile(r"\b(category|role|profession|job|occupation)\b", re.IGNORECASE)
_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth")
_RANK = re.compile(r"(?:rank|choice|#)? ?(\d+)(?:st|nd|rd|th|\.)?(?: ?[-–(]? ?[^\W\d][\D]*)?", re.IGNORECASE)
_SAMPLE_ROWS = 60


def rank_text(cell: str) -> str:
    """The number in "2nd", "Rank 2" or "1 (best)"; any other cell as it is."""
    match = _RANK.fullmatch(cell)
    return match[1] if match else cell


@dataclass(frozen=True)
class CardNames:
    deck: Deck
    chosen: dict[str, str] = field(default_factory=dict)
    """Text that the user matched to a label."""

    @cached_property
    def _labels(self) -> dict[str, str]:
        return {fold(label): label for label in self.deck.labels}

    def of(self, text: str) -> str | None:
        """The card that "A", "Card A" or "A: evening, 95%" names."""
        if text in self.chosen:
            return self.chosen[text]
        bare = re.sub(r"^(card|option|shift)[ _]+", "", text, flags=re.IGNORECASE)
        forms = text, re.sub(r"(?<=\d)[.,]0+$", "", bare), re.split(r"[:)]|\. | [-–(]", bare)[0]
        return next((self._labels[key] for key in map(fold, forms) if key in self._labels), None)

    def in_heading(self, heading: str) -> str | None:
        """The card at the end of `question [item]`, `question - item` or `rank_item`."""
        tails = [heading[cut.end() :].rstrip("]") for cut in re.finditer(r"\[|[-–_:]|^rank\w* (of )?", heading, re.I)]
        if " " not in heading:
            tails = [tail for tail in tails if not tail.isdigit()]
        return next(filter(None, map(self.of, [heading, *tails])), None)

    def order(self, cell: str) -> list[list[str]]:
        """The items of a cell such as `B;A=C;`, best first, with ties together."""
        separator = next((mark for mark in ";>|," if mark in cell), " ")
        whole = cell if separator in cell or not all(map(self.of, cell.replace("=", ""))) else " ".join(cell)
        groups = re.sub(r" ?= ?", "=", whole).split(separator)
        return [[item.strip() for item in group.split("=")] for group in groups if group.strip()]


@dataclass(frozen=True)
class Layout:
    titles: tuple[str, ...]
    rows: list[Row]
    roles: dict[int, str]

    def column(self, role: str) -> int | None:
        return next((column for column, own in self.roles.items() if own == role), None)

    def columns(self, prefix: str) -> list[tuple[str, int]]:
        return [(role.removeprefix(prefix), column) for column, role in self.roles.items() if role.startswith(prefix)]


def _place(heading: str) -> int | None:
    words = re.findall(r"\d+|[a-z]+", heading.rpartition("[")[2].casefold())
    found = [
        int(w) if w.isdigit() else _ORDINALS.index(w) + 1
        for w in words
        if w in _ORDINALS or re.fullmatch(r"\d{1,3}", w)
    ]
    return found[-1] if found else None


def _ranking_question(roles: dict[int, str], headings: list[str], rows: list[Row]) -> dict[int, str]:
    """Of several questions about the same cards, those that ask for an order, and most often get one."""
    if len(set(roles.values())) == len(roles):
        return roles
    questions: dict[str, list[int]] = {}
    for column, role in roles.items():
        questions.setdefault(
            headings[column].casefold().rpartition(role.removeprefix(RANK_OF).casefold())[0], []
        ).append(column)

    def merit(columns: list[int]) -> tuple[bool, int]:
        places = {str(place) for place in range(1, len(set(roles.values())) + 1)}
        runs = sum({rank_text(row[column]) for column in columns} == places for row in rows)
        return bool(re.search("rank|order", headings[columns[0]], re.IGNORECASE)), runs

    most = max(map(merit, questions.values()))
    return {column: roles[column] for columns in questions.values() if merit(columns) == most for column in columns}


def _ranking_roles(headings: list[str], rows: list[Row], names: CardNames) -> dict[int, str]:
    """One family of columns: a rank per card, a card per place, or the whole order in one cell."""
    ranks, orders = {}, {}
    places: dict[str, dict[int, str]] = {}
    for column, heading in enumerate(headings):
        cells = [row[column] for row in rows if not is_blank(row[column])]
        card, place, most = names.in_heading(heading), _place(heading), len(cells) / 2
        if card and sum(is_number(rank_text(cell)) for cell in cells) >= most:
            ranks[column] = RANK_OF + card
        elif place and not names.of(heading) and sum(names.of(cell) is not None for cell in cells) > most:
            stem = re.sub(rf"\d+(st|nd|rd|th)?|{'|'.join(_ORDINALS)}", "", heading.casefold())
            places.setdefault(stem, {})[column] = f"{PLACE}{place}"
        elif sum(_is_order(cell, names) for cell in cells) > most and not _is_order(heading, names):
            orders[column] = ORDER
    ranks = _ranking_question(ranks, headings, rows)
    by_place = max(places.values(), key=len, default={})
    return max((family for family in (ranks, by_place) if len(family) > 1), key=len, default=orders)


def _is_order(cell: str, names: CardNames) -> bool:
    items = [item for group in names.order(cell[:2000]) for item in group]
    return (
        len(set(items)) > 1
        and not is_number(cell)
        and sum(names.of(item) is not None for item in items) > len(items) * 0.6
    )


def _layout(sheet: Sheet, at: int, names: CardNames) -> Layout:
    """With row `at` as the heading. Qualtrics and SurveyMonkey put more of it in the row above."""
    own, above = sheet.rows[at], sheet.rows[at - 1] if at else Row(0, ())
    rows = [row for row in sheet.rows[at + 1 :] if row.cells != own.cells and "ImportId" not in row[0]]
    stacked = sum(map(bool, above.cells)) > 1
    width = max(len(own.cells), len(above.cells) if stacked else 0)
    titles = [
        above[c] if stacked and above[c] and fold(own[c]) in ("", "response", "openendedresponse") else own[c]
        for c in range(width)
    ]
    roles = _ranking_roles(titles, rows[:_SAMPLE_ROWS], names)
    keys = [fold(title) for title in titles]
    for role, known in _NAMES.items():
        free = [column for name in known for column in range(width) if keys[column] == name and column not in roles]
        if role == CATEGORY:
            free += [c for c in range(width) if _ASKS_CATEGORY.search(titles[c]) and c not in roles]
        ranked = any(found not in _NAMES for found in roles.values())
        if free and not (ranked and role in (CARD, RANK)):
            roles[free[0]] = role
    if RANK in roles.values() and CARD not in roles.values():
        for column in (column for column in range(width) if column not in roles):
            cells = [row[column] for row in rows[:_SAMPLE_ROWS]]
            if cells and all(names.of(cell) and not is_number(cell) for cell in cells):
                roles[column] = CARD
                break
    return Layout(tuple(titles), rows, roles)


def _candidates(table: TableFile, names: CardNames) -> Iterator[tuple[tuple[float, ...], Layout]]:
    for sheet in table.sheets:
        start = Sheet(sheet.name, sheet.rows[: HEADER_SEARCH_ROWS + _SAMPLE_ROWS])
        scores = []
        for at, row in enumerate(start.rows[: min(HEADER_SEARCH_ROWS, max(len(start.rows) - 1, 1))]):
            roles = _layout(start, at, names).roles
            ranking = sum(role not in _NAMES or role == RANK for role in roles.values())
            words = sum(bool(cell) and not is_number(cell) and "ImportId" not in cell for cell in row.cells)
            scores.append(
                (bool(ranking), len(roles), "ImportId" in start.rows[min(at + 1, len(start.rows) - 1)][0], words, -at)
            )
        yield max(scores), _layout(sheet, -max(scores)[-1], names)


def recognise(table: TableFile, names: CardNames) -> Layout:
    """The sheet and heading row under which the most columns make sense."""
    return max(_candidates(table, names), key=lambda candidate: candidate[0])[1]
