"""Excel and OpenDocument workbooks."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING
from xml.parsers.expat import ExpatError

from orcap_app.errors import InputError
from orcap_app.files.tables.rows import Row, Sheet, cell_text, require_rows_within_limit, rows_of
from orcap_app.files.tables.workbook_size import require_modest, xml_sheet_parts
from orcap_app.progress import Progress

if TYPE_CHECKING:
    from python_calamine import CalamineWorkbook

_MOST_REMEMBERED = 100_000
_ERROR_CELL = re.compile(rb"""(?<= )t=["']e["']""")
# A number beyond the year 9999 in a cell that is formatted as a date or a duration.
_STYLED_GIANT = re.compile(rb""" s=["']\d+["'](?=[^>]*>(?:<f[^>]*>[^<]*</f>)?<v>-?(?:\d{7}|[\d.]+[eE]\+?\d))""")


def _mended(data: bytes) -> bytes:
    """The workbook with the cells that its reader stops at made plain: newer errors, and impossible dates."""
    mended = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(mended, "w") as new:
        sheets = xml_sheet_parts(old)
        for name in old.namelist():
            part = old.read(name)
            new.writestr(name, _STYLED_GIANT.sub(b"", _ERROR_CELL.sub(b't="str"', part)) if name in sheets else part)
    return mended.getvalue()


class _Unreadable(Exception):
    pass


@contextmanager
def _failures_as_unreadable() -> Iterator[None]:
    try:
        yield
    except KeyboardInterrupt:
        raise
    except BaseException as error:  # A panic in the reader's Rust code is not an Exception.
        raise _Unreadable(error) from None


class _Texts(dict[object, str]):
    """Repeated values share one text. This takes half the time of a cache that tells types apart."""

    def __missing__(self, value: object) -> str:
        text = cell_text(value)
        if value not in (0, 1):  # As keys, those are the same as False and True.
            if len(self) > _MOST_REMEMBERED:
                self.clear()
            self[value] = text
        return text


def _rows(book: "CalamineWorkbook", name: str, path: Path, progress: Progress) -> list[Row]:
    with _failures_as_unreadable():
        sheet = book.get_sheet_by_name(name)
    if not (sheet.height and sheet.width):
        return []
    require_rows_within_limit(sheet.height, path)
    text_of = _Texts().__getitem__
    records = (map(text_of, row) if any(row) or row.count("") < len(row) else () for row in sheet.iter_rows())
    try:
        return rows_of(records, path, sheet.height, progress)
    except OverflowError:
        raise _Unreadable(f"a date or duration on “{name}” is impossibly large") from None


def _load(data: bytes, path: Path, progress: Progress, wanted: str | None) -> tuple[list[Sheet], tuple[str, ...]]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    with _failures_as_unreadable():
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        tables = [each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
    hidden = tuple(
        each.name
        for each in tables
        if each.visible != SheetVisibleEnum.Visible and each.name.casefold() != (wanted or "").casefold()
    )
    shown = [each.name for each in tables if each.name not in hidden]
    return [Sheet(name, _rows(book, name, path, progress)) for name in shown], hidden


def workbook_sheets(
    data: bytes, path: Path, progress: Progress, wanted: str | None
) -> tuple[list[Sheet], tuple[str, ...]]:
    """The sheets, and the names of the hidden ones."""
    try:
        require_modest(data, path)
        if not data.startswith(b"PK"):
            return _load(data, path, progress, wanted)
        try:
            return _load(data, path, progress, wanted)
        except _Unreadable:
            return _load(_mended(data), path, progress, wanted)
    except (_Unreadable, zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError, ExpatError) as error:
        raise InputError(f"{path}: the workbook is damaged or locked with a password ({error}).") from None
