"""Excel and OpenDocument workbooks."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path

from orcap_app.errors import InputError
from orcap_app.files.disk import MEGABYTE
from orcap_app.files.tables.rows import MOST_CELLS, Sheet, cell_text, require_rows_within_limit, rows_of
from orcap_app.progress import Progress

MOST_UNPACKED_BYTES = 600 * MEGABYTE
_CHUNK = 4 * MEGABYTE
# Without such a cell, a sheet has at most 26 columns and under a million rows, which is within the limit.
_FAR_OUT = re.compile(rb"""r=["'](?:[A-Z]{2}|[A-Z]\d{7})""")
_FILLED = re.compile(rb"""r=["']([A-Z]{1,7})(\d{1,12})["'][^>/]*>\s*<(?!/)""")
_ERROR_CELL = re.compile(rb"""(?<= )t=["']e["']""")
# A number beyond the year 9999 in a cell that is formatted as a date or a duration.
_STYLED_GIANT = re.compile(rb""" s=["']\d+["'](?=[^>]*>(?:<f[^>]*>[^<]*</f>)?<v>-?(?:\d{7}|[\d.]+[eE]\+?\d))""")


def _sheet_parts(archive: zipfile.ZipFile) -> list[str]:
    return [name for name in archive.namelist() if name.startswith("xl/worksheets/") and name.endswith(".xml")]


def _chunks(archive: zipfile.ZipFile, name: str) -> Iterator[bytes]:
    """They overlap, so that no cell is lost between two."""
    with archive.open(name) as part:
        tail = b""
        while chunk := part.read(_CHUNK):
            yield tail + chunk
            tail = chunk[-500:]


def _require_modest(archive: zipfile.ZipFile, path: Path) -> None:
    """Refuse a workbook that would not fit in memory, before any of it is loaded.

    A sheet is held as a full rectangle up to its farthest value. The size that it declares is no guide to that.
    """
    if sum(entry.file_size for entry in archive.infolist()) > MOST_UNPACKED_BYTES:
        raise InputError(
            f"{path}: the workbook unpacks to more than the limit of {MOST_UNPACKED_BYTES // MEGABYTE} MB."
        )
    for name in _sheet_parts(archive):
        if not any(_FAR_OUT.search(chunk) for chunk in _chunks(archive, name)):
            continue
        letters, last = b"A", 1
        for chunk in _chunks(archive, name):
            if cells := _FILLED.findall(chunk):
                columns, rows = map(set, zip(*cells, strict=True))
                letters, last = max({letters, *columns}, key=lambda each: (len(each), each)), max(last, *map(int, rows))
        if last * sum((ch - 64) * 26**at for at, ch in enumerate(letters[::-1])) > MOST_CELLS:
            raise InputError(
                f"{path}: a sheet has values out to column {letters.decode()} and row "
                f"{last:,}, and so spans more than the "
                f"limit of {MOST_CELLS:,} cells. Delete any stray value far from the table."
            )


def _mended(data: bytes) -> bytes:
    """The workbook with the cells that its reader stops at made plain: newer errors, and impossible dates."""
    mended = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(mended, "w") as new:
        sheets = _sheet_parts(old)
        for name in old.namelist():
            part = old.read(name)
            new.writestr(name, _STYLED_GIANT.sub(b"", _ERROR_CELL.sub(b't="str"', part)) if name in sheets else part)
    return mended.getvalue()


class _Unreadable(Exception):
    pass


def _load(data: bytes, path: Path, progress: Progress, wanted: str | None) -> tuple[list[Sheet], tuple[str, ...]]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        tables = [each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
        hidden = tuple(
            each.name
            for each in tables
            if each.visible != SheetVisibleEnum.Visible and each.name.casefold() != (wanted or "").casefold()
        )
        loaded = [book.get_sheet_by_name(each.name) for each in tables if each.name not in hidden]
    except KeyboardInterrupt:
        raise
    except BaseException as error:  # A panic in the reader's Rust code is not an Exception.
        raise _Unreadable(error) from None
    shared, sheets = lru_cache(maxsize=100_000, typed=True)(cell_text), []
    for sheet in (sheet for sheet in loaded if sheet.height and sheet.width):
        require_rows_within_limit(sheet.height, path)
        try:
            sheets.append(
                Sheet(
                    sheet.name, rows_of((map(shared, row) for row in sheet.iter_rows()), path, sheet.height, progress)
                )
            )
        except OverflowError:
            raise _Unreadable(f"a date or duration on “{sheet.name}” is impossibly large") from None
    return sheets, hidden


def workbook_sheets(
    data: bytes, path: Path, progress: Progress, wanted: str | None
) -> tuple[list[Sheet], tuple[str, ...]]:
    """The sheets, and the names of the hidden ones."""
    try:
        if not data.startswith(b"PK"):
            return _load(data, path, progress, wanted)
        _require_modest(zipfile.ZipFile(io.BytesIO(data)), path)
        try:
            return _load(data, path, progress, wanted)
        except _Unreadable:
            return _load(_mended(data), path, progress, wanted)
    except (_Unreadable, zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError) as error:
        raise InputError(f"{path}: the workbook is damaged or locked with a password ({error}).") from None
