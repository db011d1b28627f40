"""Rankings and their cards from files, for every command that takes them."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from orcap_app.api._answer import File, one_of
from orcap_app.errors import InputError
from orcap_app.files.rankings.cards import read_cards
from orcap_app.files.rankings.layout import recognise
from orcap_app.files.rankings.names import CardNames
from orcap_app.files.rankings.ranks_or_cards import MEANINGS
from orcap_app.files.rankings.reader import Imported, read_rankings
from orcap_app.files.rankings.roles import Stated
from orcap_app.files.tables.reader import read_table
from orcap_app.files.tables.reading import places_by_reason
from orcap_app.wording import people, some
from survey.cards import Deck


@dataclass(frozen=True)
class RankingFiles:
    """Rankings and their cards, and whatever the caller has said of how to read them."""

    rankings: File | None
    cards: File | None
    columns: Mapping[str, str] | None = None
    cells: str | None = None
    sheet: str | None = None
    highest_is_best: bool = False

    @property
    def given(self) -> bool:
        if (self.rankings is None) != (self.cards is None):
            raise InputError("Rankings and their cards must be given together.")
        if self.rankings is None and (self.columns or self.cells or self.sheet or self.highest_is_best):
            raise InputError(
                "The columns, cells, sheet and direction describe a file of rankings, so one must be given too."
            )
        return self.rankings is not None

    def read(
        self, as_levels: Sequence[str] = (), currency: str = "$", known: Sequence[str] = (), every_kind: bool = True
    ) -> tuple[Deck, Imported, list[str]]:
        assert self.rankings is not None and self.cards is not None
        stated = Stated(self.columns or {}, self.cells and one_of("cells", self.cells, tuple(MEANINGS)), self.sheet)
        cards = read_table(Path(self.cards))
        deck, notes = read_cards(cards, tuple(as_levels), currency, every_kind)
        known_as = deck
        with suppress(InputError):  # Rows may spell out their shift in another way than the cards do.
            known_as = deck if every_kind else read_cards(cards, tuple(as_levels), currency)[0]
        table, names = read_table(Path(self.rankings), sheet=self.sheet), CardNames(known_as)
        found = read_rankings(recognise(table, names, stated, known), names, self.highest_is_best)
        rejections = [
            f"{table.path}, row{'s' * (len(rows) > 1)} {some(rows)}: not used, because {reason}."
            for reason, rows in places_by_reason(found.rejected).items()
        ]
        if all(response.excluded for response in found.responses):
            raise InputError("\n".join([f"{table.path}: no row holds a usable ranking.", *rejections[:5]]))
        if excluded := sum(response.excluded for response in found.responses):
            rejections.append(f"{table.path}: {people(excluded)} marked as excluded, and left out.")
        return deck, found, [*notes, *found.reading.warnings, *rejections]
