"""A table file as rows of tidy text, and the limits on its size."""

import gc
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date, time, timedelta
from pathlib import Path

from orcap_app.errors import InputError
from orcap_app.files.tables.numbers import Exact
from orcap_app.files.tables.text import tidy
from orcap_app.progress import Progress

MOST_ROWS = 1_000_000
MOST_COLUMNS = 2000
MOST_CELLS = 30_000_000
HEADER_SEARCH_ROWS = 30


@dataclass(frozen=True, slots=True)
class Row:
    number: int
    """As a spreadsheet shows it, from 1."""
    cells: tuple[str, ...]
    """Without trailing empty cells."""

    def __getitem__(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


@dataclass(frozen=True)
class Sheet:
    name: str
    rows: list[Row]
    """Blank rows are left out."""
    separator: str | None = None


@dataclass(frozen=True, eq=False)
class TableFile:
    path: Path
    sheets: list[Sheet]
    notes: list[str]
    hidden: tuple[str, ...] = ()
    """The names of sheets that are hidden, and so were not read."""


@dataclass(frozen=True)
class Rejected:
    row: int
    reason: str
    sheet: str = ""
    """Only where several sheets were read together."""

    @property
    def place(self) -> str:
        return f"{self.row} of “{self.sheet}”" if self.sheet else str(self.row)


@contextmanager
def _uncollected() -> Iterator[None]:
    """Rows hold no cycles, and looking through them for some would take a third of the time."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


@_uncollected()
def rows_of(records: Iterable[Iterable[str]], path: Path, expected: int, progress: Progress) -> list[Row]:
    rows, size = [], 0
    for number, record in enumerate(records, 1):
        if number % 2000 == 0:
            progress(min(number / expected, 1))
        cells = list(record)
        size += len(cells)
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append(Row(number, tuple(cells)))
        if len(cells) > MOST_COLUMNS or size > MOST_CELLS:
            raise InputError(
                f"{path}: row {number} passes the limit of {MOST_COLUMNS:,} columns or {MOST_CELLS:,} cells."
            )
    return rows


def require_rows_within_limit(rows: int, path: Path) -> None:
    if rows > MOST_ROWS:
        raise InputError(f"{path}: the file has more than the limit of {MOST_ROWS:,} rows.")


def cell_text(value: object) -> str:
    """A workbook's or a data file's own value."""
    if isinstance(value, str):
        return tidy(value)
    if isinstance(value, (date, time)):
        return Exact(value.isoformat())
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(abs(value.total_seconds())), 60)
        return f"{'-' * (value.days < 0)}{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return str(value) if isinstance(value, bool) else Exact(f"{value:.15g}")


def carried_on(cells: Iterable[str]) -> list[str]:
    """Each empty cell filled from the one before, as a merged cell reads."""
    last = ""
    return [last := cell or last for cell in cells]
