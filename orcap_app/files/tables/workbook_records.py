"""The records of the binary workbooks, as Microsoft's [MS-XLSB] and [MS-XLS] lay them out."""

import io
import struct
from collections.abc import Iterator

import olefile

_XLS_PASSWORD = 0x2F
# The flags of a text in an .xls file.
_TWO_BYTE_LETTERS, _HAS_PHONETICS, _HAS_STYLES = 1, 4, 8

Record = tuple[int, bytes]
"""Its type and its body."""


def _seven_bits_a_byte(data: bytes, at: int) -> tuple[int, int]:
    """A number whose bytes' top bit says that another follows, and the place after it."""
    value = 0
    for length, byte in enumerate(data[at : at + 4], 1):
        value |= (byte & 0x7F) << 7 * (length - 1)
        if byte < 0x80:
            return value, at + length
    return value, at + 4


def xlsb_records(data: bytes) -> Iterator[Record]:
    at = 0
    while at < len(data):
        kind, at = _seven_bits_a_byte(data, at)
        size, at = _seven_bits_a_byte(data, at)
        yield kind, data[at : at + size]
        at += size


def xls_records(data: bytes) -> Iterator[Record]:
    """None for another kind of compound file, and none after the sign that a password locks the rest."""
    try:
        with olefile.OleFileIO(io.BytesIO(data)) as file:
            book = next((file.openstream(name).read() for name in ("Workbook", "Book") if file.exists(name)), b"")
    except (ValueError, IndexError, OverflowError, struct.error) as error:
        raise OSError(error) from None
    at = 0
    while at + 4 <= len(book):
        kind, size = struct.unpack_from("<2H", book, at)
        if kind == _XLS_PASSWORD:
            return
        yield kind, book[at + 4 : at + 4 + size]
        at += 4 + size


def xls_text_lengths(bodies: list[bytes]) -> list[int]:
    """The letters in each shared text. `bodies` are those of the table's record, and of the ones that continue it."""
    lengths, following = list[int](), iter(bodies)
    body = io.BytesIO(next(following, b"")[8:])

    def take(size: int) -> bytes:
        nonlocal body
        taken = body.read(size)
        while len(taken) < size and (more := next(following, None)) is not None:
            body = io.BytesIO(more)
            taken += body.read(size - len(taken))
        return taken

    while len(head := take(3)) == 3:
        letters, flags = struct.unpack("<HB", head)
        styles = int.from_bytes(take(2), "little") if flags & _HAS_STYLES else 0
        phonetics = int.from_bytes(take(4), "little") if flags & _HAS_PHONETICS else 0
        lengths.append(letters)
        while letters:
            width = 2 if flags & _TWO_BYTE_LETTERS else 1
            letters -= len(body.read(letters * width)) // width
            # A text that goes on in the next record says again how wide its letters are.
            if letters and not (again := take(1)):
                return lengths
            flags = again[0] if letters else flags
        take(4 * styles + phonetics)
    return lengths
