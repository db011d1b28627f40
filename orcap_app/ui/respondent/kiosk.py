"""One person after another: category, instruction, piles, order, confirm, hand over."""

import random
import uuid
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QWidget

from orcap_app.exhibits.survey.deck import full_instruction
from orcap_app.ui import dialogs
from orcap_app.ui.respondent.board import Board
from orcap_app.ui.respondent.board_view import BoardView
from orcap_app.ui.respondent.cards import LargeCard
from orcap_app.ui.respondent.screens import Screens, centred_buttons
from orcap_app.ui.session import Session
from orcap_app.ui.widgets.basics import STRETCH, button, column, label, row
from survey.cards import Deck
from survey.rankings import Response, ranks_from_groups

PILES = ("Would like", "Could accept", "Would not like")
_BIG_DECK = 9
_HOW = (
    "Click the card you like most, then the next, and so on; or drag cards into the list. Click a placed card to "
    "take it back.\nKeys: type a card's letter, or use the arrows and Space. Shift with an arrow moves a placed card."
)


class Kiosk(Screens):
    def __init__(self, session: Session, deck: Deck, main: QWidget) -> None:
        super().__init__("Which shift would you choose?", [each.name for each in session.study.scenario.category], main)
        self._session, self._deck = session, deck
        self._category, self._dealt = "", list[int]()
        self._piles: dict[int, str] = {}
        self.board: Board | None = None

    def _begin(self, category: str) -> None:
        self._category, self._piles = category, {}
        self._dealt = random.sample(range(len(self._deck.cards)), len(self._deck.cards))
        start = button("Start", self._sort if len(self._dealt) >= _BIG_DECK else self._rank, "big primary")
        actions = centred_buttons(button("Back", self._ask_category, "big"), start)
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
        card = LargeCard(self._deck, self._dealt[len(self._piles)])
        piles = [button(f"{key}  {name}", partial(self._sort, name), "big") for key, name in enumerate(PILES, 1)]
        for key, choice in enumerate(piles, 1):
            choice.setShortcut(QKeySequence(str(key)))
        skip = button("Skip the piles", self._skip_piles, "link")
        progress = f"Card {len(self._piles) + 1} of {len(self._dealt)}. You will put them in exact order next."
        self._message(
            "First, a rough sort",
            progress,
            row(STRETCH, card, STRETCH),
            centred_buttons(*piles),
            centred_buttons(skip),
            focus=card,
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
        view, more = BoardView(board, self._deck), label(role="mark", wrap=False)
        view.overflows.connect(lambda does: more.setText(f"Scroll to see all {len(board.cards)} cards." * does))
        head = row(title, more)
        head.setStretch(0, 1)
        layout = column(head, view, foot)
        layout.setStretch(1, 1)
        self._show(layout, next(iter(board.cards.values())))

    def _record(self) -> None:
        assert self.board is not None and self.board.complete
        ranks = ranks_from_groups([[index] for index in self.board.order], len(self._dealt))
        with dialogs.reporting(self):
            safe = self._session.record(
                [Response(uuid.uuid4().hex, self._deck.id, self._category, ranks, "screen")], self._deck
            )
            self.board = None
            self._thank("order", safe)
