"""The text that a widget really draws, wherever it comes from."""

from dataclasses import dataclass

from PySide6.QtCore import QPoint, QRectF
from PySide6.QtGui import QFont, QFontInfo, QFontMetricsF, QPaintDevice, QPaintEngine, QPainter
from PySide6.QtWidgets import QApplication


@dataclass
class Ink:
    text: str
    size: float
    box: QRectF
    colour: object


class _Engine(QPaintEngine):
    def __init__(self):
        super().__init__(QPaintEngine.PaintEngineFeature.AllFeatures)
        self.inks = []

    def drawTextItem(self, at, item):
        font, text, transform = (
            QFont(item.font()),
            item.text().replace("\u2028", ""),
            self.painter().combinedTransform(),
        )
        if text.strip():
            box = transform.mapRect(QFontMetricsF(font).tightBoundingRect(text).translated(at))
            self.inks.append(
                Ink(text, QFontInfo(font).pixelSize() * transform.m22(), box, self.painter().pen().color())
            )

    def type(self):
        return QPaintEngine.Type.User

    def _pass_over(self, *_):
        return True

    begin = end = updateState = drawPath = drawPixmap = drawImage = drawPolygon = drawRects = drawLines = _pass_over


class _Paper(QPaintDevice):
    def __init__(self, widget):
        super().__init__()
        self._widget, self.engine = widget, _Engine()

    def paintEngine(self):
        return self.engine

    def metric(self, metric):
        return self._widget.metric(metric)


def inks_of(widget):
    """In the order in which they are drawn, and in the widget's coordinates."""
    paper = _Paper(widget)
    with QPainter(paper) as painter:
        widget.render(painter, QPoint())
    return paper.engine.inks


def assert_legible(widget, texts):
    """All of these are drawn inside it, clear of each other, and no smaller than the application's font."""
    inks = inks_of(widget)
    drawn = "".join("".join(ink.text for ink in inks).split())
    for text in texts:
        assert "".join(text.split()) in drawn
    for at, ink in enumerate(inks):
        assert ink.size >= QFontInfo(QApplication.font()).pixelSize(), ink
        assert QRectF(widget.rect()).contains(ink.box), ink
        assert not any(ink.box.adjusted(1, 1, -1, -1).intersects(other.box) for other in inks[:at]), ink
    return inks
