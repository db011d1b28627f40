"""How far a workbook's values reach, found without loading it.

A sheet is held in memory as a full rectangle up to its farthest value, so one stray cell in a tiny file can take
gigabytes. The size that a sheet declares is no guide to that.
"""

import io
import re
import struct
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from string import ascii_uppercase
from typing import IO
from xml.parsers import expat

import olefile

from orcap_app.errors import InputError
from orcap_app.files.disk import MEGABYTE
from orcap_app.files.tables.rows import MOST_CELLS

MOST_UNPACKED_BYTES = 600 * MEGABYTE
_CHUNK = 4 * MEGABYTE
# Without such a cell, a sheet has at most 26 columns and under a million rows, which is within the limit.
_FAR_OUT = re.compile(rb"""r=["'](?:[A-Za-z]{2}|[A-Za-z]\d{7})""")
_FILLED = re.compile(rb"""r=["']([A-Za-z]{1,7})(\d{1,12})["'][^>/]*>\s*<(?!/)""")
_CELLS_WITH_NO_ADDRESS = [re.compile(start + rb"""c(?=[\s/>])(?![^>]*\sr=["'])[^>]*>""") for start in (b"<", b":")]
# Record types, as Microsoft's [MS-XLSB] and [MS-XLS] number them.
_XLSB_ROW, _XLSB_VALUES = 0, range(2, 12)
_XLS_START, _XLS_PASSWORD, _XLS_RUN_OF_NUMBERS = 0x809, 0x2F, 0xBD
_XLS_VALUES = {0x06, 0xD6, 0xFD, 0x203, 0x204, 0x205, 0x27E}


@dataclass
class _Extent:
    """The last row and the last column of a sheet that hold a value, counted from 1."""

    rows: int = 0
    columns: int = 0

    def reach(self, row: int, column: int) -> None:
        if row > self.rows:
            self.rows = row
        if column > self.columns:
            self.columns = column

    @property
    def cells(self) -> int:
        return self.rows * self.columns


def _column_number(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters.upper())))


def _column_letters(number: int) -> str:
    letters = ""
    while number:
        number, last = divmod(number - 1, 26)
        letters = ascii_uppercase[last] + letters
    return letters


def _whole_number(text: str | None, default: int) -> int:
    return int(text.strip()[:18]) if text and text.strip().isdecimal() else default


def _chunks(archive: zipfile.ZipFile, name: str) -> Iterator[bytes]:
    """They overlap, so that no cell is lost between two."""
    with archive.open(name) as part:
        tail = b""
        while chunk := part.read(_CHUNK):
            yield tail + chunk
            tail = chunk[-500:]


def _xlsx_extent_by_counting(part: IO[bytes]) -> _Extent:
    """A row or a cell with no address follows the one before it."""
    extent, row, column = _Extent(), 0, 0

    def opened(tag: str, attributes: dict[str, str]) -> None:
        nonlocal row, column
        name = tag.rpartition(":")[2]
        if name == "row":
            row, column = _whole_number(attributes.get("r"), row + 1), 0
        elif name == "c":
            address = re.fullmatch(r"([A-Za-z]{1,7})([0-9]{1,12})", attributes.get("r", ""))
            row, column = (int(address[2]), _column_number(address[1])) if address else (row, column + 1)
        elif name in ("v", "is"):
            extent.reach(row, column)

    parser = expat.ParserCreate()
    parser.StartElementHandler = opened
    parser.ParseFile(part)
    return extent


def _xlsx_extent(archive: zipfile.ZipFile, name: str) -> _Extent:
    """Searching is much quicker than parsing, and is enough where every cell has its address."""
    extent, far_out = _Extent(), False
    for chunk in _chunks(archive, name):
        if any(pattern.search(chunk) for pattern in _CELLS_WITH_NO_ADDRESS):
            with archive.open(name) as part:
                return _xlsx_extent_by_counting(part)
        far_out = far_out or _FAR_OUT.search(chunk) is not None
    for chunk in _chunks(archive, name) if far_out else ():
        if cells := _FILLED.findall(chunk):
            columns, rows = map(set, zip(*cells, strict=True))
            extent.reach(max(map(int, rows)), max(_column_number(letters.decode()) for letters in columns))
    return extent


def _seven_bits_a_byte(data: bytes, at: int) -> tuple[int, int]:
    """A number whose bytes' top bit says that another follows, and the place after it."""
    value = 0
    for length, byte in enumerate(data[at : at + 4], 1):
        value |= (byte & 0x7F) << 7 * (length - 1)
        if byte < 0x80:
            return value, at + length
    return value, at + 4


