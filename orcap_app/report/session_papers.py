"""What a paper session needs: instructions, cards to cut out, and answer sheets."""

import random

from orcap_app.exhibits.survey.deck import card_lines, full_instruction, wordings
from orcap_app.report.document import AnswerSheet, Block, CardRow, Document, NewPage, Text, bullets
from orcap_app.report.frame import framed
from orcap_app.study.model import Study
from survey.cards import Deck

_CARDS_A_ROW = 3


def session_papers(study: Study, deck: Deck) -> Document:
    """One person's set. The cards are printed in no order, not even that of their letters."""
    cards = [(card.label, card_lines(deck, card)) for card in deck.cards]
    random.Random(deck.id).shuffle(cards)
    steps = [
        f"Check that you have {len(cards)} cards, and spread them out. Their letters mean nothing.",
        "Sort them into three piles: would like, could accept, would not like.",
        "Put each pile in order, and lay the piles one after another, best first.",
        "Tick your category below, and copy the letters in that order. Do not write your name.",
    ]
    blocks: list[Block] = [
        Text("Which shift would you choose?", "title"),
        Text(full_instruction(study), "lead"),
        *bullets(steps),
        AnswerSheet([category.name for category in study.scenario.category], len(cards), deck.code),
        NewPage(),
        *(
            CardRow(cards[at : at + _CARDS_A_ROW], deck.code, wordings(deck))
            for at in range(0, len(cards), _CARDS_A_ROW)
        ),
    ]
    return framed(study, f"Cards and answer sheet, deck {deck.code}", blocks, titled=False)
