"""Rows that spell out their card: which columns hold its attributes, and which cards have those levels."""

import math
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache

from orcap_app.files.rankings.cards import SHIFT_NAMES, SHIFTS
from orcap_app.files.tables.numbers import read_number
from orcap_app.files.tables.rows import Row
from orcap_app.planning.sources import EVENING, KINDS, OPTIONAL_KINDS
from orcap_app.study.cards.shift_deck import KIND_NAMES, RELIABILITY, SHIFT, as_shown
from survey.cards import Attribute, Deck, Level
from survey.names import fold

Levels = tuple[Level | None, ...]


def _readings(text: str) -> list[float]:
    """What its number could be: 1,200 is either of two, and the cards have only one of them."""
    with suppress(ValueError):
        return [read_number(text, large=large) for large in (True, False)]
    return []


@lru_cache(maxsize=4096)
def _level(attribute: Attribute, cell: str) -> Level | None:
    if attribute.name == SHIFT and (shift := SHIFT_NAMES.get(fold(cell))) in attribute.levels:
        return shift
    numbers = _readings(cell)
    if attribute.name == RELIABILITY:
        numbers += [number / 100 for number in numbers if number > 1]
    if attribute.name in KINDS and fold(cell) in SHIFTS:
        numbers.append(SHIFTS[fold(cell)])
    for level in attribute.levels:
        own = _readings(level)[:1] if isinstance(level, str) else [level]
        if any(math.isclose(number, value, rel_tol=1e-6) for number in numbers for value in own):
            return level
    worded = (level for level in attribute.levels if fold(cell) in (fold(attribute.say(level)), fold(str(level))))
    return None if _readings(cell) else next(worded, None)


@dataclass(frozen=True)
class SpelledOut:
    deck: Deck
    columns: dict[int, int]
    """The column of each attribute that the file has, by the attribute's place in the deck."""

    @cached_property
    def _cards(self) -> dict[Levels, list[int]]:
        cards: dict[Levels, list[int]] = {}
        for index, card in enumerate(self.deck.cards):
            cards.setdefault(tuple(card.levels[attribute] for attribute in self.columns), []).append(index)
        return cards

    @property
    def tells_cards_apart(self) -> bool:
        return len(self._cards) == len({card.levels for card in self.deck.cards})

    def cards_of(self, row: Row) -> list[int]:
        """Those with the row's levels. A deck may have the same card twice."""
        levels = tuple(_level(self.deck.attributes[at], row[column]) for at, column in self.columns.items())
        return self._cards.get(levels, [])

    def wording(self, row: Row) -> str:
        return ", ".join(f"{self.deck.attributes[at].name} {row[column]}" for at, column in self.columns.items())


def by_headings(deck: Deck, titles: Sequence[str], free: Collection[int]) -> SpelledOut:
    """Unless the file has a column for some kind of shift, one column names the shift, as on the cards."""
    if not any(fold(titles[column]) in KIND_NAMES for column in free):
        deck = as_shown(deck)
    columns = {}
    for at, attribute in enumerate(deck.attributes):
        title = "" if attribute.name in OPTIONAL_KINDS else attribute.title  # All kinds share the evening's title.
        headings = [attribute.name, title, SHIFT if attribute.name == EVENING else ""]
        named = [c for heading in filter(None, headings) for c in free if fold(titles[c]) == fold(heading)]
        if named:
            columns[at] = named[0]
    return SpelledOut(deck, columns)


def with_other_headings(known: SpelledOut, rows: list[Row], free: Collection[int]) -> SpelledOut:
    """Adds each attribute whose levels one column holds, and that no other attribute could be."""
    cells = {column: {row[column] for row in rows} for column in free if column not in known.columns.values()}
    fitting = {
        at: [
            c
            for c in cells
            if len(cells[c]) == len(own.levels) and {_level(own, cell) for cell in cells[c]} == set(own.levels)
        ]
        for at, own in enumerate(known.deck.attributes)
        if at not in known.columns
    }
    claimed = [column for columns in fitting.values() for column in columns]
    sure = {at: columns[0] for at, columns in fitting.items() if len(columns) == 1 and claimed.count(columns[0]) == 1}
    return SpelledOut(known.deck, known.columns | sure)
