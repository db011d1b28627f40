"""Responses from a recognised export. Only a category and ranks are kept of each person."""

import hashlib
from collections import Counter
from dataclasses import dataclass, field, replace
from functools import partial

from orcap_app.errors import InputError
from orcap_app.files.rankings import roles as role
from orcap_app.files.rankings.categories import SEVERAL, warn_of_codes, warn_of_no_category
from orcap_app.files.rankings.choices import refuse_choices
from orcap_app.files.rankings.direction import warn_if_reversed
from orcap_app.files.rankings.long_rows import CardTexts, card_texts
from orcap_app.files.rankings.names import CardNames
from orcap_app.files.rankings.people import answers_of
from orcap_app.files.rankings.right_deck import require_this_deck, warn_of_numbered_questions
from orcap_app.files.rankings.roles import Layout
from orcap_app.files.rankings.scale import Scale, scale_of, words_refusal
from orcap_app.files.rankings.scores import NO_RANK
from orcap_app.files.rankings.screening import screened_out, warn_if_untouched
from orcap_app.files.tables.numbers import is_blank
from orcap_app.files.tables.reading import Reading, quoted
from orcap_app.files.tables.records import headings_in_words
from orcap_app.files.tables.rows import Rejected, Row
from orcap_app.files.vocabulary import says
from orcap_app.wording import people, some
from survey.errors import SurveyError
from survey.names import category_key, fold
from survey.rankings import (
    MOST_RESPONSES,
    NOT_SCORED,
    NOT_SCORED_IN_WORDS,
    Ranks,
    Response,
    groups_of,
    ranks_from_groups,
    require_preference,
    reverse,
    with_unscored,
)

EVERYONE = "All"
_LONGEST_CATEGORY = 80
# Ids that are repeated more than this are not people's: each session may have numbered its own from 1.
_MOSTLY_DIFFERENT = 0.6


@dataclass
class Imported:
    reading: Reading
    responses: list[Response] = field(default_factory=list)
    rows: list[str] = field(default_factory=list)
    """Where each response began."""
    rejected: list[Rejected] = field(default_factory=list)
    unknown_cards: dict[str, None] = field(default_factory=dict)
    """Texts that name no card, in the order met."""

    @property
    def notes(self) -> list[str]:
        partial = sum(response.ranks.count(None) > 1 for response in self.responses)
        unscored = sum(NOT_SCORED in response.ranks for response in self.responses)
        notes = {
            f"{people(partial)} left cards unranked; those count as below the ranked ones.": partial,
            f"{people(unscored)} left cards unscored, and each is compared on the cards that they scored.": unscored,
        }
        return [note for note, concerned in notes.items() if concerned]


