"""Surveys that ask for picks, not for a ranking or scores. Read as a ranking, they would give wrong utilities."""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from orcap_app.errors import InputError
from orcap_app.files.rankings.names import CardNames
from orcap_app.files.rankings.roles import ORDER, PLACE, RANK, RANK_OF, RESPONDENT, Layout
from orcap_app.files.rankings.scores import numbers_in
from orcap_app.files.rankings.ticks import holds_ticks, is_ticked
from orcap_app.files.tables.numbers import is_blank
from orcap_app.files.tables.reading import Reading, quoted
from orcap_app.files.vocabulary import says, words_of

_TASKS = "choice tasks, in each of which a card is chosen from a few"
_TICKS = "tick boxes, which do not put the ticked cards in order"
_BEST_WORST = "best-worst tasks, in each of which only the best and the worst of a few cards are chosen"
# The odds against a pattern in real rankings at which it is no longer put down to chance.
_ODDS = 1000
_FEWEST_PEOPLE, _ROWS_READ = 5, 200

Sign = tuple[list[int], str]
"""The columns that show it, and what they hold."""


def _columns(layout: Layout, prefix: str) -> list[int]:
    return [column for own in layout.columns(prefix).values() for column in own]


def _answer_columns(layout: Layout) -> list[int]:
    return [*layout.number_columns, *_columns(layout, PLACE), *_columns(layout, ORDER)]


def _cells(layout: Layout, column: int) -> set[str]:
    return {row[column] for row in layout.rows if not is_blank(row[column])}


def _saying(word: str, layout: Layout, columns: Iterable[int]) -> list[int]:
    return [column for column in columns if says(word, " ".join(words_of(layout.titles[column])))]


def _best_worst(layout: Layout, names: CardNames) -> Sign | None:
    """Columns of the best and of the worst, with no places between them."""
    everything = range(len(layout.titles))
    best, worst = (set(_saying(word, layout, everything)) for word in ("best", "worst"))
    picks = {
        column
        for column in best ^ worst
        if not names.in_heading(layout.titles[column]) or column not in layout.number_columns
        if (cells := _cells(layout, column))
        if all(map(names.of, cells)) or holds_ticks(layout.rows, column, None, names)
    }
    if picks & best and picks & worst and picks.issuperset(_answer_columns(layout)):
        return sorted(picks), _BEST_WORST
    return None


def _picks_under_places(layout: Layout, names: CardNames) -> Sign | None:
    """A column for each task looks like a column for each place."""
    places = _columns(layout, PLACE)
    if len(places) < 2 or len(places) > len(layout.columns(PLACE)):
        return None
    if _saying("task", layout, places) == places and not _saying("rank", layout, places):
        return places, _TASKS
    offered = [set(map(names.of, _cells(layout, column))) - {None} for column in places]
    own_cards = all(len(cards) > 1 for cards in offered) and sum(map(len, offered)) == len(set().union(*offered))
    picked = [[card for column in places if (card := names.of(row[column]))] for row in layout.rows]
    repeating = 2 * sum(len(set(cards)) < len(cards) for cards in picked) > len(picked)
    if len(layout.rows) >= _FEWEST_PEOPLE and ((own_cards and len(places) > 2) or repeating):
        return places, _TASKS
    return None


def _picks_in_a_column(layout: Layout, names: CardNames) -> Sign | None:
    """A column that says which was chosen, beside the cards on offer; or a column for each task."""
    answers, places = _answer_columns(layout), _columns(layout, PLACE)
    only_offers = answers == places and len(places) < len(names.deck.cards) and not _saying("rank", layout, places)
    only_offers = only_offers and not _saying("names_a_place", layout, places)
    chosen = layout.named("chosen")
    if chosen and (not answers or only_offers):
        return chosen[:1], _TASKS
    tasks = _saying("task", layout, layout.free_columns)
    return (tasks, _TASKS) if len(tasks) > 1 and not answers else None


