"""The roles that a survey export's columns can have, and a table whose columns have been given them."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace

from orcap_app.files.tables.reading import Reading
from orcap_app.files.tables.records import Records
from orcap_app.files.tables.rows import Row
from orcap_app.files.vocabulary import patterns
from survey.names import fold

# A column's role is one of these, RANK_OF and a card's label, or PLACE and a position from 1.
RESPONDENT, CATEGORY, ORDER, CARD, RANK, COUNT = "respondent", "category", "order", "card", "rank", "count"
OWN_ID, EXCLUDED, SOURCE = "orcapid", "excluded", "source"
RANK_OF, PLACE = "rank of ", "place "
QUESTION = "question"
STATED_ROLES = RESPONDENT, CATEGORY, QUESTION, ORDER, CARD, RANK, COUNT


@dataclass(frozen=True)
class Stated:
    """What the user has said of a file. A role's heading may be empty, for none."""

    columns: Mapping[str, str] = field(default_factory=dict)
    cells: str | None = None
    """Whether its numbers are "ranks", of which the lowest is best, or "cards"."""
    sheet: str | None = None
    by_hand: bool = False
    """Whether every column was matched in the window."""

    @property
    def gives_the_answers(self) -> bool:
        return self.by_hand or any(self.columns.get(role) for role in (QUESTION, ORDER, RANK))


@dataclass(frozen=True)
class Layout:
    records: Records
    titles: tuple[str, ...]
    rows: list[Row]
    roles: dict[int, str]
    """Where each role has its own question, several columns have the same role."""
    reading: Reading
    stated: Stated

    @property
    def free_columns(self) -> list[int]:
        return [column for column in range(len(self.titles)) if column not in self.roles]

    @property
    def number_columns(self) -> list[int]:
        """Those that hold ranks or scores."""
        return [column for column, role in self.roles.items() if role == RANK or role.startswith(RANK_OF)]

    def column(self, role: str) -> int | None:
        return next((column for column, own in self.roles.items() if own == role), None)

    def columns(self, prefix: str) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {}
        for column, role in self.roles.items():
            if role.startswith(prefix):
                found.setdefault(role.removeprefix(prefix), []).append(column)
        return found

    def with_columns(self, roles: dict[str, str], cells: list[list[str]]) -> "Layout":
        """With columns worked out from the file's own. `roles` is by heading, and `cells` by row."""
        width = len(self.titles)
        rows = [
            Row(row.number, (*(row[at] for at in range(width)), *added, *row.cells[width:]))
            for row, added in zip(self.rows, cells, strict=True)
        ]
        added_roles = dict(enumerate(roles.values(), width))
        return replace(self, titles=(*self.titles, *roles), rows=rows, roles=self.roles | added_roles)

    def named(self, kind: str) -> list[int]:
        """The unused columns that have a usual heading of this kind."""
        return columns_named(self.titles, kind, self.roles)


def columns_named(titles: Collection[str], kind: str, taken: Collection[int]) -> list[int]:
    """The likeliest first."""
    pattern = patterns("rankings").get(kind)
    keys = {column: fold(title[:200]) for column, title in enumerate(titles) if column not in taken}
    found = [column for column, key in keys.items() if (pattern[0].fullmatch(key) if pattern else key == kind)]
    return sorted(found, key=lambda column: keys[column] != kind)
