"""Responses from a recognised export. Only a category and ranks are kept of each person."""

import hashlib
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cache, partial
from pathlib import Path

from orcap_app.errors import InputError
from orcap_app.files.rankings import layout as role
from orcap_app.files.rankings.cards import YES
from orcap_app.files.rankings.layout import CardNames, Layout, rank_text
from orcap_app.files.tables.numbers import is_blank, read_number
from orcap_app.files.tables.rows import Rejected, Row
from orcap_app.wording import people, some
from survey.errors import SurveyError
from survey.names import category_key, fold
from survey.rankings import MOST_RESPONSES, Ranks, Response, groups_of, ranks_from_groups, require_preference, reverse

EVERYONE = "All"
_LONGEST_CATEGORY = 80


@dataclass
class Imported:
    responses: list[Response] = field(default_factory=list)
    rows: list[int] = field(default_factory=list)
    """Where each response began."""
    rejected: list[Rejected] = field(default_factory=list)
    unknown_cards: dict[str, None] = field(default_factory=dict)
    """Texts that name no card, in the order met."""

    @property
    def notes(self) -> list[str]:
        partial = sum(response.ranks.count(None) > 1 for response in self.responses)
        return [f"{people(partial)} left cards unranked; those count as below the ranked ones."] if partial else []


@dataclass(frozen=True)
class _Reader:
    layout: Layout
    names: CardNames
    highest_is_best: bool
    found: Imported
    label_of: Callable[[str], str | None]

    @property
    def size(self) -> int:
        return len(self.names.deck.cards)

    def card(self, text: str) -> int:
        label = self.label_of(text)
        if label is None:
            self.found.unknown_cards[text] = None
            raise SurveyError(f"“{text[:60]}” is not a card of this deck")
        return self.names.deck.labels.index(label)

    def _require_once(self, cards: list[int]) -> None:
        if repeated := [card for card, times in Counter(cards).items() if times > 1]:
            raise SurveyError(f"card {self.names.deck.labels[repeated[0]]} appears twice")

    def from_items(self, groups: list[list[str]]) -> Ranks:
        for text in (text for group in groups for text in group if self.label_of(text) is None):
            self.found.unknown_cards[text] = None
        cards = [[self.card(text) for text in group] for group in groups]
        self._require_once([card for group in cards for card in group])
        return ranks_from_groups(cards, self.size)

    def from_numbers(self, cells: list[tuple[int, str]]) -> Ranks:
        self._require_once([card for card, _ in cells])
        ranks: list[float | None] = [None] * self.size
        for card, cell in cells:
            if not is_blank(cell):
                try:
                    rank = float(cell) if cell.isdecimal() else read_number(rank_text(cell), large=False)
                except ValueError:
                    rank = 0
                if not 1 <= rank <= self.size:
                    label = self.names.deck.labels[card]
                    raise SurveyError(f"card {label} has “{cell[:30]}”, which is not a rank from 1 to {self.size}")
                ranks[card] = rank
        given = [rank for rank in ranks if rank is not None]
        from_the_top = self.highest_is_best and min(given, default=0) > self.size - len(given)
        if max(given, default=0) > len(given) and not from_the_top:
            raise SurveyError("a rank is skipped and a card is blank, so its place is unclear")
        return ranks_from_groups(groups_of(tuple(ranks)), self.size)

    def wide(self, row: Row) -> Ranks:
        layout = self.layout
        if len(row.cells) > len(layout.titles):
            raise SurveyError("the row has more cells than there are headings")
        if columns := layout.columns(role.RANK_OF):
            return self.from_numbers([(self.names.deck.labels.index(label), row[column]) for label, column in columns])
        if columns := layout.columns(role.PLACE):
            cells = [row[column] for _, column in sorted(columns, key=lambda pair: int(pair[0]))]
            given = [[cell] for cell in cells if not is_blank(cell)]
            if any(map(is_blank, cells[: len(given)])):
                raise SurveyError("a place is blank although later ones are filled")
            return self.from_items(given)
        cell = row[layout.column(role.ORDER)]
        return self.from_items([] if is_blank(cell) else self.names.order(cell))

    def long(self, rows: list[Row]) -> Ranks:
        card, rank = self.layout.column(role.CARD), self.layout.column(role.RANK)
        if card is None and len(rows) != self.size:
            raise SurveyError(f"there are {len(rows)} rows for {self.size} cards, and no card column")
        return self.from_numbers(
            [(at if card is None else self.card(row[card]), row[rank]) for at, row in enumerate(rows)]
        )

    def people(self) -> Iterator[tuple[list[Row], Callable[[], Ranks]]]:
        layout = self.layout
        if layout.column(role.RANK) is None:
            yield from (([row], partial(self.wide, row)) for row in layout.rows)
            return
        who, what = layout.column(role.RESPONDENT), layout.column(role.CATEGORY)
        groups: dict[tuple[str, str], list[Row]] = {}
        person, category = "", ""
        for row in layout.rows:
            if not row[layout.column(role.CARD)] and not row[layout.column(role.RANK)]:
                self.found.rejected.append(Rejected(row.number, "no card is ranked"))
                continue
            # Merged cells leave a person's later rows without the respondent and the category.
            category = row[what] or (category if row[who] in ("", person) else "")
            person = row[who] or person
            groups.setdefault((person.casefold(), category_key(category)), []).append(row)
        yield from ((rows, partial(self.long, rows)) for rows in groups.values())


