"""How far a workbook's values reach and how much text they hold, found without loading it.

A sheet is held in memory as a full rectangle up to its farthest value, and a text is copied for each cell that repeats
it. So a tiny file can take gigabytes. The size that a sheet declares is no guide to that.
"""

import io
import re
import struct
import zipfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from string import ascii_uppercase
from typing import IO
from xml.parsers import expat

from orcap_app.errors import InputError
from orcap_app.files.disk import MEGABYTE
from orcap_app.files.tables.rows import MOST_CELLS
from orcap_app.files.tables.workbook_records import xls_records, xls_text_lengths, xlsb_records

MOST_UNPACKED_BYTES = 600 * MEGABYTE
_CHUNK = 4 * MEGABYTE
# If every cell has such an address, a sheet has at most 26 columns and under a million rows, which is within the limit.
_FAR_OR_UNUSUAL = re.compile(rb"""<c(?! r="[A-Z]\d{1,6}")[\s/>]"""), re.compile(rb":c[\s/>]")
_USE_OF_A_TEXT = re.compile(rb"""t=["']s["'][^>]*>\s*<(?:\w+:)?v[^>]*>\s*(\d{1,9})""")
_SHORTEST_USE = len('<c t="s"><v>0</v></c>')
_FILLED = re.compile(rb"""r=["']([A-Za-z]{1,7})(\d{1,12})["'][^>/]*>\s*<(?!/)""")
_CELLS_WITH_NO_ADDRESS = [re.compile(start + rb"""c(?=[\s/>])(?![^>]*\sr=["'])[^>]*>""") for start in (b"<", b":")]
# Record types, as Microsoft's [MS-XLSB] and [MS-XLS] number them.
_XLSB_ROW, _XLSB_VALUES, _XLSB_USE_OF_A_TEXT, _XLSB_TEXT = 0, range(2, 12), 7, 19
_XLS_START, _XLS_RUN_OF_NUMBERS, _XLS_USE_OF_A_TEXT, _XLS_TEXTS, _XLS_CONTINUED = 0x809, 0xBD, 0xFD, 0xFC, 0x3C
_XLS_VALUES = {0x06, 0xD6, 0xFD, 0x203, 0x204, 0x205, 0x27E}


@dataclass
class _Extent:
    """The last row and the last column of a sheet that hold a value, counted from 1."""

    rows: int = 0
    columns: int = 0
    letters: int = 0
    """In all of its cells together, where the file does not spell each one out."""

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
    """They are cut before a cell, or else overlap, so that no cell is lost between two."""
    with archive.open(name) as part:
        tail = b""
        while chunk := part.read(_CHUNK):
            whole, opening, tail = (tail + chunk).rpartition(b"<c ")
            if not opening:
                whole, tail = tail, tail[-500:]
            tail = opening + tail
            yield whole
        yield tail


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
    extent = _Extent()
    if not any(pattern.search(chunk) for chunk in _chunks(archive, name) for pattern in _FAR_OR_UNUSUAL):
        return extent
    for chunk in _chunks(archive, name):
        if any(pattern.search(chunk) for pattern in _CELLS_WITH_NO_ADDRESS):
            with archive.open(name) as part:
                return _xlsx_extent_by_counting(part)
        if cells := _FILLED.findall(chunk):
            columns, rows = ({cell[part] for cell in cells} for part in (0, 1))
            extent.reach(max(map(int, rows)), max(_column_number(letters.decode()) for letters in columns))
    return extent


def _length_of(text: int, lengths: Sequence[int]) -> int:
    return lengths[text] if text < len(lengths) else 0


def _xlsx_letters(archive: zipfile.ZipFile, name: str, lengths: Sequence[int]) -> int:
    """They are counted only if a sheet of nothing but its longest text would pass the limit."""
    if max(lengths, default=0) * archive.getinfo(name).file_size // _SHORTEST_USE <= MOST_UNPACKED_BYTES:
        return 0
    uses = (int(text) for chunk in _chunks(archive, name) for text in _USE_OF_A_TEXT.findall(chunk))
    return sum(_length_of(text, lengths) for text in uses)


def _xlsb_extent(data: bytes, lengths: Sequence[int]) -> _Extent:
    extent, row = _Extent(), 0
    for kind, body in xlsb_records(data):
        index = int.from_bytes(body[:4], "little")
        if kind == _XLSB_ROW:
            row = index + 1
        elif kind in _XLSB_VALUES:
            extent.reach(row, index + 1)
        if kind == _XLSB_USE_OF_A_TEXT:
            extent.letters += _length_of(int.from_bytes(body[8:12], "little"), lengths)
    return extent


