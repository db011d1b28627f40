"""A card on screen: one line under shared headings, or by itself with its own."""

from PySide6.QtCore import QPoint, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QAbstractButton, QApplication, QWidget

from orcap_app.exhibits.survey.deck import card_lines
from orcap_app.ui import theme
from orcap_app.ui.respondent.card_text import Words, headings, levels, normal_size
from survey.cards import Deck

Columns = list[tuple[float, float]]
"""Each one's left edge and width."""
EDGE = 10
_LARGE_WIDTH, _LARGE_HEIGHT, _LARGE_SIZE = 720, 380, 24
_LARGE_MARGIN, _HEADING_WIDTH = 20, 200


def _spoken(label: str, lines: list[tuple[str, str]]) -> str:
    return f"Card {label}: " + ", ".join(f"{name} {level}" for name, level in lines)


def _paint_ground(painter: QPainter, card: QWidget, marked: bool = False) -> None:
    colours = theme.current()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QPen(QColor(colours.accent), 2) if marked else QPen(QColor(colours.edge), 1))
    painter.setBrush(QColor(colours.base))
    painter.drawRoundedRect(QRectF(card.rect()).adjusted(1, 1, -1, -1), 6, 6)


class CardButton(QAbstractButton):
    """It looks the same on the table and in the order."""

    dragged = Signal(QPoint)
    dropped = Signal(QPoint)

    def __init__(self, deck: Deck, index: int, parent: QWidget) -> None:
        super().__init__(parent)
        self.index, self.label, self.lines = index, deck.labels[index], card_lines(deck, deck.cards[index])
        self.placed, self.pile = False, ""
        self._cells: list[tuple[Words, tuple[float, float]]] = []
        self._pressed_at: QPoint | None = None
        self._dragging = False
        self.setAccessibleName(_spoken(self.label, self.lines))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def set_columns(self, columns: Columns, size: int) -> None:
        """The first column is for the card's letter."""
        words = [Words(self.label, size), *(Words(level, size, is_level=True) for _, level in self.lines)]
        self._cells = list(zip(words, columns, strict=True))
        self.update()

    @property
    def text_height(self) -> int:
        return max(words.height(width) for words, (_, width) in self._cells)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = theme.current()
        with QPainter(self) as painter:
            _paint_ground(painter, self, self.hasFocus())
            for words, (left, width) in self._cells:
                colour = colours.text if words.is_level else colours.muted
                words.paint(painter, QRectF(left, 0, width, self.height()), colour)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed_at = self.mapToParent(event.position().toPoint())
        super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        at = self.mapToParent(event.position().toPoint())
        if (
            self._pressed_at is not None
            and (at - self._pressed_at).manhattanLength() > 1.5 * QApplication.startDragDistance()
        ):
            self._dragging = True
        if self._dragging:
            self.dragged.emit(at)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        dragging, self._dragging, self._pressed_at = self._dragging, False, None
        if dragging:
            self.setDown(False)
            self.dropped.emit(self.mapToParent(event.position().toPoint()))
        else:
            super().mouseReleaseEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space:
            super().keyPressEvent(event)
        else:
            event.ignore()

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        """The board hears of it too."""
        super().keyReleaseEvent(event)
        event.ignore()


class LargeCard(QWidget):
    """Every card of a deck has the same size, so that the buttons below stay where they are."""

    def __init__(self, deck: Deck, index: int) -> None:
        super().__init__()
        label, lines = deck.labels[index], card_lines(deck, deck.cards[index])
        left = _LARGE_MARGIN + _HEADING_WIDTH + EDGE
        width = _LARGE_WIDTH - left - _LARGE_MARGIN
        for size in range(max(_LARGE_SIZE, normal_size()), normal_size() - 1, -1):
            titles = [Words(heading.text, max(2 * size // 3, normal_size())) for heading in headings(deck)]
            heights = [
                max(title.height(_HEADING_WIDTH), *(level.height(width) for level in own)) + size // 2
                for title, own in zip(titles, levels(deck, size), strict=True)
            ]
            name = Words(f"Card {label}", titles[0].size)
            top = name.height(width) + 2 * EDGE
            if top + sum(heights) + EDGE <= _LARGE_HEIGHT:
                break
        self._cells = [(name, QRectF(_LARGE_MARGIN, 0, width, top))]
        for title, (_, level), height in zip(titles, lines, heights, strict=True):
            self._cells.append((title, QRectF(_LARGE_MARGIN, top, _HEADING_WIDTH, height)))
            self._cells.append((Words(level, size, is_level=True), QRectF(left, top, width, height)))
            top += height
        self.setFixedSize(_LARGE_WIDTH, top + EDGE)
        self.setAccessibleName(_spoken(label, lines))

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = theme.current()
        with QPainter(self) as painter:
            _paint_ground(painter, self)
            for words, room in self._cells:
                words.paint(painter, room, colours.text if words.is_level else colours.muted)