@dataclass(frozen=True)
class _Reader:
    layout: Layout
    names: CardNames
    scale: Scale
    found: Imported

    @property
    def size(self) -> int:
        return len(self.names.deck.cards)

    def card(self, text: str) -> int:
        label = self.names.of(text)
        if label is None:
            self.found.unknown_cards[text] = None
            raise SurveyError(f"“{text[:60]}” is not a card of this deck")
        return self.names.deck.labels.index(label)

    def _require_once(self, cards: list[int]) -> None:
        if repeated := [card for card, times in Counter(cards).items() if times > 1]:
            raise SurveyError(f"card {self.names.deck.labels[repeated[0]]} appears twice")

    def from_items(self, groups: list[list[str]]) -> Ranks:
        for text in (text for group in groups for text in group if self.names.of(text) is None):
            self.found.unknown_cards[text] = None
        cards = [[self.card(text) for text in group] for group in groups]
        self._require_once([card for group in cards for card in group])
        return ranks_from_groups(cards, self.size)

    def from_scores(self, cells: list[tuple[int, str]]) -> Ranks:
        """Lowest first. An unscored card is not the worst: nothing is known of it."""
        cards, scores = self.names.deck.cards, dict[int, float]()
        for card, cell in cells:
            if cell not in self.scale.numbers:
                raise SurveyError(f"card {cards[card].label} has “{cell[:30]}”, which is not a score")
            scores[card] = self.scale.numbers[cell]
        if not scores:
            raise SurveyError("no card is scored")
        if len(set(scores.values())) == 1:
            raise SurveyError("every card has the same score")
        groups = [[card for card in scores if scores[card] == score] for score in sorted(set(scores.values()))]
        unscored = [card for card in range(self.size) if card not in scores]
        return with_unscored(ranks_from_groups(groups, self.size), unscored)

    def from_numbers(self, cells: list[tuple[int, str]]) -> Ranks:
        self._require_once([card for card, _ in cells])
        answered = [(card, cell) for card, cell in cells if not is_blank(cell) and cell not in self.scale.unanswered]
        unscored = [card for card, cell in cells if cell.casefold() == NOT_SCORED_IN_WORDS]
        return self.from_scores(answered) if self.scale.scores else with_unscored(self.from_ranks(answered), unscored)

    def from_ranks(self, cells: list[tuple[int, str]]) -> Ranks:
        ranks: list[float | None] = [None] * self.size
        for card, cell in cells:
            rank = self.scale.numbers.get(cell, -1) + 1 - self.scale.first
            # Tied cards may share the mean of their places, which is a whole or a half.
            if not 1 <= rank <= self.size or rank % 0.5:
                label = self.names.deck.labels[card]
                raise SurveyError(f"card {label} has “{cell[:30]}”, which is not a rank from 1 to {self.size}")
            ranks[card] = rank
        given = [rank for rank in ranks if rank is not None]
        from_the_top = self.scale.highest_is_best and min(given, default=0) > self.size - len(given)
        if max(given, default=0) > len(given) and not from_the_top:
            raise SurveyError("a rank is skipped and a card is blank, so its place is unclear")
        return ranks_from_groups(groups_of(tuple(ranks)), self.size)

    @staticmethod
    def _answer(row: Row, columns: list[int]) -> str:
        """Where each role has its own question, a person has filled one of the columns. A blank keeps its words."""
        if len(cells := {row[column] for column in columns if not is_blank(row[column])}) > 1:
            raise SurveyError("two ranking questions are answered")
        return cells.pop() if cells else max(row[column] for column in columns)

    def wide(self, rows: list[Row]) -> Ranks:
        layout, (row,) = self.layout, rows
        if len(row.cells) > len(layout.titles):
            raise SurveyError("the row has more cells than there are headings")
        if cards := layout.columns(role.RANK_OF):
            return self.from_numbers(
                [(self.names.deck.labels.index(label), self._answer(row, own)) for label, own in cards.items()]
            )
        if places := layout.columns(role.PLACE):
            cells = [self._answer(row, places[place]) for place in sorted(places, key=int)]
            cells = ["" if NO_RANK.fullmatch(cell) and not self.names.of(cell) else cell for cell in cells]
            given = [[cell] for cell in cells if not is_blank(cell)]
            if any(map(is_blank, cells[: len(given)])):
                raise SurveyError("a place is blank although later ones are filled")
            return self.from_items(given)
        cell = self._answer(row, layout.columns(role.ORDER)[""])
        return self.from_items([] if is_blank(cell) else self.names.order(cell))

    def long(self, card_texts: CardTexts, rows: list[Row]) -> Ranks:
        column = self.layout.column(role.RANK)
        return self.from_numbers(
            [(self.card(text), row[column]) for text, row in zip(card_texts(rows), rows, strict=True)]
        )


def _refuse_unknown_words(layout: Layout, names: CardNames, missing: list[str]) -> None:
    """The `missing` cards may have their columns after all, with answers in words that were not known as a scale."""
    named = {}
    for column in layout.free_columns:
        title = layout.titles[column]
        if described := names.plainly_in(title):
            named[column] = described
        elif labelled := names.in_heading(title):
            named[column] = labelled[0]
    answers = (row[column][:1] for column in named for row in layout.rows)
    if set(named.values()) >= set(missing) and any(map(str.isalpha, answers)):
        raise words_refusal(layout, [*layout.number_columns, *named])


def _require_complete(layout: Layout, names: CardNames) -> None:
    counts, path = Counter(layout.roles.values()), layout.reading.path
    for name in (name for name, times in counts.items() if times > 1):
        columns = [column for column, own in layout.roles.items() if own == name]
        branches = name.startswith((role.RANK_OF, role.PLACE, role.ORDER))
        if not branches or sum(len({row[c] for c in columns} - {""}) > 1 for row in layout.rows) > len(layout.rows) / 2:
            raise InputError(
                f"{path}: the columns {quoted(layout.titles[c] for c in columns)} all hold the {name}. Keep one."
            )
    families = [layout.columns(role.RANK_OF), layout.columns(role.PLACE), counts[role.ORDER], counts[role.RANK]]
    if sum(map(bool, families)) > 1:
        raise InputError(f"{path}: the columns mix two ways of giving a ranking. Keep one.")
    missing = [label for label in names.deck.labels if not counts[role.RANK_OF + label]]
    if not any(families) or (families[0] and missing):
        _refuse_unknown_words(layout, names, missing)
    if not any(families):
        raise InputError(
            f"{path}: no column holds a ranking of the cards {some(names.deck.labels)}. "
            + headings_in_words(layout.records, tuple(layout.titles))
        )
    if families[0] and missing:
        raise InputError(f"{path}: there is no column for card {some(missing)}.")
    places = sorted(int(place) for place in layout.columns(role.PLACE))
    if places != list(range(1, len(places) + 1)):
        raise InputError(f"{path}: the columns give places {some(places)}; they must run from 1 without a gap.")