def _shared_text_lengths(archive: zipfile.ZipFile) -> list[int]:
    """Of the texts that an .xlsx or .xlsb file stores once, for its cells to refer to."""
    name = next((name for name in archive.namelist() if re.search(r"sharedstrings\.\w+$", name.lower())), None)
    if name is None:
        return []
    if name.lower().endswith(".bin"):
        return [len(body) // 2 for kind, body in xlsb_records(archive.read(name)) if kind == _XLSB_TEXT]
    return [len(text) for text in re.split(rb"<(?:\w+:)?si[\s/>]", archive.read(name))[1:]]


def _ods_extents(content: IO[bytes]) -> list[_Extent]:
    """Rows and cells have no address, and each may stand for any number of copies."""
    extents, row, column, like_rows, copies = [_Extent()], 0, 0, 1, 1

    def written(letters: int) -> None:
        extents[-1].letters += letters * copies

    def opened(tag: str, attributes: dict[str, str]) -> None:
        nonlocal row, column, like_rows, copies
        if tag in ("table:table-cell", "table:covered-table-cell"):
            like_cells = _whole_number(attributes.get("table:number-columns-repeated"), 1)
            column, copies = column + like_cells, like_rows * like_cells
            written(len(attributes.get("office:string-value", "")) + len(attributes.get("table:formula", "")))
            if any(name.endswith(("value", "value-type", "formula")) for name in attributes):
                extents[-1].reach(row, column)
        elif tag in ("text:s", "text:p"):  # A run of spaces, or a line.
            written(_whole_number(attributes.get("text:c"), 1))
        elif tag == "table:table-row":
            like_rows = _whole_number(attributes.get("table:number-rows-repeated"), 1)
            row, column = row + like_rows, 0
        elif tag == "table:table":
            extents.append(_Extent())
            row = 0

    def closed(tag: str) -> None:
        nonlocal copies
        copies = 1 if tag.endswith("table-cell") else copies

    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = opened, closed
    parser.CharacterDataHandler = lambda text: written(len(text.encode()))
    parser.ParseFile(content)
    return extents


def _xls_extents(data: bytes) -> list[_Extent]:
    extents, texts, lengths, last_kind = [_Extent()], list[bytes](), list[int](), 0
    for kind, body in xls_records(data):
        last_kind = last_kind if kind == _XLS_CONTINUED else kind
        row, column = struct.unpack("<2H", body[:4].ljust(4, b"\0"))
        if last_kind == _XLS_TEXTS:
            texts.append(body)
        elif kind == _XLS_START:
            extents.append(_Extent())
            lengths = lengths or xls_text_lengths(texts)
        elif kind in _XLS_VALUES:
            extents[-1].reach(row + 1, column + 1)
        elif kind == _XLS_RUN_OF_NUMBERS:
            extents[-1].reach(row + 1, int.from_bytes(body[-2:], "little") + 1)
        if kind == _XLS_USE_OF_A_TEXT:
            extents[-1].letters += _length_of(int.from_bytes(body[6:10], "little"), lengths)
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
    if sum(extent.letters for extent in held_together) > MOST_UNPACKED_BYTES:
        raise InputError(
            f"{path}: with every repeat written out, the workbook's text is more than the limit of "
            f"{MOST_UNPACKED_BYTES // MEGABYTE} MB. Delete its columns of long text."
        )


def require_modest(data: bytes, path: Path) -> None:
    """Refuse a workbook that would not fit in memory. In .xls and .ods, all sheets are loaded at once."""
    if not data.startswith(b"PK"):
        _require_within_limit(_xls_extents(data), path)
        return
    archive = zipfile.ZipFile(io.BytesIO(data))
    if sum(entry.file_size for entry in archive.infolist()) > MOST_UNPACKED_BYTES:
        raise InputError(
            f"{path}: the workbook unpacks to more than the limit of {MOST_UNPACKED_BYTES // MEGABYTE} MB."
        )
    lengths = _shared_text_lengths(archive)
    for name in xml_sheet_parts(archive):
        extent = _xlsx_extent(archive, name)
        extent.letters = _xlsx_letters(archive, name, lengths)
        _require_within_limit([extent], path)
    for name in _sheet_parts(archive, ".bin"):
        # The index beside each sheet has records of other kinds.
        if "/worksheets/" in name.lower() and "binaryindex" not in name.lower():
            _require_within_limit([_xlsb_extent(archive.read(name), lengths)], path)
    if "content.xml" in archive.namelist():
        with archive.open("content.xml") as content:
            _require_within_limit(_ods_extents(content), path)
