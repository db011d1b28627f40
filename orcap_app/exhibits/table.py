"""A table as a value, for the window, paper and spreadsheets alike."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from orcap_app.wording import Shown

Cell = str | float | None
Columns = dict[str, Sequence[Cell]]
_WORDS_IN_A_FIGURE = 2


class Formula(Shown):
    """A figure that a workbook computes for itself. No text becomes one unless the code says so."""

    expression: str


def formula(expression: str, shown: Shown) -> Formula:
    cell = Formula(shown, shown.value)
    cell.expression = expression
    return cell


@dataclass(frozen=True)
class Table:
    """A `Shown` cell is printed as its text and exported as its value."""

    title: str
    headings: tuple[str, ...]
    rows: Sequence[Sequence[Cell]]
    caption: str = ""

    @classmethod
    def of_columns(cls, title: str, columns: Columns, caption: str = "") -> "Table":
        """Each heading stands beside its own cells, so that the two cannot part."""
        return cls(title, tuple(columns), list(zip(*columns.values(), strict=True)), caption)

    @property
    def is_empty(self) -> bool:
        """Such a table is left out: headings alone say nothing."""
        return not self.rows

    @property
    def numeric_columns(self) -> list[bool]:
        """Which columns are mostly figures, and so are aligned to the right. A first column of names never is."""

        def figure(cell: Cell) -> bool:
            if not isinstance(cell, str) or isinstance(cell, Shown):
                return True
            return (
                bool(re.match(r"\D{0,5}\d|–$", cell)) and len(re.findall(r"[A-Za-z]{2,}", cell)) <= _WORDS_IN_A_FIGURE
            )

        rows = self.rows[:50]
        columns = [2 * sum(figure(row[at]) for row in rows) >= max(len(rows), 1) for at in range(len(self.headings))]
        return [all(isinstance(row[0], Shown) for row in rows) and bool(self.headings[0]), *columns[1:]]
