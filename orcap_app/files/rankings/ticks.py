"""A ranking given as tick boxes: a box for each card in each place."""

import re
from collections import Counter

from orcap_app.files.rankings.names import CardNames
from orcap_app.files.rankings.questions import last_number
from orcap_app.files.rankings.roles import RANK_OF, Layout
from orcap_app.files.tables.numbers import is_blank
from orcap_app.files.tables.reading import quoted
from orcap_app.files.tables.rows import Row
from orcap_app.files.vocabulary import says

# A question and one of its boxes, as LimeSurvey, REDCap, Qualtrics and data files head them.
_BOX = re.compile(r"(?P<question>.+?) ?(?:\[|\(choice=|_+| - )(?P<box>[^_\[]+?)[\])]?")

Boxes = dict[int, tuple[str, int]]
"""Each column's card and place."""


def is_ticked(cell: str) -> bool:
    return not (is_blank(cell) or says("no", cell))


def holds_ticks(rows: list[Row], column: int, card: str | None, names: CardNames) -> bool:
    """A ticked box says yes, or repeats its card."""
    marks = filter(is_ticked, {row[column] for row in rows})
    return all(says("yes", mark) or (card is not None and names.of(mark) == card) for mark in marks)


def _card_and_place(question: str, box: str, names: CardNames) -> tuple[str, int, str] | None:
    """And what is left of the heading. Either the question is the place and the box the card, or the reverse."""
    asked, boxed = last_number(question), last_number(box)
    by_card = names.in_heading(question) if says("names_a_card", asked[1] if asked else "") or not asked else None
    if by_card and boxed:
        return by_card[0], int(boxed[0]), by_card[1] + boxed[1]
    if asked and (card := names.of(box)):
        return card, int(asked[0]), asked[1]
    return None


def _grids(layout: Layout, spanning: list[str], names: CardNames) -> dict[str, Boxes]:
    grids: dict[str, Boxes] = {}
    for column in layout.free_columns:
        title = layout.titles[column]
        parts = _BOX.fullmatch(title[:500])
        question, box = parts.groups() if parts else (spanning[column], title)
        if found := _card_and_place(question, box, names):
            card, place, rest = found
            grids.setdefault(rest, {})[column] = card, place
    return grids


def _is_ranking(boxes: Boxes, rows: list[Row], names: CardNames) -> bool:
    """Every card can go in every place from the first, and people put no card in two."""
    places = range(1, len({place for _, place in boxes.values()}) + 1)
    if len(places) < 2 or sorted(boxes.values()) != sorted((c, place) for c in names.deck.labels for place in places):
        return False
    if not all(holds_ticks(rows, column, card, names) for column, (card, _) in boxes.items()):
        return False
    ticks = [Counter(card for column, (card, _) in boxes.items() if is_ticked(row[column])) for row in rows]
    answered = [own for own in ticks if own]
    return 2 * sum(max(own.values()) == 1 for own in answered) > len(answered)


def _ranks(row: Row, boxes: Boxes, labels: tuple[str, ...]) -> list[str]:
    """A card in two places gets both, for the reader to refuse."""
    places: dict[str, list[str]] = {label: [] for label in labels}
    for column, (card, place) in boxes.items():
        if is_ticked(row[column]):
            places[card].append(str(place))
    return [" and ".join(own) for own in places.values()]


def tick_grid(layout: Layout, spanning: list[str], names: CardNames) -> Boxes | None:
    """The boxes that hold the ranking, if the file has one such grid."""
    grids = [each for each in _grids(layout, spanning, names).items() if _is_ranking(each[1], layout.rows, names)]
    if len(grids) != 1 or says("task", f"{grids[0][0].strip()} 1"):
        return None
    question, boxes = grids[0]
    first, last = (quoted([layout.titles[column]]) for column in (min(boxes), max(boxes)))
    layout.reading.decide("The ranking", f"{first} to {last}", "a tick box for each card in each place")
    if not says("names_a_place", question) and not says("rank_question", question):
        layout.reading.warn(f"The tick boxes {first} to {last} are taken as places in a ranking, the first as best.")
    return boxes


def with_ticks_as_ranks(layout: Layout, boxes: Boxes, names: CardNames) -> Layout:
    """With a further column for each card's rank."""
    labels = names.deck.labels
    added = {f"Place ticked for {label}": RANK_OF + label for label in labels}
    return layout.with_columns(added, [_ranks(row, boxes, labels) for row in layout.rows])
