"""In a file with a row for each card of each person: which card a row is about."""

from collections import Counter
from collections.abc import Callable
from functools import partial

from orcap_app.errors import InputError
from orcap_app.files.rankings.names import CardNames
from orcap_app.files.rankings.roles import CARD, RANK, Layout
from orcap_app.files.rankings.spelled_out import SpelledOut, by_headings, with_other_headings
from orcap_app.files.tables.reading import Reading, Undecided, quoted
from orcap_app.files.tables.rows import Row
from orcap_app.wording import count
from survey.errors import SurveyError

_NEARLY_ALL = 0.7

CardTexts = Callable[[list[Row]], list[str]]
"""For one person's rows, the text that names each row's card."""


def _by_attributes(spelled: SpelledOut, times_met: Counter[int], rows: list[Row]) -> list[str]:
    """Identical cards take turns."""
    chosen: list[int] = []
    for row in rows:
        if not (cards := spelled.cards_of(row)):
            raise SurveyError(f"no card of this deck has {spelled.wording(row)[:200]}")
        chosen.append(min(cards, key=lambda card: (card in chosen, times_met[card])))
        times_met[chosen[-1]] += 1
    return [spelled.deck.labels[card] for card in chosen]


def _are_different_cards(spelled: SpelledOut, rows: list[Row]) -> bool:
    met = Counter(tuple(spelled.cards_of(row)) for row in rows)
    return all(times <= len(cards) for cards, times in met.items())


def _by_order(labels: tuple[str, ...], rows: list[Row]) -> list[str]:
    if len(rows) != len(labels):
        raise SurveyError(f"there are {len(rows)} rows for {len(labels)} cards, and no card column")
    return list(labels)


def _labels_hold(layout: Layout, names: CardNames, spelled: SpelledOut, reading: Reading) -> bool:
    """A column of labels gives way to attributes that contradict it, since it may only count the cards as shown."""
    column, labels = layout.column(CARD), names.deck.labels
    if not spelled.columns:
        return True
    described = [(row, cards) for row in layout.rows if (cards := spelled.cards_of(row))]
    differing = [row for row, cards in described if names.of(row[column]) not in [labels[card] for card in cards]]
    if not differing:
        return True
    hold = CARD in layout.stated.columns or not spelled.tells_cards_apart or 2 * len(described) < len(layout.rows)
    used = "labels" if hold else "attributes"
    reading.warn(
        f"In {count(len(differing), 'row')}, from row {layout.records.place(differing[0].number)}, the attributes are "
        f"not those of the card under “{layout.titles[column or 0]}”. The {used} are used."
    )
    return hold


def _shuffled_columns(people: list[list[Row]], free: list[int]) -> list[int]:
    """Those in which nearly everyone has the same values, but not in the same order."""
    shuffled = []
    for column in free:
        orders = [tuple(row[column] for row in rows) for rows in people]
        values, times = Counter(tuple(sorted(order)) for order in orders).most_common(1)[0]
        if times > _NEARLY_ALL * len(people) and len({order for order in orders if tuple(sorted(order)) == values}) > 1:
            shuffled.append(column)
    return shuffled


def _require_deck_order(layout: Layout, people: list[list[Row]], names: CardNames, spelled: SpelledOut) -> None:
    """Refuse a file that shows any sign that its rows are in another order."""
    path, size = layout.reading.path, len(names.deck.cards)
    whole = [rows for rows in people if len(rows) == size]
    if not whole:
        return
    shuffled = _shuffled_columns(whole, layout.free_columns)
    if labelling := [layout.titles[c] for c in shuffled if all(names.of(row[c]) for row in whole[0])]:
        doubt = f"There is no card column by its heading, but {quoted(labelling)} could be one."
        raise Undecided(path, doubt, f"--column {CARD}=", labelling)
    ranks = [[row[layout.column(RANK)] for row in rows] for rows in whole]
    rising = [str(place) for place in range(1, size + 1)]
    if any(card not in spelled.cards_of(row) for rows in whole for card, row in enumerate(rows)):
        sign = f"{quoted(layout.titles[c] for c in spelled.columns.values())} does not follow the deck"
    elif shuffled:
        sign = f"the order of {quoted(layout.titles[c] for c in shuffled)} differs from person to person"
    elif all(own in (rising, rising[::-1]) for own in ranks):
        sign = "they are sorted by rank"
    else:
        return
    lacking = [attribute.name for at, attribute in enumerate(spelled.deck.attributes) if at not in spelled.columns]
    raise InputError(
        f"{path}: there is no card column, and the order of the rows cannot stand for one: {sign}. "
        f"Add a column of the cards' labels, or columns headed {quoted(lacking)}."
    )


def card_texts(layout: Layout, people: list[list[Row]], names: CardNames, reading: Reading) -> CardTexts:
    """By a column of labels or by the attributes, and only failing both by the order of the rows."""
    column, spelled = layout.column(CARD), by_headings(names.deck, layout.titles, layout.free_columns)
    if column is not None and _labels_hold(layout, names, spelled, reading):
        return lambda rows: [row[column] for row in rows]
    if not spelled.tells_cards_apart:
        guessed = with_other_headings(spelled, [row for rows in people for row in rows], layout.free_columns)
        # Any column of 0 and 1 has the levels of a yes-or-no attribute, but only the right one deals out the deck.
        if sum(_are_different_cards(guessed, rows) for rows in people) > _NEARLY_ALL * len(people):
            spelled = guessed
    if spelled.tells_cards_apart:
        reading.decide("Each row's card", f"by its {quoted(layout.titles[c] for c in spelled.columns.values())}")
        return partial(_by_attributes, spelled, Counter())
    _require_deck_order(layout, people, names, spelled)
    reading.warn(
        "There is no card column, and the rows do not spell out their cards, so each person's rows are taken "
        "in the order of the deck. If they are in another order the result is wrong: add a column of the cards' labels."
    )
    return partial(_by_order, names.deck.labels)
