"""Cards put in order by click, drag or keyboard. The order is a list here, and the widgets only show it."""

import math

from PySide6.QtCore import QPoint, QRect, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen, QResizeEvent
from PySide6.QtWidgets import QAbstractButton, QApplication, QWidget

from orcap_app.exhibits.survey.deck import card_lines, wordings
from orcap_app.report.drawing import CENTRE, RIGHT, fitting_size, width_of, write, write_whole
from orcap_app.study.cards.frequency import split_at_frequency
from orcap_app.study.cards.shift_deck import as_shown
from orcap_app.ui import theme
from survey.cards import Deck

_GAP, _NUMBER, _TOP = 8, 40, 34
_ORDER_SHARE = 0.38
Key = Qt.Key
_SECOND_LINE = 0.7


def _width(level: str, size: int) -> float:
    first, second = split_at_frequency(level)
    return max(width_of(first, size, True), width_of(second, int(_SECOND_LINE * size)))


def _write_level(painter: QPainter, room: QRectF, level: str, size: int) -> None:
    """In a card as one line. How often a shift comes goes under its hours."""
    (first, second), colours = split_at_frequency(level), theme.current()
    if second:
        line = min(room.height() * 0.56, 1.3 * size)
        top = room.center().y() - 0.85 * line
        write(
            painter,
            QRectF(room.left(), top + line, room.width(), 0.75 * line),
            second,
            int(_SECOND_LINE * size),
            colour=colours.text,
        )
        room = QRectF(room.left(), top, room.width(), line)
    write(painter, room, first, size, colour=colours.text, bold=True)


def _columns(deck: Deck, width: float, size: int) -> tuple[list[tuple[float, float]], int]:
    """For a card as one line: each attribute's left edge and width, and the size at which every level fits whole."""
    attributes = as_shown(deck).attributes
    widest = [max(_width(a.say(level), size) for level in a.levels) + 0.9 * size for a in attributes]
    needed = [max(own, 4.5 * size) for own in widest]
    stretch = width / sum(needed)
    edges = [44 + stretch * sum(needed[:at]) for at in range(len(needed))]
    return [(left, stretch * own) for left, own in zip(edges, needed, strict=True)], max(int(size * min(stretch, 1)), 6)


class CardButton(QAbstractButton):
    """A large card, or one line of the order once it is placed."""

    dragged = Signal(QPoint)
    dropped = Signal(QPoint)

    def __init__(self, deck: Deck, index: int, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.index, self.label, self.lines = index, deck.labels[index], card_lines(deck, deck.cards[index])
        self._deck = deck
        self.placed, self.pile = False, ""
        self._pressed_at: QPoint | None = None
        self._dragging = False
        self.setAccessibleName(f"Card {self.label}: " + ", ".join(f"{name} {level}" for name, level in self.lines))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, box = theme.current(), QRectF(self.rect()).adjusted(1.5, 1.5, -1.5, -1.5)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(QColor(colours.accent), 3) if self.hasFocus() else QPen(QColor(colours.edge), 1))
            painter.setBrush(QColor(colours.base))
            painter.drawRoundedRect(box, 7, 7)
            if self.placed:
                columns, size = _columns(self._deck, self.width() - 49, int(min(box.height() * 0.55, 19)))
                write(painter, box.adjusted(10, 0, 0, 0), self.label, size, colour=colours.muted)
                for (left, width), (_, level) in zip(columns, self.lines, strict=True):
                    _write_level(painter, QRectF(left, box.top(), width, box.height()), level, size)
                return
            inner = box.adjusted(12, 7, -10, -5)
            # A shift that says how often it comes needs the room of two lines, or all the text would be tiny.
            spare_rows = 1.2 * any(split_at_frequency(level)[1] for level in wordings(self._deck))
            each = (inner.height() - 16 * bool(self.pile)) / (len(self.lines) + spare_rows)
            spare = spare_rows * each
            letter = int(min(each * 0.38, 20))  # On a small card it must stay above the shift's hours.
            corner = QRectF(inner.left(), inner.top(), inner.width(), 1.2 * letter)
            write(painter, corner, self.label, letter, RIGHT, colours.muted)
            room = QRectF(inner.left(), inner.bottom() - 16, inner.width(), 16)
            write(painter, room, self.pile, 12, RIGHT, colours.accent)
            largest = int(min(each * 0.46, 34))
            size = fitting_size(wordings(self._deck), inner.width(), each * 0.66 + spare, largest, bold=True)
            for at, (name, level) in enumerate(self.lines):
                top, width = inner.top() + at * each + spare * (at > 0), inner.width() - 22 * (at == 0)
                write_whole(
                    painter,
                    QRectF(inner.left(), top, width, each * 0.4),
                    name,
                    int(min(each * 0.32, 18, size - 1)),
                    colours.muted,
                )
                write_whole(
                    painter,
                    QRectF(inner.left(), top + each * 0.34, inner.width(), each * 0.66 + spare * (at == 0)),
                    level,
                    size,
                    colours.text,
                    True,
                )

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
        if event.key() == Key.Key_Space:
            super().keyPressEvent(event)
        else:
            event.ignore()


