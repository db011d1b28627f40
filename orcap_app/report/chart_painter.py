"""Charts as vector drawings, for paper, SVG and PNG. Lines differ by dashes too, so they survive black and white."""

import math
from dataclasses import dataclass

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen

from orcap_app.exhibits.chart import Boxes, Chart, Dots, Line, Mark, Rule
from orcap_app.report.drawing import (
    BLACK,
    CENTRE,
    FAINT,
    KEY_SWATCH,
    MUTED,
    RIGHT,
    colour_of,
    draw_dot,
    draw_swatch,
    flow,
    line_pen,
    width_of,
    write,
)

_TEXT, _LINE = 11, 16
_WHITE = "#ffffff"
_DASHES = (Qt.PenStyle.SolidLine, Qt.PenStyle.DashDotLine, Qt.PenStyle.DotLine, Qt.PenStyle.DashDotDotLine)


def _dashes(chart: Chart, mark: Mark) -> Qt.PenStyle:
    """The widest line is solid."""
    lines = sorted((m for m in chart.keyed if isinstance(m, Line) and not m.dashed), key=lambda m: -m.width)
    return next((_DASHES[at % len(_DASHES)] for at, line in enumerate(lines) if line is mark), _DASHES[0])


@dataclass(frozen=True)
class _Plot:
    chart: Chart
    area: QRectF

    def x(self, value: float) -> float:
        scale = self.chart.x_scale
        return self.area.left() + self.area.width() * (value - scale.low) / (scale.high - scale.low)

    def y(self, value: float) -> float:
        scale = self.chart.y_scale
        share = min(max((value - scale.low) / (scale.high - scale.low), -50), 50)
        return self.area.top() + self.area.height() * (share if self.chart.y.names else 1 - share)

    def at(self, x: float, y: float) -> QPointF:
        return QPointF(self.x(x), self.y(y))

    def axes(self, painter: QPainter, left: float) -> None:
        area, chart = self.area, self.chart
        for value, text in chart.y_scale.ticks:
            if not chart.y.names:
                painter.setPen(QPen(QColor(FAINT), 0.7))
                painter.drawLine(QPointF(area.left(), self.y(value)), QPointF(area.right(), self.y(value)))
            write(painter, QRectF(left, self.y(value) - 8, area.left() - left - 6, _LINE), text, _TEXT, RIGHT, MUTED)
        widest = max((width_of(text, _TEXT) for _, text in chart.x_scale.ticks), default=0) + 8
        every = math.ceil(widest * len(chart.x_scale.ticks) / (area.width() + widest))
        for value, text in chart.x_scale.ticks[:: max(every, 1)]:
            painter.setPen(QPen(QColor(FAINT if chart.y.names else MUTED), 0.7))
            top = area.top() if chart.y.names else area.bottom()
            painter.drawLine(QPointF(self.x(value), top), QPointF(self.x(value), area.bottom() + 3))
            write(painter, QRectF(self.x(value) - 60, area.bottom() + 3, 120, _LINE), text, _TEXT, CENTRE, MUTED)
        painter.setPen(QPen(QColor(MUTED), 0.7))
        painter.drawLine(area.bottomLeft(), area.bottomRight())
        room = QRectF(area.left(), area.bottom() + 3 + _LINE, area.width(), _LINE)
        write(painter, room, chart.x.label, _TEXT, CENTRE, MUTED)

    def line(self, painter: QPainter, line: Line) -> None:
        path, joined = QPainterPath(), False
        for x, y in zip(line.x, line.y, strict=True):
            if math.isfinite(x + y):
                (path.lineTo if joined else path.moveTo)(self.at(x, y))
            joined = math.isfinite(x + y)
        painter.strokePath(path, line_pen(line, BLACK, _dashes(self.chart, line)))

    def boxes(self, painter: QPainter, boxes: Boxes) -> None:
        for left, right, bottom, top in zip(boxes.left, boxes.right, boxes.bottom, boxes.top, strict=True):
            box = QRectF(self.at(left, bottom), self.at(right, top)).normalized()
            painter.fillRect(box, colour_of(boxes.colour, BLACK, boxes.pale))

    def mark(self, painter: QPainter, mark: Mark) -> None:
        if isinstance(mark, Line):
            self.line(painter, mark)
        elif isinstance(mark, Boxes):
            self.boxes(painter, mark)
        elif isinstance(mark, Dots):
            for x, y in zip(mark.x, mark.y, strict=True):
                if math.isfinite(x + y):
                    draw_dot(painter, self.at(x, y), mark, BLACK, _WHITE)
        else:
            self.rule(painter, mark)

    def rule(self, painter: QPainter, rule: Rule) -> None:
        painter.setPen(line_pen(rule, BLACK))
        if rule.upright:
            painter.drawLine(QPointF(self.x(rule.at), self.area.top()), QPointF(self.x(rule.at), self.area.bottom()))
        else:
            painter.drawLine(QPointF(self.area.left(), self.y(rule.at)), QPointF(self.area.right(), self.y(rule.at)))


def _key(painter: QPainter, chart: Chart, corner: QPointF, width: float) -> float:
    """Returns the height used."""
    widths = [min(KEY_SWATCH + width_of(mark.name, _TEXT), width) for mark in chart.keyed]
    places = flow(widths, width)
    for mark, own, (left, line) in zip(chart.keyed, widths, places, strict=True):
        middle = corner + QPointF(left, (line + 0.5) * _LINE)
        draw_swatch(painter, middle, mark, BLACK, _WHITE, _dashes(chart, mark))
        write(painter, QRectF(middle.x() + KEY_SWATCH, middle.y() - 8, own - KEY_SWATCH, _LINE), mark.name, _TEXT)
    return (places[-1][1] + 1) * _LINE if places else 0


def paint_chart(painter: QPainter, chart: Chart, box: QRectF) -> None:
    painter.save()
    write(painter, QRectF(box.left(), box.top(), box.width(), 18), chart.title, 13, bold=True)
    top = box.top() + 30 + _key(painter, chart, box.topLeft() + QPointF(0, 21), box.width())
    bottom = box.bottom() - 4 - _LINE * (2 if chart.x.label else 1)
    left = box.left() + (_LINE + 2 if chart.y.label else 0)
    margin = min(max((width_of(text, _TEXT) for _, text in chart.y_scale.ticks), default=0) + 8, 0.4 * box.width())
    plot = _Plot(chart, QRectF(QPointF(left + margin, top), QPointF(box.right() - 16, bottom)))
    plot.axes(painter, left)
    painter.save()
    painter.translate(box.left(), bottom)
    painter.rotate(-90)
    write(painter, QRectF(0, 0, bottom - top, _LINE), chart.y.label, _TEXT, CENTRE, MUTED)
    painter.restore()
    painter.setClipRect(
        plot.area.adjusted(-4, -4, 4, 1),
        Qt.ClipOperation.IntersectClip if painter.hasClipping() else Qt.ClipOperation.ReplaceClip,
    )
    for mark in chart.marks:
        plot.mark(painter, mark)
    painter.restore()
