"""Cards put in order by click, drag or keyboard. The order is a list here, and the widgets only show it."""

import math
from itertools import accumulate

from PySide6.QtCore import QPoint, QRect, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from orcap_app.report.drawing import CENTRE, RIGHT, width_of, write
from orcap_app.ui import theme
from orcap_app.ui.respondent.card_text import LEADING, Words, headings, levels, narrowest, normal_size
from orcap_app.ui.respondent.cards import EDGE, CardButton, Columns
from survey.cards import Deck

Key = Qt.Key
_LARGEST_SIZE, _TALLEST_ROW, _WIDEST_CARD = 22, 64, 800
_BETWEEN_ROWS, _ROW_PADDING, _BETWEEN_COLUMNS = 1, 4, 10
_MOST_LINES = 8


def _widths(deck: Deck, size: int, lines: int) -> list[int]:
    """What each attribute needs, if its levels may take so many lines."""
    return [
        max(narrowest(heading, max(lines, 2)), *(narrowest(level, lines) for level in own)) + _BETWEEN_COLUMNS
        for heading, own in zip(headings(deck), levels(deck, size), strict=True)
    ]


def _columns(deck: Deck, width: float, largest: int, height: float = _TALLEST_ROW) -> tuple[Columns, int]:
    """The attributes' columns, and the largest size at which every card fits this room.

    If not even the normal size fits, the text outgrows the height, and in the last resort the width.
    """
    normal = normal_size()
    tries = [
        (size, lines) for size in range(largest, normal, -1) for lines in range(1, int(height / size / LEADING) + 1)
    ]
    tries.sort(key=lambda each: each[1] > 2)  # A third line would break up a shift's hours, so it comes last.
    tries += [(normal, lines) for lines in range(1, _MOST_LINES + 1)]
    size, lines = next((each for each in tries if sum(_widths(deck, *each)) <= width), tries[-1])
    needed = _widths(deck, size, lines)
    widths = [own + max(width - sum(needed), 0) / len(needed) for own in needed]
    return [(left, own - _BETWEEN_COLUMNS) for left, own in zip(accumulate([0.0, *widths]), widths, strict=False)], size


class Board(QWidget):
    """The table is at the left, and the order at the right. That starts empty, so none can be handed in untouched."""

    changed = Signal()
    wanted = Signal(QRect)
    """The part that the keys or a drag have reached, and that should be in view."""

    def __init__(self, deck: Deck, dealt: list[int], piles: dict[int, str]) -> None:
        super().__init__()
        self._places: list[int | None] = [None] * len(dealt)
        self._deck, self._latest = deck, list[int]()
        self.cards = {index: CardButton(deck, index, self) for index in dealt}
        self._target: int | None = None
        self._columns: Columns = []
        self._size, self._each, self._card_width = normal_size(), 0, 0
        self._pile_width = max((math.ceil(width_of(pile, self._size)) + EDGE for pile in piles.values()), default=0)
        self._number_width = math.ceil(width_of(str(len(dealt)), max(self._size, _LARGEST_SIZE), True)) + 2 * EDGE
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

    @property
    def columns(self) -> Columns:
        """The attributes' columns on the table, and then in the order."""
        return [(side(0).left() + left, width) for side in (self.home, self.slot) for left, width in self._columns]

    def fit(self, room: QSize) -> None:
        """The board takes more than this room, rather than make any text smaller than the application's."""
        width = min((room.width() - self._pile_width - self._number_width) // 2, _WIDEST_CARD)
        each = min(room.height() // len(self.cards), _TALLEST_ROW)
        largest = max(min(_LARGEST_SIZE, each // 2), normal_size())
        letter = max(narrowest(Words(card.label, largest), 2) for card in self.cards.values())
        first, around = EDGE + letter + _BETWEEN_COLUMNS, _BETWEEN_ROWS + _ROW_PADDING
        columns, self._size = _columns(self._deck, width - first, largest, each - around)
        self._columns = [(first + left, own) for left, own in columns]
        for card in self.cards.values():
            card.set_columns([(EDGE, letter), *self._columns], self._size)
        self._each = max(each, *(card.text_height + around for card in self.cards.values()))
        self._card_width = round(sum(self._columns[-1])) + _BETWEEN_COLUMNS
        self.resize(self.slot(0).right() + 1, len(self.cards) * self._each)
        self._arrange()

    def home(self, position: int) -> QRect:
        """Cards keep their places on the table."""
        return QRect(self._pile_width, position * self._each, self._card_width, self._each - _BETWEEN_ROWS)

    def slot(self, place: int) -> QRect:
        return self.home(place).translated(self._card_width + self._number_width, 0)

    def _arrange(self) -> None:
        for position, card in enumerate(self.cards.values()):
            card.placed = card.index in self.order
            card.setGeometry(self.slot(self._places.index(card.index)) if card.placed else self.home(position))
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
        if at.x() < self.home(0).right():
            return None
        return min(range(len(self.cards)), key=lambda place: abs(self.slot(place).center().y() - at.y()))

    def _drag(self, card: CardButton, at: QPoint) -> None:
        self._target = self._place_at(at)
        card.raise_()
        card.move(at - card.rect().center())
        self.update()
        self.wanted.emit(QRect(at, at).adjusted(0, -self._each, 0, self._each))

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
            return
        self._follow_focus()

    def _follow_focus(self) -> None:
        for card in self.cards.values():
            if card.hasFocus():
                self.wanted.emit(card.geometry())

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        """Space places a card as it is let go."""
        if event.key() == Key.Key_Space:
            self._follow_focus()
        event.ignore()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = theme.current()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for position, card in enumerate(self.cards.values()):
                if not card.placed:
                    room = QRectF(0, self.home(position).top(), self._pile_width, self._each)
                    write(painter, room, card.pile, normal_size(), colour=colours.accent)
            for place in range(len(self.cards)):
                box, aimed = QRectF(self.slot(place)).adjusted(1, 1, -1, -1), place == self._target
                room = QRectF(box.left() - self._number_width, box.top(), self._number_width - EDGE, box.height())
                write(painter, room, str(place + 1), self._size, RIGHT, colours.accent if aimed else colours.text, True)
                if aimed or self._places[place] is None:
                    dashed = QPen(QColor(colours.edge), 1, Qt.PenStyle.DashLine)
                    painter.setPen(QPen(QColor(colours.accent), 3) if aimed else dashed)
                    painter.drawRoundedRect(box, 6, 6)
                    words = "Most liked" if place == 0 else "Least liked" if place == len(self.cards) - 1 else ""
                    write(painter, box, words, self._size, CENTRE, colours.muted)
