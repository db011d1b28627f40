"""Printouts and charts sent to a printer or a file."""

import os
import sys
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QBuffer, QMarginsF, QRect, QRectF
from PySide6.QtGui import QColor, QGuiApplication, QImage, QPagedPaintDevice, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator

from orcap_app import __version__
from orcap_app.errors import InputError
from orcap_app.exhibits.chart import Chart
from orcap_app.files.disk import write_bytes
from orcap_app.report.chart_painter import paint_chart
from orcap_app.report.drawing import MUTED, write
from orcap_app.report.layout import DOTS_AN_INCH, Printout

_PICTURE = QRect(0, 0, 840, 500)
_PNG_SCALE = 2


def start_without_display() -> None:
    """Fonts need a Qt application. On Windows and macOS the usual platform has them and opens no window."""
    if QGuiApplication.instance() is None:
        if sys.platform not in ("win32", "darwin"):
            os.environ["QT_QPA_PLATFORM"] = "offscreen"
        QGuiApplication([])


def print_pages(printout: Printout, device: QPagedPaintDevice, pages: Sequence[int] | None = None) -> None:
    """Scaled to the device's paper, if that is not the document's."""
    painter = QPainter()
    if not painter.begin(device):
        raise InputError("The printer could not be started. Save a PDF instead.")
    try:
        scale = min(device.width() / printout.size.width(), device.height() / printout.size.height())
        for done, page in enumerate(range(len(printout)) if pages is None else pages):
            if done:
                device.newPage()
            painter.resetTransform()
            painter.scale(scale, scale)
            printout.paint(painter, page)
    finally:
        painter.end()


def _memory() -> QBuffer:
    """Qt does not report failed writes, so files are made in memory first."""
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    return buffer


def write_pdf(printout: Printout, path: Path) -> None:
    buffer = _memory()
    writer = QPdfWriter(buffer)
    writer.setResolution(DOTS_AN_INCH)
    writer.setPageSize(printout.paper)
    writer.setPageMargins(QMarginsF())
    writer.setTitle(printout.document.title)
    writer.setCreator(f"orcap {__version__}")
    print_pages(printout, writer)
    write_bytes(path, bytes(buffer.data().data()))


def write_picture(chart: Chart, path: Path, mark: str = "") -> None:
    """SVG or PNG, by the name's ending."""
    buffer = _memory()
    device: QSvgGenerator | QImage
    if path.suffix.lower() == ".svg":
        device = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)
        device.setOutputDevice(buffer)
        device.setResolution(DOTS_AN_INCH)
        device.setSize(_PICTURE.size())
        device.setViewBox(_PICTURE)
    else:
        device = QImage(_PICTURE.size() * _PNG_SCALE, QImage.Format.Format_RGB32)
        device.setDevicePixelRatio(_PNG_SCALE)
    with QPainter(device) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.fillRect(_PICTURE, QColor("white"))
        paint_chart(painter, chart, QRectF(_PICTURE.adjusted(20, 16, -20, -34)))
        words = " ".join(filter(None, (chart.caption, f"{mark}." * bool(mark))))
        write(painter, QRectF(20, _PICTURE.height() - 30, _PICTURE.width() - 40, 18), words, 11, colour=MUTED)
    if isinstance(device, QImage):
        device.save(buffer, "PNG")  # type: ignore[call-overload]
    write_bytes(path, bytes(buffer.data().data()))