def _picks_in_long_rows(layout: Layout, names: CardNames) -> Sign | None:
    """The column of ranks only marks a pick, or starts again in each task."""
    if (column := layout.column(RANK)) is None:
        return None
    numbers = set(numbers_in(_cells(layout, column)).values())
    for task in layout.named("task"):
        sizes = Counter((row[layout.column(RESPONDENT)], row[task]) for row in layout.rows)
        several = len(sizes) > len({person for person, _ in sizes})
        if several and max(numbers, default=0) <= max(sizes.values()) < len(names.deck.cards):
            best_worst = numbers == {-1, 0, 1}
            return [task, column], _BEST_WORST if best_worst else _TASKS
    return ([column], _TICKS) if numbers == {0, 1} and _mostly_several_ticks(layout, [column]) else None


def _mostly_several_ticks(layout: Layout, columns: list[int]) -> bool:
    """A single 1 is a first choice, which is a ranking cut short."""
    ticks: Counter[object] = Counter()
    for row in layout.rows:
        person = row.number if layout.column(RANK) is None else row[layout.column(RESPONDENT)]
        ticks[person] += sum(is_ticked(row[column]) for column in columns)
    return 2 * sum(times > 1 for times in ticks.values()) > len(ticks)


def _tick_boxes(layout: Layout, names: CardNames) -> Sign | None:
    ranks = _columns(layout, RANK_OF)
    if ranks != _answer_columns(layout):
        return None
    headed = {column: names.in_heading(layout.titles[column]) for column in ranks or layout.free_columns}
    boxes = [c for c, card in headed.items() if card and holds_ticks(layout.rows, c, card[0], names)]
    if len(boxes) < max(len(ranks), 2) or not any(_cells(layout, column) for column in boxes):
        return None
    if _saying("task", layout, boxes) == boxes:
        return boxes, _TASKS
    return (boxes, _TICKS) if not ranks or _mostly_several_ticks(layout, boxes) else None


def _ticks_in_one_cell(layout: Layout, names: CardNames) -> Sign | None:
    """Forms list the ticked cards as they list a ranking, but always in the order of the deck."""
    columns, labels = _columns(layout, ORDER), names.deck.labels
    if not columns or _saying("rank", layout, columns):
        return None
    lists = [
        [labels.index(card) for group in names.order(cell) for item in group if (card := names.of(item))]
        for cell in _cells(layout, columns[0])
    ]
    partial = [cards for cards in lists if len(cards) < len(labels)]
    odds = math.prod(math.factorial(len(cards)) for cards in partial)
    always_sorted = len(partial) > 2 and odds > _ODDS and all(cards == sorted(cards) for cards in lists)
    if always_sorted or _saying("tick_question", layout, columns):
        return columns, _TICKS
    return None


def _ranks_the_whole_deck(layout: Layout, names: CardNames) -> bool:
    """Whether most people put every card in one place, and not in the deck's own order as ticks would be."""
    labels, places, orders = list(names.deck.labels), _columns(layout, PLACE), _columns(layout, ORDER)
    answers = [
        [names.of(row[column]) for column in places if not is_blank(row[column])]
        + [names.of(item) for column in orders for group in names.order(row[column]) for item in group]
        for row in layout.rows[:_ROWS_READ]
    ]
    whole = sum(Counter(cards) == Counter(labels) and cards != labels for cards in answers)
    return 2 * whole > sum(map(bool, answers))


def refuse_choices(layout: Layout, names: CardNames, reading: Reading) -> None:
    """Columns that the user has stated are read all the same, with a warning."""
    if _ranks_the_whole_deck(layout, names):
        return
    if 0 < len(layout.columns(RANK_OF)) < len(names.deck.cards):
        # "Option 1" and "Option 2" are then the cards on offer, not the ranks of two of the cards.
        layout = replace(layout, roles={c: role for c, role in layout.roles.items() if not role.startswith(RANK_OF)})
    signs = (_best_worst, _picks_under_places, _picks_in_a_column, _picks_in_long_rows, _tick_boxes, _ticks_in_one_cell)
    for look in signs:
        if sign := look(layout, names):
            columns, held = sign
            cause = f"By {quoted((layout.titles[c] for c in columns), 3)}, it holds {held}."
            if layout.stated.gives_the_answers:
                reading.warn(f"The columns are read as stated, but this may be no ranking. {cause}")
                return
            raise InputError(
                f"{reading.path}: this is no ranking. {cause} "
                "orcap needs each person to rank or score the cards all together."
            )
