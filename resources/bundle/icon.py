"""The icon as Windows wants it: one file with a picture for each size."""

import struct
from pathlib import Path

from PySide6.QtCore import QBuffer, QSize
from PySide6.QtGui import QImageReader

from orcap_app.report.output import start_without_display
from orcap_app.shipped import RESOURCES

_SIZES = (16, 24, 32, 48, 64, 256)


def _png(size: int) -> bytes:
    reader, buffer = QImageReader(str(RESOURCES / "icon.svg")), QBuffer()
    reader.setScaledSize(QSize(size, size))
    reader.read().save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def write_icon(path: Path) -> None:
    start_without_display()
    pictures, head = [_png(size) for size in _SIZES], struct.pack("<3H", 0, 1, len(_SIZES))
    place = len(head) + 16 * len(_SIZES)
    for size, picture in zip(_SIZES, pictures, strict=True):
        head += struct.pack("<4B2H2I", size % 256, size % 256, 0, 0, 1, 32, len(picture), place)
        place += len(picture)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(b"".join([head, *pictures]))
