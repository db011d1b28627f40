"""Small painting helpers shared by charts and printed pages. Sizes are 1/96 inch on every device."""

from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QGuiApplication, QPainter, QPen, QPolygonF

from orcap_app.exhibits.chart import Boxes, Dots, Line, Rule
from orcap_app.exhibits.colours import BLUE, INK

BLACK, MUTED, FAINT = "#14191f", "#555d66", "#dde2e7"
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
CENTRE = Qt.AlignmentFlag.AlignCenter
KEY_SWATCH = 24
_WRAPPED = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignTop | Qt.TextFlag.TextWordWrap
_FAMILIES = ["Segoe UI", "Helvetica Neue", "Noto Sans", "Liberation Sans", "DejaVu Sans"]


def font(size: int, bold: bool = False) -> QFont:
    made = QFont()
    made.setFamilies([*_FAMILIES, QGuiApplication.font().family()])
    made.setPixelSize(size)
    made.setBold(bold)
    made.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    # Without ligatures, words such as "profit" can be found and copied in a PDF.
    made.setFeature(QFont.Tag("liga"), 0)
    return made


def width_of(text: str, size: int, bold: bool = False) -> float:
    return QFontMetricsF(font(size, bold)).horizontalAdvance(text)


def write(
    painter: QPainter,
    box: QRectF,
    text: str,
    size: int,
    align: Qt.AlignmentFlag = LEFT,
    colour: str = BLACK,
    bold: bool = False,
) -> None:
    """One line, cut short with an ellipsis if it does not fit."""
    painter.setFont(font(size, bold))
    painter.setPen(QColor(colour))
    fitted = QFontMetricsF(painter.font()).elidedText(text, Qt.TextElideMode.ElideRight, box.width() + 1)
    painter.drawText(box, align | Qt.TextFlag.TextDontClip, fitted)


@lru_cache(maxsize=64)
def fitting_size(texts: tuple[str, ...], width: float, height: float, size: int, bold: bool = False) -> int:
    """The largest size, up to `size`, at which every text fits whole in such a box."""
    box = QRectF(0, 0, width, height)
    while size > 5 and not all(
        box.contains(QFontMetricsF(font(size, bold)).boundingRect(box, _WRAPPED, text)) for text in texts
    ):
        size -= 1
    return size


def write_whole(painter: QPainter, box: QRectF, text: str, size: int, colour: str = BLACK, bold: bool = False) -> None:
    """Wrapped, and made smaller until all of it fits."""
    size = fitting_size((text,), box.width(), box.height(), size, bold)
    painter.setFont(font(size, bold))
    painter.setPen(QColor(colour))
    painter.drawText(box, _WRAPPED, text)


def colour_of(name: str, ink: str, pale: bool = False) -> QColor:
    colour = QColor(ink if name == INK else name)
    on_dark = QColor(ink).lightness() > 128
    if on_dark and name == BLUE:
        colour = colour.lighter(135)
    colour.setAlphaF((0.6 if on_dark else 0.4) if pale else 1)
    return colour


def line_pen(mark: Line | Rule, ink: str, dashes: Qt.PenStyle = Qt.PenStyle.SolidLine) -> QPen:
    if isinstance(mark, Rule):
        pen = QPen(QColor(ink), 0.8, c=Qt.PenCapStyle.FlatCap)
        pen.setDashPattern([7, 4] if mark.upright else [2, 3])
        return pen
    pen = QPen(colour_of(mark.colour, ink), mark.width, Qt.PenStyle.DashLine if mark.dashed else dashes)
    pen.setCapStyle(Qt.PenCapStyle.FlatCap)
    pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
    return pen


def draw_dot(painter: QPainter, at: QPointF, dots: Dots, ink: str, ground: str) -> None:
    half = dots.size / 2
    painter.setPen(QPen(QColor(ground), 1) if dots.size > 6 else Qt.PenStyle.NoPen)
    painter.setBrush(colour_of(dots.colour, ink))
    if dots.shape == "x":
        painter.setPen(QPen(colour_of(dots.colour, ink), 0.8))
        for slope in (1, -1):
            painter.drawLine(at - QPointF(half, slope * half), at + QPointF(half, slope * half))
    elif dots.shape == "d":
        corners = (0, -1.1), (0.9, 0), (0, 1.1), (-0.9, 0)
        painter.drawPolygon(QPolygonF([at + QPointF(x * half, y * half) for x, y in corners]))
    elif dots.shape == "s":
        painter.drawRect(QRectF(at.x() - half, at.y() - half, dots.size, dots.size))
    else:
        painter.drawEllipse(at, half, half)


def draw_swatch(
    painter: QPainter,
    left: QPointF,
    mark: Line | Dots | Boxes | Rule,
    ink: str,
    ground: str,
    dashes: Qt.PenStyle = Qt.PenStyle.SolidLine,
) -> None:
    """A mark's sample in a key, centred on the height of `left`."""
    if isinstance(mark, Dots):
        draw_dot(painter, left + QPointF(KEY_SWATCH / 2, 0), mark, ink, ground)
    elif isinstance(mark, Boxes):
        painter.fillRect(QRectF(left.x() + 6, left.y() - 5, 13, 10), colour_of(mark.colour, ink, mark.pale))
    else:
        painter.setPen(line_pen(mark, ink, dashes))
        painter.drawLine(left, left + QPointF(KEY_SWATCH - 4, 0))


def flow(widths: list[float], room: float, gap: float = 12) -> list[tuple[float, int]]:
    """Where items of these widths stand, as (left, line), when they wrap like words."""
    places, left, line = [], 0.0, 0
    for width in widths:
        if left and left + width > room:
            left, line = 0.0, line + 1
        places.append((left, line))
        left += width + gap
    return places
