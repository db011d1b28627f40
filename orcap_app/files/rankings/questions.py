"""The questions of an export that could be the ranking: a rank per card, a card per place, or a whole order."""

import os
import re
from dataclasses import dataclass, replace
from typing import Literal

from orcap_app.files.rankings.names import ORDINALS, CardNames, rank_text
from orcap_app.files.rankings.word_scale import is_no_answer, scale_point
from orcap_app.files.tables.numbers import is_blank, is_number
from orcap_app.files.tables.rows import Row
from orcap_app.files.vocabulary import says

Cells = Literal["ranks", "cards", "order", "numbers"]
"""What a question's cells hold. Under numbered headings, `numbers` are still to be told as ranks or as cards."""

_NUMBER = re.compile(rf"(?<!\d)(\d{{1,3}})(?:st|nd|rd|th)?(?!\d)|\b({'|'.join(ORDINALS)})\b", re.IGNORECASE)
_NUMBERED_QUESTION = re.compile(r"\d{1,3}[.):]? ")
_CARD_AND_WORDING = r"(?:[^\W\d]+[ _#]*)?(?P<number>\d{1,3})[.):]? (?P<wording>.*[^\W\d].*)"
# Alone, in brackets after the question, or after a dash or a colon.
_WORDED = [
    re.compile(rf"(?P<question>){_CARD_AND_WORDING}"),
    re.compile(rf"(?P<question>.*?)\[{_CARD_AND_WORDING}"),
    re.compile(rf"(?P<question>.*?)(?: -|:) {_CARD_AND_WORDING}"),
]


@dataclass(frozen=True)
class Question:
    text: str
    """What its headings share."""
    cells: Cells
    columns: dict[int, str]
    """Each column's card or number."""
    headings: tuple[str, ...]

    @property
    def name(self) -> str:
        return self.text.strip(" -–_:[") or self.headings[0]

    def answers(self, row: Row) -> list[str]:
        return ["" if is_blank(row[column]) else row[column] for column in self.columns]

    def full_orders(self, rows: list[Row]) -> float:
        """The share of its answers that use each of the first places once."""
        given = [[rank_text(cell) for cell in self.answers(row) if cell] for row in rows]
        given = [cells for cells in given if cells]
        runs = sum(len(cells) > 2 and set(cells) == {str(at + 1) for at in range(len(cells))} for cells in given)
        return 1.0 if self.cells in ("cards", "order") else runs / max(len(given), 1)


def last_number(heading: str) -> tuple[str, str] | None:
    """The last number in a heading, and the heading without it."""
    found = list(_NUMBER.finditer(heading[:1000]))
    if not found:
        return None
    last = found[-1]
    number = int(last[1]) if last[1] else ORDINALS.index(last[2].casefold()) + 1
    return str(number), heading[: last.start()] + heading[last.end() :].rstrip("]")


def _worded_cards(titles: list[str], size: int) -> dict[int, tuple[str, str]]:
    """The number and question of each heading such as "2. An evening list", if all `size` cards have their own."""
    questions: dict[str, dict[int, re.Match[str]]] = {}
    for column, title in enumerate(titles):
        for pattern in _WORDED:
            if found := pattern.fullmatch(title[:1000]):
                questions.setdefault(found["question"], {})[column] = found
    cards: dict[int, tuple[str, str]] = {}
    for question, headings in questions.items():
        wordings = [found["wording"] for found in headings.values()]
        places = sum(len(wording) < 20 and says("names_a_place", wording) for wording in wordings)
        if (
            len({found["number"] for found in headings.values()}) >= size
            and len(set(wordings)) > 1
            and 2 * places < size
        ):
            cards |= {column: (str(int(found["number"])), question) for column, found in headings.items()}
    return cards


def _plainly_named(titles: list[str], names: CardNames) -> dict[int, tuple[str, str]]:
    """The card and the question of each heading that leaves no doubt of its card, if every card has one."""
    plain = {column: card for column, title in enumerate(titles) if (card := names.plainly_in(title))}
    if set(plain.values()) != set(names.deck.labels):
        return {}
    labelled = {column: own for column in plain if (own := names.in_heading(titles[column]))}
    one_question_each = len({question for _, question in labelled.values()}) == len(labelled)
    if {column: card for column, (card, _) in labelled.items()} == plain and not one_question_each:
        return labelled
    question = os.path.commonprefix([titles[column] for column in plain])  # noqa: RUF071
    return {column: (card, question) for column, card in plain.items()}


