"""One person after another: category, instruction, piles, order, confirm, hand over."""

import random
import uuid
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QCloseEvent, QKeySequence
from PySide6.QtWidgets import QGridLayout, QInputDialog, QLabel, QLayout, QPushButton, QWidget

from orcap_app.exhibits.deck import full_instruction
from orcap_app.ui import dialogs
from orcap_app.ui.respondent.board import Board, CardButton
from orcap_app.ui.session import Session
from orcap_app.ui.widgets.basics import STRETCH, button, column, label, literal, row
from survey.cards import Deck
from survey.rankings import Response, ranks_from_groups

PILES = ("Would like", "Could accept", "Would not like")
LEAVING_WORD = "leave"
_BIG_DECK = 9
_HOW = (
    "Click the card you like most, then the next, and so on; or drag cards into the list. Click a placed card to "
    "take it back.\nKeys: type a card's letter, or use the arrows and Space. Shift with an arrow moves a placed card."
)


def _centred(text: str, role: str) -> QLabel:
    made = label(text, role)
    made.setAlignment(Qt.AlignmentFlag.AlignCenter)
    return made


def _buttons(*buttons: QPushButton) -> QLayout:
    return row(STRETCH, *buttons, STRETCH, spacing=16)


class Kiosk(QWidget):
    """It hides the main window, so that nobody reaches the plans or the others' answers by accident."""

    def __init__(self, session: Session, deck: Deck, main: QWidget) -> None:
        super().__init__()
        self._session, self._deck, self._main = session, deck, main
        self._category, self._dealt = "", list[int]()
        self._piles: dict[int, str] = {}
        self._screen = QWidget()
        self.board: Board | None = None
        self.setWindowTitle("Which shift would you choose?")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._stack = column(
            self._screen, row(STRETCH, button("Facilitator…", self.close, "link")), margin=16, spacing=2
        )
        self.setLayout(self._stack)
        self._ask_category()
        self.showFullScreen()
        main.hide()

    def _show(self, layout: QLayout, focus: QWidget) -> None:
        earlier, self._screen = self._screen, QWidget()
        self._screen.setLayout(layout)
        self._stack.replaceWidget(earlier, self._screen)
        self._stack.setStretch(0, 1)
        self._screen.show()
        if isinstance(focus, QPushButton):
            for each in self._screen.findChildren(QPushButton):
                each.setAutoDefault(True)
        focus.setFocus()
        earlier.hide()
        earlier.deleteLater()

    def _message(self, title: str, text: str, *rest: QLayout | QWidget, focus: QWidget) -> None:
        words = _centred(text, "large")
        words.setFixedWidth(760)
        self._show(
            column(STRETCH, _centred(title, "title"), row(STRETCH, words, STRETCH), *rest, STRETCH, spacing=24), focus
        )

    def _ask_category(self) -> None:
        self.board, grid = None, QGridLayout()
        names = [category.name for category in self._session.study.scenario.category]
        choices = [button(literal(name), partial(self._instruct, name), "big") for name in names]
        for place, choice in enumerate(choices):
            grid.addWidget(choice, *divmod(place, 1 + len(names) // 6))
        self._message(
            "Which shift would you choose?",
            "First, which of these are you?",
            row(STRETCH, grid, STRETCH),
            focus=choices[0],
        )

    def _instruct(self, category: str) -> None:
        self._category, self._piles = category, {}
        self._dealt = random.sample(range(len(self._deck.cards)), len(self._deck.cards))
        start = button("Start", self._sort if len(self._dealt) >= _BIG_DECK else self._rank, "big primary")
        actions = _buttons(button("Back", self._ask_category, "big"), start)
        self._message(
            f"Put {len(self._dealt)} cards in order", full_instruction(self._session.study), actions, focus=start
        )

    def _sort(self, pile: str = "") -> None:
        if pile:
            self._piles[self._dealt[len(self._piles)]] = pile
        if len(self._piles) == len(self._dealt):
            self._dealt.sort(key=lambda index: PILES.index(self._piles[index]))
            self._rank()
            return
        card = CardButton(self._deck, self._dealt[len(self._piles)])
        card.setFixedSize(340, min(80 * len(card.lines), 380))
        card.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        card.unsetCursor()
        piles = [button(f"{key}  {name}", partial(self._sort, name), "big") for key, name in enumerate(PILES, 1)]
        for key, choice in enumerate(piles, 1):
            choice.setShortcut(QKeySequence(str(key)))
        skip = button("Skip the piles", self._skip_piles, "link")
        progress = f"Card {len(self._piles) + 1} of {len(self._dealt)}. You will put them in exact order next."
        self._message(
            "First, a rough sort", progress, row(STRETCH, card, STRETCH), _buttons(*piles), _buttons(skip), focus=card
        )

    def _skip_piles(self) -> None:
        self._piles = {}
        self._rank()

    def _rank(self) -> None:
        board = self.board = Board(self._deck, self._dealt, self._piles)
        title, confirm = label(role="large"), button("Confirm my order", self._record, "big primary")

        def follow() -> None:
            left = len(board.cards) - len(board.order)
            title.setText(
                f"Which of these would you most like to work?  ({left} to go)"
                if left
                else "Is this your order? You can still move cards."
            )
            confirm.setEnabled(board.complete)

        board.changed.connect(follow)
        follow()
        confirm.setShortcut(QKeySequence(Qt.Key.Key_Return))
        foot = row(label(_HOW, "muted"), button("Start again", self._ask_category), confirm, spacing=16)
        foot.setStretch(0, 1)
        layout = column(title, board, foot)
        layout.setStretch(1, 1)
        self._show(layout, next(iter(board.cards.values())))

    def _record(self) -> None:
        assert self.board is not None and self.board.complete
        ranks = ranks_from_groups([[index] for index in self.board.order], len(self._dealt))
        with dialogs.reporting(self):
            safe = self._session.record(
                [Response(uuid.uuid4().hex, self._deck.id, self._category, ranks, "screen")], self._deck
            )
            self.board, onwards = None, button("Next person", self._ask_category, "big primary")
            saved = "Your order is saved. Please pass the laptop on."
            unsaved = "Your order is noted, but it could not be written to disk. Please call the facilitator now."
            self._message("Thank you", saved if safe else unsaved, _buttons(onwards), focus=onwards)

    def closeEvent(self, event: QCloseEvent) -> None:
        prompt = f"To end the session and show the study, type the word “{LEAVING_WORD}”."
        if QInputDialog.getText(self, "For the facilitator", prompt)[0].strip().casefold() == LEAVING_WORD:
            self._main.show()
        else:
            event.ignore()
