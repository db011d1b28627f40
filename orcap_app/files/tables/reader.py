"""The one table reader: CSV in any dialect, and Excel or OpenDocument workbooks, as rows of tidy text."""

import csv
import io
import re
import zipfile
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date, time, timedelta
from functools import lru_cache
from itertools import islice
from pathlib import Path

from orcap_app.errors import InputError
from orcap_app.files.disk import MEGABYTE, read_bytes
from orcap_app.files.tables.numbers import Exact
from orcap_app.files.tables.text import decode, tidy
from orcap_app.progress import Progress, unwatched

MOST_BYTES = 200 * MEGABYTE
MOST_UNPACKED_BYTES = 600 * MEGABYTE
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


@dataclass(frozen=True)
class Rejected:
    row: int
    reason: str


def _rows(records: Iterable[Iterable[str]], path: Path, expected: int, progress: Progress) -> list[Row]:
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


def _require_rows_within_limit(rows: int, path: Path) -> None:
    if rows > MOST_ROWS:
        raise InputError(f"{path}: the file has more than the limit of {MOST_ROWS:,} rows.")


def _lines(text: str) -> Iterator[str]:
    return (match[0] for match in re.finditer(r"[^\n]*\n|[^\n]+", text))


def _separator(text: str) -> str | None:
    """The separator that splits the most of the first rows into the same number of cells."""
    lines = [line for line in islice(_lines(text), 200) if line.strip()]
    if all(re.fullmatch(r"\s*-?\d+(,\d+)?\s*", line) for line in lines[1:]) and "," not in "".join(lines[:1]):
        return None

    def evenness(separator: str) -> tuple[int, int, int]:
        widths = Counter(len(record) for record in csv.reader(lines, delimiter=separator, skipinitialspace=True))
        widths.pop(1, None)
        width, rows = max(widths.items(), key=lambda pair: pair[::-1], default=(0, 0))
        return widths.total(), rows, width

    best = max("\t;|,", key=evenness)
    return best if evenness(best)[0] > len(lines) / 4 else None


def _text_sheets(text: str, path: Path, progress: Progress) -> list[Sheet]:
    lines = text.count("\n") + 1
    _require_rows_within_limit(lines - 1, path)
    declared = re.match(r'"?sep=(.)"?\s*?\n', text)
    text = text[declared.end() - 1 :] if declared else text
    # Repeated cells then share one string, which is most of a case log.
    shared = lru_cache(maxsize=100_000)(tidy)

    def split(separator: str | None) -> Sheet:
        reader = csv.reader(_lines(text), delimiter=separator or "\x1f", skipinitialspace=True)

        def records() -> Iterator[Iterable[str]]:
            line = width = 0
            for record in reader:
                if reader.line_num > line + 1 and separator and width > 1:
                    swallowed = (part for cell in record for part in cell.split("\n")[1:])
                    if any(part.count(separator) >= width - 1 for part in swallowed):
                        raise InputError(f"{path}, line {line + 1}: a quotation mark is opened and not closed.")
                line, width = reader.line_num, max(width, len(record))
                yield map(shared, record)

        return Sheet("", _rows(records(), path, lines, progress), separator)

    try:
        sheet = split(declared[1] if declared else _separator(text))
        # A lone first cell is either a title, or the heading of one column whose cells hold the separator.
        lone = sheet.separator and sheet.rows and len(sheet.rows[0].cells) == 1 and len(text) < MEGABYTE
        return [sheet, split(None)] if lone else [sheet]
    except (csv.Error, ValueError, TypeError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(f"{path}: this is not a table; a quotation mark may be left open ({error}).") from None


def _cell(value: object) -> str:
    if isinstance(value, str):
        return tidy(value)
    if isinstance(value, (date, time)):
        return Exact(value.isoformat())
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(abs(value.total_seconds())), 60)
        return f"{'-' * (value.days < 0)}{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return str(value) if isinstance(value, bool) else Exact(f"{value:.15g}")


def _workbook_sheets(data: bytes, path: Path, progress: Progress) -> list[Sheet]:
    from python_calamine import CalamineWorkbook

    try:
        if data.startswith(b"PK"):
            _require_modest(zipfile.ZipFile(io.BytesIO(data)), path)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        loaded = [book.get_sheet_by_name(name) for name in book.sheet_names]
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:  # A panic in the reader's Rust code is not an Exception.
        raise InputError(f"{path}: the workbook is damaged or locked with a password ({error}).") from None
    shared, sheets = lru_cache(maxsize=100_000, typed=True)(_cell), []
    for sheet in (sheet for sheet in loaded if sheet.height and sheet.width):
        _require_rows_within_limit(sheet.height, path)
        records = (map(shared, record) for record in sheet.iter_rows())
        sheets.append(Sheet(sheet.name, _rows(records, path, sheet.height, progress)))
    return sheets


def _require_modest(archive: zipfile.ZipFile, path: Path) -> None:
    """Refuse a workbook that would not fit in memory, before any of it is loaded."""
    if sum(entry.file_size for entry in archive.infolist()) > MOST_UNPACKED_BYTES:
        raise InputError(
            f"{path}: the workbook unpacks to more than the limit of {MOST_UNPACKED_BYTES // MEGABYTE} MB."
        )
    for name in (name for name in archive.namelist() if name.startswith("xl/worksheets/")):
        with archive.open(name) as part:
            corner = re.search(rb'<dimension ref="\w+:([A-Z]+)(\d+)"', part.read(4000))
        if corner and int(corner[2]) * sum((ch - 64) * 26**at for at, ch in enumerate(corner[1][::-1])) > MOST_CELLS:
            raise InputError(f"{path}: a sheet spans more than the limit of {MOST_CELLS:,} cells.")


def read_table(path: Path, progress: Progress = unwatched) -> TableFile:
    """What the file is comes from its content, not from its name."""
    data, notes = read_bytes(path, MOST_BYTES), list[str]()
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        sheets = _workbook_sheets(data, path, progress)
    else:
        text, notes = decode(data, path)
        del data
        sheets = _text_sheets(text, path, progress)
    sheets = [sheet for sheet in sheets if sheet.rows]
    if not sheets:
        raise InputError(f"{path}: the file is empty.")
    return TableFile(path, sheets, notes)
