"""The board under its headings, which are said once and stay in view if the cards must be scrolled."""

from PySide6.QtCore import QEvent, QRect, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QScrollArea, QWidget

from orcap_app.ui import theme
from orcap_app.ui.respondent.board import Board
from orcap_app.ui.respondent.card_text import Words, headings
from survey.cards import Deck

_UNDER_HEADINGS = 4


class _Headings(QWidget):
    def __init__(self, board: Board, deck: Deck, parent: QWidget) -> None:
        super().__init__(parent)
        self._board, self._headings = board, headings(deck)

    def _cells(self) -> list[tuple[Words, tuple[float, float]]]:
        return list(zip(self._headings * 2, self._board.columns, strict=False))

    @property
    def needed_height(self) -> int:
        return max(words.height(width) for words, (_, width) in self._cells()) + 2 * _UNDER_HEADINGS

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            for words, (left, width) in self._cells():
                height = words.height(width)
                room = QRectF(self._board.x() + left, self.height() - _UNDER_HEADINGS - height, width, height)
                words.paint(painter, room, theme.current().muted)


class BoardView(QScrollArea):
    overflows = Signal(bool)

    def __init__(self, board: Board, deck: Deck) -> None:
        super().__init__()
        self._board, self._headings = board, _Headings(board, deck, self)
        self.setWidget(board)
        self.setAlignment(Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignTop)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.horizontalScrollBar().valueChanged.connect(lambda: self._headings.update())
        board.wanted.connect(self._bring_into_view)

    def _bring_into_view(self, part: QRect) -> None:
        self.ensureVisible(part.center().x(), part.center().y(), part.width() // 2 + 1, part.height() // 2 + 1)

    def _fit(self) -> None:
        """The headings' height depends on the columns, and those on the height that the headings leave."""
        width, above, needed = self.width() - self.verticalScrollBar().sizeHint().width(), -1, 0
        while needed > above:
            above = needed
            self._board.fit(QSize(width, self.height() - above))
            needed = self._headings.needed_height
        self._headings.setGeometry(0, 0, self.width(), above)
        self.setViewportMargins(0, above, 0, 0)
        self.overflows.emit(self._board.height() > self.height() - above or self._board.width() > width)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._fit()
        return super().event(event)
