"""A live chart with a key, a read-out under the pointer, and picking by mouse."""

import html
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QToolTip, QWidget

from orcap_app.exhibits.chart import Axis, AxisScale, Chart
from orcap_app.exhibits.table import Table
from orcap_app.report.drawing import KEY_SWATCH, LEFT, draw_swatch, flow
from orcap_app.report.output import write_picture
from orcap_app.ui import dialogs, theme
from orcap_app.ui.widgets.basics import tip
from orcap_app.ui.widgets.exhibit import Exhibit
from orcap_app.ui.widgets.plot_items import plot_item

_WIDEST_NAME = 340


class _Key(QWidget):
    """Above the plot, where it can hide no data."""

    def __init__(self) -> None:
        super().__init__()
        self._marks: list[Any] = []

    def show_chart(self, chart: Chart) -> None:
        self._marks = chart.keyed
        self._fit()
        self.update()

    def _places(self) -> list[tuple[float, int]]:
        return flow(
            [KEY_SWATCH + self.fontMetrics().horizontalAdvance(mark.name) for mark in self._marks], self.width()
        )

    def _fit(self) -> None:
        self.setFixedHeight(
            max((line + 1 for _, line in self._places()), default=0) * (self.fontMetrics().height() + 1)
        )

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, height = theme.current(), self.fontMetrics().height() + 1
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for mark, (left, line) in zip(self._marks, self._places(), strict=True):
                draw_swatch(painter, QPointF(left, (line + 0.5) * height), mark, colours.text, colours.base)
                painter.setPen(QColor(colours.text))
                painter.drawText(QRectF(left + KEY_SWATCH, line * height, self.width(), height), LEFT, mark.name)


class Plot(pg.PlotWidget):
    pointed = Signal(float, float)
    picked = Signal(float, float)
    """A click, or a drag."""

    def __init__(self) -> None:
        super().__init__(enableMenu=False)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.plotItem.hideButtons()
        self.plotItem.layout.setContentsMargins(0, 8, 16, 0)
        self.plotItem.vb.disableAutoRange()
        for side in ("left", "bottom"):
            self.plotItem.getAxis(side).enableAutoSIPrefix(False)
            self.plotItem.getAxis(side).setStyle(hideOverlappingLabels=False, tickLength=0, tickTextOffset=5)
            self.plotItem.getAxis(side).setZValue(-1000)

    def sizeHint(self) -> QSize:
        return self.minimumSize()

    def _report(self, event: QMouseEvent) -> None:
        at = self.plotItem.vb.mapSceneToView(self.mapToScene(event.position().toPoint()))
        (self.picked if event.buttons() & Qt.MouseButton.LeftButton else self.pointed).emit(at.x(), at.y())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._report(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._report(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        event.accept()

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class ChartView(Exhibit):
    kinds = f"PNG picture (*.png);;SVG drawing (*.svg);;{dialogs.SHEETS}"

    def __init__(self, mark: Callable[[], str]) -> None:
        self.plot, self._key = plot, key = Plot(), _Key()
        super().__init__(plot, mark, key)
        self.chart: Chart | None = None
        self.least_height = 170
        self.stack.setStretchFactor(plot, 1)
        plot.pointed.connect(self._read_out)

    def _axis(self, side: str, axis: Axis, scale: AxisScale, grid: bool) -> None:
        item, colours, metrics = self.plot.plotItem.getAxis(side), theme.current(), self.fontMetrics()
        ticks = [(at, metrics.elidedText(text, Qt.TextElideMode.ElideMiddle, _WIDEST_NAME)) for at, text in scale.ticks]
        widest = max((metrics.horizontalAdvance(text) for _, text in ticks), default=0)
        title = metrics.height() + 6 if axis.label else 0
        if side == "left":
            item.setWidth(widest + 12 + title)
        else:
            item.setHeight(metrics.height() + 7 + title)
            ticks = ticks[:: 1 + int((widest + 10) * len(ticks) // max(self.plot.plotItem.vb.width() + widest, 100))]
        item.setPen(colours.edge)
        item.setTextPen(colours.muted)
        item.setTicks([ticks])
        item.setGrid(70 if grid else False)
        item.setLabel(html.escape(axis.label) or None, color=colours.muted)
        item.showLabel(bool(axis.label))

    def _axes(self, chart: Chart) -> None:
        self._axis("left", chart.y, chart.y_scale, grid=not chart.y.names)
        self._axis("bottom", chart.x, chart.x_scale, grid=bool(chart.y.names))

    def show_chart(self, chart: Chart) -> None:
        self.chart, colours, view = chart, theme.current(), self.plot.plotItem.vb
        self.entitle(chart.title, chart.caption)
        self._key.show_chart(chart)
        self.plot.setBackground(colours.base)
        self.plot.setMinimumHeight(max(self.least_height, 45 + 22 * len(chart.y.names)))
        self._axes(chart)
        view.clear()
        view.invertY(bool(chart.y.names))
        x, y = chart.x_scale, chart.y_scale
        # A tick on the very edge would not be drawn.
        view.setRange(xRange=(x.low, x.high), yRange=(y.low, y.high), padding=0.004)
        for layer, mark in enumerate(chart.marks):
            view.addItem(item := plot_item(mark, colours, self.devicePixelRatioF()), ignoreBounds=True)
            item.setZValue(layer)

    def _read_out(self, x: float, y: float) -> None:
        if self.chart:
            QToolTip.showText(self.cursor().pos(), tip(self.chart.read_out(x, y)).replace(" ", "&nbsp;"), self.plot)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self.chart:
            self._axes(self.chart)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and getattr(self, "chart", None):
            assert self.chart is not None
            self.show_chart(self.chart)
        super().changeEvent(event)

    def numbers(self) -> Table:
        assert self.chart is not None
        return self.chart.table()

    def write(self, path: Path) -> None:
        if self.chart and path.suffix.lower() in (".png", ".svg"):
            write_picture(self.chart, path, self.mark())
        else:
            super().write(path)