def _is_order(cell: str, names: CardNames) -> bool:
    items = [item for group in names.order(cell[:2000]) for item in group]
    return (
        len(set(items)) > 1
        and not is_number(cell)
        and sum(names.of(item) is not None for item in items) > len(items) * 0.6
    )


def _is_as_long_as_the_deck(cell: str, names: CardNames) -> bool:
    """As an order is whose options were reworded in the form, and so name no card."""
    return ";" in cell and len({item for item in cell[:8000].split(";") if item.strip()}) == len(names.deck.cards) > 3


def _are_answers(cells: list[str]) -> bool:
    """Ranks or scores, in numbers or in words."""
    answers = (is_number(rank_text(cell)) or scale_point(cell) is not None or is_no_answer(cell) for cell in cells)
    return 2 * sum(answers) >= len(cells)


def _kind(
    heading: str, worded: tuple[str, str] | None, cells: list[str], names: CardNames
) -> tuple[Cells, str, str] | None:
    """What a column holds, its card or number, and the rest of its heading."""
    most = len(cells) / 2
    numbers = sum(is_number(rank_text(cell)) for cell in cells) >= most
    card, numbered = names.in_heading(heading), last_number(heading)
    if not numbers and _are_answers(cells):
        return ("ranks", *card) if card else None
    if worded and numbers and (label := names.of(worded[0])):
        return "ranks", label, worded[1]
    if worded and numbers and not card:
        return "numbers", *worded
    if card and numbers and not (card[0].isdigit() and numbered and numbered[0] == card[0]):
        return "ranks", *card
    if sum(_is_order(cell, names) for cell in cells) > most and not _is_order(heading, names):
        return "order", "", heading
    if (
        numbered
        and not (card and not card[0].isdigit())
        and sum(names.of(c) is not None and not is_number(c) for c in cells) > most
    ):
        return "cards", *numbered
    return ("numbers", *numbered) if numbered and numbers else None


def _reworded_orders(titles: list[str], rows: list[Row], names: CardNames) -> list[Question]:
    return [
        Question(title, "order", {column: ""}, (title,))
        for column, title in enumerate(titles)
        if len(titles) > 1 and title and not _is_as_long_as_the_deck(title, names)
        if 2 * sum(_is_as_long_as_the_deck(row[column], names) for row in rows) > len(rows)
    ]


def questions_of(titles: list[str], spanning: list[str], rows: list[Row], names: CardNames) -> list[Question]:
    """`spanning` is the heading above each column, where a tool puts the question there."""
    found: list[Question] = []
    plain, worded = _plainly_named(titles, names), _worded_cards(titles, len(names.deck.cards))
    for column, title in enumerate(titles):
        cells = [row[column] for row in rows if not is_blank(row[column])]
        kind = _kind(title, worded.get(column), cells, names) if title else None
        if column in plain and _are_answers(cells):
            kind = "ranks", plain[column][0], plain[column][1]
        elif plain and kind and kind[0] in ("ranks", "numbers") and _NUMBERED_QUESTION.match(title):
            kind = None  # Its number is the question's, since every card is named elsewhere.
        if kind is None:
            continue
        holds, item, text = kind
        text = text or spanning[column]
        # A place that nobody reached is empty, and belongs with the places before it.
        kinds = (holds, "cards") if not cells else (holds,)
        own = next(
            (q for q in reversed(found) if q.text == text and q.cells in kinds and item not in q.columns.values()), None
        )
        if own is None:
            found.append(Question(text, holds, {column: item}, (title,)))
        else:
            found[found.index(own)] = replace(
                own, columns=own.columns | {column: item}, headings=(*own.headings, title)
            )

    # Beside a question that names the cards, a grid of as many numbered columns is about something else.
    alone = all(
        question.cells == "numbers" for question in found if len(question.columns) > 1 or question.cells == "order"
    )

    def possible(question: Question) -> bool:
        if question.cells != "numbers":
            return len(question.columns) > 1 or question.cells == "order"
        one_to_last = set(question.columns.values()) == {str(at + 1) for at in range(len(names.deck.cards))}
        labelled = sum(names.of(number) is not None for number in question.columns.values()) > 1
        whole = len(question.columns) == len(names.deck.cards) and question.full_orders(rows) > 0.5
        places = "1" in question.columns.values() and all(label.isdigit() for label in names.deck.labels)
        return len(question.columns) > 1 and (labelled or whole or places or (one_to_last and alone))

    return [question for question in found if possible(question)] or _reworded_orders(titles, rows, names)


def is_display_order(question: Question) -> bool:
    return any(says("display_order", text) for text in (question.text, question.headings[0]))
