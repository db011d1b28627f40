"""A chart's marks as pyqtgraph items."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter

from orcap_app.exhibits.chart import Boxes, Dots, Line, Mark
from orcap_app.report.drawing import colour_of, line_pen
from orcap_app.ui.theme import Theme


class _Painted(pg.GraphicsObject):
    """Many boxes as one item, which is far quicker than an item each."""

    def __init__(self, mark: Boxes, theme: Theme) -> None:
        super().__init__()
        self._mark, self._theme = mark, theme

    def boundingRect(self) -> QRectF:
        return QRectF(self.viewRect() or QRectF())

    def viewTransformChanged(self) -> None:
        self.prepareGeometryChange()
        super().viewTransformChanged()

    def paint(self, painter: QPainter, *options: Any) -> None:
        mark, place = self._mark, painter.transform()
        painter.resetTransform()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        xs = np.array([mark.left, mark.right]) * place.m11() + place.dx()
        ys = np.array([mark.bottom, mark.top]) * place.m22() + place.dy()
        (left, right), (top, bottom) = (np.sort(np.clip(np.round(v), -1e4, 1e4), axis=0).astype(int) for v in (xs, ys))
        boxes = np.column_stack([left, top, right - left, bottom - top]).tolist()
        for x, y, width, height in boxes:
            painter.fillRect(x, y, width, height, colour_of(mark.colour, self._theme.text, mark.pale))


def plot_item(mark: Mark, theme: Theme, pixel_ratio: float) -> Any:
    if isinstance(mark, Boxes):
        return _Painted(mark, theme)
    if isinstance(mark, Dots):
        x, y = np.array([mark.x, mark.y], float).reshape(2, -1)
        known = np.isfinite(x + y)
        outline = pg.mkPen(theme.base) if mark.size > 6 else pg.mkPen(None)
        size = mark.size * (1.2 if mark.shape in "dx" else 1)
        return pg.ScatterPlotItem(
            x[known], y[known], symbol=mark.shape, size=size, pen=outline, brush=colour_of(mark.colour, theme.text)
        )
    pen = line_pen(mark, theme.text)
    pen.setCosmetic(True)
    pen.setWidthF((pen.widthF() if isinstance(mark, Line) else 1) * pixel_ratio)
    if isinstance(mark, Line):
        item = pg.PlotCurveItem(
            np.asarray(mark.x, float), np.asarray(mark.y, float), pen=pen, connect="finite", antialias=True
        )
        item.setSegmentedLineMode("off")
        return item
    pen.setCapStyle(Qt.PenCapStyle.FlatCap)
    return pg.InfiniteLine(mark.at, 90 if mark.upright else 0, pen=pen)