class _Repeats:
    """Finds a person's second answer, by their id or their address. Neither is kept."""

    def __init__(self, layout: Layout, rows: list[Row], reading: Reading) -> None:
        self._layout, self._columns, self._seen = layout, list[int](), set[object]()
        for column in (layout.column(role.RESPONDENT), *layout.named("address")):
            keys = [self._key(row, column) for row in rows if row[column]]
            if column is not None and len(set(keys)) > _MOSTLY_DIFFERENT * len(keys):
                self._columns.append(column)
            elif column is not None and len({row[column] for row in rows}) > 2:
                reading.warn(
                    f"Many values of “{layout.titles[column]}” appear more than once, so they "
                    "are not taken as the same people."
                )

    def _key(self, row: Row, column: int | None) -> object:
        layout = self._layout
        return (
            column,
            fold(row[column]),
            category_key(row[layout.column(role.CATEGORY)]),
            layout.records.sheet_of(row.number),
        )

    def require_new(self, row: Row) -> None:
        keys = {
            self._key(row, column)
            for column in self._columns
            if not is_blank(row[column]) and fold(row[column]) != "anonymous"
        }
        if keys & self._seen:
            raise SurveyError("the same respondent answered more than once, and their first answer is kept")
        self._seen |= keys


def _category(layout: Layout, row: Row) -> str:
    category = EVERYONE if layout.column(role.CATEGORY) is None else row[layout.column(role.CATEGORY)]
    if category == SEVERAL:
        raise SurveyError("more than one category is ticked")
    if not 0 < len(category) <= _LONGEST_CATEGORY:
        raise SurveyError("the category is too long" if category else "there is no category")
    return category


def _times(layout: Layout, row: Row) -> int:
    cell = "1" if layout.column(role.COUNT) is None else row[layout.column(role.COUNT)]
    if not cell.isdecimal() or not int(cell[:9]):
        raise SurveyError(f"its count is “{cell[:30]}”, and not a number of people")
    return int(cell[:9])


def read_rankings(layout: Layout, names: CardNames, highest_is_best: bool = False) -> Imported:
    """Each response gets an id from its content, so that the same file gives the same people again."""
    found = Imported(reading := layout.reading.copy())
    refuse_choices(layout, names, reading)
    _require_complete(layout, names)
    require_this_deck(layout, names, reading)
    warn_of_numbered_questions(layout, names, reading)
    left_out = screened_out(layout, reading)
    layout = replace(layout, rows=[row for row in layout.rows if row.number not in left_out])
    names = replace(names, by_position=layout.stated.cells == "cards")
    layout, answers = answers_of(layout, len(names.deck.cards), left_out, reading)
    scale = scale_of(layout, answers, names.deck, highest_is_best, reading)
    reader = _Reader(layout, names, scale, found)
    is_long = layout.column(role.RANK) is not None
    read = partial(reader.long, card_texts(layout, answers, names, reading)) if is_long else reader.wide
    repeats = _Repeats(layout, [rows[0] for rows in answers], reading)
    spellings: dict[str, Counter[str]] = {}
    seen: Counter[str] = Counter()
    entries: list[tuple[Row, str, str, Ranks]] = []
    for rows in answers:
        row = rows[0]
        who = row[layout.column(role.RESPONDENT)]
        # A name or an address is never used, not even as part of a digest.
        code = fold(who.removesuffix(".0")) if any(map(str.isdigit, who)) and "@" not in who else ""
        try:
            require_preference(ranks := read(rows))
            category, times = _category(layout, row), _times(layout, row)
            content = repr((names.deck.id, code, key := category_key(category), ranks))
            if code and seen[content]:
                raise SurveyError("it repeats an earlier row of the same respondent")
            repeats.require_new(row)
        except SurveyError as error:
            left_out |= dict.fromkeys((each.number for each in rows), str(error))
            continue
        if len(entries) + times > MOST_RESPONSES:
            raise InputError(f"{reading.path}: there are more than the limit of {MOST_RESPONSES:,} respondents.")
        spellings.setdefault(key, Counter())[category] += times
        for _ in range(times):
            seen[content] += 1
            digest = hashlib.sha256(f"{content}{seen[content]}".encode()).hexdigest()[:32]
            entries.append((row, (row[layout.column(role.OWN_ID)][:64] if times == 1 else "") or digest, key, ranks))
    for row, identity, key, ranks in entries:
        found.rows.append(layout.records.place(row.number))
        found.responses.append(
            Response(
                id=identity,
                deck=names.deck.id,
                category=spellings[key].most_common(1)[0][0],
                ranks=reverse(ranks) if scale.highest_is_best else ranks,
                source="simulated" if fold(row[layout.column(role.SOURCE)]) == "simulated" else "file",
                excluded=says("yes", row[layout.column(role.EXCLUDED)]),
            )
        )
    found.rejected = [layout.records.rejected(*each) for each in sorted(left_out.items())]
    reading.count_rows(sum(row.number not in left_out for row in layout.rows), found.rejected)
    if (column := layout.column(role.CATEGORY)) is not None:
        warn_of_codes(layout.titles[column], spellings, reading)
    warn_of_no_category(layout, answers, reading)
    warn_if_untouched(found.responses, found.rows, names.deck, reading)
    warn_if_reversed(found.responses, names.deck, scale.highest_is_best, reading)
    return found