class Board(QWidget):
    """The order starts empty, so there is no untouched order to hand in."""

    changed = Signal()

    def __init__(self, deck: Deck, dealt: list[int], piles: dict[int, str]) -> None:
        super().__init__()
        self._places: list[int | None] = [None] * len(dealt)
        self._deck, self._latest = deck, list[int]()
        self.cards = {index: CardButton(deck, index, self) for index in dealt}
        self._target: int | None = None
        for card in self.cards.values():
            card.pile = piles.get(card.index, "")
            card.clicked.connect(lambda _=False, card=card: self._toggle(card))
            card.dragged.connect(lambda at, card=card: self._drag(card, at))
            card.dropped.connect(lambda at, card=card: self.place(card, self._place_at(at)))

    @property
    def order(self) -> list[int]:
        return [index for index in self._places if index is not None]

    @property
    def complete(self) -> bool:
        return len(self.order) == len(self.cards)

    def slot(self, place: int) -> QRect:
        left = round(self.width() * (1 - _ORDER_SHARE)) + _NUMBER
        each = min((self.height() - _TOP) / len(self.cards), 56)
        return QRect(left, _TOP + round(place * each), self.width() - left, round(each) - 2)

    def _home(self, position: int) -> QRect:
        """Cards keep their places on the table, in the grid that makes them largest."""
        width, count = self.width() * (1 - _ORDER_SHARE) - _GAP, len(self.cards)
        columns = max(range(1, count + 1), key=lambda c: min(width / c / 1.1, self.height() / math.ceil(count / c)))
        across, down = min(width / columns, 280), min(self.height() / math.ceil(count / columns), 260)
        return QRect(
            round(position % columns * across),
            round(position // columns * down),
            round(across) - _GAP,
            round(down) - _GAP,
        )

    def _arrange(self) -> None:
        for position, card in enumerate(self.cards.values()):
            card.placed = card.index in self.order
            card.setGeometry(self.slot(self._places.index(card.index)) if card.placed else self._home(position))
            card.setAccessibleDescription(
                f"Place {self._places.index(card.index) + 1}" if card.placed else "Not placed yet"
            )
        self.update()

    def place(self, card: CardButton, place: int | None) -> None:
        """None puts the card back on the table. Cards in the way move up or down to the nearest empty place."""
        self._places = [None if index == card.index else index for index in self._places]
        self._latest = [index for index in self._latest if index != card.index]
        if place is not None:
            wanted = min(max(place, 0), len(self._places) - 1)
            empty = (at for at, index in enumerate(self._places) if index is None)
            del self._places[min(empty, key=lambda at: (abs(at - wanted), -at))]
            self._places.insert(wanted, card.index)
            self._latest.append(card.index)
        self._target = None
        self._arrange()
        self.changed.emit()

    def _toggle(self, card: CardButton) -> None:
        self.place(card, None if card.placed else self._places.index(None))
        if card.placed and card.hasFocus() and not self.complete:
            next(other for other in self.cards.values() if not other.placed).setFocus()

    def _place_at(self, at: QPoint) -> int | None:
        if at.x() < self.slot(0).left() - _NUMBER:
            return None
        return min(range(len(self.cards)), key=lambda place: abs(self.slot(place).center().y() - at.y()))

    def _drag(self, card: CardButton, at: QPoint) -> None:
        self._target = self._place_at(at)
        card.raise_()
        card.move(at - card.rect().center())
        self.update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        focused = next((card for card in self.cards.values() if card.hasFocus()), None)
        step = {Key.Key_Up: -1, Key.Key_Left: -1, Key.Key_Down: 1, Key.Key_Right: 1}.get(Key(event.key()))
        typed = next((card for card in self.cards.values() if card.label.casefold() == event.text().casefold()), None)
        if step and focused and focused.placed and event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self.place(focused, self._places.index(focused.index) + step)
        elif step:
            walk = [card for card in self.cards.values() if not card.placed] + [
                self.cards[index] for index in self.order
            ]
            walk[(walk.index(focused) + step) % len(walk) if focused else 0].setFocus()
        elif event.key() == Key.Key_Backspace and self.order:
            self.place(self.cards[self._latest[-1]], None)
        elif typed and not typed.placed:
            self._toggle(typed)
        else:
            event.ignore()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, lines = theme.current(), next(iter(self.cards.values())).lines
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            columns = _columns(self._deck, self.slot(0).width() - 49, int(min((self.slot(0).height() - 3) * 0.55, 19)))[
                0
            ]
            for (left, width), (name, _) in zip(columns, lines, strict=True):
                write_whole(painter, QRectF(self.slot(0).left() + left, 0, width - 4, _TOP), name, 12, colours.muted)
            for place in range(len(self.cards)):
                box, aimed = QRectF(self.slot(place)).adjusted(1, 1, -1, -1), place == self._target
                room = QRectF(box.left() - _NUMBER, box.top(), _NUMBER - 10, box.height())
                write(painter, room, str(place + 1), 18, RIGHT, colours.accent if aimed else colours.text, True)
                painter.setPen(
                    QPen(QColor(colours.accent), 3) if aimed else QPen(QColor(colours.edge), 1, Qt.PenStyle.DashLine)
                )
                if aimed or self._places[place] is None:
                    painter.drawRoundedRect(box, 7, 7)
                words = "Most liked" if place == 0 else "Least liked" if place == len(self.cards) - 1 else ""
                write(painter, box, words, 15, CENTRE, colours.muted)