def _xlsb_extent(data: bytes) -> _Extent:
    extent, row, at = _Extent(), 0, 0
    while at < len(data):
        kind, at = _seven_bits_a_byte(data, at)
        size, at = _seven_bits_a_byte(data, at)
        index = int.from_bytes(data[at : at + 4], "little")
        if kind == _XLSB_ROW:
            row = index + 1
        elif kind in _XLSB_VALUES:
            extent.reach(row, index + 1)
        at += size
    return extent


def _ods_extents(content: IO[bytes]) -> list[_Extent]:
    """Rows and cells have no address, and each may stand for any number of copies."""
    extents, row, column = [_Extent()], 0, 0

    def opened(tag: str, attributes: dict[str, str]) -> None:
        nonlocal row, column
        if tag in ("table:table-cell", "table:covered-table-cell"):
            column += _whole_number(attributes.get("table:number-columns-repeated"), 1)
            if any(name.endswith(("value", "value-type", "formula")) for name in attributes):
                extents[-1].reach(row, column)
        elif tag == "table:table-row":
            row, column = row + _whole_number(attributes.get("table:number-rows-repeated"), 1), 0
        elif tag == "table:table":
            extents.append(_Extent())
            row = 0

    parser = expat.ParserCreate()
    parser.StartElementHandler = opened
    parser.ParseFile(content)
    return extents


def _xls_records(data: bytes) -> bytes:
    """Empty for another kind of compound file, such as a workbook that is locked with a password."""
    try:
        with olefile.OleFileIO(io.BytesIO(data)) as file:
            return next((file.openstream(name).read() for name in ("Workbook", "Book") if file.exists(name)), b"")
    except (ValueError, IndexError, OverflowError, struct.error) as error:
        raise OSError(error) from None


def _xls_extents(records: bytes) -> list[_Extent]:
    extents, at = [_Extent()], 0
    while at + 8 <= len(records):
        kind, size, row, column = struct.unpack_from("<4H", records, at)
        at += 4 + size
        if kind == _XLS_PASSWORD:
            break
        if kind == _XLS_START:
            extents.append(_Extent())
        elif kind in _XLS_VALUES:
            extents[-1].reach(row + 1, column + 1)
        elif kind == _XLS_RUN_OF_NUMBERS:
            last_column = int.from_bytes(records[at - 2 : at], "little")
            extents[-1].reach(row + 1, last_column + 1)
    return extents


def _sheet_parts(archive: zipfile.ZipFile, ending: str) -> list[str]:
    return [name for name in archive.namelist() if "sheet" in name.lower() and name.lower().endswith(ending)]


def xml_sheet_parts(archive: zipfile.ZipFile) -> list[str]:
    return _sheet_parts(archive, ".xml")


def _require_within_limit(held_together: list[_Extent], path: Path) -> None:
    if sum(extent.cells for extent in held_together) > MOST_CELLS:
        largest = max(held_together, key=lambda extent: extent.cells)
        with_others = "" if largest.cells > MOST_CELLS else ", with the other sheets,"
        raise InputError(
            f"{path}: a sheet has values out to column {_column_letters(largest.columns)} and row {largest.rows:,}, "
            f"and so{with_others} spans more than the limit of {MOST_CELLS:,} cells. "
            "Delete any stray value far from the table."
        )


def require_modest(data: bytes, path: Path) -> None:
    """Refuse a workbook that would not fit in memory. In .xls and .ods, all sheets are loaded at once."""
    if not data.startswith(b"PK"):
        _require_within_limit(_xls_extents(_xls_records(data)), path)
        return
    archive = zipfile.ZipFile(io.BytesIO(data))
    if sum(entry.file_size for entry in archive.infolist()) > MOST_UNPACKED_BYTES:
        raise InputError(
            f"{path}: the workbook unpacks to more than the limit of {MOST_UNPACKED_BYTES // MEGABYTE} MB."
        )
    for name in xml_sheet_parts(archive):
        _require_within_limit([_xlsx_extent(archive, name)], path)
    for name in _sheet_parts(archive, ".bin"):
        # The index beside each sheet has records of other kinds.
        if "/worksheets/" in name.lower() and "binaryindex" not in name.lower():
            _require_within_limit([_xlsb_extent(archive.read(name))], path)
    if "content.xml" in archive.namelist():
        with archive.open("content.xml") as content:
            _require_within_limit(_ods_extents(content), path)