def _require_complete(layout: Layout, names: CardNames, path: Path) -> None:
    counts = Counter(layout.roles.values())
    if twice := [name for name, times in counts.items() if times > 1]:
        titles = [f"“{layout.titles[c]}”" for c, own in layout.roles.items() if own == twice[0]]
        raise InputError(f"{path}: the columns {some(titles)} all hold the {twice[0]}. Keep one.")
    families = [layout.columns(role.RANK_OF), layout.columns(role.PLACE), counts[role.ORDER], counts[role.RANK]]
    if sum(map(bool, families)) > 1:
        raise InputError(f"{path}: the columns mix two ways of giving a ranking. Keep one.")
    missing = [label for label in names.deck.labels if not counts[role.RANK_OF + label]]
    if not any(families):
        raise InputError(
            f"{path}: no column holds a ranking of the cards {some(names.deck.labels)}. "
            f"The headings are {some([f'“{title[:40]}”' for title in layout.titles if title])}."
        )
    if families[0] and missing:
        raise InputError(f"{path}: there is no column for card {some(missing)}.")
    places = sorted(int(place) for place, _ in layout.columns(role.PLACE))
    if places != list(range(1, len(places) + 1)):
        raise InputError(f"{path}: the columns give places {some(places)}; they must run from 1 without a gap.")


def read_rankings(path: Path, layout: Layout, names: CardNames, highest_is_best: bool = False) -> Imported:
    """Each response gets an id from its content, so that the same file gives the same people again."""
    _require_complete(layout, names, path)
    found = Imported()
    reader = _Reader(layout, names, highest_is_best, found, cache(names.of))
    spellings: dict[str, Counter[str]] = {}
    seen: Counter[str] = Counter()
    entries: list[tuple[Row, str, str, Ranks]] = []
    for rows, read in reader.people():
        row = rows[0]
        category = EVERYONE if layout.column(role.CATEGORY) is None else row[layout.column(role.CATEGORY)]
        who = row[layout.column(role.RESPONDENT)]
        # A name or an address is never used, not even as part of a digest.
        code = fold(who.removesuffix(".0")) if any(map(str.isdigit, who)) and "@" not in who else ""
        try:
            require_preference(ranks := read())
            if not 0 < len(category) <= _LONGEST_CATEGORY:
                raise SurveyError("the category is too long" if category else "there is no category")
            content = repr((names.deck.id, code, key := category_key(category), ranks))
            if code and seen[content]:
                raise SurveyError("it repeats an earlier row of the same respondent")
        except SurveyError as error:
            found.rejected += [Rejected(each.number, str(error)) for each in rows]
            continue
        seen[content] += 1
        spellings.setdefault(key, Counter())[category] += 1
        digest = hashlib.sha256(f"{content}{seen[content]}".encode()).hexdigest()[:32]
        entries.append((row, row[layout.column(role.OWN_ID)][:64] or digest, key, ranks))
        if len(entries) > MOST_RESPONSES:
            raise InputError(f"{path}: there are more than the limit of {MOST_RESPONSES:,} respondents.")
    for row, identity, key, ranks in entries:
        found.rows.append(row.number)
        found.responses.append(
            Response(
                id=identity,
                deck=names.deck.id,
                category=spellings[key].most_common(1)[0][0],
                ranks=reverse(ranks) if highest_is_best else ranks,
                source="simulated" if fold(row[layout.column(role.SOURCE)]) == "simulated" else "file",
                excluded=fold(row[layout.column(role.EXCLUDED)]) in YES,
            )
        )
    found.rejected.sort(key=lambda rejected: rejected.row)
    return found
